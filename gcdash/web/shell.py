"""What surrounds the pages: the header, and the opening of an address."""

from collections.abc import Mapping
from typing import Any
from urllib.parse import unquote

import orjson
from dash import MATCH, ClientsideFunction, Input, Output, dcc, html
from dash.development.base_component import Component

from gcdash.figures.style import DARK
from gcdash.io.links import View, dump_link, is_short_lesson_link, link_values, load_view, salvage
from gcdash.model.errors import InputError, quoted
from gcdash.web.parts import controls, elements, lesson, live, sharing
from gcdash.web.parts.page import Page, Site
from gcdash.web.parts.sidebar import beyond_badge, sidebar

_INDEX = """<!DOCTYPE html>
<html lang="en">
<head>{%metas%}<title>{%title%}</title>
<link rel="icon" href="PREFIXassets/pictures/favicon.svg">{%css%}</head>
<body>
<noscript>gcdash needs JavaScript.</noscript>
{%app_entry%}
<div id="status" role="status"></div>
{%config%}{%scripts%}{%renderer%}
<link rel="preload" as="script" href="PREFIX_dash-component-suites/plotly/package_data/plotly.min.js">
</body>
</html>"""
# What the header adds to a link. Without it, Chance would open its example, and Cells at its film's end.
_ALSO = {"chance": "&start=scenario", "cells": "&day=0"}


def index_page(prefix: str) -> str:
    return _INDEX.replace("PREFIX", prefix)


def layout(site: Site, pages: Mapping[str, Page]) -> Component:
    links = [
        elements.page_link(
            page.title, site.address(name), **elements.attrs(data_page=name, data_also=_ALSO.get(name))
        )
        for name, page in pages.items()
        if page.listed
    ]
    tools = [
        elements.action_button("Share", "openShare", id="open-share"),
        elements.action_button(
            None,
            "toggle",
            "projector",
            id="projector",
            className="icon projector",
            title="Projector mode: large type, thick lines",
            **elements.attrs(aria_label="Projector mode"),
        ),
        elements.action_button(
            None,
            "toggle",
            "dark",
            id="theme",
            className="icon theme",
            title="Dark theme",
            **elements.attrs(aria_label="Dark theme"),
        ),
    ]
    header = html.Header(
        [
            html.H1([html.B("gcdash"), html.Span("How germinal centers breed better antibodies")]),
            html.Nav(links, **elements.attrs(aria_label="Pages")),
            elements.page_link(
                "", site.address("data"), id="spectrum-badge", **elements.attrs(data_page="data")
            ),
            beyond_badge(),
            html.Div(tools, className="tools"),
        ]
    )
    stores = [
        dcc.Store(id="facts", data={"defaults": controls.DEFAULTS, "dark": DARK}),
        dcc.Store(id="held", storage_type="session"),
        *(dcc.Store(id=name) for name in ("address", "opened", "link", "act", "look")),
        html.Div("", id="announcement", className="unseen", **elements.attrs(aria_live="polite")),
    ]
    skip = elements.action_button("Skip to the results", "reveal", "results", className="skip")
    return html.Div([skip, header, html.Div(id="page"), sharing.dialog(), *stores])


def _refusal(site: Site, title: str, message: str, *ways_on: Component) -> Component:
    start = elements.page_link(
        "Start from the defaults", site.address("explore"), id="open-defaults", className="button"
    )
    buttons = html.Div([*ways_on, start], className="toolbar")
    words = [html.H2(title), html.P(message, id="link-problem", className="problem", role="alert"), buttons]
    return html.Main(elements.card(*words), id="results", className="refusal", tabIndex=-1)


def _open(site: Site, pages: Mapping[str, Page], address: str) -> tuple[Component, dict[str, Any]]:
    """The page at an address, and what the browser must know of it."""
    name = unquote(address.partition("?")[0]).removeprefix(site.prefix).strip("/") or "explore"
    page, values = pages.get(name), {}
    try:
        values = link_values(address)
        if page is None:
            raise InputError(f"There is no page {quoted(name)}. The pages are {', '.join(pages)}.")
        view = load_view(values)
        taught = site.lessons.lesson(view.lesson) if view.lesson else None
    except InputError as error:
        rest = salvage({key: value for key, value in values.items() if key != "lesson"})
        address = site.address(name if page else "explore", dump_link(rest))
        keep = elements.page_link(
            "Open what can be read", address, id="open-rest", className="button primary"
        )
        return _refusal(site, "This link cannot be opened", str(error), *[keep] * (rest != View())), {
            "refused": True
        }
    if taught and is_short_lesson_link(values):
        page, view = pages[taught.page], taught.start
    if page.name == "cells" and not values:
        view = View(options={"day": 0.0})
    if page.name == "chance":
        view = view.on_chance()
    main = html.Main(page.layout(site, view), id="results", tabIndex=-1)
    columns = html.Div(
        [sidebar(view.parameters), main] if page.sliders else [main], className=f"columns page-{page.name}"
    )
    if taught and page.sliders:
        lesson.join(site, taught, page.name, view, columns)
    if page.opens_with:
        live.fill(site, page.opens_with, columns, dump_link(view))
    opened = {
        "page": page.name,
        "title": f"{page.title} · gcdash",
        "path": site.address(page.name),
        "query": dump_link(view),
    }
    return columns, opened


def register(site: Site, pages: Mapping[str, Page]) -> None:
    app = site.app
    app.clientside_callback(ClientsideFunction("gcdash", "start"), Input("facts", "data"))
    app.clientside_callback(ClientsideFunction("gcdash", "heldChanged"), Input("held", "data"))
    app.clientside_callback(
        ClientsideFunction("gcdash", "figure"),
        Output({"plot": MATCH, "part": "graph"}, "figure"),
        Input({"plot": MATCH, "part": "figure"}, "data"),
        Input({"plot": MATCH, "part": "overlay"}, "data"),
        Input("look", "data"),
    )
    app.clientside_callback(
        ClientsideFunction("gcdash", "opened"), Input("opened", "data"), prevent_initial_call=True
    )

    @app.callback(
        Output("page", "children"),
        Output("opened", "data"),
        Input("address", "data"),
        prevent_initial_call=True,
    )
    def open_address(asked: object) -> tuple[orjson.Fragment, dict[str, Any]]:
        if not (
            isinstance(asked, dict)
            and isinstance(asked.get("address"), str)
            and isinstance(asked.get("visit"), int)
        ):
            raise InputError("The request must hold an address and the number of the visit.")
        content, opened = _open(site, pages, asked["address"])
        visit = asked["visit"]
        # A new id makes Dash build the page afresh, so nothing of the last one's state shows through.
        return orjson.Fragment(live.encoded(html.Div(content, id=f"visit-{visit}"))), opened | {
            "visit": visit
        }
