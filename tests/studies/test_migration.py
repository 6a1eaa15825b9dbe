"""The spleen's improvement against the migration rate."""

import numpy as np
import pytest

from gcdash import InputError, Parameters, simulate
from gcdash.studies.ensemble.migration import RATES, assemble_curve, curve_plans, migration_curve
from gcdash.studies.ensemble.plan import run_ensemble

EXAMPLE = Parameters(n0=3000, x_in=0.5, t_max=365)


def test_the_curve_joins_the_two_limits():
    reports = []
    curve = migration_curve(EXAMPLE, centers=100, rates=(0, 100), spleens=4, progress=reports.append)
    assert reports == [1] * 8
    assert curve.isolated == simulate(EXAMPLE).improvement
    assert curve.pooled == simulate(EXAMPLE.replace(n0=300_000)).improvement
    # The stepper follows a typical survivor, so the dead centers are taken out to compare.
    assert curve.improvement[0] / curve.recovered_share[0] == pytest.approx(curve.isolated, rel=0.4)
    assert curve.improvement[1] == pytest.approx(curve.pooled, rel=0.4)
    assert curve.lowest[1] > 2 * curve.highest[0]


def test_the_curve_fills_in_and_starts_with_the_seed_s_own_spleen():
    plans = curve_plans(EXAMPLE, centers=10, seed=2**32 - 1)
    assert tuple(plan.migration for plan in plans[: len(RATES)]) == RATES
    assert len({(plan.seed, plan.migration) for plan in plans}) == len(plans)
    curve = assemble_curve([plan.run() for plan in plans[:2]])
    own = run_ensemble(EXAMPLE, centers=10, seed=2**32 - 1, migration=RATES[1])
    assert tuple(curve.rates) == RATES[:2]
    assert curve.improvement[1] == own.spleen_improvement


def test_no_bottleneck_gives_no_curve():
    curve = migration_curve(Parameters(x_in=-3), centers=3, rates=(0, 1), spleens=1)
    assert np.isnan(curve.improvement).all()
    assert curve.isolated is curve.pooled is None


def test_the_limit_is_for_the_whole_curve():
    dearest = max(plan.seconds for plan in curve_plans(EXAMPLE))
    with pytest.raises(InputError, match="the limit is"):
        curve_plans(EXAMPLE, limit=2 * dearest)
    with pytest.raises(InputError, match="at least one"):
        curve_plans(EXAMPLE, rates=())
