"""A table of measurements by day to a time course."""

from collections import defaultdict
from dataclasses import dataclass, replace

from gcdash.io.tables import headers, wide
from gcdash.io.tables.body import SUMMARY_NAME
from gcdash.io.tables.cells import DAYS, EMPTY, SUMMARY, UNCLEAR_SIGN, Number, numbers_in
from gcdash.io.tables.columns import STARRED, is_starred, read_column
from gcdash.io.tables.headers import ANIMAL, GROUP, TIME, is_spread, says
from gcdash.io.tables.selection import filter_rows, groups
from gcdash.io.tables.steps import CommonChoices, Guess, settle
from gcdash.io.tables.table import ChoiceError, Reading, Table, Tally, listed, plain, rows
from gcdash.measured.time_courses import Point, TimeCourse, summarised
from gcdash.model.errors import InputError, quoted

MAX_DAYS = 1000  # the most distinct days that a time course may have
_LARGEST_DAY, _LARGEST_VALUE = 10_000, 1e100
_PLOTS = {"affinity": "d ?affinity|affinity|k ?a", "population": "cells|population"}
_SCALED = r"fold|ratio|relative|ln|log 2|log.* cells|cells.* log|(?<!log )10\d*|1 e|000|millions?|thousands"
"""Words of values that belong on no plot until `gcdash.io.course_units` has converted them."""
_LABEL = f"id|ear tag|^n$|^(?:{ANIMAL}|{GROUP})(?: no| nr| number| tag)?$"


@dataclass(frozen=True, kw_only=True)
class TimeCourseChoices(CommonChoices):
    day_column: str | None = None
    """Without one, the days are in the header."""
    value_column: str | None = None
    error_column: str | None = None
    group: str | None = None
    """The group of rows to keep, such as "KO". "" pools them all."""


@dataclass(frozen=True, kw_only=True)
class TimeCourseReading(Reading):
    course: TimeCourse
    choices: TimeCourseChoices
    groups: tuple[str, ...] = ()


def guess_time_course_choices(
    table: Table, choices: TimeCourseChoices | None = None
) -> Guess[TimeCourseChoices]:
    """Fill in what the header makes clear, and ask about the rest. Choices already made stay."""
    return settle(table, choices or TimeCourseChoices(), *_STEPS)[1]


def time_course_from_table(
    table: Table, choices: TimeCourseChoices | None = None, *, name: str = "Your time course"
) -> TimeCourseReading:
    """Read one point for each day. Where a choice is neither made nor clear, raise `ChoiceError`."""
    table, guess = settle(table, choices or TimeCourseChoices(), *_STEPS)
    guess.raise_first_question()
    choices, notes, label = guess.choices, [*table.notes, *guess.notes], str(guess.choices.value_column)
    skipped, filtered = Tally(table.set_aside), Tally()
    grouped = _rows(table, choices, skipped, filtered)
    kept = {i: group for i, group in grouped.items() if choices.group in (None, "", group)}
    for i in sorted(grouped.keys() - kept):
        filtered.add(f"the group is not {quoted(choices.group)}", grouped[i], table.lines[i])
    if not (by_day := _values_by_day(table, choices, list(kept), skipped, notes)):
        text = f"No row has both a day and a value. Left out: {'; '.join(map(str, skipped.result()))}."
        raise ChoiceError("value_column", text + table.advice)
    if replicated := any(len(values) > 1 for values in by_day.values()):
        notes.append("Values that share a day were averaged. Their error is the standard error of that mean.")
    as_is = headers.effect_unit(label) in (None, "log10ka") and not says(label, _SCALED) and "%" not in label
    plot = next((plot for plot, names in _PLOTS.items() if as_is and says(label, names)), None)
    points = tuple(_point(day, values, replicated) for day, values in sorted(by_day.items()))
    return TimeCourseReading(
        course=TimeCourse(name=name, label=label, plot=plot, points=points),
        choices=choices,
        groups=tuple(filter(None, dict.fromkeys(grouped.values()))),
        rows_used=sum(point.n for point in points),
        skipped=skipped.result(),
        filtered=filtered.result(),
        notes=tuple(notes),
    )


