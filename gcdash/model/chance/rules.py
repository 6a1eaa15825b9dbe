"""The chance model's time step, and its rates as tables over the affinity bins.

Each cell divides at rate r, dies at rate r − B(x), and jumps by ΔX at rate m W(ΔX).
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from gcdash.model.compiled import Floats, Ints, frozen
from gcdash.model.kernel import mutation_kernel
from gcdash.model.parameters import Parameters
from gcdash.model.spectrum import BIN_WIDTH
from gcdash.model.stepper import STRONG_BELOW, STRONGEST_IN_KT, WEAKEST

X, KA, EVENT_RATE, SURVIVAL, OFFSPRING = range(5)
"""The columns of `Rules.bins`: x less its rounding, so that a strong cell's is negative; Ka/Ka_in; a cell's
divisions, deaths and mutations a day; the chance that its line outlives a step; and the mean number of
further cells in a line that does."""

GUIDE_SIZE = 256

_STEP_IN_RATES = 0.4
_LONGEST_STEP = 0.05  # days, so that a course of three days has 60 points
_FEWEST_STEPS = 64
_TYPICAL_JUMP = 2.0  # kcal/mol
_RAREST_JUMP = 1e-17  # as a share of the cells that move; a random float cannot tell less


class Rules(NamedTuple):
    """One scenario as the compiled loops take it."""

    founders: float
    origin: int
    """The founders' row of `bins`."""
    reach: int
    """No step takes a cell further than so many bins. The first and last `reach` rows are off scale."""
    dt: float
    steps: int
    r: float
    m: float
    bins: Floats
    first_mutation: int
    mutations_below: Floats
    """The running sum of W, from the bin `first_mutation`."""
    moving: float
    """The chance that half a step's mutations, several at once included, take a cell to another bin."""
    first_jump: int
    jumps: Floats
    """The share of those cells that make each net jump, from `first_jump`."""
    jumps_below: Floats
    """The running sum of `jumps`."""
    guide: Ints
    """Where to start searching `jumps_below` for each of `GUIDE_SIZE` equal parts of [0, 1)."""


def founders(parameters: Parameters) -> int:
    """n0 as the nearest whole number of cells."""
    return math.floor(parameters.n0 + 0.5)


def step_count(parameters: Parameters, dt_scale: float = 1.0) -> int:
    """The equal steps that fill the time limit. The faster the founders' rates, the shorter the step."""
    rates = parameters.r + parameters.m + parameters.b * (abs(parameters.x_in) + _TYPICAL_JUMP)
    dt = min(_STEP_IN_RATES / rates, _LONGEST_STEP, parameters.t_max / _FEWEST_STEPS)
    return math.ceil(parameters.t_max / (dt * dt_scale) - 1e-9)


@lru_cache(maxsize=16)
def tabulate(parameters: Parameters, dt_scale: float = 1.0) -> Rules:
    """The tables of one scenario. `dt_scale` serves to check the step."""
    spectrum, steps = parameters.spectrum, step_count(parameters, dt_scale)
    dt = parameters.t_max / steps
    moving, first_jump, jumps = _net_jumps(parameters, dt / 2)
    reach = 2 * max(-first_jump, first_jump + len(jumps), int(np.abs(spectrum.steps).max()))
    origin = reach + int((parameters.x_in + STRONGEST_IN_KT * parameters.kt) / BIN_WIDTH)
    shift = np.arange(-origin, int(WEAKEST / BIN_WIDTH) + reach, dtype=np.float64) * BIN_WIDTH
    jumps_below = _running_sum(jumps)
    return Rules(
        founders=float(founders(parameters)),
        origin=origin,
        reach=reach,
        dt=dt,
        steps=steps,
        r=parameters.r,
        m=parameters.m,
        bins=frozen(_bin_table(parameters, shift, shift[reach], dt)),
        first_mutation=int(spectrum.steps[0]),
        mutations_below=_running_sum(spectrum.share),
        moving=moving,
        first_jump=first_jump,
        jumps=frozen(jumps),
        jumps_below=jumps_below,
        guide=frozen(np.searchsorted(jumps_below, np.arange(GUIDE_SIZE) / GUIDE_SIZE, side="right")),
    )


def _bin_table(parameters: Parameters, shift: Floats, strongest: float, dt: float) -> Floats:
    """The last two columns are the exact law of a linear birth–death process (Kendall's)."""
    x = parameters.x_in + shift
    growth = parameters.growth_rate(x)
    exponent = np.where(growth == 0, 1e-300, growth * dt)
    offspring = parameters.r * dt * np.expm1(exponent) / exponent
    survival = np.minimum(np.exp(exponent) / (1 + offspring), 1)
    ka = np.exp(-np.maximum(shift, strongest) / parameters.kt)
    events = 2 * parameters.r - growth + parameters.m
    return np.column_stack([x - STRONG_BELOW, ka, events, survival, offspring])


def _net_jumps(parameters: Parameters, days: float) -> tuple[float, int, Floats]:
    """The chance of ending these days in another bin, the first such jump, and the share of each."""
    means = parameters.m * days * parameters.spectrum.share
    kernel, first = mutation_kernel(means, parameters.spectrum.steps[0])
    kernel[-first] = 0
    if not kernel.any():
        return 0.0, 0, np.ones(1)
    used = np.flatnonzero(kernel > _RAREST_JUMP * kernel.sum())
    kept = kernel[used[0] : used[-1] + 1]
    return float(kept.sum() * np.exp(-means.sum())), int(first + used[0]), kept / kept.sum()


def _running_sum(shares: Floats) -> Floats:
    sums = np.cumsum(shares)
    return frozen(sums / sums[-1])
