"""What a page module hands to the application."""

import base64
import binascii
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from dash import Dash
from dash.development.base_component import Component

from gcdash.io.exports import Table
from gcdash.io.links import View
from gcdash.io.snippets import run_snippet
from gcdash.lessons import Library
from gcdash.model.errors import InputError
from gcdash.web.parts.live import Ask
from gcdash.web.server.work import Work


@dataclass(frozen=True)
class Site:
    """What the pages of one application have in common."""

    app: Dash
    work: Work
    lessons: Library
    prefix: str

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
    tables: Mapping[str, Callable[[Ask, Work], Table]] = field(default_factory=dict)
    """The numbers behind each of its plots."""
    snippet: Callable[[View], str] = lambda view: run_snippet(view.parameters)
    example: Mapping[str, float] = field(default_factory=dict)
    """Parameters that replace the scenario's here, until the option `start` says otherwise."""

    @property
    def title(self) -> str:
        return self.name.capitalize()


def uploaded_bytes(contents: object) -> bytes:
    """The file in a `dcc.Upload`'s contents."""
    try:
        return base64.b64decode(str(contents).partition("base64,")[2], validate=True)
    except (binascii.Error, ValueError):
        raise InputError("The file did not arrive whole. Please choose it again.") from None
