"""The chance model's time step, and its rates as tables over the affinity bins."""

import math
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numba.extending import register_jitable

from gcdash.model.compiled import Floats, Ints, compiled, frozen
from gcdash.model.kernel import mutation_kernel
from gcdash.model.parameters import Parameters
from gcdash.model.rates import Rates, net_growth, rates_of
from gcdash.model.spectrum import BIN_WIDTH, Spectrum
from gcdash.model.stepper import STRONGEST_IN_KT, WEAKEST

X, KA, SURVIVAL, OFFSPRING = range(4)
"""The columns of `Rules.bins`: x; Ka/Ka_in; and the `birth_death_law` of a step while the antigen is full."""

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
    rates: Rates
    bins: Floats
    first_mutation: int
    mutations_below: Floats
    """The running sum of W, from the bin `first_mutation`."""
    moving: float
    """The chance that half a step's mutations, several at once included, take a cell to another bin."""
    first_jump: int
    jumps: Floats
    """The share of those cells that make each net jump, from `first_jump`. Where `strong_mutation` is on,
    each single jump."""
    jumps_below: Floats
    """The running sum of `jumps`."""
    guide: Ints
    """Where to start searching `jumps_below` for each of `GUIDE_SIZE` equal parts of [0, 1)."""


def founders(parameters: Parameters) -> int:
    """n0 as the nearest whole number of cells."""
    return math.floor(parameters.n0 + 0.5)


def step_count(parameters: Parameters, dt_scale: float = 1.0) -> int:
    """The equal steps that fill the time limit. The faster the founders' rates, the shorter the step."""
    rates = parameters.r + _most_mutations(parameters) + parameters.b * (abs(parameters.x_in) + _TYPICAL_JUMP)
    if parameters.capacity is not None:
        rates += parameters.r
    dt = min(_STEP_IN_RATES / rates, _LONGEST_STEP, parameters.t_max / _FEWEST_STEPS)
    return math.ceil(parameters.t_max / (dt * dt_scale) - 1e-9)


@lru_cache(maxsize=16)
def tabulate(parameters: Parameters, dt_scale: float = 1.0) -> Rules:
    """The tables of one scenario. `dt_scale` serves to check the step."""
    spectrum, steps = parameters.spectrum, step_count(parameters, dt_scale)
    dt = parameters.t_max / steps
    moving, first_jump, jumps = _net_jumps(spectrum, _most_mutations(parameters) * (dt / 2))
    longest = int(np.abs(spectrum.steps).max())
    reach = 2 * max(-first_jump, first_jump + len(jumps), longest)
    if parameters.strong_mutation != 1 and moving:
        changing = np.where(spectrum.steps == 0, 0, spectrum.share)
        moving = -math.expm1(-parameters.m * changing.sum() * dt / 2)
        first_jump, jumps, reach = int(spectrum.steps[0]), changing / changing.sum(), max(reach, 4 * longest)
    origin = reach + int((parameters.x_in + STRONGEST_IN_KT * parameters.kt) / BIN_WIDTH)
    shift = np.arange(-origin, int(WEAKEST / BIN_WIDTH) + reach, dtype=np.float64) * BIN_WIDTH
    jumps_below = _running_sum(jumps)
    return Rules(
        founders=float(founders(parameters)),
        origin=origin,
        reach=reach,
        dt=dt,
        steps=steps,
        rates=rates_of(parameters),
        bins=frozen(_bin_table(parameters, shift, shift[reach], dt)),
        first_mutation=int(spectrum.steps[0]),
        mutations_below=_running_sum(spectrum.share),
        moving=moving,
        first_jump=first_jump,
        jumps=frozen(jumps),
        jumps_below=jumps_below,
        guide=frozen(np.searchsorted(jumps_below, np.arange(GUIDE_SIZE) / GUIDE_SIZE, side="right")),
    )


@register_jitable
def birth_death_law(growth: Any, r: float, dt: float) -> tuple[Any, Any]:
    """The chance that a cell's line outlives a step, and the mean number of further cells in one that does.

    It is the exact law of a linear birth–death process (Kendall's), for one growth rate or an array.
    """
    exponent = growth * dt + (growth * dt == 0) * 1e-300
    offspring = r * dt * np.expm1(exponent) / exponent
    return np.minimum(np.exp(exponent) / (1 + offspring), 1.0), offspring


def _most_mutations(parameters: Parameters) -> float:
    return parameters.m * max(1.0, parameters.strong_mutation)


def _bin_table(parameters: Parameters, shift: Floats, strongest: float, dt: float) -> Floats:
    x = parameters.x_in + shift
    ka = np.exp(-np.maximum(shift, strongest) / parameters.kt)
    return np.column_stack([x, ka, *birth_death_law(_growth(rates_of(parameters), x), parameters.r, dt)])


@compiled
def _growth(rates: Rates, x: Floats) -> Floats:
    return np.array([net_growth(rates, y) for y in x])


def _net_jumps(spectrum: Spectrum, mutations: float) -> tuple[float, int, Floats]:
    """With so many mutations on average: the chance of another bin, the first jump, and the share of each."""
    means = mutations * spectrum.share
    kernel, first = mutation_kernel(means, spectrum.steps[0])
    kernel[-first] = 0
    if not kernel.any():
        return 0.0, 0, np.ones(1)
    used = np.flatnonzero(kernel > _RAREST_JUMP * kernel.sum())
    kept = kernel[used[0] : used[-1] + 1]
    return float(kept.sum() * np.exp(-means.sum())), int(first + used[0]), kept / kept.sum()


def _running_sum(shares: Floats) -> Floats:
    sums = np.cumsum(shares)
    return frozen(sums / sums[-1])
