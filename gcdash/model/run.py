"""One run of the stepper: its outcome, its readouts, and its course in time."""

import math
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from gcdash.model.compiled import Floats, frozen
from gcdash.model.errors import InputError
from gcdash.model.parameters import Parameters
from gcdash.model.spectrum import BIN_WIDTH
from gcdash.model.stepper import (
    AFFINITY,
    BELOW_START,
    ENERGY,
    GROWTH_LIMIT,
    LIVING,
    PAPER_METHOD,
    STRONG,
    Method,
    advance,
)
from gcdash.model.survival import lethal_mutagenesis, survival_probability

BENEFIT_PER_MUTATION = 0.4
"""The paper's typical gain from one beneficial mutation, kcal/mol."""
_GHOST_BINS = 4


class Outcome(StrEnum):
    RECOVERED = "recovered"
    TIME_LIMIT = "time_limit"
    EXTINCT = "extinct"
    NO_BOTTLENECK = "no_bottleneck"


@dataclass(frozen=True, kw_only=True, eq=False)
class Course:
    """The living cells at each step, up to the end. A mean over no cells is 0."""

    t: Floats
    population: Floats
    total_affinity: Floats
    """Σ N Ka as a multiple of its value at the start."""
    strong_fraction: Floats
    mean_x: Floats
    """The mean of X − X*, kcal/mol."""
    mean_log10_ka: Floats
    """The mean of log10(Ka/Ka_in): the measure that experiments report."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Distribution:
    """N(x, t), one row a day. A count below 1 is inflow that is not yet a living cell."""

    t: Floats
    x: Floats
    counts: Floats


@dataclass(frozen=True, kw_only=True)
class Result:
    """The readouts of one run. They count living cells alone."""

    parameters: Parameters
    outcome: Outcome
    improvement: float | None
    """Σ N Ka at the end over Σ N Ka at the start; 0 if extinct, None if there was no bottleneck."""
    t_end: float
    final_size: float
    bottleneck_size: float
    bottleneck_day: float
    strong_fraction: float | None
    """The share of cells with x < 0 at the end; None if extinct."""
    method: Method = field(repr=False)
    work: int = field(repr=False)
    _sums: Floats = field(repr=False, compare=False)
    _living_bins: tuple[int, int] = field(repr=False, compare=False)

    @cached_property
    def survival_probability(self) -> float:
        return survival_probability(self.parameters)

    @property
    def lethal_mutagenesis(self) -> bool:
        return lethal_mutagenesis(self.parameters)

    @property
    def recovery_day(self) -> float | None:
        return self.t_end if self.outcome is Outcome.RECOVERED else None

    @property
    def still_falling(self) -> bool:
        """Whether the time limit came before the bottom of the bottleneck."""
        return self.outcome is Outcome.TIME_LIMIT and self.bottleneck_day == self.t_end

    @property
    def estimated_mutations(self) -> float | None:
        """The paper's estimate of mutations per cell; None where the total affinity did not rise."""
        if self.improvement is None or self.improvement < 1:
            return None
        return self.parameters.kt * math.log(self.improvement) / BENEFIT_PER_MUTATION

    @property
    def course(self) -> Course:
        parameters, sums = self.parameters, self._sums
        t = np.arange(len(sums)) * self.method.dt(parameters)
        t[-1] = self.t_end
        alive = sums[:, LIVING] > 0
        cells = np.where(alive, sums[:, LIVING], 1)
        mean_x = sums[:, ENERGY] / cells
        gain = np.where(alive, parameters.x_in - mean_x, 0) / (parameters.kt * math.log(10))
        return Course(
            t=frozen(t),
            population=sums[:, LIVING],
            total_affinity=frozen(sums[:, AFFINITY] / parameters.n0),
            strong_fraction=frozen(sums[:, STRONG] / cells),
            mean_x=frozen(mean_x),
            mean_log10_ka=frozen(gain),
        )

    def distribution(self, t: ArrayLike | None = None) -> Distribution:
        """N(x, t) on the given days, or on 61 days from the start to the end. It runs the stepper again."""
        days = np.linspace(0, self.t_end, 61) if t is None else np.array(t, dtype=float, ndmin=1)
        if not np.all((days >= 0) & (days <= self.t_end)):
            raise InputError(f"Days must be from 0 to the end of the run, day {self.t_end:g}.")
        position = days / self.method.dt(self.parameters)
        before = np.minimum(position.astype(np.int64), len(self._sums) - 2)
        watched = np.union1d(before, before + 1)
        first, last = self._living_bins[0] - _GHOST_BINS, self._living_bins[1] + _GHOST_BINS
        seen = advance(self.parameters, self.method, watched, (first, last)).counts
        row, weight = np.searchsorted(watched, before), (position - before).clip(0, 1)[:, None]
        return Distribution(
            t=frozen(days),
            x=frozen((self.parameters.x_in + np.arange(first, last + 1) * BIN_WIDTH).round(12)),
            counts=frozen((1 - weight) * seen[row] + weight * seen[row + 1]),
        )


def simulate(parameters: Parameters | None = None, *, method: Method = PAPER_METHOD) -> Result:
    """Run the paper's model once. It computes, and touches no cache."""
    parameters = Parameters() if parameters is None else parameters
    steps, dt = advance(parameters, method), method.dt(parameters)
    outcome, part = _ending(steps.sums[:, LIVING], parameters, dt)
    sums = steps.sums.copy()
    sums[-1] = sums[-2] + part * (sums[-1] - sums[-2])
    t_end = min((len(sums) - 2 + part) * dt, parameters.t_max)
    if math.isclose(t_end, parameters.t_max, rel_tol=1e-9):
        t_end = parameters.t_max
    living, affinity, strong, _ = sums[-1].tolist()
    smallest = int(sums[:, LIVING].argmin())
    return Result(
        parameters=parameters,
        outcome=outcome,
        improvement=None if outcome is Outcome.NO_BOTTLENECK else affinity / parameters.n0,
        t_end=t_end,
        final_size=living,
        bottleneck_size=float(sums[smallest, LIVING]),
        bottleneck_day=t_end if smallest == len(sums) - 1 else smallest * dt,
        strong_fraction=strong / living if living else None,
        method=method,
        work=steps.work,
        _sums=frozen(sums),
        _living_bins=steps.living_bins,
    )


def _ending(living: Floats, parameters: Parameters, dt: float) -> tuple[Outcome, float]:
    """How the run ended, and after what part of its last step."""
    n0, before, after = parameters.n0, float(living[-2]), float(living[-1])
    allowed = parameters.t_max / dt - (len(living) - 2)
    allowed = 1.0 if allowed > 1 - 1e-9 else allowed
    if after == 0 and allowed == 1:
        return Outcome.EXTINCT, 1.0
    fell = bool(living[:-1].min() < BELOW_START * n0)
    target = n0 if fell else GROWTH_LIMIT * n0
    if after >= target and (part := (target - before) / (after - before)) <= allowed:
        return (Outcome.RECOVERED if fell else Outcome.NO_BOTTLENECK), part
    fell = fell or before + allowed * (after - before) < BELOW_START * n0
    return (Outcome.TIME_LIMIT if fell else Outcome.NO_BOTTLENECK), allowed
