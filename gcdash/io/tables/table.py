"""A table of text cells, its limits, and the account of rows that were left out."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from gcdash.model.errors import InputError, quoted

MAX_BYTES, MAX_UNPACKED_BYTES = 20_000_000, 200_000_000
MAX_ROWS, MAX_COLUMNS, MAX_CELLS = 500_000, 1000, 10_000_000
MAX_CELL_LENGTH = 1000  # a workbook's shared text is cut off here: any number of cells may repeat it
MAX_HEADER_ROWS = 100  # how far down a header is looked for
NEVER_COMPUTED = "The workbook has formulas that were never computed. Recalculate it, and save it again."

Row = tuple[str, ...]


@dataclass(frozen=True)
class Question:
    """Something that only the table's owner knows. `field` names the choice that answers it."""

    field: str
    text: str
    options: tuple[str, ...] = ()


class ChoiceError(InputError):
    """A table that can be read once the choice named by `field` is made or changed."""

    def __init__(self, field: str, text: str, options: Iterable[str] = ()) -> None:
        super().__init__(text)
        self.field, self.question = field, Question(field, text, tuple(options))


def check_option(field: str, value: str | None, options: Iterable[str]) -> None:
    if value and value not in options:
        text = f"The {field.replace('_', ' ')} must be one of {', '.join(options)}, not {quoted(value)}."
        raise ChoiceError(field, text, options)


@dataclass(frozen=True)
class LeftOut:
    """The rows left out for one reason, with the first of them as the example."""

    reason: str
    count: int
    example: str
    line: int

    def __str__(self) -> str:
        example = f"{quoted(self.example)} on " if self.example else ""
        return f"{self.reason}: {rows(self.count)} ({'first ' * (self.count > 1)}{example}line {self.line})"


@dataclass(frozen=True, kw_only=True)
class Reading:
    """The account of a table's rows: each one below the header is used, skipped or filtered out."""

    rows_used: int
    skipped: tuple[LeftOut, ...]
    filtered: tuple[LeftOut, ...]
    notes: tuple[str, ...]
    """What was assumed, the table's own notes included."""

    @property
    def rows_skipped(self) -> int:
        return sum(item.count for item in self.skipped)

    @property
    def rows_filtered(self) -> int:
        return sum(item.count for item in self.filtered)


class Tally:
    """Counts rows by the reason for which they are left out."""

    def __init__(self, earlier: Iterable[LeftOut] = ()) -> None:
        self._first = {item.reason: (item.example, item.line) for item in earlier}
        self._counts = Counter({item.reason: item.count for item in earlier})

    def add(self, reason: str, example: str, line: int, count: int = 1) -> None:
        self._counts[reason] += count
        self._first.setdefault(reason, (example.strip()[:80], line))

    def result(self) -> tuple[LeftOut, ...]:
        return tuple(LeftOut(reason, n, *self._first[reason]) for reason, n in self._counts.most_common())


@dataclass(kw_only=True)
class Grid:
    """A file's rows that are not empty, before the header is told from the data."""

    rows: list[Row]
    lines: list[int]
    separator: str | None
    """None in a workbook, "" in a single column, " " for any run of spaces."""
    notes: list[str]


