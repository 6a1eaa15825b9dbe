import numpy as np
import pytest
from scipy import stats

import gcdash
from gcdash.studies.ensemble.intervals import interval_around, mean_interval
from gcdash.studies.ensemble.migration_pieces import SpreadPlan
from gcdash.studies.ensemble.plan import EnsemblePlan
from gcdash.studies.pieces import chain

SMALL = gcdash.Parameters(n0=100, x_in=0.2, b=2, t_max=30)


def assert_covers(intervals, truth):
    """It holds the truth about 95% of the time: neither much less often, nor always."""
    assert 0.9 < np.mean([low <= truth <= high for low, high in intervals]) < 0.99


def test_isolated_centers_give_an_interval_that_covers():
    gains = gcdash.run_ensemble(SMALL, centers=15_000).improvement
    assert stats.skew(gains) > 2
    assert_covers([mean_interval(spleen) for spleen in gains.reshape(-1, 30)], gains.mean())
    assert gcdash.run_ensemble(SMALL, centers=30).spleen_interval == mean_interval(gains[:30])


def test_with_migration_further_spleens_give_an_interval_that_covers():
    spleens = [gcdash.run_ensemble(SMALL, centers=20, migration=0.3, seed=seed) for seed in range(300)]
    gains, rng = np.array([spleen.spleen_improvement for spleen in spleens]), np.random.default_rng(0)
    draws = (rng.choice(gains, 8, replace=False) for _ in range(1000))
    assert_covers([interval_around(own, np.array(others)) for own, *others in draws], gains.mean())
    # The centers of one spleen share their luck, so their own spread would not do.
    naive = [mean_interval(spleen.improvement) for spleen in spleens]
    assert np.mean([ends is not None and ends[0] <= gains.mean() <= ends[1] for ends in naive]) < 0.85


@pytest.mark.parametrize("migration", [0, 0.3])
def test_the_pieces_end_with_the_same_interval(migration):
    plan = SpreadPlan(EnsemblePlan(SMALL, 20, 5, migration))
    pieces, alone = list(chain(plan)), plan.plan.run()
    whole = gcdash.with_spread(alone)
    assert plan.assemble(pieces).spleen_interval == whole.spleen_interval
    assert whole.spleen_interval[0] < alone.spleen_improvement < whole.spleen_interval[1]
    assert len(set(whole.other_spleens)) == (7 if migration else 0)
    assert plan.assemble(pieces[:1]).spleen_improvement == alone.spleen_improvement


def test_there_is_no_interval_without_a_spread_to_judge_by():
    migrating = gcdash.run_ensemble(SMALL, centers=20, migration=0.3)
    assert migrating.spleen_interval is gcdash.with_spread(migrating, seconds=1e-6).spleen_interval is None
    assert gcdash.run_ensemble(SMALL.replace(x_in=5), centers=20).spleen_interval is None


def test_without_skew_it_is_student_s_interval():
    values = np.array([4.0, 5, 6, 7, 8])
    assert mean_interval(values) == pytest.approx(tuple(stats.ttest_1samp(values, 0).confidence_interval()))
    assert mean_interval(1e250 * values) == pytest.approx(1e250 * np.array(mean_interval(values)))
