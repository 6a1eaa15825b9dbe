"""A form that takes a table, from a file or pasted, and the choices for reading it.

The browser keeps the table and sends it with each change of a choice, so the server stores nothing.
"""

import secrets
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from dash import ClientsideFunction, Input, Output, State, ctx, dcc, html, set_props
from dash.development.base_component import Component

from gcdash.io.links import load_link
from gcdash.io.tables import MAX_BYTES, MAX_ROWS, ChoiceError, Question, Table, distinct_values, read_table
from gcdash.io.tables.table import rows
from gcdash.model.errors import InputError, quoted, sendable
from gcdash.model.spectrum import MAX_NAME_LENGTH
from gcdash.web.parts import elements
from gcdash.web.parts.controls import act, labelled_dropdown
from gcdash.web.parts.page import Site, uploaded_bytes
from gcdash.web.parts.table_fields import (
    AFTER,
    BEFORE,
    FOLDED,
    GUESS,
    NOTHING,
    OF_THE_FILE,
    Field,
    Sheet,
    Values,
)

_PREVIEW_COLUMNS, _PREVIEW_CHARACTERS = 8, 28
Props = dict[str, dict[str, Any]]


@dataclass(frozen=True)
class TableForm:
    """`read` returns what to show of a sheet, or raises `ChoiceError` to ask a question."""

    name: str
    title: str
    about: str
    own_fields: Sequence[Field]
    read: Callable[[Sheet], list[Any]]

    @property
    def fields(self) -> list[Field]:
        return [*BEFORE, *self.own_fields, *AFTER, *FOLDED]

    @property
    def result_id(self) -> str:
        return f"{self.name}-result"

    def _id(self, part: str) -> str:
        return f"{self.name}-{part}"

    def _control(self, item: Field) -> Component:
        identifier, hints = self._id(item.name), self._id(f"{item.name}-hints")
        if item.options:
            inner = labelled_dropdown(
                identifier, item.label, {}, placeholder=item.placeholder, multi=item.several
            )
        else:
            box = dcc.Input(id=identifier, type="text", debounce=True, list=hints, autoComplete="off")
            label = html.Label(item.label, htmlFor=identifier)
            inner = html.Div([label, box, html.Datalist(id=hints)], className="choice")
        return html.Div(inner, id=f"{identifier}-field", hidden=True)

    def layout(self) -> Component:
        limits = f"CSV, TSV, xlsx, xls or ods, up to {MAX_BYTES // 10**6} MB and {MAX_ROWS:,} rows"
        folded = html.Div([self._control(item) for item in FOLDED], className="choices")
        chooser = elements.upload(
            self._id("upload"),
            [html.B("Choose a file"), " or drop it here", html.Small(limits)],
            MAX_BYTES,
            self._id("problem"),
        )
        paste = [
            html.Label("Or paste cells from a spreadsheet", htmlFor=self._id("paste"), className="unseen"),
            dcc.Textarea(
                id=self._id("paste"), placeholder="Or paste cells from a spreadsheet", spellCheck=False
            ),
            html.Button("Read them", id=self._id("read"), type="button"),
        ]
        return elements.card(
            html.H2(self.title),
            elements.note(self.about),
            html.Div([chooser, html.Div(paste, className="paste")], className="sources"),
            dcc.Store(id=self._id("source")),
            html.Div([self._control(item) for item in self.fields[: -len(FOLDED)]], className="choices"),
            html.Details([html.Summary("More about the file"), folded], id=self._id("more"), hidden=True),
            html.P(id=self._id("problem"), className="problem", role="alert"),
            html.Div(id=self.result_id, className="table-result", **elements.attrs(aria_live="polite")),
            id=self._id("form"),
            kind="table-form",
        )

    def register(self, site: Site) -> None:
        site.app.clientside_callback(
            ClientsideFunction("gcdash", "tableGiven"),
            Output(self._id("source"), "data"),
            Output(self._id("upload"), "contents"),
            Input(self._id("upload"), "contents"),
            Input(self._id("read"), "n_clicks"),
            State(self._id("upload"), "filename"),
            State(self._id("paste"), "value"),
            prevent_initial_call=True,
        )

        @site.app.callback(
            Output(self.result_id, "children"),
            Output(self._id("problem"), "children"),
            [Output(self._id(item.name), "value") for item in self.fields],
            Input(self._id("source"), "data"),
            [Input(self._id(item.name), "value") for item in self.fields],
            State("link", "data"),
            prevent_initial_call=True,
        )
        def respond(source: object, *inputs: Any) -> list[Any]:
            *given, link = inputs
            changed = str(ctx.triggered_id).removeprefix(f"{self.name}-")
            values = self._after_change(given, changed)
            (answer, *preview), problem, props = site.work.in_lane(lambda: self._read(source, values, link))
            for identifier, properties in props.items():
                set_props(identifier, properties)
            mark = self._id(f"answer-{secrets.token_hex(4)}")  # new each time, so that it is waited for
            if changed == "source":
                act("reveal", mark)
            return [
                [html.Div(answer, id=mark), *preview],
                problem,
                *(values[item.name] or (None if item.options else "") for item in self.fields),
            ]

    def _after_change(self, given: Sequence[object], changed: str) -> Values:
        values: Values = {}
        for item, value in zip(self.fields, given, strict=True):
            texts = [
                sendable(v) for v in (value if isinstance(value, list) else [value]) if isinstance(v, str)
            ]
            if item.several:  # "none" and any column rule each other out, and the later one counts
                none = texts[-1:] == [NOTHING] or (not texts and changed == item.name)
                values[item.name] = [NOTHING] if none else [text for text in texts if text != NOTHING] or None
            else:
                values[item.name] = "".join(texts[:1]) or None
        if changed in ("source", *OF_THE_FILE):
            kept = {"source": (), "sheet": ("sheet",)}.get(changed, OF_THE_FILE)
            values = {name: value if name in kept else None for name, value in values.items()}
        values |= dict.fromkeys(name for item in self.fields if item.name == changed for name in item.resets)
        return values | {
            "filter_column": values["filter_column"] or NOTHING,
            "filter_test": values["filter_test"] or "is",
        }

    def _read(self, source: object, values: Values, link: object) -> tuple[list[Any], str, Props]:
        """The answer and a preview, the problem or question if there is one, and the fields' properties."""
        sheet, shown, problem, question = None, [], "", None
        try:
            name, data = _source(source)
            table = _table(data, values)
            values["sheet"] = table.sheet
            sheet = Sheet(name, table, values, load_link(link))
            shown = self.read(sheet)
        except InputError as error:
            problem, question = str(error), error.question if isinstance(error, ChoiceError) else None
        props = self._field_props(sheet.table if sheet else None, values, question)
        if sheet is None:
            return [shown], problem, props
        column = values["filter_column"]
        hints = distinct_values(sheet.table, column, 50) if column in sheet.table.columns else []
        props[self._id("filter_value-hints")] = {"children": [html.Option(value=v[:200]) for v, _ in hints]}
        return [shown, _preview(sheet)], problem, props | sheet.side_effects

    def _field_props(self, table: Table | None, values: Values, question: Question | None) -> Props:
        """Without a table, only what may help to find one is shown."""
        asked = question.field if question else None
        props: Props = {self._id("more"): {"hidden": False}}
        if any(item.name == asked for item in FOLDED):
            props[self._id("more")]["open"] = True
        props[self._id("header_line")] = {"placeholder": str(table.header_line) if table else ""}
        for item in self.fields:
            helps = item.name in OF_THE_FILE and (item.name != "sheet" or values["sheet"])
            visible = item.name == asked or bool(item.shown(table, values) if table else helps)
            marked = "asked" * (item.name == asked)
            props[self._id(f"{item.name}-field")] = {"hidden": not visible, "className": marked}
            if item.options:
                options = _options(item, table, values, question.options if question and marked else ())
                props[self._id(item.name)] = {
                    "options": [{"label": options[key], "value": key} for key in options]
                }
        return props


