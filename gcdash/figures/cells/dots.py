"""The center itself: a dot for each living cell, in a round field."""

from dataclasses import dataclass

import numpy as np

from gcdash.figures import style
from gcdash.figures.cells.colours import Colours
from gcdash.figures.cells.descent import Descent, cell_name
from gcdash.figures.cells.film import RADIUS, Film
from gcdash.figures.cells.words import winner_label
from gcdash.figures.motion import Marks, moving
from gcdash.figures.style import Figure, Trace
from gcdash.studies.cells.center import FollowedCenter

_RIM = 1.025 * RADIUS
_ACROSS, _UP = (-1.04 * RADIUS, 1.04 * RADIUS), (-1.2 * RADIUS, 1.04 * RADIUS)
_KEY_AT, _KEY_STEP = -1.13 * RADIUS, 0.075 * RADIUS
_DRAWN = 0.94  # of a cell's diameter, so that neighbours stay apart
_ANNOUNCED = 36  # moments for which the winning mutation is pointed out
_HOVER = "Click to light this cell's line<extra></extra>"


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

        def of(chosen: np.ndarray) -> Trace:
            marker = {"size": widths[chosen], "color": colours[chosen]}
            return {"x": dots["x"][chosen], "y": dots["y"][chosen], "marker": marker}

        ringed, caption = self._pointed_out(moment)
        places = ringed["x"] + 1j * ringed["y"]
        middle = np.array([places.mean()] if len(places) else [])
        width = 2 * np.abs(places - middle).max(initial=0) + diameter + 0.06 * RADIUS
        ring = {"x": middle.real, "y": middle.imag, "marker": {"size": np.array([width])}}
        return {"unlit": of(~lit), "cells": of(lit), "ring": ring, "caption": {"text": [caption]}}

    def _pointed_out(self, moment: int) -> tuple[np.ndarray, str]:
        """The dots to put a ring around, and what to say."""
        film, winner, dots = self.film, self.center.winner, self.film.at(moment)
        if self.descent and moment < len(self.descent.line):
            ancestor = moment < len(self.descent.line) - 1
            return film.dots[self.descent.line[moment : moment + 1]], "Ringed: its<br>ancestor" * ancestor
        if winner and not self.descent and 0 <= film.days[moment] - winner.day < _ANNOUNCED * film.days[1]:
            carriers = dots[dots["clone"] == self.center.clones.index(winner)]
            if len(carriers) and moment < film.last:
                return carriers, winner_label(self.center).replace(" ", "<br>").capitalize()
        return dots[:0], ""

    def figure(self, moment: int) -> Figure:
        marks, spans = self.marks(moment), [high - low for low, high in (_ACROSS, _UP)]
        # With `meta.spans`, the page keeps a marker's size in the units of the axes.
        dots = {"type": "scatter", "mode": "markers", "meta": {"spans": spans}, "hovertemplate": _HOVER}
        marker = {**self.colours.scale, "line": {"width": 0}, "sizeref": 25}
        ring = {
            "color": "rgba(0,0,0,0)",
            "opacity": 1,
            "line": {"color": style.INK, "width": 2},
            "sizeref": 25,
        }
        data = [
            *self._key(
                dots | {"marker": marker | {"opacity": 1}, "hovertemplate": None, "hoverinfo": "skip"}
            ),
            moving("unlit", dots | {"marker": marker | {"opacity": 0.25}}, marks),
            moving("cells", dots | {"marker": marker | {"opacity": 1}}, marks),
            moving("ring", dots | {"marker": ring, "hovertemplate": None, "hoverinfo": "skip"}, marks),
            moving("caption", _text(_ACROSS[0], _UP[1], "", "bottom right", style.INK, 14), marks),
        ]
        corners = {"x0": -_RIM, "x1": _RIM, "y0": -_RIM, "y1": _RIM}
        field = {"type": "circle", "layer": "below", "fillcolor": style.FIELD, "line": {"color": style.GRID}}
        frame = {"visible": False, "fixedrange": True}
        return style.figure(
            data,
            frame | {"range": list(_ACROSS)},
            frame | {"range": list(_UP), "scaleanchor": "x"},
            margin=dict.fromkeys("lrtb", 0),
            showlegend=False,
            shapes=[field | corners],
        )

    def _key(self, dots: Trace) -> list[Trace]:
        places, words = self.colours.key
        x = _KEY_STEP * (np.arange(len(places)) - (len(places) - 1) / 2)
        marker = dots["marker"] | {"color": places, "size": [0.8 * _KEY_STEP] * len(places)}
        return [
            dots | {"x": x.tolist(), "y": [_KEY_AT] * len(x), "marker": marker},
            _text(x[0] - _KEY_STEP, _KEY_AT, words[0], "middle left", style.MUTED, 13),
            _text(x[-1] + _KEY_STEP, _KEY_AT, words[1], "middle right", style.MUTED, 13),
        ]

    def name_at(self, moment: int, x: float, y: float) -> str:
        """The pick for the cell nearest to a place; empty if there is no cell."""
        dots = self.film.at(moment)
        distances = np.hypot(dots["x"] - x, dots["y"] - y)
        return cell_name(self.film, moment, int(distances.argmin())) if len(dots) else ""


def _text(x: float, y: float, text: str, position: str, colour: str, size: int) -> Trace:
    words = {"text": [text], "textposition": position, "textfont": {"color": colour, "size": size}}
    return {"type": "scatter", "mode": "text", "x": [float(x)], "y": [y], "hoverinfo": "skip", **words}
