"""What a lesson may pick from each page: its plots, its readouts and its controls."""

from dataclasses import dataclass

from gcdash.figures.cells.words import READOUTS as CELL_READOUTS
from gcdash.figures.readouts import READOUTS
from gcdash.model.errors import InputError, quoted
from gcdash.model.parameters import SETTINGS


@dataclass(frozen=True, kw_only=True)
class Focus:
    """Parts of a page, by the names in their ids: `slider-NAME`, `plot-NAME` and `readout-NAME`."""

    controls: tuple[str, ...] = ()
    plots: tuple[str, ...] = ()
    readouts: tuple[str, ...] = ()


PAGES = {
    "explore": Focus(plots=("population", "course", "distribution"), readouts=tuple(READOUTS)),
    "cells": Focus(controls=("seed",), plots=("center", "descent"), readouts=tuple(CELL_READOUTS)),
    "maps": Focus(plots=("map", "population", "cuts")),
    "chance": Focus(
        controls=("centers", "migration", "seed"),
        plots=("ensemble", "spleen", "all-or-none", "migration", "improvements", "days"),
        readouts=(
            *("recovered", "extinct", "undecided", "recovered_share"),
            *("survival_probability", "median_improvement", "spleen_improvement"),
        ),
    ),
    "data": Focus(plots=("spectrum", "population")),
}
"""All that each page offers, beside the scenario's own controls."""


def controls_of(page: str) -> tuple[str, ...]:
    return (*SETTINGS, *PAGES[page].controls)


def check_focus(focus: Focus, page: str) -> None:
    offered = vars(PAGES[page]) | {"controls": controls_of(page)}
    for kind, names in vars(focus).items():
        for name in names:
            if name not in offered[kind]:
                raise InputError(
                    f"show.{kind} names {quoted(name)}, which the page {page} does not have. "
                    f"It has: {', '.join(offered[kind]) or 'none'}."
                )
