"""A table of measurements by day to a time course."""

import math
from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np

from gcdash.io.tables import headers
from gcdash.io.tables.cells import DAYS, EMPTY, Number, read_cell
from gcdash.io.tables.choices import Guess, settle
from gcdash.io.tables.columns import read_column
from gcdash.io.tables.selection import Filter, filter_rows
from gcdash.io.tables.table import ChoiceError, Reading, Table, Tally, listed, rows
from gcdash.measured.time_courses import Point, TimeCourse
from gcdash.model.errors import quoted

MAX_DAYS = 1000
"""The most distinct days that a time course may have."""
_LARGEST_DAY, _LARGEST_VALUE = 10_000, 1e100
_AFFINITY = "d ?affinity|affinity|k ?a"
_SIZE = "cells|population"


@dataclass(frozen=True, kw_only=True)
class TimeCourseChoices:
    """None leaves a choice to the header. An `error_column` of "" says there is none."""

    day_column: str | None = None
    value_column: str | None = None
    error_column: str | None = None
    filters: tuple[Filter, ...] = ()
    decimal: str | None = None


@dataclass(frozen=True, kw_only=True)
class TimeCourseReading(Reading):
    course: TimeCourse
    choices: TimeCourseChoices


def guess_time_course_choices(
    table: Table, choices: TimeCourseChoices | None = None
) -> Guess[TimeCourseChoices]:
    """Fill in what the header makes clear, and ask about the rest. Choices already made stay."""
    return settle(table, choices or TimeCourseChoices(), _day, _value, _error, _decimal)


def time_course_from_table(
    table: Table, choices: TimeCourseChoices | None = None, *, name: str = "Your time course"
) -> TimeCourseReading:
    """Read one point for each day. Where a choice is neither made nor clear, raise `ChoiceError`."""
    guess = settle(table, choices or TimeCourseChoices(), _day, _value, _error)
    guess.raise_first_question()
    choices, notes = guess.choices, [*table.notes, *guess.notes]
    skipped, filtered = Tally(table.set_aside), Tally()
    by_day = _values_by_day(table, choices, filter_rows(table, choices.filters, filtered), skipped, notes)
    column = str(choices.value_column)
    if not by_day:
        reasons = "; ".join(map(str, skipped.result()))
        raise ChoiceError("value_column", f"No row has both a day and a value. Left out: {reasons}.")
    if any(len(values) > 1 for values in by_day.values()):
        notes.append("Rows that share a day were averaged. Their error is the standard error of that mean.")
    plot = (
        "affinity"
        if headers.says(column, _AFFINITY)
        else "population"
        if headers.says(column, _SIZE)
        else None
    )
    points = tuple(_point(day, values) for day, values in sorted(by_day.items()))
    return TimeCourseReading(
        course=TimeCourse(name=name, label=column, plot=plot, points=points),
        choices=choices,
        rows_used=sum(point.n for point in points),
        skipped=skipped.result(),
        filtered=filtered.result(),
        notes=tuple(notes),
    )


def _values_by_day(
    table: Table, choices: TimeCourseChoices, kept: list[int], skipped: Tally, notes: list[str]
) -> dict[float, list[tuple[float, float | None]]]:
    day_column, column = str(choices.day_column), str(choices.value_column)
    scale = _days_per_unit(day_column, notes)
    days = read_column(table, day_column, notes, choices.decimal, thousands=False)
    values = read_column(table, column, notes, choices.decimal)
    errors = (
        read_column(table, choices.error_column, notes, choices.decimal) if choices.error_column else None
    )
    if len(units := {value.unit for value in values if isinstance(value, Number)} - {""}) > 1:
        raise ChoiceError("value_column", f"{quoted(column)} mixes units: {listed(sorted(units))}.")
    day_cells, cells = table.cells(day_column), table.cells(column)
    by_day: dict[float, list[tuple[float, float | None]]] = defaultdict(list)
    bad_errors = 0
    for i in kept:
        day, value, error = days[i], values[i], errors[i] if errors else EMPTY
        if isinstance(day, str) or day.unit not in ("", *DAYS):
            skipped.add(
                f"day: {day if isinstance(day, str) else 'in another unit'}", day_cells[i], table.lines[i]
            )
        elif abs(when := day.value * DAYS.get(day.unit, scale)) > _LARGEST_DAY:
            skipped.add(f"day: beyond {_LARGEST_DAY:,}", day_cells[i], table.lines[i])
        elif isinstance(value, str) or abs(value.value) > _LARGEST_VALUE:
            skipped.add(value if isinstance(value, str) else "too large", cells[i], table.lines[i])
        else:
            size = error.value if isinstance(error, Number) and error.value >= 0 else None
            bad_errors += size is None and error != EMPTY
            by_day[round(when, 9) + 0.0].append((value.value, size))
    if len(by_day) > MAX_DAYS:
        text = f"{quoted(day_column)} has more than {MAX_DAYS:,} different days, which is the limit."
        raise ChoiceError("day_column", text, table.numeric_columns)
    if bad_errors:
        notes.append(f"The error is negative or not a number in {rows(bad_errors)}, and was left off there.")
    return by_day


