"""The quick part of the Fit page: the set-up in words, and the sliders' scenario against the measurements."""

from typing import Any

from dash import html

from gcdash.figures.fit import words
from gcdash.figures.fit.plots import scenario_curve
from gcdash.figures.motion import marks_of
from gcdash.figures.readouts import NONE
from gcdash.io.fits import fixed_in
from gcdash.io.links import View
from gcdash.io.numbers import exact
from gcdash.measured.time_courses import Point
from gcdash.model.notation import pretty
from gcdash.model.run import Result, simulate
from gcdash.studies.comparison import Comparison, compare
from gcdash.studies.fit.plan import EXAMPLE_FREE
from gcdash.web.pages.fit.findings import COURSE_PLOTS
from gcdash.web.pages.fit.work import courses_of
from gcdash.web.parts import elements, frames, live, pins, sidebar
from gcdash.web.parts.frames import Frame
from gcdash.web.parts.live import Reply
from gcdash.web.parts.page import Ask, Site

_MOST_LISTED_DAYS = 40


def comparisons(ask: Ask, result: Result | None = None) -> list[Comparison]:
    result = result or simulate(ask.view.parameters)
    return [compare(result, course, ask.view["first_day"]) for course in courses_of(ask)]


def _day_row(comparison: Comparison, point: Point, view: View) -> list[Any]:
    model, factor = comparison.model_on(point.day), comparison.factor(point)
    miss = f"{pretty(max(factor, 1 / factor))}× too {'high' if factor > 1 else 'low'}" if factor else NONE
    error = f" ± {pretty(point.error, 2)}" if point.error else ""
    day = exact(point.day)
    facts = elements.attrs(
        data_key="leave_out",
        aria_label=f"Leave out day {pretty(point.day)}",
        aria_pressed=str(day in view["leave_out"]).lower(),
    )
    return [
        pretty(point.day),
        pretty(point.value) + error,
        "outside its run" if model is None else pretty(model),
        miss,
        html.Div(elements.action_button(None, "tick", day, **facts), className="ticks"),
    ]


def experiment_children(comparison: Comparison, view: View) -> dict[str, Any]:
    course = comparison.course
    rows = [_day_row(comparison, point, view) for point in course.points[:_MOST_LISTED_DAYS]]
    head = ("Day", "Measured", "My scenario", "Its Ka is" if comparison.of_affinity else "It is", "Leave out")
    notes = [html.P(course.credit or f"Measured: {course.label}, from {course.name}.")]
    return {
        "experiment-verdict": comparison.sentence,
        "experiment-days": elements.simple_table("The model and the measurements by day", head, rows),
        "experiment-notes": [*notes, html.Ul([html.Li(caveat) for caveat in course.caveats])],
    }


def _texts(view: View) -> dict[str, str]:
    fixed = words.fixed(fixed_in(view), view["first_day"], view["fit_free"])
    return sidebar.texts(view.parameters) | {"fit-fixed": fixed}


def _draw(ask: Ask) -> Reply:
    view, result = ask.view, simulate(ask.view.parameters)
    compared, more = comparisons(ask, result), sum(name not in EXAMPLE_FREE for name in view["fit_free"])
    curves = dict(zip(COURSE_PLOTS, ([scenario_curve(each)] for each in compared), strict=False))
    return Reply(
        overlays={plot: curves.get(plot, []) for plot in COURSE_PLOTS},
        children={
            **_texts(view),
            **experiment_children(compared[0], view),
            **pins.pins_card(view, result, pins.pinned_runs(view)),
            "fit-data": words.about([each.course for each in compared]),
            "more-free": f" ({more} free)" * bool(more),
        },
        props={
            "show-example": {"hidden": ask.held is None},
            "compare-models": {"hidden": view["rivals"] == "on"},
            "rivals": {"hidden": view["rivals"] == "off"},
        },
    )


def _frame(ask: Ask) -> Frame:
    result = simulate(ask.view.parameters)
    marks = (marks_of({"data": [scenario_curve(each)]}) for each in comparisons(ask, result))
    texts = _texts(ask.view) | pins.now_texts(ask.view, result)
    return Frame(plots=dict(zip(COURSE_PLOTS, marks, strict=False)), texts=texts)


def register(site: Site) -> None:
    outputs = [
        *live.overlays(*COURSE_PLOTS),
        *live.children("experiment-verdict", "experiment-days", "experiment-notes"),
        *live.children("fit-data", "fit-fixed", "more-free"),
        *(live.output(identifier, "hidden") for identifier in ("show-example", "compare-models", "rivals")),
        *sidebar.OUTPUTS,
        *pins.OUTPUTS,
    ]
    live.follow(site, "experiment", _draw, outputs)
    frames.follow(site, "experiment", _frame)
