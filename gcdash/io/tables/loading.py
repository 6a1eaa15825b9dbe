"""A file, its bytes or pasted cells to a table. The format is told from the content, never from the name."""

import dataclasses
import os

from gcdash.io.files import read_start
from gcdash.io.tables.decoding import clean, decode
from gcdash.io.tables.delimited import split_text
from gcdash.io.tables.headers import is_known
from gcdash.io.tables.layout import NoTableError, arrange
from gcdash.io.tables.table import MAX_BYTES, ChoiceError, Table, listed, plain
from gcdash.io.tables.workbook import Workbook
from gcdash.model.errors import InputError, quoted

Source = Table | bytes | str | os.PathLike[str]
_SHEETS_TRIED = 20


def read_table(data: bytes | str, *, sheet: str | None = None, encoding: str | None = None) -> Table:
    """The table in a file's bytes, or in pasted text. `sheet` counts for workbooks, `encoding` for text."""
    if len(data) > MAX_BYTES:
        raise InputError(
            f"The table is larger than {MAX_BYTES // 10**6} MB, which is the limit. "
            "Keep only the columns and rows that you need."
        )
    if isinstance(data, bytes) and data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _read_workbook(Workbook(data), sheet)
    text, notes = (data, []) if isinstance(data, str) else decode(data, encoding)
    grid = split_text(clean(text))
    grid.notes[:0] = notes
    return arrange(grid)


def open_table(source: Source, *, sheet: str | None = None, encoding: str | None = None) -> Table:
    """As `read_table`, but text of a single line is a path."""
    if isinstance(source, Table):
        return source
    if isinstance(source, bytes) or (isinstance(source, str) and "\n" in source):
        return read_table(source, sheet=sheet, encoding=encoding)
    return read_table(read_start(source, MAX_BYTES + 1), sheet=sheet, encoding=encoding)


def _read_workbook(workbook: Workbook, wanted: str | None) -> Table:
    sheets = tuple(workbook.sheets)
    if wanted:
        sheet = wanted if wanted in sheets else next((s for s in sheets if plain(s) == plain(wanted)), None)
        if sheet is None:
            raise ChoiceError("sheet", f"There is no sheet {quoted(wanted)}, only {listed(sheets)}.", sheets)
        return dataclasses.replace(_read_sheet(workbook, sheet), sheets=sheets, sheet=sheet)
    sheet, table = _first_table(workbook)
    note = f"Sheet {quoted(sheet)} was read. The sheets are {listed(sheets)}."
    return dataclasses.replace(
        table, sheets=sheets, sheet=sheet, notes=(note,) * (len(sheets) > 1) + table.notes
    )


def _read_sheet(workbook: Workbook, sheet: str) -> Table:
    try:
        return arrange(workbook.grid(sheet))
    except InputError as error:
        if len(workbook.sheets) == 1:
            raise
        raise ChoiceError("sheet", f"Sheet {quoted(sheet)}: {error}", workbook.sheets) from error


def _first_table(workbook: Workbook) -> tuple[str, Table]:
    """The first sheet that names a column of measurements; failing that, the first with any numbers."""
    fallback, refusal = None, InputError("The workbook has no sheet of cells.")
    for position, sheet in enumerate(list(workbook.sheets)[:_SHEETS_TRIED]):
        try:
            table = _read_sheet(workbook, sheet)
        except ChoiceError as error:
            if not isinstance(error.__cause__, NoTableError) and fallback is None:
                raise
            refusal = refusal if position else error
            continue
        if any(map(is_known, table.numeric_columns)) or table.row_count > 1000:
            return sheet, table
        fallback = fallback or (sheet, table)
    if fallback is None:
        raise refusal
    return fallback
