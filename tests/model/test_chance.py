"""The chance model against independent references. Every test is seeded.

A share or a mean may miss by `Z` standard errors, and a Kolmogorov–Smirnov test may fall to `P_VALUE`.
"""

import numpy as np
import pytest
from scipy import stats

from gcdash import OffScaleError, Parameters, Spectrum, survival_probability
from gcdash.measured.spectra import SKEMPI_SPECTRUM
from gcdash.model.chance.step import Fate
from gcdash.studies.ensemble.plan import EnsemblePlan, run_ensemble
from tests.model.chance_reference import empty_share, gillespie, mean_field

Z = 3.5
P_VALUE = 1e-3
EXAMPLE = Parameters(n0=3000, x_in=0.5, t_max=365)


def assert_share(share, expected, trials):
    assert abs(share - expected) < Z * np.sqrt(expected * (1 - expected) / trials)


def assert_same_mean(first, second):
    assert abs(np.mean(first) - np.mean(second)) < Z * np.hypot(stats.sem(first), stats.sem(second))


def assert_same_law(first, second):
    assert stats.ks_2samp(first, second).pvalue > P_VALUE


def spleens(parameters, centers, migration, count):
    return [run_ensemble(parameters, centers=centers, seed=s, migration=migration) for s in range(count)]


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"n0": 1e5, "x_in": 1.5},
        {"n0": 2e4, "x_in": 1.0, "b": 2.0, "m_total": 1.0},
        {"n0": 1e5, "x_in": 1.0, "b": 0.3, "m_total": 2.0},
        {"n0": 1e9, "x_in": 3.0, "b": 1.5},
        {"n0": 500, "x_in": 1.0, "spectrum": SKEMPI_SPECTRUM},
    ],
)
def test_recovered_share_is_the_branching_process_s(changes):
    parameters = EXAMPLE.replace(**changes)
    expected, result = survival_probability(parameters), run_ensemble(parameters, centers=1000)
    assert 0.05 < expected < 0.95
    assert result.undecided == 0
    assert_share(result.recovered_share, expected, 1000)


@pytest.mark.parametrize(
    ("changes", "centers"),
    [
        ({"t_max": 10}, 3000),
        ({"t_max": 2, "n0": 200, "x_in": 3.0}, 10_000),
        ({"t_max": 0.65, "n0": 1e8, "x_in": 6.0, "b": 5.0}, 3000),
    ],
)
def test_empty_share_is_the_backward_equation_s(changes, centers):
    parameters = EXAMPLE.replace(**changes)
    expected = empty_share(parameters, parameters.t_max)
    assert 0.05 < expected < 0.95
    assert_share(run_ensemble(parameters, centers=centers).extinct / centers, expected, centers)


@pytest.mark.parametrize("migration", [0, 2])
@pytest.mark.parametrize(
    "changes",
    [{"t_max": 3.2}, {"t_max": 4, "n0": 1e7, "x_in": 1.0}, {"t_max": 1, "n0": 1e5, "b": 2, "m_total": 10}],
)
def test_mean_is_the_mean_field_equation_s(changes, migration):
    """Beyond chance, 0.2% is allowed for the time step, which so many cells would otherwise reveal."""
    parameters = EXAMPLE.replace(**changes)
    result = run_ensemble(parameters, centers=500, migration=migration)
    assert result.undecided == 500
    size = result.size[:, -1].astype(float)
    seen = size, size * result.strong_fraction[:, -1], result.improvement
    # Migration evens the centers out, which hides the spread of their sum; that of isolated ones shows it.
    alone = run_ensemble(parameters, centers=500)
    spreads = alone.size[:, -1], alone.size[:, -1] * alone.strong_fraction[:, -1], alone.improvement
    for values, spread, expected in zip(seen, spreads, mean_field(parameters, parameters.t_max), strict=True):
        assert abs(values.mean() - expected) < Z * stats.sem(spread) + 0.002 * expected


@pytest.mark.parametrize(
    ("changes", "runs"),
    [({}, 300), ({"n0": 300, "x_in": 0.3, "b": 2.0}, 2000), ({"n0": 10, "x_in": 0.2}, 10_000)],
)
def test_ends_and_improvements_are_gillespie_s(changes, runs):
    parameters = EXAMPLE.replace(**changes)
    fate, t_end, improvement = gillespie(parameters, runs, seed=0)
    result = run_ensemble(parameters, centers=2 * runs)
    assert_same_mean(result.outcome == Fate.RECOVERED, fate.ravel() == Fate.RECOVERED)
    for outcome in (Fate.RECOVERED, Fate.EXTINCT):
        assert_same_law(result.t_end[result.outcome == outcome], t_end[fate == outcome])
    recovered = result.improvement[result.outcome == Fate.RECOVERED]
    assert_same_law(recovered.round(9), improvement[fate == Fate.RECOVERED].round(9))


