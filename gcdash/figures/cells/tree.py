"""The family tree of a sample of the last cells, along the same days as the Muller plot."""

import numpy as np

from gcdash.figures import style
from gcdash.figures.cells.colours import Colours
from gcdash.figures.cells.descent import Descent, cell_name
from gcdash.figures.cells.film import Film
from gcdash.figures.cells.words import about_mutation, winner_label
from gcdash.figures.style import Figure, Trace
from gcdash.model.chance.ancestry import FAMILY, MUTATION, node_names
from gcdash.model.compiled import Floats, Ints
from gcdash.model.spectrum import BIN_WIDTH
from gcdash.studies.cells.center import FollowedCenter, Tree

SAMPLE = 36
_FAMILY_GAP = 1.5  # rows
_MOST_LABELS = 8


class Branches:
    """A tree's nodes and then its tips, each with its parent, its day and its height on the page."""

    def __init__(self, tree: Tree) -> None:
        self.parents = np.concatenate([tree.nodes["parent"], tree.tip_parents])
        self.days = np.concatenate([tree.nodes["day"], np.full(len(tree.tips), tree.t_end)])
        self.first_tip = len(tree.nodes)
        tips = np.bincount(range(self.first_tip, len(self.days)), minlength=len(self.days))
        children: list[list[int]] = [[] for _ in self.days]
        for row in range(len(self.days) - 1, 0, -1):
            tips[self.parents[row]] += tips[row]
            children[self.parents[row]].append(row)
        self.heights, self.top, waiting = np.zeros(len(self.days)), -_FAMILY_GAP, [0]
        while waiting:  # the smaller side of each fork first, which makes a ladder
            row = waiting.pop()
            self.top += (row >= self.first_tip) + _FAMILY_GAP * (row > 0 and self.parents[row] == 0)
            self.heights[row] = self.top
            waiting += sorted(children[row], key=lambda child: -tips[child])
        for row in range(self.first_tip - 1, 0, -1):
            self.heights[row] = self.heights[children[row]].mean()

    def latest(self, of_tips: Floats) -> Floats:
        """For each row, the latest of these days among the tips beneath it."""
        days = np.concatenate([np.full(self.first_tip, -1.0), of_tips])
        for row in range(len(days) - 1, 0, -1):
            days[self.parents[row]] = max(days[self.parents[row]], days[row])
        return days

    def lines(self, until: Floats, colour: str, width: float) -> Trace:
        """An elbow from each parent to its child, as far as the day `until`. Founders are not joined."""
        rows = np.flatnonzero((self.parents > 0) & (until > self.days[self.parents]))
        above, gap = self.parents[rows], np.full(len(rows), np.nan)
        x = [self.days[above], self.days[above], np.minimum(self.days[rows], until[rows]), gap]
        y = [self.heights[above], self.heights[rows], self.heights[rows], gap]
        return style.line(np.ravel(x, "F"), np.ravel(y, "F"), "", colour, width, hoverinfo="skip")

    def markers(self, rows: Ints, marker: Trace, text: list[str], picks: list[str]) -> Trace:
        place = {"x": style.short(self.days[rows]), "y": style.short(self.heights[rows]), "cliponaxis": False}
        hover = {"hovertext": text, "customdata": picks, "hovertemplate": "%{hovertext}<extra></extra>"}
        return {"type": "scatter", "mode": "markers", "marker": marker, **place, **hover}


def tree_figure(center: FollowedCenter, film: Film, colours: Colours, descent: Descent | None) -> Figure:
    tree = center.tree(SAMPLE)
    if descent and not (lit := descent.lit[film.span(film.last)])[tree.tips].any():
        tree = center.tree(SAMPLE, also=np.flatnonzero(lit)[:1].tolist())  # so that a lit line reaches a tip
    branches, nodes, names = Branches(tree), tree.nodes, np.array(node_names(tree.nodes))
    whole = np.full(len(branches.days), np.inf)
    data = [branches.lines(whole, style.GHOST if descent else style.MUTED, 1.25)]
    if descent and len(tree.tips):
        lit_moments = descent.lit[film.ancestors(film.last, tree.tips)].sum(axis=0)
        until = np.where(lit_moments, film.days[lit_moments - 1], -1.0)
        data.append(branches.lines(branches.latest(until), style.INK, 2))
    edge = {"line": {"color": style.PAPER, "width": 0.75}}

    cells = center.cells[tree.tips]
    marker = {"color": colours.of_cells(cells, tree.t_end).tolist(), "size": 8, **colours.scale, **edge}
    text = [f"Cell {tip + 1}, of family {cell['family']}" for tip, cell in zip(tree.tips, cells, strict=True)]
    picks = [cell_name(film, film.last, tip) for tip in tree.tips]
    data.append(branches.markers(branches.first_tip + np.arange(len(cells)), marker, text, picks))

    rows = np.flatnonzero(nodes["kind"] == FAMILY)
    text = [f"Family {number}" for number in nodes["number"][rows]]
    founders = branches.markers(rows, {"color": style.MUTED, "size": 8, **edge}, text, names[rows].tolist())
    labels = {"mode": "markers+text", "text": text, "textposition": "top right", "textfont": {"size": 12}}
    data.append(founders | (labels if len(rows) <= _MOST_LABELS else {}))

    rows = np.flatnonzero(nodes["kind"] == MUTATION)
    text = [about_mutation(node["day"], node["step"] * BIN_WIDTH) for node in nodes[rows]]
    won = names[rows] == (center.winner.name if center.winner else "")
    for chosen, symbol, colour, size, name in (
        (~won, "diamond", style.GREEN, 10, "Beneficial mutation"),
        (won, "star", style.INK, 15, winner_label(center).capitalize()),
    ):
        marker = {"symbol": symbol, "color": colour, "size": size, **edge}
        picked = np.array(text, str)[chosen].tolist(), names[rows][chosen].tolist()
        data.append(branches.markers(rows[chosen], marker, *picked) | {"name": name, "showlegend": True})

    title = f"{len(cells)} of the last cells" if len(cells) < center.final_size else "The last cells"
    bare = {"showticklabels": False, "ticks": "", "showgrid": False, "showline": False}
    yaxis = style.axis(title, (-0.8, max(branches.top, 3) + 1), **bare)
    notes = [style.remark("No cell is left, so there is no tree")] * (not len(cells))
    data = [{"showlegend": False} | trace for trace in data]
    return style.figure(data, style.day_axis(center.t_end), yaxis, annotations=notes, showlegend=True)
