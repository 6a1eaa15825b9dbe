"""The settings of the pages that travel in a link beside the scenario. Each name is its key there."""

from typing import Any

from gcdash.io.numbers import exact
from gcdash.io.scenario import load_number
from gcdash.model.parameters import MAIN, QUANTITIES
from gcdash.model.quantity import OFF, Choice, Quantity
from gcdash.studies.axes import AXES
from gcdash.studies.ensemble.plan import CENTERS, MIGRATION, SEED
from gcdash.studies.optimum import DEFAULT_FREE, MIN_SURVIVAL

FIRST_DAY = Quantity(
    name="first_day",
    label="Selection starts on day",
    unit="days",
    default=5,
    accepted=(0, 100),
    slider=(0, 12),
    step=0.25,
    help="Experiments count from immunisation, and the model from the start of mutation and selection. "
    "The paper puts that between day 3 and day 8.",
)
MEASURES = {
    "improvement": "Improvement",
    "t_end": "Recovery day",
    "bottleneck_size": "Bottleneck size",
    "survival_probability": "Survival probability",
}
_AXIS_LABELS = {name: quantity.label for name, quantity in AXES.items()} | {"mutated": "% mutated"}

_ALL: tuple[Choice | Quantity, ...] = (
    # Explore
    Choice("scale", "Population axis", "log", {"log": "Log", "linear": "Linear"}),
    Choice("overlay", "Overlay", ("eq14",), {"eq14": "Eq. 14"}),
    Choice("course", "Course to show", "cells", {"cells": "All cells", "mean": "Mean", "strong": "Strong"}),
    Choice("amount", "Cells as", "counts", {"counts": "Counts", "shares": "Shares"}),
    # Maps
    Choice("map_x", "Across", "mutated", _AXIS_LABELS),
    Choice("map_y", "Up", "x_in", _AXIS_LABELS),
    Choice("colour", "Colour", "improvement", MEASURES),
    Choice("grid", "Grid", "fine", {"paper": "The paper's", "fine": "Fine", "wide": "Fine and wide"}),
    Choice("map_start", "Start", "fixed", {"fixed": "As set", "best": "Best for each cell"}),
    Choice("search", "Search", "off", {"off": "Off", "on": "On"}),
    Choice("free", "Free to move", DEFAULT_FREE, {name: QUANTITIES[name].label for name in MAIN}),
    MIN_SURVIVAL,
    # Chance
    Choice("start", "Centers start from", "example", {"example": "The example", "scenario": "My scenario"}),
    CENTERS,
    SEED,
    MIGRATION,
    # Data
    FIRST_DAY,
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
