"""Measured time courses, to hold the model against.

`scripts/derive_spectra.py` derives the example's figures from the public data.
"""

import math
import statistics
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np


class _Summary(NamedTuple):
    day: float
    value: float
    error: float | None
    n: int
    median: float | None = None


class Point(_Summary):
    """The mean of `n` measurements on one day. Experiments count days from immunisation.

    It unpacks and compares as (day, value, error, n, median).
    """

    replicates: tuple[float, ...] = ()
    """Each animal's own value, where those are known. `error` is then derived from them, not given."""

    def __new__(
        cls,
        day: float,
        value: float,
        error: float | None,
        n: int,
        median: float | None = None,
        replicates: tuple[float, ...] = (),
    ) -> Self:
        point = super().__new__(cls, day, value, error, n, median)
        point.replicates = replicates
        return point

    def _replace(self, **changes: Any) -> Self:
        return type(self)(**{**self._asdict(), "replicates": self.replicates, **changes})


@dataclass(frozen=True, kw_only=True)
class TimeCourse:
    name: str
    label: str
    """What the values are."""
    points: tuple[Point, ...]
    plot: str | None = None
    """The plot that the values belong on, where that is known: affinity or population."""
    credit: str = ""
    caveats: tuple[str, ...] = ()


def summarised(day: float, values: tuple[float, ...], given: float | None, *, keep: bool) -> Point:
    """A day's mean, standard error and median. A lone value has the `given` error.

    With `keep`, the values become its replicates.
    """
    error = float(np.std(values, ddof=1) / np.sqrt(len(values))) if values[1:] else given
    return Point(day, float(np.mean(values)), error, len(values), float(np.median(values)), values * keep)


def replicated(day: float, *values: float) -> Point:
    """A day's mean and standard error, to four decimals, from each animal's value."""
    error = statistics.stdev(values) / math.sqrt(len(values))
    return Point(day, round(statistics.fmean(values), 4), round(error, 4), len(values), replicates=values)


DEWITT_TIME_COURSE = TimeCourse(
    name="DeWitt et al. 2025",
    label="Mean Δlog₁₀ Ka",
    plot="affinity",
    points=(
        replicated(5, -0.0626, -0.0526),
        replicated(8, -0.2324, -0.1371, -0.1219, -0.1281),
        replicated(11, 0.1234, 0.1479, 0.3315, 0.3030),
        replicated(14, 0.6457, 0.4655, 0.5599, 0.6126),
        replicated(17, 0.7967, 0.8442, 1.0472, 1.0580),
        replicated(20, 0.8982, 1.1745, 0.7252, 1.3345),
        replicated(70, 3.0567, 2.8388, 2.7885, 2.6150, 3.0180, 2.7804),
    ),
    credit=(
        "DeWitt et al. (2025), Replaying germinal center evolution on a quantified affinity landscape, "
        "bioRxiv, doi:10.1101/2025.06.02.656870. Each point is the mean over mice of each mouse's mean "
        "Δlog₁₀ Ka, with its standard error; 28 mice in all."
    ),
    caveats=(
        "Affinities were not measured cell by cell. Each is the sum of its mutations' effects in a deep "
        "mutational scan of the naive antibody.",
        "These are means of log Ka. Compare them with the model's mean of log Ka, not with its total "
        "affinity, which the best cells dominate.",
        "Days count from immunisation. The model's day 0 is the start of mutation and selection, which the "
        "paper puts between day 3 and day 8.",
        "Weakly binding cells were filtered out on day 70, which raises that mean.",
        "Day 5 rests on two mice, so its standard error is itself very uncertain.",
        "The figures for each mouse come from the output of the authors' analysis notebook.",
    ),
)
"""Affinity in mice whose germinal centers all start from the same antibody. `n` is mice."""
DEWITT_VARIANCES = (0.064, 0.418, 0.592, 0.739, 0.841, 0.830, 0.464)
"""On the same days: the variance of Δlog10 Ka among the cells of one mouse, averaged over mice."""
DEWITT_AMINO_ACID_CHANGES = {15: 3.9, 20: 4.8}
"""By day: the mean number in a cell, in 119 other centers of the study. The script does not derive it."""
