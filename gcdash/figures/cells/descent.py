"""The line of descent of a picked cell or clone: its ancestors, and all that come from it.

A pick is named as in the exports: family12, mutation3, or cell5-family12 with -day2.5 unless it is one of the
last cells. `winner` names any center's winning mutation. A name that a center does not have picks nothing.
"""

import re
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from gcdash.figures.cells.film import Film
from gcdash.figures.cells.words import about_cell, about_clone
from gcdash.model.compiled import Ints
from gcdash.studies.cells.center import FollowedCenter

WINNER = "winner"
_CELL = re.compile(r"cell(\d+)-family(\d+)(?:-day(\d+(?:\.\d+)?))?")


@dataclass(frozen=True, kw_only=True, eq=False)
class Descent:
    line: Ints
    """Rows of `Film.dots`: its one ancestor at each moment, up to itself."""
    lit: NDArray[np.bool_]
    """Which of `Film.dots` are on that line, or descend from it."""
    clones: NDArray[np.bool_] | None
    """For a clone: which of the center's clones are it, or within it."""
    words: str


def cell_name(film: Film, moment: int, cell: int) -> str:
    day = f"-day{film.days[moment]:.5f}".rstrip("0").rstrip(".") * (moment < film.last)
    return f"cell{cell + 1}-family{film.at(moment)['family'][cell]}{day}"


def descent_of(center: FollowedCenter, film: Film, pick: str) -> Descent | None:
    if named := _CELL.fullmatch(pick):
        cell, moment = int(named[1]) - 1, film.moment(float(named[3] or center.t_end))
        dots = film.at(moment)
        if not (0 <= cell < len(dots) and dots["family"][cell] == int(named[2])):
            return None
        lit, line = film.descendants(moment, cell), film.ancestors(moment, cell)
        left = None if moment == film.last else int(lit[film.span(film.last)].sum())
        words = about_cell(center, dots[cell], film.days[moment], left)
        lit[line] = True
        return Descent(line=line, lit=lit, clones=None, words=words)
    clone = center.winner if pick == WINNER else {each.name: each for each in center.clones[1:]}.get(pick)
    if clone is None:
        return None
    within = center.within(clone)
    lit, line = within[film.dots["clone"]], np.arange(0)
    for first in np.flatnonzero(lit)[:1]:  # a brief clone may fall between two moments
        moment = int(np.searchsorted(film.starts, first, "right")) - 1
        line = film.ancestors(moment, first - film.starts[moment])
    lit[line] = True
    return Descent(line=line, lit=lit, clones=within, words=about_clone(center, clone))
