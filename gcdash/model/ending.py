"""How a run of the stepper ended, read from its sums."""

import math
from enum import StrEnum
from typing import NamedTuple

from gcdash.model.compiled import Floats, compiled
from gcdash.model.rates import Rates
from gcdash.model.stepper import AFFINITY, BELOW_START, ENERGY, GROWTH_LIMIT, LIVING


class Outcome(StrEnum):
    """Why a run ended. One that runs on ends only at the time limit or by extinction."""

    RECOVERED = "recovered"
    TIME_LIMIT = "time_limit"
    EXTINCT = "extinct"
    NO_BOTTLENECK = "no_bottleneck"


OUTCOMES = (*(outcome.value for outcome in Outcome), "off_scale")
"""What an outcome's number indexes."""
_RECOVERED, _TIME_LIMIT, _EXTINCT, _NO_BOTTLENECK, OFF_SCALE = range(len(OUTCOMES))


class Ending(NamedTuple):
    """The readouts of a run, with NaN for one that it does not have."""

    outcome: int
    improvement: float
    t_end: float
    recovery_day: float
    bottleneck_size: float
    bottleneck_day: float
    mean_log10_ka: float


@compiled
def conclude(sums: Floats, rates: Rates, dt: float) -> Ending:
    """Read the ending, and move the last row of `sums` back to the moment of it."""
    living, last = sums[:, LIVING], len(sums) - 1
    outcome, part = _outcome(living, rates, dt)
    for column in range(sums.shape[1]):
        sums[last, column] = sums[last - 1, column] + part * (sums[last, column] - sums[last - 1, column])
    t_end = min((last - 1 + part) * dt, rates.t_max)
    if rates.t_max - t_end <= 1e-9 * rates.t_max:
        t_end = rates.t_max
    smallest = living.argmin()
    return Ending(
        outcome,
        math.nan if outcome == _NO_BOTTLENECK else sums[last, AFFINITY] / rates.n0,
        t_end,
        t_end if outcome == _RECOVERED else _first_recovery(living, rates.n0, dt, t_end),
        living[smallest],
        t_end if smallest == last else smallest * dt,
        mean_log10_ka(sums[last, LIVING], sums[last, ENERGY], rates),
    )


@compiled
def mean_log10_ka(living: float, energy: float, rates: Rates) -> float:
    """The mean of log10(Ka/Ka_in) from Σ N and Σ N x; NaN over no cells."""
    return (rates.x_in - energy / living) / (rates.kt * math.log(10)) if living > 0 else math.nan


@compiled
def _outcome(living: Floats, rates: Rates, dt: float) -> tuple[int, float]:
    """Why the run ended, and after what part of its last step."""
    n0, before, after = rates.n0, living[-2], living[-1]
    allowed = rates.t_max / dt - (len(living) - 2)
    allowed = 1.0 if allowed > 1 - 1e-9 else allowed
    if after == 0 and allowed == 1:
        return _EXTINCT, 1.0
    if rates.runs_on:
        return _TIME_LIMIT, allowed
    fell = living[:-1].min() < BELOW_START * n0
    target = n0 if fell else GROWTH_LIMIT * n0
    part = (target - before) / (after - before) if after >= target else math.inf
    if part <= allowed:
        return (_RECOVERED if fell else _NO_BOTTLENECK), part
    fell = fell or before + allowed * (after - before) < BELOW_START * n0
    return (_TIME_LIMIT if fell else _NO_BOTTLENECK), allowed


@compiled
def _first_recovery(living: Floats, n0: float, dt: float, t_end: float) -> float:
    fell = False
    for step in range(1, len(living)):
        if fell and living[step] >= n0:
            start, part = (step - 1) * dt, (n0 - living[step - 1]) / (living[step] - living[step - 1])
            return start + part * min(dt, t_end - start)
        fell = fell or living[step] < BELOW_START * n0
    return math.nan
