"""Maps: a readout over two parameters, the cuts through the scenario, and the search for the optimum."""

import dataclasses
from typing import Any

from dash import Input, State, html
from dash.development.base_component import Component

from gcdash.figures.maps import cuts_figure, map_figure, map_marks, map_value, scenario_marker
from gcdash.figures.motion import marks_of
from gcdash.figures.population import population_figure, population_marks
from gcdash.figures.readouts import NO_ODDS, fold
from gcdash.figures.style import Trace
from gcdash.figures.verdicts import such_populations, verdict
from gcdash.io.exports import cuts_table, map_table
from gcdash.io.links import View, load_link
from gcdash.io.options import MEASURES, OPTIONS
from gcdash.io.snippets import map_snippet
from gcdash.model.errors import InputError
from gcdash.model.notation import percent, pretty
from gcdash.model.parameters import BEYOND, MAIN, QUANTITIES
from gcdash.model.quantity import Quantity
from gcdash.model.run import Result, simulate
from gcdash.model.survival import has_odds
from gcdash.studies.axes import PAPER_X_IN, Axis, parameter_of
from gcdash.studies.maps import Cells, CutsPlan, MapPlan, ParameterMap, compute_map
from gcdash.studies.presets import PAPER_MAPS, PaperMap
from gcdash.web.pages import maps_optimum
from gcdash.web.pages.explore import population_table
from gcdash.web.parts import elements, frames, live, pins, sidebar
from gcdash.web.parts.controls import change_link, dropdown
from gcdash.web.parts.frames import Frame
from gcdash.web.parts.live import Reply
from gcdash.web.parts.page import Ask, Page, Site
from gcdash.web.server.work import Work

_CUT_AXES = tuple(Axis.grid(name, "wide") for name in MAIN)


def map_options(figure: PaperMap) -> dict[str, str]:
    """The options that show one of the paper's maps."""
    return {"map_x": figure.x, "map_y": figure.y, "map_start": "best" if figure.best_start else "fixed"}


def layout(_site: Site, _view: View) -> list[Component]:
    figures = [
        elements.change_button(
            figure.label,
            {**sidebar.scenario_changes(figure.parameters), **map_options(figure), "colour": "improvement"},
            id=f"figure-{key}",
            title=figure.about,
        )
        for key, figure in PAPER_MAPS.items()
    ]
    start = html.Div(dropdown("map_start"), id="start-choice", hidden=True)
    choices = html.Div([*map(dropdown, ("map_x", "map_y", "colour", "grid")), start], className="choices")
    the_map = live.part(
        "map",
        elements.plot(
            "map",
            html.Span("Map", id="map-title"),
            "A heat map over two parameters",
            elements.note("Click a cell to load it"),
        ),
        elements.progress("map", "Progress of the map"),
        html.Div(id="map-best", className="map-best"),
        html.P(id="map-caption", className="note"),
        frames=True,
        className="grow",
    )
    curve = elements.plot("population", "This scenario", "Living B cells over time", pins.pin_button())
    cuts = elements.plot(
        "cuts", "One parameter at a time", "The readout along each parameter, through this scenario"
    )
    beside = [
        live.part(
            "point", curve, html.P("", id="readout-outcome", className="note"), frames=True, className="grow"
        ),
        live.part(
            "cuts",
            cuts,
            elements.progress("cuts", "Progress of the cuts"),
            className="grow cuts",
            **elements.attrs(data_yields="map"),
        ),
    ]
    find = elements.change_button(
        "Find the optimum",
        {"search": "on"},
        id="find-optimum",
        className="primary",
        **elements.attrs(data_reveal="optimum"),
    )
    return [
        html.Div(
            [
                html.Div([html.Span("The paper's maps"), *figures, find], className="toolbar"),
                html.Div(
                    [elements.card(choices, the_map), elements.card(*beside)],
                    className="pair wide fill",
                ),
            ],
            className="first-screen",
        ),
        maps_optimum.card(),
        pins.pins_place(),
    ]


def map_plan(view: View) -> MapPlan:
    x, y = (Axis.grid(view[option], view["grid"]) for option in ("map_x", "map_y"))
    if x.parameter == y.parameter:
        raise InputError(f"Both axes set the {QUANTITIES[x.parameter].label.lower()}. Change one of them.")
    best = view.wants_best_start(x.name, y.name)
    return MapPlan(parameters=view.parameters, x=x, y=y, best_x_in=PAPER_X_IN if best else ())


def _cuts_plan(ask: Ask) -> CutsPlan:
    return CutsPlan(parameters=ask.view.parameters, axes=_CUT_AXES)


def _check_colour(view: View, odds: bool) -> None:
    """Refuse a readout that these runs do not have."""
    if view["colour"] == "survival_probability" and not odds:
        raise InputError(f"{NO_ODDS} Choose another colour here.")
    if view["colour"] == "t_end" and view.parameters.runs_on:
        raise InputError(
            "These runs all go on to the time limit. Stop at recovery, or choose another colour."
        )


