"""The pieces from which pages are laid out. Their `data-` attributes are read by the scripts in `assets/`."""

import json
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from dash import dcc, html
from dash.development.base_component import Component

from gcdash.io.options import as_text


def attrs(**values: Any) -> dict[str, Any]:
    """`data_x=…` and `aria_x=…` as the attributes `data-x` and `aria-x`."""
    return {name.replace("_", "-"): value for name, value in values.items() if value is not None}


def rich(text: str) -> list[Any]:
    """Text in which `<sub>…</sub>` and `<sup>…</sup>` take effect. All else stays text."""
    parts = re.split(r"<(sub|sup)>(.*?)</\1>", text)
    pieces: list[Any] = [parts[0]]
    for tag, inside, after in zip(parts[1::3], parts[2::3], parts[3::3], strict=True):
        pieces += [(html.Sub if tag == "sub" else html.Sup)(inside), after]
    return [piece for piece in pieces if piece != ""]


def paragraphs(text: str, **props: Any) -> list[Component]:
    return [html.P(rich(" ".join(part.split())), **props) for part in re.split(r"\n\s*\n", text.strip())]


def when(condition: str, *children: Any, **props: Any) -> Component:
    """Shown only while the link meets `condition`: `key=a|b` or `key!=a`, several joined by spaces."""
    return html.Div(list(children), hidden=True, **props, **attrs(data_when=condition))


def action_button(label: Any, action: str, argument: str | None = None, **props: Any) -> Component:
    """A button that runs one of `gcdash.actions` in the browser."""
    return html.Button(label, type="button", **props, **attrs(data_action=action, data_argument=argument))


def change_button(label: Any, changes: Mapping[str, Any], **props: Any) -> Component:
    """A button that changes keys of the link. None removes a key."""
    return action_button(label, "change", json.dumps(link_changes(changes)), **props)


def link_changes(changes: Mapping[str, Any]) -> dict[str, str | None]:
    return {key: None if value is None else as_text(value) for key, value in changes.items()}


def page_link(label: Any, address: str, **props: Any) -> Component:
    """A link within the application, followed without a reload."""
    return html.A(label, href=address, **props, **attrs(data_go=""))


def problem(channel: str) -> Component:
    """Where a channel says why it cannot draw."""
    return html.P(id=f"problem-{channel}", className="problem", role="alert")


def progress(channel: str, label: str) -> Component:
    return html.Progress(id=f"progress-{channel}", max=1, value="1", **attrs(aria_label=label))


def live(channel: str, *children: Any, **props: Any) -> Component:
    """A part of the page that `channel` fills. The channel runs only while such a part is shown."""
    return html.Div(list(children), **props, **attrs(data_channel=channel))


def plot(name: str, title: Any, description: str, *tools: Any) -> Component:
    """A plot under a heading, with its own tools and its downloads. `assets/scripts/plots.js` draws it."""
    downloads = [
        action_button("Numbers (CSV)", "downloadNumbers", name),
        action_button("Picture (SVG)", "downloadSvg", name),
        action_button("Picture (PNG)", "downloadPng", name),
    ]
    summary = html.Summary(
        className="icon download", title="Download", **attrs(aria_label=f"Download: {description}")
    )
    menu = html.Details([summary, html.Div(downloads)], className="menu")
    frame = html.Div(
        html.Div(),
        id=f"plot-{name}",
        className="plot-frame",
        role="img",
        **attrs(aria_label=description, data_plot=name),
    )
    return html.Div(
        [
            html.Div([html.H2(title), *tools, menu], className="plot-head"),
            frame,
        ],
        className=f"plot plot-{name}",
    )


def scrubber() -> Component:
    """Play, pause and a time slider for the page's films. It runs in the browser alone."""
    slider = dcc.Slider(0, 1000, 1, value=1000, id="slider-time", marks=None, allow_direct_input=False)
    return html.Div(
        [
            action_button(None, "play", id="play", className="icon play", **attrs(aria_label="Play")),
            html.Div(slider, className="slider", **attrs(data_slider="Day shown")),
            html.Span(id="time-label"),
        ],
        className="scrubber",
    )


def readout(key: str, label: str, explanation: str) -> Component:
    """A number under its name, which explains itself on focus, hover or tap."""
    return html.Div(
        [
            html.Span(label, id=f"label-{key}", className="name"),
            html.Span("…", id=f"readout-{key}", className="value"),
            html.Span(explanation, id=f"help-{key}", className="tip", role="tooltip"),
        ],
        className="readout",
        tabIndex=0,
        role="group",
        **attrs(aria_labelledby=f"label-{key} readout-{key}", aria_describedby=f"help-{key}"),
    )


def table_row(cells: Sequence[Any], **props: Any) -> Component:
    return html.Tr([html.Th(cells[0], scope="row"), *(html.Td(cell) for cell in cells[1:])], **props)


def table(label: str, head: Iterable[Any], *bodies: Component) -> Component:
    """A table that scrolls sideways where it must."""
    header = html.Thead(html.Tr([html.Th(cell, scope="col") for cell in head]))
    return html.Div(
        html.Table([header, *bodies]), className="table", tabIndex=0, role="group", **attrs(aria_label=label)
    )


def simple_table(label: str, head: Iterable[Any], rows: Iterable[Sequence[Any]]) -> Component:
    return table(label, head, html.Tbody([table_row(row) for row in rows]))


def card(*children: Any, kind: str = "", **props: Any) -> Component:
    return html.Div(list(children), className=f"card {kind}".strip(), **props)


def note(text: str, **props: Any) -> Component:
    return html.P(rich(text), className="note", **props)


def upload(identifier: str, label: Any, limit: int, problem_id: str) -> Component:
    """A file chooser. `dcc.Upload` ignores a file past `limit`, so a script says so in `problem_id`."""
    message = f"That file is larger than the limit of {limit / 1e6:g} MB."
    chooser = dcc.Upload(html.Button(label, type="button"), id=identifier, max_size=limit)
    return html.Div(
        chooser, className="upload", **attrs(data_limit=limit, data_problem=problem_id, data_message=message)
    )
