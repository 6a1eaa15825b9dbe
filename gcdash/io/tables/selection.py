"""Choosing rows: by the value of another column, and by the group that they belong to."""

import re
from bisect import bisect
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby

from gcdash.io.tables.cells import Number, read_cell
from gcdash.io.tables.headers import ANIMAL, GROUP, GROUP_NAME, is_spread, says
from gcdash.io.tables.table import ChoiceError, Table, Tally, listed, plain
from gcdash.model.errors import quoted

_TRUTH = {"true": "1", "false": "0"}
_TEXT = "notes?|comments?|remarks?|mutations?|clone|seq|sequence|file"
_NO_GROUP = f"(?:{ANIMAL}|names?|tag|gc|cell|well|plate|cage|batch|units?|n|no|number)$|u?id|date|is|has|qc"
_NUMBERING = re.compile(r"[\W_]*(?:(?<![a-z])(?:[dmr]|mouse ?))?\d+(?![a-z\d])", re.IGNORECASE)


@dataclass(frozen=True)
class Filter:
    """Keeps the rows whose cell is `value`, or has it within. Letter case and outer spaces do not count."""

    column: str
    value: str | float | bool
    contains: bool = False

    def __str__(self) -> str:
        return f"{quoted(self.column)} {'contains' if self.contains else 'is'} {quoted(self.value)}"


def distinct_values(table: Table, column: str, limit: int = 100) -> list[tuple[str, int]]:
    """A column's commonest values with their numbers of rows, at most `limit` of them."""
    return Counter(table.cells(column)).most_common(limit)


def filter_rows(table: Table, filters: Iterable[Filter], tally: Tally) -> list[int]:
    """The positions of the rows that pass every filter. The others are counted in `tally`."""
    kept = list(range(table.row_count))
    for rule in filters:
        cells = table.cells(table.find(rule.column, "filters"))
        part, wanted = plain(str(rule.value)), _comparable(str(rule.value))
        passing = {c for c in set(cells) if (part in plain(c) if rule.contains else wanted == _comparable(c))}
        failing = [i for i in kept if cells[i] not in passing]
        if len(failing) == len(kept):
            values = [value for value, _ in Counter(cells[i] for i in kept).most_common(100)]
            text = f"No row is left in which {rule}. There it is {listed(values, 'or')}."
            raise ChoiceError("filters", text)
        if failing:
            reason = f"{quoted(rule.column)} {'lacks' if rule.contains else 'is not'} {quoted(rule.value)}"
            tally.add(reason, cells[failing[0]], table.lines[failing[0]], len(failing))
        kept = [i for i in kept if cells[i] in passing]
    return kept


def _comparable(text: str) -> str | float:
    """TRUE equals true, and 7 equals 7.0."""
    text = plain(text)
    number = read_cell(_TRUTH.get(text, text))
    return number.value if isinstance(number, Number) and not (number.unit or number.annotated) else text


def groups(table: Table, kept: list[int], day_column: str, taken: Sequence[object]) -> dict[int, str]:
    """Each kept row's group, such as "KO, spleen", from every column that looks like one; "" without any."""
    parts, days = [], list(map(table.cells(day_column).__getitem__, kept))
    for column in [n for n in table.columns[:100] if n not in (*taken, day_column) and not says(n, _TEXT)]:
        cells, first = table.cells(column), dict[str | float, str]()  # WT and wt are one group
        names = {c: first.setdefault(_comparable(c), c) for c in dict.fromkeys(cells[i] for i in kept)}
        stems = {cell: _NUMBERING.sub("", name).strip(" _-") for cell, name in names.items()}
        if not (sure := says(column, GROUP)) and any(
            says(s, f"^(?:{GROUP_NAME})") for s in {*stems.values()}
        ):
            sure, names = True, stems  # the animals' names hold their groups, as WT3 and KO1 do
        labels = [names[cells[i]] or "(blank)" for i in kept]
        measured = column in table.numeric_columns and len({*labels}) == len({*days}) == len(days)
        if len({*labels}) > 1 and not measured and (sure or _splits_days(table, column, labels, days)):
            parts.append(labels)
    captions = ["(first)", *(text for _, text in table.captions)]
    blocks = [captions[bisect(table.captions, (table.lines[i] + 1,))] for i in kept]
    parts += [blocks] * (len({*zip(days, blocks, strict=True)}) > len({*days}))  # if they share days
    return {i: ", ".join(labels) for i, *labels in zip(kept, *parts, strict=True)}


def _splits_days(table: Table, column: str, labels: list[str], days: list[str]) -> bool:
    """Whether a column of unknown meaning divides a day's rows into a few classes."""
    pairs, values = sorted(zip(days, labels, strict=True)), set(labels)
    by_day = [[label for _, label in day] for _, day in groupby(pairs, key=lambda pair: pair[0])]
    if says(column, _NO_GROUP) or is_spread(column) or all(len(set(day)) < 2 for day in by_day):
        return False
    if column in table.numeric_columns:  # doses recur on every day; so do animals, but numbered 1, 2, 3
        counted = all(set(day) == {str(n + 1) for n in range(len(day))} for day in by_day)
        counted |= len(set(table.lines)) < table.row_count  # and, if days ran across, any weight
        return not counted and len(values) < 7 and len(by_day) > 1 and all(set(d) == values for d in by_day)
    animals = all(re.fullmatch(rf"(?:{ANIMAL}|[mr#])\W?\w?\d*", plain(value)) for value in values)
    return not animals and 2 * labels.count("(blank)") <= len(days) and len(values) <= max(2, 0.6 * len(days))
