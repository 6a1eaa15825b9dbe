"""Curves in time: the population, its mean affinity and its strong fraction."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from gcdash.figures import style
from gcdash.figures.motion import Marks, moving
from gcdash.figures.style import Figure, Trace
from gcdash.figures.verdicts import judge
from gcdash.model.compiled import Floats
from gcdash.model.infinite import infinite_log_total
from gcdash.model.notation import pretty
from gcdash.model.parameters import QUANTITIES
from gcdash.model.run import Course, Outcome, Result

_END_MARKS = {
    Outcome.RECOVERED: ("recovered", "circle"),
    Outcome.TIME_LIMIT: ("out of time", "square"),
    Outcome.EXTINCT: ("extinct", "x"),
    Outcome.NO_BOTTLENECK: ("no bottleneck", "triangle-up"),
}
_SLIDER_DAYS = (QUANTITIES["t_max"].slider or (0, 0))[1]
_SLIDER_DECADES = math.log10((QUANTITIES["n0"].slider or (1, 1))[1])
_OPEN_ENDS = (25, 60, 150, math.inf)  # few, so that the frame of a run with no time limit seldom changes
_EQ14_TIMES = np.linspace(0, 1, 48) ** 1.3  # closer together where it falls steeply

Value = Callable[[Course], Floats]


class Other(NamedTuple):
    """A run drawn beside the main one, in the style of a pin's slot."""

    slot: int
    name: str
    result: Result


def last_day(result: Result, others: Sequence[Other] = ()) -> float:
    """Where the time axis ends: at the time limit, unless that stands for "no limit"."""
    return max(
        limit
        if (limit := run.parameters.t_max) <= _SLIDER_DAYS
        else min(limit, next(end for end in _OPEN_ENDS if end >= run.t_end))
        for run in (result, *(other.result for other in others))
    )


def top_decade(result: Result, others: Sequence[Other] = ()) -> float:
    """The top of a log axis of cells. It holds every N0 of the slider, and so stays put during a drag."""
    largest = max(_largest(result, others), result.parameters.capacity or 0)
    return max(_SLIDER_DECADES, math.ceil(math.log10(largest) - 1e-6)) + 0.6


def _largest(result: Result, others: Sequence[Other]) -> float:
    """Only beyond the paper can a population peak between its start and its end."""
    return max(
        max(p.n0, run.final_size) if (p := run.parameters).follows_paper and not p.runs_on else _peak(run)
        for run in (result, *(other.result for other in others))
    )


def _peak(result: Result) -> float:
    return float(result.course.population.max())


def _curve(result: Result, value: Value) -> Trace:
    """A line ends with its last cell."""
    course = result.course
    alive = len(course.t) - (not result.final_size)
    shown = style.thinned(alive, int(course.population[:alive].argmin()))
    return {"x": course.t[shown], "y": value(course)[shown]}


def _lines(marks: Marks, others: Sequence[Other], value: Value, hover: str, name: str) -> list[Trace]:
    """One line for each run, the main one last so that it lies on top."""
    template = f"Day %{{x:.1f}}: {hover}<extra>%{{fullData.name}}</extra>"
    lines = []
    for slot, label, run in others:
        (colour, dash), at = style.PIN_LINES[slot], _curve(run, value)
        lines.append(
            style.line(at["x"], at["y"], style.plain(label), colour, 2, dash, hovertemplate=template)
        )
    main = style.line([], [], name, style.ACCENT, 3, hovertemplate=template, legendrank=1)
    return [*lines, moving("curve", main, marks)]


def _cells(course: Course) -> Floats:
    return course.population


