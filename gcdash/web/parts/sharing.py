"""Taking results away: the link and its QR code, scenario files, Python, and each plot's numbers."""

import textwrap
from collections.abc import Mapping
from typing import Any

from dash import Input, Output, State, dcc, html, no_update
from dash.development.base_component import Component

from gcdash.figures.captions import caption
from gcdash.figures.style import plain
from gcdash.io.exports import csv_bytes
from gcdash.io.links import dump_link, load_link
from gcdash.io.scenario_file import MAX_FILE_BYTES, dump_scenario_file, load_scenario_file
from gcdash.model.errors import InputError
from gcdash.web.parts import elements
from gcdash.web.parts.controls import act
from gcdash.web.parts.page import Ask, Page, Site, uploaded_bytes
from gcdash.web.server.addresses import link_for_others
from gcdash.web.server.settings import Settings


def dialog() -> Component:
    close = elements.action_button("Close", "closeShare", className="quiet")
    link = [
        html.H3("Link"),
        elements.note("It holds the scenario, its spectrum, the pins and the view."),
        html.Code(id="share-link", tabIndex=0),
        elements.action_button("Copy link", "copy", "share-link", id="copy-link", className="primary"),
        html.H3("Scenario file"),
        html.Div(
            [
                html.Button("Save", id="save-scenario", type="button"),
                elements.upload("open-scenario", "Open…", MAX_FILE_BYTES, "share-problem"),
            ],
            className="toolbar",
        ),
        html.P(id="share-problem", className="problem", role="alert"),
    ]
    python = [
        html.Div(
            [
                html.H3("Python"),
                elements.action_button("Copy as Python", "copy", "share-python", id="copy-python"),
            ],
            className="row-head",
        ),
        html.Pre(id="share-python", tabIndex=0),
    ]
    return html.Dialog(
        [
            html.Div([html.H2("Share and save"), close], className="row-head"),
            html.Div([html.Div(link), html.Div(id="share-qr")], className="pair"),
            *python,
            dcc.Store(id="share-opened"),
            dcc.Store(id="download-wanted"),
            dcc.Download(id="download-numbers"),
            dcc.Download(id="download-scenario"),
        ],
        id="share",
        **elements.attrs(aria_label="Share and save"),
    )


def _qr_code(link: str, *, reachable: bool) -> list[Component]:
    try:
        picture = elements.qr_code(link, "QR code of the link")
    except ValueError:
        return [
            elements.note("This link is too long for a QR code. Remove a pin, or share the link or the file.")
        ]
    if reachable:
        return [picture, elements.note("Scan it to open this view.")]
    remedy = "For a room, start gcdash with --host 0.0.0.0. In Docker, open it by this computer's name."
    return [picture, elements.note("This address works on this computer only."), elements.note(remedy)]


def register(site: Site, pages: Mapping[str, Page], settings: Settings) -> None:
    app, work = site.app, site.work

    def page_named(asked: Any) -> Page:
        if not isinstance(asked, dict) or str(asked.get("page")) not in pages:
            raise InputError("The request names no page.")
        return pages[asked["page"]]

    @app.callback(
        Output("share-link", "children"),
        Output("share-qr", "children"),
        Output("share-python", "children"),
        Input("share-opened", "data"),
        State("link", "data"),
        State("held", "data"),
        prevent_initial_call=True,
    )
    def fill(asked: object, link: object, held: object) -> tuple[str, list[Component], str]:
        page, view = page_named(asked), load_link(link)
        try:
            snippet = page.held_snippet(Ask(view, held)) if page.held_snippet else page.snippet(view)
        except InputError as error:
            snippet = f"# {error}"
        outward = link_for_others(str(link), settings)
        shared = outward or str(link)
        return shared, work.in_lane(lambda: _qr_code(shared, reachable=bool(outward))), snippet

    @app.callback(
        Output("download-scenario", "data"),
        Input("save-scenario", "n_clicks"),
        State("link", "data"),
        prevent_initial_call=True,
    )
    def save(_clicks: object, link: object) -> Any:
        return dcc.send_string(
            dump_scenario_file(load_link(link)), "gcdash-scenario.json", "application/json"
        )

    @app.callback(
        Output("share-problem", "children"),
        Output("open-scenario", "contents"),
        Input("open-scenario", "contents"),
        State("opened", "data"),
        prevent_initial_call=True,
    )
    def open_file(contents: object, opened: object) -> tuple[Any, None]:
        if contents is None:
            return no_update, None
        try:
            view = load_scenario_file(uploaded_bytes(contents))
        except InputError as error:
            return str(error), None
        own = "&start=scenario" * (page_named(opened).name == "chance")  # a file holds the values to run
        act("open", dump_link(view) + own)
        return "", None  # emptied, so that the same file can be opened again

    @app.callback(
        Output("download-numbers", "data"),
        Input("download-wanted", "data"),
        State("link", "data"),
        State("held", "data"),
        prevent_initial_call=True,
    )
    def download(asked: Any, link: object, held: object) -> Any:
        page, view = page_named(asked), load_link(link)
        plot, _, kind = str(asked.get("file")).partition(".")
        if plot not in page.tables:
            raise InputError("This page has no such plot.")
        if kind == "csv":
            content = work.in_lane(lambda: csv_bytes(page.tables[plot](Ask(view, held), work)))
            return dcc.send_bytes(content, f"gcdash-{plot}.csv", "text/csv")
        # A picture leaves the page behind, so it takes along all that shaped it.
        own = page.caption
        shaped_by = work.in_lane(lambda: own(Ask(view, held), work)) if own else caption(view, page.options)
        facts = ",  ".join(fact.replace(" ", "\u00a0") for fact in shaped_by)
        act(
            "savePicture",
            {"plot": plot, "format": kind, "lines": list(map(plain, textwrap.wrap(facts, 105)))},
        )
        return no_update
