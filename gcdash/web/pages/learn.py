"""Learn: the biology, the lessons, the equations, and the paper's claims beside ours."""

from functools import cache
from typing import Any

from dash import Input, Output, dcc, html
from dash.development.base_component import Component

from gcdash.io.links import View, dump_link
from gcdash.lessons import Lesson
from gcdash.lessons.glossary import with_own
from gcdash.lessons.sheet import read_entry
from gcdash.studies.claims import CLAIM_COLUMNS, Claim, check_claims
from gcdash.studies.presets import PAPER_MAPS
from gcdash.web.pages import learn_text as text
from gcdash.web.pages.maps import map_options
from gcdash.web.parts import elements, live, sidebar
from gcdash.web.parts.lesson import progress
from gcdash.web.parts.lesson.panel import lesson_address
from gcdash.web.parts.live import Reply
from gcdash.web.parts.page import Ask, Page, Site

_claims = cache(check_claims)


def _section(title: str, *children: Any) -> Component:
    return html.Section([html.H2(title), *children])


def _definition(term: str, words: str, **props: Any) -> Component:
    return html.Div([html.Dt(elements.rich(term)), html.Dd(elements.rich(words))], **props)


def _lesson_cards(site: Site, marks: object = None) -> list[Component]:
    lessons = site.lessons.shelf().lessons.values()
    return [
        _lesson_card(site, n, lesson, read_entry(lesson, marks).done) for n, lesson in enumerate(lessons, 1)
    ]


def _lesson_card(site: Site, number: int, lesson: Lesson, done: bool) -> Component:
    words = [
        html.Span(number, className="number"),
        html.B(lesson.title),
        html.Span(lesson.summary),
        html.Span("Done", className="done"),
    ]
    return html.Li(
        elements.page_link(
            words,
            lesson_address(site, lesson),
            className="card",
            **elements.attrs(data_lesson=lesson.id, data_done=str(done).lower()),
        )
    )


def layout(site: Site, view: View) -> list[Component]:
    shelf = site.lessons.shelf()
    stages = [
        html.Li(
            [
                html.Img(src=site.app.get_asset_url(f"pictures/{picture}.svg"), alt=""),
                html.B(name),
                html.Span(words),
            ]
        )
        for picture, name, words in text.CYCLE
    ]
    cycle = html.Figure(
        [html.Ol(stages), html.Figcaption("…and round again, every two or three days")],
        className="cycle card",
    )
    terms = with_own(term for lesson in shelf.lessons.values() for term in lesson.terms)
    glossary = [_definition(term.name, term.meaning, id=term.anchor, tabIndex=-1) for term in terms]
    symbols = [_definition(*symbol) for symbol in text.SYMBOLS.items()]
    sheet = elements.page_link(
        "My sheet, to hand in", site.address("sheet"), id="open-sheet", className="button"
    )
    faults = [
        html.P(f"The lesson file {name} has a fault. {fault}", className="problem")
        for name, fault in shelf.faults.items()
    ]
    equations = [
        elements.card(
            html.H3(name),
            dcc.Markdown(f"$$\n{formula}\n$$", mathjax=True, className="formula"),
            html.P(words),
        )
        for name, formula, words in text.EQUATIONS
    ]
    return [
        _section(
            "How a germinal center breeds better antibodies",
            html.Div([html.Div(elements.paragraphs(text.BIOLOGY)), cycle], className="opening"),
        ),
        _section(
            "Lessons",
            elements.note(
                "Each takes five to seven minutes beside the live plots. Your progress stays in this browser."
            ),
            html.Ol(_lesson_cards(site), id="lessons", className="lessons"),
            html.Div(sheet, className="toolbar"),
            *faults,
            *progress.stores(),
            *_way_back(site, view),
        ),
        _section("Glossary", html.Dl(glossary, className="glossary")),
        _section(
            "The equations", html.Div(equations, className="pair"), html.Dl(symbols, className="symbols")
        ),
        _section(
            "The paper's claims, recomputed",
            elements.note(
                "Zhang & Shakhnovich, Optimality of mutation and selection in germinal centers, PLoS "
                "Computational Biology 6(6): e1000800 (2010). Each claim opens its scenario or map."
            ),
            live.part("claims", html.Div(elements.note("Computing…"), id="claims"), className="card"),
        ),
        _section("What the model leaves out", html.Ul([html.Li(line) for line in text.LEFT_OUT])),
    ]


def _way_back(site: Site, view: View) -> list[Component]:
    if (lesson := site.lessons.find(view.lesson)) is None:
        return []
    address = site.address(lesson.page, dump_link(view))
    return [
        elements.page_link("← Back to the lesson", address, id="back-to-lesson", className="button primary")
    ]


def _claim_row(claim: Claim) -> list[Any]:
    words, *cells = claim.row()
    if claim.map is None:
        address = "./?" + dump_link(View(parameters=claim.parameters))
    else:
        options = {**map_options(PAPER_MAPS[claim.map]), "grid": "paper"}
        address = "maps?" + dump_link(View(parameters=claim.parameters, options=options))
    return [elements.page_link(words, address), *cells]


def _draw(ask: Ask) -> Reply:
    table = elements.simple_table("The paper's claims", CLAIM_COLUMNS, map(_claim_row, _claims()))
    return Reply(children=sidebar.texts(ask.view.parameters) | {"claims": table})


def register(site: Site) -> None:
    live.follow(site, "claims", _draw, live.children("claims"))

    @site.app.callback(Output("lessons", "children"), Input(progress.MARKS, "data"))
    def mark_done(marks: object) -> list[Component]:
        return _lesson_cards(site, marks)


PAGE = Page(
    name="learn",
    layout=layout,
    register=register,
    sliders=False,
)
