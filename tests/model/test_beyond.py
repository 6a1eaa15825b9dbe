"""The stepper beyond the paper: crowding, fading antigen, the best binders' mutation rate, running on."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gcdash import (
    InputError,
    OffScaleError,
    Outcome,
    Parameters,
    infinite_log_total,
    lethal_m_total,
    simulate,
)
from gcdash.model.batch import run_batch
from gcdash.model.ending import OUTCOMES
from gcdash.model.stepper import Method
from gcdash.model.survival import survival_probabilities, survival_probability
from tests.model.reference import differential_equation
from tests.model.strategies import scenarios

CROWDED = Parameters(x_in=-1, n0=300, capacity=5000, stop="time_limit")
ALL_ON = CROWDED.replace(x_in=0, n0=1e5, capacity=1e6, antigen_half_life=8, strong_mutation=0.3, t_max=10)


@pytest.mark.parametrize(
    ("parameters", "expected"),
    [
        (Parameters(strong_mutation=0.25), {"recovery_day": 10.16, "improvement": 264}),
        (Parameters(antigen_half_life=10, t_max=30), {"recovery_day": 16.08, "improvement": 1080}),
        (Parameters(antigen_half_life=2), {"t_end": 11.1, "improvement": 0}),
        (Parameters(capacity=1e7, t_max=30), {"recovery_day": 14.49, "improvement": 462}),
        (CROWDED.replace(t_max=20), {"final_size": 2730}),
        (CROWDED.replace(t_max=60, antigen_half_life=10), {"mean_log10_ka": 2.83}),
    ],
)
def test_the_values_of_a_separate_prototype(parameters, expected):
    result = simulate(parameters)
    assert {key: getattr(result, key) for key in expected} == pytest.approx(expected, rel=0.02)


def test_a_full_center_stalls():
    gains = run_batch([CROWDED.replace(t_max=300)], [60, 300]).mean_log10_ka_by_day[0]
    assert gains == pytest.approx([1.3, 1.3], abs=0.06)


@pytest.mark.parametrize(("b", "x_in", "r"), [(0.7, -1, 4 * math.log(2)), (2, -3, 2), (0.05, -3, 10)])
def test_without_mutation_it_follows_the_logistic_curve_exactly(b, x_in, r):
    result = simulate(CROWDED.replace(m_total=0, b=b, x_in=x_in, r=r, t_max=200))
    growth, t = min(-b * x_in, r), result.course.t
    settled = 5000 * growth / r
    assert result.course.population == pytest.approx(
        settled / (1 + (settled / 300 - 1) * np.exp(-growth * t))
    )
    assert result.final_size == pytest.approx(settled, rel=1e-9)


@pytest.mark.parametrize(
    "changes", [{}, {"antigen_half_life": 6, "b": 1.2}, {"strong_mutation": 0.3, "kt": 0.8}]
)
def test_in_the_long_run_affinity_doubles_with_each_half_life(changes):
    parameters = CROWDED.replace(**{"capacity": 1e6, "antigen_half_life": 10, "t_max": 300} | changes)
    early, late = run_batch([parameters], [150, 300]).mean_log10_ka_by_day[0]
    assert (late - early) * parameters.antigen_half_life / 150 == pytest.approx(math.log10(2), rel=0.01)


def mixed_scenarios(count):
    rng = np.random.default_rng(2025)
    for _ in range(count):
        m_total, b, x_in, room, life, strong = rng.uniform([0, 0.3, -1, 5, 0.5, 0], [6, 2, 1.5, 8, 2, 2])
        beyond = {"capacity": 10**room, "antigen_half_life": 10**life, "strong_mutation": strong}
        yield ALL_ON.replace(m_total=m_total, b=b, x_in=x_in, **beyond)


@pytest.mark.parametrize("parameters", [ALL_ON, ALL_ON.replace(m_total=10), *mixed_scenarios(8)])
def test_the_stepper_tends_to_the_differential_equation(parameters):
    x, n = differential_equation(parameters)
    gain = (parameters.x_in - n @ x / n.sum()) / (parameters.kt * math.log(10))
    strong = n[x + parameters.drift * parameters.t_max < 0].sum() / n.sum()
    for dt_scale in (1, 0.1):
        result = simulate(parameters, method=Method(cutoff=0, dt_scale=dt_scale))
        assert result.final_size == pytest.approx(n.sum(), rel=0.03 * dt_scale)
        assert result.mean_log10_ka == pytest.approx(gain, abs=0.02 * dt_scale)
        assert result.strong_fraction == pytest.approx(strong, abs=0.01 * dt_scale)


def test_running_on_passes_recovery_and_remembers_it():
    stopped, ran_on = simulate(Parameters(t_max=20)), simulate(Parameters(t_max=20, stop="time_limit"))
    assert (ran_on.outcome, ran_on.t_end) == (Outcome.TIME_LIMIT, 20)
    assert ran_on.recovery_day == pytest.approx(stopped.recovery_day, rel=1e-12)
    assert ran_on.bottleneck_size == stopped.bottleneck_size
    assert ran_on.improvement == ran_on.course.total_affinity[-1] > 1000 * stopped.improvement
    assert ran_on.estimated_mutations is None


def test_running_on_passes_the_growth_limit_and_has_an_improvement():
    result = simulate(Parameters(x_in=-1, m_total=0, stop="time_limit"))
    assert result.improvement == pytest.approx(math.exp(0.7 * 14))
    assert (result.recovery_day, result.fell, result.still_falling) == (None, False, False)


def test_the_typical_gain_is_the_geometric_mean():
    result = simulate(Parameters(t_max=10))
    found = result.distribution([10])
    living = np.where(found.counts[0] >= 1, found.counts[0], 0)
    assert result.typical_gain == pytest.approx(np.exp(living @ (1 - found.x) / living.sum() / 0.59))
    assert simulate(Parameters(n0=100)).typical_gain is None


def test_eq_14_is_the_paper_s_alone():
    assert infinite_log_total(Parameters(stop="time_limit"), 3) == infinite_log_total(Parameters(), 3)
    with pytest.raises(InputError, match="paper's model only"):
        infinite_log_total(Parameters(strong_mutation=0.5), 3)


def test_bad_combinations_name_the_way_out():
    with pytest.raises(InputError, match=r"10⁶ founder cells .* 5000\. Lower n0, raise the capacity"):
        Parameters(capacity=5000)
    with pytest.raises(OffScaleError, match="Set a capacity, stop at recovery, or shorten the time limit"):
        simulate(Parameters(m_total=1, t_max=365, stop="time_limit"))


@pytest.mark.parametrize("strong_mutation", [0, 0.5, 0.9, 2])
def test_the_lethal_border_moves_with_the_best_binders_mutation(strong_mutation):
    """A vast population of the best binders shrinks beyond the border, and grows short of it."""
    best = Parameters(strong_mutation=strong_mutation, x_in=-3, b=2, n0=1e12, t_max=150, stop="time_limit")
    best = best.replace(capacity=1e15)
    border = lethal_m_total(best)
    short, beyond = (simulate(best.replace(m_total=border * factor)) for factor in (0.85, 1.05))
    assert short.final_size > 1e12 and not short.lethal_mutagenesis
    assert beyond.final_size < 1e8 and beyond.lethal_mutagenesis


@given(st.lists(scenarios(), max_size=3))
def test_a_batch_equals_its_single_runs(parameters):
    batch = run_batch(parameters)
    for run, scenario in enumerate(parameters):
        try:
            result = simulate(scenario)
        except OffScaleError:
            assert OUTCOMES[batch.outcome[run]] == "off_scale"
            continue
        assert OUTCOMES[batch.outcome[run]] == result.outcome
        for key in ("improvement", "t_end", "recovery_day", "bottleneck_size", "mean_log10_ka", "work"):
            np.testing.assert_equal(getattr(batch, key)[run], np.array(getattr(result, key), dtype=float))
    odds = np.array([survival_probability(scenario) for scenario in parameters], dtype=float)
    np.testing.assert_equal(survival_probabilities(parameters), odds)


def test_a_batch_reads_each_run_on_its_own_days():
    course, days = simulate(ALL_ON).course, [-2, 0.01, 3.3, 9.999, 10]
    batch = run_batch([ALL_ON, Parameters(n0=100), Parameters()], [days, [50] * 5, [50] * 5])
    assert batch.cells_by_day[0] == pytest.approx(np.interp(days, course.t, course.population))
    assert batch.mean_log10_ka_by_day[0] == pytest.approx(
        np.interp(days, course.t, course.mean_log10_ka), abs=1e-4
    )
    np.testing.assert_equal(batch.cells_by_day[1:, 0], [0, np.nan])
    assert np.isnan(batch.mean_log10_ka_by_day[1:]).all()
