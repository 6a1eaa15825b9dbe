import numpy as np
import pytest
from hypothesis import given
from scipy import stats

from gcdash import InputError, OffScaleError, Parameters, Spectrum, infinite_distribution, infinite_log_total
from tests.model.strategies import scenarios, spectra


def test_expected_totals():
    totals = np.exp(infinite_log_total(Parameters(n0=1), [2, 4, 6]))
    assert totals == pytest.approx([0.153501, 0.0209719, 0.00461612], rel=1e-5)


def test_one_kind_of_mutation_gives_the_poisson_law_of_eq_19():
    p = Parameters(spectrum=Spectrum(first_bin=-1, weights=(1,)))
    found = infinite_distribution(p, 5)
    mean = p.m / (p.b * 0.5) * np.expm1(p.b * 0.5 * 5)
    assert found.share == pytest.approx(
        stats.poisson.pmf(np.round((p.x_in - found.x) / 0.5), mean), abs=1e-12
    )


def test_refusals():
    with pytest.raises(InputError, match="not negative"):
        infinite_log_total(Parameters(), -1)
    with pytest.raises(OffScaleError, match="million bins"):
        infinite_distribution(Parameters(), 100)


@given(scenarios(spectra(), beyond=False))
def test_the_logarithm_never_overflows(parameters):
    assert np.isfinite(infinite_log_total(parameters, parameters.t_max))
