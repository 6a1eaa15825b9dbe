"""Many runs in one compiled call, which holds no lock, so that threads can use every core."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from gcdash.model.compiled import Floats, Ints, compiled, frozen
from gcdash.model.ending import OFF_SCALE, Ending, conclude, mean_log10_ka
from gcdash.model.parameters import Parameters
from gcdash.model.rates import rates_in, rates_table
from gcdash.model.stepper import ENERGY, LIVING, step_through, time_step


@dataclass(frozen=True, kw_only=True, eq=False)
class Batch:
    """One entry for each scenario: what `simulate` gives, with NaN for None and for a run off scale."""

    outcome: Ints
    """Indexes `OUTCOMES`."""
    improvement: Floats
    t_end: Floats
    recovery_day: Floats
    bottleneck_size: Floats
    bottleneck_day: Floats
    mean_log10_ka: Floats
    work: Ints
    cells_by_day: Floats
    """One column for each day asked for. After the end of a run: 0 if it died out, otherwise NaN."""
    mean_log10_ka_by_day: Floats
    """NaN where there are no cells."""


def run_batch(scenarios: Sequence[Parameters], days: ArrayLike = ()) -> Batch:
    """Run scenarios that have the same spectrum.

    `days` is one list for all, or one row for each scenario. Before day 0 a scenario stands at its start.
    """
    asked = np.array(days, dtype=float, ndmin=1)
    asked = np.broadcast_to(asked, (len(scenarios), asked.shape[-1])).copy()
    endings = np.full((len(Ending._fields), len(scenarios)), np.nan)
    by_day = np.full((2, *asked.shape), np.nan)
    work = np.zeros(len(scenarios), dtype=np.int64)
    _run_all(*rates_table(scenarios), asked, endings, by_day, work)
    readouts = dict(zip(Ending._fields, frozen(endings), strict=True))
    readouts["outcome"] = frozen(readouts["outcome"].astype(np.int64))
    cells, means = frozen(by_day)
    return Batch(**readouts, work=frozen(work), cells_by_day=cells, mean_log10_ka_by_day=means)


@compiled
def _run_all(
    table: Floats, share: Floats, first_step: int, days: Floats, endings: Floats, by_day: Floats, work: Ints
) -> None:
    unwatched = np.empty(0, dtype=np.int64), 0, np.empty((0, 0))
    for run in range(len(table)):
        rates = rates_in(table[run])
        dt = time_step(rates.b, 1.0)
        sums, _, work[run], finished = step_through(rates, share, first_step, dt, 1.0, *unwatched)
        if not finished:
            endings[0, run] = OFF_SCALE
            continue
        ending = conclude(sums, rates, dt)
        endings[0, run] = ending.outcome
        for column, value in enumerate(ending[1:]):
            endings[column + 1, run] = value
        for column, day in enumerate(days[run]):
            if day <= ending.t_end * (1 + 1e-12):
                living, energy = _sums_on(max(day, 0.0), sums, dt, ending.t_end)
                by_day[0, run, column], by_day[1, run, column] = living, mean_log10_ka(living, energy, rates)
            elif sums[-1, LIVING] == 0:
                by_day[0, run, column] = 0.0


@compiled
def _sums_on(day: float, sums: Floats, dt: float, t_end: float) -> tuple[float, float]:
    """Σ N and Σ N x between two steps, of which the last may be short."""
    step = min(int(day / dt), len(sums) - 2)
    length = min(dt, t_end - step * dt)
    part = min((day - step * dt) / length, 1.0) if length > 0 else 1.0
    before, after = sums[step], sums[step + 1]
    return (
        before[LIVING] + part * (after[LIVING] - before[LIVING]),
        before[ENERGY] + part * (after[ENERGY] - before[ENERGY]),
    )
