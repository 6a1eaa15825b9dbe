"""An ensemble's readouts: the centers' fates, the spleen's improvement, and the courses in time."""

import math
from dataclasses import dataclass, field
from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

from gcdash.model.chance.step import Fate
from gcdash.model.compiled import Floats
from gcdash.model.parameters import Parameters

CONFIDENCE = 0.95


def wilson_interval(successes: int, trials: int) -> tuple[float, float]:
    """Wilson's score interval for a share, at `CONFIDENCE`."""
    z = NormalDist().inv_cdf((1 + CONFIDENCE) / 2)
    middle = (successes + z * z / 2) / (trials + z * z)
    half = z * math.sqrt(successes * (trials - successes) / trials + z * z / 4) / (trials + z * z)
    return 0.0 if successes == 0 else middle - half, 1.0 if successes == trials else middle + half


@dataclass(frozen=True, kw_only=True, eq=False)
class Ensemble:
    """Centers with the same start. Until it is `complete` it holds the first centers only, or, with
    migration, the first days only; a center that is still running then counts as undecided.
    """

    parameters: Parameters
    seed: int
    migration: float
    complete: bool
    outcome: NDArray[np.int8] = field(repr=False)
    """Each center's `Fate`."""
    t_end: Floats = field(repr=False)
    """The day on which each center stopped, lost its last cell for good, or ran out of time."""
    improvement: Floats = field(repr=False)
    """Each center's Σ N Ka at `t_end` over the same at the start; 0 if extinct, NaN if no bottleneck."""
    days: Floats = field(repr=False)
    """From 0 to the last end: evenly spaced at least to the typical end, and ever more widely after it."""
    size: NDArray[np.float32] = field(repr=False)
    """The cells of the first centers (rows) on `days` (columns). A stopped center holds its last value."""
    strong_fraction: NDArray[np.float32] = field(repr=False)
    """Their share of cells with x < 0, likewise; 0 where there are no cells."""

    @property
    def centers(self) -> int:
        return len(self.outcome)

    def count(self, fate: Fate) -> int:
        return int(np.count_nonzero(self.outcome == fate))

    @property
    def recovered(self) -> int:
        return self.count(Fate.RECOVERED)

    @property
    def extinct(self) -> int:
        return self.count(Fate.EXTINCT)

    @property
    def undecided(self) -> int:
        return self.count(Fate.UNDECIDED)

    @property
    def no_bottleneck(self) -> int:
        return self.count(Fate.NO_BOTTLENECK)

    @property
    def counted(self) -> int:
        """The centers that the recovered share and the spleen's improvement are taken over."""
        return self.centers - self.no_bottleneck

    @property
    def recovered_share(self) -> float | None:
        return self.recovered / self.counted if self.counted else None

    @property
    def recovered_interval(self) -> tuple[float, float] | None:
        """Wilson's 95% interval. None with migration, under which centers are not independent trials."""
        return wilson_interval(self.recovered, self.counted) if self.counted and not self.migration else None

    @property
    def median_improvement(self) -> float | None:
        """Of the recovered centers."""
        return self._median(self.improvement)

    @property
    def median_t_end(self) -> float | None:
        """Of the recovered centers."""
        return self._median(self.t_end)

    @property
    def spleen_improvement(self) -> float | None:
        """Σ N Ka of all centers, each at its own end, over the same at the start.

        A dead center adds its founders below the line and nothing above it. An undecided one adds what it
        holds at the time limit. One that had no bottleneck is left out of both.
        """
        return float(np.nansum(self.improvement)) / self.counted if self.counted else None

    def _median(self, values: Floats) -> float | None:
        return float(np.median(values[self.outcome == Fate.RECOVERED])) if self.recovered else None
