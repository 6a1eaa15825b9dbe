"""What happened in a run, in a word and in a sentence; and what the curve alone does not tell."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from gcdash.model.errors import OffScaleError
from gcdash.model.notation import cells, day, fold, percent, pretty
from gcdash.model.parameters import NO_TIME_LIMIT, Parameters
from gcdash.model.run import Outcome, Result, simulate

OUTCOME_LABELS = {
    Outcome.RECOVERED: "Recovered",
    Outcome.TIME_LIMIT: "Out of time",
    Outcome.EXTINCT: "Extinct",
    Outcome.NO_BOTTLENECK: "No bottleneck",
}

_LAST_PART = 0.25  # of a run, over which its trends are taken
_STEADY = 0.25  # a full center's growth is less than this part of its deaths by crowding
_STALLED = math.log10(2) / 60  # a day: affinity that would take two months to double
_PACE = 0.8, 1.25  # doublings of affinity for each halving of the antigen
_CAUSES = {
    "antigen_half_life": "the antigen fades faster than affinity can rise",
    "capacity": "crowding leaves too few cells for better mutants to take hold",
    "strong_mutation": "its best binders mutate too {} to hold their lead",
}


class Verdict(NamedTuple):
    label: str
    sentence: str

    @property
    def lasting(self) -> bool:
        """Whether the time limit only ends the view of a center that goes on."""
        return self.label in ("Full", "Keeps pace", "Ran on")


def verdict(result: Result) -> str:
    """What happened."""
    return judge(result).sentence


def judge(result: Result) -> Verdict:
    if result.outcome is Outcome.EXTINCT:
        return _extinction(result)
    out_of_time = result.outcome is not Outcome.RECOVERED and result.t_end == result.parameters.t_max
    if out_of_time and (found := _beyond_the_paper(result)):
        return found
    return Verdict(OUTCOME_LABELS[result.outcome], _as_in_the_paper(result))


def _as_in_the_paper(result: Result) -> str:
    end, lowest, now = day(result.t_end), cells(result.bottleneck_size), cells(result.final_size)
    start = cells(result.parameters.n0)
    falls = "barely dips" if lowest == start else f"falls to {lowest}"
    if result.outcome is Outcome.RECOVERED:
        gain = result.improvement or 0
        change = f"{fold(gain)} better affinity" if gain >= 1.005 else "no better affinity"
        return f"The population {falls}, then recovers on {end} with {change}."
    if result.outcome is Outcome.NO_BOTTLENECK:
        if result.t_end < result.parameters.t_max:
            return f"The founders bind well and meet no bottleneck: they multiply a thousandfold by {end}."
        return f"The population meets no bottleneck before time runs out on {end}, and stands at {now}."
    if now == start:
        return f"The population {falls}, and is just short of its starting size when time runs out on {end}."
    if result.still_falling:
        return f"Time runs out on {end}, with the population down to {now} and still falling."
    if now == lowest:
        return f"The population {falls}, and is no larger when time runs out on {end}."
    return f"The population {falls}, and has {now} when time runs out on {end}."


def _extinction(result: Result) -> Verdict:
    p, label = result.parameters, OUTCOME_LABELS[Outcome.EXTINCT]
    recovers = "" if result.recovery_day is None else f"recovers on {day(result.recovery_day)}, but "
    dies = f"The population {recovers}dies out on {day(result.t_end)}"
    if result.lethal_mutagenesis:
        return Verdict(label, f"{dies}: mutations ruin cells faster than division replaces them.")
    for name, cause in _CAUSES.items():
        if name in p.beyond() and _lives_without(p, name, result.t_end):
            cause = cause.format("often" if p.strong_mutation > 1 else "seldom")
            return Verdict("Outrun" if name == "antigen_half_life" else label, f"{dies}: {cause}.")
    if not p.m:
        return Verdict(label, f"{dies}: no mutation changes affinity, so nothing can rescue it.")
    if p.x_in < 0:
        return Verdict(label, f"{dies}: its founders bind well, but lose too many daughters to mutation.")
    return Verdict(label, f"{dies}, before better mutants can take hold.")


@lru_cache(maxsize=8)  # a page asks for a verdict several times
def _lives_without(parameters: Parameters, name: str, t_end: float) -> bool:
    """Whether the population recovers, or lasts much longer, with this one mechanism off."""
    other = parameters.without([name, "stop"]).replace(t_max=min(2 * t_end + 10, NO_TIME_LIMIT))
    try:
        return simulate(other).outcome is not Outcome.EXTINCT
    except OffScaleError:
        return True


def _trends(result: Result) -> tuple[float, float]:
    """The daily change, towards the end, of ln N and of the mean log10 Ka."""
    course, days = result.course, _LAST_PART * result.t_end
    size, gain = (
        float(np.interp(result.t_end - days, course.t, values))
        for values in (course.population, course.mean_log10_ka)
    )
    return math.log(result.final_size / size) / days, (float(course.mean_log10_ka[-1]) - gain) / days


def _beyond_the_paper(result: Result) -> Verdict | None:
    """The state at the time limit, unless the paper's words tell it as well."""
    p = result.parameters
    if not p.beyond():
        return None
    growth, rise = _trends(result)
    full = p.capacity is not None and abs(growth) < _STEADY * p.r * result.final_size / p.capacity
    shrinking, size = growth < 0 and not full, _size(result, growth, full)
    half_life, pace = p.antigen_half_life, None
    if half_life is not None and half_life <= result.t_end:  # any sooner, there is no race to judge
        pace = rise * half_life / math.log10(2)
        if pace < _PACE[0] and shrinking and _lives_without(p, "antigen_half_life", result.t_end):
            return Verdict("Outrun", f"{size} The antigen fades faster than affinity rises.")
        if _PACE[0] <= pace <= _PACE[1] and not shrinking:
            every = "day" if half_life == 1 else f"{pretty(half_life)} days"
            return Verdict(
                "Keeps pace", f"{size} Affinity keeps pace with the antigen, doubling every {every}."
            )
    if not (full or p.runs_on):
        return None
    return Verdict("Full" if full else "Ran on", f"{size} {_affinity(result, rise, pace)}")


