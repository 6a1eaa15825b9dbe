"""Which of the rows below a header are data, and which are totals, comments or another table."""

import re
from collections import Counter

from gcdash.io.tables.cells import SUMMARY, TEXT, is_number, read_cell
from gcdash.io.tables.headers import effect_unit, is_known
from gcdash.io.tables.table import Grid, Row, Tally, plain, rows

_SUMMARY = re.compile(
    r"(?:grand |overall )?(?:(?:sub)?totals?|sum|summe|gesamt|mean|average|avg|mittelwert|moyenne|median|"
    r"s\.?d\.?|sem|st\.?d?\.? ?dev\.?|standard (?:deviation|error)|min|max|minimum|maximum|count)"
    r"(?: ?[:(±].*| of .*| dd?g| δδg)?",
    re.IGNORECASE,
)
COMMENT = re.compile(r"#(?![A-Z/0]+[!?]|N/A)|//")


def cell_at(row: Row, column: int) -> str:
    return row[column].strip() if column < len(row) else ""


def is_label(cell: str) -> bool:
    return read_cell(cell) == TEXT


def data_rows(
    grid: Grid, top: int | None, start: int, width: int, numeric: list[int], notes: list[str]
) -> tuple[list[Row], list[int], Tally]:
    """The rows of data, their lines, and the account of the others."""
    body, tally = grid.rows[start:], Tally()
    header = [plain(cell) for cell in grid.rows[top] if cell.strip()] if top is not None else []
    leads = [row[0].strip() or next((cell for cell in row if cell.strip()), "").strip() for row in body]
    odd = {lead: _odd_reason(lead) for lead in set(leads)}
    # What starts most rows is their name: "#12", or "mean" in a table of statistics.
    usual = {reason for reason, n in Counter(odd[lead] for lead in leads).items() if 2 * n > len(body) > 3}
    header_lead = grid.rows[top][0].strip() if top is not None else None
    kept: list[Row] = []
    lines, short = [], []
    for index, (row, lead, line) in enumerate(zip(body, leads, grid.lines[start:], strict=True)):
        reason = None if odd[lead] in usual else odd[lead]
        if (lead == header_lead or not header_lead) and _repeats(row, header):
            reason = "the header again"
        elif reason is None and len(row) > width and any(cell.strip() for cell in row[width:]):
            reason = "more cells than the header has (is a comma or other separator inside a value?)"
        elif reason is None and len(row) < width and grid.separator == " ":
            reason = "fewer cells than the header has"
        if kept and reason is None and _starts_table(row, numeric) and index + 1 < len(body):
            tally.add("in a second table, below the first", lead, line, len(body) - index)
            break
        if reason:
            tally.add(reason, (grid.separator or " ").join(row[:20]), line)
        else:
            kept.append(row)
            lines.append(line)
            if grid.separator and 1 < len(row) < width:
                short.append(line)
    if short:
        notes.append(f"The last cells are missing in {rows(len(short))}, first on line {short[0]}.")
    return kept, lines, tally


def _odd_reason(lead: str) -> str | None:
    return "a comment" if COMMENT.match(lead) else SUMMARY if _SUMMARY.fullmatch(lead) else None


def _repeats(row: Row, header: list[str]) -> bool:
    filled = [cell for cell in row if cell.strip()]
    return len(filled) == len(header) and all(plain(a) == b for a, b in zip(filled, header, strict=True))


def _starts_table(row: Row, numeric: list[int]) -> bool:
    """Whether this is another header: no numbers, and two column names or one with a unit."""
    cell = cell_at(row, numeric[0])
    if not cell or cell[-1].isdigit() or not is_label(cell) or any(map(is_number, row)):
        return False
    return sum(map(is_known, row)) > 1 or effect_unit(cell) not in (None, "kd")
