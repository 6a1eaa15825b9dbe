"""What the built-in lessons say in words, held against the model. Their numbers in braces are computed."""

import math

import numpy as np
import pytest

from gcdash import Outcome, Parameters, follow_center, simulate
from gcdash.lessons import Library
from tests.lessons.runs import ensemble

LESSONS = Library().shelf().lessons


def scenario(name, case="start", **changes):
    return LESSONS[name].cases[case].parameters.replace(**changes)


def run(name, case="start", **changes):
    return simulate(scenario(name, case, **changes))


def sweep(name, key, values):
    return [run(name, **{key: float(value)}) for value in values]


def rising(values):
    return bool(np.all(np.diff(list(values)) > 0))


def test_bottleneck():
    start = run("bottleneck")
    assert (start.parameters.n0, start.parameters.r / math.log(2)) == (1e6, 4)
    assert rising(start.course.population)  # "so they multiply"
    # "At the neutral affinity, deaths just match births", yet with mutation "even neutral founders fall".
    assert run("bottleneck", "neutral", m_total=0).final_size == pytest.approx(1e6)
    assert run("bottleneck", "neutral").bottleneck_size < 0.3e6
    weaker = sweep("bottleneck", "x_in", np.linspace(0.02, 1, 8))
    assert {each.outcome for each in weaker} == {Outcome.RECOVERED}  # "They dwindle, then grow again"
    assert rising(-each.bottleneck_size for each in weaker)  # "digs deeper"
    assert rising(each.t_end for each in weaker)  # "the climb back takes longer"


def test_mutation():
    p = scenario("mutation")
    share, steps = p.spectrum.share, p.spectrum.steps
    assert (p.lethal_share, 1 - p.lethal_share - p.affinity_share) == pytest.approx((0.3, 0.5))
    assert share[steps > 0].sum() > 0.75  # "most of the rest weaken binding"
    assert p.affinity_share * share[steps < 0].sum() == pytest.approx(0.01, rel=0.05)
    gains = [each.improvement for each in sweep("mutation", "m_total", [1, 1.5, 2.25, 3, 5, 7, 10])]
    assert rising(gains[:3]) and rising(gains[:1:-1]) and gains[-1] == 0  # "rise, then collapse"
    assert run("mutation").outcome is run("mutation", "heavy").outcome is Outcome.TIME_LIMIT
    assert run("mutation", "heavy").survival_probability > 0.99  # its lines last, but "grow too slowly"
    assert 13.5 < run("mutation", "solution").recovery_day < 14  # "just manages to recover in time"


def test_selection():
    assert run("selection").still_falling
    best = max(sweep("selection", "b", np.arange(0.1, 2.01, 0.02)), key=lambda each: each.improvement)
    assert 0.5 < best.parameters.b < 0.7 and best.t_end > 13  # "uses nearly all the time"
    assert 12 <= run("selection", "solution").recovery_day <= 13  # "a day or two before"
    # "Better ones have no edge": given all 14 days, the typical cell still stays near the ceiling.
    harsh, mild = (run("selection", case, stop="time_limit") for case in ("harsh", "solution"))
    assert harsh.course.mean_x[-1] == pytest.approx(harsh.parameters.x_saturation, abs=0.15)
    assert harsh.typical_gain < mild.typical_gain / 4


def test_weak_start():
    runs = sweep("weak-start", "x_in", np.arange(0.5, 1.91, 0.1))
    assert {each.outcome for each in runs} == {Outcome.RECOVERED}  # "time enough"
    assert rising(each.improvement for each in runs)
    final = [each.improvement * each.parameters.ka_ratio for each in runs]
    assert max(final) < 1.25 * min(final)  # "the antibodies end up much alike"
    assert runs[-1].improvement > 10 * runs[0].improvement
    assert run("weak-start", "reckless").outcome is Outcome.EXTINCT


def test_luck():
    assert (scenario("luck").n0, LESSONS["luck"].start["centers"]) == (3000, 300)
    assert 24 <= run("luck").bottleneck_size < 100  # "only dozens"
    first, second = (ensemble(scenario("luck"), 300, seed, 0.0) for seed in (0, 1))
    assert np.mean(first.outcome != second.outcome) > 0.35  # "other centers survive"
    assert first.recovered_share == pytest.approx(second.recovered_share, abs=0.1)  # "about as many"
    safer = ensemble(scenario("luck", "solution"), 300, 0, 0.0)
    assert safer.recovered > first.recovered and safer.median_improvement < first.median_improvement


def test_spleen():
    apart, first_step, rare, mixed = (
        ensemble(scenario("spleen"), 300, 0, mu) for mu in (0.0, 1e-5, 0.005, 1)
    )
    assert apart.extinct / 300 == pytest.approx(0.4, abs=0.05)  # "four in ten"
    assert first_step.recovered_share < 0.7  # the slider starts before the transition
    assert rare.extinct == 0 and rare.spleen_improvement > 2 * apart.spleen_improvement
    assert scenario("spleen", "pooled").n0 == 300 * scenario("spleen").n0
    assert mixed.spleen_improvement == pytest.approx(run("spleen", "pooled").improvement, rel=0.25)


def test_fading():
    start = scenario("fading")
    assert math.exp(start.drift * start.antigen_half_life / start.kt) == pytest.approx(2)  # "twice"
    assert run("fading").improvement == pytest.approx(simulate().improvement, rel=0.1)  # "hardly fades"
    runs = sweep("fading", "antigen_half_life", [100, 30, 10, 5, 3.5])
    for measure in ("improvement", "typical_gain", "recovery_day"):  # "get better", "for longer"
        assert rising(getattr(each, measure) for each in runs)
    assert {each.outcome for each in sweep("fading", "antigen_half_life", [2.5, 2, 1])} == {Outcome.EXTINCT}
    assert rising(-each.bottleneck_size for each in runs)  # "deepens the bottleneck"
    assert run("fading", "outrun", n0=1e9).outcome is Outcome.RECOVERED  # "too few cells are left"


def test_winning():
    start, paper = run("winning"), scenario("winning", "paper")
    assert paper == Parameters()
    assert start.parameters.m_total == pytest.approx(2 * paper.m_total, rel=0.05)
    assert start.final_size < 1e-3 * start.parameters.n0  # "the center is failing"
    assert all(each.improvement > 100 for each in sweep("winning", "strong_mutation", [0, 0.2, 0.4]))
    helpful = paper.affinity_share * paper.spectrum.share[paper.spectrum.steps < 0].sum()
    assert helpful / (paper.lethal_share + paper.affinity_share) < 0.03  # "nearly every mutation"
    for frozen, other in (("frozen", "solution"), ("paper_frozen", "paper")):  # sooner, with less
        assert run("winning", frozen).recovery_day < run("winning", other).recovery_day
        assert run("winning", frozen).improvement < run("winning", other).improvement


def test_winners():
    def survivors(case):
        centers = [follow_center(scenario("winners", case), seed=seed) for seed in range(30)]
        return [center for center in centers if center.outcome is Outcome.RECOVERED]

    start = follow_center(scenario("winners"), seed=LESSONS["winners"].start["seed"])
    assert (start.outcome, start.founders) == (Outcome.RECOVERED, 3000)
    assert (
        start.families > 1 and start.winner.day < start.bottleneck_day
    )  # "families"; "while the center fell"
    assert start.winner.cells > 0.9 * start.final_size
    assert start.beneficial_mutations > 2  # "kept improving"
    assert np.quantile([center.families for center in survivors("start")], 0.9) <= 5  # "A few, or just one"
    assert np.median([center.families for center in survivors("solution")]) >= 10  # "more lines"
