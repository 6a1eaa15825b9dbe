import itertools
import re

import pytest

from gcdash import Parameters, simulate
from gcdash.figures.readouts import READOUTS
from gcdash.figures.verdicts import caveat, judge
from gcdash.studies.presets import BEYOND_PRESETS

CROWDED, FADING = BEYOND_PRESETS["crowded"].parameters, BEYOND_PRESETS["fading"].parameters


@pytest.mark.parametrize(
    ("parameters", "label", "words"),
    [
        (CROWDED, "Full", "fills up at 2860 cells. Affinity has stalled."),
        (CROWDED.replace(stop="recovery"), "Full", "fills up at 2860 cells"),
        (CROWDED.replace(t_max=12), "Full", "Affinity is still rising."),
        (CROWDED.replace(n0=5000), "Full", "below its starting size"),
        (FADING, "Keeps pace", "doubling every 10 days"),
        (FADING.replace(antigen_half_life=1, t_max=5), "Outrun", "is falling. The antigen fades faster"),
        (Parameters(antigen_half_life=2), "Outrun", "dies out on day 11.1: the antigen fades faster"),
        (Parameters(antigen_half_life=100, n0=100), "Extinct", "before better mutants can take hold"),
        (Parameters(n0=3000, x_in=0.5, capacity=3000, t_max=60, m_total=4), "Full", "below its starting"),
        (Parameters(stop="time_limit", t_max=20), "Ran on", "After recovering on day 14.0"),
        (Parameters(m_total=0, t_max=60), "Extinct", "no mutation changes affinity"),
        (BEYOND_PRESETS["careful"].parameters, "Recovered", "recovers on day 13."),
    ],
)
def test_each_course_has_its_verdict(parameters, label, words):
    found = judge(simulate(parameters))
    assert (found.label, words in found.sentence) == (label, True), found


def test_no_verdict_at_the_sliders_ends_splits_a_cell_or_repeats_a_number():
    beyond = [{}, {"stop": "time_limit"}, {"capacity": 1e8, "antigen_half_life": 1, "strong_mutation": 0}]
    ends = [0, 2.8, 10], [0.1, 2], [-1, 0, 3], [10, 1e8], [1, 60], beyond
    for m_total, b, x_in, n0, t_max, more in itertools.product(*ends):
        result = simulate(Parameters(m_total=m_total, b=b, x_in=x_in, n0=n0, t_max=t_max, **more))
        words = f"{judge(result).sentence} {caveat(result)} {READOUTS['bottleneck_size'].text(result)}"
        assert not re.search(r"\.\d+ cell|\b1 cells|\b1 days|100%|\b0%|nan|inf\b|e[+-]\d", words), words
        counts = re.findall(r"\S+ cells?\b", judge(result).sentence)
        assert len(counts) == len(set(counts)), words


def test_the_caveat_gives_the_odds_in_round_numbers():
    assert "about 55% of such populations die out" in caveat(
        simulate(Parameters(n0=3000, x_in=0.5, m_total=3.665, t_max=365))
    )
    assert caveat(simulate(FADING)) == ""


def test_a_readout_that_does_not_apply_says_where_to_look():
    assert not any(readout.why_not(Parameters()) for readout in READOUTS.values())
    reasons = {key: readout.why_not(FADING) for key, readout in READOUTS.items() if readout.why_not(FADING)}
    assert all(READOUTS[key].value(simulate(FADING)) is None for key in reasons)
    assert "Chance" in reasons["survival_probability"] and "Cells" in reasons["estimated_mutations"]
