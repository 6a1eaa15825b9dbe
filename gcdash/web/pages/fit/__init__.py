"""Fit: which parameters an experiment implies, and how surely.

Three channels fill the page. `experiment` is quick, and lays the sliders' scenario over the measurements.
`fit` and `rivals` are long work.
"""

from typing import Any

from dash import Input, Output, State, no_update

from gcdash.io import exports, fits
from gcdash.io.links import MAX_PINS, brief_scenario, load_link
from gcdash.io.options import LEAVE_OUT
from gcdash.io.snippets import fit_snippet
from gcdash.web.pages import data_tables
from gcdash.web.pages.fit import by_hand, findings
from gcdash.web.pages.fit.layout import layout
from gcdash.web.pages.fit.work import finished_fit, plan_of
from gcdash.web.parts.controls import change_link
from gcdash.web.parts.page import Ask, Page, Site
from gcdash.web.server.work import Work


def register(site: Site) -> None:
    app = site.app
    by_hand.register(site)
    findings.register(site)
    data_tables.COURSE_FORM.register(site)

    @app.callback(Output("held", "data"), Input("show-example", "n_clicks"), prevent_initial_call=True)
    def show_example(clicks: object) -> Any:
        return None if clicks else no_update

    for plot in findings.COURSE_PLOTS:
        graph = {"plot": plot, "part": "graph"}

        @app.callback(
            Output(graph, "clickData"),
            Input(graph, "clickData"),
            State("link", "data"),
            prevent_initial_call=True,
        )
        def leave_out(click: Any, link: object) -> None:
            """The click is then forgotten, so that the same point can be clicked again."""
            match click:
                case {"points": [{"customdata": day}, *_]}:
                    days = set(load_link(link)["leave_out"]) ^ set(LEAVE_OUT.check(day))
                    change_link({"leave_out": tuple(days)}, undoable=True)

    @app.callback(
        Output("pin-problem", "children"),
        Input("pin-fit", "n_clicks"),
        State("link", "data"),
        State("held", "data"),
        prevent_initial_call=True,
    )
    def pin(_clicks: object, link: object, held: object) -> str:
        view = load_link(link)
        if not (free := set(range(1, MAX_PINS + 1)) - {pin.slot for pin in view.pins}):
            return f"All {MAX_PINS} pins are in use. Remove one at the foot of the page."
        fit = site.work.in_lane(lambda: finished_fit(Ask(view, held), site.work))
        pinned = {
            "name": f"Fit to {fit.matches[0].series.course.name}"[:60],
            **brief_scenario(fit.parameters),
        }
        change_link({f"pin{min(free)}.{key}": value for key, value in pinned.items()}, undoable=True)
        return ""


def _curves(ask: Ask, work: Work) -> exports.Table:
    if ask.view["fitting"] == "off":
        return exports.comparison_table(
            by_hand.comparisons(ask)[0], ask.view.parameters, ask.view["first_day"]
        )
    return fits.curve_table(finished_fit(ask, work), plan_of(ask))


PAGE = Page(
    name="fit",
    layout=layout,
    register=register,
    tables={
        **dict.fromkeys(findings.COURSE_PLOTS, _curves),
        "estimates": lambda ask, work: fits.estimates_table(finished_fit(ask, work), plan_of(ask)),
        "variance": findings.variance_table,
    },
    held_snippet=lambda ask: fit_snippet(plan_of(ask), fits.fixed_in(ask.view)),
    caption=findings.caption_of,
)
