"""An ensemble's readouts: the centers' fates, the spleen's improvement, and the courses in time."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from gcdash.model.chance.step import Fate
from gcdash.model.compiled import Floats
from gcdash.model.parameters import Parameters
from gcdash.studies.ensemble.intervals import interval_around, mean_interval, wilson_interval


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
    """Each center's `Fate`. One that runs on is extinct if it ends empty, else recovered if it ever was."""
    t_end: Floats = field(repr=False)
    """The day on which each center stopped, lost its last cell for good, or ran out of time."""
    recovery_day: Floats = field(repr=False)
    """The day on which each center first recovered; NaN if it never did."""
    improvement: Floats = field(repr=False)
    """Each center's Σ N Ka at `t_end` over the same at the start; 0 if extinct, NaN if no bottleneck."""
    days: Floats = field(repr=False)
    """From 0 to the last end: evenly spaced at least to the typical end, and ever more widely after it."""
    size: NDArray[np.float32] = field(repr=False)
    """The cells of the first centers (rows) on `days` (columns). A stopped center holds its last value."""
    strong_fraction: NDArray[np.float32] = field(repr=False)
    """Their share of cells that beat the day's X*, likewise; 0 where there are no cells."""
    other_spleens: tuple[float, ...] = field(default=(), repr=False)
    """The improvements of more spleens like this one, which `with_spread` adds."""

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
    def median_recovery_day(self) -> float | None:
        """Of the recovered centers. It differs from `median_t_end` only where they run on."""
        return self._median(self.recovery_day)

    @property
    def spleen_improvement(self) -> float | None:
        """Σ N Ka of all centers, each at its own end, over the same at the start.

        A dead center adds its founders below the line and nothing above it. An undecided one adds what it
        holds at the time limit. One that had no bottleneck is left out of both.
        """
        return float(np.nansum(self.improvement)) / self.counted if self.counted else None

    @property
    def spleen_interval(self) -> tuple[float, float] | None:
        """A 95% interval around `spleen_improvement` for its mean over many spleens.

        Isolated centers are independent, so their own spread gives it. With migration they share their
        luck, and it takes `other_spleens`. None where there is no spread to judge by.
        """
        if self.spleen_improvement is None:
            return None
        if self.migration:
            return interval_around(self.spleen_improvement, np.array(self.other_spleens))
        return mean_interval(self.improvement[self.outcome != Fate.NO_BOTTLENECK])

    def _median(self, values: Floats) -> float | None:
        return float(np.median(values[self.outcome == Fate.RECOVERED])) if self.recovered else None
