"""A run as a table by whole days, folded away until the link's key `table` asks for it."""

from collections.abc import Callable
from typing import Any, TypeVar

from dash import html
from dash.development.base_component import Component

from gcdash.figures.days import Rows
from gcdash.io.links import View
from gcdash.web.parts import controls, elements, live

Run = TypeVar("Run")
OUTPUTS = live.children("by-day")


def card() -> Component:
    return elements.card(controls.switches("table"), html.Div(id="by-day"), kind="by-day")


def table(view: View, rows_of: Callable[[Run], Rows], run: Run) -> dict[str, Any]:
    """The `children` of a reply."""
    if not view["table"]:
        return {"by-day": ""}
    head, *rows = rows_of(run)
    return {"by-day": elements.simple_table("The run by whole days", head, rows)}
