"""Explore: one scenario, live."""

from collections.abc import Callable

import numpy as np
from dash import html
from dash.development.base_component import Component

from gcdash.figures.days import run_by_day
from gcdash.figures.distribution import DistributionFigures
from gcdash.figures.motion import cursor_marks, with_cursor
from gcdash.figures.population import TRENDS, population_figure, population_marks, trend_figure, trend_marks
from gcdash.figures.readouts import END_LABELS, NONE, READOUTS
from gcdash.figures.verdicts import caveat, judge, verdict
from gcdash.io.exports import Table, course_table, distribution_table
from gcdash.io.links import View
from gcdash.model.notation import cells, percent, pretty
from gcdash.model.run import Result, simulate
from gcdash.web.parts import controls, days, elements, frames, live, pins, sidebar
from gcdash.web.parts.frames import Frame
from gcdash.web.parts.live import Reply
from gcdash.web.parts.page import Ask, Page, Site
from gcdash.web.server.work import Work

_NO_CEILING = " (Eq. 14 has no ceiling on growth.)"
_NO_EQ14 = "Eq. 14 is the paper's alone: pin its case to compare."
_OF_THE_DAY = {"day-cells": "", "day-affinity": "mean affinity ", "day-strong": "strong "}


def layout(_site: Site, _view: View) -> list[Component]:
    sentence = [html.P("", id="readout-outcome"), html.P("", id="caveat")]
    readouts = [elements.readout(key, readout.label, readout.help) for key, readout in READOUTS.items()]
    switch = controls.switches
    population = elements.plot(
        "population",
        "Population",
        "Living B cells over time",
        switch("overlay"),
        switch("scale"),
        pins.pin_button(),
    )
    course = elements.plot("course", "Affinity", "Affinity of the cells over time", switch("course"))
    moment = elements.plot("distribution", "On one day", "Cells by affinity on one day", switch("amount"))
    of_the_day = [html.Span([words, html.B("", id=key)]) for key, words in _OF_THE_DAY.items()]
    scrubber = controls.scrubber(html.Div(of_the_day, className="of-the-day"))
    return [
        live.part(
            "explore",
            html.Div(sentence, id="verdict", className="verdict"),
            html.Div(readouts, className="readouts"),
            html.Div(
                [elements.card(population), elements.card(course, moment, scrubber)], className="pair fill"
            ),
            frames=True,
            film=True,
            className="first-screen",
        ),
        pins.pins_place(),
        days.card(),
    ]


def _caveat(view: View, result: Result) -> str:
    """What the curve leaves out; and why the odds or Eq. 14 are missing."""
    parameters, eq14 = view.parameters, "eq14" in view["overlay"]
    if parameters.follows_paper:
        return caveat(result) + _NO_CEILING * (eq14 and result.lethal_mutagenesis)
    odds = caveat(result) or READOUTS["survival_probability"].why_not(parameters)
    return f"{odds} {_NO_EQ14 * eq14}".strip()


def _tone(result: Result) -> str:
    beyond = not result.parameters.follows_paper or result.parameters.runs_on
    return "verdict" if beyond and judge(result).lasting else f"verdict {result.outcome}"


def _help(view: View) -> dict[str, str]:
    """Each readout's explanation, after the reason why it does not apply, if there is one."""
    return {f"help-{key}": f"{r.why_not(view.parameters)} {r.help}".strip() for key, r in READOUTS.items()}


def _texts(view: View, result: Result) -> dict[str, str]:
    lowest = "Lowest so far" if result.still_falling else READOUTS["bottleneck_size"].label
    return {
        **sidebar.texts(view.parameters),
        "readout-outcome": verdict(result),
        "caveat": _caveat(view, result),
        "label-t_end": END_LABELS[result.outcome],
        "label-bottleneck_size": lowest,
        **{f"readout-{key}": readout.text(result) for key, readout in READOUTS.items()},
        **_day_texts(result, view["day"]),
    }


