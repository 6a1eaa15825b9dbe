"""A challenge's goals, drawn on the plots that have their measures on an axis."""

import math
from typing import Any, NamedTuple

from gcdash.figures import style
from gcdash.figures.style import Figure
from gcdash.io.links import View
from gcdash.lessons.lesson import Lesson


class _Place(NamedTuple):
    plot: str
    axis: str
    logarithm: bool = False
    """Whether the plot holds the measure's logarithm, on a linear axis."""


_PLACES = {
    "bottleneck_size": _Place("population", "y"),
    **{key: _Place("population", "x") for key in ("bottleneck_day", "t_end", "recovery_day")},
    "improvement": _Place("total", "y"),
    "median_improvement": _Place("improvements", "x", logarithm=True),
    "median_t_end": _Place("days", "x"),
    "spleen_improvement": _Place("migration", "y"),
    "migration": _Place("migration", "x", logarithm=True),
}


def draw_goals(figures: dict[str, Figure], lesson: Lesson, view: View) -> None:
    """Add a labelled line for each goal that one of `figures`, named by its plot, can show."""
    named = {view["course"] if name == "course" else name: figure for name, figure in figures.items()}
    for requirement in lesson.requirements:
        place = _PLACES.get(requirement.measure)
        if place and place.plot in named and (bound := float(requirement.bound)) > 0:
            at, layout = math.log10(bound) if place.logarithm else bound, named[place.plot]["layout"]
            layout["shapes"] = [
                *layout.get("shapes", []),
                _line(place.axis, at, f"Goal: {requirement.wanted}"),
            ]


def _line(axis: str, at: float, words: str) -> dict[str, Any]:
    other = "x" if axis == "y" else "y"
    side = {
        "textposition": "start",
        "textangle": 0,
        "xanchor": "left" if axis == "y" else "right",
        "yanchor": "bottom",
    }
    return {
        "type": "line",
        "name": "goal",
        **{f"{axis}0": at, f"{axis}1": at, f"{other}0": 0, f"{other}1": 1, f"{other}ref": "paper"},
        "line": {"color": style.GREEN, "width": 2, "dash": "dash"},
        "label": {"text": words, "font": {"color": style.GREEN, "size": 12}, "padding": 4, **side},
    }
