"""The choices of a form that reads a table, and those that every such form has."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from gcdash.io.links import View
from gcdash.io.tables import DECIMAL_MARKS, SEPARATORS, STARRED, Filter, Table

NOTHING = "∅"
"""A dropdown's value for "there is no such column"."""
GUESS = "∗"
"""A dropdown's value for leaving a choice to the table."""

Values = dict[str, Any]
"""Each field's text, or None. A field of `several` holds a list."""


@dataclass(frozen=True)
class Field:
    """One choice: a dropdown if it has `options`, else a box for text. It shows when asked about."""

    name: str
    label: str
    options: Callable[[Table, Values], Mapping[str, str]] | Mapping[str, str] | None = None
    shown: Callable[[Table, Values], object] = lambda _table, _values: True
    resets: tuple[str, ...] = ()
    """The choices that are guessed anew when this one changes."""
    several: bool = False
    placeholder: str = "Choose…"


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

    def choices(self, *names: str) -> dict[str, Any]:
        """These choices and the common ones, as the readers take them."""
        given = {name: self.values[name] for name in (*names, "decimal", "starred")}
        made = {name: {NOTHING: "", GUESS: None}.get(value, value) for name, value in given.items()}
        across, column, value = (self.values[name] for name in ("across", "filter_column", "filter_value"))
        rule = Filter(column, value, contains=self.values["filter_test"] == "contains")
        return made | {
            "across": across and tuple(name for name in across if name != NOTHING),
            "filters": (rule,) if column != NOTHING and value else (),
        }

    def fill(self, choices: Any, *names: str) -> None:
        self.values |= {
            name: NOTHING if getattr(choices, name) == "" else getattr(choices, name) for name in names
        }
        self.values["across"] = None if choices.across is None else list(choices.across) or [NOTHING]


def columns(table: Table, _values: Values) -> dict[str, str]:
    return {name: name for name in table.columns}


def columns_or_none(table: Table, values: Values) -> dict[str, str]:
    return {NOTHING: "None", **columns(table, values)}


def optional_column(name: str, label: str, **more: Any) -> Field:
    return Field(name, label, columns_or_none, placeholder="None", **more)


def across_field(*resets: str) -> Field:
    """The columns that are read together: replicates, days or residues."""
    return Field(
        "across",
        "Columns read together",
        lambda table, _: {NOTHING: "None: one column alone"} | {name: name for name in table.numeric_columns},
        lambda table, _: len(table.numeric_columns) > 1,
        resets,
        several=True,
        placeholder="None",
    )


def guessed(name: str, label: str, options: Mapping[str, str], **more: Any) -> Field:
    return Field(
        name, label, {GUESS: "As the table shows", **options}, placeholder="As the table shows", **more
    )


def _filtering(_table: Table, values: Values) -> bool:
    return values["filter_column"] != NOTHING


def _is_text(table: Table, _values: Values) -> bool:
    return table.separator is not None


OF_THE_FILE = ("sheet", "header_line", "separator", "encoding")
"""The choices that `read_table` takes. After a change of one, all the others are guessed anew."""
BEFORE = (
    Field(
        "sheet", "Sheet", lambda table, _: {name: name for name in table.sheets}, lambda t, _: t.sheets[1:]
    ),
    Field("header_line", "Header's line (0 for none)"),
)
AFTER = (
    optional_column("filter_column", "Keep only rows where", resets=("filter_value", "group")),
    Field("filter_test", "Test", {"is": "is", "contains": "contains"}, _filtering, ("group",)),
    Field("filter_value", "Value", shown=_filtering, resets=("group",)),
)
FOLDED = (
    guessed("separator", "Separator", {name: name.capitalize() for name in SEPARATORS}, shown=_is_text),
    Field("encoding", "Encoding, such as cp1251", shown=_is_text),
    guessed("decimal", "Decimal mark", DECIMAL_MARKS),
    guessed("starred", "Values with a star", STARRED),
)
