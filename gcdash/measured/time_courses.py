"""Measured time courses, to hold the model against.

`scripts/derive_spectra.py` derives the example's figures from the public data.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple, Self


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


DEWITT_TIME_COURSE = TimeCourse(
    name="DeWitt et al. 2025",
    label="Mean Δlog₁₀ Ka",
    plot="affinity",
    points=(
        Point(5, -0.0576, 0.0050, 2),
        Point(8, -0.1549, 0.0260, 4),
        Point(11, 0.2265, 0.0530, 4),
        Point(14, 0.5709, 0.0393, 4),
        Point(17, 0.9365, 0.0678, 4),
        Point(20, 1.0331, 0.1366, 4),
        Point(70, 2.8496, 0.0671, 6),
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
