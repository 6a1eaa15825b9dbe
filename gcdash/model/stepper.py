"""The discrete stepper (Eq. 21 and 22), in which a bin below one cell only collects inflow."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gcdash.model.compiled import Floats, Ints, compiled
from gcdash.model.errors import OffScaleError
from gcdash.model.infinite import mutation_means
from gcdash.model.kernel import mutation_kernel
from gcdash.model.parameters import Parameters
from gcdash.model.spectrum import BIN_WIDTH

GROWTH_LIMIT = 1000.0
"""A population that reaches this many times n0 without first falling below it had no bottleneck."""
STRONG_BELOW = -1e-9
"""A cell is strong where x is below this: zero, less the rounding of x_in + k h."""
BELOW_START = 1 - 1e-9
"""A population has fallen once it is below this share of n0: one, less the rounding of many steps."""

LIVING, AFFINITY, STRONG, ENERGY = range(4)
"""The columns of `Steps.sums`: Σ N, Σ N Ka/Ka_in, Σ N over x < 0, and Σ N x, all over living cells."""

STRONGEST_IN_KT = 600  # Ka = exp(600) times 10¹⁵ cells is about the most that a float holds
WEAKEST = 1500.0  # kcal/mol; the weakest accepted selection kills every cell well before this
MAX_WORK = 2_500_000_000
"""The most multiplications that one run may take: about half a second."""


@dataclass(frozen=True, kw_only=True)
class Method:
    """The stepper's own settings. The defaults are the paper's; the others serve to check it."""

    dt_scale: float = 1.0
    cutoff: float = 1.0
    saturate: bool = True

    def dt(self, parameters: Parameters) -> float:
        return self.dt_scale * 0.01 / (parameters.b * BIN_WIDTH)


PAPER_METHOD = Method()


class Steps(NamedTuple):
    """What `advance` saw. The last step is the first at or past the end of the run."""

    sums: Floats
    """One row a step."""
    living_bins: tuple[int, int]
    """The first and last bin, counted from the founders', that ever held a cell."""
    counts: Floats
    """N of the watched bins at the watched steps, bins below one cell included."""
    work: int
    """The multiplications done: a measure of cost that is the same on every machine."""


def advance(
    parameters: Parameters,
    method: Method = PAPER_METHOD,
    watched_steps: Ints | None = None,
    watched_bins: tuple[int, int] = (0, 0),
) -> Steps:
    """Step until the population recovers, dies, outgrows `GROWTH_LIMIT` or passes the time limit."""
    dt = method.dt(parameters)
    if watched_steps is None:
        watched_steps = np.empty(0, dtype=np.int64)
    counts = np.zeros((len(watched_steps), watched_bins[1] - watched_bins[0] + 1))
    sums = np.empty((max(1, math.ceil(parameters.t_max / dt - 1e-9)) + 1, 4))
    last, lowest, highest, work = _advance(
        parameters.n0,
        parameters.x_in,
        dt,
        parameters.b,
        parameters.g if method.saturate else math.inf,
        parameters.kt,
        *parameters.jumps,
        max(method.cutoff, 1e-100),
        sums,
        watched_steps,
        watched_bins[0],
        counts,
    )
    if last < 0:
        raise OffScaleError
    return Steps(sums[: last + 1], (lowest, highest), counts, work)


@compiled
def _advance(
    n0: float,
    x_in: float,
    dt: float,
    b: float,
    g: float,
    kt: float,
    jumps: Floats,
    first_step: int,
    cutoff: float,
    sums: Floats,
    watched_steps: Ints,
    first_watched_bin: int,
    counts: Floats,
) -> tuple[int, int, int, int]:
    """Fill `sums` and `counts`. Returns the last step (−1 if off scale), the bins that lived, and the work.

    Only the span of living bins is visited, so the width of the grid costs nothing.
    """
    kernel, first_jump = mutation_kernel(mutation_means(jumps, first_step, b, dt), first_step)
    reach = (len(kernel) + 3 + 15) // 16 * 16  # whole vectors
    padded = np.zeros(reach + 3)
    padded[3 : 3 + len(kernel)] = kernel * math.exp(-jumps.sum() * dt)
    margin = reach + 64
    origin = margin + int((x_in + STRONGEST_IN_KT * kt) / BIN_WIDTH)
    size = origin + int(WEAKEST / BIN_WIDTH) + margin
    n, leaving = np.zeros(size), np.empty(size)
    growth, ka = np.empty(size), np.empty(size)
    n[origin] = n0
    low = high = origin
    lowest, highest = origin + 1, origin
    fell, watched, work = False, 0, 0

    for step in range(len(sums)):
        if low < margin or high >= size - margin or work > MAX_WORK:
            return -1, 0, 0, work
        while low <= high and (low < lowest or high > highest):  # tabulate the bins that are new
            i = lowest - 1 if low < lowest else highest + 1
            shift = (i - origin) * BIN_WIDTH
            growth[i], ka[i] = math.exp(min(-b * (x_in + shift), g) * dt), math.exp(-shift / kt)
            lowest, highest = min(lowest, i), max(highest, i)
        if watched < len(watched_steps) and watched_steps[watched] == step:
            for j in range(counts.shape[1]):
                counts[watched, j] = n[origin + first_watched_bin + j]
            watched += 1

        living = affinity = strong = energy = 0.0
        for i in range(low, high + 1):
            leaving[i] = 0.0
            if n[i] >= cutoff:
                x = x_in + (i - origin) * BIN_WIDTH
                living += n[i]
                affinity += n[i] * ka[i]
                energy += n[i] * x
                if x < STRONG_BELOW:
                    strong += n[i]
                leaving[i], n[i] = n[i] * growth[i], 0.0
        sums[step, LIVING], sums[step, AFFINITY] = living, affinity
        sums[step, STRONG], sums[step, ENERGY] = strong, energy
        fell = fell or living < BELOW_START * n0
        if living == 0 or living >= (n0 if fell else GROWTH_LIMIT * n0):
            break

        _spread(leaving, low, high, padded, n, first_jump)
        work += (high - low + 4) * (reach + 16)
        low, high = low + first_jump, high + first_jump + len(kernel) - 1
        while low <= high and n[high] < cutoff:
            high -= 1
        while low <= high and n[low] < cutoff:
            low += 1
    return step, lowest - origin, highest - origin, work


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
