import dataclasses
import math

import numpy as np
import pytest
from hypothesis import given

from gcdash import InputError, OffScaleError, Outcome, Parameters, Spectrum, simulate
from gcdash.figures.verdicts import verdict
from tests.model.strategies import scenarios, spectra

HALF, SIXTY = Parameters().m_total_for(0.5), Parameters().m_total_for(0.6)
ONE_CENTER = {"n0": 3000, "x_in": 0.5, "t_max": 365}


@pytest.mark.parametrize(
    ("settings", "outcome", "expected"),
    [
        (
            {},
            "recovered",
            {"improvement": 444.8, "t_end": 13.96, "bottleneck_size": 3080, "bottleneck_day": 7.37},
        ),
        ({"m_total": HALF}, "recovered", {"improvement": 447.9, "estimated_mutations": 9}),
        (
            {"x_in": 1.5, "t_max": 365},
            "recovered",
            {"improvement": 1051, "t_end": 19.1, "survival_probability": 0.841},
        ),
        ({"n0": 1e7, "t_max": 365}, "recovered", {"t_end": 13.06}),
        ({"n0": 1e5, "t_max": 365}, "recovered", {"t_end": 16.41}),
        (
            {**ONE_CENTER, "m_total": SIXTY},
            "recovered",
            {"improvement": 66.6, "t_end": 16.65, "survival_probability": 0.452},
        ),
        (
            {**ONE_CENTER, "m_total": HALF},
            "recovered",
            {"strong_fraction": 0.865, "survival_probability": 0.592},
        ),
        (ONE_CENTER, "recovered", {"survival_probability": 0.588}),
    ],
)
def test_expected_values_within_one_percent(settings, outcome, expected):
    result = simulate(Parameters(**settings))
    assert result.outcome == outcome
    assert {key: getattr(result, key) for key in expected} == pytest.approx(expected, rel=0.01)


def test_a_hundred_founders_die_out_and_leave_no_ghosts():
    result = simulate(Parameters(n0=100, t_max=365))
    assert (result.outcome, result.improvement, result.final_size, result.strong_fraction) == (
        "extinct",
        0,
        0,
        None,
    )
    assert round(result.t_end, 1) == 3.9
    last = result.distribution().counts[-1]
    assert last.max() < 1 < last.sum()


def test_without_mutation_the_founders_follow_one_exponential():
    falling = simulate(Parameters(m_total=0, t_max=5))
    assert (falling.outcome, falling.still_falling, falling.bottleneck_day) == ("time_limit", True, 5)
    assert falling.improvement == pytest.approx(math.exp(-0.7 * 5), rel=1e-4)
    rising = simulate(Parameters(m_total=0, x_in=-1))
    assert (rising.outcome, rising.improvement) == ("no_bottleneck", None)
    assert rising.t_end == pytest.approx(math.log(1000) / 0.7, rel=1e-4)


def test_growth_saturates():
    result = simulate(Parameters(m_total=0, x_in=-3, b=5))
    assert result.t_end == pytest.approx(math.log(1000) / Parameters().r, rel=1e-4)


def test_neutral_cells_are_neither_strong_nor_in_a_bottleneck():
    result = simulate(Parameters(m_total=0, x_in=0))
    assert (result.outcome, result.strong_fraction, result.t_end) == ("no_bottleneck", 0, 14)


def test_rounding_does_not_make_the_neutral_bin_strong():
    assert simulate(Parameters(x_in=1 - 1e-15)).strong_fraction == pytest.approx(simulate().strong_fraction)


def test_readouts_move_smoothly_within_a_step():
    gains = [simulate(Parameters(t_max=t)).improvement for t in np.linspace(12, 12.06, 13)]
    assert np.all(np.diff(gains) > 0)
    assert np.ptp(np.diff(gains)) < 0.1 * np.diff(gains).mean()


def test_the_distribution_adds_up_to_the_course():
    result = simulate()
    course = result.course
    found = result.distribution(course.t[[0, 100, 300]])
    living = np.where(found.counts >= 1, found.counts, 0)
    assert living.sum(axis=1) == pytest.approx(course.population[[0, 100, 300]])
    assert living @ found.x / living.sum(axis=1) == pytest.approx(course.mean_x[[0, 100, 300]])
    with pytest.raises(InputError, match="end of the run"):
        result.distribution([20])


def test_results_are_frozen():
    result = simulate()
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.t_end = 1
    with pytest.raises(ValueError, match="read-only"):
        result.course.population[0] = 1


def test_affinity_beyond_a_float_is_refused_not_overflowed():
    runaway = Parameters(m_total=10.2, t_max=365, spectrum=Spectrum(first_bin=-30, weights=(1,)))
    with pytest.raises(OffScaleError, match="beyond any real antibody"):
        simulate(runaway)


def assert_sound(result):
    p, course, counts = result.parameters, result.course, result.distribution().counts
    for values in (course.population, course.total_affinity, course.strong_fraction, counts):
        assert np.all(np.isfinite(values) & (values >= 0))
    assert np.all(np.isfinite(course.mean_x))
    assert 0 <= result.bottleneck_day <= result.t_end <= p.t_max
    assert result.bottleneck_size <= p.n0
    if p.capacity or p.antigen_half_life:
        assert result.survival_probability is None
    else:
        assert 0 <= result.survival_probability <= 1
    assert course.population.max() <= 1.02 * (p.capacity or np.inf)
    assert result.recovery_day is None or 0 < result.recovery_day <= result.t_end
    assert result.typical_gain is None or result.typical_gain >= 0
    assert verdict(result).endswith(".")
    assert (result.improvement is None) == (result.outcome is Outcome.NO_BOTTLENECK)
    assert (result.final_size == 0) == (result.outcome is Outcome.EXTINCT)
    if result.outcome is Outcome.RECOVERED:
        assert result.final_size == pytest.approx(p.n0)
    if result.outcome is Outcome.TIME_LIMIT:
        assert result.t_end == p.t_max


@given(scenarios(beyond=False))
def test_every_accepted_scenario_gives_a_sound_run(parameters):
    assert_sound(simulate(parameters))


@given(scenarios())
def test_beyond_the_paper_only_a_run_that_runs_on_is_refused(parameters):
    try:
        result = simulate(parameters)
    except OffScaleError as error:
        assert parameters.runs_on or parameters.antigen_half_life
        assert "horten the time limit" in str(error)
    else:
        assert_sound(result)


@given(scenarios(spectra()))
def test_any_spectrum_gives_a_sound_run_or_a_refusal(parameters):
    try:
        result = simulate(parameters)
    except OffScaleError:
        assert parameters.spectrum.beneficial_share > 0 or parameters.runs_on
    else:
        assert_sound(result)