def _rows(table: Table, choices: TimeCourseChoices, skipped: Tally, filtered: Tally) -> dict[int, str]:
    """The rows that pass the filters, each with its group. A mean among the animals is not one of them."""
    kept = filter_rows(table, choices.filters, filtered)
    for cells in (table.cells(name) for name in table.columns[:100] if says(name, f"{ANIMAL}|id")):
        animals = [i for i in kept if not SUMMARY_NAME.fullmatch(cells[i])] or kept
        for i in sorted(set(kept) - set(animals)):
            skipped.add(SUMMARY, cells[i], table.lines[i])
        kept = animals
    taken = (choices.value_column, choices.error_column, wide.REPLICATE)
    return groups(table, kept, choices.day_column or wide.DAY, taken)


def _values_by_day(
    table: Table, choices: TimeCourseChoices, kept: list[int], skipped: Tally, notes: list[str]
) -> dict[float, list[tuple[float, float | None]]]:
    day_column, column = choices.day_column or wide.DAY, str(choices.value_column)
    scale, day_cells, cells = _days_per_unit(day_column, notes), table.cells(day_column), table.cells(column)
    days = read_column(table, day_column, notes, choices.decimal, large=False)
    values = read_column(table, column, notes, choices.decimal, choices.starred)
    errors = choices.error_column and read_column(table, choices.error_column, notes, choices.decimal)
    if len(units := {value.unit for value in values if isinstance(value, Number)} - {""}) > 1:
        raise ChoiceError("value_column", f"{quoted(column)} mixes units: {listed(sorted(units))}.")
    if unclear := [quoted(cells[i]) for i in kept if values[i] == UNCLEAR_SIGN]:  # to skip it would be a bias
        raise InputError(f"If {unclear[0]} is negative, write it with a minus in front. If not, remove it.")
    by_day, bad_errors = defaultdict(list), 0
    for i in kept:
        day, value, error, line = days[i], values[i], errors[i] if errors else EMPTY, table.lines[i]
        if isinstance(day, str) or day.unit not in ("", *DAYS):
            skipped.add(f"day: {day if isinstance(day, str) else 'in another unit'}", day_cells[i], line)
        elif abs(when := day.value * DAYS.get(day.unit, scale)) > _LARGEST_DAY:
            skipped.add(f"day: beyond {_LARGEST_DAY:,}", day_cells[i], line)
        elif isinstance(value, str) or abs(value.value) > _LARGEST_VALUE:
            skipped.add(value if isinstance(value, str) else "too large", cells[i], line)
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


def _point(day: float, measured: list[tuple[float, float | None]], replicated: bool) -> Point:
    values, given = tuple(value for value, _ in measured), None if measured[1:] else measured[0][1]
    return summarised(day, values, given, keep=replicated and given is None)


def _days_per_unit(column: str, notes: list[str]) -> float:
    if not says(column, "days?|dpi"):
        for unit, names in (("h", "hours?|hrs?|h|hpi"), ("w", "weeks?|wks?")):
            if says(column, names):
                notes.append(f"{quoted(column)} was turned from {names.partition('?')[0]} into days.")
                return DAYS[unit]
        if says(column, "s|sec|seconds?|min|minutes?|months?|years?"):
            raise ChoiceError("day_column", f"{quoted(column)} must be in days, hours or weeks.")
    return 1.0


def _day(table: Table, choices: TimeCourseChoices, notes: list[str]) -> TimeCourseChoices:
    if (given := choices.day_column) is not None:
        return replace(choices, day_column=given and table.find(given, "day_column"))
    numeric = table.numeric_columns
    if not any(table.labels) and len(numeric) > 1:
        notes.append("The first column of numbers was taken for the days.")
        if len(numeric) == 3 and not choices.across and wide.may_be_errors(table, *numeric[1:]):
            error = numeric[2] if choices.error_column is None else choices.error_column
            choices = replace(choices, value_column=choices.value_column or numeric[1], error_column=error)
        return replace(choices, day_column=numeric[0])
    dated = {name: day[0] for name in numeric if (day := headers.day_in(name))}
    if across := len(set(dated.values())) > 1:
        numeric = tuple(name for name in numeric if name not in dated and says(name, f"^(?:{TIME})"))
    found = (
        [name for name in numeric if says(name, "days?|dpi|(?<!ear )tage?|jours?") and "/" not in name]
        or [name for name in numeric if says(name, "time|timepoint|^t$|weeks?|hours?")]
        or [n for n in numeric if all(number.unit in DAYS for number in numbers_in(table.cells(n, 50)))]
        or ["X"] * ("X" in numeric and any(says(name, "y 1$") for name in numeric))  # as Prism names them
        or [""] * across
    )
    if len(found) != 1:
        raise ChoiceError("day_column", "Which column holds the day, as in 15 or d15?", table.columns)
    return replace(choices, day_column=found[0])


