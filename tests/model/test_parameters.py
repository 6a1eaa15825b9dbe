import math
import subprocess
import sys

import numpy as np
import pytest

from gcdash import PAPER_SPECTRUM, SKEMPI_SPECTRUM, InputError, Parameters, Spectrum, family_spectrum
from gcdash.model.notation import percent, pretty


def test_derived_values_are_the_papers():
    p = Parameters()
    assert (p.m, p.g) == pytest.approx((0.56, 4 * math.log(2) - 0.84))
    assert (round(p.mutated_share, 1), round(p.recycling_time, 1), round(p.ka_ratio, 2)) == (0.5, 2.4, 0.18)
    assert (p.m_total_for(0.5), p.m_total_for(0.6)) == pytest.approx((2.773, 3.665), abs=5e-4)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"b": 0}, "b must be from 0.05 to 5 per day per kcal/mol, not 0"),
        ({"n0": math.nan}, "n0 must be from 1 to 10¹² cells, not nan"),
        ({"n0": 10**400}, "n0 must be from"),
        ({"x_in": "1"}, "x_in must be a number"),
        ({"t_max": True}, "t_max must be a number"),
        ({"lethal_share": 0.9}, "add up to more than 1"),
        ({"spectrum": "skempi"}, "must be a Spectrum"),
    ],
)
def test_refusals_name_the_field(settings, message):
    with pytest.raises(InputError, match=message):
        Parameters(**settings)


def test_the_papers_spectrum():
    assert PAPER_SPECTRUM.delta_x[[0, -1]].tolist() == [-1, 8]
    assert PAPER_SPECTRUM.share[:5] == pytest.approx([0.014, 0.035, 0.15125, 0.19028, 0.14563], abs=5e-6)


def test_the_cut_removes_whole_bins_and_can_be_undone():
    assert (SKEMPI_SPECTRUM.delta_x[0], SKEMPI_SPECTRUM.weight_cut) == (-2, 6)
    assert Spectrum(first_bin=-10, weights=SKEMPI_SPECTRUM.weights).delta_x[0] == -5


@pytest.mark.parametrize(
    ("facts", "message"),
    [
        ({"first_bin": 0, "weights": (0, 0)}, "all its weights are 0"),
        ({"first_bin": -9, "weights": (1,), "cut": -2}, "the cut removes all"),
        ({"first_bin": 0, "weights": (1, -1)}, "weights must be from 0"),
        ({"first_bin": 16, "weights": (1, 1)}, "between −16 and 8"),
    ],
)
def test_bad_spectra(facts, message):
    with pytest.raises(InputError, match=message):
        Spectrum(**facts)


def test_the_family_passes_through_the_papers_spectrum():
    assert np.allclose(family_spectrum().share, PAPER_SPECTRUM.share, rtol=1e-9)
    other = family_spectrum(beneficial_share=0.1, largest_benefit=-2.5)
    assert (other.beneficial_share, other.delta_x[0]) == pytest.approx((0.1, -2.5))


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (444.8, "445"),
        (3080.2, "3080"),
        (1e6, "10⁶"),
        (999_600, "10⁶"),
        (2.34e11, "2.34×10¹¹"),
        (-0.25, "−0.25"),
        (2e-5, "2×10⁻⁵"),
        (100, "100"),
    ],
)
def test_notation(value, text):
    assert pretty(value) == text


def test_near_certainty_is_not_shown_as_certainty():
    assert [percent(share) for share in (1, 0.99999, 0.5)] == ["100%", ">99.9%", "50%"]


def test_importing_gcdash_loads_neither_dash_nor_the_cache():
    code = "import sys, gcdash; gcdash.simulate(); print({'dash', 'plotly', 'diskcache'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
