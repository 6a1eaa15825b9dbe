"""The challenge's numbers, live beside Check; and the check itself."""

from collections.abc import Callable, Iterable
from typing import Any

from dash import Input, Output, State, html, no_update
from dash.development.base_component import Component

from gcdash.io.links import View, dump_link, load_link
from gcdash.lessons import Lesson, mark
from gcdash.lessons.marking import forbidden_changes
from gcdash.lessons.measures import MEASURES, Case
from gcdash.model.errors import InputError
from gcdash.studies.ensemble.result import Ensemble
from gcdash.web.pages.chance import ensemble_plan
from gcdash.web.parts import controls, elements, frames, live
from gcdash.web.parts.frames import Frame
from gcdash.web.parts.lesson import progress
from gcdash.web.parts.lesson.panel import prose
from gcdash.web.parts.live import Reply
from gcdash.web.parts.page import Ask, Site


def ensembles(site: Site) -> Callable[[View], Ensemble]:
    """The cached ensembles of the Chance page. Call the result in the lane."""
    return lambda view: site.work.finish(ensemble_plan(view))


def bar(lesson: Lesson, view: View) -> Component:
    """At the lesson's start it waits for a prediction. A link to other values shows its numbers at once."""
    check = html.Button("Check", id="lesson-check", type="button", className="primary")
    return live.part(
        "goal",
        html.Div(id="lesson-numbers"),
        check,
        frames=lesson.is_quick,
        className="challenge" + " at-start" * (dump_link(view) == dump_link(lesson.start)),
        **elements.attrs(data_after="ensemble"),
    )


def _standing(site: Site, lesson: Lesson, view: View) -> Frame:
    case, standing = Case(view, ensembles(site)), Frame()
    standing.texts["lesson-rules"] = " ".join(forbidden_changes(lesson, view)[:1])
    for number, requirement in enumerate(lesson.requirements):
        holds = requirement.holds(case.value(requirement.measure))
        standing.texts[f"lesson-value-{number}"] = case.text(requirement.measure)
        standing.classes[f"lesson-value-{number}"] = "value reached" if holds else "value"
    return standing


def _frame(site: Site, ask: Ask) -> Frame:
    lesson = site.lessons.lesson(ask.view.lesson)
    if not lesson.is_quick:
        raise InputError("This challenge's numbers are too slow to follow a drag.")
    return _standing(site, lesson, ask.view)


def _draw(site: Site, ask: Ask) -> Reply:
    lesson = site.lessons.lesson(ask.view.lesson)
    now = (
        _frame(site, ask) if lesson.is_quick else site.work.in_lane(lambda: _standing(site, lesson, ask.view))
    )
    numbers = [
        html.Div(
            [
                html.Span(MEASURES[requirement.measure].label, className="name"),
                html.Span(now.texts[key], id=key, className=now.classes[key]),
                html.Span(f"goal: {requirement.wanted}", className="wanted"),
            ],
            className="goal",
        )
        for requirement, key in zip(lesson.requirements, now.classes, strict=True)
    ]
    return Reply(
        children={"lesson-numbers": [*numbers, html.P(now.texts["lesson-rules"], id="lesson-rules")]}
    )


def findings_list(findings: Iterable[tuple[bool, str]]) -> Component:
    items = [
        html.Li(
            [html.Span("Met: " if holds else "Not met: ", className="unseen"), facts],
            className="met" if holds else "unmet",
        )
        for holds, facts in findings
    ]
    return html.Ul(items, className="findings")


def register(site: Site) -> None:
    live.follow(site, "goal", lambda ask: _draw(site, ask), live.children("lesson-numbers"))
    frames.follow(site, "goal", lambda ask: _frame(site, ask))

    @site.app.callback(
        Output("lesson-result", "children"),
        Output("lesson", "data-result"),
        live.output(progress.MARKS, "data"),
        Input("lesson-check", "n_clicks"),
        State("link", "data"),
        State(progress.MARKS, "data"),
        prevent_initial_call=True,
    )
    def check(_clicks: object, link: object, marks: object) -> tuple[Any, str, Any]:
        controls.act("checked")
        try:
            view = load_link(link)
            lesson = site.lessons.lesson(view.lesson)
            marked = site.work.in_lane(lambda: mark(lesson, view, ensembles(site)))
        except InputError as error:
            return html.P(str(error), className="problem"), "unmet", no_update
        if not marked.explanation:
            return [html.H3("Not yet"), findings_list(marked.findings)], "unmet", no_update
        shown = [
            html.H3("Challenge met"),
            findings_list(marked.findings),
            *prose(site, lesson)(marked.explanation),
        ]
        return shown, "met", progress.with_facts(marks, lesson, done=True, link=dump_link(view))