def course_measures(table: Table, choices: TimeCourseChoices) -> dict[str, wide.Columns]:
    """What may be the values, each with the columns that it runs across."""
    key = wide.DAY if choices.day_column == "" else wide.REPLICATE
    return wide.measures(table, key, (choices.day_column, choices.error_column), choices.across)


def _value(table: Table, choices: TimeCourseChoices, notes: list[str]) -> TimeCourseChoices:
    if not (sets := course_measures(table, choices)) and not (choices.value_column or choices.across):
        raise ChoiceError("value_column", f"A time course needs values beside its days.{table.advice}")
    rest = [name for name in sets if not is_spread(name) and (sets[name] or not says(name, _LABEL))]
    affinities = [name for name in rest if says(name, _PLOTS["affinity"])]
    found = (
        [name for name in affinities if says(name, "mean")]
        or [name for name in affinities if says(name, "median")]
        or affinities
        or [name for name in rest if any(is_spread(other) and _belongs(other, name) for other in sets)]
        or [name for name in rest if says(name, "value|mean")]
        or [name for name in rest if says(name, _PLOTS["population"])]
        or rest
    )
    if choices.value_column:
        found = [choices.value_column]
    elif len(found) == 1 and rest[1:] and not choices.across:
        notes.append(f"Of several columns of numbers, {quoted(found[0])} was taken for the values.")
    name, across = wide.choose(table, sets, choices.across, found, "value_column", "the values")
    for column in across or (name,):
        table.other(column, "value_column", choices.day_column)
    return replace(choices, value_column=name, across=across)


def _long(table: Table, choices: TimeCourseChoices, notes: list[str]) -> Table:
    name, key = str(choices.value_column), wide.REPLICATE if choices.day_column else wide.DAY
    return wide.lengthened(table, name, choices.across or (name,) * (key == wide.DAY), key, notes)


def _belongs(spread: str, value: str) -> bool:
    """Whether a column such as volume_sd is named after this one."""
    return headers.words(value.partition("(")[0]) in headers.words(spread)


def _error(table: Table, choices: TimeCourseChoices, notes: list[str]) -> TimeCourseChoices:
    if (given := choices.error_column) is not None or choices.across:
        return replace(choices, error_column=given and table.find(given, "error_column"))
    column = str(choices.value_column)
    errors = [name for name in table.numeric_columns if headers.is_error(name) and name != column]
    others = [name for name in table.numeric_columns if name not in (*errors, column, choices.day_column)]
    near = [name for name in errors if name == table.beside(column) or not others]
    found = [name for name in errors if _belongs(name, column)]
    found = found or [name for name in near if not any(_belongs(name, other) for other in others)]
    if len(found) > 1:
        raise ChoiceError("error_column", f"Which column holds the errors: {listed(found, 'or')}?", found)
    return replace(choices, error_column=found[0]) if found else choices


def _group(table: Table, choices: TimeCourseChoices, notes: list[str]) -> TimeCourseChoices:
    names = list(filter(None, dict.fromkeys(_rows(table, choices, Tally(), Tally()).values())))
    if choices.group == "" or not (names or choices.group):
        notes += [f"The groups {listed(names)} were pooled."] * bool(names)
        return choices
    if found := [name for name in names if plain(name) == plain(choices.group or "")]:
        return replace(choices, group=found[0])
    text = f"There is no group {quoted(choices.group)}. " * bool(choices.group)
    text += f"The rows belong to the groups {listed(names)}. Take one, or pool them?" * bool(names)
    raise ChoiceError("group", text.strip(), names[:100])


def _cells(table: Table, choices: TimeCourseChoices, notes: list[str]) -> TimeCourseChoices:
    for column in filter(None, (choices.value_column, choices.error_column)):
        read_column(table, column, [], choices.decimal, choices.starred)
    cell = next(filter(is_starred, table.cells(str(choices.value_column))), None)
    if choices.starred or not cell:
        return choices
    if len(set(table.cells(choices.day_column or wide.DAY))) == table.row_count:  # it may mark significance
        raise ChoiceError("starred", f"Does the star exclude {quoted(cell)}, as it does in Prism?", STARRED)
    notes.append(f"Values such as {quoted(cell)} were left out: Prism stars a value that was excluded.")
    return replace(choices, starred="skip")


_STEPS = (_day, _value, _long, _error, _group, _cells)