@dataclass(frozen=True, kw_only=True, eq=False)
class Table:
    """Named columns of text. `lines` holds the line of the file, or row of the sheet, of each row."""

    columns: tuple[str, ...]
    labels: tuple[str, ...]
    """The header's own cells, without what a row of units or of group names adds to `columns`."""
    numeric_columns: tuple[str, ...]
    rows: Sequence[Row] = field(repr=False)
    lines: Sequence[int] = field(repr=False)
    separator: str | None
    set_aside: tuple[LeftOut, ...] = ()
    """Lines below the header that are not data, such as totals and comments."""
    notes: tuple[str, ...] = ()
    sheets: tuple[str, ...] = ()
    sheet: str | None = None
    header_line: int = 0  # 0 where there is no header
    captions: tuple[tuple[int, str], ...] = ()
    """The lines that hold just a word or two, such as "KO" above a block of rows."""

    @property
    def row_count(self) -> int:
        return len(self.rows)

    def preview(self, count: int = 5) -> list[Row]:
        """The first rows, each with one cell for each column."""
        return [tuple(cell_at(row, i) for i in range(len(self.columns))) for row in self.rows[:count]]

    @property
    def advice(self) -> str:
        """What to add to a refusal, where the cause may be formulas without a result."""
        return f" {NEVER_COMPUTED}" * (NEVER_COMPUTED in self.notes)

    def beside(self, column: str) -> str:
        return (*self.columns, "")[self.columns.index(column) + 1]

    def other(self, name: str, choice: str, taken: str | None) -> str:
        """As `find`, for a column that must not be the one already taken."""
        if (column := self.find(name, choice)) == taken:
            raise ChoiceError(choice, f"{quoted(column)} cannot serve for two things.", self.numeric_columns)
        return column

    def cells(self, column: str, limit: int | None = None) -> list[str]:
        """A column's cells; with `limit`, about so many from all over the table."""
        index = self.columns.index(self.find(column))
        chosen = self.rows if limit is None else spread(self.rows, limit)
        return [row[index].strip() if index < len(row) else "" for row in chosen]

    def find(self, name: str, choice: str = "column", also: Iterable[str] = ()) -> str:
        """The column of this name. Case, spaces and a unit in brackets count only to tell two apart."""
        names = tuple(dict.fromkeys((*self.columns, *also)))
        if name in names:
            return name
        for known in (names, self.labels, [re.sub(r"[(\[,].*", "", c) for c in names]):
            key, *keys = (re.sub(r"[\s_#]+", "", plain(c)).replace("δδ", "dd") for c in (name, *known))
            found = [column for column, other in zip(names, keys, strict=False) if other == key]
            if len(found) == 1:
                return found[0]
            if found:
                raise ChoiceError(choice, f"{quoted(name)} could mean {listed(found, 'or')}.", found)
        text = f"There is no column {quoted(name)}. The columns are {listed(self.columns, limit=30)}."
        if len(self.sheets) > 1:
            text += f" That is on sheet {quoted(self.sheet)}; the sheets are {listed(self.sheets)}."
        raise ChoiceError(choice, text, self.columns)


def cell_at(row: Row, column: int) -> str:
    return row[column].strip() if column < len(row) else ""


def spread(items: Sequence[Row], limit: int) -> list[Row]:
    """The first rows, and others at even steps: all of them where there are no more than `limit`."""
    half = limit // 2
    return [*items[:half], *items[half :: max(1, (len(items) - half) // half)]]


def plain(text: str) -> str:
    """Text for comparing: one letter case, one form of each symbol, single spaces."""
    return " ".join(unicodedata.normalize("NFKC", text).replace("∆", "Δ").casefold().split())


def listed(names: Sequence[str], last: str = "and", limit: int = 8) -> str:
    """“a”, “b” and “c”."""
    shown = [quoted(name) for name in names[:limit]] + [f"{len(names) - limit} more"] * (len(names) > limit)
    return f"{', '.join(shown[:-1])} {last} {shown[-1]}" if len(shown) > 1 else "".join(shown)


def rows(count: int, noun: str = "row") -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def too_large(limit: int, what: str) -> InputError:
    return InputError(f"The table has more than {limit:,} {what}, the limit. Keep only what you need.")


def check_size(filled_rows: int, height: int, width: int) -> None:
    """Refuse too many rows, or a rectangle that is too wide or has too many cells."""
    if filled_rows > MAX_ROWS + MAX_HEADER_ROWS:
        raise too_large(MAX_ROWS, "rows")
    if width > MAX_COLUMNS:
        raise too_large(MAX_COLUMNS, "columns")
    if height * width > MAX_CELLS:
        raise too_large(MAX_CELLS, "cells between its first and its farthest")
