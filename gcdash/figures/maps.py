"""The heat map over two parameters, and the cuts through one point."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gcdash.figures import style
from gcdash.figures.motion import Marks, moving
from gcdash.figures.style import Figure, Trace
from gcdash.model import notation
from gcdash.model.compiled import Floats
from gcdash.model.notation import percent, pretty
from gcdash.model.parameters import Parameters
from gcdash.studies.axes import Axis
from gcdash.studies.maps import OUTCOMES, Cells, ParameterMap

_GREYS = ("#666a70", "#ececee")
_BLACK, _PINK, _SAND, _HATCH = "#000000", "#f2cfe0", "#efe3cf", "rgba(20,28,40,0.45)"
_NO_ODDS_GREY = 0.4  # the legend's shade, for extinct cells that have no survival probability
_CLAY = "#b08d6e"
_WORDS = {
    "recovered": "recovers on day {}",
    "time_limit": "out of time on day {}",
    "extinct": "extinct on day {}",
    "no_bottleneck": "no bottleneck",
    "off_scale": "off the scale: not computed",
    "over_capacity": "more founders than the capacity",
}


@dataclass(frozen=True)
class _Measure:
    """What a map can be coloured by. `span` is its least range: in powers of ten, if `log`."""

    title: str
    outcomes: tuple[str, ...]
    span: tuple[float, float]
    log: bool = False
    factor: float = 1


_MEASURES = {
    "improvement": _Measure("Improvement (fold)", ("recovered", "time_limit"), (0, 3), log=True),
    "t_end": _Measure("Recovery day", ("recovered",), (0, 15)),
    "bottleneck_size": _Measure("Bottleneck (cells)", ("recovered", "time_limit"), (0, 3), log=True),
    "survival_probability": _Measure("Survival (%)", ("recovered", "time_limit"), (0, 100), factor=100),
}


def _is(cells: Cells, *outcomes: str) -> NDArray[np.bool_]:
    return np.isin(cells["outcome"], [OUTCOMES.index(outcome) for outcome in outcomes])


def _top(measure: _Measure, values: Floats) -> float:
    largest = float(np.nan_to_num(values).max(initial=0))
    if measure.log:
        return max(measure.span[1], math.ceil(math.log10(max(largest, 1))))
    return max(measure.span[1], style.round_up(largest))


def _places(axis: Axis, values: ArrayLike | None = None) -> Floats:
    """Positions on a map. plotly spaces cells badly on a log axis, so n0 is drawn as its logarithm."""
    numbers = np.asarray(axis.values if values is None else values, dtype=float)
    return np.log10(numbers) if axis.quantity.log else numbers


def _edges(axis: Axis) -> Floats:
    places = _places(axis)
    half = np.diff(places) / 2 if len(places) > 1 else np.array([0.5])
    return np.concatenate(
        [[places[0] - half[0]], places[:-1] + half[: len(places) - 1], [places[-1] + half[-1]]]
    )


def _map_axis(axis: Axis) -> dict[str, Any]:
    edges = _edges(axis)
    frame = style.axis(style.title_of(axis.quantity), (edges[0], edges[-1]), showgrid=False, fixedrange=True)
    if axis.quantity.log:
        powers = range(math.ceil(edges[0]), math.floor(edges[-1]) + 1)
        ticks = {float(power): style.decade(power) for power in powers}
        if len(powers) < 4:
            ticks |= {power + math.log10(n): pretty(n * 10**power) for power in powers for n in (2, 5)}
        frame |= {"tickvals": list(ticks), "ticktext": list(ticks.values())}
    return frame


def _hatching(marked: NDArray[np.bool_], x: Axis, y: Axis) -> Trace:
    """Diagonal strokes over the marked cells, each stroke as long as its run of cells."""
    across, up = _edges(x), _edges(y)
    rows, columns = np.indices(marked.shape)
    padded = np.pad(marked & ((rows - columns) % (1 if max(marked.shape) < 20 else 2) == 0), 1)
    xs: list[float] = []
    ys: list[float] = []
    for row, column in np.argwhere(padded[1:-1, 1:-1] & ~padded[:-2, :-2]):
        length = int(np.diagonal(padded[row + 1 :, column + 1 :]).argmin())
        xs += [across[column], across[column + length], math.nan]
        ys += [up[row], up[row + length], math.nan]
    return {"x": np.array(xs), "y": np.array(ys)}


def _hover_texts(found: ParameterMap) -> list[list[str]]:
    def settings(axis: Axis) -> list[str]:
        unit = "%" if axis.quantity.unit == "%" else ""
        return [f"{axis.quantity.label} {pretty(value)}{unit}" for value in axis.values]

    words = _WORDS | ({"time_limit": "alive on day {}"} if found.plan.parameters.runs_on else {})

    def text(cell: tuple[Any, ...], where: str) -> str:
        code, lethal, improvement, t_end, bottleneck, survival, x_in = cell
        outcome = OUTCOMES[code]
        lines = [where, f"<b>{'Lethal mutagenesis: ' * lethal}{words[outcome].format(pretty(t_end))}</b>"]
        if outcome in ("recovered", "time_limit"):
            lines.append(f"{pretty(improvement)}-fold; bottleneck {notation.cells(bottleneck)}")
        if not math.isnan(survival):
            lines.append(f"Survival {percent(survival)}")
        if found.plan.best_x_in and not math.isnan(x_in):
            lines.append(f"Best start {pretty(x_in)}")
        return "<br>".join(lines)

    columns = settings(found.plan.x)
    return [
        [
            text(cell, f"{across}<br>{up}") if known else "Still computing"
            for cell, known, across in zip(row, exact, columns, strict=True)
        ]
        for row, exact, up in zip(
            found.cells.tolist(), found.exact.tolist(), settings(found.plan.y), strict=True
        )
    ]


def _legend_entry(name: str, colour: str, symbol: str = "square") -> Trace:
    marker = {"symbol": symbol, "size": 12, "color": colour, "line": {"color": style.MUTED, "width": 1}}
    return {"type": "scatter", "mode": "markers", "x": [None], "y": [None], "name": name, "marker": marker}


def map_marks(found: ParameterMap, colour: str = "improvement") -> Marks:
    """The layers, among which each cell is painted once; the hatching; and the best cell."""
    cells, measure = found.cells, _MEASURES[colour]
    x, y, lethal = _places(found.plan.x), _places(found.plan.y), cells["lethal_mutagenesis"]

    def layer(where: NDArray[np.bool_], z: ArrayLike = 0) -> Trace:
        return {"x": x, "y": y, "z": np.where(where, z, np.nan)}

    coloured, cut_off = _is(cells, *measure.outcomes) & ~lethal, _is(cells, "time_limit") & ~lethal
    values = cells[colour] * measure.factor
    strokes = _hatching(cut_off & (not found.plan.parameters.runs_on), found.plan.x, found.plan.y)
    return {
        "measure": layer(coloured, np.log10(values.clip(min=1)) if measure.log else values),
        "extinct": layer(
            _is(cells, "extinct") & ~lethal,
            100 * np.nan_to_num(cells["survival_probability"], nan=_NO_ODDS_GREY),
        ),
        "unhindered": layer(_is(cells, "no_bottleneck") & ~lethal),
        "late": layer(cut_off & ~coloured),
        "lethal": layer(lethal),
        "overfull": layer(_is(cells, "over_capacity")),
        "halo": strokes,
        "hatching": strokes,
        "best": {"x": x[[found.best[1]]], "y": y[[found.best[0]]]} if found.best else {"x": [], "y": []},
    }


def map_figure(found: ParameterMap, colour: str = "improvement") -> Figure:
    x, y, measure, marks = found.plan.x, found.plan.y, _MEASURES[colour], map_marks(found, colour)

    def layer(name: str, colours: tuple[str, ...], top: float = 1, **more: Any) -> Trace:
        look = {"colorscale": style.scale(colours), "zmin": 0, "zmax": top, "showscale": "colorbar" in more}
        return moving(name, {"type": "heatmap", "hoverinfo": "skip", **look, **more}, marks)

    def strokes(name: str, shade: str, width: float) -> Trace:
        return moving(
            name, style.line([], [], "Hatching", shade, width, showlegend=False, hoverinfo="skip"), marks
        )

    top = _top(measure, 10 ** marks["measure"]["z"] if measure.log else marks["measure"]["z"])
    if measure.log:
        powers = range(0, int(top) + 1, math.ceil(top / 6))
        ticks: dict[float, str] = {power: style.decade(power) if power else "≤1" for power in powers}
    else:
        ticks = {top * part / 5: pretty(top * part / 5) for part in range(6)}
    bar = style.colour_bar(measure.title, ticks, len=0.58, y=1, yanchor="top")
    grey_bar = style.colour_bar(
        "Survive by luck", {0: "0%", 50: "50%", 100: "100%"}, len=0.34, y=0, yanchor="bottom"
    )
    grid = {"x": _places(x).tolist(), "y": _places(y).tolist(), "z": np.zeros(found.plan.shape, int).tolist()}
    clear = {"colorscale": style.scale(["rgba(0,0,0,0)"]), "showscale": False}
    data = [
        layer("measure", style.RAMP, top, colorbar=bar),
        layer("extinct", _GREYS, 100, **({"colorbar": grey_bar} if found.plan.has_odds else {})),
        layer("unhindered", (_PINK,)),
        layer("late", (_SAND,)),
        layer("lethal", (_BLACK,)),
        layer("overfull", (_CLAY,)),
        strokes("halo", "rgba(255,255,255,0.35)", 2.5),  # so that the hatching shows on deep cells too
        strokes("hatching", _HATCH, 1),
        {"type": "heatmap", **grid, **clear, "text": _hover_texts(found), "hoverinfo": "text"},
        _legend_entry("Extinct", "#9a9da2"),
        _legend_entry("Lethal<br>mutagenesis", _BLACK),
        *[_legend_entry("No bottleneck", _PINK), _legend_entry("Out of time", _SAND, "line-ne")]
        * (not found.plan.parameters.runs_on),
        *[_legend_entry("Founders do not fit", _CLAY)] * bool(_is(found.cells, "over_capacity").any()),
        moving("best", style.point(0, 0, "Most improved", "star", style.VERMILION, 17), marks),
    ]
    figure = style.figure(data, _map_axis(x), _map_axis(y), margin={"l": 62, "r": 84, "t": 56, "b": 46})
    figure["layout"]["legend"] |= {"x": -0.01, "y": 1.01, "itemclick": False, "itemdoubleclick": False}
    return figure


def scenario_marker(parameters: Parameters, x: Axis, y: Axis) -> list[Trace]:
    """A ring around the scenario's place on a map. It has no place on the axis of what is off."""
    across, up = (float(_places(axis, [axis.value_of(parameters)])[0]) for axis in (x, y))
    ring = style.point(across, up, "This scenario", "circle-open", style.VERMILION, 19, cliponaxis=True)
    ring["marker"]["line"]["width"] = 2.5
    halo = {
        **ring,
        "showlegend": False,
        "marker": {**ring["marker"], "color": "white", "line": {"width": 5.5}},
    }
    return [moving("ring-halo", halo), moving("ring", ring)]


