"""A run as a table by whole days, for reading and for plotting by hand."""

import math
from collections.abc import Callable, Mapping

import numpy as np

from gcdash.figures.readouts import NONE
from gcdash.model.chance.step import Fate
from gcdash.model.compiled import Floats
from gcdash.model.notation import percent, pretty
from gcdash.model.run import Result
from gcdash.studies.ensemble.result import Ensemble

Rows = list[list[str]]
"""A table, header first."""
Column = tuple[Floats, Callable[[float], str]]


def whole_days(end: float) -> Floats:
    """Every whole day up to `end`, and then the end itself."""
    return np.append(np.arange(math.ceil(end - 1e-9)), end)


def count(cells: float) -> str:
    """Whole cells, to three figures."""
    return pretty(round(cells))


def rows_by_day(days: Floats, columns: Mapping[str, Column]) -> Rows:
    """Each column has a value for each day, NaN where there is none, and a way to write it."""
    labels = [f"{day:.0f}" for day in days[:-1]] + [f"{pretty(days[-1], 4)} (end)"]
    written = [[NONE if math.isnan(v) else write(v) for v in values] for values, write in columns.values()]
    return [["Day", *columns], *map(list, zip(labels, *written, strict=True))]


def run_by_day(result: Result) -> Rows:
    course, days = result.course, whole_days(result.t_end)
    living = course.population > 0

    def of_all(values: Floats) -> Floats:
        return np.interp(days, course.t, values)

    def of_living(values: Floats) -> Floats:
        return np.where(
            of_all(course.population) > 0, np.interp(days, course.t[living], values[living]), np.nan
        )

    return rows_by_day(
        days,
        {
            "Living cells": (of_all(course.population), count),
            "Total affinity (fold)": (of_all(course.total_affinity), pretty),
            "Typical cell's affinity (fold)": (10 ** of_living(course.mean_log10_ka), pretty),
            "Strong cells": (of_living(course.strong_fraction), percent),
        },
    )


def ensemble_by_day(ensemble: Ensemble) -> Rows:
    """The fates so far are exact. Sizes are interpolated between the days that the ensemble keeps."""
    days = whole_days(float(ensemble.t_end.max()))
    died = np.where(ensemble.outcome == Fate.EXTINCT, ensemble.t_end, np.nan)
    sizes = np.array([np.interp(days, ensemble.days, size) for size in ensemble.size])
    return rows_by_day(
        days,
        {
            "Centers recovered": ((ensemble.recovery_day[:, None] <= days).sum(axis=0), str),
            "Centers dead for good": ((died[:, None] <= days).sum(axis=0), str),
            "Cells in the median center": (np.median(sizes, axis=0), count),
            "Cells in all": (sizes.sum(axis=0), count),
        },
    )
