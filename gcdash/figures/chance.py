"""Figures of an ensemble: its courses, its spleen, its spreads, and the curve of migration."""

import math

import numpy as np

from gcdash.figures import style
from gcdash.figures.motion import Marks, moving, with_cursor
from gcdash.figures.style import Figure, Trace
from gcdash.model.chance.step import Fate
from gcdash.model.compiled import Floats, Ints
from gcdash.model.notation import pretty
from gcdash.model.run import Result
from gcdash.studies.ensemble.all_or_none import AllOrNone
from gcdash.studies.ensemble.migration import RATES, MigrationCurve
from gcdash.studies.ensemble.plan import MIGRATION
from gcdash.studies.ensemble.result import Ensemble

_SAMPLE = 25
_MOMENTS = 50
_FLOOR = 0.5  # where the log axis draws an empty center
_GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))
_NO_MIGRATION_AT = math.log10((MIGRATION.slider or (1, 1))[0]) - 0.3


def moments(ensemble: Ensemble) -> Ints:
    """The ensemble's days that the spleen's table holds."""
    return np.unique(np.linspace(0, len(ensemble.days) - 1, _MOMENTS).round().astype(np.int64))


def course_series(ensemble: Ensemble, typical: Result) -> dict[str, tuple[Floats, Floats]]:
    """Days and cells of each curve in `courses_figure`. In the quantiles a stopped center keeps its size."""
    days, course = ensemble.days, typical.course
    quantiles = np.quantile(ensemble.size.astype(float), [0.1, 0.5, 0.9], axis=0)
    shown = style.thinned(len(course.t))
    series = {name: (days, cells) for name, cells in zip(("10%", "median", "90%"), quantiles, strict=True)}
    series["stepper"] = course.t[shown], course.population[shown]
    for number, size in enumerate(ensemble.size[:_SAMPLE]):
        end = int(np.searchsorted(days, ensemble.t_end[number])) + 1
        series[f"center {number + 1}"] = days[:end], size[:end].astype(float)
    return series


def courses_figure(ensemble: Ensemble, typical: Result, day: float = math.inf) -> Figure:
    series = {
        name: (t, cells.clip(min=_FLOOR)) for name, (t, cells) in course_series(ensemble, typical).items()
    }
    low, median, high, stepper = (series.pop(name) for name in ("10%", "median", "90%", "stepper"))
    days, cells = (np.concatenate([[*course[part], np.nan] for course in series.values()]) for part in (0, 1))
    hover = {"hovertemplate": "Day %{x:.1f}: %{y:,.0f} cells<extra>%{fullData.name}</extra>"}
    data = [
        style.line(*low, "10%", style.BAND, 0, showlegend=False, hoverinfo="skip"),
        style.line(*high, "10–90%", style.BAND, 0, fill="tonexty", fillcolor=style.BAND, hoverinfo="skip"),
        style.line(days, cells, "Sample", style.FAINT, 1, hoverinfo="skip"),
        style.line(*median, "Median", style.ACCENT, 3, **hover),
        style.line(*stepper, "Stepper", style.VERMILION, 2.5, "dash", **hover),
    ]
    top = math.log10(max(ensemble.parameters.n0, float(ensemble.size.max()))) + 0.4
    last = min(ensemble.parameters.t_max, style.round_up(max(ensemble.days[-1], typical.t_end)))
    yaxis = style.log_axis("B cells in a center", math.log10(_FLOOR) + 0.02, math.ceil(2 * top) / 2)
    figure = style.figure(data, style.day_axis(last), yaxis)
    figure["layout"]["legend"]["traceorder"] = "reversed"
    return with_cursor(figure, day, ensemble.days[-1])


def moment_of(ensemble: Ensemble, day: float) -> int:
    """The last of the ensemble's days that is not after `day`."""
    return int(np.searchsorted(ensemble.days, day, side="right")) - 1 if ensemble.complete else -1


def spleen_marks(ensemble: Ensemble, day: float) -> Marks:
    """A dot's volume stands for its cells, and its colour for their strong share."""
    moment = moment_of(ensemble, day)
    full = max(ensemble.parameters.n0, float(np.median(ensemble.size[:, -1])))
    size = 100 * np.cbrt(ensemble.size[:, moment] / full).clip(max=1.15)
    marker = {"size": size, "color": 100 * ensemble.strong_fraction[:, moment]}
    return {"centers": {"marker": {key: values.round().astype(np.uint8) for key, values in marker.items()}}}


def spleen_figure(ensemble: Ensemble, centers: int, day: float = math.inf) -> Figure:
    """A dot for each center so far, set like a sunflower's seeds."""
    order = np.arange(len(ensemble.size))
    radius = np.sqrt((order + 0.5) / centers)
    x, y = (style.short(radius * turn(order * _GOLDEN_ANGLE), 3) for turn in (np.cos, np.sin))
    share_of_frame = min(0.2, 0.8 / math.sqrt(centers))  # a full dot's width
    dots = {"type": "scatter", "mode": "markers", "x": x, "y": y, "showlegend": False}
    marker = {
        "cmin": 0,
        "cmax": 100,
        "colorscale": style.scale(style.RAMP),
        "colorbar": style.colour_bar("Strong cells", {0: "0%", 50: "50%", 100: "100%"}, len=0.8),
        "line": {"color": style.MUTED, "width": 0.6},
        "opacity": 1,
    }
    filled = {"marker": marker, "hovertemplate": "%{marker.color}% strong<extra></extra>"}
    data = [
        {**dots, "marker": {"size": 3, "color": style.GHOST}, "hoverinfo": "skip"},
        moving(
            "centers", dots | filled | style.sized_by_frame(100 / share_of_frame), spleen_marks(ensemble, day)
        ),
    ]
    reach = 1 + 1.3 * share_of_frame
    frame = {"visible": False, "fixedrange": True, "range": [-reach, reach]}
    return style.figure(data, frame, dict(frame), margin={"l": 4, "r": 74, "t": 4, "b": 4})