def map_value(axis: Axis, place: float) -> float:
    """The value of the cell that is drawn nearest to `place`."""
    return axis.values[int(np.abs(_places(axis) - place).argmin())]


def cuts_figure(cuts: Mapping[Axis, Cells], parameters: Parameters, colour: str = "improvement") -> Figure:
    """Up to four panels, two in a row. A line is dotted where time ran out; crosses mark extinction."""
    measure = _MEASURES[colour]
    survival = colour == "survival_probability"
    lines = {
        axis: np.where(_is(cells, *measure.outcomes) | survival, cells[colour] * measure.factor, np.nan)
        for axis, cells in cuts.items()
    }
    top = _top(measure, np.concatenate(list(lines.values())))
    frame = (
        style.log_axis("", -0.5, top + 0.2, ticks=5)
        if measure.log
        else style.axis("", (-0.08 * top, 1.08 * top))
    )
    low, high = (10**end if measure.log else end for end in frame["range"])
    floor = 0.5 if measure.log else 0
    data: list[Trace] = []
    panels: dict[str, Any] = {}
    for number, (axis, cells) in enumerate(cuts.items()):
        suffix, (row, column) = str(number + 1) * bool(number), divmod(number, 2)
        at, values, quantity = np.array(axis.values[: len(cells)]), lines[axis], axis.quantity
        title = f"{quantity.symbol} ({quantity.unit.replace('per day per kcal/mol', 'mol/kcal/day')})"
        ends = _places(axis)[[0, -1]]
        xaxis = (
            style.log_axis(title, ends[0], ends[1], ticks=4)
            if quantity.log
            else style.axis(title, tuple(ends))
        )
        panels[f"xaxis{suffix}"] = xaxis | {
            "domain": [0.53 * column, 0.47 + 0.53 * column],
            "anchor": f"y{suffix}",
        }
        yaxis = frame | {"domain": [0.635 - 0.635 * row, 1 - 0.635 * row], "anchor": f"x{suffix}"}
        panels[f"yaxis{suffix}"] = yaxis | {"showticklabels": column == 0}
        dead, here = at[_is(cells, "extinct")], axis.value_of(parameters)
        hover = {"hovertemplate": "%{x:,.3r}: %{y:,.3r}<extra></extra>"}
        crosses: Trace = {"mode": "markers", "marker": {"symbol": "x", "size": 6, "color": style.MUTED}}
        in_time = np.where(_is(cells, "time_limit"), np.nan, values)
        curves = [
            style.line(at, in_time, "Recovers", style.ACCENT, 2.5, **hover),
            style.line(at, values, "Out of time", style.ACCENT, 1.5, "dot", **hover),
        ]
        if parameters.runs_on:
            curves = [style.line(at, values, "At the time limit", style.ACCENT, 2.5, **hover)]
        traces = [
            *curves,
            style.line(dead, np.full(len(dead), floor), "Extinct", style.MUTED, hoverinfo="skip", **crosses),
            style.line([here, here], [low, high], "This scenario", style.VERMILION, 1.5, hoverinfo="skip"),
        ]
        data += [
            trace
            | {
                "xaxis": f"x{suffix}",
                "yaxis": f"y{suffix}",
                "showlegend": number == 0 and trace is not traces[-1],
            }
            for trace in traces
        ]
    label = {"text": measure.title, "textangle": -90, "xref": "paper", "yref": "paper", "x": 0, "y": 0.5}
    label |= {"xanchor": "right", "xshift": -40, "showarrow": False}
    figure = style.figure(data, panels.pop("xaxis"), panels.pop("yaxis"), annotations=[label], **panels)
    figure["layout"]["legend"] |= {"itemclick": False, "itemdoubleclick": False}
    return figure
