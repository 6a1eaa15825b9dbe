"""N(X, t): the whole course as a picture, and the distribution at one moment.

Both figures carry a `film`: for each path into the figure, its value at every moment. The page plays it.
"""

import math

import numpy as np

from gcdash.figures import style
from gcdash.figures.population import cells_axis, last_day
from gcdash.figures.style import Figure, Trace
from gcdash.model.compiled import Floats
from gcdash.model.notation import pretty
from gcdash.model.run import Distribution, Result

_FAINTEST = 0.01  # cells; inflow below this is not drawn


class DistributionFigures:
    """The two views of one run's distribution, as counts or as shares of the living cells."""

    def __init__(self, result: Result, distribution: Distribution, *, shares: bool = False) -> None:
        self._result, self._t, self._shares = result, distribution.t, shares
        x, counts = distribution.x, distribution.counts
        living = np.where(counts >= 1, counts, 0)
        total = living.sum(axis=1, keepdims=True)
        # The frame holds every living bin on the strong side, and all but a thin tail on the weak side.
        strongest = min(x[living.any(axis=0)].min(), max(result.parameters.x_saturation, -12))
        weakest = x[(living > 1e-3 * total).any(axis=0)].max()
        self._span = min(-7, 2 * math.floor(strongest / 2 - 0.25) - 1), max(7, 2 * math.ceil(weakest / 2) + 1)
        shown = (x > self._span[0] - 2) & (x < self._span[1] + 2)
        self._x, counts = x[shown], counts[:, shown]
        amounts = 100 * counts / np.where(total > 0, total, np.nan) if shares else counts
        self._living = np.where(counts >= 1, amounts, np.nan)
        faint = (counts < 1) & (counts >= _FAINTEST)
        self._ghosts, self._ghost_bins = np.where(faint, amounts, np.nan), np.where(faint, 0, np.nan)
        self._cells_axis = cells_axis(max(result.parameters.n0, result.final_size))

    def course(self) -> Figure:
        days = last_day([self._result])
        grid = {"type": "heatmap", "x": style.short(self._t), "y": style.short(self._x), "hoverongaps": False}
        saturation = self._result.parameters.x_saturation
        apart = abs(saturation) > 1.2

        def level(x: float, label: str) -> Trace:
            return style.rule(
                [0, 1.03 * days], [x, x], f"\u2009{label}", "middle right", "dash", cliponaxis=False
            )

        where = "Day %{x:.1f}, X − X* = %{y:.2f}: "
        if self._shares:
            z, top, amount = self._living, 60.0, "%{z:.1f}%"
            bar = style.colour_bar("Share of cells", {0: "0%", 30: "30%", 60: "≥60%"})
        else:
            z, top, amount = (
                np.log10(self._living),
                math.floor(self._cells_axis["range"][1]),
                "10<sup>%{z:.1f}</sup> cells",
            )
            powers = range(0, int(top) + 1, math.ceil(top / 4))
            bar = style.colour_bar("Cells", {power: style.decade(power) for power in powers})
        data = [
            {
                **grid,
                "z": self._ghost_bins.T.tolist(),
                "colorscale": style.scale([style.GHOST]),
                "showscale": False,
                "hovertemplate": f"{where}below one cell<extra></extra>",
            },
            {
                **grid,
                "z": z.T.round(2).tolist(),
                "zmin": 0,
                "zmax": top,
                "colorscale": style.scale(style.RAMP),
                "colorbar": bar,
                "hovertemplate": f"{where}{amount}<extra></extra>",
            },
            level(0, "X*" if apart else "X*<br>\u2009X<sub>0</sub>"),
            *[level(saturation, "X<sub>0</sub>" * apart)] * (self._span[0] < saturation < self._span[1]),
        ]
        bar["x"], bar["xpad"] = 1, 26  # past the labels of the two levels
        yaxis = style.axis(f"{style.ENERGY_TITLE}<br>stronger →", self._span[::-1], showgrid=False)
        margin = style.LOW_MARGIN | {"r": 92}
        xaxis = style.day_axis(days) | {"showgrid": False}
        return with_time_cursor(style.figure(data, xaxis, yaxis, margin=margin, showlegend=False), self._t)

    def moment(self) -> Figure:
        saturation = self._result.parameters.x_saturation
        sides = ("right", "left") if saturation < 0 else ("left", "right")
        living, ghosts = style.short(self._living, 3), style.short(self._ghosts, 2)
        amount = "%{y:.3r}%" if self._shares else "%{y:,.3r} cells"
        bars = {"type": "bar", "x": style.short(self._x), "width": 0.42}
        bars["hovertemplate"] = f"X − X* = %{{x:.2f}}: {amount}<extra></extra>"
        hollow = {"color": style.GHOST, "line": {"color": style.MUTED, "width": 1}}
        if self._shares:
            yaxis, heights = style.axis("Share of cells (%)", (0, 100), dtick=25), [0.0, 100.0]
        else:
            top = self._cells_axis["range"][1]
            yaxis = style.log_axis("Cells in the bin", math.log10(_FAINTEST), top, ticks=4)
            heights = [_FAINTEST, 10**top]
        data = [
            {
                **bars,
                "y": living[-1],
                "name": "Living",
                "showlegend": False,
                "marker": {"color": style.ACCENT},
            },
            {**bars, "y": ghosts[-1], "name": "< 1 cell", "marker": hollow},
            style.rule([0, 0], heights, "X* neutral", f"top {sides[0]}", "dash", cliponaxis=False),
            style.rule(
                [saturation] * 2,
                heights,
                "X<sub>0</sub> ceiling",
                f"top {sides[1]}",
                "dash",
                cliponaxis=self._span[0] > saturation,
            ),
        ]
        xaxis = style.axis(f"← stronger    {style.ENERGY_TITLE}    weaker →", self._span, showgrid=False)
        legend = {
            "x": 1,
            "xanchor": "right",
            "y": 1,
            "yanchor": "bottom",
            "bgcolor": "rgba(0,0,0,0)",
            "font": {"size": 12},
        }
        figure = style.figure(
            data,
            xaxis,
            yaxis,
            barmode="overlay",
            legend=legend,
            showlegend=True,
            margin=style.LOW_MARGIN | {"t": 28},
        )
        return figure | {
            "film": {"labels": day_labels(self._t), "paths": {"data.0.y": living, "data.1.y": ghosts}}
        }


def day_labels(days: Floats) -> list[str]:
    decimals = 1 if days[-1] >= 2 else 2
    return [f"Day {day:.{decimals}f}" if day < 100 else f"Day {pretty(day)}" for day in days.tolist()]


def with_time_cursor(figure: Figure, days: Floats) -> Figure:
    """Add an upright line that follows the page's time scrubber."""
    at = style.short(days)
    cursor = {"type": "line", "yref": "paper", "y0": 0, "y1": 1, "line": {"color": style.INK, "width": 1.25}}
    figure["layout"]["shapes"] = [{**cursor, "x0": at[-1], "x1": at[-1]}]
    return figure | {"film": {"paths": {"layout.shapes.0.x0": at, "layout.shapes.0.x1": at}}}
