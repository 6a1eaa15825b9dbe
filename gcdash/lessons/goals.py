"""A challenge's goals, drawn on the plots that have their measures on an axis."""

import math
from typing import Any, NamedTuple

from gcdash.figures import style
from gcdash.figures.style import Figure
from gcdash.io.links import View
from gcdash.lessons.lesson import Lesson
from gcdash.lessons.measures import MEASURES


class _Place(NamedTuple):
    plot: str
    axis: str
    label: str
    """Where the curves leave room: the line's end, and the corner of the label that touches it."""
    logarithm: bool = False
    """Whether the plot holds the measure's logarithm, on a linear axis."""


_PLACES = {
    "bottleneck_size": _Place("population", "y", "start top left"),
    **dict.fromkeys(
        ("bottleneck_day", "t_end", "recovery_day"), _Place("population", "x", "start bottom right")
    ),
    "improvement": _Place("total", "y", "start bottom left"),
    "median_improvement": _Place("improvements", "x", "end top left", logarithm=True),
    "median_t_end": _Place("days", "x", "end top left"),
    "spleen_improvement": _Place("migration", "y", "end bottom right"),
    "migration": _Place("migration", "x", "end top left", logarithm=True),
}


def draw_goals(figures: dict[str, Figure], lesson: Lesson, view: View) -> None:
    """Add a labelled line for each goal that one of `figures`, named by its plot, can show."""
    named = {view["course"] if name == "course" else name: figure for name, figure in figures.items()}
    for requirement in lesson.requirements:
        place = _PLACES.get(requirement.measure)
        if place and place.plot in named and (bound := float(requirement.bound)) > 0:
            words = requirement.wanted if place.axis == "x" else MEASURES[requirement.measure].write(bound)
            at, layout = math.log10(bound) if place.logarithm else bound, named[place.plot]["layout"]
            layout["shapes"] = [
                *layout.get("shapes", []),
                _line(place, at, f"Goal: {words}"),
            ]


def _line(place: _Place, at: float, words: str) -> dict[str, Any]:
    axis, other = place.axis, "x" if place.axis == "y" else "y"
    side = dict(zip(("textposition", "yanchor", "xanchor"), place.label.split(), strict=True))
    return {
        "type": "line",
        **{f"{axis}0": at, f"{axis}1": at, f"{other}0": 0, f"{other}1": 1, f"{other}ref": "paper"},
        "line": {"color": style.GREEN, "width": 2, "dash": "dash"},
        "label": {"text": words, "font": {"color": style.GREEN, "size": 12}, "textangle": 0, **side},
    }
