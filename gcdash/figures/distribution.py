"""N(X, t): the whole course as a picture, and the distribution on one day."""

import math
from functools import cached_property

import numpy as np

from gcdash.figures import style
from gcdash.figures.motion import Marks, moving
from gcdash.figures.population import energy_title, last_day, level_marks, top_decade
from gcdash.figures.style import Figure, Trace
from gcdash.model.compiled import Floats
from gcdash.model.run import Result

_FAINTEST = 0.01  # cells; inflow below this is not drawn
_COLUMNS = np.append(np.linspace(0, 1, 41), 1)  # and a place for the day shown
_WEAKEST_DRAWN = 40


class DistributionFigures:
    """The two views of one run's distribution, as counts or as shares of the living cells."""

    def __init__(self, result: Result, day: float = math.inf, *, shares: bool = False) -> None:
        self._result, self._shares, self._saturation = result, shares, result.parameters.x_saturation
        # Shares need every bin. Counts can do without the thin weak tail, which lies outside the frame.
        self._weakest = math.inf if shares else max(8, 2 * result.course.mean_x.max() + 2)
        self._day, days = day, result.t_end * _COLUMNS
        days[-1] = min(day, result.t_end)
        found = result.distribution(days, weakest=self._weakest)
        self._t, self._x, self._counts = found.t[:-1], found.x, found.counts

    def _moved(self, day: float) -> float:
        """How far fading antigen has lowered X* and X0 by this day, or by the end."""
        return self._result.parameters.drift * min(day, self._result.t_end)

    @cached_property
    def _span(self) -> tuple[int, int]:
        """The frame holds the peak of each day, X0, and all but a thin tail of the best. It widens seldom."""
        living = np.where(self._counts >= 1, self._counts, 0)
        seen = self._x[(living > 0.01 * living.sum(axis=1, keepdims=True)).any(axis=0)]
        strongest = min([*seen, max(self._saturation, -10) - self._moved(math.inf)])
        weakest = self._x[living[living.any(axis=1)].argmax(axis=1)].max()
        return min(-7, 4 * math.floor((strongest - 1.5) / 4) + 1), max(
            7, 4 * math.ceil((weakest + 2) / 4) - 1
        )

    def _apart(self, x: Floats, counts: Floats) -> tuple[Floats, Floats, Floats]:
        """The bins to draw, by row: their x, the living, and those below one cell. The rest are NaN."""
        alive, amounts = counts >= 1, counts
        if self._shares:
            total = (counts * alive).sum(axis=0)
            drawn = x < _WEAKEST_DRAWN
            x, alive, counts = x[drawn], alive[drawn], counts[drawn]
            amounts = 100 * counts / np.where(total > 0, total, np.nan)
        return x, np.where(alive, amounts, np.nan), np.where((counts >= _FAINTEST) ^ alive, amounts, np.nan)

    @cached_property
    def _layers(self) -> tuple[Floats, Floats, Floats]:
        return self._apart(self._x, self._counts.T)

    def course_marks(self) -> Marks:
        x, living, ghosts = self._layers
        grid, apart = {"x": self._t, "y": x}, abs(self._saturation) > 1.2
        return {
            "ghosts": {**grid, "z": 0 * ghosts[:, :-1]},
            "living": {**grid, "z": living[:, :-1] if self._shares else np.log10(living[:, :-1])},
            "neutral": level_marks(self._result, 0)
            | {"text": ["", "\u2009X*" if apart else "\u2009X*<br>\u2009X₀"]},
            "ceiling": level_marks(self._result, self._saturation) | {"text": ["", "\u2009X₀" * apart]},
        }

    def course(self) -> Figure:
        days, marks = last_day(self._result), self.course_marks()
        where = "Day %{x:.1f}, X − X* = %{y:.2f}: "
        if self._shares:
            top, amount = 60, "%{z:.1f}%"
            bar = style.colour_bar("Share of cells", {0: "0%", 30: "30%", 60: "≥60%"})
        else:
            top, amount = math.floor(top_decade(self._result)), "10<sup>%{z:.1f}</sup> cells"
            powers = range(0, top + 1, math.ceil(top / 4))
            bar = style.colour_bar("Cells", {power: style.decade(power) for power in powers})
        bar["x"], bar["xpad"] = 1, 26  # past the labels of the two levels

        def layer(name: str, colours: tuple[str, ...], words: str, **more: object) -> Trace:
            look = {"colorscale": style.scale(colours), "zmin": 0, "zmax": top, "hoverongaps": False, **more}
            hover = f"{where}{words}<extra></extra>"
            return moving(name, {"type": "heatmap", "hovertemplate": hover, **look}, marks)

        level = style.rule([0, 1.03 * days], [], "", "middle right", "dash", cliponaxis=False)
        data = [
            layer("ghosts", (style.GHOST,), "below one cell", showscale=False),
            layer("living", style.RAMP, amount, colorbar=bar),
            moving("neutral", level | {"name": "X*"}, marks),
            moving("ceiling", level | {"name": "X₀"}, marks),
        ]
        yaxis = style.axis(f"{energy_title(self._result)}<br>stronger →", self._span[::-1], showgrid=False)
        xaxis = style.day_axis(days) | {"showgrid": False}
        return style.figure(data, xaxis, yaxis, margin=style.LOW_MARGIN | {"r": 92}, showlegend=False)

    def moment_marks(self, day: float | None = None) -> Marks:
        """On the day of these figures, or on another."""
        x, living, ghosts = self._layers
        if day is not None:
            found = self._result.distribution([min(day, self._result.t_end)], weakest=self._weakest)
            x, living, ghosts = self._apart(found.x, found.counts.T)
        neutral = 0 - self._moved(self._day if day is None else day)
        sides = ("right", "left") if self._saturation < 0 else ("left", "right")
        return {
            "living": {"x": x, "y": living[:, -1]},
            "ghosts": {"x": x, "y": ghosts[:, -1]},
            "neutral": {"x": [neutral] * 2, "textposition": f"top {sides[0]}"},
            "ceiling": {"x": [neutral + self._saturation] * 2, "textposition": f"top {sides[1]}"},
        }

    def moment(self) -> Figure:
        marks, amount = self.moment_marks(), "%{y:.3r}%" if self._shares else "%{y:,.3r} cells"
        bars = {
            "type": "bar",
            "width": 0.42,
            "hovertemplate": f"X − X* = %{{x:.2f}}: {amount}<extra></extra>",
        }
        hollow = {"color": style.GHOST, "line": {"color": style.MUTED, "width": 1}}
        if self._shares:
            yaxis, heights = style.axis("Share of cells (%)", (0, 100), dtick=25), [0.0, 100.0]
        else:
            top = top_decade(self._result)
            yaxis = style.log_axis("Cells in the bin", math.log10(_FAINTEST), top, ticks=4)
            heights = [_FAINTEST, 10**top]
        filled = {"name": "Living", "showlegend": False, "marker": {"color": style.ACCENT}}
        data = [
            moving("living", bars | filled, marks),
            moving("ghosts", bars | {"name": "< 1 cell", "marker": hollow}, marks),
            moving("neutral", style.rule([], heights, "X* neutral", "", "dash", cliponaxis=False), marks),
            moving("ceiling", style.rule([], heights, "X₀ ceiling", "", "dash", cliponaxis=False), marks),
        ]
        xaxis = style.axis(
            f"← stronger    {energy_title(self._result)}    weaker →", self._span, showgrid=False
        )
        figure = style.figure(
            data, xaxis, yaxis, barmode="overlay", showlegend=True, margin=style.LOW_MARGIN | {"t": 28}
        )
        figure["layout"]["legend"] |= {"x": 1, "xanchor": "right", "bgcolor": "rgba(0,0,0,0)"}
        return figure
