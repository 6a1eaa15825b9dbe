"""The two forms: a spectrum from the user's table, and a time course."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from dash import html
from dash.development.base_component import Component

from gcdash.io import tables
from gcdash.io.course_units import COURSE_UNITS, guess_course_unit, in_model_units
from gcdash.io.scenario import SPECTRUM_KEYS, dump_spectrum
from gcdash.io.tables import KD_UNITS, MAX_DAYS, SIGNS, UNITS, ChoiceError, Table, wide
from gcdash.io.tables.table import Reading, rows
from gcdash.io.tables.timecourse import course_measures
from gcdash.measured.time_courses import Point, TimeCourse
from gcdash.model.errors import InputError
from gcdash.model.notation import pretty
from gcdash.model.spectrum import CUT, MAX_NAME_LENGTH
from gcdash.studies.fit.series import KINDS
from gcdash.web.parts import elements
from gcdash.web.parts.table_fields import (
    NOTHING,
    Field,
    Sheet,
    Values,
    across_field,
    columns,
    guessed,
    optional_column,
)
from gcdash.web.parts.table_form import TableForm

_MOST_MEDIANS = 12
_MOST_REPLICATES = 2000
"""The browser sends what it holds with each request. Of a course with more, it holds each day's summary."""
_GUESSED = ("column", "unit", "sign", "wild_type_column", "count_column", "mutation_column")
_OF_THE_COLUMN = ("unit", "sign", "kd_unit", "wild_type_column", "count_column", "mutation_column", "decimal")
_COURSE_COLUMNS = ("day_column", "value_column", "error_column")
_OF_THE_VALUES = ("error_column", "plot", "decimal", "also_column")


def _account(reading: Reading, more: Iterable[str] = ()) -> list[Component]:
    """What became of every row, and what was assumed."""

    def item(words: str, details: Iterable[object]) -> Component:
        return html.Li([words, html.Ul([html.Li(str(detail)) for detail in details])])

    items = [
        item(f"{rows(reading.rows_used)} used", more),
        item(f"{rows(reading.rows_skipped)} skipped", reading.skipped),
    ]
    if reading.filtered:
        items.append(item(f"{rows(reading.rows_filtered)} filtered out", reading.filtered))
    return [html.Ul(items, className="account"), *(html.P(note, className="note") for note in reading.notes)]


def _read_spectrum(sheet: Sheet) -> list[Any]:
    values = sheet.values
    values["singles"] = values["singles"] or "all"
    made = sheet.choices(*_GUESSED, "wild_type_value", "kd_unit")
    given = tables.SpectrumChoices(**made, singles=values["singles"] == "singles")
    guess = tables.guess_spectrum_choices(sheet.table, given)
    sheet.fill(guess.choices, *_GUESSED)
    others = (values[name] for name in ("wild_type_column", "count_column", "filter_column"))
    sheet.shown_columns = [*(guess.choices.across or [values["column"]]), *others]
    guess.raise_first_question()
    current = sheet.view.parameters
    cut = current.spectrum.cut if current.spectrum.counted else CUT.default
    reading = tables.spectrum_from_table(sheet.table, given, name=sheet.name, cut=cut, kt=current.kt)
    sheet.fill(reading.choices, "sign")
    unit = UNITS[str(reading.choices.unit)].label
    read_as = f"“{reading.choices.column}” is read as {unit}; {reading.sign_sentence}."
    use = dict.fromkeys(SPECTRUM_KEYS) | dump_spectrum(reading.spectrum)
    return [
        html.P(read_as, className="lead"),
        *(html.P(warning, className="warning") for warning in reading.warnings),
        *_account(reading, reading.among_used),
        elements.change_button(
            "Use this spectrum",
            use,
            id="use-spectrum",
            className="primary",
            **elements.attrs(data_reveal="plot-spectrum"),
        ),
    ]


def _signs(_table: Table, values: Values) -> dict[str, str]:
    unit = UNITS.get(values["unit"] or "", UNITS["kcal"])
    return {sign: unit.weaker(sign) for sign in SIGNS}


def _effects(table: Table, values: Values) -> dict[str, str]:
    sets = wide.measures(table, None, (), None)
    return {name: name for name in sets if sets[name]} | columns(table, values)


def _takes_wild_type(_table: Table, values: Values) -> bool:
    return values["unit"] in ("kd", "log10ka", "log10kd") or values["wild_type_value"] is not None


SPECTRUM_FORM = TableForm(
    "spectrum",
    "A spectrum from your own table",
    "One row for each mutation, a matrix of positions by residues, or a ready histogram. The server keeps "
    "nothing of the table; only its bins go into your link.",
    [
        Field("column", "Column of effects", _effects, resets=("across", *_OF_THE_COLUMN)),
        across_field("column", *_OF_THE_COLUMN),
        Field("unit", "Unit", {key: unit.label for key, unit in UNITS.items()}, resets=_OF_THE_COLUMN[1:4]),
        guessed(
            "kd_unit",
            "Kd is in",
            {key: key.replace("u", "µ") for key in KD_UNITS},
            shown=lambda _, values: values["unit"] == "kd",
        ),
        Field("sign", "Weaker binding is", _signs),
        optional_column("wild_type_column", "Wild type's column"),
        Field("wild_type_value", "Or its value, such as 44 nM", shown=_takes_wild_type),
        optional_column("count_column", "Counts, if a histogram"),
        Field("singles", "Mutations", {"all": "All rows", "singles": "Single mutations only"}),
        optional_column(
            "mutation_column", "Column of mutations", shown=lambda _, values: values["singles"] == "singles"
        ),
    ],
    _read_spectrum,
)


