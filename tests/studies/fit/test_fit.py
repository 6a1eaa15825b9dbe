"""The fit, against closed forms, known values and DeWitt's mice."""

import dataclasses
import io
import math

import numpy as np
import pytest
from scipy import stats

import gcdash
from gcdash import InputError, Parameters, Point, TimeCourse
from gcdash.figures.fit import scrutiny, words
from gcdash.studies.fit.checks import dewitt_checks
from gcdash.studies.fit.plan import EXAMPLE, FitPlan
from gcdash.studies.fit.result import Certainty
from gcdash.studies.fit.rivals import rank, rival_plans
from gcdash.studies.pieces import chain, spent
from tests.studies.fit.simulated import DESIGNS, trial

STILL = Parameters(m_total=0, b=0.5, x_in=0.4)
"""Without mutation, log10 N = log10 n0 − b x_in t / ln 10: a straight line, whose fit has a closed form."""
DAYS = np.arange(1.0, 9)
NOISE = np.array([0.05, -0.12, 0.02, 0.09, -0.03, -0.1, 0.11, 0.01])
LOGS = 6 - 0.2 * DAYS / math.log(10) + NOISE


def counts(errors="none", logs=LOGS):
    points = []
    for day, log in zip(DAYS.tolist(), logs.tolist(), strict=True):
        error = 0.1 * math.log(10) * 10**log if errors == "column" else None
        animals = (10 ** (log - 0.1), 10 ** (log + 0.1)) if errors == "replicates" else ()
        points.append(Point(day, 10**log, error, len(animals) or 1, replicates=animals))
    return TimeCourse(name="Line", label="cells", plot="population", points=tuple(points))


def fit_line(course, free=("x_in", "n0"), **settings):
    return gcdash.fit(course, STILL, **{"free": free, "first_day": 0, "workers": 1} | settings)


@pytest.mark.parametrize("errors", ["column", "replicates", "none"])
def test_a_straight_line_has_the_intervals_band_and_verdict_of_linear_regression(errors):
    found, line = fit_line(counts(errors)), stats.linregress(DAYS, LOGS)
    misses = LOGS - line.intercept - line.slope * DAYS
    error = math.sqrt(misses @ misses / 6) if errors == "none" else 0.1
    reach = {"column": stats.norm, "replicates": stats.t(8), "none": stats.t(6)}[errors].ppf(0.975) * error
    design = np.c_[np.ones(8), DAYS]
    covariance = np.linalg.inv(design.T @ design)
    intercept, slope = reach * np.sqrt(np.diag(covariance))

    to_x_in = -math.log(10) / STILL.b
    assert found.values["x_in"] == pytest.approx(line.slope * to_x_in, abs=0.003)
    assert found.intervals["x_in"] == pytest.approx(
        (line.slope + np.array([slope, -slope])) * to_x_in, abs=0.003
    )
    assert np.log10(found.intervals["n0"]) == pytest.approx(
        line.intercept + np.array([-intercept, intercept]), abs=0.003
    )
    (match,) = found.matches
    half_band = reach * np.sqrt(np.diag(design @ covariance @ design.T))
    assert (match.high - match.low) / 2 == pytest.approx(half_band, rel=0.05)
    correlation = -covariance[0, 1] / math.sqrt(covariance[0, 0] * covariance[1, 1])
    assert found.trades == {("x_in", "n0"): pytest.approx(correlation, abs=0.03)}

    chi_square = misses @ misses / error**2
    assert (found.chi_square, found.degrees_of_freedom) == (pytest.approx(chi_square, abs=0.02), 6)
    chance = {"column": stats.chi2(6).sf(chi_square), "replicates": stats.f(6, 8).sf(chi_square / 6)}
    assert found.p_value == pytest.approx(chance.get(errors), abs=0.005)
    assert ("no telling" in words.verdict(found)) == (errors == "none")


@pytest.mark.parametrize(("name", "seed"), list(zip(DESIGNS, range(3), strict=True)))
def test_intervals_hold_the_values_that_data_were_simulated_from(name, seed):
    outcome = trial(DESIGNS[name], seed)
    assert all(outcome.held.values())
    assert outcome.open_ends == 0


@pytest.fixture(scope="module")
def mice():
    return gcdash.fit()


