"""The panel that keeps a lesson beside the live plots. `lessons.js` keeps the student's progress."""

from typing import Any

from dash import ClientsideFunction, Input, Output, State, dcc, html
from dash.development.base_component import Component

from gcdash.io.links import dump_link, load_link
from gcdash.lessons import Lesson, mark
from gcdash.model.errors import InputError
from gcdash.web.pages.chance import ensemble_plan
from gcdash.web.parts import elements
from gcdash.web.parts.page import Site


def lesson_address(site: Site, lesson: Lesson) -> str:
    """The lesson at its start, on its own page."""
    return site.address(lesson.page, dump_link(lesson.start))


def panel(site: Site, lesson: Lesson) -> Component:
    choices = [
        elements.action_button(choice, "predict", str(number)) for number, choice in enumerate(lesson.choices)
    ]
    answer = [
        html.Summary("Was I right?"),
        html.P(
            [
                html.B("Yes. ", className="if-right"),
                html.B("No. ", className="if-wrong"),
                f"The answer is “{lesson.answer}”.",
            ]
        ),
        html.P(elements.rich(lesson.because)),
    ]
    hint = html.Details([html.Summary("Hint"), *elements.paragraphs(lesson.hint)]) if lesson.hint else None
    buttons = [
        html.Button("Check my scenario", id="lesson-check", type="button", className="primary"),
        elements.page_link("Start over", lesson_address(site, lesson), className="button quiet"),
    ]
    after_predicting = [
        html.H3("Try it"),
        *elements.paragraphs(lesson.experiment),
        html.Details(answer, id="lesson-answer"),
        html.H3("Challenge"),
        *elements.paragraphs(lesson.goal),
        hint,
        html.Div(buttons, className="toolbar"),
        html.Div(id="lesson-result", **elements.attrs(aria_live="polite")),
        dcc.Store(id="lesson-passed"),
    ]
    leave = elements.action_button(
        "Leave", "leaveLesson", className="quiet", **elements.attrs(aria_label="Leave the lesson")
    )
    return html.Aside(
        [
            html.Div([html.H2(lesson.title), leave], className="row-head"),
            *elements.paragraphs(lesson.intro),
            html.H3("Predict"),
            html.P(elements.rich(lesson.question)),
            html.Div(
                choices, id="lesson-prediction", role="group", **elements.attrs(aria_label="Your prediction")
            ),
            html.Div(after_predicting, className="after-predicting"),
        ],
        id="lesson",
        className="card lesson",
        **elements.attrs(aria_label="Lesson", data_answer=lesson.choices.index(lesson.answer)),
    )


def _next_step(site: Site, lesson: Lesson) -> Component:
    lessons = list(site.lessons.shelf().lessons.values())
    for later in lessons[[other.id for other in lessons].index(lesson.id) + 1 :]:
        return elements.page_link(f"Next: {later.title} →", lesson_address(site, later), id="lesson-next")
    return elements.page_link("Back to the lessons →", site.address("learn"), id="lesson-next")


def register(site: Site) -> None:
    app, work = site.app, site.work
    app.clientside_callback(
        ClientsideFunction("gcdash", "passed"), Input("lesson-passed", "data"), prevent_initial_call=True
    )

    @app.callback(
        Output("lesson-result", "children"),
        Output("lesson-passed", "data"),
        Input("lesson-check", "n_clicks"),
        State("link", "data"),
        prevent_initial_call=True,
    )
    def check(_clicks: object, link: object) -> tuple[list[Any], bool]:
        try:
            view = load_link(link)
            lesson = site.lessons.lesson(view.lesson)
            marked = work.in_lane(lambda: mark(lesson, view, lambda case: work.finish(ensemble_plan(case))))
        except InputError as error:
            return [html.P(str(error), className="problem")], False
        findings = [
            html.Li(
                [html.Span("Met: " if holds else "Not met: ", className="unseen"), facts],
                className="met" if holds else "unmet",
            )
            for holds, facts in marked.findings
        ]
        shown = [
            html.H3("Challenge met" if marked.passed else "Not yet"),
            html.Ul(findings, className="findings"),
        ]
        if marked.explanation:
            return [*shown, *elements.paragraphs(marked.explanation), html.P(_next_step(site, lesson))], True
        return shown, False
