"""The Data page's two forms: a spectrum from the user's table, and a time course."""

from collections.abc import Iterable
from typing import Any

from dash import html
from dash.development.base_component import Component

from gcdash.io import tables
from gcdash.io.scenario import SPECTRUM_KEYS, dump_spectrum
from gcdash.io.tables import DECIMAL_MARKS, MAX_DAYS, SIGNS, UNITS, ChoiceError, Table
from gcdash.io.tables.table import Reading, rows
from gcdash.measured.time_courses import Point, TimeCourse
from gcdash.model.errors import InputError
from gcdash.model.notation import pretty
from gcdash.model.spectrum import CUT, MAX_NAME_LENGTH
from gcdash.web.parts import elements
from gcdash.web.parts.table_form import Field, Sheet, TableForm, Values, columns, columns_or_none

_PLOTS = {"affinity": "Affinity (mean Δlog₁₀ Ka)", "population": "Population (cells)"}
_DECIMAL = Field("decimal", "Decimal mark", lambda *_: DECIMAL_MARKS, lambda _, values: values["decimal"])
_MOST_MEDIANS = 12
_GUESSED = ("column", "unit", "sign", "wild_type_column", "count_column", "mutation_column", "decimal")
_COURSE_COLUMNS = ("day_column", "value_column", "error_column")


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
    made: dict[str, Any] = {name: sheet.choice(name) for name in (*_GUESSED, "wild_type_value")}
    given = tables.SpectrumChoices(**made, singles=values["singles"] == "singles", filters=sheet.filters)
    guess = tables.guess_spectrum_choices(sheet.table, given)
    sheet.fill(guess.choices, *_GUESSED)
    sheet.shown_columns = [
        str(values[name]) for name in ("column", "wild_type_column", "count_column", "filter_column")
    ]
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


def _needs_wild_type(_table: Table, values: Values) -> bool:
    return values["unit"] == "kd"


SPECTRUM_FORM = TableForm(
    "spectrum",
    "A spectrum from your own table",
    "One row for each mutation, or a ready histogram. The server keeps nothing of the table; only its "
    "bins go into your link.",
    [
        Field(
            "column",
            "Column of effects",
            columns,
            resets=("unit", "sign", "wild_type_column", "count_column", "decimal"),
        ),
        Field(
            "unit",
            "Unit",
            lambda *_: {key: unit.label for key, unit in UNITS.items()},
            resets=("sign", "wild_type_column"),
        ),
        Field("sign", "Weaker binding is", _signs),
        Field("wild_type_column", "Wild type's column", columns_or_none),
        Field("wild_type_value", "Or its value, such as 44 nM", shown=_needs_wild_type),
        Field("count_column", "Counts, if a histogram", columns_or_none),
        Field("singles", "Mutations", lambda *_: {"all": "All rows", "singles": "Single mutations only"}),
        Field(
            "mutation_column",
            "Column of mutations",
            columns_or_none,
            lambda _, values: values["singles"] == "singles",
        ),
        _DECIMAL,
    ],
    _read_spectrum,
)


def _read_course(sheet: Sheet) -> list[Any]:
    names = (*_COURSE_COLUMNS, "decimal")
    made: dict[str, Any] = {name: sheet.choice(name) for name in names}
    given = tables.TimeCourseChoices(**made, filters=sheet.filters)
    guess = tables.guess_time_course_choices(sheet.table, given)
    sheet.fill(guess.choices, *names)
    sheet.shown_columns = [str(sheet.values[name]) for name in _COURSE_COLUMNS]
    guess.raise_first_question()
    reading = tables.time_course_from_table(sheet.table, given, name=sheet.name)
    course = reading.course
    plot = sheet.values["plot"] = sheet.values["plot"] or course.plot
    if plot not in _PLOTS:
        raise ChoiceError("plot", "Are these values affinities, or numbers of cells?")
    points = [[point.day, point.value, point.error] for point in course.points]
    sheet.side_effects["held"] = {
        "data": {"name": course.name, "label": course.label[:MAX_NAME_LENGTH], "plot": plot, "points": points}
    }
    shared = [point for point in course.points[:_MOST_MEDIANS] if point.n > 1]
    medians = "; ".join(f"day {pretty(point.day)}: {pretty(point.median or 0)}" for point in shared)
    hidden = sum(point.value <= 0 for point in course.points) if plot == "population" else 0
    return [
        html.P(f"{len(points)} days of “{course.label}” are on the plot above.", className="lead"),
        html.P(
            f"{hidden} of them are not positive, and a log axis cannot show them." * bool(hidden),
            className="warning",
        ),
        *_account(reading),
        html.P(f"The medians of those rows: {medians}.", className="note") if medians else None,
    ]


COURSE_FORM = TableForm(
    "course",
    "Your own time course",
    "A column of days, one of values and, if you have it, one of errors. It stays in this browser tab, "
    "and is not part of the link.",
    [
        Field("day_column", "Column of days", columns),
        Field("value_column", "Column of values", columns, resets=("error_column", "plot", "decimal")),
        Field("error_column", "Column of errors", columns_or_none),
        Field("plot", "The values are", lambda *_: _PLOTS),
        _DECIMAL,
    ],
    _read_course,
)
FORMS = (SPECTRUM_FORM, COURSE_FORM)


def held_course(held: Any) -> TimeCourse:
    """The time course that the browser holds, checked anew."""

    def number(value: object, limit: float) -> float:
        if not isinstance(value, int | float) or not abs(value) <= limit:
            raise ValueError
        return float(value)

    try:
        if not 1 <= len(held["points"]) <= MAX_DAYS or held["plot"] not in _PLOTS:
            raise ValueError
        points = [
            Point(
                number(day, 1e5),
                number(value, 1e101),
                None if error is None else abs(number(error, 1e300)),
                1,
            )
            for day, value, error in held["points"]
        ]
        name, label = (str(held[key])[:MAX_NAME_LENGTH].encode().decode() for key in ("name", "label"))
    except (TypeError, LookupError, ValueError):
        raise InputError("The time course in this browser tab is damaged. Load its table again.") from None
    return TimeCourse(
        name=name, label=label, plot=held["plot"], points=tuple(sorted(points, key=lambda p: p.day))
    )
