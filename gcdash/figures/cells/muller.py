"""A Muller plot: each family is a band through time, with its beneficial mutants nested within it."""

from collections import defaultdict
from typing import Any

import numpy as np

from gcdash.figures import style
from gcdash.figures.cells.colours import Colours
from gcdash.figures.cells.descent import Descent
from gcdash.figures.cells.film import Film
from gcdash.figures.cells.words import clone_label, winner_label
from gcdash.figures.motion import Marks, cursor_marks, moving, with_cursor
from gcdash.figures.style import Figure, Trace
from gcdash.model.compiled import Floats, Ints
from gcdash.studies.cells.center import FollowedCenter

_COLUMNS, _ROWS = 54, 48  # of the unseen grid that answers the pointer
_EDGE = "rgba(20,28,40,0.22)"  # dark, as a pale edge would wipe out a thin band
_DEEP = style.AFFINITIES[-2:]  # on these it would not show
_DRAWN, _OUTLINED = 0.004, 0.02  # the widths, as shares of the axis, that a band must reach


class Bands:
    """The lower and upper edge of each clone on each of the center's days, in cells or in percent.

    A clone's own cells are shared evenly among the gaps around the clones within it.
    """

    def __init__(self, center: FollowedCenter, shares: bool) -> None:
        own, clones = center.clone_sizes(), center.clones
        whole = center.with_nested(own)
        self.days, self.population = center.days, whole[:, 0]
        self.top = 100 if shares else 1.02 * max(4, self.population.max())
        unit = 100 / whole[:, :1].clip(min=1) if shares else 1
        parents = np.array([clone.parent or 0 for clone in clones])
        within = np.bincount(parents[1:], minlength=len(clones))
        gap, self.width = (own * unit / (within + 1)).T, (whole * unit).T
        rows = list(range(1, len(clones)))
        if rows:  # families come first; the largest moves to their middle
            rows.insert(within[0] // 2, rows.pop(int(whole[:, 1 : within[0] + 1].sum(axis=0).argmax())))
        self.low, filled, self.depth = np.zeros_like(gap), np.zeros_like(gap), np.zeros_like(parents)
        for row, parent in zip(rows, parents[rows], strict=True):
            self.low[row] = self.low[parent] + filled[parent] + gap[parent]
            filled[parent] += gap[parent] + self.width[row]
            self.depth[row] = self.depth[parent] + 1
        self.high, self.middle = self.low + self.width, self.low + self.width / 2

    def outline(self, row: int) -> tuple[Floats, Floats]:
        """Around a band, from the day before it has cells to the day after; and then a gap."""
        alive = np.flatnonzero(self.width[row])
        last = min(alive[-1] + 1, np.flatnonzero(self.population)[-1])  # a dead center has no shares
        days = np.arange(max(alive[0] - 1, 0), last + 1)
        x = np.concatenate([self.days[days], self.days[days[::-1]], [np.nan]])
        return x, np.concatenate([self.low[row, days], self.high[row, days[::-1]], [np.nan]]).round(1)

    def areas(self, fills: list[str], rows: Ints) -> list[Trace]:
        """Outer bands first. Those of one depth and look are one trace, as each trace costs plotly time."""
        groups, widest = defaultdict(list), self.width.max(axis=1) / self.top
        for row in rows[widest[rows] >= _DRAWN]:
            edge = 0.6 if row and widest[row] >= _OUTLINED else 0
            groups[self.depth[row], edge, fills[row]].append(self.outline(row))
        traces = []
        for (_, edge, fill), outlines in sorted(groups.items()):
            x, y = np.concatenate(outlines, axis=1)
            colour = style.VEIL if fill in _DEEP else _EDGE
            traces.append(style.line(x, y, "", colour, edge, fill="toself", fillcolor=fill, hoverinfo="skip"))
        return traces

    def line(self, film: Film, ancestors: Ints) -> Trace:
        """Through the middle of the band that holds each of a film's `ancestors`."""
        moments = np.array([film.moment(day) for day in self.days])
        columns = np.flatnonzero(moments < len(ancestors))
        heights = self.middle[film.dots["clone"][ancestors[moments[columns]]], columns]
        return style.line(self.days[columns], heights, "", style.INK, 2, hoverinfo="skip")

    def pointer_grid(self, labels: list[str]) -> Trace:
        """plotly cannot tell which part of a filled trace was clicked. Here z is a row of the clones."""
        columns = np.linspace(0, len(self.days) - 1, _COLUMNS).round().astype(int)
        heights = (np.arange(_ROWS)[:, None] + 0.5) * self.top / _ROWS
        rows = np.full((_ROWS, _COLUMNS), -1)
        for row, (low, high) in enumerate(zip(self.low[:, columns], self.high[:, columns], strict=True)):
            rows[(low <= heights) & (heights < high)] = row
        return {
            "type": "heatmap",
            "x": style.short(self.days[columns]),
            "y": style.short(heights.ravel()),
            "z": np.array([*range(len(labels)), None])[rows].tolist(),
            "text": np.array([*labels, ""])[rows].tolist(),
            "hovertemplate": "%{text}<extra></extra>",
            "hoverongaps": False,
            "opacity": 0,
            "showscale": False,
        }


def muller_marks(day: float, last_day: float) -> Marks:
    """The scrubber's line, in the bands and in the curve above them."""
    marks = cursor_marks(day, last_day)
    return marks | {"upper-cursor": marks["cursor"]}


def muller_figure(
    center: FollowedCenter, film: Film, colours: Colours, descent: Descent | None, day: float, *, shares: bool
) -> Figure:
    bands, clones = Bands(center, shares), center.clones
    places = colours.of([c.x for c in clones], [c.family for c in clones], (bands.depth - 1).clip(min=0))
    fills = [colours.palette[place] for place in places]
    fills[0] = style.GRID if colours.by_family else fills[0]
    data = bands.areas(fills, np.arange(len(clones)))
    if descent and descent.clones is not None:
        data += bands.areas([style.VEIL], np.arange(1)) + bands.areas(fills, np.flatnonzero(descent.clones))
    if descent:
        data.append(bands.line(film, descent.line))
    notes = [style.remark("No family ever holds 1% of the center", bgcolor=style.VEIL)] * (len(clones) == 1)
    if winner := center.winner:
        height = float(np.interp(winner.day, bands.days, bands.middle[clones.index(winner)]))
        data.append(style.point(winner.day, height, "", "star", style.INK, 16))
        notes = [
            _label(winner_label(center), winner.day, height, winner.day / center.t_end, height / bands.top)
        ]
    data.append(bands.pointer_grid([clone_label(clone) for clone in clones]))
    yaxis = style.axis("Share (%)" if shares else "Living cells", (0, bands.top), showgrid=False)
    xaxis = style.day_axis(center.t_end) | {"showgrid": False}
    figure = style.figure(data, xaxis, yaxis, margin=style.LOW_MARGIN, showlegend=False, annotations=notes)
    figure = with_cursor(figure, day, center.t_end)
    return _with_population(figure, bands) if shares else figure


def _label(text: str, x: float, y: float, across: float, up: float) -> dict[str, Any]:
    """Beside a point, on the sides where there is room."""
    side = {"xanchor": "left", "xshift": 8} if across < 0.5 else {"xanchor": "right", "xshift": -8}
    place = {"xref": "x", "yref": "y", "x": x, "y": y, "yshift": 18 if up < 0.8 else -18, **side}
    return style.remark(text, bgcolor=style.VEIL, font={"color": style.INK, "size": 12}, **place)


def _with_population(figure: Figure, bands: Bands) -> Figure:
    """Shares hide the bottleneck, so a low curve above them shows it."""
    most = int(bands.population.max())
    look = {
        "fill": "tozeroy",
        "fillcolor": style.GRID,
        "hovertemplate": "Day %{x:.1f}: %{y} cells<extra></extra>",
    }
    curve = style.line(bands.days, bands.population, "", style.MUTED, 1.5, yaxis="y2", **look)
    cursor = moving("upper-cursor", figure["data"][-1] | {"yaxis": "y2", "y": [0, 2 * most]})
    frame = {"domain": [0.83, 1], "fixedrange": True, "showgrid": False, "exponentformat": "none"}
    figure["layout"]["yaxis"]["domain"] = [0, 0.76]
    figure["layout"]["yaxis2"] = style.axis("Cells", (0, 1.05 * most), tickvals=[0, most], **frame)
    return figure | {"data": [*figure["data"], curve, cursor]}
