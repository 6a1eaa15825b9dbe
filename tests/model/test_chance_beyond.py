"""Whole cells beyond the paper, against the references and thresholds of `test_chance`."""

import numpy as np
import pytest
from scipy import stats

from gcdash import OffScaleError, Parameters, run_ensemble, survival_probability
from gcdash.model.chance.step import Fate
from tests.model.chance_reference import gillespie_in_full
from tests.model.reference import differential_equation
from tests.model.test_chance import EXAMPLE, Z, assert_same_law, assert_same_mean, assert_share, spleens

ALL_ON = Parameters(
    n0=300, x_in=0.3, b=1.5, t_max=12, capacity=1500, antigen_half_life=8, strong_mutation=0.3
)


@pytest.mark.parametrize(
    ("changes", "runs"),
    [
        ({}, 1000),
        ({"stop": "time_limit", "strong_mutation": 1.6, "b": 2, "x_in": 0.1}, 500),
        ({"stop": "time_limit", "n0": 15, "capacity": 45, "x_in": -0.4, "antigen_half_life": 4}, 4000),
        ({"n0": 20, "capacity": 100, "x_in": 0.1, "strong_mutation": 0, "m_total": 5}, 4000),
    ],
)
def test_with_all_three_on_the_ends_are_gillespie_s(changes, runs):
    parameters = ALL_ON.replace(**changes)
    fate, t_end, improvement, size, recovery_day = gillespie_in_full(parameters, runs, seed=0)
    result = run_ensemble(parameters, centers=2000)
    assert min(result.extinct, result.centers - result.extinct) > 100
    for outcome in Fate:
        if (fate == outcome).any():
            assert_same_mean(result.outcome == outcome, fate.ravel() == outcome)
    assert_same_law(result.t_end, t_end.ravel())
    assert_same_law(result.improvement.round(9), improvement.ravel().round(9))
    assert_same_law(result.size[:, -1].round(), size.ravel())
    assert_same_law(*(np.nan_to_num(days.ravel(), nan=99) for days in (result.recovery_day, recovery_day)))


def test_with_migration_each_center_is_crowded_by_its_own_cells():
    parameters = ALL_ON.replace(n0=100, capacity=300, t_max=8, stop="time_limit")
    _, _, improvement, size, _ = gillespie_in_full(parameters, 400, seed=0, centers=3, migration=0.3)
    ours = spleens(parameters, 3, 0.3, 400)
    assert_same_law([spleen.spleen_improvement for spleen in ours], improvement.mean(axis=1))
    assert_same_law([spleen.size[:, -1].sum() for spleen in ours], size.sum(axis=1))


@pytest.mark.parametrize(
    "changes", [{}, {"m_total": 6, "strong_mutation": 0, "b": 0.3}, {"strong_mutation": 2}]
)
def test_a_vast_center_follows_the_differential_equation(changes):
    """Beyond chance, 0.5% is allowed for the time step."""
    parameters = ALL_ON.replace(n0=1e12, capacity=3e12, x_in=0, t_max=4, stop="time_limit", **changes)
    x, n = differential_equation(parameters)
    result = run_ensemble(parameters, centers=20)
    improvement = n @ np.exp(-x / parameters.kt) / 1e12
    strong = n[x + parameters.drift * 4 < 0].sum() / n.sum()
    seen = result.size[:, -1].astype(float), result.improvement, result.strong_fraction[:, -1]
    for values, expected in zip(seen, (n.sum(), improvement, strong), strict=True):
        assert abs(values.mean() - expected) < Z * stats.sem(values) + 0.005 * expected


@pytest.mark.parametrize("changes", [{"strong_mutation": 0, "m_total": 6}, {"strong_mutation": 1.6}])
def test_the_survival_probability_carries_over_to_the_best_binders_mutation(changes):
    parameters = EXAMPLE.replace(**changes)
    expected = survival_probability(parameters)
    assert abs(expected - survival_probability(parameters.replace(strong_mutation=1))) > 0.1
    assert_share(run_ensemble(parameters, centers=1500).recovered_share, expected, 1500)


def test_a_center_that_runs_on_recovers_when_one_that_stops_does():
    parameters = EXAMPLE.replace(t_max=20)
    stopped, ran_on = (
        run_ensemble(parameters.replace(stop=s), centers=40) for s in ("recovery", "time_limit")
    )
    np.testing.assert_equal(ran_on.recovery_day, stopped.recovery_day)
    np.testing.assert_equal(ran_on.outcome, stopped.outcome)
    assert (ran_on.median_t_end, ran_on.median_recovery_day) == (20, stopped.median_t_end)


@pytest.mark.parametrize("migration", [0, 1])
def test_growth_without_limit_names_the_way_out(migration):
    with pytest.raises(OffScaleError, match="Set a capacity"):
        run_ensemble(Parameters(t_max=60, stop="time_limit"), centers=3, migration=migration)