def _bars(edges: Floats, heights: Floats | Ints, name: str, colour: str, unit: str) -> Trace:
    return {
        "type": "bar",
        "x": style.short((edges[:-1] + edges[1:]) / 2),
        "y": style.short(heights),
        "name": name,
        "marker": {"color": colour},
        "hovertemplate": f"%{{y:.3~r}}{unit}<extra></extra>",
    }


def spread_figure(ensemble: Ensemble, key: str, typical: Result) -> Figure:
    """The histogram of `key` ("improvement" or "recovery_day") over the recovered centers."""
    values, mark = getattr(ensemble, key)[ensemble.outcome == Fate.RECOVERED], getattr(typical, key)
    marks = [mark] if typical.recovery_day else []
    if key == "improvement":
        values, marks = np.log10(values), [math.log10(mark) for mark in marks]
        low, high = math.floor(min([1, *values, *marks])), math.ceil(max([3, *values, *marks]))
        powers = range(low, high + 1, math.ceil((high - low) / 5))
        ticks = {"tickvals": list(powers), "ticktext": [pretty(10.0**power) for power in powers]}
        xaxis = style.axis("Improvement (fold)", (low, high + 0.1), **ticks)
    else:
        xaxis = style.axis("Recovery day", (0, style.round_up(max([1, *values, *marks]))))
    counts, edges = np.histogram(values, 30, xaxis["range"])
    top = style.round_up(max(4, 1.2 * counts.max()))
    data = [
        _bars(edges, counts, "Recovered centers", style.ACCENT, " centers"),
        *(
            style.line([at, at], [0, top], "Stepper", style.VERMILION, 2.5, "dash", hoverinfo="skip")
            for at in marks
        ),
    ]
    figure = style.figure(data, xaxis, style.axis("Centers", (0, top)), bargap=0.08, showlegend=True)
    if not len(values):
        figure["layout"]["annotations"] = [style.remark("No center has recovered")]
    return figure


def all_or_none_figure(typical: Floats, seen: AllOrNone | None = None) -> Figure:
    """The paper's Fig. 5 from the stepper's `typical` shares, beside what was `seen` among real centers."""
    edges = np.linspace(0, 100, len(typical) + 1)
    data = [_bars(edges, 100 * typical, "Stepper (Fig. 5)", style.VERMILION, "%")]
    if seen is not None:
        data[0]["marker"]["pattern"] = {"shape": "/", "size": 5, "solidity": 0.5}
        data.insert(0, _bars(edges, 100 * seen.shares, "Centers", style.ACCENT, "%"))
    top = style.round_up(max(40, *(height for trace in data for height in trace["y"])))
    xaxis = style.axis("Strong cells in the center (%)", (0, 100), showgrid=False)
    return style.figure(data, xaxis, style.axis("Share of centers (%)", (0, top)), bargap=0.12)


def _rate_places(rates: Floats) -> Floats:
    return np.log10(rates.clip(min=10**_NO_MIGRATION_AT))


def migration_figure(curve: MigrationCurve | None) -> Figure:
    """Without a curve, or without a spleen that has an improvement, an empty frame that says why."""
    ticks = _rate_places(np.array(RATES))
    span = ticks[0] - 0.3, ticks[-1] + 0.3
    labels = ["none", *(pretty(rate) * (place % 2 == 0) for place, rate in enumerate(RATES[1:]))]
    xaxis = style.axis("Migration rate μ (per day)", span, tickvals=ticks.tolist(), ticktext=labels)
    title = "Spleen's improvement (fold)"
    if curve is None or np.isnan(curve.improvement).all():
        why = style.remark("Computing…" if curve is None else "No center meets a bottleneck")
        frame = style.axis(title, (0, 1), showticklabels=False)
        return style.figure(
            [style.line([], [], "", style.ACCENT)], xaxis, frame, annotations=[why], showlegend=False
        )
    spleens = style.line(
        _rate_places(curve.rates), curve.improvement, "Spleens: mean and range", style.ACCENT, 2.5
    )
    spleens |= {
        "mode": "lines+markers",
        "marker": {"size": 7},
        "hovertemplate": "%{y:,.3r}-fold<extra></extra>",
    }
    above, below = (
        style.short(curve.highest - curve.improvement),
        style.short(curve.improvement - curve.lowest),
    )
    spleens["error_y"] = {"array": above, "arrayminus": below, "color": style.ACCENT, "thickness": 1}
    limits = [
        (curve.isolated, "stepper, one center (Fig. 4)", span, "top left"),
        (curve.pooled, "stepper, all pooled (Fig. 3)", span[::-1], "top right"),
    ]
    rules = [
        style.rule(ends, [gain, gain], label, side, "dash") for gain, label, ends, side in limits if gain
    ]
    top = max(1, *np.nan_to_num(curve.highest), curve.isolated or 0, curve.pooled or 0)
    yaxis = style.axis(title, (0, style.round_up(1.6 * top)))  # single spleens scatter well above the mean
    return style.figure([*rules, spleens], xaxis, yaxis, showlegend=True)


def migration_marker(ensemble: Ensemble) -> list[Trace]:
    """Where a finished ensemble lies on the curve of migration."""
    if not ensemble.complete or ensemble.spleen_improvement is None:
        return []
    place = _rate_places(np.array([ensemble.migration]))[0]
    return [style.point(place, ensemble.spleen_improvement, "This spleen", "diamond", style.VERMILION, 14)]