def population_marks(
    result: Result, others: Sequence[Other] = (), *, log: bool = True, eq14: bool = False
) -> Marks:
    days, p, n0 = last_day(result, others), result.parameters, result.parameters.n0

    def mark(day: float, size: float, side: str) -> Trace:
        across = "left" if day > 0.8 * days else "right" if day < 0.15 * days else "center"
        return {"x": [day], "y": [max(size, 1)], "textposition": f"{side} {across}"}

    side = "bottom" if result.bottleneck_size > (4 if log else 0.1 * n0) else "top"
    bottleneck = mark(result.bottleneck_day, result.bottleneck_size, side)
    if result.outcome is Outcome.EXTINCT or not result.fell or result.still_falling:
        bottleneck["x"] = [None]
    label, symbol = _END_MARKS[result.outcome]
    if p.runs_on or not p.follows_paper:
        label = judge(result).label.lower()
    end = mark(result.t_end, result.final_size, "top") | {"text": [label], "marker": {"symbol": symbol}}
    if result.outcome is Outcome.EXTINCT and result.t_end <= 0.8 * days:
        end["textposition"] = "top right"
    if result.still_falling and result.final_size > (4 if log else 0.1 * n0) and result.t_end > 0.15 * days:
        end["textposition"] = "bottom left"  # the curve comes from above
    if result.final_size > 1.001 * n0:  # it may end at the very top of the frame
        end["textposition"] = "middle left" if result.t_end > 0.72 * days else "bottom right"
    if p.capacity and result.outcome is not Outcome.RECOVERED and result.final_size / p.capacity > 0.03:
        end["textposition"] = "bottom left" if result.t_end > 0.15 * days else "bottom right"
    start = {"y": [n0, n0], "textposition": "top right" if result.fell else "bottom right"}
    marks = {"start": start, "curve": _curve(result, _cells), "bottleneck": bottleneck, "end": end}
    marks["capacity"] = {"y": [p.capacity] * 2}
    return marks | ({"eq14": _eq14(result, days, top_decade(result, others))} if eq14 else {})


def population_figure(
    result: Result,
    others: Sequence[Other] = (),
    *,
    log: bool = True,
    eq14: bool = False,
    name: str = "Living cells",
    compact: bool = False,
) -> Figure:
    days, marks = last_day(result, others), population_marks(result, others, log=log, eq14=eq14)

    def point(key: str, label: str) -> Trace:
        text: Trace = {"mode": "markers+text", "text": [label], "showlegend": False}
        return moving(key, style.point(0, 0, label, "diamond", style.ACCENT, 12, **text), marks)

    data = [
        moving("start", style.rule([1.03 * days, 0.02 * days], [], "N₀", "top right"), marks),
        *(
            [moving("eq14", _EQ14_LINE | {"showlegend": result.parameters.follows_paper}, marks)]
            if eq14
            else []
        ),
        *_lines(marks, others, _cells, "%{y:,.3r} cells", name),
        moving("capacity", style.rule([0, 1.02 * days], [], "capacity", "top left", "longdash"), marks),
        point("bottleneck", "bottleneck"),
        point("end", _END_MARKS[result.outcome][0]),
    ]
    title, legend = "Living B cells", eq14 or bool(others)
    if log:
        yaxis = style.log_axis(title, -0.3, top_decade(result, others), 5 if compact else 9)
    else:
        largest, capacity = _largest(result, others), result.parameters.capacity or 0
        top = (
            max(largest, capacity) if capacity < 10 * largest else largest
        )  # a far one would flatten the curve
        yaxis = style.axis(title, (0, 1.12 * style.round_up(top)))
    margin = style.LOW_MARGIN if compact and not legend else style.MARGIN
    rows = math.ceil(len(others) / 2)  # kept free for pins, whose names change with the scenario
    margin = margin | {"t": margin["t"] + 19 * rows} | ({} if log else {"l": 82})  # for ticks such as 1.2×10⁶
    return style.figure(data, style.day_axis(days), yaxis, showlegend=legend, margin=margin)


_EQ14_LINE = style.line([], [], "If infinite (Eq. 14)", style.MUTED, 1.75, "dash", hoverinfo="skip")


