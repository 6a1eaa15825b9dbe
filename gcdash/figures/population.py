"""Curves in time: the population, its mean affinity and its strong fraction."""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from gcdash.figures import style
from gcdash.figures.style import Figure, Trace
from gcdash.model.compiled import Floats
from gcdash.model.infinite import infinite_log_total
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


class Other(NamedTuple):
    """A run drawn beside the main one, in the style of a pin's slot."""

    slot: int
    name: str
    result: Result


def last_day(results: Sequence[Result]) -> float:
    """Where the time axis ends: at the time limit, unless that stands for "no limit"."""
    return max(
        limit
        if (limit := result.parameters.t_max) <= _SLIDER_DAYS
        else min(limit, style.round_up(result.t_end))
        for result in results
    )


def cells_axis(largest: float, *, log: bool = True, ticks: int = 9) -> dict[str, Any]:
    """On a log axis the frame holds every N0 of the slider, so that it stays put during a drag."""
    title = "Living B cells"
    if not log:
        return style.axis(title, (0, 1.12 * style.round_up(largest)))
    return style.log_axis(
        title, -0.3, max(_SLIDER_DECADES, math.ceil(math.log10(largest) - 1e-6)) + 0.6, ticks
    )


def curves(
    result: Result, others: Sequence[Other], value: Callable[[Course], Floats], hover: str, name: str
) -> list[Trace]:
    """One line for each run, the main one last so that it lies on top. A line ends with its last cell."""
    lines = [(other.result, style.plain(other.name), *style.PIN_LINES[other.slot], 2.0) for other in others]
    traces = []
    for run, label, colour, dash, width in [*lines, (result, name, style.ACCENT, "solid", 3.0)]:
        course = run.course
        alive = int(np.count_nonzero(course.population))
        shown = style.thinned(alive, int(course.population[:alive].argmin()))
        template = f"Day %{{x:.1f}}: {hover}<extra>%{{fullData.name}}</extra>"
        traces.append(
            style.line(
                course.t[shown], value(course)[shown], label, colour, width, dash, hovertemplate=template
            )
        )
    traces[-1]["legendrank"] = 1
    return traces


def population_figure(
    result: Result,
    others: Sequence[Other] = (),
    *,
    log: bool = True,
    eq14: bool = False,
    name: str = "Living cells",
    compact: bool = False,
) -> Figure:
    runs = [result, *(other.result for other in others)]
    days, n0 = last_day(runs), result.parameters.n0
    yaxis = cells_axis(
        max(max(run.parameters.n0, run.final_size) for run in runs), log=log, ticks=5 if compact else 9
    )
    data = [style.rule([1.03 * days, 0.02 * days], [n0, n0], "N<sub>0</sub>", "top right")]
    if eq14:
        data.append(eq14_line(result, days, yaxis["range"][1] if log else math.log10(yaxis["range"][1])))
    data += curves(result, others, lambda course: course.population, "%{y:,.3r} cells", name)

    def mark(day: float, size: float, label: str, symbol: str, side: str) -> Trace:
        across = "left" if day > 0.8 * days else "right" if day < 0.15 * days else "center"
        text = {"mode": "markers+text", "text": [label], "textposition": f"{side} {across}"}
        return style.point(day, max(size, 1), label, symbol, style.ACCENT, 12, showlegend=False, **text)

    label, symbol = _END_MARKS[result.outcome]
    side = "bottom" if result.bottleneck_size > (4 if log else 0.1 * n0) else "top"
    data.append(mark(result.bottleneck_day, result.bottleneck_size, "bottleneck", "diamond", side))
    if result.outcome in (Outcome.EXTINCT, Outcome.NO_BOTTLENECK) or result.still_falling:
        data[-1] |= {
            "x": [None],
            "y": [None],
        }  # emptied, not left out: the page redraws the same traces faster
    data.append(mark(result.t_end, result.final_size, label, symbol, "top"))
    if result.outcome is Outcome.EXTINCT and result.t_end <= 0.8 * days:
        data[-1]["textposition"] = "top right"
    if result.outcome is Outcome.NO_BOTTLENECK:  # it may end at the very top of the frame
        data[-1]["textposition"] = "middle left" if result.t_end > 0.72 * days else "bottom right"
    legend = eq14 or bool(others)
    margin = {"margin": style.LOW_MARGIN} if compact and not legend else {}
    figure = style.figure(data, style.day_axis(days), yaxis, showlegend=legend, **margin)
    if not log:
        figure["layout"]["margin"] = figure["layout"]["margin"] | {"l": 82}  # for ticks such as 1.2×10⁶
    return figure


def eq14_line(result: Result, days: float, top: float) -> Trace:
    """Eq. 14, followed only a little past the top of the frame at 10^`top`, which it soon leaves."""
    t = np.linspace(0, days, 120)
    decades = infinite_log_total(result.parameters, t) / math.log(10)
    inside = np.concatenate([[True], decades[:-1] <= top])
    cells = 10 ** decades[inside].clip(-30, top + 3)
    return style.line(t[inside], cells, "If infinite (Eq. 14)", style.MUTED, 1.75, "dash", hoverinfo="skip")


def mean_affinity_figure(result: Result, others: Sequence[Other] = ()) -> Figure:
    days = last_day([result, *(other.result for other in others)])
    data = curves(result, others, lambda course: course.mean_x, "%{y:.2f} kcal/mol", "This scenario")
    energies = [y for trace in data for y in trace["y"]]
    span = max(3, math.ceil(max(energies))) + 0.3, min(-4, math.floor(min(energies))) - 0.3
    neutral = style.rule([1.03 * days, 0.01 * days], [0, 0], "X*", "top right")
    yaxis = style.axis(f"Mean {style.ENERGY_TITLE}<br>stronger →", span)
    return style.figure(
        [neutral, *data], style.day_axis(days), yaxis, showlegend=False, margin=style.LOW_MARGIN
    )


def strong_fraction_figure(result: Result, others: Sequence[Other] = ()) -> Figure:
    days = last_day([result, *(other.result for other in others)])
    data = curves(result, others, lambda course: 100 * course.strong_fraction, "%{y:.3r}%", "This scenario")
    yaxis = style.axis("Strong cells (%)", (-3, 103), dtick=25)
    return style.figure(data, style.day_axis(days), yaxis, showlegend=False, margin=style.LOW_MARGIN)
