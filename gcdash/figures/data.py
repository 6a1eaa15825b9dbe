"""Spectra side by side, and the model against a measured time course."""

import math

import numpy as np

from gcdash.figures import style
from gcdash.figures.motion import moving
from gcdash.figures.style import Figure, Trace
from gcdash.model.notation import pretty
from gcdash.model.spectrum import BIN_WIDTH, LAST_BIN, PAPER_SPECTRUM, Spectrum
from gcdash.studies.comparison import Comparison


def _bars(key: str, x: np.ndarray, share: np.ndarray, name: str, marker: Trace) -> Trace:
    hover = "ΔX = %{x}: %{y:.3r}%<extra></extra>"
    bars = {"type": "bar", "x": x.tolist(), "y": style.short(100 * share), "width": 0.8 * BIN_WIDTH}
    return moving(key, {**bars, "name": name, "marker": marker, "hovertemplate": hover})


def spectrum_figure(spectrum: Spectrum) -> Figure:
    """On a log axis, because the rare beneficial bins decide the result."""
    data = [
        _bars("kept", spectrum.delta_x, spectrum.share, style.plain(spectrum.name), {"color": style.ACCENT})
    ]
    if spectrum.weight_cut:
        weights = np.array(spectrum.weights)
        x = (spectrum.first_bin + np.arange(len(weights))) * BIN_WIDTH
        cut = x < spectrum.delta_x[0]
        hollow = {"color": style.GHOST, "line": {"color": style.MUTED, "width": 1}}
        data.append(_bars("cut", x[cut], weights[cut] / weights[~cut].sum(), "Cut", hollow))
    if spectrum != PAPER_SPECTRUM:
        paper = style.line(
            PAPER_SPECTRUM.delta_x, 100 * PAPER_SPECTRUM.share, "The paper's", style.VERMILION, 1.5, "dash"
        )
        dots = {"mode": "lines+markers", "marker": {"size": 6, "color": style.VERMILION}}
        data.append(moving("paper", paper | dots | {"hovertemplate": data[0]["hovertemplate"]}))
    span = min(-4, spectrum.first_bin * BIN_WIDTH) - BIN_WIDTH, (LAST_BIN + 1) * BIN_WIDTH
    xaxis = style.axis("← stronger    ΔX (kcal/mol)    weaker →", span, showgrid=False, dtick=2)
    yaxis = style.log_axis("Share of mutations (%)", -2, 2)
    return style.figure(data, xaxis, yaxis, barmode="overlay", showlegend=True)


def comparison_figure(comparison: Comparison) -> Figure:
    """Each miss is drawn as a line from the measurement to the model."""
    points, end = comparison.course.points, float(comparison.days[-1])
    near = [point for point in points if point.day <= 2.5 * max(end, 12)] or list(points)
    shown = style.thinned(len(comparison.days))
    hover: Trace = {"hovertemplate": "Day %{x:.1f}: %{y:,.3r}<extra>%{fullData.name}</extra>"}
    misses = [(point, model) for point in near if (model := comparison.model_on(point.day)) is not None]
    miss_days = [day for point, _ in misses for day in (point.day, point.day, math.nan)]
    miss_values = [value for point, model in misses for value in (point.value, model, math.nan)]
    measured = style.line(
        [p.day for p in near],
        [p.value for p in near],
        style.plain(comparison.course.name),
        style.INK,
        **hover,
    )
    measured |= {"mode": "markers", "marker": {"size": 9, "color": style.INK}}
    measured["error_y"] = {"array": [point.error for point in near], "color": style.INK, "thickness": 1.25}
    stop = {"mode": "markers+text", "text": ["model ends"], "textposition": "top center", "showlegend": False}
    data = [
        style.line(miss_days, miss_values, "Miss", style.VERMILION, 2, "dot", hoverinfo="skip"),
        style.line(comparison.days[shown], comparison.model[shown], "Model", style.ACCENT, 3, **hover),
        style.point(end, comparison.model[-1], "Model ends", "square", style.ACCENT, 9, **stop),
        measured,
    ]
    values = np.array([*comparison.model, *(point.value for point in near)])
    if comparison.of_affinity:
        span = math.floor(min(-0.5, values.min()) * 2) / 2, math.ceil(max(3, values.max() + 0.3) * 2) / 2
        yaxis = style.axis("Mean Δlog<sub>10</sub> Ka", span)
    else:
        decades = np.log10(values[values > 0])
        yaxis = style.log_axis("B cells", math.floor(decades.min()) - 0.3, math.ceil(decades.max()) + 0.5)
    last = style.round_up(1.08 * max(end, near[-1].day))
    xaxis = style.axis("Days after immunisation", (min(0, near[0].day - 1), last))
    figure = style.figure(data, xaxis, yaxis)
    figure["layout"]["legend"]["traceorder"] = "reversed"
    if len(near) < len(points):
        later = f"On day {pretty(points[-1].day)}: {pretty(points[-1].value)} →"
        figure["layout"]["annotations"] = [
            style.remark(later, x=1, y=0.02, xanchor="right", yanchor="bottom")
        ]
    return figure
