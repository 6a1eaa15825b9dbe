"""A measured course, from its table's unit to the model's: mean Δlog₁₀ Ka, or a number of cells."""

import math
import re
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from gcdash.io.tables import UNITS, ChoiceError, TimeCourseReading, headers
from gcdash.io.tables.headers import says
from gcdash.io.tables.table import check_option, plain
from gcdash.measured.time_courses import Point, TimeCourse, summarised
from gcdash.model.compiled import Floats
from gcdash.model.errors import quoted
from gcdash.model.notation import pretty
from gcdash.model.parameters import Parameters

COURSE_UNITS = {
    "affinity": "Affinity (mean Δlog₁₀ Ka)",
    "population": "Population (cells)",
    "log10cells": "log₁₀ of the cells",
    "log10kd": UNITS["log10kd"].label,
    "fold_ka": "Fold gain in affinity (above 1 is tighter)",
    "fold": "Fold change in Kd (above 1 is weaker)",
    "kd": "Kd, against the first day's",
    "pkd": "log₁₀ Ka or pKd, against the first day's",
    "kcal": UNITS["kcal"].label,
    "kj": UNITS["kj"].label,
}
_KT = Parameters().kt
_MOST_AFFINITY = 20  # no Δlog₁₀ Ka reaches this
_HINTS = "affinity|k ?[ad]|d?pkd|dd g|fold|ratio|relative|log|ln|percent(?:age)?|frequency"


def _plot_of(unit: str) -> str:
    return "population" if unit in ("population", "log10cells") else "affinity"


def _factor(label: str) -> float:
    """The cells that 1 stands for: 10⁴ for "cells (×10⁴)", and for "cells × 10⁻⁴" too."""
    text = plain(re.sub("10(?=[⁻²³⁴-⁹])", "10^", label))
    times = r"(?<!to )(?<=[\W_])x|[×*]|[(\[](?!\d\d\d)"  # "X102 to X105" are animals, as R names them
    power = re.search(rf"(?:{times}) ?(?:(?:10\^?|1e)[-−+]?0?([2-9])|1,?000)\b", text)
    named = 6 if says(label, "(?<!per )millions?") else 3 * says(label, "(?<!per )thousands?")
    return 10.0 ** (int(power[1] or 3) if power else named)


def _starts_far_out(course: TimeCourse) -> bool:
    """Whether logarithms or energies are those of an affinity, and not of its change."""
    return abs(course.points[0].value) > 3.5 and not headers.is_change(course.label)


def _unit_of(course: TimeCourse) -> str | None:
    label, values = course.label, [point.value for point in course.points]
    logarithm, stated = says(label, "log") and not says(label, "log 2"), headers.effect_unit(label)
    if stated == "log10ka":
        return "affinity" if headers.is_change(label) else "pkd"
    if stated:
        return stated
    if logarithm and says(label, "k ?[ad]") and _starts_far_out(course):
        return "pkd" if says(label, "k ?a") else "log10kd"
    if course.plot:
        return course.plot
    if logarithm and says(label, "cells|population|counts?") and not says(label, "k ?[ad]|affinity"):
        return "log10cells"
    if says(label, "fold") and says(label, "affinity") and not says(label, "k ?d|log|ln"):
        return "fold_ka"
    if says(label, _HINTS) or "%" in label:
        return None
    if _factor(label) > 1 or max(values) >= _MOST_AFFINITY:
        return "population"
    return "affinity" if min(values) < 0 else None


def guess_course_unit(course: TimeCourse, plot: str | None = None) -> str | None:
    """The key of `COURSE_UNITS` that the label states; failing any hint, the one that the size suggests.

    Where the `plot` is known, values are taken as they stand unless the label states a unit for that plot.
    """
    unit = _unit_of(course)
    return unit if unit and plot in (None, _plot_of(unit)) else plot


def in_model_units(reading: TimeCourseReading, unit: str | None = None) -> TimeCourseReading:
    """The reading with a course that can be plotted and fitted. `unit` overrules the guess."""
    course, name = reading.course, quoted(reading.course.label)
    check_option("plot", unit, COURSE_UNITS)
    if not (chosen := unit or guess_course_unit(course)):
        raise ChoiceError("plot", f"Are the values in {name} affinities or cells, and in what unit?")
    plot, notes = _plot_of(chosen), list(reading.notes)
    with np.errstate(all="ignore"):  # what a unit cannot have is refused below
        convert = _conversion(course, chosen, notes)
        points = tuple(_converted(point, convert) for point in course.points) if convert else ()
    if convert:
        for before, point in zip(course.points, points, strict=True):
            if not abs(point.value) + (point.error or 0) < 1e50:
                text = f"On day {pretty(before.day)}, {name} has a value that cannot be in this unit:"
                raise ChoiceError("plot", f"{text} {COURSE_UNITS[chosen]}.")
        label = f"{'Cells' if plot == 'population' else 'Δlog₁₀ Ka'}, from {course.label}"
        course = replace(course, points=points, label=label)
    elif not (unit or course.plot):
        notes.append(f"The values in {name} were taken for {'cells' if plot == 'population' else plot}.")
    return replace(reading, course=replace(course, plot=plot), notes=tuple(notes))


def _conversion(course: TimeCourse, unit: str, notes: list[str]) -> Callable[[Floats], Floats] | None:
    """None where the values stand as they are."""
    label, first = course.label, course.points[0]
    if unit == "population" and (factor := _factor(label)) > 1:
        notes.append(f"By its name, {quoted(label)} counts in units of {pretty(factor)} cells.")
        return lambda values: values * factor
    if unit == _plot_of(unit):
        return None
    notes.append(f"{quoted(label)} was converted from this unit: {COURSE_UNITS[unit]}.")
    if unit == "log10cells":
        return lambda values: 10**values
    scale = UNITS["log10ka" if unit == "pkd" else unit]
    sign = scale.sign
    if unit in ("kcal", "kj"):  # a logarithm's unit already allows for a minus in the name
        sign = headers.stated_sign(label) or ("negative" if headers.is_reversed(label) else sign)

    def gain(values: Floats) -> Floats:
        return -scale.delta_x(values, None, sign, _KT) / (_KT * math.log(10))

    if unit not in ("kd", "pkd") and (scale.ratio or not _starts_far_out(course)):
        return gain
    notes.append(f"Day {pretty(first.day)}, the first, was taken for the founders' affinity.")
    founders = gain(np.array(first.replicates or [first.value])).mean()
    return lambda values: gain(values) - founders


def _converted(point: Point, convert: Callable[[Floats], Floats]) -> Point:
    """Each animal is converted before the mean is taken. A given error follows the slope."""
    values = tuple(convert(np.array(point.replicates or [point.value], dtype=float)).tolist())
    given = point.error
    if given and len(values) == 1:
        given = abs(float(convert(np.array([point.value + given / 1e6]))[0]) - values[0]) * 1e6
    found = summarised(point.day, values, given, keep=bool(point.replicates))
    tidy = {key: round(getattr(found, key), 12) + 0.0 for key in ("value", "median")}  # 0, not 1e-16
    return found._replace(n=point.n, **tidy)
