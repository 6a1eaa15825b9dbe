"""The odds of passing the bottleneck, from the branching process, and the border of lethal mutagenesis."""

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from gcdash.model.compiled import Floats, compiled
from gcdash.model.parameters import Parameters
from gcdash.model.rates import Rates, mutation_factor, net_growth, rates_in, rates_of, rates_table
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
    """The mutation rate from which no lineage lasts, however well it binds; infinite if there is none.

    The best binders bear `strong_mutation` times the cost. But once g ≤ 0, no cell counts as one of them.
    """
    cost = parameters.lethal_share + parameters.affinity_share * mutation_load(parameters.spectrum)
    cost = max(parameters.strong_mutation * cost, parameters.lethal_share)
    return parameters.r / cost if cost > 0 else math.inf


def lethal_mutagenesis(parameters: Parameters) -> bool:
    return parameters.m_total >= lethal_m_total(parameters)


def has_odds(parameters: Parameters) -> bool:
    """Whether the formula holds: it needs lineages that ignore each other and the day."""
    return parameters.capacity is None and parameters.antigen_half_life is None


def lineage_survival(parameters: Parameters) -> float:
    """p: the chance that one founder's line reaches `SAFE_X`, without crowding or fading antigen."""
    if lethal_mutagenesis(parameters):
        return 0.0
    return _lineage(rates_of(parameters), parameters.spectrum.share, int(parameters.spectrum.steps[0]))


def survival_probability(parameters: Parameters) -> float | None:
    """P = 1 − (1 − p)^n0: the chance that any founder's line survives, with no time limit.

    None with crowding or fading antigen.
    """
    return _any_of(parameters.n0, lineage_survival(parameters)) if has_odds(parameters) else None


def survival_probabilities(scenarios: Sequence[Parameters]) -> Floats:
    """P of scenarios that have the same spectrum, in one compiled call. NaN stands for None."""
    odds = np.array([0.0 if has_odds(p) else np.nan for p in scenarios])
    hopeful = [i for i, p in enumerate(scenarios) if has_odds(p) and not lethal_mutagenesis(p)]
    odds[hopeful] = _odds_of_all(*rates_table([scenarios[i] for i in hopeful]))
    return odds


@compiled
def _odds_of_all(table: Floats, share: Floats, first_step: int) -> Floats:
    odds = np.empty(len(table))
    for run in range(len(table)):
        rates = rates_in(table[run])
        odds[run] = _any_of(rates.n0, _lineage(rates, share, first_step))
    return odds


@compiled
def _any_of(n0: float, p: float) -> float:
    return 1.0 if p >= 1 else -math.expm1(n0 * math.log1p(-p)) + 0.0


@compiled
def _lineage(rates: Rates, share: Floats, first_step: int) -> float:
    founder = math.ceil((rates.x_in - SAFE_X) / BIN_WIDTH - 1e-9) - 1
    # Lines that stray this far to the weak side are lost. Weak selection lets them stray further.
    weaker = round((8 + 8 * max(1, rates.m) / rates.b) / BIN_WIDTH) + 2 * max(0, -first_step)
    loss, factor = np.empty(founder + weaker), np.empty(founder + weaker)
    for i in range(founder + weaker):
        x = rates.x_in + BIN_WIDTH * (i - founder)
        factor[i] = mutation_factor(rates, x)
        loss[i] = factor[i] * rates.m - net_growth(rates, x)
    return _newton(loss, factor, rates.m * share, first_step, rates.r, founder)


@compiled
def _newton(loss: Floats, factor: Floats, jumps: Floats, first_step: int, r: float, founder: int) -> float:
    """Solve −loss p − r p² + factor Σ jumps p(shifted) = 0, with p = 1 left of the grid and 0 right of it.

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
                    right[i] += factor[i] * jumps[j]
                else:
                    band[i, below + first_step + j] -= factor[i] * jumps[j]
        for i in range(size):
            if band[i, below] < 1e-150:  # a neutral bin that cannot mutate: p halves for ever
                return 0.0
            for down in range(1, min(below, size - 1 - i) + 1):
                ratio = band[i + down, below - down] / band[i, below]
                right[i + down] -= ratio * right[i]
                for j in range(1, above + 1):
                    band[i + down, below - down + j] -= ratio * band[i, below + j]
        before = p[founder]
        for i in range(size - 1, -1, -1):
            total = right[i]
            for j in range(1, above + 1):
                total -= band[i, below + j] * p[i + j]
            p[i] = total / band[i, below]
        if abs(before - p[founder]) <= 1e-11 * before:
            return min(p[founder], 1.0)
    return 0.0  # still halving after 200 steps: the root is 0