def _day_texts(result: Result, day: float) -> dict[str, str]:
    course = result.course
    series = (course.population, course.mean_log10_ka, course.strong_fraction)
    if not result.final_size and day > course.t[-2]:
        texts = ["no cells", NONE, NONE]
    else:
        ended = day >= result.t_end
        count, gain, strong = (
            float(each[-1] if ended else np.interp(day, course.t, each)) for each in series
        )
        texts = [cells(count), f"×{pretty(10**gain)}", percent(round(strong, 3))]
    return {"time-label": controls.day_label(day, result.t_end), **dict(zip(_OF_THE_DAY, texts, strict=True))}


def _scale(view: View) -> dict[str, bool]:
    return {"log": view["scale"] == "log", "eq14": "eq14" in view["overlay"]}


def _pictures(view: View, result: Result) -> DistributionFigures:
    return DistributionFigures(result, view["day"], shares=view["amount"] == "shares")


def draw(ask: Ask) -> Reply:
    view, trend = ask.view, ask.view["course"]
    result, pinned = simulate(view.parameters, watch=True), pins.pinned_runs(view)
    pictures = _pictures(view, result)
    in_time = {
        "population": population_figure(result, pinned, log=_scale(view)["log"], eq14=_scale(view)["eq14"]),
        "course": trend_figure(result, trend, pinned) if trend in TRENDS else pictures.course(),
    }
    figures = {name: with_cursor(figure, view["day"], result.t_end) for name, figure in in_time.items()}
    return Reply(
        figures=figures | {"distribution": pictures.moment()},
        children=_texts(view, result)
        | _help(view)
        | pins.pins_card(view, result, pinned)
        | days.table(view, run_by_day, result),
        props={"verdict": {"className": _tone(result)}, **controls.film_stops(result.t_end)},
        announce=f"{verdict(result)} {caveat(result)}",
    )


def frame(ask: Ask) -> Frame:
    view, trend = ask.view, ask.view["course"]
    result = simulate(view.parameters, watch=True)
    pictures, cursor = _pictures(view, result), cursor_marks(view["day"], result.t_end)
    return Frame(
        plots={
            "population": population_marks(result, pins.pinned_runs(view, named=False), **_scale(view))
            | cursor,
            "course": (trend_marks(result, trend) if trend in TRENDS else pictures.course_marks()) | cursor,
            "distribution": pictures.moment_marks(),
        },
        texts=_texts(view, result) | pins.now_texts(view, result),
        classes={"verdict": _tone(result)},
    )


def film(ask: Ask) -> Callable[[float], Frame]:
    result = simulate(ask.view.parameters, watch=True)
    pictures = _pictures(ask.view, result)

    def on_day(day: float) -> Frame:
        cursor = cursor_marks(day, result.t_end)
        plots = {"population": cursor, "course": cursor, "distribution": pictures.moment_marks(day)}
        return Frame(plots=plots, texts=_day_texts(result, day))

    return on_day


def register(site: Site) -> None:
    outputs = [
        *live.figures("population", "course", "distribution"),
        *live.children("readout-outcome", "caveat", "label-t_end", "label-bottleneck_size", *_OF_THE_DAY),
        *live.children(*(f"{part}-{key}" for part in ("readout", "help") for key in READOUTS)),
        live.output("verdict", "className"),
        *controls.SCRUBBER_OUTPUTS,
        *sidebar.OUTPUTS,
        *pins.OUTPUTS,
        *days.OUTPUTS,
    ]
    live.follow(site, "explore", draw, outputs)
    frames.follow(site, "explore", frame, film)


def population_table(ask: Ask, _work: Work) -> Table:
    pinned = [(other.name, other.result) for other in pins.pinned_runs(ask.view)]
    return course_table([("current", simulate(ask.view.parameters)), *pinned])


def _distribution_table(ask: Ask, _work: Work) -> Table:
    return distribution_table(simulate(ask.view.parameters))


PAGE = Page(
    name="explore",
    layout=layout,
    register=register,
    opens_with="explore",
    tables={
        "population": population_table,
        "course": lambda ask, work: (
            population_table if ask.view["course"] in TRENDS else _distribution_table
        )(ask, work),
        "distribution": _distribution_table,
    },
)
