"""What an ensemble will cost, judged from a short trial run.

Work is counted and never timed, so every machine cuts an ensemble into the same pieces.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from gcdash.model.chance.centers import new_centers, run_isolated
from gcdash.model.chance.rules import founders, tabulate
from gcdash.model.parameters import QUANTITIES, Parameters

WORK_PER_SECOND = 2e7
"""Units of work, each about one random count, that one present-day core does."""

_TRIAL_WORK = WORK_PER_SECOND / 100
_TRIAL_CENTERS = 500
_MIGRATION_FACTOR = 2.0  # moving the cells, and refilling centers that would have stayed empty


class Trial(NamedTuple):
    """The means over one center's life."""

    work: float
    steps: float


@lru_cache(maxsize=64)
def trial(parameters: Parameters) -> Trial:
    """Run isolated centers for some 10 ms, or for 50 ms if that is too short for even one."""
    rules = tabulate(parameters)
    for count, budget in ((_TRIAL_CENTERS, _TRIAL_WORK), (1, 4 * _TRIAL_WORK)):
        centers = new_centers(rules, 0, 0, count)
        finished, work = run_isolated(rules, centers, np.arange(0), np.zeros((0, 0, 2), np.float32), budget)
        steps = float(np.ceil(centers["t_end"] / rules.dt).sum())
        if finished:
            return Trial(work / finished, max(1.0, steps / finished))
    return Trial(work * rules.steps / steps, rules.steps)  # suppose that it lasts to the time limit


def pooled(parameters: Parameters, centers: int) -> Parameters:
    """All the centers as one population: their founders and their room, as far as those are accepted."""
    n0, capacity = min(founders(parameters) * centers, QUANTITIES["n0"].accepted[1]), parameters.capacity
    if capacity is not None:
        capacity = min(max(capacity * centers, n0), QUANTITIES["capacity"].accepted[1])
    return parameters.replace(n0=n0, capacity=capacity)


def expected_work(parameters: Parameters, centers: int, migration: float) -> float:
    """With migration, centers that would die alone may last as long as the pooled population."""
    alone = trial(parameters)
    if migration == 0:
        return centers * alone.work
    lasting = tabulate(parameters).steps if parameters.runs_on else trial(pooled(parameters, centers)).steps
    steps = max(alone.steps, lasting)
    return _MIGRATION_FACTOR * centers * steps * alone.work / alone.steps
