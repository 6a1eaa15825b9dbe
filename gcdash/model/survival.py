"""The odds of passing the bottleneck, from the branching process, and the border of lethal mutagenesis."""

import math
from functools import lru_cache

import numpy as np

from gcdash.model.compiled import Floats, compiled
from gcdash.model.parameters import Parameters
from gcdash.model.spectrum import BIN_WIDTH, Spectrum

SAFE_X = -10 * BIN_WIDTH
"""A lineage that reaches this x counts as having survived."""


@lru_cache(maxsize=256)
def mutation_load(spectrum: Spectrum) -> float:
    """1 − min over θ ≥ 0 of Σ W exp(−θ ΔX): the growth that a lasting lineage loses per unit of m."""
    share, steps = spectrum.share, spectrum.steps
    low, high = 0.0, 20.0  # θ h; the sum is convex in it, so halve the interval by the sign of the slope
    for _ in range(50):
        middle = (low + high) / 2
        terms = share * np.exp(-middle * steps)
        low, high = (middle, high) if terms @ steps > 0 else (low, middle)
    return max(0.0, 1 - float(terms.sum()))


def lethal_m_total(parameters: Parameters) -> float:
    """The mutation rate from which no lineage lasts, however well it binds; infinite if there is none."""
    cost = parameters.lethal_share + parameters.affinity_share * mutation_load(parameters.spectrum)
    return parameters.r / cost if cost > 0 else math.inf


def lethal_mutagenesis(parameters: Parameters) -> bool:
    return parameters.m_total >= lethal_m_total(parameters)


def lineage_survival(parameters: Parameters) -> float:
    """p: the chance that one founder's line reaches `SAFE_X`."""
    if lethal_mutagenesis(parameters):
        return 0.0
    founder = math.ceil((parameters.x_in - SAFE_X) / BIN_WIDTH - 1e-9) - 1
    jumps, first_step = parameters.jumps
    # Lines that stray this far to the weak side are lost. Weak selection lets them stray further.
    weaker = round((8 + 8 * max(1, parameters.m) / parameters.b) / BIN_WIDTH) + 2 * max(0, -first_step)
    x = parameters.x_in + BIN_WIDTH * np.arange(-founder, weaker)
    return _newton(parameters.m - parameters.growth_rate(x), jumps, first_step, parameters.r, founder)


def survival_probability(parameters: Parameters) -> float:
    """P = 1 − (1 − p)^n0: the chance that any founder's line survives, with no time limit."""
    p = lineage_survival(parameters)
    return 1.0 if p >= 1 else -math.expm1(parameters.n0 * math.log1p(-p)) + 0.0


@compiled
def _newton(loss: Floats, jumps: Floats, first_step: int, r: float, founder: int) -> float:
    """Solve −loss p − r p² + Σ jumps p(shifted) = 0, with p = 1 left of the grid and 0 right of it.

    Each Newton step solves for p itself, not for a correction. Its matrix is a banded M-matrix with a
    positive right-hand side, so no pivoting is needed and even a p of 10⁻⁵⁰ keeps its digits.
    """
    size = len(loss)
    below, above = max(0, -first_step), max(0, first_step + len(jumps) - 1)
    band = np.empty((size, below + above + 1))
    right = np.empty(size)
    p = np.ones(size + above)
    p[size:] = 0
    for _ in range(200):
        band[:] = 0
        for i in range(size):
            band[i, below] = loss[i] + 2 * r * p[i]
            right[i] = r * p[i] ** 2
            for j in range(len(jumps)):
                if i + first_step + j < 0:
                    right[i] += jumps[j]
                else:
                    band[i, below + first_step + j] -= jumps[j]
        for i in range(size):
            if band[i, below] < 1e-150:  # a neutral bin that cannot mutate: p halves for ever
                return 0.0
            for down in range(1, min(below, size - 1 - i) + 1):
                factor = band[i + down, below - down] / band[i, below]
                right[i + down] -= factor * right[i]
                for j in range(1, above + 1):
                    band[i + down, below - down + j] -= factor * band[i, below + j]
        before = p[founder]
        for i in range(size - 1, -1, -1):
            total = right[i]
            for j in range(1, above + 1):
                total -= band[i, below + j] * p[i + j]
            p[i] = total / band[i, below]
        if abs(before - p[founder]) <= 1e-11 * before:
            return min(p[founder], 1.0)
    return 0.0  # still halving after 200 steps: the root is 0
