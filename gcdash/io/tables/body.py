"""Which of the rows below a header are data, and which are totals, comments or another table."""

import math
import re
from collections import Counter

from gcdash.io.tables.cells import SUMMARY, TEXT, is_number, numbers_in, read_cell
from gcdash.io.tables.headers import TIME, effect_unit, is_known, is_wild_type, says
from gcdash.io.tables.table import Grid, Row, Tally, cell_at, plain, rows
from gcdash.model.errors import quoted

SUMMARY_NAME = re.compile(
    r"(?i)(?:grand |overall )?(?:(?:sub)?totals?|sum|summe|gesamt|mean|average|avg|mittelwert|moyenne|median|"
    r"s\.?d\.?|sem|st\.?d?\.? ?dev\.?|standard (?:deviation|error)|min|max|minimum|maximum|count)"
    r"(?: ?[:(±].*| of .*| dd?g| δδg)?"
)
_WRITTEN_ONCE = rf"^(?:(?:{TIME})\D*|chain(?: id)?|group|genotype|strain|treatment|condition)$"
COMMENT = re.compile(r"#(?![A-Z/0]+[!?]|N/A)|//")


def is_label(cell: str) -> bool:
    return read_cell(cell) == TEXT


def data_rows(
    grid: Grid, top: int | None, start: int, width: int, numeric: list[int], notes: list[str]
) -> tuple[list[Row], list[int], Tally]:
    """The rows of data, their lines, and the account of the others."""
    body, tally = grid.rows[start:], Tally()
    head = () if top is None else grid.rows[top]
    header = [plain(cell) for cell in head if cell.strip()]
    leads = [row[0].strip() or next((cell for cell in row if cell.strip()), "").strip() for row in body]
    odd = {c: "a comment" if COMMENT.match(c) else SUMMARY_NAME.fullmatch(c) and SUMMARY for c in set(leads)}
    # What starts most rows is their name: "#12", or "mean" in a table of statistics.
    usual = {reason for reason, n in Counter(odd[lead] for lead in leads).items() if 2 * n > len(body) > 3}
    usual |= {"a comment"} if all(odd[c] == SUMMARY or re.fullmatch(r"#\d+", c) for c in odd) else set()
    header_lead = next(filter(None, map(str.strip, head)), None)
    slipped = _slipped(body, head, numeric) if head and grid.separator else set()
    kept, lines, short = list[Row](), list[int](), list[int]()
    for index, (row, lead, line) in enumerate(zip(body, leads, grid.lines[start:], strict=True)):
        reason = None if odd[lead] in usual else odd[lead]
        if lead == header_lead and [plain(c) for c in row if c.strip()] == header:
            reason = "the header again"
        elif reason is None and (index in slipped or (len(row) > width and "".join(row[width:]).strip())):
            reason = "more cells than the header has (is a comma or other separator inside a value?)"
        elif reason is None and len(row) < width and grid.separator == " ":
            reason = "fewer cells than the header has"
        if kept and reason is None and _starts_table(row, head, numeric) and index + 1 < len(body):
            tally.add("in a second table, below the first", lead, line, len(body) - index)
            break
        if reason:
            tally.add(reason, (grid.separator or " ").join(row[:20]), line)
        else:
            kept.append(row)
            lines.append(line)
            if grid.separator and 1 < len(row) < width:
                short.append(line)
    if _ends_in_total(kept, numeric):
        tally.add(SUMMARY, (grid.separator or " ").join(kept.pop()[:20]), lines.pop())
    for column, name in enumerate(head[:3]):
        if says(name, _WRITTEN_ONCE) and _fill_down(kept, column):
            notes.append(f"Empty cells under {quoted(name)} were read as the one above them.")
    if short:
        notes.append(f"The last cells are missing in {rows(len(short))}, first on line {short[0]}.")
    return kept, lines, tally


def _slipped(body: list[Row], header: Row, numeric: list[int]) -> set[int]:
    """The few rows that reach past the header's last name, and have text where numbers belong."""
    end = 1 + max(i for i, cell in enumerate(header) if cell.strip())
    past = [i for i, row in enumerate(body) if len(row) > end and "".join(row[end:]).strip()]
    past = past if 2 * len(past) <= len(body) else []
    return {i for i in past if any(is_label(body[i][column]) for column in numeric if column < end)}


def _ends_in_total(body: list[Row], numeric: list[int]) -> bool:
    """Whether the last row alone lacks a name such as Y33A, and holds the sum or the mean of a column."""
    digit = re.compile(r"\d").search
    at = next((i for row in body[:1] for i, cell in enumerate(row) if i not in numeric and digit(cell)), 0)
    unnamed = (row for row in body if not digit(cell_at(row, at)) and not is_wild_type(cell_at(row, at)))
    for column in numeric[:50] if body and next(unnamed, None) is body[-1] else ():
        values = [number.value for number in numbers_in(cell_at(row, column) for row in body[:-1])]
        for last in numbers_in([cell_at(body[-1], column)] * (len(set(values)) > 2)):
            if last.value and any(math.isclose(last.value * n, sum(values)) for n in (1, len(values))):
                return True
    return False


def _fill_down(body: list[Row], column: int) -> bool:
    """Repeat a label that is written only where it changes, as merged cells are once saved as text."""
    filled = list(filter(None, cells := [cell_at(row, column) for row in body]))
    if not 1 < len(filled) <= len(cells) / 1.5 or not cells[0] or any(map(str.__eq__, filled, filled[1:])):
        return False
    for i, row in enumerate(body):
        body[i] = (*(row + ("",) * column)[:column], cells[i] or body[i - 1][column], *row[column + 1 :])
    return True


def _starts_table(row: Row, head: Row, numeric: list[int]) -> bool:
    """Whether this is another header: much like the first, or two column names, or one with a unit."""
    cell = cell_at(row, numeric[0])
    if not cell or cell[-1].isdigit() or not is_label(cell) or any(map(is_number, row)):
        return len(row) > 2 and row[1:] == head[1:]
    return row[:1] == head[:1] or sum(map(is_known, row)) > 1 or effect_unit(cell) not in (None, "kd")
