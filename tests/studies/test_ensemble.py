"""Pieces, limits and readouts of an ensemble."""

import io

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from gcdash import PAPER_SPECTRUM, InputError, OffScaleError, Parameters, Spectrum
from gcdash.model.chance.step import Fate
from gcdash.model.parameters import QUANTITIES
from gcdash.studies.ensemble import plan as ensemble
from gcdash.studies.ensemble.intervals import wilson_interval
from gcdash.studies.ensemble.plan import KEPT_COURSES, EnsemblePlan, run_ensemble
from tests.model.strategies import scenarios

EXAMPLE = Parameters(n0=3000, x_in=0.5, t_max=365)
ARRAYS = ("outcome", "t_end", "improvement", "days", "size", "strong_fraction")


def assert_same(first, second):
    for name in ARRAYS:
        np.testing.assert_array_equal(getattr(first, name), getattr(second, name), err_msg=name)


def through_disk(piece):
    file = io.BytesIO()
    np.savez(file, **piece)
    file.seek(0)
    return dict(np.load(file, allow_pickle=False))


@pytest.fixture
def short_pieces(monkeypatch):
    return lambda: monkeypatch.setattr(ensemble, "_PIECE_WORK", 50_000)


@pytest.mark.parametrize("migration", [0, 0.01, 100])
def test_the_result_does_not_depend_on_pieces_or_cores(migration, short_pieces):
    whole = run_ensemble(EXAMPLE, centers=60, seed=5, migration=migration, workers=1)
    short_pieces()
    assert_same(whole, run_ensemble(EXAMPLE, centers=60, seed=5, migration=migration, workers=3))
    pieces = []
    while not pieces or not EnsemblePlan.is_last(pieces[-1]):
        plan = EnsemblePlan(EXAMPLE, 60, 5, migration)
        pieces.append(through_disk(plan.compute(len(pieces), pieces[-1] if pieces else None)))
    assert len(pieces) > 5
    assert_same(whole, plan.assemble(pieces))
    other = run_ensemble(EXAMPLE, centers=60, seed=6, migration=migration)
    assert not np.array_equal(whole.t_end, other.t_end)


@pytest.mark.parametrize("migration", [0, 1])
def test_results_fill_in(migration, short_pieces):
    short_pieces()
    plan = EnsemblePlan(EXAMPLE, 60, 0, migration)
    pieces = list(plan.pieces())
    stages = [plan.assemble(pieces[: count + 1]) for count in range(len(pieces))]
    assert [stage.complete for stage in stages] == [False] * (len(pieces) - 1) + [True]
    assert np.all(np.diff([plan.share_done(piece) for piece in pieces]) > 0)
    for stage in stages:
        assert stage.size.shape == stage.strong_fraction.shape == (stage.centers, len(stage.days))
        ended = np.flatnonzero(stage.outcome != Fate.UNDECIDED)
        assert np.array_equal(stage.t_end[ended], stages[-1].t_end[ended])


@pytest.mark.parametrize("migration", [0, 1])
def test_progress_adds_up_to_the_centers(migration, short_pieces):
    short_pieces()
    reports = []
    run_ensemble(EXAMPLE, centers=30, migration=migration, progress=reports.append)
    assert len(reports) > 1
    assert sum(reports) == 30
    assert min(reports) >= 0


@pytest.mark.parametrize("migration", [0, 1])
@pytest.mark.parametrize(
    "changes", [{}, {"t_max": 14}, {"t_max": 0.1}, {"n0": 1e4, "x_in": 3.0}, {"x_in": -3.0, "m_total": 0}]
)
def test_the_days_resolve_the_action(changes, migration):
    result = run_ensemble(EXAMPLE.replace(**changes), centers=50, migration=migration)
    action = result.days[result.days <= (result.median_t_end or np.median(result.t_end))]
    assert action[0] == 0
    assert 60 <= len(action) <= 130
    assert np.diff(action)[:-1] == pytest.approx(action[1])
    assert result.days[-2] - 1e-9 < result.t_end.max() <= result.days[-1] + 1e-9
    for size, t_end in zip(result.size, result.t_end, strict=True):
        assert (size[result.days > t_end + 1e-9] == size[-1]).all()


def test_courses_are_kept_for_the_first_centers_only():
    result = run_ensemble(Parameters(n0=5), centers=3 * KEPT_COURSES)
    assert result.centers == 3 * KEPT_COURSES
    assert len(result.size) == KEPT_COURSES
    assert np.array_equal(result.size[:, -1] == 0, result.outcome[:KEPT_COURSES] == Fate.EXTINCT)


