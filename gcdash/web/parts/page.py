"""What a page module hands to the application."""

import base64
import binascii
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from dash import Dash, Output
from dash.development.base_component import Component

from gcdash.io.exports import Table
from gcdash.io.links import View
from gcdash.io.snippets import run_snippet
from gcdash.lessons import Library
from gcdash.model.errors import InputError
from gcdash.web.server.work import Work


@dataclass(frozen=True)
class Ask:
    """What the browser has sent to a channel."""

    view: View
    held: Any = None
    """What the browser holds beside the link: a time course of the user's. Not yet checked."""
    drawn: Any = None
    """The `drawn` of the reply that is on the screen."""
    hurried: bool = False
    """Whether that reply is so new that another unfinished picture would only slow the work."""
    moving: str | None = None
    """For a frame: the key whose slider is being dragged."""


@dataclass(frozen=True)
class Channel:
    answer: Callable[[Ask], bytes]
    """Gives the reply as JSON."""
    callback: Callable[[object, object], list[Any]]
    outputs: list[Output]


@dataclass(frozen=True)
class Site:
    """What the pages of one application have in common."""

    app: Dash
    work: Work
    lessons: Library
    prefix: str
    channels: dict[str, Channel] = field(default_factory=dict)

    def address(self, page: str, query: str = "") -> str:
        path = self.prefix + ("" if page == "explore" else page)
        return f"{path}?{query}" if query else path


@dataclass(frozen=True, kw_only=True)
class Page:
    name: str
    layout: Callable[[Site, View], list[Component]]
    register: Callable[[Site], None]
    sliders: bool = True
    """Whether the scenario's controls stand beside it."""
    listed: bool = True
    """Whether the header links to it."""
    opens_with: str | None = None
    """A quick channel whose first answer comes with the page."""
    tables: Mapping[str, Callable[[Ask, Work], Table]] = field(default_factory=dict)
    """The numbers behind each of its plots."""
    snippet: Callable[[View], str] = lambda view: run_snippet(view.parameters)
    options: tuple[str, ...] = ()
    """The options that shape its results, and so belong in a caption."""
    held_snippet: Callable[[Ask], str] | None = None
    caption: Callable[[Ask, Work], list[str]] | None = None
    """These two replace `snippet` and `options`, for a page that shows more than its link holds."""

    @property
    def title(self) -> str:
        return self.name.capitalize()


def uploaded_bytes(contents: object) -> bytes:
    """The file in a `dcc.Upload`'s contents."""
    try:
        return base64.b64decode(str(contents).partition("base64,")[2], validate=True)
    except (binascii.Error, ValueError):
        raise InputError("The file did not arrive whole. Please choose it again.") from None