def _draw_map(found: ParameterMap, ask: Ask) -> Reply:
    view = ask.view
    _check_colour(view, found.plan.has_odds)
    best: list[Any] = ["No cell here has an improvement to show."]
    if found.best:
        row, column = found.best
        where = [
            _setting(found.plan.x.quantity, found.plan.x.values[column]),
            _setting(found.plan.y.quantity, found.plan.y.values[row]),
        ]
        words = f"Best cell: {fold(found.cells['improvement'][row, column])}, at {' and '.join(where)}."
        if (odds := found.cells["survival_probability"][row, column]) < 0.99:
            words += f" By chance, {such_populations(1 - odds)} die out."
        load = elements.change_button(
            "Load the best", found.changes_at(row, column), id="load-best", className="quiet"
        )
        best = [html.Span(elements.rich(words)), load]
    return Reply(
        figures={"map": map_figure(found, view["colour"])},
        children={
            "map-best": best,
            "map-title": MEASURES[view["colour"]],
            "map-caption": _caption(found.plan, view["grid"]),
        },
    )


def _caption(plan: MapPlan, grid: str) -> str:
    """What the map is, if it is one of the paper's, or lies beyond it."""
    if set(plan.varied) & set(BEYOND):
        return "This map goes beyond the paper: an axis sets one of our additions to its model."
    coarser = " The star beats the paper's best because this grid is finer." * (grid != "paper")
    return next((f"{m.label}. {m.about}{coarser}" for m in PAPER_MAPS.values() if m.plan(grid) == plan), "")


def _setting(quantity: Quantity, value: float) -> str:
    return f"{quantity.symbol} = {pretty(value)}" if quantity.symbol else f"{pretty(value)}% mutated"


def _map_frame(work: Work, ask: Ask) -> Frame:
    """The map's first and coarsest piece. A slider along one of its axes leaves it as it is."""
    plan = map_plan(ask.view)
    if ask.moving in plan.varied or ask.moving in OPTIONS:
        return Frame()
    found = work.in_lane(lambda: plan.assemble([plan.compute(0, None)]))
    return Frame(plots={"map": map_marks(found, ask.view["colour"])})


def _ring(view: View) -> list[Trace]:
    if parameter_of(view["map_x"]) == parameter_of(view["map_y"]):
        return []
    return scenario_marker(view.parameters, Axis.grid(view["map_x"]), Axis.grid(view["map_y"]))


def _point_texts(view: View, result: Result) -> dict[str, str]:
    own = {"readout-outcome": verdict(result), "meaning-min_survival": percent(view["min_survival"])}
    return sidebar.texts(view.parameters) | own


def _draw_point(ask: Ask) -> Reply:
    view = ask.view
    result, pinned = simulate(view.parameters), pins.pinned_runs(view)
    return Reply(
        figures={"population": population_figure(result, pinned, compact=True)},
        overlays={"map": _ring(view)},
        children=_point_texts(view, result) | pins.pins_card(view, result, pinned),
        props={
            "optimum": {"hidden": view["search"] == "off"},
            "start-choice": {"hidden": "x_in" in (view["map_x"], view["map_y"])},
        },
        announce=verdict(result),
    )


def _point_frame(ask: Ask) -> Frame:
    view, result = ask.view, simulate(ask.view.parameters)
    curve = population_marks(result, pins.pinned_runs(view, named=False))
    return Frame(
        plots={"population": curve, "map": marks_of({"data": _ring(view)})},
        texts=_point_texts(view, result) | pins.now_texts(view, result),
    )


def _draw_cuts(cuts: dict[Axis, Cells], ask: Ask) -> Reply:
    _check_colour(ask.view, has_odds(ask.view.parameters))
    return Reply(figures={"cuts": cuts_figure(cuts, ask.view.parameters, ask.view["colour"])})


def register(site: Site) -> None:
    point = [
        *live.figures("population"),
        *live.overlays("map"),
        *live.children("readout-outcome", "meaning-min_survival"),
        live.output("optimum", "hidden"),
        live.output("start-choice", "hidden"),
    ]
    live.follow(site, "point", _draw_point, [*point, *sidebar.OUTPUTS, *pins.OUTPUTS])
    frames.follow(site, "point", _point_frame)
    the_map = [*live.figures("map"), *live.children("map-best", "map-title", "map-caption")]
    live.follow_plan(site, "map", lambda ask: map_plan(ask.view), _draw_map, the_map, ["colour"])
    frames.follow(site, "map", lambda ask: _map_frame(site.work, ask))
    live.follow_plan(site, "cuts", _cuts_plan, _draw_cuts, live.figures("cuts"), ["colour"])
    maps_optimum.register(site)

    @site.app.callback(
        Input({"plot": "map", "part": "graph"}, "clickData"), State("link", "data"), prevent_initial_call=True
    )
    def load_cell(click: Any, link: object) -> None:
        plan = map_plan(load_link(link))
        try:
            x, y = (
                dataclasses.replace(axis, values=(map_value(axis, float(click["points"][0][key])),))
                for axis, key in ((plan.x, "x"), (plan.y, "y"))
            )
        except (TypeError, LookupError, ValueError, OverflowError):
            raise InputError("A click must name a point of the map.") from None
        cell = compute_map(plan.parameters, x, y, best_x_in=plan.best_x_in, workers=1)
        if cell.plan.candidates_at(0, 0):  # or else its founders do not fit
            change_link(cell.changes_at(0, 0), undoable=True)


PAGE = Page(
    name="maps",
    layout=layout,
    register=register,
    tables={
        "population": population_table,
        "map": lambda ask, work: map_table(work.finish(map_plan(ask.view))),
        "cuts": lambda ask, work: cuts_table(work.finish(_cuts_plan(ask)), ask.view.parameters),
    },
    snippet=lambda view: map_snippet(view.parameters, map_plan(view)),
    options=("grid", "map_start"),
)
