"""The discrete stepper (Eq. 21 and 22), in which a bin below one cell only collects inflow."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gcdash.model.compiled import Floats, Ints, compiled
from gcdash.model.errors import OffScaleError, unchecked_growth
from gcdash.model.infinite import mutation_means
from gcdash.model.kernel import mutation_kernel
from gcdash.model.parameters import Parameters
from gcdash.model.rates import Rates, lead, net_growth, rates_of
from gcdash.model.spectrum import BIN_WIDTH

GROWTH_LIMIT = 1000.0
"""A population that reaches this many times n0 without first falling below it had no bottleneck."""
STRONG_BELOW = -1e-9
"""A cell is strong where y is below this: zero, less the rounding of x_in + k h."""
BELOW_START = 1 - 1e-9
"""A population has fallen once it is below this share of n0: one, less the rounding of many steps."""

LIVING, AFFINITY, STRONG, ENERGY = range(4)
"""The columns of `Steps.sums`: Σ N, Σ N Ka/Ka_in, Σ N over y < 0, and Σ N x, all over living cells."""

STRONGEST_IN_KT = 600  # Ka = exp(600) times 10¹⁵ cells is about the most that a float holds
WEAKEST = 1500.0  # kcal/mol; the weakest accepted selection kills every cell well before this
_MOST_WHEN_CHECKED = 1e15  # cells, under any capacity or growth limit
LARGEST = 1e300  # a sum past this is about to outgrow a float
MAX_WORK = 2_500_000_000
"""The most multiplications that one run may take: about half a second."""
_EXP_WORK = 40  # an exponential takes as long as so many


@compiled
def time_step(b: float, scale: float) -> float:
    return scale * 0.01 / (b * BIN_WIDTH)


@dataclass(frozen=True, kw_only=True)
class Method:
    """The stepper's own settings. The defaults are the paper's; the others serve to check it."""

    dt_scale: float = 1.0
    cutoff: float = 1.0
    saturate: bool = True

    def dt(self, parameters: Parameters) -> float:
        return time_step(parameters.b, self.dt_scale)


PAPER_METHOD = Method()


class Steps(NamedTuple):
    """What `advance` saw. The last step is the first at or past the end of the run."""

    sums: Floats
    """One row a step."""
    living_bins: tuple[int, int]
    """The first and last bin, counted from the founders', that ever held a cell."""
    counts: Floats
    """N of the watched bins at the watched steps that were reached, bins below one cell included."""
    work: int
    """The multiplications done: a measure of cost that is the same on every machine."""


def advance(
    parameters: Parameters,
    method: Method = PAPER_METHOD,
    watched_steps: Ints | None = None,
    watched_bins: tuple[int, int] = (0, 0),
) -> Steps:
    """Step until the population dies or passes the time limit; or, unless it runs on, until it recovers or
    outgrows `GROWTH_LIMIT`."""
    dt, rates, spectrum = method.dt(parameters), rates_of(parameters), parameters.spectrum
    if watched_steps is None:
        watched_steps = np.empty(0, dtype=np.int64)
    counts = np.empty((len(watched_steps), watched_bins[1] - watched_bins[0] + 1))
    sums, living_bins, work, finished = step_through(
        rates if method.saturate else rates._replace(g=math.inf),
        spectrum.share,
        int(spectrum.steps[0]),
        dt,
        max(float(method.cutoff), 1e-100),
        watched_steps,
        watched_bins[0],
        counts,
    )
    if finished:
        return Steps(sums, living_bins, counts, work)
    if parameters.runs_on and parameters.capacity is None and sums[-1, LIVING] > _MOST_WHEN_CHECKED:
        raise unchecked_growth((len(sums) - 1) * dt, sums[-1, LIVING])
    raise OffScaleError


