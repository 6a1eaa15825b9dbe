"""The panel with a lesson's words: predict, try, and the challenge."""

import dataclasses
from collections.abc import Callable
from typing import Any

from dash import ALL, Input, Output, State, ctx, html, no_update, set_props
from dash.development.base_component import Component

from gcdash.io.links import View, dump_link, load_link
from gcdash.lessons import Lesson
from gcdash.lessons.glossary import Linker, Term
from gcdash.lessons.sheet import read_entry
from gcdash.web.parts import controls, elements, live
from gcdash.web.parts.lesson import progress
from gcdash.web.parts.page import Site


def lesson_address(site: Site, lesson: Lesson) -> str:
    """The lesson at its start, on its own page."""
    return site.address(lesson.page, dump_link(lesson.start))


def prose(site: Site, lesson: Lesson) -> Callable[[str], list[Component]]:
    """Turns the lesson's texts into paragraphs, in which a term's first mention leads to the glossary."""
    linker = Linker(lesson.terms)

    def linked(words: str, term: Term | None) -> Any:
        if term is None:
            return words
        address = f"{site.address('learn', dump_link(lesson.start))}#{term.anchor}"
        link = elements.page_link(words, address, **elements.attrs(data_page="learn"))
        return html.Span([link, html.Span(elements.rich(term.meaning), className="tip")], className="term")

    def paragraphs(text: str) -> list[Component]:
        found: list[Any] = elements.paragraphs(text) if text else []
        for paragraph in found:
            pieces = [linker.split(c) if isinstance(c, str) else [(c, None)] for c in paragraph.children]
            paragraph.children = [linked(*piece) for split in pieces for piece in split]
        return found

    return paragraphs


def panel(site: Site, lesson: Lesson, page: str, view: View) -> Component:
    say = prose(site, lesson)
    choices = [
        html.Button(choice, id={"choice": number}, type="button")
        for number, choice in enumerate(lesson.choices)
    ]
    setting = [html.Summary("The setting"), *say(lesson.intro), html.H3("Predict"), *say(lesson.question)]
    verdicts = [html.B("Yes. ", className="if-right"), html.B("No. ", className="if-wrong")]
    answer = [html.Summary("Was I right?"), html.P([*verdicts, f"The answer is “{lesson.answer}”."])]
    after_predicting = [
        *[html.H3("Try it")] * bool(lesson.experiment),
        *say(lesson.experiment),
        html.Details([*answer, *say(lesson.because)], id="lesson-answer"),
        html.H3("Challenge"),
        *say(lesson.goal),
        html.Details([html.Summary("Hint"), *say(lesson.hint)], id="lesson-hint", hidden=not lesson.hint),
    ]
    sheet = elements.page_link("My sheet", site.address("sheet"), className="button quiet")
    when_done = [
        progress.sentence_box(lesson),
        html.Div([_next_step(site, lesson), sheet], className="toolbar"),
    ]
    return html.Aside(
        [
            html.Div([html.H2(lesson.title), _ways_out(site, lesson, page, view)], className="lesson-head"),
            html.Details(setting, id="lesson-setting", open=True),
            html.Div(
                choices, id="lesson-prediction", role="group", **elements.attrs(aria_label="Your prediction")
            ),
            elements.note("Choose with care: your first choice stands.", id="lesson-warning"),
            html.Div(after_predicting, className="after-predicting"),
            html.Div(id="lesson-result", tabIndex=-1, **elements.attrs(aria_live="polite")),
            html.Div(when_done, id="lesson-done", hidden=True),
            *progress.stores(),
        ],
        id="lesson",
        className="card lesson",
        **elements.attrs(aria_label="Lesson", data_lesson=lesson.id, data_page_name=page, data_predicted=""),
    )


def _ways_out(site: Site, lesson: Lesson, page: str, view: View) -> Component:
    narrowed = page == lesson.page and view["show"] == "lesson"
    label, way = ("Show everything", "all") if narrowed else ("Show less", "lesson")
    leave = elements.attrs(aria_label="Leave the lesson")
    buttons = [
        html.Button(label, id={"way": way}, type="button", className="quiet", hidden=not lesson.focus),
        elements.page_link("Start over", lesson_address(site, lesson), className="button quiet"),
        html.Button("Leave", id={"way": "out"}, type="button", className="quiet", **leave),
    ]
    return html.Div(buttons, className="toolbar")


def _next_step(site: Site, lesson: Lesson) -> Component:
    lessons = list(site.lessons.shelf().lessons.values())
    label, address = "Back to the lessons", site.address("learn")
    for later in lessons[[other.id for other in lessons].index(lesson.id) + 1 :][:1]:
        label, address = f"Next: {later.title}", lesson_address(site, later)
    return elements.page_link(f"{label} →", address, id="lesson-next", className="button primary")


def _clicked(key: str) -> Any:
    """The `key` in the id of the button that was pressed."""
    return ctx.triggered_id.get(key) if isinstance(ctx.triggered_id, dict) else None


def register(site: Site) -> None:
    app, name, marks = site.app, State("lesson", "data-lesson"), progress.MARKS

    @app.callback(
        live.output(marks, "data"),
        Input({"choice": ALL}, "n_clicks"),
        name,
        State(marks, "data"),
        prevent_initial_call=True,
    )
    def predict(_clicks: object, identifier: object, stored: object) -> Any:
        lesson, choice = site.lessons.lesson(str(identifier)), _clicked("choice")
        if choice is None or read_entry(lesson, stored).prediction is not None:
            return no_update
        return progress.with_facts(stored, lesson, prediction=str(choice))

    @app.callback(
        Output("lesson", "data-predicted"),
        Output("lesson-setting", "open"),
        Output("lesson-done", "hidden"),
        Input(marks, "data"),
        name,
    )
    def show_progress(stored: object, identifier: object) -> tuple[str, bool, bool]:
        lesson = site.lessons.lesson(str(identifier))
        entry = read_entry(lesson, stored)
        made = entry.prediction is not None
        for number, choice in enumerate(lesson.choices):
            chosen = str(choice == entry.prediction).lower()
            set_props(
                {"choice": number}, elements.attrs(aria_pressed=chosen, aria_disabled=str(made).lower())
            )
        marked = "right" if entry.prediction == lesson.answer else "wrong"
        return marked if made else "", not made, not entry.done

    @app.callback(
        Input({"way": ALL}, "n_clicks"),
        State("link", "data"),
        State("lesson", "data-page-name"),
        prevent_initial_call=True,
    )
    def change_view(_clicks: object, link: object, page: object) -> None:
        """The same scenario: with the whole page, with the lesson's part of it, or without the lesson."""
        view, way = load_link(link), _clicked("way")
        options = {key: value for key, value in view.options.items() if key != "show"} | {"start": "scenario"}
        page = site.lessons.lesson(view.lesson).page if way == "lesson" else page
        changed = dataclasses.replace(
            view,
            options=options | ({"show": "all"} if way == "all" else {}),
            lesson=None if way == "out" else view.lesson,
        )
        if way:
            controls.act("go", site.address(str(page), dump_link(changed)))
