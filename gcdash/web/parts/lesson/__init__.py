"""A lesson on its page: the panel with its words, the challenge's live numbers, and what is left in view."""

from typing import Any

from dash import html

from gcdash.io.links import View
from gcdash.lessons import Lesson
from gcdash.web.parts.elements import attrs
from gcdash.web.parts.lesson import challenge, focus, panel, progress
from gcdash.web.parts.page import Site


def join(site: Site, lesson: Lesson, page: str, view: View, columns: Any) -> None:
    """Put the lesson among a page's `columns`. The challenge's numbers go into the sliders' dock."""
    sidebar, main = columns.children
    bar = challenge.bar(lesson, view)
    columns.children.insert(0, panel.panel(site, lesson, page, view))
    columns.className += " taught"
    if lesson.focus is None or page != lesson.page or view["show"] == "all":
        focus.find(sidebar, "dock").children.insert(0, bar)
        return
    controls, label = focus.narrow(lesson.focus, sidebar, main), attrs(aria_label="The lesson's controls")
    columns.children.insert(1, html.Section([*controls, bar], className="dock focused", **label))
    columns.className += " narrowed"


def register(site: Site) -> None:
    for part in (panel, challenge, progress):
        part.register(site)
