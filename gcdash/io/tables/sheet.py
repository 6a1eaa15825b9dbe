"""The XML of one worksheet to rows of text.

A date becomes 2025-03-01, a formula without a saved result "=…", and a formula that sums up its own column
keeps its text, so that none of them can pass for a measurement.
"""

import re
from datetime import datetime, timedelta

from gcdash.io.tables.table import (
    MAX_CELL_LENGTH,
    MAX_CELLS,
    MAX_COLUMNS,
    MAX_HEADER_ROWS,
    MAX_ROWS,
    Grid,
    too_large,
)

Attributes = dict[str, str]
_COLUMN_SUMMARY = re.compile(r"(?:SUM|AVERAGE|MEDIAN|STDEV|COUNT|MIN|MAX)[A-Z.]*\(([A-Z]+)\d+:\1\d+\)")
_RICH_TEXT = {"r", "rPr", "rFont", "charset", "family", "b", "i", "strike", "outline", "shadow", "condense"}
_RICH_TEXT |= {"extend", "color", "sz", "u", "vertAlign", "scheme", "rPh", "phoneticPr"}


class RichText:
    """Gathers a string's runs. A raised run stays raised, so that 1.2 with footnote 3 is not 1.23."""

    _RAISED = str.maketrans("-−+0123456789abcdef", "⁻⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹ᵃᵇᶜᵈᵉᶠ")

    def __init__(self) -> None:
        self.text: list[str] = []
        self.raised: int | None = None

    def style(self, tag: str, attributes: Attributes) -> None:
        if tag == "vertAlign" and attributes.get("val") == "superscript":
            self.raised = len(self.text)
        elif tag == "r" and self.raised is not None:
            self.text[self.raised :] = ["".join(self.text[self.raised :]).translate(self._RAISED)]
            self.raised = None

    def take(self) -> str:
        self.style("r", {})
        text = "".join(self.text).strip()[:MAX_CELL_LENGTH]
        self.text.clear()
        return text


class SheetReader(RichText):
    """A cell ends where the next cell or row starts, which spares a call for every closing tag."""

    def __init__(self, strings: list[str], date_styles: set[str]) -> None:
        super().__init__()
        self.grid = Grid(rows=[], lines=[], separator=None, notes=[])
        self.hidden = False
        self._strings, self._date_styles = strings, date_styles
        self._row: list[str] = []
        self._cell: Attributes | None = None
        self._formula: str | None = None
        self._line = self._column = self._size = 0
        self._columns: dict[str, int] = {}

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "v" or tag == "is":
            if self._formula == "":
                self._formula = "=" + self.take()
        elif tag == "c":
            if self._cell is not None:
                self._end_cell(self._cell)
            self._cell = attributes
        elif tag == "t":
            pass
        elif tag == "f" and self._cell is not None:
            self._formula = ""
        elif self._cell is not None and tag in _RICH_TEXT:
            self.style(tag, attributes)
        else:
            self._end_row()
            if tag == "row":
                self._line = int(attributes.get("r", self._line + 1))
                self.hidden |= attributes.get("hidden") in ("1", "true")

    def _end_cell(self, cell: Attributes) -> None:
        if self.raised is not None:
            self.style("r", {})
        value, kind = "".join(self.text).strip(), cell.get("t", "n")
        self.text.clear()
        letters = cell.get("r", "").rstrip("0123456789")
        self._column = self._columns.get(letters) or self._column_number(letters)
        if self._formula is not None:
            formula, value = (self._formula, value) if self._formula else ("=" + value, "")
            self._formula = None
            summary = _COLUMN_SUMMARY.search(formula[:200].replace("$", ""))
            if summary and summary[1] == letters:
                value, kind = "=" + summary[0], "str"
            elif not value and kind != "str":
                value, kind = "=…", "str"
        if not value:
            return
        if kind == "n":
            if self._date_styles and cell.get("s") in self._date_styles:
                value = _date(float(value))
            elif len(value) > 16:  # 0.57 is stored as 0.56999999999999995
                value = f"{float(value):.15g}"
        elif kind == "s":
            value = self._strings[int(value)]
        elif kind == "b":
            value = "FALSE" if value == "0" else "TRUE"
        row = self._row
        if self._column != len(row) + 1:
            if not len(row) < self._column <= MAX_COLUMNS:
                raise too_large(MAX_COLUMNS, "columns") if self._column > len(row) else ValueError()
            row += [""] * (self._column - 1 - len(row))
        row.append(value)

    def _column_number(self, letters: str) -> int:
        if not letters:
            return self._column + 1
        if not re.fullmatch("[A-Z]{1,3}", letters):
            raise ValueError(letters)
        self._columns[letters] = sum((ord(c) - 64) * 26**place for place, c in enumerate(letters[::-1]))
        return self._columns[letters]

    def _end_row(self) -> None:
        if self._cell is not None:
            self._end_cell(self._cell)
        if any(self._row):
            self.grid.rows.append(tuple(self._row))
            self.grid.lines.append(self._line)
            self._size += len(self._row)
            if len(self._row) > MAX_COLUMNS:
                raise too_large(MAX_COLUMNS, "columns")
            if self._size > MAX_CELLS:
                raise too_large(MAX_CELLS, "cells")
            if len(self.grid.rows) > MAX_ROWS + MAX_HEADER_ROWS:
                raise too_large(MAX_ROWS, "rows")
        self._cell, self._column = None, 0
        self._row.clear()
        self.text.clear()


def _date(days: float) -> str:
    try:
        return (datetime(1899, 12, 30) + timedelta(days)).date().isoformat()
    except OverflowError:
        return "#DATE"
