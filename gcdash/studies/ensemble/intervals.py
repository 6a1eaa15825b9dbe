"""Confidence intervals for an ensemble's readouts."""

import math
from statistics import NormalDist

import numpy as np

from gcdash.model.compiled import Floats

CONFIDENCE = 0.95
FEWEST_VALUES = 3


def wilson_interval(successes: int, trials: int) -> tuple[float, float]:
    """Wilson's score interval for a share."""
    z = NormalDist().inv_cdf((1 + CONFIDENCE) / 2)
    middle = (successes + z * z / 2) / (trials + z * z)
    half = z * math.sqrt(successes * (trials - successes) / trials + z * z / 4) / (trials + z * z)
    return 0.0 if successes == 0 else middle - half, 1.0 if successes == trials else middle + half


def mean_interval(values: Floats) -> tuple[float, float] | None:
    """For the mean of independent values that are not negative, and of which a few may be very large.

    It is Student's interval with Hall's (1992) cubic correction for skew.
    """
    if (spread := _spread(values)) is None:
        return None
    count, mean = len(values), float(values.mean())
    bend = float((((values - mean) / spread) ** 3).mean()) / (3 * math.sqrt(count))

    def end(t: float) -> float:
        root = math.cbrt(1 + 3 * bend * (t - bend / 2))
        corrected = 3 * (t - bend / 2) / (root * root + root + 1)  # (root − 1) / bend, also at no skew
        return max(0.0, mean - corrected * spread / math.sqrt(count))

    return end(_student(count)), end(-_student(count))


def interval_around(value: float, others: Floats) -> tuple[float, float] | None:
    """For the mean of the law from which `value` came, with the spread of other draws from it."""
    if (spread := _spread(others)) is None:
        return None
    half = _student(len(others)) * spread
    return max(0.0, value - half), value + half


def _spread(values: Floats) -> float | None:
    """The standard deviation, also of values whose squares overflow; None if there is none to see."""
    if len(values) < FEWEST_VALUES or values.min() == values.max():
        return None
    return float(np.std(values / values.max(), ddof=1) * values.max())


def _student(count: int) -> float:
    from scipy.special import stdtrit  # slow to import

    return float(stdtrit(count - 1, (1 + CONFIDENCE) / 2))
