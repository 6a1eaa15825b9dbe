"""A form that takes a table, from a file or pasted, and the choices for reading it.

The browser keeps the table and sends it with each change of a choice, so the server stores nothing.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from dash import ClientsideFunction, Input, Output, State, ctx, dcc, html, set_props
from dash.development.base_component import Component

from gcdash.io.links import View, load_link
from gcdash.io.tables import MAX_BYTES, MAX_ROWS, ChoiceError, Filter, Table, distinct_values, read_table
from gcdash.io.tables.table import rows
from gcdash.model.errors import InputError, sendable
from gcdash.model.spectrum import MAX_NAME_LENGTH
from gcdash.web.parts import elements
from gcdash.web.parts.controls import labelled_dropdown
from gcdash.web.parts.page import Site, uploaded_bytes

NOTHING = "∅"
"""A dropdown's value for "there is no such column"."""
_PREVIEW_COLUMNS, _PREVIEW_CHARACTERS = 8, 28

Values = dict[str, str | None]


@dataclass(frozen=True)
class Field:
    """One choice: a dropdown if it has `options`, else a box for text. It shows when asked about."""

    name: str
    label: str
    options: Callable[[Table, Values], Mapping[str, str]] | None = None
    shown: Callable[[Table, Values], object] = lambda _table, _values: True
    resets: tuple[str, ...] = ()
    """The choices that are guessed anew when this one changes."""


@dataclass
class Sheet:
    """A table and the choices for it. A reader fills in `values` with its guesses."""

    name: str
    table: Table
    values: Values
    view: View
    shown_columns: list[str] = field(default_factory=list)
    side_effects: dict[str, dict[str, Any]] = field(default_factory=dict)
    """Properties of other elements to set."""

    def choice(self, name: str) -> str | None:
        return "" if self.values[name] == NOTHING else self.values[name]

    def fill(self, choices: object, *names: str) -> None:
        self.values |= {
            name: NOTHING if getattr(choices, name) == "" else getattr(choices, name) for name in names
        }

    @property
    def filters(self) -> tuple[Filter, ...]:
        column, value = self.choice("filter_column"), self.values["filter_value"]
        return (
            (Filter(column, value, contains=self.values["filter_test"] == "contains"),)
            if column and value
            else ()
        )


def columns(table: Table, _values: Values) -> dict[str, str]:
    return {name: name for name in table.columns}


def columns_or_none(table: Table, values: Values) -> dict[str, str]:
    return {NOTHING: "None", **columns(table, values)}


def _filtering(_table: Table, values: Values) -> bool:
    return values["filter_column"] not in (None, NOTHING)


_BEFORE = (
    Field(
        "sheet",
        "Sheet",
        lambda table, _: {name: name for name in table.sheets},
        lambda t, _: len(t.sheets) > 1,
    ),
)
_AFTER = (
    Field("filter_column", "Keep only rows where", columns_or_none, resets=("filter_value",)),
    Field("filter_test", "Test", lambda *_: {"is": "is", "contains": "contains"}, _filtering),
    Field("filter_value", "Value", shown=_filtering),
    Field("encoding", "Encoding, such as cp1251", shown=lambda _, values: values["encoding"]),
)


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
        return [*_BEFORE, *self.own_fields, *_AFTER]

    @property
    def result_id(self) -> str:
        return f"{self.name}-result"

    def _id(self, part: str) -> str:
        return f"{self.name}-{part}"

    def layout(self) -> Component:
        def control(item: Field) -> Component:
            identifier = self._id(item.name)
            if item.options:
                inner = labelled_dropdown(
                    identifier,
                    item.label,
                    {},
                    placeholder="None" if item.options is columns_or_none else "Choose…",
                )
            else:
                box = dcc.Input(
                    id=identifier,
                    type="text",
                    debounce=True,
                    list=self._id(f"{item.name}-hints"),
                    autoComplete="off",
                )
                hints = html.Datalist(id=self._id(f"{item.name}-hints"))
                inner = html.Div([html.Label(item.label, htmlFor=identifier), box, hints], className="choice")
            return html.Div(inner, id=f"{identifier}-field", hidden=True)

        limits = f"CSV, TSV or xlsx, up to {MAX_BYTES // 10**6} MB and {MAX_ROWS:,} rows"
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
            html.Div([control(item) for item in self.fields], className="choices"),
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
            values = self._after_change(given, str(ctx.triggered_id).removeprefix(f"{self.name}-"))
            shown, problem, props = site.work.in_lane(lambda: self._read(source, values, link))
            for identifier, changed in props.items():
                set_props(identifier, changed)
            return [
                shown,
                problem,
                *(values[item.name] or (None if item.options else "") for item in self.fields),
            ]

    def _after_change(self, given: Sequence[object], changed: str) -> Values:
        values = {
            f.name: sendable(value) if isinstance(value, str) and value else None
            for f, value in zip(self.fields, given, strict=True)
        }
        if changed in ("source", "sheet", "encoding"):
            values = {name: value if name == changed else None for name, value in values.items()}
        values |= dict.fromkeys(name for item in self.fields if item.name == changed for name in item.resets)
        return values | {
            "filter_column": values["filter_column"] or NOTHING,
            "filter_test": values["filter_test"] or "is",
        }

    def _read(
        self, source: object, values: Values, link: object
    ) -> tuple[list[Any], str, dict[str, dict[str, Any]]]:
        """What to show, the problem or question if there is one, and the properties of the fields."""
        sheet, shown, problem, question = None, [], "", None
        try:
            name, data = _source(source)
            table = read_table(data, sheet=values["sheet"], encoding=values["encoding"])
            values["sheet"] = table.sheet
            sheet = Sheet(name, table, values, load_link(link))
            shown = self.read(sheet)
        except InputError as error:
            problem, question = str(error), error.question if isinstance(error, ChoiceError) else None
        props: dict[str, dict[str, Any]] = {}
        for item in self.fields:
            asked = question is not None and question.field == item.name
            visible = asked or (sheet is not None and bool(item.shown(sheet.table, values)))
            props[self._id(f"{item.name}-field")] = {"hidden": not visible, "className": "asked" * asked}
            if item.options and visible:
                options = (
                    item.options(sheet.table, values)
                    if sheet
                    else {o: o for o in question.options}
                    if question
                    else {}
                )
                props[self._id(item.name)] = {
                    "options": [{"label": label, "value": key} for key, label in options.items()]
                }
        if sheet is None:
            return [], problem, props
        column = values["filter_column"]
        hints = distinct_values(sheet.table, column, 50) if column in sheet.table.columns else []
        props[self._id("filter_value-hints")] = {
            "children": [html.Option(value=value[:200]) for value, _ in hints]
        }
        return [html.Div(shown), _preview(sheet)], problem, props | sheet.side_effects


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
