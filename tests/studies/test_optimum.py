import numpy as np
import pytest

from gcdash import InputError, Parameters, Spectrum, find_optimum, simulate

RUNAWAY = Parameters(m_total=10.2, t_max=365, spectrum=Spectrum(first_bin=-30, weights=(1,)))


@pytest.mark.parametrize("seed", [0, 1, 2])
def test_the_continuous_optimum(seed):
    optimum = find_optimum(seed=seed)
    assert optimum.improvement == simulate(optimum.parameters).improvement >= 510
    assert (optimum.parameters.m_total, optimum.parameters.b, optimum.parameters.x_in) == pytest.approx(
        (2.55, 0.65, 0.9), rel=0.1
    )
    assert optimum.grid_result.improvement == pytest.approx(447.9, rel=0.01)


def test_one_free_parameter_against_a_scan():
    base = Parameters(m_total=2, x_in=0.6, n0=1e5)
    optimum = find_optimum(base, free=["b"])
    scanned = max(simulate(base.replace(b=b)).improvement for b in np.linspace(0.1, 2, 400))
    assert optimum.improvement >= 0.999 * scanned
    assert optimum.parameters == base.replace(b=optimum.parameters.b)
    assert find_optimum(base, free=["b"]).parameters == optimum.parameters


def test_half_the_improvement_is_lost_at_the_stated_values():
    optimum = find_optimum(free=["x_in"])
    ends = [(name, end) for name, pair in optimum.half_ranges.items() for end in pair if end is not None]
    assert len(ends) == 7  # more founders never cost anything
    for name, end in ends:
        assert simulate(optimum.parameters.replace(**{name: end})).improvement == pytest.approx(
            optimum.improvement / 2, rel=0.02
        )


def test_a_least_survival_probability_binds():
    base = Parameters(n0=3000, t_max=30)
    bold, safe = (find_optimum(base, free=["x_in"], min_survival=least) for least in (0, 0.9))
    assert bold.result.survival_probability < 0.9 <= safe.result.survival_probability < 0.92
    assert safe.improvement < bold.improvement


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"free": []}, "nothing to search"),
        ({"parameters": Parameters(capacity=1e7), "min_survival": 0.5}, "no survival probability"),
        ({"parameters": RUNAWAY, "free": ["x_in"]}, "too long to search among"),
        ({"free": ["kt"]}, "can be searched"),
        ({"parameters": Parameters(m_total=9), "free": ["b"], "min_survival": 0.5}, "survives at least 50%"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(InputError, match=message):
        find_optimum(**arguments)


def test_freeing_the_best_binders_mutation_rate_pays():
    optimum = find_optimum(free=["m_total", "b", "x_in", "strong_mutation"])
    assert optimum.improvement >= 2000
    assert optimum.parameters.strong_mutation < optimum.half_ranges["strong_mutation"][1] < 0.2
    assert optimum.grid_result.improvement == pytest.approx(447.9, rel=0.01)


def test_free_founders_stay_within_the_capacity():
    optimum = find_optimum(Parameters(n0=10, capacity=1e5, t_max=30), free=["n0"])
    assert optimum.improvement > 1 and optimum.parameters.n0 <= 1e5
