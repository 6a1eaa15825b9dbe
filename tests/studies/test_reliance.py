import dataclasses

from gcdash import Parameters, Spectrum, simulate
from gcdash.studies.reliance import HANDFUL, reliance

BULK = (140, 350, 1500, 1900, 1500, 1100, 900, 700, 500, 1400)
"""Counts from −1 kcal/mol upwards."""


def counted(first_bin, weights, cut=None):
    return Parameters(
        spectrum=Spectrum(first_bin=first_bin, weights=weights, counted=True, cut=cut), t_max=60
    )


def test_one_outlier_owns_the_result():
    found = reliance(simulate(counted(-12, (1, *[0] * 9, *BULK))))
    assert (found.fragile, found.rows_removed, found.rows) == (True, 1, sum(BULK) + 1)
    assert found.without.improvement == simulate(counted(-2, BULK)).improvement
    assert "rests on a handful of rows: without the most beneficial of 9,991" in found.sentence


def test_an_outlier_beyond_the_cut_does_not_count():
    found = reliance(simulate(counted(-12, (1, *[0] * 9, *BULK), cut=-2)))
    assert (found.fragile, found.rows_removed, found.rows) == (False, HANDFUL, sum(BULK))
    assert found.without.parameters.spectrum.weights[10] == BULK[0] - HANDFUL
    assert "does not rest" in found.sentence


def test_a_changed_outcome_is_named():
    found = reliance(simulate(counted(-2, (1, 0, 10, 10, 10))))
    assert found.fragile
    assert "the population dies out, where now it recovers" in found.sentence


def test_there_is_no_verdict_without_rows_to_take_away():
    shares = dataclasses.replace(counted(-2, BULK).spectrum, counted=False)
    assert reliance(simulate(Parameters(spectrum=shares))) is None
    assert reliance(simulate(counted(0, (5, 5)))) is None
    assert reliance(simulate(counted(-1, (1,)))) is None
