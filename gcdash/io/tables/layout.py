"""Rows to a table: which row is the header, and what it calls each column."""

import re
from collections import Counter
from dataclasses import replace
from itertools import zip_longest

from gcdash.io.tables import table as limits
from gcdash.io.tables.body import COMMENT, data_rows, is_label
from gcdash.io.tables.cells import DAYS, TEXT, UNCOMPUTED, is_number, numbers_in, read_cell
from gcdash.io.tables.headers import ANIMAL, GROUP, TIME, effect_unit, is_known, is_unit, says
from gcdash.io.tables.table import NEVER_COMPUTED, ChoiceError, Grid, Row, Table, cell_at, rows, spread
from gcdash.model.errors import InputError

_SETTING = re.compile(r"[\w .]+(?:: | = |:$)")
_CORNER = f"{TIME}|{ANIMAL}|{GROUP}|id|aa|residue|position|mutant"


class NoTableError(InputError):
    """Text, or a sheet, without a column of numbers."""


def arrange(grid: Grid, header_line: int | None = None) -> Table:
    uncomputed = grid.separator is None and any(UNCOMPUTED in row for row in grid.rows)
    notes = grid.notes + [NEVER_COMPUTED] * uncomputed
    if header_line and header_line not in grid.lines[:-1]:
        raise ChoiceError("header_line", f"Line {header_line} cannot be the header: it is empty or last.")
    top = grid.lines.index(header_line) if header_line else None
    numeric = _numeric_columns(grid.rows[top:])
    if not numeric and grid.separator not in ("", " "):
        numeric = _numeric_columns(grid.rows[top:], words_per_number=100)
    if not numeric:
        text = "No column of numbers was found, so this is not a table of measurements."
        if len(grid.rows) == 1 and len(grid.rows[0]) > 1:
            text = "The table has one line of text and no rows of numbers below it."
        raise NoTableError(NEVER_COMPUTED if uncomputed else text)
    top = _find_header(grid, numeric) if header_line is None else top
    if top is not None and _lies_on_its_side(grid.rows[top:]):
        turned = [row for row in zip_longest(*grid.rows[top:], fillvalue="") if _filled(row)]
        notes.append("The days run along the header, so the table was turned: its columns count as lines.")
        upright = replace(grid, rows=turned, lines=list(range(1, len(turned) + 1)), notes=notes)
        return replace(arrange(upright, 1), header_line=grid.lines[top])
    if top is None:
        start = next(i for i, row in enumerate(grid.rows) if any(is_number(cell_at(row, c)) for c in numeric))
        titles = [len(r) < len(grid.rows[start]) or bool(COMMENT.match(r[0])) for r in grid.rows[:start]]
        above = start = [*titles, False].index(False)
        width = Counter(map(len, spread(grid.rows[start:], 200))).most_common(1)[0][0]
        labels = names = [""] * width
        notes.append("There is no header, so the columns are numbered.")
    else:
        labels = [" ".join(cell.split())[:200] for cell in grid.rows[top]]
        labels = _with_row_names(grid, top, labels[(grid.separator, labels[0]) == (" ", "#") :])
        names, above, start = _full_names(grid, top, labels, notes)
    if above:
        notes.append(f"{rows(above, 'line')} above the table {'was' if above == 1 else 'were'} passed over.")
    # A sheet's cells cannot slip sideways, so a long row is only a wider table. Pasting trims Prism's header.
    if grid.separator is None or (grid.separator == "\t" and len(grid.rows[start]) > len(names) + 1):
        extra = [""] * (max(map(len, grid.rows[start:]), default=0) - len(names))
        labels, names = labels + extra, names + extra
    kept, lines, tally = data_rows(grid, top, start, len(names), numeric, notes)
    if not kept:
        raise NoTableError("; ".join(["The table has no rows of data", *map(str, tally.result())]) + ".")
    if len(kept) > limits.MAX_ROWS:
        raise limits.too_large(limits.MAX_ROWS, "rows")
    while len(names) > 1 and not names[-1] and not any(cell_at(row, len(names) - 1) for row in kept):
        labels, names = labels[:-1], names[:-1]
    columns = _distinct(names)
    lone = {grid.lines[i]: "".join(row).strip() for i, row in enumerate(grid.rows[:5000]) if _filled(row) < 2}
    return Table(
        columns=columns,
        labels=tuple(labels),
        numeric_columns=tuple(columns[c] for c in _numeric_columns(kept) if c < len(columns)),
        rows=kept,
        lines=lines,
        separator=grid.separator,
        set_aside=tally.result(),
        notes=tuple(notes),
        header_line=0 if top is None else grid.lines[top],
        captions=tuple(item for item in lone.items() if is_label(item[1]) and len(item[1]) <= 40),
    )


def _filled(row: Row) -> int:
    return sum(1 for cell in row if cell.strip())