def test_dewitts_mice_need_a_half_life_of_ten_days_and_say_little_of_the_mutation_rate(mice):
    assert mice.chi_square < 2
    assert 9 < mice.values["antigen_half_life"] < 12
    half_life = mice.estimates["antigen_half_life"]
    assert (half_life.sane_range[0] or half_life.low) == pytest.approx(9.3, abs=0.3)
    assert half_life.high == pytest.approx(12.2, abs=0.3)
    assert mice.estimates["antigen_half_life"].certainty is Certainty.PINNED
    assert mice.estimates["m_total"].certainty is Certainty.POOR
    assert mice.estimates["x_in"].certainty is Certainty.ONE_SIDED
    assert mice.search_runs <= 3000
    assert mice.runs <= 10_000
    assert words.verdict(mice) == "The model fits these data within their errors."
    assert "only 2 degrees of freedom" in words.evidence(mice)


def test_the_fitted_scenario_gives_the_fitted_curve(mice):
    course, (match,) = gcdash.simulate(mice.parameters).course, mice.matches
    model = np.interp(match.series.days - mice.first_day, course.t, course.mean_log10_ka)
    assert match.model == pytest.approx(model, abs=1e-3)
    assert np.square(match.residuals).sum() == pytest.approx(mice.chi_square)


def test_dewitts_mice_pass_one_check_and_fail_the_other(mice):
    checks = dewitt_checks(mice)
    assert checks.variances[1:] == pytest.approx([0.46, 0.61, 0.62, 0.61, 0.63, 0.87], abs=0.12)
    assert checks.measured_changes == pytest.approx(0.35, abs=0.02)
    assert [passed for passed, _ in scrutiny.findings(checks)] == [True, False]


@pytest.mark.parametrize(
    ("fixed", "free", "ties"),
    [
        ({"lethal_share": 0}, "m_total,affinity_share,b", {"m_total", "affinity_share"}),
        ({}, "m_total,affinity_share,b", set()),
        ({}, "m_total,affinity_share,lethal_share", {"m_total", "affinity_share", "lethal_share"}),
        ({}, "r,lethal_share", {"r", "lethal_share"}),
        ({"capacity": 1e7}, "r,lethal_share", set()),
        ({"m_total": 0}, "lethal_share,first_day", {"lethal_share"}),
    ],
)
def test_parameters_that_only_act_together_are_known_beforehand(fixed, free, ties):
    plan = FitPlan(courses=(counts(),), parameters=Parameters(**fixed), free=tuple(free.split(",")))
    assert plan.problem.ties.keys() == ties


def test_two_that_only_act_together_are_not_determined_though_their_product_is():
    design = dataclasses.replace(
        DESIGNS["The paper's model, affinity with errors"], truth=Parameters(lethal_share=0)
    )
    found = design.fit(0, free=["m_total", "affinity_share"])
    assert found.intervals == {"m_total": (None, None), "affinity_share": (None, None)}
    assert {words.certainty(estimate) for estimate in found.estimates.values()} == {
        "Not determined by these data"
    }
    assert found.parameters.m == pytest.approx(0.56, rel=0.25)
    assert ["only act together" in sentence for sentence in words.relations(found)] == [True]


def test_two_valleys_are_both_found_and_the_interval_spans_them():
    """On one day, a little mutation and a lot gain the same."""
    point = Point(19, 1.45, 0.02, 1)
    found = gcdash.fit(
        TimeCourse(name="", label="", plot="affinity", points=(point,)), EXAMPLE, free="b", workers=1
    )
    ((other, _),) = found.valleys
    low, high = found.intervals["b"]
    assert low < min(other["b"], found.values["b"]) < max(other["b"], found.values["b"]) / 1.5 < high
    assert "Another valley fits as well" in words.relations(found)[0]


def test_pieces_through_a_cache_give_the_fit_that_any_number_of_workers_gives():
    plan = FitPlan(
        courses=(counts("column"),), parameters=Parameters(), free=("b", "n0"), first_day=0, seed=3
    )
    pieces, shares = [], []
    while not shares or shares[-1] < 1:
        np.savez(
            packed := io.BytesIO(), allow_pickle=False, **plan.compute(len(pieces), (pieces or [None])[-1])
        )
        pieces = [*map(spent, pieces), dict(np.load(io.BytesIO(packed.getvalue())))]
        shares.append(plan.share_done(pieces[-1]))
    assert shares == sorted(shares)
    served, shared = plan.assemble(pieces), plan.run(workers=3)
    assert (served.values, served.intervals, served.runs) == (shared.values, shared.intervals, shared.runs)
    assert np.array_equal(served.band, shared.band, equal_nan=True)
    early = plan.assemble([next(chain(plan))])
    assert (early.finished, early.estimates) == (False, {})


