"""The look that all figures share. They are built in the light theme; a dark page swaps in `DARK`."""

import functools
import html
import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gcdash.model.notation import power_of_ten, pretty
from gcdash.model.quantity import Quantity

Figure = dict[str, Any]
Trace = dict[str, Any]

PAPER, INK, MUTED, GRID, GHOST = "#ffffff", "#1b2430", "#586474", "#e4e8ee", "#c9cfd8"
ACCENT, BAND, FAINT = "#0b66c3", "rgba(11,102,195,0.16)", "rgba(11,102,195,0.3)"
# After Okabe and Ito's palette for colour-blind readers, darkened to show on white.
VERMILION, GREEN, PURPLE, OCHRE = "#c8500a", "#00875f", "#b5538c", "#a37400"
FIELD, VEIL = "#f3f5f9", "rgba(255,255,255,0.75)"
_AFFINITIES = {  # light and dark, a bin apart: four weak, X*, and six strong, which stand out most
    "#9c3d08": "#8f3f16",
    "#cb5f14": "#b2541b",
    "#ee9045": "#cf7630",
    "#f5bb85": "#d99c66",
    "#b4bbc6": "#7f8998",
    "#7dbcf5": "#2f7fdb",
    "#459ded": "#3f9bf7",
    "#1c7bdb": "#62b6ff",
    "#135cb8": "#8ccfff",
    "#143f93": "#b8e4ff",
    "#19266b": "#e4f6ff",
}
AFFINITIES = tuple(_AFFINITIES)
FAMILIES = ("#1f7ae0", "#e69f00", "#009e73", "#d55e00", "#cc79a7", "#56c4e0", "#8f6bd6", "#b5b52a")
"""Hues that show in either theme. They only tell neighbours apart, and many families share each."""
DARK = {
    **_AFFINITIES,
    FIELD: "#11161d",
    VEIL: "rgba(24,30,39,0.75)",
    PAPER: "#181e27",
    INK: "#e8ecf2",
    MUTED: "#a5b0bf",
    GRID: "#2b3441",
    GHOST: "#4a5564",
    ACCENT: "#62aefc",
    BAND: "rgba(98,174,252,0.2)",
    FAINT: "rgba(98,174,252,0.35)",
    VERMILION: "#f58a4b",
    GREEN: "#35c79a",
    PURPLE: "#e592c2",
    OCHRE: "#e6b93c",
}
PIN_LINES = {
    1: (VERMILION, "dash"),
    2: (GREEN, "dashdot"),
    3: (PURPLE, "longdash"),
    4: (OCHRE, "longdashdot"),
}
RAMP = ("#f6f4c3", "#c3e6b0", "#72c6b8", "#2fa3c2", "#1f6db0", "#283c94")
"""Pale for little and deep for much; it holds neither grey nor black, which mean other things."""

FONT = "-apple-system, BlinkMacSystemFont, 'Segoe UI', Roboto, 'Liberation Sans', Arial, sans-serif"
ENERGY_TITLE = "X − X* (kcal/mol)"
MARGIN = {"l": 62, "r": 14, "t": 30, "b": 46}
LOW_MARGIN = {"l": 62, "r": 14, "t": 8, "b": 42}
"""For a figure with no legend above it."""
_MAX_POINTS = 120


def figure(data: Sequence[Trace], xaxis: dict[str, Any], yaxis: dict[str, Any], **layout: Any) -> Figure:
    return {
        "data": list(data),
        "layout": {
            "font": {"family": FONT, "size": 13, "color": INK},
            "paper_bgcolor": PAPER,
            "plot_bgcolor": PAPER,
            "margin": MARGIN,
            "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "font": {"size": 12}},
            "hovermode": "closest",
            "hoverlabel": {"bgcolor": PAPER, "bordercolor": MUTED, "font": {"color": INK}, "namelength": -1},
            "xaxis": xaxis,
            "yaxis": yaxis,
            "uirevision": f"{xaxis.get('range')} {yaxis.get('range')}",  # a zoom lasts while the frame does
            **layout,
        },
    }


def axis(title: str, span: Sequence[float] | None = None, **more: Any) -> dict[str, Any]:
    return {
        "title": {"text": title, "standoff": 6, "font": {"size": 13}},
        "type": "linear",
        "gridcolor": GRID,
        "linecolor": MUTED,
        "showline": True,
        "zeroline": False,
        "ticks": "outside",
        "ticklen": 3,
        "tickcolor": MUTED,
        "tickangle": 0,
        "exponentformat": "power",
        "minexponent": 4,
        **({"range": [float(end) for end in span]} if span else {}),
        **more,
    }


