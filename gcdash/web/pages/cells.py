"""Cells: one germinal center, cell by cell and family by family."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from dash import dcc, html
from dash.development.base_component import Component

from gcdash.figures.captions import caption
from gcdash.figures.cells import words
from gcdash.figures.cells.dots import Dots
from gcdash.figures.cells.film import film_days, nearest_moment
from gcdash.figures.cells.muller import muller_figure, muller_marks
from gcdash.figures.cells.tree import tree_figure
from gcdash.figures.motion import with_cursor
from gcdash.io.cell_exports import cells_table, clones_table
from gcdash.io.exports import Table
from gcdash.io.links import View
from gcdash.io.snippets import cells_snippet
from gcdash.model.ending import Outcome
from gcdash.model.notation import percent
from gcdash.model.parameters import NO_TIME_LIMIT
from gcdash.model.stepper import STRONG_BELOW
from gcdash.studies.cells.follow import one_center
from gcdash.studies.ensemble.plan import SEED
from gcdash.web.pages import cells_actions
from gcdash.web.pages.cells_film import center_of, dots_of, subject
from gcdash.web.parts import controls, elements, frames, live, sidebar
from gcdash.web.parts.frames import Frame
from gcdash.web.parts.live import Reply
from gcdash.web.parts.page import Ask, Page, Site
from gcdash.web.server.work import Work

_MOMENTS_A_SECOND, _FEWEST_SECONDS = 36, 6
_OF_THE_DAY = ("day-cells", "day-families", "day-strong")
_HOW_TO_PICK = "Click a cell or a clone to light its line."


def layout(_site: Site, _view: View) -> list[Component]:
    buttons = [
        html.Button("Another center", id="another-center", type="button"),
        html.Button("Find one that survives", id="find-survivor", type="button", className="primary"),
    ]
    lift = elements.change_button(
        "Lift the time limit",
        {"t_max": NO_TIME_LIMIT, "day": None},
        id="lift-limit",
        className="quiet",
        hidden=True,
    )
    notes = html.P(
        [html.Span("", id="center-context"), " ", html.B("", id="search-note", role="status"), " ", lift],
        id="caveat",
    )
    story = html.Div([html.P("", id="readout-outcome"), notes], id="verdict", className="verdict")
    of_the_day = [html.B("", id=key) for key in _OF_THE_DAY]
    center = elements.card(
        elements.plot("center", "The center", "Each living cell, as a dot", controls.switches("paint")),
        controls.scrubber(html.Div(of_the_day, className="of-the-day")),
        elements.note("A dot is a cell. Its place and size are only for the eye."),
    )
    picking = [
        html.P("", id="picked", className="note"),
        elements.change_button(
            "Light the winner", {"pick": "winner"}, id="light-winner", className="quiet", hidden=True
        ),
        elements.change_button("Light all", {"pick": None}, id="light-all", className="quiet", hidden=True),
    ]
    descent = elements.card(
        elements.plot(
            "descent",
            "Who takes over",
            "The families and their beneficial mutants through time, or the family tree",
            controls.switches("descent"),
            downloads=[html.Button("Tree (Newick)", id="save-tree", type="button")],
        ),
        html.Div(picking, className="row-head picking"),
    )
    readouts = [elements.readout(key, readout.label, readout.help) for key, readout in words.READOUTS.items()]
    luck = html.Div([*buttons, controls.number_field(SEED)], className="toolbar luck")
    return [
        live.part(
            "cells",
            story,
            html.Div(
                [center, luck, descent, html.Div(readouts, className="readouts")], className="cells fill"
            ),
            *(dcc.Store(id=name) for name in ("center-shown", "center-found")),
            dcc.Download(id="download-tree"),
            film=True,
            className="first-screen",
        ),
        live.part("sidebar", frames=True, className="unseen"),
    ]


def _day_texts(dots: Dots, moment: int) -> dict[str, str]:
    cells, day = dots.film.at(moment), dots.film.days[moment]
    strong = int(np.count_nonzero(dots.center.x(cells["bin"], day) < STRONG_BELOW))
    families = np.count_nonzero(np.bincount(cells["family"]))
    texts = (
        words.count(len(cells)),
        "1 family" if families == 1 else f"{families} families",
        f"{percent(round(strong / max(1, len(cells)), 2), 2)} strong",
    )
    return {
        "time-label": controls.day_label(day, dots.center.t_end),
        **dict(zip(_OF_THE_DAY, texts, strict=True)),
    }


def draw(site: Site, ask: Ask) -> Reply:
    view = ask.view
    dots = dots_of(site.work, view)
    center, film, descent, moment = dots.center, dots.film, dots.descent, dots.film.moment(view["day"])
    pictured, day = (center, film, dots.colours, descent), float(film.days[moment])
    if view["descent"] == "tree":
        beside = with_cursor(tree_figure(*pictured), day, center.t_end)
    else:
        beside = muller_figure(*pictured, day, shares=view["descent"] == "shares")
    verdict, seconds = words.verdict(center), max(_FEWEST_SECONDS, film.last / _MOMENTS_A_SECOND)
    return Reply(
        figures={"center": dots.figure(moment), "descent": beside},
        children={
            "readout-outcome": [html.B(words.fate(center)), " ", words.best_mutation(center)],
            "center-context": words.context(view.parameters, center.parameters),
            "picked": descent.words if descent else _HOW_TO_PICK,
            **{f"readout-{key}": readout.text(center) for key, readout in words.READOUTS.items()},
            **_day_texts(dots, moment),
        },
        props={
            "verdict": {"className": f"verdict {center.outcome}"},
            "center-shown": {"data": subject(view.parameters, view["seed"])},
            "light-winner": {"hidden": bool(descent or not center.winner)},
            "lift-limit": {
                "hidden": center.outcome is not Outcome.TIME_LIMIT
                or center.parameters.runs_on
                or center.t_end == NO_TIME_LIMIT
            },
            "light-all": {"hidden": not descent},
            **controls.film_stops(center.t_end, film.last, seconds),
        },
        announce=descent.words if descent else verdict,
    )


def film(site: Site, ask: Ask) -> Callable[[float], Frame]:
    dots = dots_of(site.work, ask.view)

    def on_day(day: float) -> Frame:
        moment = dots.film.moment(day)
        cursor = muller_marks(float(dots.film.days[moment]), dots.center.t_end)
        return Frame(plots={"center": dots.marks(moment), "descent": cursor}, texts=_day_texts(dots, moment))

    return on_day


def register(site: Site) -> None:
    outputs = [
        *live.figures("center", "descent"),
        *live.children("readout-outcome", "center-context", "picked", *_OF_THE_DAY),
        *live.children(*(f"readout-{key}" for key in words.READOUTS)),
        live.output("verdict", "className"),
        live.output("center-shown", "data"),
        *(live.output(button, "hidden") for button in ("light-winner", "light-all", "lift-limit")),
        *controls.SCRUBBER_OUTPUTS,
    ]
    live.follow(site, "cells", lambda ask: draw(site, ask), outputs)
    frames.follow(site, "cells", film=lambda ask: film(site, ask))
    # The sidebar's words follow a drag, and stay true when a center is refused.
    live.follow(
        site, "sidebar", lambda ask: Reply(children=sidebar.texts(ask.view.parameters)), sidebar.OUTPUTS
    )
    frames.follow(site, "sidebar", lambda ask: Frame(texts=sidebar.texts(ask.view.parameters)))
    cells_actions.register(site)


def _cells_table(ask: Ask, _work: Work) -> Table:
    """Of the moment that is shown."""
    center = center_of(ask.view)
    days = film_days(center)
    return cells_table(center, float(days[nearest_moment(days, ask.view["day"])]))


def _caption(ask: Ask, _work: Work) -> list[str]:
    return caption(replace(ask.view, parameters=one_center(ask.view.parameters)), ["seed"])


PAGE = Page(
    name="cells",
    layout=layout,
    register=register,
    tables={"center": _cells_table, "descent": lambda ask, _work: clones_table(center_of(ask.view))},
    snippet=lambda view: cells_snippet(one_center(view.parameters), view["seed"]),
    caption=_caption,
)
