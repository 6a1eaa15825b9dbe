"""The compound-Poisson kernel of Eq. 21: where the mutations of one step, one or several, take a cell."""

import numpy as np

from gcdash.model.compiled import Floats, compiled

# The tails are dropped below these shares. Selection amplifies the beneficial one, so it is followed further.
_BENEFICIAL_TAIL = 1e-30
_HARMFUL_TAIL = 1e-14


@compiled
def _one_side(means: Floats, tail: float) -> Floats:
    """The coefficients of exp(Σ means[k] z^k) over k ≥ 1, by Panjer's recursion, until they fade."""
    widest, floor = len(means) - 1, tail * np.exp(means[1:].sum())
    terms = [1.0]
    last = 0
    while len(terms) <= last + widest or terms[-1] > terms[max(0, len(terms) - 1 - widest)]:
        n = len(terms)
        total = 0.0
        for k in range(1, min(n, widest) + 1):
            total += k * means[k] * terms[n - k]
        terms.append(total / n)
        if terms[n] > floor:
            last = n
    return np.array(terms[: last + 1])


@compiled
def mutation_kernel(means: Floats, first_step: int) -> tuple[Floats, int]:
    """The weight of each net jump, and the jump (in bins) of the first weight.

    `means` holds m W E(ΔX, Δt) for consecutive bins from `first_step`. The weights sum to exp(Σ means).
    """
    better = np.zeros(max(0, -first_step) + 1)
    worse = np.zeros(max(0, first_step + len(means) - 1) + 1)
    for j in range(len(means)):
        step = first_step + j
        (better if step < 0 else worse)[abs(step)] = means[j]
    left, right = _one_side(better, _BENEFICIAL_TAIL), _one_side(worse, _HARMFUL_TAIL)
    kernel = np.zeros(len(left) + len(right) - 1)
    for i in range(len(left)):
        for j in range(len(right)):
            kernel[len(left) - 1 - i + j] += left[i] * right[j]
    return kernel * np.exp(worse[0]), 1 - len(left)
