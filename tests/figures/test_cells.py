"""The pictures of one center show its cells, and only those; and its words tell what happened."""

import functools
import json

import numpy as np
import plotly.graph_objects as go
import pytest
from scipy.spatial import KDTree

from gcdash import Parameters, follow_center
from gcdash.figures.cells.colours import Colours
from gcdash.figures.cells.descent import cell_name, descent_of
from gcdash.figures.cells.dots import Dots
from gcdash.figures.cells.film import RADIUS, shoot
from gcdash.figures.cells.muller import Bands, muller_figure
from gcdash.figures.cells.tree import Branches, tree_figure
from gcdash.figures.cells.words import verdict

EXAMPLE = Parameters(n0=3000, x_in=0.5, t_max=365)
CASES = {
    "recovers": (EXAMPLE, 6),
    "dies": (Parameters(n0=300), 0),
    "one founder": (Parameters(n0=1), 0),
    "a moment": (Parameters(n0=500, t_max=0.1), 0),
    "no mutation": (Parameters(n0=10, x_in=-3, m_total=0, t_max=1.5), 0),
    "runs on": (
        Parameters(n0=99, x_in=-1, capacity=600, antigen_half_life=30, stop="time_limit", t_max=90),
        1,
    ),
}


@functools.cache
def filmed(case):
    center = follow_center(CASES[case][0], seed=CASES[case][1])
    return center, shoot(center)


@pytest.mark.parametrize("case", CASES)
def test_the_film_holds_every_cell_under_its_own_mother(case):
    center, film = filmed(case)
    assert np.diff(film.starts).tolist() == center.clone_sizes(film.days).sum(axis=1).tolist()
    assert film.at(film.last)["bin"].tolist() == center.cells["bin"].tolist()
    assert np.hypot(film.dots["x"], film.dots["y"], dtype=float).max() <= RADIUS
    lines = film.dots[film.ancestors(film.last, np.arange(center.final_size))]
    assert (lines["family"] == center.cells["family"]).all()
    assert (np.diff(lines["beneficial"].astype(int), axis=0) >= 0).all()


def test_cells_keep_their_places_and_their_relatives_and_do_not_pile_up():
    _, film = filmed("recovers")
    for moment in range(20, film.last, 40):
        dots, width = film.at(moment), RADIUS * film.diameters[moment]
        places, before = (np.c_[d["x"], d["y"]] / width for d in (dots, film.at(moment - 1)[dots["mother"]]))
        assert np.median(np.linalg.norm(places - before, axis=1)) < 0.4
        distances, neighbours = (found[:, 1] for found in KDTree(places).query(places, 2))
        assert np.quantile(distances, 0.05) > 0.6
        has_kin = np.bincount(dots["family"])[dots["family"]] > 1
        assert (dots["family"][neighbours] == dots["family"])[has_kin].mean() > 0.5


@pytest.mark.parametrize("shares", [False, True])
@pytest.mark.parametrize("case", ["recovers", "runs on"])
def test_a_band_lies_within_its_parent_and_clear_of_its_siblings(case, shares):
    center, _ = filmed(case)
    bands = Bands(center, shares)
    assert bands.high[0] == pytest.approx(np.full(len(bands.days), 100) if shares else bands.population)
    parents = np.array([-1, *(clone.parent for clone in center.clones[1:])])
    for parent in set(parents[1:]):
        rows = np.flatnonzero(parents == parent)
        rows = rows[np.argsort(bands.middle[rows].sum(axis=1))]
        edges = [
            bands.low[parent],
            *(e for row in rows for e in (bands.low[row], bands.high[row])),
            bands.high[parent],
        ]
        assert np.diff(edges, axis=0).min() > -1e-9


def test_no_two_branches_of_the_tree_cross():
    tree = filmed("recovers")[0].tree(36)
    branches = Branches(tree)
    tips = branches.heights[branches.first_tip :]
    assert len(set(tips)) == 36
    lowest, highest = -branches.latest(1000 - tips) + 1000, branches.latest(tips)
    for row in range(1, branches.first_tip):
        for tip in np.flatnonzero((lowest[row] <= tips) & (tips <= highest[row])):
            above = branches.first_tip + tip
            while above > row:
                above = branches.parents[above]
            assert above == row


def test_a_clone_lights_its_cells_and_one_line_of_ancestors():
    center, film = filmed("recovers")
    descent = descent_of(center, film, "winner")
    lit = np.add.reduceat(descent.lit, film.starts[:-1])
    assert set(lit[film.days < center.winner.day]) == {1}
    assert lit[-1] == center.winner.cells
    assert film.dots["family"][descent.line[0]] == center.winner.family
    founder = descent_of(center, film, cell_name(film, 0, center.winner.family - 1))
    assert (founder.lit == (film.dots["family"] == center.winner.family)).all()
    assert (founder.lit == descent_of(center, film, f"family{center.winner.family}").lit).all()


def test_a_click_picks_the_cell_under_it_and_a_strange_name_picks_nothing():
    center, film = filmed("recovers")
    for moment in (77, film.last):
        dot = film.at(moment)[40]
        name = Dots(center, film, Colours(center, "family"), None).name_at(moment, dot["x"] + 9.0, dot["y"])
        assert descent_of(center, film, name).line[-1] == film.starts[moment] + 40
    for name in ("", "center", "mutation99999", "cell0-family1", "cell9999-family1", "cell1-family2-day0"):
        assert descent_of(center, film, name) is None


def test_only_a_neutral_cell_is_grey():
    colours = Colours(filmed("dies")[0], "affinity")
    assert colours.of([9, 0.5, 0.02, 1e-12, -0.02, -0.5, -0.6, -9], 1, 0).tolist() == [
        0,
        3,
        3,
        4,
        5,
        5,
        6,
        10,
    ]


@pytest.mark.parametrize("case", CASES)
def test_plotly_accepts_every_figure(case):
    center, film = filmed(case)
    for by, pick in (("affinity", cell_name(film, 0, 0)), ("family", center.clones[-1].name)):
        colours, descent = Colours(center, by), descent_of(center, film, pick)
        for figure in (
            Dots(center, film, colours, descent).figure(film.last if by == "family" else 0),
            muller_figure(center, film, colours, descent, 0.05, shares=by == "family"),
            tree_figure(center, film, colours, descent),
        ):
            go.Figure(json.loads(json.dumps(figure)))


def test_the_verdict_tells_this_centers_own_story():
    center, _ = filmed("recovers")
    winner = center.winner
    for fact in (
        f"falls to {center.bottleneck_size} cells",
        f"winning mutation arose on day {winner.day:.2f} in family {winner.family}",
        f"down to {winner.population} cells",
    ):
        assert fact in verdict(center)
    assert verdict(filmed("dies")[0]).startswith("This center dies out on day")
    assert verdict(filmed("no mutation")[0]).endswith("No beneficial mutation has spread.")


def test_the_blues_stretch_for_a_center_that_gets_far():
    center, _ = filmed("runs on")
    strongest = min(clone.x for clone in center.clones)
    assert strongest < -3
    assert Colours(center, "affinity").of([-0.1, 0.8 * strongest, strongest], 1, 0).tolist() == [5, 9, 10]
