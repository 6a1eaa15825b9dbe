"""The random counts against scipy's laws."""

import numba
import numpy as np
import pytest
from scipy import stats

from gcdash.model.chance.draws import binomial, streams, uniform
from gcdash.model.chance.step import CENTER

DRAWS = 400_000
KS_LIMIT = 1.95 / DRAWS**0.5  # a true law passes 999 times in 1000


@numba.njit
def _sample(sources, n, p, count):
    return np.array([binomial(sources[0], n, p) for _ in range(count)])


def sources(count=1):
    centers = np.zeros(count, CENTER)
    centers["stream"] = streams(7, 0, count)
    return centers


def distance(sample, law):
    values, counts = np.unique(sample, return_counts=True)
    seen = slice(None, None, max(1, len(values) // 200))
    return np.abs(np.cumsum(counts)[seen] / len(sample) - law.cdf(values[seen])).max()


@pytest.mark.parametrize(
    ("n", "p"),
    [(1, 0.3), (7, 0.9), (31, 0.5), (32, 0.5), (60, 0.7), (1000, 0.0159), (1000, 0.0161), (1e6, 0.86)],
)
def test_binomial_law(n, p):
    assert distance(_sample(sources(), float(n), p, DRAWS), stats.binom(int(n), p)) < KS_LIMIT


@pytest.mark.parametrize(("n", "mean"), [(1, 0.15), (30, 0.5), (33, 0.5), (120, 0.14), (1e7, 0.14)])
def test_negative_binomial_law(n, mean):
    sample = _sample(sources(), -float(n), -mean, DRAWS)
    assert distance(sample, stats.nbinom(int(n), 1 / (1 + mean))) < KS_LIMIT


@pytest.mark.parametrize(
    ("n", "p", "limit"),
    [
        (1e15, 3e-17, stats.poisson(0.03)),
        (1e15, 3e-15, stats.poisson(3)),
        (1e15, 4e-14, stats.poisson(40)),
        (1e12, 0.3, stats.norm(3e11, (0.21e12) ** 0.5)),
        (1e19, 0.5, stats.norm(5e18, (0.25e19) ** 0.5)),
        (-1e15, -0.2, stats.norm(2e14, (0.24e15) ** 0.5)),
    ],
)
def test_huge_counts_follow_their_limiting_law(n, p, limit):
    assert distance(_sample(sources(), n, p, DRAWS), limit) < KS_LIMIT


@pytest.mark.parametrize(("n", "p", "only"), [(0, 0.4, 0), (50, 0, 0), (50, 1, 50), (-0.0, -0.3, 0)])
def test_certain_counts(n, p, only):
    assert set(_sample(sources(), float(n), float(p), 1000)) == {only}


def test_streams_of_neighbouring_centers_are_uniform_and_unrelated():
    first = np.array([uniform(center) for center in sources(20_000)])
    assert stats.kstest(first, "uniform").pvalue > 1e-3
    assert stats.pearsonr(first[:-1], first[1:]).pvalue > 1e-3


def test_a_stream_depends_on_the_seed_and_the_center_alone():
    assert np.array_equal(streams(3, 0, 100)[40:50], streams(3, 40, 10))
    assert not set(streams(3, 0, 100)) & set(streams(4, 0, 100))
