"""A time course as a fit sees it: values in powers of ten, each with an error, and where that came from."""

import math
from collections.abc import Collection
from dataclasses import dataclass
from enum import StrEnum

import numpy as np
from numpy.typing import NDArray

from gcdash.measured.time_courses import TimeCourse
from gcdash.model.compiled import Floats
from gcdash.model.errors import InputError, quoted
from gcdash.model.notation import pretty

KINDS = ("affinity", "population")
"""What can be fitted: the mean Δlog10 Ka, and log10 of the living cells. Curves come in this order."""
LEAST_ERROR = 1e-6
_LARGEST_GAIN = 50
_STAND_IN_ERROR = 0.15  # weighs a course without errors until there are residuals to judge it by


class Errors(StrEnum):
    POOLED = "pooled"
    GIVEN = "given"
    RESIDUALS = "residuals"


@dataclass(frozen=True, kw_only=True, eq=False)
class Series:
    """One entry for each measured day."""

    course: TimeCourse
    days: Floats
    values: Floats
    errors: Floats
    """Standard errors of `values`."""
    animals: tuple[Floats, ...]
    """Each animal's own value, where those are known."""
    used: NDArray[np.bool_]
    """False on the days that were left out."""
    source: Errors
    spread: float | None = None
    """The standard deviation between animals, where it was pooled."""
    spread_freedom: float = math.inf
    """The degrees of freedom behind `spread`."""

    @property
    def kind(self) -> int:
        """An index of `KINDS`."""
        return KINDS.index(str(self.course.plot))

    @property
    def of_affinity(self) -> bool:
        return self.course.plot == "affinity"


def prepare(course: TimeCourse, left_out: Collection[float] = ()) -> Series:
    """Replicates are pooled over all days; failing those, errors are taken as given, or left to residuals.

    A day with a count of 0 is passed over, so that the rest can be drawn. A fit refuses it, by `check`.
    """
    points = [p for p in course.points if course.plot == "affinity" or min((p.value, *p.replicates)) > 0]
    if not points:
        check(course)
    points.sort(key=lambda point: point.day)
    scale = np.array if course.plot == "affinity" else np.log10
    animals = tuple(scale(np.array(point.replicates, dtype=float)) for point in points)
    values = np.array([a.mean() if a.size else scale(p.value) for p, a in zip(points, animals, strict=True)])
    counts = np.array([a.size or p.n for p, a in zip(points, animals, strict=True)])
    given = np.array([(p.error or 0) / (1 if scale is np.array else p.value * math.log(10)) for p in points])
    freedom = sum(a.size - 1 for a in animals if a.size)
    spread = math.sqrt(sum(a.var() * a.size for a in animals if a.size) / max(freedom, 1))

    pooled = spread >= LEAST_ERROR
    if pooled:
        source, errors = Errors.POOLED, spread / np.sqrt(counts)
    elif given.max() >= LEAST_ERROR:  # a day without an error must not own the fit
        source, errors = Errors.GIVEN, np.where(given >= LEAST_ERROR, given, given.max())
    else:
        source, errors = Errors.RESIDUALS, _STAND_IN_ERROR / np.sqrt(counts)
    return Series(
        course=course,
        days=np.array([point.day for point in points], dtype=float),
        values=values.astype(float),
        errors=errors,
        animals=animals,
        used=np.array([point.day not in left_out for point in points]),
        source=source,
        spread=spread if pooled else None,
        spread_freedom=freedom if pooled else math.inf,
    )


def check(course: TimeCourse) -> None:
    if not isinstance(course, TimeCourse):
        raise InputError(f"A fit takes time courses, not {quoted(course)}.")
    name = quoted(course.label)
    if course.plot not in KINDS:
        raise InputError(f"Say whether {name} holds affinities (Δlog₁₀ Ka) or numbers of cells.")
    if not course.points:
        raise InputError(f"{name} has no measured day.")
    for point in course.points:
        values, where = (point.value, *point.replicates), f"On day {pretty(point.day)}, {name}"
        if not all(map(math.isfinite, (point.day, point.error or 0, *values))) or point.n < 1:
            raise InputError(f"{where} holds something that is not a measurement.")
        if course.plot == "population" and min(values) <= 0:
            raise InputError(
                f"{where} is {pretty(min(values))}. Cells are fitted in logarithms, so each count must be "
                "above 0: take that row out of the table."
            )
        if course.plot == "affinity" and abs(far := max(values, key=abs)) > _LARGEST_GAIN:
            raise InputError(
                f"{where} is {pretty(far)}, which cannot be a Δlog₁₀ Ka. Give log₁₀ of each affinity over "
                "the founders' affinity."
            )