def test_the_spleen_counts_dead_centers_as_zero_and_undecided_ones_as_they_stand():
    result = run_ensemble(EXAMPLE.replace(t_max=14), centers=200)
    assert min(result.recovered, result.extinct, result.undecided) > 20
    undecided = result.outcome == Fate.UNDECIDED
    assert (result.t_end[undecided] == 14).all()
    assert (result.improvement[undecided] > 0).all()
    living = result.improvement[result.outcome != Fate.EXTINCT]
    assert result.spleen_improvement == pytest.approx(living.sum() / 200)
    assert result.median_t_end < 14


def test_centers_with_no_bottleneck_are_counted_apart():
    result = run_ensemble(Parameters(n0=2, x_in=-2, t_max=60), centers=300)
    assert min(result.recovered, result.extinct, result.no_bottleneck) > 0
    assert result.recovered_share == result.recovered / (300 - result.no_bottleneck)
    assert result.spleen_improvement == pytest.approx(np.nanmean(result.improvement))


def test_no_medians_when_none_recover():
    result = run_ensemble(Parameters(n0=10, x_in=6), centers=20)
    assert (result.extinct, result.spleen_improvement) == (20, 0)
    assert result.median_improvement is result.median_t_end is None


def test_migration_refills_emptied_centers():
    result = run_ensemble(EXAMPLE, centers=50, migration=0.003)
    assert ((result.size == 0).any(axis=1) & (result.outcome == Fate.RECOVERED)).any()
    assert result.recovered_interval is None


@pytest.mark.parametrize(("successes", "trials"), [(0, 10), (10, 10), (1, 1), (177, 300)])
def test_wilson_interval_is_scipy_s(successes, trials):
    expected = stats.binomtest(successes, trials).proportion_ci(method="wilson")
    assert wilson_interval(successes, trials) == pytest.approx(tuple(expected))


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"centers": 0}, "centers must be from 1"),
        ({"centers": 2.5}, "whole number"),
        ({"seed": -1}, "seed must be from 0"),
        ({"migration": float("nan")}, "migration must be from 0"),
        ({"centers": 10_001, "migration": 1}, "limit is 10000 centers"),
        ({"centers": 1_000_000}, "limit is 600 s"),
        ({"centers": 2000, "limit": 0.5}, "limit is 0.5 s"),
    ],
)
def test_requests_past_a_limit_are_refused_up_front(settings, message):
    with pytest.raises(InputError, match=message):
        EnsemblePlan(Parameters(), **settings)


@pytest.mark.parametrize("migration", [0, 1])
def test_a_piece_that_overruns_is_given_up(migration, monkeypatch):
    monkeypatch.setattr(ensemble, "_MAX_PIECE_SECONDS", 0.01)
    with pytest.raises(InputError, match="for one piece"):
        run_ensemble(EXAMPLE, migration=migration)


def test_a_spleen_that_outruns_its_estimate_is_given_up(monkeypatch):
    monkeypatch.setattr(ensemble, "expected_work", lambda *_: 1.0)
    with pytest.raises(InputError, match="for the whole"):
        EnsemblePlan(EXAMPLE, 300, 0, 1, limit=0.01).run()


def test_pieces_out_of_order_are_refused():
    spleen = EnsemblePlan(EXAMPLE, 5, 0, 1)
    for plan, previous in ((EnsemblePlan(EXAMPLE, 5), None), (spleen, None), (spleen, spleen.compute(0))):
        with pytest.raises(InputError, match="piece 1"):
            plan.compute(1, previous)


@settings(max_examples=60)
@given(
    numbers=st.fixed_dictionaries(
        {name: st.floats(*QUANTITIES[name].accepted) for name in ("m_total", "b", "x_in", "n0", "t_max", "r")}
    ),
    spectrum=st.sampled_from(
        [PAPER_SPECTRUM, Spectrum(first_bin=-32, weights=(1,) * 49), Spectrum(first_bin=16, weights=(1,))]
    ),
    migration=st.sampled_from([0, 0.1, 1000]),
    others=scenarios(),
)
def test_any_accepted_scenario_gives_finite_results_or_a_plain_refusal(numbers, spectrum, migration, others):
    numbers["n0"] = min(numbers["n0"], others.capacity or np.inf)
    parameters = Parameters(spectrum=spectrum, **numbers, **others.beyond())
    try:
        result = EnsemblePlan(parameters, 3, 0, migration, limit=1).run(workers=1)
    except InputError as error:
        assert isinstance(error, OffScaleError) or "limit" in str(error)
        return
    assert result.recovered + result.extinct + result.undecided + result.no_bottleneck == 3
    assert np.array_equal(np.isfinite(result.improvement), result.outcome != Fate.NO_BOTTLENECK)
    assert ((result.t_end >= 0) & (result.t_end <= parameters.t_max)).all()
    assert np.isfinite(result.size).all()
    assert ((result.strong_fraction >= 0) & (result.strong_fraction <= 1)).all()
