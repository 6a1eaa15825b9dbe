"""The callback that sends frames while a slider is dragged or a film plays.

The gate asks for the values of one key at which it wants frames, the most urgent first. Each frame is an
exact run at one of them. `assets/scripts/painter.js` draws it over the plots' still axes.
"""

import binascii
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from time import monotonic
from typing import Any

import numpy as np
import orjson
from dash import Input, Output, State
from numpy.typing import NDArray

from gcdash.cache import cache_key
from gcdash.figures.motion import Marks
from gcdash.io.links import View, link_values, load_view
from gcdash.io.options import DAY, load_option
from gcdash.model.errors import InputError
from gcdash.model.parameters import QUANTITIES
from gcdash.model.quantity import OFF
from gcdash.web.parts.page import Ask, Site

MOST_FRAMES = 32
LOOK_AHEAD_SECONDS = 0.05
"""After this long a call starts no further frame. Calls that overlap in a process share it."""
_WHOLE = {"B": "u1", "h": "i2"}  # the kinds of array that are sent as they are


@dataclass(kw_only=True)
class Frame:
    """What a channel shows at one position of a slider. It may change what the channel has declared."""

    plots: dict[str, Marks] = field(default_factory=dict)
    texts: dict[str, str] = field(default_factory=dict)
    """By the id of an element whose children are always one string."""
    classes: dict[str, str] = field(default_factory=dict)


def follow(
    site: Site,
    name: str,
    frame: Callable[[Ask], Frame] | None = None,
    film: Callable[[Ask], Callable[[float], Frame]] | None = None,
) -> None:
    """`frame` draws a scenario. `film` prepares one, and returns what draws any day of it."""

    def drawer(rest: dict[str, str], key: str, held: object) -> Callable[[str], Frame]:
        if key == DAY.name and film:
            on_day = film(Ask(load_view(rest), held))
            return lambda value: on_day(load_option(key, value))
        if not frame:
            raise InputError("This part of the page moves with the scrubber alone.")
        if key not in QUANTITIES:
            return lambda value: frame(Ask(load_view({**rest, key: value}), held, moving=key))
        views: list[View] = []  # reading the whole link anew would cost half a run

        def at(value: str) -> Frame:
            views[:] = views or [load_view({**rest, key: value})]
            parameters = views[0].parameters.replace(**{key: None if value == OFF else float(value)})
            return frame(Ask(replace(views[0], parameters=parameters), held, moving=key))

        return at

    @site.app.callback(
        Output(f"frames-{name}", "data"),
        Input(f"ask-frames-{name}", "data"),
        State("held", "data"),
        prevent_initial_call=True,
    )
    def send(asked: Any, held: object) -> dict[str, Any]:
        rest, key, values = _read(asked)
        lesson = site.lessons.find(rest.get("lesson"))  # a teacher may edit it
        stem = cache_key("frames", name, sorted(rest.items()), key, held, lesson)
        keys = {value: stem + value for value in values}
        stored, new, draw = site.work.cache.get_many(keys.values()), {}, None
        with site.work.company() as calls, np.errstate(over="ignore"):
            began = monotonic()
            for value in (value for value in keys if keys[value] not in stored):
                try:
                    draw = draw or drawer(rest, key, held)
                    made, problem = draw(value), ""
                except ValueError as error:  # InputError is one
                    made, problem = Frame(), str(error)
                made.texts[f"problem-{name}"] = problem
                new[keys[value]] = orjson.dumps(vars(made), _packed)
                if monotonic() - began > LOOK_AHEAD_SECONDS / calls():
                    break
            site.work.cache.set_many(new)
        stored |= new
        return {
            "frames": {v: orjson.Fragment(stored[k]) for v, k in keys.items() if k in stored},
        }


def _read(asked: Any) -> tuple[dict[str, str], str, list[str]]:
    """The link less the key that moves; that key; and its wanted values."""
    match asked:
        case {"link": link, "key": str(key), "values": list(values)} if len(values) <= MOST_FRAMES and all(
            isinstance(value, str) and value.isascii() and len(value) < 100 for value in values
        ):
            return {k: value for k, value in link_values(link).items() if k != key}, key, values
    raise InputError(f"A request for frames holds a link, a key and up to {MOST_FRAMES} of its values.")


def _packed(array: NDArray[Any]) -> Any:
    """An array as bytes, in plotly's notation. A picture's values become levels from 1, and 0 for NaN."""
    if not array.ndim:
        return array.item()
    if array.ndim == 2:
        low, high = float(np.fmin.reduce(array, None)), float(np.fmax.reduce(array, None))
        step = (high - low) / 254 or 1
        levels = np.fmax(array * (1 / step) + (1.5 - low / step), 0).astype(np.uint8)
        return _packed(levels.ravel()) | {"low": low, "step": step}
    kind = _WHOLE.get(array.dtype.char, "f4")
    return {
        "dtype": kind,
        "bdata": binascii.b2a_base64(array.astype(f"<{kind}").data, newline=False).decode(),
    }
