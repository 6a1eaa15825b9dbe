"""One run of the stepper: its outcome, its readouts, and its course in time."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gcdash.model.compiled import Floats, frozen
from gcdash.model.ending import OUTCOMES, Outcome, conclude
from gcdash.model.errors import InputError
from gcdash.model.parameters import Parameters
from gcdash.model.rates import rates_of
from gcdash.model.spectrum import BIN_WIDTH
from gcdash.model.stepper import AFFINITY, BELOW_START, ENERGY, LIVING, PAPER_METHOD, STRONG, Method, advance
from gcdash.model.survival import lethal_mutagenesis, survival_probability

BENEFIT_PER_MUTATION = 0.4
"""The paper's typical gain from one beneficial mutation, kcal/mol."""
_GHOST_BINS = 4
_WATCHED_STEPS, _WATCHED_X = np.arange(4000), (-14, 10)


@dataclass(frozen=True, kw_only=True, eq=False)
class Course:
    """The living cells at each step, up to the end. A mean over no cells is 0."""

    t: Floats
    population: Floats
    total_affinity: Floats
    """Σ N Ka as a multiple of its value at the start."""
    strong_fraction: Floats
    mean_x: Floats
    """The mean of X − X*, kcal/mol, with X* where it was on day 0."""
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
    """Σ N Ka at the end over Σ N Ka at the start; 0 if extinct, None for `NO_BOTTLENECK`."""
    t_end: float
    recovery_day: float | None
    """The first day on which the cells are back at n0 after being below it."""
    final_size: float
    bottleneck_size: float
    bottleneck_day: float
    strong_fraction: float | None
    """The share of cells that beat the day's X* at the end; None if extinct."""
    mean_log10_ka: float | None
    """The mean of log10(Ka/Ka_in) at the end; None if extinct."""
    method: Method = field(repr=False)
    work: int = field(repr=False)
    _sums: Floats = field(repr=False, compare=False)
    _living_bins: tuple[int, int] = field(repr=False, compare=False)
    _watched: Floats | None = field(default=None, repr=False, compare=False)

    @cached_property
    def survival_probability(self) -> float | None:
        """None with crowding or fading antigen, for which there is no formula."""
        return survival_probability(self.parameters)

    @property
    def lethal_mutagenesis(self) -> bool:
        return lethal_mutagenesis(self.parameters)

    @property
    def typical_gain(self) -> float | None:
        """The typical cell's Ka at the end over the founders': the geometric mean. None if extinct."""
        return None if self.mean_log10_ka is None else 10**self.mean_log10_ka

    @property
    def fell(self) -> bool:
        """Whether the population was ever below n0."""
        return self.bottleneck_size < BELOW_START * self.parameters.n0

    @property
    def still_falling(self) -> bool:
        """Whether the time limit came before the bottom of the bottleneck."""
        return self.outcome is Outcome.TIME_LIMIT and self.fell and self.bottleneck_day == self.t_end

    @property
    def estimated_mutations(self) -> float | None:
        """The paper's estimate of mutations per cell; None where the total affinity did not rise.

        None too for a run that runs on, whose improvement counts its growth.
        """
        if self.improvement is None or self.improvement < 1 or self.parameters.runs_on:
            return None
        return self.parameters.kt * math.log(self.improvement) / BENEFIT_PER_MUTATION

    @cached_property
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

    def distribution(self, t: ArrayLike | None = None, *, weakest: float = math.inf) -> Distribution:
        """N(x, t) on the given days, or on 61 days from the start to the end, for x up to `weakest`.

        It runs the stepper again, unless the first run has watched all that is asked for.
        """
        days = np.linspace(0, self.t_end, 61) if t is None else np.array(t, dtype=float, ndmin=1)
        if days.size and not 0 <= days.min() <= days.max() <= self.t_end:
            raise InputError(f"Days must be from 0 to the end of the run, day {self.t_end:g}.")
        x_in, position = self.parameters.x_in, days / self.method.dt(self.parameters)
        before = np.minimum(position.astype(np.int64), len(self._sums) - 2)
        first, last = self._living_bins[0] - _GHOST_BINS, self._living_bins[1] + _GHOST_BINS
        last = int(min(last, (weakest - x_in) / BIN_WIDTH))
        low, high = _watched_bins(self.parameters)
        if (
            self._watched is not None
            and len(self._sums) <= len(self._watched)
            and low <= first < last <= high
        ):
            seen, row = self._watched[:, first - low : last - low + 1], before
        else:
            watched = np.union1d(before, before + 1)
            seen = advance(self.parameters, self.method, watched, (first, last)).counts
            row = np.searchsorted(watched, before)
        weight = np.minimum(position - before, 1)[:, None]
        return Distribution(
            t=frozen(days),
            x=frozen((x_in + np.arange(first, last + 1) * BIN_WIDTH).round(12)),
            counts=frozen((1 - weight) * seen[row] + weight * seen[row + 1]),
        )


def _watched_bins(parameters: Parameters) -> tuple[int, int]:
    low, high = (int((x - parameters.x_in) / BIN_WIDTH) for x in _WATCHED_X)
    return low, high


def simulate(
    parameters: Parameters | None = None, *, method: Method = PAPER_METHOD, watch: bool = False
) -> Result:
    """Run the model once. It computes, and touches no cache. `watch` keeps the bins that pictures show."""
    parameters = Parameters() if parameters is None else parameters
    watched = _WATCHED_STEPS[: int(parameters.t_max / method.dt(parameters)) + 2] if watch else None
    steps = advance(parameters, method, watched, _watched_bins(parameters) if watch else (0, 0))
    sums = steps.sums.copy()
    ending = conclude(sums, rates_of(parameters), method.dt(parameters))
    readouts: dict[str, Any] = {k: None if math.isnan(v) else v for k, v in ending._asdict().items()}
    readouts["outcome"] = Outcome(OUTCOMES[ending.outcome])
    living, _, strong, _ = sums[-1].tolist()
    return Result(
        **readouts,
        parameters=parameters,
        final_size=living,
        strong_fraction=strong / living if living else None,
        method=method,
        work=steps.work,
        _sums=frozen(sums),
        _living_bins=steps.living_bins,
        _watched=steps.counts if watch else None,
    )
