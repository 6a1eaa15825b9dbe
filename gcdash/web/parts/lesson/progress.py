"""What a student has done. It lives in two stores in the browser's own storage.

The marks (predictions, and the links that met challenges) are sent along with a callback that needs them.
The student's words (a name and sentences) never leave the browser.
"""

from typing import Any

from dash import ALL, ClientsideFunction, Input, Output, dcc, html
from dash.development.base_component import Component

from gcdash.lessons import Lesson
from gcdash.web.parts.page import Site

MARKS, WORDS = "gcdash-lessons", "gcdash-words"
_MAX_SENTENCE = 500


def stores() -> list[Component]:
    return [dcc.Store(id=name, storage_type="local") for name in (MARKS, WORDS)]


def with_facts(marks: Any, lesson: Lesson, **facts: Any) -> dict[str, Any]:
    marks = marks if isinstance(marks, dict) else {}
    known = marks.get(lesson.id)
    return marks | {lesson.id: (known if isinstance(known, dict) else {}) | facts}


def words_box(key: str, label: str, rows: int = 3) -> Component:
    """A box whose text is kept under `key`. On paper, a paragraph takes its place."""
    box = dcc.Textarea(id={"words": key}, value="", rows=rows, maxLength=_MAX_SENTENCE)
    return html.Label(
        [html.B(label), box, html.Span("", id={"said": key}, className="said")], className="words-box"
    )


def sentence_box(lesson: Lesson) -> Component:
    return words_box(lesson.id, "What I found, in my own words")


def register(site: Site) -> None:
    site.app.clientside_callback(
        ClientsideFunction("gcdash", "keepWords"),
        Output(WORDS, "data"),
        Output({"words": ALL}, "value"),
        Output({"said": ALL}, "children"),
        Input(WORDS, "data"),
        Input({"words": ALL}, "value"),
    )
