"""Random counts for the compiled loops.

Every center carries its own stream, one 64-bit word, so its fate depends on the seed and on its number but
not on the piece or core that computes it. Counts are floats: exact up to 9×10¹⁵, and unable to overflow.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gcdash.model.compiled import compiled

Stream = Any
"""A record with a uint64 field `stream`. Compiled code takes a record by reference, at no cost."""

EXACT_BELOW = 16.0
"""A count with a smaller mean is drawn exactly, and any other from an expansion about the normal law."""

_STRIDE = np.uint64(0x9E3779B97F4A7C15)


def streams(seed: int, first: int, count: int) -> NDArray[np.uint64]:
    """The first words of the streams of centers `first` to `first + count`."""
    return np.random.PCG64(seed).advance(first).random_raw(count)


@compiled
def uniform(source: Stream) -> float:
    """A number in [0, 1), by SplitMix64."""
    word = source.stream + _STRIDE
    source.stream = word
    word = (word ^ (word >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    word = (word ^ (word >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return float(np.int64((word ^ (word >> np.uint64(31))) >> np.uint64(11))) * 2.0**-53


@compiled
def binomial(source: Stream, n: float, p: float) -> float:
    """The successes among n trials of chance p.

    With n and p both negative the same formulas give the negative binomial law: the sum of −n geometric
    counts that each have the mean −p, which should not be above 1.
    """
    flipped = p > 0.5
    if flipped:
        p = 1 - p
    mean, q = n * p, 1 - p
    count = 0.0
    if mean < EXACT_BELOW:
        left = uniform(source)
        if left >= 1 - mean:  # the chance of none is at least 1 − mean
            term, odds = math.exp(n * math.log1p(-p)), p / q
            while left >= term > 0:
                left -= term
                count += 1
                term *= odds * (n - count + 1) / count
            if term <= 0:  # rounding left a sliver beyond the last term
                count = np.floor(mean)
    else:
        radius = u = 0.0
        while not 0 < radius < 1:  # Marsaglia's polar method
            u, v = 2 * uniform(source) - 1, 2 * uniform(source) - 1
            radius = u * u + v * v
        z, spread = u * math.sqrt(-2 * math.log(radius) / radius), math.sqrt(mean * q)
        # Cornish–Fisher terms for the skew, the kurtosis and the rounding to a whole number.
        skew = (q - p) * (z * z - 1) / 6
        tails = z * (14 * p * q - 2 - (1 + 2 * p * q) * z * z) / (72 * spread)
        count = max(0.0, np.floor(mean + spread * z + skew + tails + 0.5))
        if n > 0:
            count = min(count, n)
    return n - count if flipped else count