def _eq14(result: Result, days: float, top: float) -> Trace:
    """Eq. 14, followed only a little past the top of the frame at 10^`top`, which it soon leaves."""
    if not result.parameters.follows_paper:
        return {"x": [None], "y": [None]}
    t = days * _EQ14_TIMES
    decades = infinite_log_total(result.parameters, t) / math.log(10)
    inside = int((decades > top).argmax()) + 1 if decades.max() > top else None
    return {"x": t[:inside], "y": 10 ** np.minimum(decades[:inside], top + 3)}


def eq14_line(result: Result, days: float, top: float) -> Trace:
    return moving("eq14", _EQ14_LINE, {"eq14": _eq14(result, days, top)})


TRENDS: dict[str, Value] = {
    "mean": lambda course: course.mean_x,
    "strong": lambda course: 100 * course.strong_fraction,
    "total": lambda course: course.total_affinity,
}


def energy_title(result: Result) -> str:
    """Where X* moves, energies are measured from where it began."""
    return "X − first X* (kcal/mol)" if result.parameters.drift else style.ENERGY_TITLE


def level_marks(result: Result, level: float) -> Trace:
    """A line over time at X* or X0, which fading antigen moves to stronger binding."""
    if not result.parameters.drift:
        return {"y": [level, level]}
    days = last_day(result)
    end = 1.03 * days if result.t_end > 0.8 * days else result.t_end
    return {"x": [0, end], "y": [level, level - result.parameters.drift * end]}


def trend_marks(result: Result, trend: str) -> Marks:
    marks = {"curve": _curve(result, TRENDS[trend])}
    if trend == "mean":
        days = last_day(result) * np.array([1.03, 0.01])
        marks["neutral"] = {"x": days, "y": 0 - result.parameters.drift * days}
    elif trend == "total":
        day, total = marks["curve"]["x"][-1], marks["curve"]["y"][-1]
        side = "top left" if day > 0.7 * last_day(result) else "bottom right"
        words = "extinct" if result.outcome is Outcome.EXTINCT else f"{pretty(total)}-fold"
        marks["end"] = {"x": [day], "y": [total], "text": [words], "textposition": side}
    return marks


def _total_figure(result: Result, others: Sequence[Other]) -> Figure:
    """Σ N Ka over time, whose last value is the improvement."""
    marks, days = trend_marks(result, "total"), last_day(result, others)
    end = style.point(0, 1, "Improvement", "circle", style.ACCENT, 12, mode="markers+text")
    data = [
        style.rule([1.03 * days, 0.02 * days], [1, 1], "start", "top right"),
        *_lines(marks, others, TRENDS["total"], "%{y:,.3r}-fold", "This scenario"),
        moving("end", end, marks),
    ]
    top = max(5, math.ceil(math.log10(max(max(trace["y"]) for trace in data))))
    yaxis = style.log_axis("Total affinity (fold)", -4.2, top + 0.2, 6)
    return style.figure(data, style.day_axis(days), yaxis, showlegend=False, margin=style.LOW_MARGIN)


def trend_figure(result: Result, trend: str, others: Sequence[Other] = ()) -> Figure:
    """The cells' mean affinity, their strong fraction, or their total affinity."""
    if trend == "total":
        return _total_figure(result, others)
    days, hover = last_day(result, others), "%{y:.2f} kcal/mol" if trend == "mean" else "%{y:.3r}%"
    data = _lines(trend_marks(result, trend), others, TRENDS[trend], hover, "This scenario")
    if trend == "mean":
        energies = [y for trace in data for y in trace["y"]]
        span = max(4, math.ceil(max(energies))) + 0.3, min(-5, math.floor(min(energies))) - 0.3
        data.insert(0, moving("neutral", style.rule([], [], "X*", "top right"), trend_marks(result, trend)))
        yaxis = style.axis(f"Mean {energy_title(result)}<br>stronger →", span)
    else:
        yaxis = style.axis("Strong cells (%)", (-3, 103), dtick=25)
    return style.figure(data, style.day_axis(days), yaxis, showlegend=False, margin=style.LOW_MARGIN)