def _read_course(sheet: Sheet) -> list[Any]:
    values, given = sheet.values, tables.TimeCourseChoices(**sheet.choices(*_COURSE_COLUMNS, "group"))
    guess = tables.guess_time_course_choices(sheet.table, given)
    sheet.fill(guess.choices, *_COURSE_COLUMNS)
    day, *others = (values[name] for name in _COURSE_COLUMNS)
    sheet.shown_columns = [day, *(guess.choices.across or ()), *others]
    guess.raise_first_question()
    reading = tables.time_course_from_table(sheet.table, given, name=sheet.name)
    values["groups"] = reading.groups
    held, shown = _holding(in_model_units(reading, values["plot"]))
    values["plot"] = values["plot"] or guess_course_unit(reading.course)
    if (column := values["also_column"]) not in (None, NOTHING):
        choices = replace(reading.choices, value_column=column, error_column=None, across=None)
        try:
            second = tables.time_course_from_table(sheet.table, choices, name=sheet.name)
            second = replace(second, notes=tuple(note for note in second.notes if note not in reading.notes))
            unit = guess_course_unit(second.course, min({*KINDS} - {held["plot"]}))
            held["also"], more = _holding(in_model_units(second, unit))
        except ChoiceError as error:
            raise ChoiceError("also_column", str(error)) from None
        shown += more
    sheet.side_effects["held"] = {"data": held}
    return [*shown, elements.action_button("Show the plot ↑", "reveal", "plot-experiment")]


def _holding(reading: tables.TimeCourseReading) -> tuple[dict[str, Any], list[Any]]:
    """A course as the browser holds it, and what to say of it."""
    course, plot, few = reading.course, reading.course.plot, reading.rows_used <= _MOST_REPLICATES
    points = [
        [point.day, point.value, point.error, point.replicates if few else ()] for point in course.points
    ]
    shared = [point for point in course.points[:_MOST_MEDIANS] if point.n > 1]
    medians = "; ".join(f"day {pretty(point.day)}: {pretty(point.median or 0)}" for point in shared)
    hidden = sum(point.value <= 0 for point in course.points) if plot == "population" else 0
    warnings = [f"{hidden} of them are not positive, and a log axis cannot show them."] * bool(hidden)
    if not few:
        warnings.append(f"Of more than {_MOST_REPLICATES:,} values, only each day's mean and error are kept.")
    of = f"“{course.label}”" + f", group {reading.choices.group}," * bool(reading.choices.group)
    return {"name": course.name, "label": course.label[:MAX_NAME_LENGTH], "plot": plot, "points": points}, [
        html.P(
            f"{rows(len(points), 'day')} of {of} {'are' if points[1:] else 'is'} on the plot above.",
            className="lead",
        ),
        *(html.P(warning, className="warning") for warning in warnings),
        *_account(reading),
        html.P(f"The medians: {medians}.", className="note") if medians else None,
    ]


def _measures(table: Table, values: Values) -> dict[str, str]:
    day = "" if values["day_column"] == NOTHING else values["day_column"]
    return {name: name for name in course_measures(table, tables.TimeCourseChoices(day_column=day))}


def _other_measures(table: Table, values: Values) -> dict[str, str]:
    taken = (values["value_column"], values["error_column"], *(values["across"] or ()))
    return {NOTHING: "None"} | {name: name for name in _measures(table, values) if name not in taken}


COURSE_FORM = TableForm(
    "course",
    "Your own time course",
    "Days and values, with a row or a column for each animal, or with their errors. It stays in this "
    "browser tab, and is not part of the link.",
    [
        Field(
            "day_column",
            "Column of days",
            lambda table, values: columns(table, values) | {NOTHING: "None: they are in the header"},
            resets=("value_column", "across", "group", *_OF_THE_VALUES),
        ),
        Field(
            "value_column",
            "Column of values",
            lambda table, values: _measures(table, values) | columns(table, values),
            resets=("across", *_OF_THE_VALUES),
        ),
        across_field("value_column", *_OF_THE_VALUES),
        optional_column("error_column", "Column of errors", resets=("across",)),
        Field(
            "group",
            "Group",
            lambda _, values: {name: name for name in values.get("groups", ())} | {NOTHING: "All, pooled"},
            lambda _, values: values["group"],
        ),
        Field("plot", "The values are", COURSE_UNITS),
        Field(
            "also_column",
            "A second course (cells or affinity)",
            _other_measures,
            lambda table, values: values["plot"] and len(_other_measures(table, values)) > 1,
            placeholder="None",
        ),
    ],
    _read_course,
)
FORMS = (SPECTRUM_FORM, COURSE_FORM)


def held_courses(held: Any) -> tuple[TimeCourse, ...]:
    """The one or two time courses that the browser holds."""
    first = held_course(held)
    return (first, held_course(held["also"])) if held.get("also") else (first,)


def held_course(held: Any) -> TimeCourse:
    """The first time course that the browser holds, checked anew."""

    def number(value: object, limit: float) -> float:
        if not isinstance(value, int | float) or not abs(value) <= limit:
            raise ValueError
        return float(value)

    try:
        if not 1 <= len(held["points"]) <= MAX_DAYS or held["plot"] not in KINDS:
            raise ValueError
        points = []
        for day, value, error, *more in held["points"]:
            own = tuple(number(each, 1e101) for each in (more[0] if more else ()))
            size = None if error is None else abs(number(error, 1e300))
            points.append(Point(number(day, 1e5), number(value, 1e101), size, len(own) or 1, replicates=own))
        name, label = (str(held[key])[:MAX_NAME_LENGTH].encode().decode() for key in ("name", "label"))
    except (TypeError, LookupError, ValueError):
        raise InputError("The time course in this browser tab is damaged. Load its table again.") from None
    return TimeCourse(
        name=name, label=label, plot=held["plot"], points=tuple(sorted(points, key=lambda p: p.day))
    )
