"""The sheet that a student hands in. It is put together from the browser's own record, and not kept."""

import re
from collections.abc import Mapping
from typing import Any

import orjson
from dash import Input, Output, State, dcc, html, set_props
from dash.development.base_component import Component

from gcdash.figures.captions import caption
from gcdash.figures.style import Figure
from gcdash.io.links import View, dump_link
from gcdash.lessons import Lesson
from gcdash.lessons.focus import PAGES
from gcdash.lessons.goals import draw_goals
from gcdash.lessons.marking import findings
from gcdash.lessons.measures import Case
from gcdash.lessons.sheet import Entry, read_entry
from gcdash.model.errors import InputError
from gcdash.web.parts import elements, live
from gcdash.web.parts.lesson import challenge, focus, progress
from gcdash.web.parts.page import Ask, Page, Site
from gcdash.web.server.work import UnfinishedError

_LONGEST_IN_A_CODE = 300


def _section(lesson: Lesson) -> Component:
    words = [html.H3(lesson.title), html.Div(id={"facts": lesson.id}), progress.sentence_box(lesson)]
    plot = elements.plot(f"sheet-{lesson.id}", "", f"The scenario that met the challenge of “{lesson.title}”")
    return html.Section([html.Div(words), plot], id={"entry": lesson.id}, className="entry", hidden=True)


def layout(site: Site, _view: View) -> list[Component]:
    clear = html.Button("Clear all", type="button", className="quiet")
    tools = [
        elements.action_button("Print", "print", id="sheet-print", className="primary"),
        elements.action_button("Save as a file", "saveSheet", id="sheet-save"),
        dcc.ConfirmDialogProvider(
            clear,
            id="sheet-clear",
            message="Forget all predictions, challenges and sentences in this browser?",
        ),
    ]
    sheet = [
        html.H2("My germinal center lessons"),
        progress.words_box(" name", "Name", rows=1),  # no lesson's name holds a space
        html.P("Checking your work…", id="sheet-summary"),
        *map(_section, site.lessons.shelf().lessons.values()),
    ]
    return [
        html.Div(tools, className="toolbar"),
        elements.note(
            "Your work is kept in this browser only. Each link opens your scenario, to be checked."
        ),
        html.Div(sheet, id="sheet", className="card"),
        *progress.stores(),
    ]


def _figure(site: Site, page: Page, lesson: Lesson, view: View) -> Figure | None:
    """The lesson's first plot, as its own page draws it."""
    plot = (lesson.focus or PAGES[lesson.page]).plots[0]
    channel = focus.channel_of(html.Div(page.layout(site, view)), plot)
    reply = orjson.loads(site.channels[channel].answer(Ask(view)))
    if reply["done"] < 1:
        raise UnfinishedError
    draw_goals(reply["figures"], lesson, view)
    figure: Figure | None = reply["figures"].get(plot)
    return figure


def _prediction(lesson: Lesson, entry: Entry) -> list[Component]:
    outcome = "That was right." if entry.prediction == lesson.answer else "It turned out otherwise."
    said = f"“{entry.prediction}”. {outcome if entry.done else ''}" if entry.prediction else "none"
    return [
        html.P([html.B("Question: "), *elements.rich(lesson.question)]),
        html.P([html.B("My prediction: "), said]),
        html.P([html.B("Challenge: "), *elements.rich(lesson.goal)]),
    ]


def _qr_code(address: str) -> list[Component]:
    """For checking a sheet on paper. A link with a whole spectrum in it would make too fine a code."""
    return [elements.qr_code(address, "")] if len(address) <= _LONGEST_IN_A_CODE else []


def _work(
    site: Site, page: Page, lesson: Lesson, view: View, origin: str
) -> tuple[list[Any], Figure | None, bool]:
    """The scenario, marked again: in words, as a plot, and whether it meets the challenge."""
    view = View(
        parameters=view.parameters,
        options={k: v for k, v in view.options.items() if k != "day"},
        lesson=view.lesson,
    )
    try:
        found = site.work.in_lane(lambda: findings(lesson, Case(view, challenge.ensembles(site))))
        figure = _figure(site, page, lesson, view)
    except InputError as error:
        found, figure = [(False, str(error))], None
    address = origin + site.address(page.name, dump_link(view))
    shown = [
        challenge.findings_list(found),
        html.P(", ".join(caption(view, page.options)), className="note"),
        html.A([*_qr_code(address), address], href=address, className="check-link"),
    ]
    return shown, figure, all(holds for holds, _ in found)


def register(site: Site, pages: Mapping[str, Page]) -> None:
    @site.app.callback(
        Output("sheet-summary", "children"),
        Input(progress.MARKS, "data"),
        Input("link", "data"),
        State("sheet", "id"),
    )
    def fill(marks: object, link: object, _sheet: object) -> str:
        origin = "".join(re.findall(r"^https?://[^/?#]+", str(link)))
        begun, met = 0, 0
        for lesson in site.lessons.shelf().lessons.values():
            entry = read_entry(lesson, marks)
            missing = (
                "Met, but the scenario was not kept. Check it once more." if entry.done else "Not met yet."
            )
            facts, figure, passed = [elements.note(missing)], None, False
            if entry.view:
                facts, figure, passed = _work(site, pages[lesson.page], lesson, entry.view, origin)
            shown = entry.done or entry.prediction is not None
            set_props(
                {"entry": lesson.id}, {"hidden": not shown, "className": "entry" + " drawn" * bool(figure)}
            )
            set_props({"facts": lesson.id}, {"children": [*_prediction(lesson, entry), *facts]})
            set_props({"plot": f"sheet-{lesson.id}", "part": "figure"}, {"data": figure})
            begun, met = begun + shown, met + passed
        return (
            f"Lessons begun: {begun}. Challenges met: {met}."
            if begun
            else "Begin a lesson on Learn, and it appears here."
        )

    @site.app.callback(
        live.output(progress.MARKS, "data"),
        live.output(progress.WORDS, "data"),
        Input("sheet-clear", "submit_n_clicks"),
        prevent_initial_call=True,
    )
    def clear(_clicks: object) -> tuple[dict[str, Any], dict[str, Any]]:
        return {}, {}


PAGE = Page(name="sheet", layout=layout, register=lambda _site: None, sliders=False, listed=False)