def _options(item: Field, table: Table | None, values: Values, offered: tuple[str, ...]) -> dict[str, str]:
    """A dropdown's own options, with those that a question offers and the value that it holds."""
    own = (item.options(table, values) if table else {}) if callable(item.options) else item.options or {}
    if item.several:
        return {"..".join(offered[:: len(offered) - 1]): "All of them", **own} if offered[1:] else dict(own)
    return {value: value for value in (*offered, values[item.name]) if value and value not in own} | dict(own)


def _table(data: bytes, values: Values) -> Table:
    how: Values = {name: None if values[name] == GUESS else values[name] for name in OF_THE_FILE}
    if (line := (how["header_line"] or "").strip()) and not (line.isdecimal() and len(line) < 10):
        raise ChoiceError("header_line", f"The header's line must be a whole number, not {quoted(line)}.")
    how["header_line"] = int(line) if line else None
    return read_table(data, **how)


def _source(source: object) -> tuple[str, bytes]:
    if not isinstance(source, dict):
        raise InputError("Choose a file, or paste some cells.")
    name = sendable(str(source.get("name")))
    return name[:MAX_NAME_LENGTH], uploaded_bytes(source.get("contents"))


def _preview(sheet: Sheet) -> Component:
    """The first rows: the columns in use, then some of the others."""
    table, used = sheet.table, [name for name in sheet.shown_columns if name in sheet.table.columns]
    names = list(dict.fromkeys([*used, *table.columns]))[:_PREVIEW_COLUMNS]
    first = [
        [row[table.columns.index(name)][:_PREVIEW_CHARACTERS] for name in names] for row in table.preview()
    ]
    head = [html.Mark(name) if name in used else name for name in names]
    size = f"{sheet.name}: {rows(table.row_count)} in {rows(len(table.columns), 'column')}. It begins:"
    return html.Div([html.P(size, className="note"), elements.simple_table("The first rows", head, first)])
