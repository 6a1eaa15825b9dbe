"""The paper's "all or none" (Fig. 5): the strong fraction of centers that started on random days."""

from dataclasses import dataclass

import numpy as np

from gcdash.model.chance.step import Fate
from gcdash.model.compiled import Floats, Ints, frozen
from gcdash.model.quantity import Quantity
from gcdash.model.run import Result
from gcdash.studies.ensemble.result import Ensemble

FRACTION_BINS = 10

LOOKS = Quantity(
    name="looks",
    label="Starting days for each course",
    default=1,
    accepted=(1, 100),
    whole=True,
    help="Using each course several times, each with its own starting day, smooths the histogram.",
)

_ENDED_WITHIN_WINDOW = 0.95


@dataclass(frozen=True, kw_only=True, eq=False)
class AllOrNone:
    """Centers seen at one moment. The histogram holds those that are under way, as the paper's does."""

    edges: Floats
    """The bins of the strong fraction, from 0 to 1."""
    counts: Ints
    stopped: int
    """Those that had already recovered, or outgrown the limit without a bottleneck."""
    empty: int
    """Those with no cells, which have no strong fraction."""
    window: float
    """The centers started evenly at random over so many days before that moment."""

    @property
    def shares(self) -> Floats:
        return self.counts / max(1, self.counts.sum())


def all_or_none(ensemble: Ensemble, *, looks: int = int(LOOKS.default)) -> AllOrNone:
    """See each kept course at a random age, drawn from the ensemble's seed.

    The ages run up to the day by which 95% of the centers have ended: any older would add few that are
    under way.
    """
    kept, days = len(ensemble.size), ensemble.days
    window = float(np.quantile(ensemble.t_end, _ENDED_WITHIN_WINDOW))
    ages = window * np.random.default_rng([ensemble.seed, 1]).random((kept, int(LOOKS.check(looks))))
    rows, nearest = np.arange(kept)[:, None], np.searchsorted((days[:-1] + days[1:]) / 2, ages)
    over = ages >= ensemble.t_end[rows]
    stopped = over & np.isin(ensemble.outcome[rows], (Fate.RECOVERED, Fate.NO_BOTTLENECK))
    under_way = ~over & (ensemble.size[rows, nearest] > 0)
    counts, edges = np.histogram(ensemble.strong_fraction[rows, nearest][under_way], _edges())
    return AllOrNone(
        edges=frozen(edges),
        counts=frozen(counts),
        stopped=int(stopped.sum()),
        empty=int((~stopped & ~under_way).sum()),
        window=window,
    )


def typical_shares(result: Result) -> Floats:
    """The paper's method, on the same bins: the share of its time that the stepper's run spends in each."""
    course = result.course
    alive = course.population[1:] > 0
    after = np.where(alive, course.strong_fraction[1:], course.strong_fraction[:-1])
    fraction = np.clip((course.strong_fraction[:-1] + after) / 2, 0, 1)
    days, _ = np.histogram(fraction, _edges(), weights=np.diff(course.t))
    return frozen(days / days.sum())


def _edges() -> Floats:
    return np.linspace(0, 1, FRACTION_BINS + 1)
