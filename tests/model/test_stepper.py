import numpy as np
import pytest

from gcdash import SKEMPI_SPECTRUM, Parameters, Spectrum, infinite_distribution, infinite_log_total, simulate
from gcdash.model.stepper import Method
from tests.model.reference import dense_run

UNLIMITED = Method(cutoff=0, saturate=False)


def random_scenarios(count):
    rng = np.random.default_rng(2010)
    for _ in range(count):
        m_total, b, x_in, decades, t_max = rng.uniform([0, 0.1, -1, 1, 1], [10, 2, 3, 8, 30])
        yield Parameters(m_total=m_total, b=b, x_in=x_in, n0=10**decades, t_max=t_max)


@pytest.mark.parametrize(
    "parameters",
    [
        Parameters(),
        Parameters(m_total=20, b=0.05, x_in=6, n0=1e12),
        Parameters(r=5, kt=0.7, lethal_share=0.1, affinity_share=0.6),
        Parameters(spectrum=SKEMPI_SPECTRUM),
        Parameters(spectrum=Spectrum(first_bin=-24, weights=(1, *[0] * 22, 300, 2000, 2000))),
        Parameters(spectrum=Spectrum(first_bin=2, weights=(1, 1))),
        *random_scenarios(40),
    ],
)
def test_equals_the_plain_numpy_version(parameters):
    outcome, improvement, t_end, sizes = dense_run(parameters, strong_bins=200, weak_bins=400, reach=200)
    result = simulate(parameters)
    assert (result.outcome, result.improvement, result.t_end) == (
        outcome,
        improvement and pytest.approx(improvement, rel=1e-8),
        pytest.approx(t_end, rel=1e-8),
    )
    assert result.course.population[:-1] == pytest.approx(sizes[: len(result.course.t) - 1], rel=1e-8)


@pytest.mark.parametrize(
    "settings", [{}, {"m_total": 6, "b": 0.3, "x_in": 2}, {"m_total": 1, "b": 1.1, "x_in": 1.3}]
)
def test_equals_eq_14_without_cutoff_and_saturation(settings):
    parameters = Parameters(t_max=6, **settings)
    course = simulate(parameters, method=UNLIMITED).course
    assert course.population[:-1] == pytest.approx(
        np.exp(infinite_log_total(parameters, course.t[:-1])), rel=1e-10
    )


def test_equals_eq_19_bin_by_bin():
    stepped = simulate(Parameters(t_max=6), method=UNLIMITED).distribution([4])
    exact = infinite_distribution(Parameters(), 4)
    _, ours, theirs = np.intersect1d(stepped.x, exact.x, return_indices=True)
    assert exact.share[theirs].sum() == pytest.approx(1)
    assert stepped.counts[0, ours] / np.exp(exact.log_total) == pytest.approx(exact.share[theirs], abs=1e-11)


@pytest.mark.parametrize("settings", [{}, {"x_in": 1.5}, {"n0": 1e5}, {"n0": 3000, "x_in": 0.5}])
def test_halving_the_step_changes_little(settings):
    parameters = Parameters(t_max=365, **settings)
    whole, half = simulate(parameters), simulate(parameters, method=Method(dt_scale=0.5))
    assert half.improvement == pytest.approx(whole.improvement, rel=0.005)
    assert half.t_end == pytest.approx(whole.t_end, rel=0.001)
    assert half.improvement != whole.improvement


def test_widening_a_dense_grid_converges_on_the_stepper():
    ours = simulate().improvement
    narrow, wide = (
        dense_run(Parameters(), strong_bins=bins, weak_bins=4 * bins, reach=2 * bins)[1] for bins in (12, 100)
    )
    assert abs(wide / ours - 1) < 1e-10 < abs(narrow / ours - 1)
