"""The pieces from which pages are laid out. Their `data-` attributes are read by the scripts in `assets/`."""

import json
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import segno
from dash import dcc, html
from dash.development.base_component import Component

from gcdash.io.options import as_text

_PLOT_CONFIG: Any = {
    "displayModeBar": False,  # its "Share chart" button would send the figure to another host
    "showSendToCloud": False,
    "scrollZoom": False,
    "doubleClick": "reset",
    "showAxisDragHandles": False,
}
_CLEAR = "rgba(0,0,0,0)"
_HIDDEN = {"visible": False}
_BLANK = {"layout": {"xaxis": _HIDDEN, "yaxis": _HIDDEN, "paper_bgcolor": _CLEAR, "plot_bgcolor": _CLEAR}}


def attrs(**values: Any) -> dict[str, Any]:
    """`data_x=…` and `aria_x=…` as the attributes `data-x` and `aria-x`."""
    return {name.replace("_", "-"): value for name, value in values.items() if value is not None}


def children_of(node: Any) -> list[Any]:
    children = getattr(node, "children", None)
    listed = children if isinstance(children, list) else [children]
    return [child for child in listed if isinstance(child, Component)]


def walk(node: Any) -> Iterator[Any]:
    """A component and all within it."""
    yield node
    for child in children_of(node):
        yield from walk(child)


def rich(text: str) -> list[Any]:
    """Text in which `<sub>…</sub>` and `<sup>…</sup>` take effect. All else stays text."""
    parts = re.split(r"<(sub|sup)>(.*?)</\1>", text)
    pieces: list[Any] = [parts[0]]
    for tag, inside, after in zip(parts[1::3], parts[2::3], parts[3::3], strict=True):
        pieces += [(html.Sub if tag == "sub" else html.Sup)(inside), after]
    return [piece for piece in pieces if piece != ""]


def paragraphs(text: str, **props: Any) -> list[Component]:
    return [html.P(rich(" ".join(part.split())), **props) for part in re.split(r"\n\s*\n", text.strip())]


def action_button(label: Any, action: str, argument: str | None = None, **props: Any) -> Component:
    """A button that runs one of `gcdash.actions` in the browser."""
    return html.Button(label, type="button", **props, **attrs(data_action=action, data_argument=argument))


def change_button(label: Any, changes: Mapping[str, Any], **props: Any) -> Component:
    """A button that changes keys of the link. None removes a key. `data-reveal` names what to show next."""
    return action_button(label, "change", json.dumps(link_changes(changes)), **props)


def link_changes(changes: Mapping[str, Any]) -> dict[str, str | None]:
    return {key: None if value is None else as_text(value) for key, value in changes.items()}


def page_link(label: Any, address: str, **props: Any) -> Component:
    """A link within the application, followed without a reload."""
    return html.A(label, href=address, **props, **attrs(data_go=""))


def progress(channel: str, label: str) -> Component:
    return html.Progress(id=f"progress-{channel}", max=1, value="1", **attrs(aria_label=label))


def plot(name: str, title: Any, description: str, *tools: Any, downloads: Sequence[Any] = ()) -> Component:
    """A plot under a heading, with its own tools, and any `downloads` beyond the usual.

    Its figure arrives in a store, from which a clientside callback hands it on in this browser's theme.
    """
    kinds = {"csv": "Numbers (CSV)", "svg": "Picture (SVG)", "png": "Picture (PNG)"}
    usual = [action_button(label, "download", f"{name}.{kind}") for kind, label in kinds.items()]
    summary = html.Summary(
        className="icon download", title="Download", **attrs(aria_label=f"Download: {description}")
    )
    menu = html.Details([summary, html.Div([*usual, *downloads])], className="menu")
    words = attrs(aria_label=f"Fill the screen: {description}", aria_pressed="false")
    enlarge = action_button(None, "fill", className="icon enlarge", title="Fill the screen", **words)
    graph = dcc.Graph(id={"plot": name, "part": "graph"}, figure=_BLANK, config=_PLOT_CONFIG, responsive=True)
    frame = html.Div(
        [
            graph,
            html.Canvas(),
            dcc.Store(id={"plot": name, "part": "figure"}),
            dcc.Store(id={"plot": name, "part": "overlay"}),
        ],
        id=f"plot-{name}",
        className="plot-frame",
        role="img",
        **attrs(aria_label=description, data_plot=name),
    )
    head = html.Div([html.H2(title), *tools, enlarge, menu], className="plot-head")
    return html.Div([head, frame], className=f"plot plot-{name}")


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


def qr_code(link: str, alt: str) -> Component:
    """A link that is too long raises `segno.DataOverflowError`."""
    code = segno.make(link, error="l", micro=False)
    return html.Img(src=code.svg_data_uri(light="#fff", omitsize=True), alt=alt)


def upload(identifier: str, label: Any, limit: int, problem_id: str) -> Component:
    """A file chooser. `dcc.Upload` ignores a file past `limit`, so a script says so in `problem_id`."""
    message = f"That file is larger than the limit of {limit / 1e6:g} MB."
    chooser = dcc.Upload(html.Button(label, type="button"), id=identifier, max_size=limit)
    return html.Div(
        chooser, className="upload", **attrs(data_limit=limit, data_problem=problem_id, data_message=message)
    )
