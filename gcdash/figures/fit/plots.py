"""The model through the measurements, each parameter's profile, and the check of the variance."""

import math
from typing import Any

import numpy as np

from gcdash.figures import style
from gcdash.figures.fit import words
from gcdash.figures.motion import moving
from gcdash.figures.style import Figure, Trace
from gcdash.model.compiled import Floats
from gcdash.model.notation import pretty
from gcdash.studies.comparison import Comparison
from gcdash.studies.fit.checks import Checks
from gcdash.studies.fit.result import Estimate, Fit, Match
from gcdash.studies.fit.series import Errors, Series

DAY_TITLE = "Days after immunisation"
_MOST_ANIMALS = 2000
_SHOWN_RESIDUAL = 4
_HOVER = "Day %{x:.3r}: %{y:,.3r}<extra>%{fullData.name}</extra>"


def _markers(x: Floats, y: Floats, name: str, marker: Trace, **more: object) -> Trace:
    dots = {"type": "scatter", "mode": "markers", "x": x.tolist(), "y": style.short(y), "name": name}
    return {**dots, "marker": marker, **more}


def _shown(values: Floats, kind: int) -> Floats:
    """Cells are fitted in logarithms, and drawn as numbers on a log axis."""
    return 10 ** values.clip(-300, 300) if kind else values


def _day_marker(used: bool, size: int) -> Trace:
    filled = {"color": style.INK, "line": {"color": style.PAPER, "width": 1}}
    hollow = {"color": style.PAPER, "symbol": "diamond", "line": {"color": style.VERMILION, "width": 2}}
    return {"size": size, **(filled if used else hollow)}


def _measurements(series: Series, errors: Floats | None) -> list[Trace]:
    """`customdata` marks the points whose day a click leaves out, or takes back."""
    kind, traces, animals = series.kind, [], np.concatenate(series.animals)
    if 0 < len(animals) <= _MOST_ANIMALS:
        days = np.repeat(series.days, [len(values) for values in series.animals])
        marker = {"size": 5, "color": style.MUTED, "opacity": 0.6}
        traces.append(_markers(days, _shown(animals, kind), "Animal", marker, hoverinfo="skip"))
    for used, name, verb in ((True, "Measured", "leave it out"), (False, "Left out", "fit it again")):
        if (chosen := series.used == used).any():
            days, values = series.days[chosen], _shown(series.values[chosen], kind)
            hover = f"Day %{{x}}: %{{y:,.3r}}<br>Click to {verb}<extra></extra>"
            trace = _markers(
                days, values, name, _day_marker(used, 10), customdata=days.tolist(), hovertemplate=hover
            )
            if errors is not None:
                low, high = (_shown((series.values + side * errors)[chosen], kind) for side in (-1, 1))
                bars = {"array": style.short(high - values), "arrayminus": style.short(values - low)}
                trace["error_y"] = {**bars, "color": style.INK, "thickness": 1.25, "width": 4}
            traces.append(trace)
    return traces


def _fitted(fit: Fit, kind: int) -> list[Trace]:
    alive = ~np.isnan(fit.curves[kind])
    curve, low, high = _shown(np.array([fit.curves, *fit.band])[:, kind, alive], kind)
    days, name = fit.days[alive], "Fit" if fit.finished else "Best so far"
    if not ((high > low).any() and any(match.series.kind == kind for match in fit.matches)):
        return [style.line(days, curve, name, style.ACCENT, 3, hoverinfo="skip")]
    edge = np.r_[days, days[::-1]], np.r_[high, low[::-1]]
    band: Trace = {"fill": "toself", "fillcolor": style.BAND, "hoverinfo": "skip", "showlegend": False}
    return [
        style.line(*edge, "95% band", style.BAND, 0, **band),
        style.line(days, curve, "Fit, 95% band", style.ACCENT, 3, hoverinfo="skip"),
    ]


def _residuals(match: Match) -> list[Trace]:
    """One that is off the strip points the way from its edge."""
    series, residuals, traces = match.series, match.residuals, []
    for used in (True, False):
        if (chosen := (series.used == used) & ~np.isnan(residuals)).any():
            sizes, marker = residuals[chosen], _day_marker(used, 8)
            within = marker.get("symbol", "circle")
            marker["symbol"] = [
                within if abs(size) <= _SHOWN_RESIDUAL else "triangle-up" if size > 0 else "triangle-down"
                for size in sizes
            ]
            more = {"text": [pretty(size, 2) for size in sizes], "yaxis": "y2", "showlegend": False}
            more["cliponaxis"] = False
            hover = "Day %{x}: %{text} errors from the fit<extra></extra>"
            shown = sizes.clip(-_SHOWN_RESIDUAL, _SHOWN_RESIDUAL)
            traces.append(_markers(series.days[chosen], shown, "Miss", marker, hovertemplate=hover, **more))
    return traces


def scenario_curve(comparison: Comparison) -> Trace:
    """The sliders' scenario, to lie on a `course_figure`."""
    shown = style.thinned(len(comparison.days))
    line = comparison.days[shown], comparison.model[shown], "My scenario", style.GREEN, 2, "dash"
    return moving("scenario", style.line(*line, hoverinfo="skip"))


