import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.optimize import minimize_scalar

from gcdash import (
    PAPER_SPECTRUM,
    SKEMPI_SPECTRUM,
    Parameters,
    Spectrum,
    lethal_m_total,
    simulate,
    survival_probability,
)
from gcdash.model.survival import lineage_survival, mutation_load


def by_backward_equation(p):
    """The chance of having reached x ≤ −5 by a very late day, on a wide grid."""
    k = np.arange(-60, 260)
    x = p.x_in + 0.5 * k
    jumps = sum(
        share * np.eye(len(k), k=step) for step, share in zip(p.spectrum.steps, p.spectrum.share, strict=True)
    )
    safe = x <= -5 + 1e-9
    linear = np.diag(np.minimum(-p.b * x, p.g) - p.m) + p.m * jumps
    linear[safe] = 0

    def rate(_, u):
        return linear @ u - p.r * u**2 * ~safe

    def jacobian(_, u):
        return linear - np.diag(2 * p.r * u * ~safe)

    return solve_ivp(rate, (0, 5000), safe * 1.0, "LSODA", jac=jacobian, rtol=1e-8, atol=1e-25).y[60, -1]


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"x_in": 0.3, "b": 0.1},
        {"x_in": 3, "b": 2},
        {"x_in": -1, "m_total": 6},
        {"spectrum": SKEMPI_SPECTRUM},
    ],
)
def test_equals_the_backward_equation(settings):
    parameters = Parameters(**settings)
    assert lineage_survival(parameters) == pytest.approx(by_backward_equation(parameters), rel=1e-5)


def test_without_mutation_it_is_the_birth_death_formula():
    p = Parameters(m_total=0, x_in=-1, n0=3)
    assert survival_probability(p) == pytest.approx(1 - (1 - p.b / p.r) ** 3)
    assert survival_probability(p.replace(x_in=0)) == survival_probability(p.replace(x_in=1)) == 0


def test_tiny_odds_keep_their_digits():
    one = Parameters(x_in=6, b=5, m_total=0.01, n0=1)
    assert 0 < survival_probability(one) < 1e-25
    assert survival_probability(one.replace(n0=1e6)) == pytest.approx(
        1e6 * survival_probability(one), rel=1e-9, abs=0
    )


def test_the_lethal_border():
    border = Parameters(m_total=lethal_m_total(Parameters()))
    assert (round(border.m_total, 2), round(border.mutated_share, 2)) == (6.69, 0.81)
    below, above = (simulate(Parameters(m_total=m_total, x_in=-1)) for m_total in (6.68, 6.7))
    assert (below.lethal_mutagenesis, above.lethal_mutagenesis) == (False, True)
    assert below.survival_probability > above.survival_probability == 0


@pytest.mark.parametrize(
    "spectrum",
    [
        PAPER_SPECTRUM,
        SKEMPI_SPECTRUM,
        Spectrum(first_bin=-2, weights=(3, 0, 0, 1)),
        Spectrum(first_bin=0, weights=(1, 3)),
    ],
)
def test_the_load_equals_a_direct_minimisation(spectrum):
    least = minimize_scalar(
        lambda theta: spectrum.share @ np.exp(-theta * spectrum.delta_x),
        bounds=(0, 40),
        method="bounded",
        options={"xatol": 1e-9},
    )
    assert mutation_load(spectrum) == pytest.approx(1 - least.fun, abs=1e-6)
