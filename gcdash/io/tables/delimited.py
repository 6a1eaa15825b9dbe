"""Text to rows of cells: finding the separator, and splitting by it."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice

from gcdash.io.tables.cells import MOLAR, is_number, unit_of
from gcdash.io.tables.headers import is_change, is_kd
from gcdash.io.tables.table import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, Grid, Row, check_size, plain, too_large
from gcdash.model.errors import InputError

# Commas and spaces also occur inside cells, so they must explain a table better than the others do.
_TRUST = {"\t": 1.0, ";": 0.99, "|": 0.9, ",": 0.8, " ": 0.6}
_LARGE_TEXT, _MOST_SHARED = 5_000_000, 100_000
_DECLARED = re.compile(r'\s*"?sep=([^\w\n"])"?[;,\t]*$', re.IGNORECASE | re.MULTILINE)
_MARKDOWN = re.compile(r"^(?:```.*|[|+: ]*+---[-|+: ]*+)$", re.MULTILINE)
_COMMENT = re.compile(r"^#.*", re.MULTILINE)
_WORD = re.compile(r'"([^"]*)"|(\S+(?: ?(?:±|\+/-) ?\S+)?(?: [(\[][^()\[\]]{1,30}[)\]])?)')


def split_text(text: str, separator: str | None = None) -> Grid:
    """The rows of text whose lines end in a line feed. The separator is found, unless it is given."""
    if text.count("\n") > 3 * MAX_ROWS:
        raise too_large(MAX_ROWS, "rows")
    if "---" in text or "```" in text:
        text = _MARKDOWN.sub("", text)
    if "#" in text:  # a stray quotation mark in a comment must not open a cell
        text = _COMMENT.sub(lambda line: line[0].replace('"', "", -(line[0].count('"') % 2)), text)
    if separator is None and (values := _one_line_of_numbers(text)):
        note = "The one line of numbers was read as a column."
        return Grid(rows=[(value,) for value in values], lines=[1] * len(values), separator="", notes=[note])
    if declared := _DECLARED.match(text):
        text = "\n" * declared[0].count("\n") + text[declared.end() :]
        separator = declared[1] if separator is None else separator
    elif separator is None:
        separator = _find_separator(text.lstrip()[:100_000])
    if separator.strip(" ") and text.count(separator) > MAX_CELLS:
        raise too_large(MAX_CELLS, "cells")
    grid = Grid(rows=[], lines=[], separator=separator, notes=[])
    if not separator and re.search(r"\d,\d", text):
        grid.notes.append("Each line was read as one value. If its comma parts two columns, add a header.")
    end, broken = 0, []
    shared = lru_cache(_MOST_SHARED)(str)  # one string for equal cells takes a little time, and saves memory
    for last, row in _records(text, separator):
        if last > end + 1:
            broken.append((end + 1, last))
        if "".join(row).strip():
            check_size(len(grid.rows), 1, len(row))
            grid.rows.append(tuple(map(shared, row)) if len(text) > _LARGE_TEXT else row)
            grid.lines.append(end + 1)
        end = last
    if broken:
        lines = text.split("\n")
        for first, last in broken:  # refuse a quotation mark that swallows the lines below it
            list(_records("\n".join(lines[first - 1 : last]), separator, strict_from=first))
        grid.notes.append(f"A cell in quotation marks runs over several lines, first on line {broken[0][0]}.")
    return grid


def _one_line_of_numbers(text: str) -> list[str]:
    """A list such as "0.5, 1.2, −0.3, 2". Three numbers or fewer may be one row of a table."""
    if len(text) > 100_000 or "\n" in text.strip():
        return []
    values = re.split(r"(?:[,;]?[\t ]|;)+", text.strip())
    values = values[0].split(",") if len(values) == 1 and "." in text else values
    return values if len(values) > 3 and all(map(is_number, values)) else []


def _records(text: str, separator: str, strict_from: int = 0) -> Iterator[tuple[int, Row]]:
    """Each row, after the number of its last line."""
    if separator == " ":
        for number, line in enumerate(text.split("\n"), 1):
            words = islice(_WORD.finditer(line), MAX_COLUMNS + 1)
            yield number, tuple(word[2] or word[1] for word in words)
        return
    delimiter, end = separator or "\x1f", 0
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=strict_from > 0)
    try:
        for row in reader:
            yield (end := reader.line_num), tuple(row)
    except csv.Error:
        cause = "a quotation mark that is never closed, or a cell of enormous length"
        raise InputError(f"Line {strict_from or end + 1} has {cause}.") from None


def _find_separator(start: str) -> str:
    lines = [line for line in start.split("\n") if line.strip()][:300]
    lines = [line for line in lines if not line.startswith("#")] or lines
    if _is_one_column(lines):
        return ""
    scores = {"": 0.5 * sum(is_number(line.strip('" ')) for line in lines)}
    for separator, trust in _TRUST.items():
        split = [row for line in lines for _, row in _records(line, separator) if len(row) > 1]
        if separator == " " and split:  # sentences split too, but not evenly
            width, count = Counter(map(len, split)).most_common(1)[0]
            split = [row for row in split if len(row) == width]
            if count <= 0.6 * len(lines) or sum(any(map(is_number, row[:50])) for row in split) < 2:
                continue
        scores[separator] = trust * (len(split) + sum(any(map(is_number, row[:50])) for row in split))
    return max(scores, key=lambda separator: scores[separator])


def _is_one_column(lines: list[str]) -> bool:
    """Whether the lines are single numbers such as 1,5, under a header that does not name two columns."""
    whole = [is_number(line.strip('" ')) and not re.search(r"[\t;|]", line.strip()) for line in lines]
    if 2 * sum(whole) < max(1, len(lines)) or any("\t" in line for line in lines):
        return False
    first = whole.index(True)
    if any(";" in line for line in lines[first:]) or any(re.search(r"\d,\d+\.\d", line) for line in lines):
        return False
    if first == 0 or not any("," in line and '"' not in line for line in lines[first:]):
        return True
    header = next(_records(lines[first - 1], ","))[1]
    name_and_unit = len(header) == 2 and unit_of(plain(header[1])) in ("kcal", "kj", *MOLAR)
    return len(header) == 1 or (name_and_unit and (is_change(header[0]) or is_kd(header[0])))
