"""What is done once on Cells: a new center, the search for a survivor, a pick, and saving the tree."""

from typing import Any

from dash import ClientsideFunction, Input, Output, State, dcc

from gcdash.figures.cells.film import FILM_LIMITS
from gcdash.figures.cells.words import search_note
from gcdash.io.links import View, load_link
from gcdash.io.options import load_option
from gcdash.model.errors import InputError
from gcdash.studies.cells.follow import one_center
from gcdash.studies.cells.search import SurvivorSearch, seed_after
from gcdash.web.pages.cells_film import center_of, dots_of, subject
from gcdash.web.parts.controls import change_link
from gcdash.web.parts.page import Site


def _show_center(seed: int) -> None:
    """At its end, so that its fate is seen at once."""
    change_link({"seed": seed, "day": None, "pick": None}, undoable=True)


def _clicked_cell(site: Site, view: View, point: dict[str, Any]) -> str:
    match point:
        case {"x": int(x) | float(x), "y": int(y) | float(y)} if abs(x) + abs(y) < 1e6:
            dots = dots_of(site.work, view)
            return dots.name_at(dots.film.moment(view["day"]), float(x), float(y))
    return ""


def _clicked_clone(_site: Site, view: View, point: dict[str, Any]) -> str:
    """A mark of the tree carries its name, and the Muller plot's grid a row of the clones."""
    match point, center_of(view).clones:
        case {"customdata": str(name)}, _:
            return str(load_option("pick", name))
        case {"z": int(row)}, clones if 0 < row < len(clones):
            return clones[row].name
    return ""


def register(site: Site) -> None:
    app, work, link = site.app, site.work, State("link", "data")

    @app.callback(Input("another-center", "n_clicks"), link, prevent_initial_call=True)
    def another(_clicks: object, link: object) -> None:
        _show_center(seed_after(load_link(link)["seed"]))

    @app.callback(
        Output("center-found", "data"),
        Input("find-survivor", "n_clicks"),
        link,
        running=[(Output("find-survivor", "aria-busy"), "true", "false")],
        prevent_initial_call=True,
    )
    def find(_clicks: object, link: object) -> dict[str, str]:
        view = load_link(link)
        search = SurvivorSearch(one_center(view.parameters), seed_after(view["seed"]), FILM_LIMITS)
        found = work.in_lane(lambda: work.finish(search))
        if found.seed is not None:
            _show_center(found.seed)
        return {
            subject(view.parameters, view["seed"] if found.seed is None else found.seed): search_note(found)
        }

    app.clientside_callback(
        ClientsideFunction("gcdash", "lookUp"),
        Output("search-note", "children"),
        Input("center-found", "data"),
        Input("center-shown", "data"),
        prevent_initial_call=True,
    )

    for plot, clicked in (("center", _clicked_cell), ("descent", _clicked_clone)):

        @app.callback(Input({"plot": plot, "part": "graph"}, "clickData"), link, prevent_initial_call=True)
        def pick(click: object, link: object, clicked: Any = clicked) -> None:
            match click:
                case {"points": [dict(point), *_]}:
                    change_link({"pick": clicked(site, load_link(link), point)}, undoable=True)
                case _:
                    raise InputError("The click is on no point.")

    @app.callback(
        Output("download-tree", "data"), Input("save-tree", "n_clicks"), link, prevent_initial_call=True
    )
    def save_tree(_clicks: object, link: object) -> Any:
        newick = work.in_lane(lambda: center_of(load_link(link)).tree().newick())
        return dcc.send_string(newick, "gcdash-tree.nwk", "text/plain")
