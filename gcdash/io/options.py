"""The settings of the pages that travel in a link beside the scenario. Each name is its key there."""

import dataclasses
import re
from typing import Any

from gcdash.io.numbers import exact
from gcdash.io.scenario import load_number
from gcdash.model.errors import InputError, quoted
from gcdash.model.parameters import NO_TIME_LIMIT, QUANTITIES
from gcdash.model.quantity import OFF, Choice, Quantity
from gcdash.studies.axes import AXES
from gcdash.studies.ensemble.plan import CENTERS, MIGRATION, SEED
from gcdash.studies.fit.plan import EXAMPLE_FREE
from gcdash.studies.fit.space import FIRST_DAY, FREEABLE
from gcdash.studies.optimum import DEFAULT_FREE, MIN_SURVIVAL, SEARCH_SEED, SEARCHABLE


class Days(Choice):
    """Any days, joined by commas. They are held as text, in order, like the words of any other choice."""

    def check(self, text: object) -> Any:
        words = text.split(",") if isinstance(text, str) else [text]
        return tuple(map(exact, sorted({load_number(word, _DAY) for word in words if word != ""})))


_DAY = Quantity(name="leave_out", label="Day", default=0, accepted=(-10_000, 10_000))
LEAVE_OUT = Days("leave_out", "Days left out", (), {})
DAY = Quantity(
    name="day",
    label="Day shown",
    unit="days",
    default=NO_TIME_LIMIT,
    accepted=(0, NO_TIME_LIMIT),
    help="The day on which the scrubber is paused. Any day past the end of the run shows that end.",
)
FIT_SEED = dataclasses.replace(SEARCH_SEED, name="fit_seed", help="The same seed gives the same fit.")


class _Pick(Choice):
    """Nothing, or the name of a cell or a clone; `figures.cells.descent` finds it in a center."""

    def check(self, text: object) -> str:
        names = r"|winner|(family|mutation)\d{1,9}|cell\d{1,9}-family\d{1,9}(-day\d{1,3}(\.\d{1,9})?)?"
        if not (isinstance(text, str) and re.fullmatch(names, text, re.ASCII)):
            raise InputError(f"pick must be winner, or a name such as family12, not {quoted(text)}.")
        return text


MEASURES = {
    "improvement": "Improvement",
    "t_end": "Recovery day",
    "bottleneck_size": "Bottleneck size",
    "survival_probability": "Survival probability",
}
_AXIS_LABELS = {name: quantity.label for name, quantity in AXES.items()} | {"mutated": "% mutated"}

_ALL: tuple[Choice | Quantity, ...] = (
    DAY,
    Choice("show", "In a lesson, show", "lesson", {"lesson": "The lesson's parts", "all": "Everything"}),
    Choice("table", "Table", (), {"days": "Table by whole days"}),
    # Explore
    Choice("scale", "Population axis", "log", {"log": "Log", "linear": "Linear"}),
    Choice("overlay", "Overlay", ("eq14",), {"eq14": "Eq. 14"}),
    Choice(
        "course",
        "Course to show",
        "cells",
        {"cells": "All cells", "mean": "Mean", "strong": "Strong", "total": "Total"},
    ),
    Choice("amount", "Cells as", "counts", {"counts": "Counts", "shares": "Shares"}),
    # Cells
    Choice("paint", "Colour by", "affinity", {"affinity": "Affinity", "family": "Family"}),
    Choice("descent", "Show", "shares", {"shares": "Shares", "counts": "Cells", "tree": "Tree"}),
    _Pick("pick", "Lit", "", {}),
    # Maps
    Choice("map_x", "Across", "mutated", _AXIS_LABELS),
    Choice("map_y", "Up", "x_in", _AXIS_LABELS),
    Choice("colour", "Colour", "improvement", MEASURES),
    Choice("grid", "Grid", "fine", {"paper": "The paper's", "fine": "Fine", "wide": "Fine and wide"}),
    Choice("map_start", "Start", "fixed", {"fixed": "As set", "best": "Best for each cell"}),
    Choice("search", "Search", "off", {"off": "Off", "on": "On"}),
    Choice("free", "Free to move", DEFAULT_FREE, {name: QUANTITIES[name].label for name in SEARCHABLE}),
    MIN_SURVIVAL,
    # Chance
    Choice("start", "Centers start from", "example", {"example": "The example", "scenario": "My scenario"}),
    CENTERS,
    SEED,
    MIGRATION,
    # Fit
    Choice("fitting", "Fit", "off", {"off": "Off", "on": "On"}),
    Choice("fit_from", "The rest from", "example", {"example": "The example", "scenario": "My scenario"}),
    Choice("fit_free", "Free to move", EXAMPLE_FREE, {name: q.label for name, q in FREEABLE.items()}),
    FIRST_DAY,
    LEAVE_OUT,
    FIT_SEED,
    Choice("rivals", "Compare models", "off", {"off": "Off", "on": "On"}),
)
OPTIONS = {option.name: option for option in _ALL}


def load_option(name: str, value: object) -> Any:
    option = OPTIONS[name]
    loaded = load_number(value, option)
    return int(loaded) if isinstance(option, Quantity) and option.whole else loaded


def as_text(value: float | str | tuple[str, ...] | None) -> str:
    """A parameter's or an option's value as a link holds it."""
    if value is None:
        return OFF
    if isinstance(value, str):
        return value
    return ",".join(value) if isinstance(value, tuple) else exact(value)
