"""Two measurements of DeWitt et al. that a fit to their mice never sees, and so can fail."""

import math
from dataclasses import dataclass

import numpy as np

from gcdash.measured.time_courses import DEWITT_AMINO_ACID_CHANGES, DEWITT_TIME_COURSE, DEWITT_VARIANCES
from gcdash.model.compiled import Floats
from gcdash.model.run import simulate
from gcdash.studies.fit.result import Fit

TOLERANCE = 2
"""A check is passed within this factor. The measurements have no errors that would allow a sharper test."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Checks:
    days: Floats
    variances: Floats
    """The model's variance of Δlog10 Ka among living cells; NaN if there are none."""
    measured_variances: Floats
    changes: float
    """The model's affinity-changing mutations, per cell per day."""
    measured_changes: float
    """Amino-acid changes per cell per day, counted from the fit's first day."""
    fewest_changes: float | None
    """`changes` at the low end of the interval of m_total, if it has one."""

    @property
    def days_passed(self) -> int:
        return sum(map(agrees, self.variances, self.measured_variances))


def agrees(model: float, measured: float) -> bool:
    return bool(measured / TOLERANCE <= model <= measured * TOLERANCE)


def dewitt_checks(fit: Fit) -> Checks | None:
    """None for a fit to other data."""
    if [match.series.course for match in fit.matches] != [DEWITT_TIME_COURSE]:
        return None
    parameters, days, result = fit.parameters, fit.matches[0].series.days, simulate(fit.parameters)
    found = result.distribution((days - fit.first_day).clip(0, result.t_end))
    gains, variances = -found.x / (parameters.kt * math.log(10)), []
    for counts, mean in zip(found.counts, fit.matches[0].model, strict=True):
        living = counts * (counts >= 1)
        variances.append(
            math.nan
            if np.isnan(mean) or not living.any()
            else np.cov(gains, aweights=living / living.sum(), ddof=0)
        )
    mutating = sum(max(day - fit.first_day, 1) for day in DEWITT_AMINO_ACID_CHANGES)
    lowest = fit.intervals.get("m_total", (None, None))[0]
    return Checks(
        days=days,
        variances=np.array(variances, dtype=float),
        measured_variances=np.array(DEWITT_VARIANCES),
        changes=parameters.m,
        measured_changes=sum(DEWITT_AMINO_ACID_CHANGES.values()) / mutating,
        fewest_changes=None if lowest is None else lowest * parameters.affinity_share,
    )
