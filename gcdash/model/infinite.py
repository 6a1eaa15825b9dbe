"""The exact solution for an infinite population with unsaturated growth (Eq. 14, 15 and 19)."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from gcdash.model.compiled import Floats, compiled, frozen
from gcdash.model.errors import InputError, OffScaleError
from gcdash.model.parameters import Parameters
from gcdash.model.spectrum import BIN_WIDTH

_MAX_EXPONENT = 600.0
_MAX_BINS = 2**20


@compiled
def mutation_means(jumps: Floats, first_step: int, b: float, t: float) -> Floats:
    """m W(ΔX) E(ΔX, t): the mean count of each mutation in a cell alive on day `t`.

    `jumps` holds m W for consecutive bins from `first_step`.
    """
    means = np.empty(len(jumps))
    for j in range(len(jumps)):
        rate = b * (first_step + j) * BIN_WIDTH
        means[j] = jumps[j] * (-math.expm1(min(-rate * t, _MAX_EXPONENT)) / rate if rate else t)
    return means


@compiled
def _summed_means(jumps: Floats, first_step: int, b: float, days: Floats) -> Floats:
    return np.array([mutation_means(jumps, first_step, b, t).sum() for t in days])


def infinite_log_total(parameters: Parameters, t: ArrayLike) -> Floats:
    """ln N(t) of Eq. 14, for one day or many.

    N grows like exp(exp(t)), so even its logarithm would overflow; that levels off near 10²⁵⁸ instead.
    """
    if not parameters.follows_paper:
        raise InputError(
            "Eq. 14 holds for the paper's model only. Beyond it, run the stepper with a large n0."
        )
    days = np.asarray(t, dtype=float)
    if not np.all((days >= 0) & np.isfinite(days)):
        raise InputError("Days must be finite and not negative.")
    decline = (parameters.b * parameters.x_in + parameters.m) * days
    gained = _summed_means(*parameters.jumps, parameters.b, days.flatten()).reshape(days.shape)
    return math.log(parameters.n0) - decline + gained


@dataclass(frozen=True, kw_only=True, eq=False)
class InfiniteDistribution:
    """N(x, t) = exp(`log_total`) × `share`. Shares are exact to about 10⁻¹³ of the whole."""

    x: Floats
    share: Floats
    log_total: float


def infinite_distribution(parameters: Parameters, t: float) -> InfiniteDistribution:
    """Eq. 19 for all mutations at once: the total, spread by independent Poisson counts of each."""
    log_total = float(infinite_log_total(parameters, t))
    means, steps = mutation_means(*parameters.jumps, parameters.b, float(t)), parameters.spectrum.steps
    reach = 10 * math.sqrt(means @ steps**2) + 16 * np.abs(steps).max() + 1
    if 2 * reach > _MAX_BINS:
        raise OffScaleError(f"By day {t:g} the infinite population spreads over more than a million bins.")
    size = 2 ** math.ceil(math.log2(2 * reach))
    bins = round(float(means @ steps)) - size // 2 + np.arange(size)
    jumps = np.zeros(size)
    jumps[steps % size] = means
    transform = np.fft.rfft(jumps)
    share = np.fft.irfft(np.exp(transform - transform[0]), size)[bins % size].clip(min=0)
    return InfiniteDistribution(
        x=frozen(parameters.x_in + bins * BIN_WIDTH), share=frozen(share / share.sum()), log_total=log_total
    )
