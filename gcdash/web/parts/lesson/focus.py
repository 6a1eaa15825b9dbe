"""Narrowing any page's layout to what a lesson names.

The rest is hidden, not removed, because the page's callbacks have outputs there. A hidden channel is not
computed. `assets/styles/lesson.css` lays out what is left.
"""

from typing import Any

from dash import dcc, html
from dash.development.base_component import Component

from gcdash.lessons.focus import Focus
from gcdash.web.parts.elements import children_of, walk


def _has(node: Any, *classes: str) -> bool:
    return not set(classes).isdisjoint(getattr(node, "className", "").split())


def _holds(node: Any, *classes: str) -> bool:
    return any(_has(each, *classes) for each in walk(node))


def find(root: Component, class_name: str) -> Any:
    return next(node for node in walk(root) if _has(node, class_name))


def channel_of(root: Component, plot: str) -> str:
    """The channel that draws a plot: the innermost one around it."""
    around = [node for node in walk(root) if hasattr(node, "data-channel") and _holds(node, f"plot-{plot}")]
    return str(getattr(around[-1], "data-channel"))


def narrow(focus: Focus, sidebar: Any, main: Any) -> list[Component]:
    """Hide all that `focus` does not name. Its controls are taken out of the page, and returned."""
    controls = [_take(name, html.Div([sidebar, main])) for name in focus.controls]
    sidebar.hidden, main.className = True, "focused"
    _prune(main, focus)
    return controls


def _take(name: str, root: Any) -> Component:
    """A control that stands alone among buttons, as a seed does, brings them along."""

    def is_control(node: Any) -> bool:
        return _has(node, f"field-{name}")

    def is_wanted(node: Any) -> bool:
        others = [child for child in children_of(node) if not isinstance(child, html.Button)]
        return is_control(node) or (len(children_of(node)) > len(others) == 1 and is_control(others[0]))

    parent, control = next((n, child) for n in walk(root) for child in children_of(n) if is_wanted(child))
    parent.children = [child for child in children_of(parent) if child is not control]
    return control


def _is_shown(node: Any, focus: Focus) -> bool:
    ids = {*(f"plot-{name}" for name in focus.plots), *(f"readout-{key}" for key in focus.readouts)}
    return any(str(getattr(each, "id", "")) in ids for each in walk(node))


def _prune(node: Any, focus: Focus) -> None:
    vars(node).pop("data-yields", None)  # the channel that it would wait for may be hidden
    under_plot = False  # a plot's scrubber and tools follow it
    for child in children_of(node):
        shown = _is_shown(child, focus)
        under_plot = shown if _has(child, "plot") else under_plot
        if shown and _has(child, "card"):
            places = [place for place, name in enumerate(focus.plots) if _holds(child, f"plot-{name}")]
            child.style = {"order": min(places, default=0)}
            child.className = "card alone" if len(places) == len(focus.plots) else "card"
        elif shown and not _has(child, "plot", "readout", "readouts"):
            child.className = "through"
        if shown and not _has(child, "plot", "readout"):
            _prune(child, focus)
        elif hasattr(child, "data-channel") and not _holds(child, "plot"):  # such as the sliders' words
            child.className = "through"
            _prune(child, focus)
        elif not (shown or under_plot or _has(child, "verdict", "cause")):
            _hide(child)


def _hide(node: Any) -> None:
    if "hidden" in node.available_properties:
        node.hidden = True
    for frame in [each for each in walk(node) if _has(each, "plot-frame")]:
        frame.children = [child for child in frame.children if isinstance(child, dcc.Store)]  # no drawing
