"""The search for the optimum, on the Maps page."""

from dash import html
from dash.development.base_component import Component

from gcdash.figures.readouts import fold, optimum_caveat, optimum_rows
from gcdash.model.parameters import Parameters
from gcdash.studies.optimum import MIN_SURVIVAL, Optimum, OptimumPlan
from gcdash.web.parts import elements, live
from gcdash.web.parts.controls import number_field, switches
from gcdash.web.parts.live import Reply
from gcdash.web.parts.page import Ask, Site

_WHY_THEY_DIFFER = (
    "The Optimum preset is the best point of the paper's coarse grid, rounded. A map's star is the best of "
    "its own cells, with two parameters varied. This search also goes between the cells, and so finds more."
)


def card() -> Component:
    settings = [
        html.Div([html.Span("Free to move", className="name"), switches("free")], className="choice"),
        number_field(MIN_SURVIVAL),
    ]
    close = elements.change_button("Close", {"search": None}, className="quiet")
    return html.Div(
        elements.card(
            html.Div([html.H2("The optimum"), close], className="row-head"),
            elements.note(
                "A global search of the sliders' ranges. What is not free keeps its value from this scenario."
            ),
            html.Div(settings, className="search-settings"),
            live.part(
                "optimum",
                elements.progress("optimum", "Progress of the search"),
                html.Div(id="optimum-result"),
            ),
        ),
        id="optimum",
        hidden=True,
        tabIndex=-1,
    )


def _plan(ask: Ask) -> OptimumPlan:
    view = ask.view
    return OptimumPlan(parameters=view.parameters, free=view["free"], min_survival=view["min_survival"])


def _draw(optimum: Optimum | None, _ask: Ask) -> Reply:
    if optimum is None:
        return Reply(children={"optimum-result": elements.note("Searching…")})

    def load(label: str, parameters: Parameters, identifier: str) -> Component:
        return elements.change_button(
            label, {name: getattr(parameters, name) for name in optimum.free}, id=identifier
        )

    head, *rows = optimum_rows(optimum, lambda quantity: f"{quantity.label} {quantity.symbol}")
    buttons = [load("Load the optimum", optimum.parameters, "load-optimum")]
    if optimum.grid_result:
        buttons.append(load("Load the grid's best", optimum.grid_result.parameters, "load-grid"))
    table = elements.simple_table("The optimum", head, ([elements.rich(row[0]), *row[1:]] for row in rows))
    return Reply(
        children={
            "optimum-result": [
                table,
                html.P(optimum_caveat(optimum) or None, className="warning"),
                elements.note(_WHY_THEY_DIFFER),
                html.Div(buttons, className="toolbar"),
            ]
        },
        announce=f"The optimum is {fold(optimum.improvement)}.",
    )


def register(site: Site) -> None:
    live.follow_plan(site, "optimum", _plan, _draw, live.children("optimum-result"))
