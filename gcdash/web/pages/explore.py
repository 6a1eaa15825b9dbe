"""Explore: one scenario, live."""

import numpy as np
from dash import html
from dash.development.base_component import Component

from gcdash.figures.distribution import DistributionFigures, with_time_cursor
from gcdash.figures.population import mean_affinity_figure, population_figure, strong_fraction_figure
from gcdash.figures.readouts import END_LABELS, READOUTS, caveat, verdict
from gcdash.io.exports import Table, course_table, distribution_table
from gcdash.io.links import View
from gcdash.model.run import simulate
from gcdash.web.parts import elements
from gcdash.web.parts.controls import switches
from gcdash.web.parts.live import Ask, Reply, quick_channel
from gcdash.web.parts.page import Page, Site
from gcdash.web.parts.pins import pin_button, pin_rows, pinned_runs, pins_card
from gcdash.web.parts.sidebar import sidebar_reply
from gcdash.web.server.work import Work

_MOMENTS = 41
_NO_CEILING = " (Eq. 14 has no ceiling on growth.)"
_TRENDS = {"mean": mean_affinity_figure, "strong": strong_fraction_figure}


def layout(_site: Site, _view: View) -> list[Component]:
    sentence = [html.P(id="readout-outcome"), html.P(id="caveat")]
    readouts = [elements.readout(key, readout.label, readout.help) for key, readout in READOUTS.items()]
    population = elements.plot(
        "population",
        "Population",
        "Living B cells over time",
        switches("overlay"),
        switches("scale"),
        pin_button(),
    )
    course = elements.plot("course", "Affinity", "Affinity of the cells over time", switches("course"))
    moment = elements.plot("distribution", "On one day", "Cells by affinity on one day", switches("amount"))
    return [
        elements.problem("explore"),
        elements.live(
            "explore",
            html.Div(sentence, id="verdict", className="verdict"),
            html.Div(readouts, className="readouts"),
            html.Div(
                [elements.card(population), elements.card(course, moment, elements.scrubber())],
                className="pair fill",
            ),
            className="first-screen",
        ),
        pins_card(),
    ]


def draw(ask: Ask) -> Reply:
    view = ask.view
    result, pinned = simulate(view.parameters), pinned_runs(view)
    distribution = result.distribution(np.linspace(0, result.t_end, _MOMENTS))
    pictures = DistributionFigures(result, distribution, shares=view["amount"] == "shares")
    trend = _TRENDS.get(view["course"])
    reply = sidebar_reply(view.parameters)
    reply.figures = {
        "population": population_figure(
            result, pinned, log=view["scale"] == "log", eq14="eq14" in view["overlay"]
        ),
        "course": with_time_cursor(trend(result, pinned), distribution.t) if trend else pictures.course(),
        "distribution": pictures.moment(),
    }
    reply.children |= {
        "readout-outcome": verdict(result),
        "caveat": caveat(result) + _NO_CEILING * (result.lethal_mutagenesis and "eq14" in view["overlay"]),
        "label-t_end": END_LABELS[result.outcome],
        "label-bottleneck_size": "Lowest so far"
        if result.still_falling
        else READOUTS["bottleneck_size"].label,
        **{f"readout-{key}": readout.text(result) for key, readout in READOUTS.items()},
        **pin_rows(result, pinned),
    }
    reply.props = {"verdict": {"className": f"verdict {result.outcome}"}}
    reply.announce = f"{verdict(result)} {caveat(result)}"
    return reply


def population_table(ask: Ask, _work: Work) -> Table:
    pinned = [(other.name, other.result) for other in pinned_runs(ask.view)]
    return course_table([("current", simulate(ask.view.parameters)), *pinned])


def _distribution_table(ask: Ask, _work: Work) -> Table:
    return distribution_table(simulate(ask.view.parameters))


PAGE = Page(
    name="explore",
    layout=layout,
    register=lambda site: quick_channel(site.app, site.work, "explore", draw),
    tables={
        "population": population_table,
        "course": lambda ask, work: (
            population_table if ask.view["course"] in _TRENDS else _distribution_table
        )(ask, work),
        "distribution": _distribution_table,
    },
)