def test_migration_is_gillespie_s():
    """Whole spleens are the independent trials."""
    parameters = EXAMPLE.replace(n0=200, x_in=0.3, b=1.5)
    fate, t_end, improvement = gillespie(parameters, 500, seed=0, centers=4, migration=0.3)
    ours = spleens(parameters, 4, 0.3, 500)
    assert_same_mean([spleen.recovered for spleen in ours], (fate == Fate.RECOVERED).sum(axis=1))
    assert_same_law([spleen.spleen_improvement for spleen in ours], improvement.mean(axis=1))
    assert_same_law([spleen.t_end.max() for spleen in ours], t_end.max(axis=1))


def test_vanishing_migration_is_independent_centers():
    together = run_ensemble(EXAMPLE, centers=800, seed=1, migration=1e-12)
    apart = run_ensemble(EXAMPLE, centers=800, seed=2)
    assert_same_mean(together.outcome == Fate.RECOVERED, apart.outcome == Fate.RECOVERED)
    assert_same_law(together.t_end, apart.t_end)
    assert_same_law(together.improvement, apart.improvement)


def test_without_migration_a_center_does_not_depend_on_the_others():
    few, many = run_ensemble(EXAMPLE, centers=20), run_ensemble(EXAMPLE, centers=200)
    assert np.array_equal(few.t_end, many.t_end[:20])


def test_fast_migration_is_one_pooled_population():
    parameters = EXAMPLE.replace(n0=2000)
    fast, pooled = (
        spleens(parameters, 5, 1000, 300),
        run_ensemble(parameters.replace(n0=10_000), centers=1000),
    )
    assert {spleen.recovered for spleen in fast} == {0, 5}
    assert_same_mean([spleen.recovered > 0 for spleen in fast], pooled.outcome == Fate.RECOVERED)
    assert_same_law([spleen.spleen_improvement for spleen in fast], pooled.improvement)
    assert_same_law([spleen.t_end.mean() for spleen in fast], pooled.t_end)
    isolated = run_ensemble(parameters, centers=300)
    assert stats.ks_2samp(isolated.improvement, pooled.improvement).pvalue < P_VALUE


def test_a_center_stops_at_its_founders_number():
    result = run_ensemble(EXAMPLE, centers=100)
    recovered = result.outcome == Fate.RECOVERED
    assert result.size[recovered, -1] == pytest.approx(3000)
    assert not result.size[~recovered, -1].any()
    assert not result.improvement[~recovered].any()


@pytest.mark.parametrize("migration", [0, 1])
@pytest.mark.parametrize("n0", [100, 1e12])
def test_strong_founders_have_no_bottleneck(n0, migration):
    parameters = Parameters(n0=n0, x_in=-3, m_total=0)
    result = run_ensemble(parameters, centers=20, migration=migration)
    assert result.no_bottleneck == 20
    assert result.size[:, -1] == pytest.approx(1000 * n0)
    assert result.t_end.mean() == pytest.approx(np.log(1000) / (3 * parameters.b), rel=0.03)
    assert np.isnan(result.improvement).all()
    assert result.recovered_share is result.recovered_interval is result.spleen_improvement is None


def test_strong_founders_recover_only_after_a_weak_spell():
    parameters = EXAMPLE.replace(n0=1e5, x_in=-0.1)
    result = run_ensemble(parameters, centers=20)
    assert result.recovered == 20
    assert (result.size.min(axis=1) < parameters.n0).all()


def test_neutral_cells_are_not_strong():
    result = run_ensemble(Parameters(n0=100, x_in=0, m_total=0), centers=200)
    assert result.recovered == 0
    assert not result.strong_fraction.any()


@pytest.mark.parametrize(("n0", "cells"), [(1, 1), (1.4, 1), (2.5, 3), (316.2, 316)])
def test_founders_are_the_nearest_whole_number(n0, cells):
    assert (run_ensemble(Parameters(n0=n0), centers=3).size[:, 0] == cells).all()


@pytest.mark.parametrize("migration", [0, 1])
def test_cells_that_leave_the_scale_are_refused(migration):
    runaway = Spectrum(first_bin=-32, weights=(1,))
    with pytest.raises(OffScaleError):
        EnsemblePlan(Parameters(m_total=8, x_in=-1, t_max=365, spectrum=runaway), 3, 0, migration).run()