def log_axis(title: str, low: float, high: float, ticks: int = 9, **more: Any) -> dict[str, Any]:
    """An axis from 10^`low` to 10^`high`, with at most about so many `ticks`, all at powers of ten."""
    stride = math.ceil((high - low) / ticks)
    powers = [power for power in range(math.ceil(low), math.floor(high) + 1) if power % stride == 0]
    return axis(
        title,
        (low, high),
        type="log",
        tickvals=[10.0**p for p in powers],
        ticktext=list(map(decade, powers)),
        **more,
    )


@functools.cache
def decade(power: int) -> str:
    """A tick's label for a power of ten."""
    return pretty(10.0**power) if abs(power) <= 2 else power_of_ten(power)


def day_axis(last_day: float, title: str = "Time (days)") -> dict[str, Any]:
    return axis(title, (0, 1.03 * last_day))


def title_of(quantity: Quantity) -> str:
    words = " ".join(filter(None, [quantity.label, quantity.symbol]))
    return f"{words} ({quantity.unit})" if quantity.unit else words


def line(
    x: ArrayLike, y: ArrayLike, name: str, colour: str, width: float = 2, dash: str = "solid", **more: Any
) -> Trace:
    style = {"color": colour, "width": width, "dash": dash}
    return {
        "type": "scatter",
        "mode": "lines",
        "x": short(x),
        "y": short(y),
        "name": name,
        "line": style,
        **more,
    }


def rule(x: ArrayLike, y: ArrayLike, label: str, position: str, dash: str = "dot", **more: Any) -> Trace:
    """A thin guide line, labelled at its second point."""
    labelled = {"mode": "lines+text", "text": ["", label], "textposition": position, "textfont": {"size": 12}}
    return line(x, y, label, MUTED, 1.25, dash, showlegend=False, hoverinfo="skip", **labelled, **more)


def point(x: float, y: float, name: str, symbol: str, colour: str, size: float = 11, **more: Any) -> Trace:
    marker = {"symbol": symbol, "size": size, "color": colour, "line": {"color": PAPER, "width": 1.5}}
    trace = {"type": "scatter", "mode": "markers", "x": [float(x)], "y": [float(y)], "name": name}
    return {**trace, "marker": marker, "cliponaxis": False, "hoverinfo": "skip", **more}


def sized_by_frame(size: float) -> Trace:
    """For a trace whose markers grow with its plot: one of this size would be as wide as the frame."""
    return {"meta": {"frameSize": size}}


def scale(colours: Sequence[str]) -> list[list[Any]]:
    """A colour scale that passes evenly through `colours`; flat if there is one."""
    stops = list(colours) * (2 if len(colours) == 1 else 1)
    return [[place / (len(stops) - 1), colour] for place, colour in enumerate(stops)]


def colour_bar(title: str, ticks: dict[float, str], **more: Any) -> dict[str, Any]:
    return {
        "title": {"text": title, "side": "right", "font": {"size": 12}},
        "tickvals": list(ticks),
        "ticktext": list(ticks.values()),
        "tickfont": {"size": 12},
        "thickness": 10,
        "outlinewidth": 0,
        "x": 1.01,
        "xpad": 2,
        "ypad": 0,
        **more,
    }


def short(values: ArrayLike, figures: int = 5) -> list[Any]:
    """Numbers cut to what a plot can show, to keep replies small. NaN leaves a gap."""
    numbers = np.asarray(values, dtype=float)
    if numbers.size <= 4:
        return numbers.tolist()
    size = np.abs(numbers)
    usable = np.isfinite(size) & (size > 1e-200)
    digits = figures - 1 - np.floor(np.log10(np.where(usable, size, 1)))
    up, down = 10 ** np.maximum(digits, 0), 10 ** np.maximum(-digits, 0)
    return (np.round(numbers * up / down) * down / up).tolist()


def thinned(count: int, *keep: int) -> np.ndarray:
    """Enough of `count` indices to draw a smooth curve, both ends and `keep` among them."""
    indices = np.concatenate(
        (np.arange(0, count - 1, math.ceil(count / _MAX_POINTS) or 1), (count - 1, *keep))
    )
    indices.sort()
    return indices


def round_up(value: float) -> float:
    """The next round number, so that a frame changes seldom."""
    power = 10 ** math.floor(math.log10(max(value, 1e-9)))
    return next(
        step * power for step in (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10) if step * power >= value * (1 - 1e-9)
    )


def plain(text: str) -> str:
    """Someone's text, made safe from plotly's reading of tags."""
    return html.escape(text, quote=False)


def remark(text: str, **more: Any) -> dict[str, Any]:
    """An annotation in the middle of the frame."""
    place = {"xref": "paper", "yref": "paper", "x": 0.5, "y": 0.5}
    return {"text": text, "showarrow": False, "font": {"color": MUTED}, **place, **more}