def _point(day: float, measured: list[tuple[float, float | None]]) -> Point:
    values = np.array([value for value, _ in measured])
    error = measured[0][1] if len(values) == 1 else float(values.std(ddof=1) / math.sqrt(len(values)))
    return Point(day, float(values.mean()), error, len(values), float(np.median(values)))


def _days_per_unit(column: str, notes: list[str]) -> float:
    if not headers.says(column, "days?|dpi"):
        for unit, names in (("h", "hours?|hrs?|h|hpi"), ("w", "weeks?|wks?")):
            if headers.says(column, names):
                notes.append(f"{quoted(column)} was turned from {names.partition('?')[0]} into days.")
                return DAYS[unit]
        if headers.says(column, "s|sec|seconds?|min|minutes?|months?|years?"):
            raise ChoiceError("day_column", f"{quoted(column)} must be in days, hours or weeks.")
    return 1.0


def _day(table: Table, choices: TimeCourseChoices, notes: list[str]) -> TimeCourseChoices:
    if choices.day_column:
        return replace(choices, day_column=table.find(choices.day_column, "day_column"))
    numeric = table.numeric_columns
    found = (
        [name for name in numeric if headers.says(name, "days?|dpi|tage?|jours?") and "/" not in name]
        or [name for name in numeric if headers.says(name, "time|timepoint|^t$|weeks?|hours?")]
        or [name for name in numeric if _is_written_as_days(table, name)]
    )
    if not found and not any(table.labels) and len(numeric) in (2, 3):
        notes.append(f"The columns were taken as {', '.join(('day', 'value', 'error')[: len(numeric)])}.")
        error = "".join(numeric[2:]) if choices.error_column is None else choices.error_column
        return replace(
            choices,
            day_column=numeric[0],
            value_column=choices.value_column or numeric[1],
            error_column=error,
        )
    if len(found) != 1:
        raise ChoiceError(
            "day_column", "Which column holds the day, as a number or as in d15?", table.columns
        )
    return replace(choices, day_column=found[0])


def _is_written_as_days(table: Table, column: str) -> bool:
    return all(n.unit in DAYS for n in map(read_cell, table.cells(column, 50)) if isinstance(n, Number))


def _value(table: Table, choices: TimeCourseChoices, notes: list[str]) -> TimeCourseChoices:
    if choices.value_column:
        name = table.find(choices.value_column, "value_column")
        if name == choices.day_column:
            raise ChoiceError("value_column", f"{quoted(name)} cannot hold both the days and the values.")
        return replace(choices, value_column=name)
    options = [
        name for name in table.numeric_columns if name not in (choices.day_column, choices.error_column)
    ]
    if not options:
        raise ChoiceError("value_column", "A time course needs a column of values beside its days.")
    rest = [
        n
        for n in options
        if not headers.is_spread(n) and not headers.says(n, "id|mouse|animal|replicate|^n$")
    ]
    affinities = [name for name in rest if headers.says(name, _AFFINITY)]
    sizes = [name for name in rest if headers.says(name, _SIZE)]
    for found in (
        [name for name in affinities if headers.says(name, "mean")],
        [name for name in affinities if headers.says(name, "median")],
        affinities,
        [name for name in rest if any(headers.is_spread(o) and _belongs(o, name) for o in options)],
        [name for name in rest if headers.says(name, "value|mean")],
        sizes,
        rest,
    ):
        if len(found) == 1:
            if len(rest) > 1:
                notes.append(f"Of several columns of numbers, {quoted(found[0])} was taken for the values.")
            return replace(choices, value_column=found[0])
        if found:
            break
    raise ChoiceError(
        "value_column", f"Which column holds the values: {listed(found or options, 'or')}?", options
    )


def _belongs(spread: str, value: str) -> bool:
    """Whether a column such as volume_sd is named after this one."""
    return headers.words(value.partition("(")[0]) in headers.words(spread)


def _error(table: Table, choices: TimeCourseChoices, notes: list[str]) -> TimeCourseChoices:
    if choices.error_column:
        return replace(choices, error_column=table.find(choices.error_column, "error_column"))
    if choices.error_column == "" or choices.value_column not in table.columns:
        return choices
    errors = [
        name for name in table.numeric_columns if headers.is_error(name) and name != choices.value_column
    ]
    others = [
        n for n in table.numeric_columns if n not in (*errors, choices.value_column, choices.day_column)
    ]
    named = [name for name in errors if _belongs(name, choices.value_column)]
    beside = table.columns[table.columns.index(choices.value_column) + 1 :][:1]
    found = named or [
        e for e in errors if (e in beside or not others) and not any(_belongs(e, o) for o in others)
    ]
    if len(found) > 1:
        raise ChoiceError("error_column", f"Which column holds the errors: {listed(found, 'or')}?", found)
    return replace(choices, error_column=found[0]) if found else choices


def _decimal(table: Table, choices: TimeCourseChoices, notes: list[str]) -> TimeCourseChoices:
    for column in (choices.value_column, choices.error_column):
        if column in table.columns:
            read_column(table, column, [], choices.decimal)
    return choices
