"""A file, its bytes or pasted cells to a table. The format is told from the content, never from the name."""

import os
from dataclasses import replace
from typing import Any

from gcdash.io.files import read_start
from gcdash.io.tables.decoding import clean, decode
from gcdash.io.tables.delimited import split_text
from gcdash.io.tables.headers import is_known
from gcdash.io.tables.layout import NoTableError, arrange
from gcdash.io.tables.table import MAX_BYTES, ChoiceError, Table, check_option, listed, plain, too_large
from gcdash.io.tables.workbook import SIGNATURES, Workbook
from gcdash.model.errors import InputError, quoted

Source = Table | bytes | str | os.PathLike[str]
SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|", "spaces": " ", "none": ""}
_SHEETS_TRIED = 20


def read_table(
    data: bytes | str,
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    header_line: int | None = None,
) -> Table:
    """The table in a file's bytes, or in pasted text. What is not given is guessed.

    `sheet` counts for workbooks; `encoding` and `separator`, a key of `SEPARATORS`, for text.
    A `header_line` of 0 says that there is no header.
    """
    if len(data) > MAX_BYTES:
        raise too_large(MAX_BYTES // 10**6, "MB")
    if isinstance(data, bytes) and data.startswith(SIGNATURES):
        return _read_workbook(Workbook(data), sheet, header_line)
    check_option("separator", separator, SEPARATORS)
    text, notes = (data, []) if isinstance(data, str) else decode(data, encoding)
    *titles, text = clean(text).split("\n", min(max((header_line or 0) - 1, 0), len(text)))
    grid = split_text("\n" * len(titles) + text, SEPARATORS.get(separator or ""))
    if titles and grid.separator and (whole := "\n".join([*titles, text])).count('"') % 2 == 0:
        grid = split_text(whole, grid.separator)  # the line above the header may name its groups
    grid.notes[:0] = notes
    return arrange(grid, header_line)


def open_table(source: Source, **how: Any) -> Table:
    """As `read_table`, but text of a single line is a path."""
    if isinstance(source, Table):
        return source
    if isinstance(source, bytes) or (isinstance(source, str) and "\n" in source):
        return read_table(source, **how)
    return read_table(read_start(source, MAX_BYTES + 1), **how)


def _read_workbook(workbook: Workbook, wanted: str | None, header_line: int | None) -> Table:
    """Unless one is wanted, the first sheet that names a column of measurements, or else has any numbers."""
    sheets, tables, refusals = workbook.sheets, list[Table](), []
    named = [s for s in sheets if s == wanted] or [s for s in sheets if plain(s) == plain(wanted or "")]
    if wanted and not named:
        raise ChoiceError("sheet", f"There is no sheet {quoted(wanted)}, only {listed(sheets)}.", sheets)
    for sheet in named[:1] if wanted else sheets[:_SHEETS_TRIED]:
        try:
            table = replace(arrange(workbook.grid(sheet), header_line), sheets=sheets, sheet=sheet)
        except InputError as error:
            if len(sheets) == 1 or (wanted and isinstance(error, ChoiceError)):
                raise
            refusals.append(ChoiceError("sheet", f"Sheet {quoted(sheet)}: {error}", sheets))
            if not isinstance(error, NoTableError | ChoiceError) and not tables:
                raise refusals[-1] from error
            continue
        tables.append(table)
        if any(map(is_known, table.numeric_columns)) or table.row_count > 1000:
            tables = [table]
            break
    if not tables:
        raise refusals[0] if refusals else InputError("The workbook has no sheet of cells.")
    note = f"Sheet {quoted(tables[0].sheet)} was read. The sheets are {listed(sheets)}."
    return replace(tables[0], notes=(note,) * (len(sheets) > 1 and not wanted) + tables[0].notes)
