"""The center itself: a dot for each living cell, in a round field."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from gcdash.figures import style
from gcdash.figures.cells.colours import Colours
from gcdash.figures.cells.descent import Descent, cell_name
from gcdash.figures.cells.film import RADIUS, Film
from gcdash.figures.cells.words import winner_label
from gcdash.figures.motion import Marks, moving
from gcdash.figures.readouts import day
from gcdash.figures.style import Figure, Trace
from gcdash.model.chance.ancestry import Records
from gcdash.studies.cells.center import FollowedCenter

_RIM, _RING_ROOM = 1.025 * RADIUS, 0.06 * RADIUS
_ACROSS, _UP = (-1.04 * RADIUS, 1.04 * RADIUS), (-1.2 * RADIUS, 1.05 * RADIUS)
_KEY_AT, _KEY_STEP = -1.13 * RADIUS, 0.075 * RADIUS
_CAPTION_AT = (0.82 + 0.8j) * RADIUS
_DRAWN = 0.94  # of a cell's diameter, so that neighbours stay apart
_ANNOUNCED = 54  # moments for which the winning mutation is pointed out


@dataclass(frozen=True)
class Dots:
    center: FollowedCenter
    film: Film
    colours: Colours
    descent: Descent | None

    def marks(self, moment: int) -> Marks:
        film, descent = self.film, self.descent
        dots, diameter = film.at(moment), _DRAWN * RADIUS * film.diameters[moment]
        widths = (dots["size"] * (diameter / 100)).astype(np.int16)
        colours = self.colours.of_cells(dots, film.days[moment])
        lit = descent.lit[film.span(moment)] if descent else np.ones(len(dots), bool)

        def of(chosen: NDArray[np.bool_]) -> Trace:
            marker = {"size": widths[chosen], "color": colours[chosen]}
            return {"x": dots["x"][chosen], "y": dots["y"][chosen], "marker": marker}

        epitaph = f"The last cell died on {day(self.center.t_end)}" * (not len(dots))
        cells = {"unlit": of(~lit), "cells": of(lit), "epitaph": {"text": [epitaph]}}
        return cells | _pointer(*self._pointed_out(moment), diameter)

    def figure(self, moment: int) -> Figure:
        marks, (places, ends) = self.marks(moment), self.colours.key
        x = _KEY_STEP * (np.arange(len(places)) - (len(places) - 1) / 2)
        key = _discs(**self.colours.scale, color=places, size=[0.8 * _KEY_STEP] * len(places))
        dim = 0.5 if self.descent and self.descent.clones is None else 0.25  # one cell has its ring
        hover = {"hoverinfo": "none"}  # no label, but a click is heard
        data = [
            key | {"x": x.tolist(), "y": [_KEY_AT] * len(x)},
            _text(x[0] - _KEY_STEP, _KEY_AT, "middle left", style.MUTED, 13, ends[0]),
            _text(x[-1] + _KEY_STEP, _KEY_AT, "middle right", style.MUTED, 13, ends[1]),
            moving("unlit", _discs(**self.colours.scale, opacity=dim) | hover, marks),
            moving("cells", _discs(**self.colours.scale) | hover, marks),
            moving("ring", _discs(color="rgba(0,0,0,0)", line={"color": style.INK, "width": 2}), marks),
            moving("leader", style.line([], [], "", style.INK, 1, hoverinfo="skip"), marks),
            moving("caption", _text(_CAPTION_AT.real, _CAPTION_AT.imag, "top center", style.INK, 13), marks),
            moving("epitaph", _text(0, 0, "middle center", style.MUTED, 15), marks),
        ]
        field = {"type": "circle", "layer": "below", "fillcolor": style.FIELD, "line": {"color": style.GRID}}
        frame = {"visible": False, "fixedrange": True}
        return style.figure(
            data,
            frame | {"range": list(_ACROSS)},
            frame | {"range": list(_UP), "scaleanchor": "x"},
            margin=dict.fromkeys("lrtb", 0),
            showlegend=False,
            shapes=[field | {"x0": -_RIM, "x1": _RIM, "y0": -_RIM, "y1": _RIM}],
        )

    def name_at(self, moment: int, x: float, y: float) -> str:
        """The pick for the cell nearest to a place; empty if there is no cell."""
        dots = self.film.at(moment)
        distances = np.hypot(dots["x"] - x, dots["y"] - y)
        return cell_name(self.film, moment, int(distances.argmin())) if len(dots) else ""

    def _pointed_out(self, moment: int) -> tuple[Records, str]:
        """The dots to put a ring around, and their name."""
        film, winner, dots, descent = self.film, self.center.winner, self.film.at(moment), self.descent
        if descent:
            name = "its<br>ancestor" if moment < len(descent.line) - 1 else ""
            return film.dots[descent.line[moment : moment + 1]], name
        if winner and moment < film.last and film.days[moment] < winner.day + _ANNOUNCED * film.days[1]:
            carriers = dots[self.center.within(winner)[dots["clone"]]]
            return carriers, winner_label(self.center).replace(" ", "<br>")
        return dots[:0], ""


def _pointer(dots: Records, name: str, diameter: float) -> Marks:
    """A ring around some dots, with a line to their name."""
    places = dots["x"] + 1j * dots["y"].astype(float)
    middle = np.array([places.mean()] if len(places) else [], complex)
    width = 2 * np.abs(places - middle).max(initial=0) + diameter + _RING_ROOM
    named = middle if name else middle[:0]
    edge = named + width / 2 * np.exp(1j * np.angle(_CAPTION_AT - named))
    leader = np.concatenate([edge, [_CAPTION_AT - 0.025j * RADIUS] * len(edge)])
    return {
        "ring": {"x": middle.real, "y": middle.imag, "marker": {"size": np.array([width])}},
        "leader": {"x": leader.real, "y": leader.imag},
        "caption": {"text": [name * len(named)]},
    }


def _discs(**marker: object) -> Trace:
    """Markers whose sizes are in the units of the axes. The page sets `sizeref` from `meta.spans`."""
    meta = {"spans": [high - low for low, high in (_ACROSS, _UP)]}
    marker = {"line": {"width": 0}, "opacity": 1, "sizeref": 50, **marker}
    return {"type": "scatter", "mode": "markers", "marker": marker, "meta": meta, "hoverinfo": "skip"}


def _text(x: float, y: float, position: str, colour: str, size: int, text: str = "") -> Trace:
    words = {"text": [text], "textposition": position, "textfont": {"color": colour, "size": size}}
    return {"type": "scatter", "mode": "text", "x": [float(x)], "y": [y], "hoverinfo": "skip", **words}
