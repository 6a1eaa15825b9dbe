"""What moves in a figure while a slider is dragged or a film plays.

A trace that may move has a name of its own, given by `moving`. **Marks** are the values that move, as NumPy
arrays under those names. A figure is built from the same marks as a frame, so the two cannot differ.
"""

import math
from typing import Any

import numpy as np

from gcdash.figures import style
from gcdash.figures.style import Figure, Trace

Marks = dict[str, Trace]
_PREFIX = "live-"  # the painter draws the traces whose uid begins so
_MOVABLE = ("x", "y", "z", "text", "textposition")
_FAR = 1e30


def moving(name: str, trace: Trace, marks: Marks | None = None) -> Trace:
    """`trace` under a name by which frames can move it, with the values that `marks` has for it."""
    return _merged(trace, marks[name] if marks else {}) | {"uid": _PREFIX + name}


def _merged(trace: Trace, values: Trace) -> Trace:
    def plain(key: str, value: Any) -> Any:
        if isinstance(value, dict):
            return _merged(trace.get(key, {}), value)
        return style.short(value) if isinstance(value, np.ndarray) else value

    return trace | {key: plain(key, value) for key, value in values.items()}


def marks_of(figure: Figure) -> Marks:
    """The marks of a finished figure: the simple way to a frame, where its cost does not matter."""
    return {
        trace["uid"].removeprefix(_PREFIX): {key: trace[key] for key in _MOVABLE if key in trace}
        for trace in figure["data"]
        if "uid" in trace
    }


def cursor_marks(day: float, last_day: float) -> Marks:
    """The scrubber's upright line, which is put away at the end of the run."""
    return {"cursor": {"x": [day if day < last_day else math.nan] * 2}}


def with_cursor(figure: Figure, day: float, last_day: float) -> Figure:
    yaxis = figure["layout"]["yaxis"]
    ends = [1 / _FAR, _FAR] if yaxis["type"] == "log" else yaxis["range"]
    line = style.line([], ends, "Day shown", style.INK, 1.25, showlegend=False, hoverinfo="skip")
    return figure | {"data": [*figure["data"], moving("cursor", line, cursor_marks(day, last_day))]}