def _numeric_columns(all_rows: list[Row], words_per_number: int = 3) -> list[int]:
    """The columns in which numbers are not far outnumbered by words, judged from a sample."""
    numbers, labels = Counter[int](), Counter[int]()
    width = max(map(len, all_rows[: limits.MAX_HEADER_ROWS]), default=1)
    for row in spread(all_rows, max(40, min(1000, 12_000 // width))):
        for column, read in ((column, read_cell(cell.strip())) for column, cell in enumerate(row) if cell):
            numbers[column] += not isinstance(read, str)
            labels[column] += read == TEXT
    return sorted(column for column, n in numbers.items() if n and words_per_number * n >= labels[column])


def _find_header(grid: Grid, numeric: list[int]) -> int | None:
    """The row that best names the columns of numbers. Titles and export details may stand above it."""
    best, best_score = None, (0, 0, 0, False)
    widest_data = run = 0
    for index, row in enumerate(grid.rows[: limits.MAX_HEADER_ROWS]):
        cells = [cell_at(row, column) for column in numeric[:50]]
        numbers, labels = sum(map(is_number, cells)), sum(map(is_label, cells))
        known, filled = sum(map(is_known, row[:50])), _filled(row)
        after_gap = index > 0 and grid.lines[index] > grid.lines[index - 1] + 1
        if not widest_data and filled > best_score[2] and _is_axis(grid.rows[index : index + 2]):
            return index
        score = (max(labels - numbers, min(labels, known)), known, filled, after_gap)
        if score[0] and _SETTING.match(row[0]) and not any(map(is_known, row[1:50])):
            score = (1, -1, 0, False)  # such as "dose: 2", which any other header beats
        below_data = widest_data >= filled and not (known or after_gap)
        if score[0] and score > best_score and not below_data and index + 1 < len(grid.rows):
            best, best_score, run = index, score, 0
        elif numbers:
            widest_data, run = max(widest_data, filled), run + 1
            # Three rows of numbers under a convincing header are data, unless they are name-and-value pairs.
            if run >= 3 and best_score[1] >= (2 if filled <= 2 else 1) and best_score[2] >= filled:
                break
    if best is not None and len(grid.rows[best]) == 1 and grid.rows[best][0].startswith("# "):
        return best if is_known(grid.rows[best][0]) and not grid.separator else None
    return best


def _is_axis(table: list[Row]) -> bool:
    """Whether the numbers in the first row are headings: Day 5, Day 8, or rising ones after, say, Mouse."""
    numbers, corner = numbers_in(map(str.strip, table[0])), table[0][0].strip()
    values = list(dict.fromkeys(number.value for number in numbers))
    if len(values) < 2 or len(table) < 2 or (_filled(table[1]) > len(numbers) and not numbers_in(table[1])):
        return False  # a fuller row of names below it is the header
    fits = says(corner, _CORNER) and not re.search(r"\d", corner) if corner else bool(table[1][0].strip())
    below = [n.value for n in numbers_in(table[1][:1]) if is_number(corner) and len(values) > 2]
    fits |= any(value > 2 * values[-1] or value % 0.5 for value in below)  # which is no later day
    rising = values == sorted(values) and not any(value % 0.5 for value in values)
    return (fits and rising) or all(number.unit in DAYS for number in numbers)


def _lies_on_its_side(table: list[Row]) -> bool:
    """Whether the first row is one of days, and the others are named by the first column."""
    named = len(table) <= limits.MAX_COLUMNS and not any(is_number(row[0]) for row in table)
    return named and says(table[0][0], TIME) and is_number(cell_at(table[0], 1)) and _is_axis(table)


def _with_row_names(grid: Grid, top: int, labels: list[str]) -> list[str]:
    """R leaves the column of row names out of the header. It shows where they are 1, 2, 3, …"""
    sample = grid.rows[top + 1 : top + 50]
    numbered = all(len(row) == len(labels) + 1 and row[0] == str(i) for i, row in enumerate(sample, 1))
    split_decimals = grid.separator == "," and all(row[-1].isdecimal() for row in sample)
    return ["", *labels] if grid.separator and numbered and not split_decimals else labels


def _full_names(grid: Grid, top: int, labels: list[str], notes: list[str]) -> tuple[list[str], int, int]:
    """Names with their groups from the row above and units from the row below, and the rows they span."""
    names, first, end = list(labels), top, top + 1
    upper = grid.rows[top - 1] if top and grid.lines[top - 1] + 1 == grid.lines[top] else ()
    if any(cell.strip() for cell in upper[1:]) and not COMMENT.match(upper[0]):
        group, repeats, spans = "", Counter(labels), not upper[0] or labels[0] in ("", "X", upper[0])
        for column, label in enumerate(labels):
            group = " ".join(cell_at(upper, column).split())[:200] or (group if label else "")
            numbered = spans and re.search(rf"(?i)\d$|^\d|^(?:(?:{ANIMAL}) \w|x|mean|sd|sem|n)$", label)
            needed = not label or repeats[label] > 1 or (effect_unit(group) and not effect_unit(label))
            if group not in ("", label) and (needed or numbered):
                names[column], first = f"{group} {label}".strip(), top - 1
    lower = grid.rows[end] if end + 1 < len(grid.rows) else ()
    lower = tuple(cell * (cell != cell_at(grid.rows[top], i)) for i, cell in enumerate(lower))  # if merged
    if _is_row_of_units(lower):
        units = [cell_at(lower, column).strip("()[] -")[:40] for column in range(len(names))]
        names = [f"{name} ({unit})" if unit else name for name, unit in zip(names, units, strict=True)]
        end += 1
    if end - first > 1:
        notes.append(f"Lines {grid.lines[first]} to {grid.lines[end - 1]} were read together as the header.")
    return names, first, end


def _is_row_of_units(row: Row) -> bool:
    """A lone letter may be a residue or a chain, so it passes for a unit only in a row without a name."""
    cells = [cell.strip() for cell in row if cell.strip()]
    if not cells or any(map(is_number, cells)):
        return False
    unnamed = cell_at(row, 0) in ("", "-")
    dashes, bracketed = len(cells) > 1 and set(cells) == {"-"}, all(cell[0] in "([" for cell in cells)
    return dashes or bracketed or any(is_unit(cell) and (len(cell) > 1 or unnamed) for cell in cells)


def _distinct(names: list[str]) -> tuple[str, ...]:
    repeats = Counter(names)
    names = [name + f" [column {n}]" * (name != "" and repeats[name] > 1) for n, name in enumerate(names, 1)]
    names = [name or f"Column {n}" for n, name in enumerate(names, 1)]
    return tuple(names) if len(set(names)) == len(names) else _distinct(names)
