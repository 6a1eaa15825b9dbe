"""A program of its own, in which calamine reads one sheet: a request on standard input, the answer on output.

Calamine allocates a sheet's whole rectangle, and aborts where it cannot. Apart, and with a cap on its memory,
it cannot take a server down with it. Nothing of gcdash is imported, so that it starts at once.
"""

import contextlib
import datetime
import io
import marshal
import sys
from typing import Any


def _text(value: object, longest: int) -> str:
    if isinstance(value, str):  # as text, 1.200 may have its thousands marked
        return "'" * (value[-4:-3] == "." and value.replace(".", "", 1).isdigit()) + value.strip()[:longest]
    if isinstance(value, float):
        return f"{value:.15g}"  # 0.57 is stored as 0.56999999999999995
    if isinstance(value, datetime.timedelta):
        return f"{value.total_seconds() / 3600:.15g} h"
    return str(value)[:10] if isinstance(value, datetime.date) else str(value).upper()


def _answer(data: bytes, name: str | None, marks: list[Any], most_cells: int, longest: int) -> dict[str, Any]:
    """The worksheets, visible ones first, and the rows of the one named or of the only one."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    found = sorted(book.sheets_metadata, key=lambda sheet: sheet.visible != SheetVisibleEnum.Visible)
    names = [sheet.name for sheet in found if sheet.typ == SheetTypeEnum.WorkSheet]
    if name is None and len(names) != 1:
        return {"sheets": names}
    sheet = book.get_sheet_by_name(name := name or names[0])
    height, width = (last + 1 for last in sheet.end or (-1, -1))
    rows: dict[int, list[str]] = {}
    for index, row in enumerate(sheet.iter_rows() if 0 < height * width <= most_cells else ()):
        if any(cells := [_text(value, longest) for value in row]):
            rows[index] = [""] * (width - len(cells)) + cells
    merged, texts = marks[book.sheet_names.index(name)] if marks else (sheet.merged_cell_ranges or [], {})
    for (index, column), text in texts.items():
        if index in rows and column < width:
            rows[index][column] = text
    for (top, column), (bottom, _) in merged:
        for index in range(top + 1, min(bottom + 1, height)) if top in rows and column < width else ():
            if index in rows:
                rows[index][column] = rows[top][column]
    for cells in rows.values():
        while len(cells) > 1 and not cells[-1]:
            cells.pop()
    return {"sheets": names, "size": (height, width), "rows": {i + 1: tuple(row) for i, row in rows.items()}}


if __name__ == "__main__":
    with contextlib.suppress(ImportError, ValueError):  # Windows and macOS have no cap; or a lower one holds
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (int(sys.argv[1]),) * 2)
    sys.stdout.buffer.write(marshal.dumps(_answer(*marshal.loads(sys.stdin.buffer.read()))))