def test_a_plan_is_named_by_what_changes_the_fit():
    plan = FitPlan(courses=(counts("replicates"),), parameters=Parameters(), free=("b",))
    assert repr(plan) == repr(plan.replace(parameters=Parameters(b=2, t_max=3)))
    first, *rest = plan.courses[0].points
    other = dataclasses.replace(plan.courses[0], points=(first._replace(replicates=(1, 2)), *rest))
    assert repr(plan) != repr(plan.replace(courses=(other,)))


def test_a_day_that_is_left_out_is_predicted_and_moves_nothing():
    spoilt = fit_line(counts("column", LOGS + (DAYS == 8)), leave_out=[8])
    clean = fit_line(counts("column"), leave_out=[8])
    assert spoilt.values == pytest.approx(clean.values, rel=1e-6)
    assert clean.degrees_of_freedom == 5
    assert words.predictions(clean)[0].endswith("a hit.")
    assert words.predictions(spoilt)[0].endswith("a miss.")


def test_a_poor_fit_and_an_absurd_course_are_called_so():
    assert "misses these data" in words.verdict(fit_line(counts("column", LOGS + 5 * NOISE)))
    flat = TimeCourse(name="", label="", plot="affinity", points=tuple(Point(d, 0, 0.1, 1) for d in DAYS))
    for x_in, cause in ((-3, "far more than a mouse has"), (2.6, "luck would decide")):
        found = gcdash.fit(flat, STILL.replace(x_in=x_in), free="kt", first_day=0, intervals=False)
        assert "absurd" in words.verdict(found)
        assert cause in words.warnings(found)[0]
    assert not any(fit_line(counts("column", LOGS + 5.5)).absurd)  # so many were measured


def test_as_many_parameters_as_days_with_no_errors_bound_nothing():
    found = fit_line(counts(), leave_out=DAYS[2:])
    assert set(found.intervals.values()) == {(None, None)}
    assert "nothing is left to test" in words.verdict(found)


def test_the_mechanism_behind_the_data_wins_the_comparison():
    design = dataclasses.replace(
        DESIGNS["Cells with no errors"], truth=STILL.replace(n0=100, x_in=-2, capacity=1e4)
    )
    plan = FitPlan(courses=tuple(design.courses(0)), parameters=design.truth, free=("x_in",))
    plans = rival_plans(plan)
    assert plans["Your set-up, with crowding"] is plan
    rivals = {
        r.name: r for r in rank({name: one.replace(intervals=False).run(1) for name, one in plans.items()})
    }
    assert rivals["The paper's model"].excess > 10
    assert scrutiny.rival_verdict([*rivals.values()][:-1]).endswith("data favour “With crowding”.")
    assert rivals["With crowding"].weight + rivals["Your set-up, with crowding"].weight > 0.99
    assert rivals["With crowding"].fit.parameters.capacity == pytest.approx(1e4, rel=0.3)


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        (
            {"free": "m_total,b,x_in", "leave_out": DAYS[2:]},
            "3 free parameters cannot be fitted to 2 measured days",
        ),
        ({"free": "t_max"}, "not “t_max”"),
        ({"free": ()}, "nothing to fit"),
        ({"leave_out": [2.5]}, "Day 2.5 cannot be left out"),
        ({"first_day": 8}, "No fitted day comes after day 8"),
        ({"courses": [counts(), counts()]}, "one of each"),
        ({"courses": dataclasses.replace(counts(), points=(Point(400, 1, 1, 1),)), "free": "b"}, "too late"),
        ({"parameters": Parameters(lethal_share=1, affinity_share=0), "free": "affinity_share"}, "no room"),
        ({"parameters": Parameters(x_in=6, b=5, n0=1), "free": "kt"}, "No values were found"),
    ],
)
def test_refusals_name_their_cause(settings, cause):
    with pytest.raises(InputError, match=cause):
        gcdash.fit(**{"courses": counts(), "first_day": 0} | settings)
