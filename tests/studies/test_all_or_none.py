"""The strong fraction of centers that started on random days."""

import numpy as np
import pytest

from gcdash import Parameters, simulate
from gcdash.model.chance.step import Fate
from gcdash.studies.ensemble.all_or_none import all_or_none, typical_shares
from gcdash.studies.ensemble.plan import run_ensemble

EXAMPLE = Parameters(n0=3000, x_in=0.5, t_max=365)


@pytest.fixture(scope="module")
def centers():
    return run_ensemble(EXAMPLE, centers=400)


def test_both_methods_are_u_shaped(centers):
    for shares in (all_or_none(centers, looks=20).shares, typical_shares(simulate(EXAMPLE))):
        assert shares.sum() == pytest.approx(1)
        assert min(shares[0], shares[7:].max()) > 2 * shares[3:5].max()


def test_ended_centers_are_counted_apart_in_proportion_to_their_time(centers):
    seen = all_or_none(centers, looks=100)
    assert seen.counts.sum() + seen.stopped + seen.empty == 40_000
    ended = np.maximum(1 - centers.t_end / seen.window, 0)
    for count, fate in ((seen.stopped, Fate.RECOVERED), (seen.empty, Fate.EXTINCT)):
        assert count / 40_000 == pytest.approx(np.mean(ended * (centers.outcome == fate)), abs=0.01)


def test_the_starting_days_come_from_the_seed(centers):
    assert np.array_equal(all_or_none(centers).counts, all_or_none(run_ensemble(EXAMPLE, centers=400)).counts)


def test_without_mutation_all_is_none():
    parameters = EXAMPLE.replace(m_total=0)
    assert all_or_none(run_ensemble(parameters, centers=50)).shares[0] == 1
    assert typical_shares(simulate(parameters))[0] == 1