def _size(result: Result, growth: float, full: bool) -> str:
    now, start = cells(result.final_size), cells(result.parameters.n0)
    if now == start and (full or not result.fell):
        words = f"the population stays at {now}"
    elif full and result.final_size < result.parameters.n0:
        words = f"crowding holds the center at {now}, below its starting size"
    elif full:
        words = f"the center fills up at {now}"
    else:
        words = (
            f"the population has {now} on {day(result.t_end)} and is {'falling' if growth < 0 else 'growing'}"
        )
    if result.recovery_day is None:
        return f"{words[0].upper()}{words[1:]}."
    return f"After recovering on {day(result.recovery_day)}, {words}."


def _affinity(result: Result, rise: float, pace: float | None) -> str:
    if not result.parameters.m:
        return "No mutation changes affinity."
    if abs(rise) < _STALLED:
        return "Affinity has stalled." if (result.typical_gain or 0) > 1.5 else "Affinity hardly changes."
    if rise < 0:
        return "Affinity is falling."
    than = "" if pace is None else f", {'faster' if pace > 1 else 'more slowly'} than the antigen fades"
    return f"Affinity is still rising{than}."


def such_populations(share: float) -> str:
    """A share of them, no more exact than a sentence needs: "about 55% of such populations"."""
    if share >= 0.995:
        return "nearly all such populations"
    return f"about {percent(share, 2 if share >= 0.1 else 1)} of such populations"


def caveat(result: Result) -> str:
    """Where the odds disagree with the curve, a sentence that says why; otherwise nothing."""
    if result.lethal_mutagenesis:
        return "This is lethal mutagenesis: at this mutation rate no line lasts, however well it binds."
    odds, luck = result.survival_probability, "The curve leaves luck out: by chance,"
    if odds is None or (result.outcome is Outcome.TIME_LIMIT and not result.parameters.runs_on):
        return ""
    if result.outcome is Outcome.EXTINCT:
        return f"{luck} {such_populations(odds)} survive." if odds >= 0.001 else ""
    if odds == 0:
        return f"{luck} every such population dies out sooner or later."
    return f"{luck} {such_populations(1 - odds)} die out." if odds <= 0.99 else ""