def course_figure(kind: int, series: Series | None, fit: Fit | None = None) -> Figure:
    """Affinity (`kind` 0) or cells (1) by day. The measurements alone set the axes, so those hold still."""
    match = next((m for m in fit.matches if m.series.kind == kind), None) if fit else None
    data = _fitted(fit, kind) if fit else []
    if series:
        data += _measurements(series, None if series.source is Errors.RESIDUALS else series.errors)
        days, values = series.days, np.concatenate([series.values, *series.animals])
    else:
        assert fit is not None
        days, values = fit.days, fit.curves[kind][~np.isnan(fit.curves[kind])]
    if kind:
        yaxis = style.log_axis("B cells", math.floor(values.min() - 0.3), math.ceil(values.max() + 0.3), 6)
    else:
        room = 0.12 * max(float(np.ptp(values)), 1)
        yaxis = style.axis(
            "Mean Δlog<sub>10</sub> Ka", (min(values.min(), 0) - room, max(values.max(), 0) + room)
        )
    xaxis = style.axis(DAY_TITLE, (min(0, days[0] - 1), 1.04 * max(days[-1], 1)))
    if not series:
        return style.figure(data, xaxis, yaxis, showlegend=False, margin=style.LOW_MARGIN)
    edge = _SHOWN_RESIDUAL + 0.8
    strip = style.axis("Miss<br>(errors)", (-edge, edge), domain=[0, 0.19], tickvals=[-2, 2], fixedrange=True)
    usual = {
        "type": "rect",
        "xref": "paper",
        "yref": "y2",
        "x0": 0,
        "x1": 1,
        "y0": -2,
        "y1": 2,
        "layer": "below",
    }
    usual |= {"fillcolor": style.GRID, "opacity": 0.6, "line": {"width": 0}}
    data.append(
        style.line(xaxis["range"], [0, 0], "", style.MUTED, 1, yaxis="y2", showlegend=False, hoverinfo="skip")
    )
    data += _residuals(match) if match else []
    return style.figure(
        data,
        xaxis | {"anchor": "y2"},
        yaxis | {"domain": [0.24, 1]},
        yaxis2=strip,
        shapes=[usual],
        showlegend=True,
    )


def _profile(estimate: Estimate, threshold: float) -> tuple[list[Trace], dict[str, Any]]:
    """Its traces, and its axis. An open end is marked by an arrow."""
    values, log = estimate.profile_values, estimate.dimension.log
    if not values.size:
        return [], {"visible": False}
    low = values[0] if estimate.low is None else estimate.low
    high = values[-1] if estimate.high is None else estimate.high
    first, last = np.log10([low, high]) if log else (low, high)
    room = 0.22 * (last - first) or 0.01
    box = {"fill": "toself", "fillcolor": style.BAND, "hoverinfo": "skip"}
    hover = "At %{x:.3r}, χ² is %{y:.2r} higher<extra></extra>"
    traces = [
        style.line([low, low, high, high], [0, threshold, threshold, 0], "Interval", style.BAND, 0, **box),
        style.line(values, estimate.profile_rises, "Profile", style.ACCENT, 2, hovertemplate=hover),
        style.point(estimate.value, 0, "Estimate", "circle", style.INK, 8),
    ]
    texts = words.ends(low, high, 2)
    labels = ["← " * (estimate.low is None) + texts[0], texts[1] + " →" * (estimate.high is None)]
    ticks = {"tickvals": [float(low), float(high)], "ticktext": labels, "tickfont": {"size": 11}}
    kind = {"type": "log" if log else "linear", "showgrid": False, "fixedrange": True}
    return traces, style.axis("", (first - room, last + room), **kind, **ticks)


def profiles_figure(fit: Fit | None) -> Figure:
    """One row for each parameter, all of one height: χ² above its best, and the interval shaded."""
    data: list[Trace] = []
    axes: dict[str, Any] = {"xaxis": {"visible": False}, "yaxis": {"visible": False}}
    for row, estimate in enumerate(fit.estimates.values() if fit else ()):
        assert fit is not None
        suffix, top, height = str(row + 1) * bool(row), 1 - row / len(fit.free), 1 / len(fit.free)
        traces, xaxis = _profile(estimate, fit.threshold)
        data += [trace | {"xaxis": f"x{suffix}", "yaxis": f"y{suffix}"} for trace in traces]
        axes[f"xaxis{suffix}"] = xaxis | {"anchor": f"y{suffix}"}
        place = {"domain": [top - 0.66 * height, top - 0.06 * height], "visible": False, "fixedrange": True}
        axes[f"yaxis{suffix}"] = style.axis("", (0, 1.25 * min(fit.threshold, 1e9)), **place)
    data = data or [style.line([], [], "", style.INK)]
    return style.figure(data, **axes, showlegend=False, margin=dict.fromkeys("lrtb", 0))


def variance_figure(checks: Checks) -> Figure:
    predicted = style.line(checks.days, checks.variances, "Predicted", style.ACCENT, 2, hovertemplate=_HOVER)
    predicted |= {"mode": "lines+markers", "marker": {"size": 7, "symbol": "square"}}
    measured = _markers(
        checks.days, checks.measured_variances, "Measured", _day_marker(True, 10), hovertemplate=_HOVER
    )
    top = 1.15 * np.nanmax([checks.variances, checks.measured_variances])
    xaxis = style.axis(DAY_TITLE, (0, 1.04 * checks.days[-1]))
    return style.figure(
        [predicted, measured], xaxis, style.axis("Variance of Δlog<sub>10</sub> Ka", (0, top))
    )