@compiled
def step_through(
    rates: Rates,
    share: Floats,
    first_step: int,
    dt: float,
    cutoff: float,
    watched_steps: Ints,
    first_watched_bin: int,
    counts: Floats,
) -> tuple[Floats, tuple[int, int], int, bool]:
    """Fill `counts`. Returns the sums, the bins that lived, the work, and False if the run went off scale.

    Only the span of living bins is visited, so the width of the grid costs nothing.
    """
    n0, x_in, mixed = rates.n0, rates.x_in, rates.strong_mutation != 1
    kernels, first_jump, width = _kernels(rates, share, first_step, dt)
    full, altered = kernels[0], kernels[1]
    kept_full, kept_altered, reach = full.sum(), altered.sum(), len(full) - 3
    margin = reach + 64
    origin = margin + int((x_in + STRONGEST_IN_KT * rates.kt) / BIN_WIDTH)
    size = origin + int(WEAKEST / BIN_WIDTH) + margin
    sums = np.empty((max(1, math.ceil(rates.t_max / dt - 1e-9)) + 1, 4))
    n, leaving, leading = np.zeros(size), np.empty(size), np.empty(size)
    growth, ka = np.empty(size), np.empty(size)
    n[origin] = n0
    low = high = origin
    lowest, highest = origin + 1, origin
    fell, watched, work = False, 0, 0

    for step in range(len(sums)):
        if low < margin or high >= size - margin or work > MAX_WORK:
            return sums[:step], (0, 0), work, False
        while low <= high and (low < lowest or high > highest):  # tabulate the bins that are new
            i = lowest - 1 if low < lowest else highest + 1
            shift = (i - origin) * BIN_WIDTH
            growth[i], ka[i] = math.exp(net_growth(rates, x_in + shift) * dt), math.exp(-shift / rates.kt)
            lowest, highest = min(lowest, i), max(highest, i)
        if watched < len(watched_steps) and watched_steps[watched] == step:
            for j in range(counts.shape[1]):
                counts[watched, j] = n[origin + first_watched_bin + j]
            watched += 1
        y_in = x_in + rates.drift * (step + 0.5) * dt  # of the founders' bin, in mid-step
        if rates.drift:
            for i in range(low, high + 1):
                growth[i] = math.exp(net_growth(rates, y_in + (i - origin) * BIN_WIDTH) * dt)
            work += (high - low + 1) * _EXP_WORK

        living = affinity = strong = energy = 0.0
        strong_below = STRONG_BELOW - rates.drift * step * dt
        for i in range(low, high + 1):
            leaving[i] = 0.0
            if n[i] >= cutoff:
                x = x_in + (i - origin) * BIN_WIDTH
                living += n[i]
                affinity += n[i] * ka[i]
                energy += n[i] * x
                if x < strong_below:
                    strong += n[i]
                leaving[i], n[i] = n[i] * growth[i], 0.0
        if max(living, affinity) > LARGEST:
            return sums[:step], (0, 0), work, False
        sums[step, LIVING], sums[step, AFFINITY] = living, affinity
        sums[step, STRONG], sums[step, ENERGY] = strong, energy
        fell = fell or living < BELOW_START * n0
        if living == 0 or (not rates.runs_on and living >= (n0 if fell else GROWTH_LIMIT * n0)):
            break

        last_leading = low - 1  # of a bin's cells, the share `lead` take the altered kernel
        while mixed and last_leading < high:
            i = last_leading + 1
            part = lead(rates, y_in + (i - origin) * BIN_WIDTH)
            if part == 0:
                break
            leading[i], leaving[i], last_leading = part * leaving[i], (1 - part) * leaving[i], i
        if rates.crowding:
            grown = kept_full * leaving[low : high + 1].sum()
            grown += kept_altered * leading[low : last_leading + 1].sum()
            spared = _spared_by_crowding(living, grown, rates.crowding * dt)
            for i in range(low, high + 1):
                leaving[i] *= spared
            for i in range(low, last_leading + 1):
                leading[i] *= spared
        _spread(leaving, low, high, full, n, first_jump)
        if last_leading >= low:
            _spread(leading, low, last_leading, altered, n, first_jump)
        work += (high - low + 4 + last_leading + 1 - low) * (reach + 16)
        low, high = low + first_jump, high + first_jump + width - 1
        while low <= high and n[high] < cutoff:
            high -= 1
        while low <= high and n[low] < cutoff:
            low += 1
    return sums[: step + 1], (lowest - origin, highest - origin), work, True


@compiled
def _kernels(rates: Rates, share: Floats, first_step: int, dt: float) -> tuple[Floats, int, int]:
    """A step's kernels at the full mutation rate and at `strong_mutation` times it, each behind three zeros.

    Also their common first jump and width.
    """
    jumps = rates.m * share
    full, first_full = mutation_kernel(mutation_means(jumps, first_step, rates.b, dt), first_step)
    altered, first_altered, factor = full, first_full, rates.strong_mutation
    if factor != 1:
        means = mutation_means(factor * jumps, first_step, rates.b, dt)
        altered, first_altered = mutation_kernel(means, first_step)
    first = min(first_full, first_altered)
    width = max(first_full + len(full), first_altered + len(altered)) - first
    kernels = np.zeros((2, (width + 3 + 15) // 16 * 16 + 3))  # whole vectors
    for j in range(len(full)):
        kernels[0, 3 + first_full - first + j] = full[j]
    for j in range(len(altered)):
        kernels[1, 3 + first_altered - first + j] = altered[j]
    stay_full, stay_altered = math.exp(-jumps.sum() * dt), math.exp(-factor * jumps.sum() * dt)
    for j in range(kernels.shape[1]):
        kernels[0, j] *= stay_full
        kernels[1, j] *= stay_altered
    return kernels, first, width


@compiled
def _spared_by_crowding(before: float, after: float, crowding_dt: float) -> float:
    """The share left by crowding of cells that would, without it, go from `before` to `after` in a step.

    Crowding kills all alike, so the share is 1 / (1 + crowding ∫ N dt), with N the uncrowded number. Taking
    that as exponential gives the logistic curve exactly, and a long step cannot overshoot.
    """
    change = after / before - 1
    if change <= -1:
        return 1.0
    return 1 / (1 + crowding_dt * before * (change / math.log1p(change) if change else 1.0))


@compiled
def _spread(leaving: Floats, low: int, high: int, padded: Floats, n: Floats, first_jump: int) -> None:
    """Add to `n` the cells that leave bins `low` to `high`, by the kernel behind the three zeros of `padded`.

    Four bins go in one pass, which saves three quarters of the writes. Unsigned indices spare numba its
    check for negative ones, which would keep the loop from being vectorised.
    """
    leaving[high + 1] = leaving[high + 2] = leaving[high + 3] = 0.0
    for i in range(low, high + 1, 4):
        n1, n2, n3, n4 = leaving[i], leaving[i + 1], leaving[i + 2], leaving[i + 3]
        start = np.uint64(i + first_jump)
        for j in range(len(padded) - 3):
            n[start + np.uint64(j)] += (
                n1 * padded[j + 3] + n2 * padded[j + 2] + n3 * padded[j + 1] + n4 * padded[j]
            )
