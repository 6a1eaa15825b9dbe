"""The exact center against closed forms, the backward equation and the other whole-cell simulators."""

import functools
import math

import numpy as np
import pytest
from scipy import stats

from gcdash import Parameters, follow_center, run_ensemble, survival_probability
from gcdash.model.chance.step import Fate
from tests.model.chance_reference import empty_share

EXAMPLE = Parameters(n0=3000, x_in=0.5, t_max=365)
ALL_ON = Parameters(n0=150, x_in=-0.5, t_max=12, capacity=900, antigen_half_life=4, strong_mutation=0.3)


@functools.cache
def centers(parameters, count):
    return [follow_center(parameters, seed=seed) for seed in range(count)]


def recovered(found):
    return [center for center in found if center.outcome == "recovered"]


def assert_mean(values, expected, error_of_expected=0.0):
    assert abs(np.mean(values) - expected) < 3.5 * math.hypot(stats.sem(values), error_of_expected)


def test_the_recovered_share_is_the_branching_process():
    found = centers(EXAMPLE, 300)
    assert_mean([center.outcome == "recovered" for center in found], survival_probability(EXAMPLE))
    assert_mean([not center.final_size and center.t_end <= 10 for center in found], empty_share(EXAMPLE, 10))


@pytest.mark.parametrize(
    ("key", "expected", "error"),
    [
        ("families", 1.97, 0.04),
        ("largest_family_share", 0.948, 0.004),
        ("affinity_mutations", 5.27, 0.04),
        ("beneficial_mutations", 3.23, 0.02),
    ],
)
def test_families_and_mutations_at_recovery(key, expected, error):
    """The values are from 1500 runs of a separate, plain simulator."""
    assert_mean([getattr(center, key) for center in recovered(centers(EXAMPLE, 300))], expected, error)


@pytest.mark.parametrize(
    "parameters",
    [
        Parameters(n0=400, x_in=0, t_max=365),
        ALL_ON.replace(stop="time_limit"),
        Parameters(n0=400, x_in=-0.04, t_max=30, capacity=4000, antigen_half_life=20, strong_mutation=1.5),
    ],
)
def test_ends_agree_with_the_ensemble(parameters):
    found, ensemble = centers(parameters, 300), run_ensemble(parameters, centers=2000, workers=1)
    died = ensemble.outcome == Fate.EXTINCT
    assert_mean([center.outcome == "extinct" for center in found], died.mean(), stats.sem(died))
    alive = [center for center in found if center.final_size]
    assert stats.ks_2samp([center.t_end for center in alive], ensemble.t_end[~died].round(9)).pvalue > 0.001
    assert (
        stats.ks_2samp([center.improvement for center in alive], ensemble.improvement[~died]).pvalue > 0.001
    )


@pytest.mark.parametrize("x_in", [0, 0.6])
def test_without_selection_families_follow_the_birth_death_formula(x_in):
    """Kendall (1948). Cells that cannot mutate are all alike."""
    p = Parameters(n0=400, x_in=x_in, m_total=0, t_max=2)
    birth, death, t = p.r, p.r + p.b * x_in, p.t_max
    growth = birth - death
    lasts = growth / (birth - death * math.exp(-growth * t)) if growth else 1 / (1 + birth * t)
    families = [center.families for center in centers(p, 300)]
    assert_mean(families, 400 * lasts)
    assert np.var(families) == pytest.approx(400 * lasts * (1 - lasts), rel=0.3)


@pytest.mark.parametrize(("x_in", "strong_mutation"), [(0, 1), (-3, 0.25)])
def test_silent_mutations_on_a_line_are_poisson(x_in, strong_mutation):
    """One cell of each family, so that the lines share nothing. At −3, all are among the best binders."""
    p = Parameters(n0=20_000, x_in=x_in, t_max=1, affinity_share=0, strong_mutation=strong_mutation)
    cells = follow_center(p.replace(capacity=20_000, stop="time_limit") if x_in else p).cells
    counts = cells["silent"][np.unique(cells["family"], return_index=True)[1]]
    law = stats.poisson(0.7 * p.m_total * strong_mutation * p.t_max)
    expected = np.append(law.pmf(range(4)), law.sf(3)) * len(counts)
    assert stats.chisquare(np.bincount(counts.clip(max=4), minlength=5), expected).pvalue > 0.001


@pytest.mark.parametrize("x_in", [-0.1, 0])
def test_a_mean_that_flickers_around_neutral_is_no_recovery(x_in):
    assert not recovered(centers(Parameters(n0=3000, x_in=x_in, t_max=0.6), 60))


def test_a_crowded_center_settles_where_births_meet_deaths():
    p = Parameters(m_total=0, x_in=-1, n0=1200, capacity=5000, stop="time_limit", t_max=100)
    sizes = follow_center(p).clone_sizes().sum(axis=1)
    assert sizes.mean() == pytest.approx(5000 * p.b / p.r, rel=0.04)
