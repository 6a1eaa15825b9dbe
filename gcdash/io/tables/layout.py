"""Rows to a table: which row is the header, and what it calls each column."""

from collections import Counter

from gcdash.io.tables.body import COMMENT, cell_at, data_rows, is_label
from gcdash.io.tables.cells import TEXT, is_number, read_cell
from gcdash.io.tables.headers import effect_unit, is_known, is_unit
from gcdash.io.tables.table import (
    MAX_HEADER_ROWS,
    MAX_ROWS,
    Grid,
    Row,
    Table,
    rows,
    spread,
    too_large,
)
from gcdash.model.errors import InputError


class NoTableError(InputError):
    """Text, or a sheet, without a column of numbers."""


def arrange(grid: Grid) -> Table:
    numeric = _numeric_columns(grid.rows)
    if not numeric and grid.separator not in ("", " "):
        numeric = _numeric_columns(grid.rows, words_per_number=100)
    if not numeric:
        if len(grid.rows) == 1 and len(grid.rows[0]) > 1:
            raise NoTableError("The table has one line of text and no rows of numbers below it.")
        raise NoTableError("No column of numbers was found, so this is not a table of measurements.")
    notes, top = list(grid.notes), _find_header(grid, numeric)
    if top is None:
        start = next(i for i, row in enumerate(grid.rows) if any(is_number(cell_at(row, c)) for c in numeric))
        above = start = len(_titles(grid, start))
        width = Counter(map(len, spread(grid.rows[start:], 200))).most_common(1)[0][0]
        labels = names = [""] * width
        notes.append("There is no header, so the columns are numbered.")
    else:
        labels = [" ".join(cell.split())[:200] for cell in grid.rows[top]]
        labels = _with_row_names(
            grid, top, labels[1:] if grid.separator == " " and labels[0] == "#" else labels
        )
        names, above, start = _full_names(grid, top, labels, notes)
    if above:
        notes.append(f"{rows(above, 'line')} above the table {'was' if above == 1 else 'were'} passed over.")
    if grid.separator is None:  # a sheet's cells cannot slip sideways, so a long row is only a wider table
        extra = [""] * (max(map(len, grid.rows[start:]), default=0) - len(names))
        labels, names = labels + extra, names + extra
    kept, lines, tally = data_rows(grid, top, start, len(names), numeric, notes)
    if not kept:
        raise NoTableError("; ".join(["The table has no rows of data", *map(str, tally.result())]) + ".")
    if len(kept) > MAX_ROWS:
        raise too_large(MAX_ROWS, "rows")
    while len(names) > 1 and not names[-1] and not any(cell_at(row, len(names) - 1) for row in kept):
        labels, names = labels[:-1], names[:-1]
    columns = _distinct(names)
    return Table(
        columns=columns,
        labels=tuple(labels),
        numeric_columns=tuple(columns[c] for c in _numeric_columns(kept) if c < len(columns)),
        rows=kept,
        lines=lines,
        separator=grid.separator,
        set_aside=tally.result(),
        notes=tuple(notes),
    )


def _filled(row: Row) -> int:
    return sum(1 for cell in row if cell.strip())


def _titles(grid: Grid, first_number: int) -> list[Row]:
    """The lines above a table without a header: those that are comments, or narrower than it."""
    width = len(grid.rows[first_number])
    above = grid.rows[:first_number]
    count = next((i for i, row in enumerate(above) if len(row) >= width and not COMMENT.match(row[0])), None)
    return above[:count]


def _numeric_columns(all_rows: list[Row], words_per_number: int = 3) -> list[int]:
    """The columns in which numbers are not far outnumbered by words, judged from a sample."""
    numbers: Counter[int] = Counter()
    labels: Counter[int] = Counter()
    width = max(map(len, all_rows[:MAX_HEADER_ROWS]), default=1)
    for row in spread(all_rows, max(40, min(1000, 12_000 // width))):
        for column, cell in enumerate(row):
            read = read_cell(cell.strip()) if cell else None
            numbers[column] += read is not None and not isinstance(read, str)
            labels[column] += read == TEXT
    return sorted(
        column for column, count in numbers.items() if count and words_per_number * count >= labels[column]
    )


def _find_header(grid: Grid, numeric: list[int]) -> int | None:
    """The row that best names the columns of numbers. Titles and export details may stand above it."""
    best, best_score = None, (0, 0, 0, False)
    widest_data = run = 0
    for index, row in enumerate(grid.rows[:MAX_HEADER_ROWS]):
        cells = [cell_at(row, column) for column in numeric[:50]]
        numbers, labels = sum(map(is_number, cells)), sum(map(is_label, cells))
        known, filled = sum(map(is_known, row[:50])), _filled(row)
        after_gap = index > 0 and grid.lines[index] > grid.lines[index - 1] + 1
        score = (max(labels - numbers, min(labels, known)), known, filled, after_gap)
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
        group, repeats = "", Counter(labels)
        for column, label in enumerate(labels):
            group = " ".join(cell_at(upper, column).split())[:200] or (group if label else "")
            if group and (not label or repeats[label] > 1 or (effect_unit(group) and not effect_unit(label))):
                names[column], first = f"{group} {label}".strip(), top - 1
    lower = grid.rows[end] if end + 1 < len(grid.rows) else ()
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
    return (
        any(is_unit(cell) and (len(cell) > 1 or unnamed) for cell in cells)
        or all(cell[0] in "([" for cell in cells)
        or (len(cells) > 1 and set(cells) == {"-"})
    )


def _distinct(names: list[str]) -> tuple[str, ...]:
    repeats = Counter(names)
    while True:
        result = [
            f"Column {n}" if not name else f"{name} [column {n}]" if repeats[name] > 1 else name
            for n, name in enumerate(names, 1)
        ]
        names, repeats = result, Counter(result)
        if len(repeats) == len(names):
            return tuple(names)
