"""Where each cell is drawn. The model has no space, so this is only for the eye, and changes no result.

Cells are soft discs in a round field of radius 1, with places as complex numbers. Daughters start where their
mother stood and push their neighbours aside, and a family draws together. So relatives lie side by side,
and no cell jumps.
"""

import math

import numpy as np
from numpy.typing import NDArray

from gcdash.model.chance.ancestry import Rows
from gcdash.model.compiled import Ints, compiled

Places = NDArray[np.complex128]

_FULLEST, _DENSEST = 0.75, 0.8  # the share of the field that the most cells cover, and of any part of it
_ROOM_FOR = 150  # cells, at the least, so that a handful are not drawn as boulders
_SWELLING, _MOST_SWELLING = 1 / 6, 2.0
_HOLD, _INWARD = 0.7, 0.1  # per day: a cell's way to its family's middle, and a family's to the field's
_GRID = 2.5  # cells across a square of the pressure's grid
_PUSHES = 4
_GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))


def diameter_of(cells: float, most: float) -> float:
    """Few cells are drawn somewhat larger, so that each can be seen in the bottleneck."""
    most = max(most, _ROOM_FOR)
    return 2 * math.sqrt(_FULLEST / most) * min((most / max(cells, 1)) ** _SWELLING, _MOST_SWELLING)


def first_places(count: int, diameter: float) -> Places:
    """Like a sunflower's seeds, shaken until no pattern is left."""
    order = np.arange(count)
    radius = np.sqrt((order + 0.5) / _FULLEST) * diameter / 2
    shake = diameter / 2 * np.exp(2j * math.pi * np.random.default_rng(0).random(count))
    places = radius * (1 - diameter) * np.exp(1j * _GOLDEN_ANGLE * order) + shake
    for _ in range(6):
        places = settle(places, order, diameter, 0)
    return places


def settle(places: Places, families: Rows | Ints, diameter: float, days: float) -> Places:
    """The places after `days`, of cells that stand where their mothers stood."""
    if not len(places):
        return places
    count = np.bincount(families)[families]
    middle = (np.bincount(families, places.real) + 1j * np.bincount(families, places.imag))[families] / count
    free = max(0.0, 1 - len(places) * diameter**2 / (4 * _FULLEST))
    inward = free * (_INWARD + _HOLD * count / len(places))  # the winner comes to the middle for its burst
    moved = middle * np.exp(-inward * days) + (places - middle) * math.exp(-_HOLD * days)
    _make_room(moved, diameter)
    _push_apart(moved, diameter)
    return moved / (np.abs(moved) / (1 - diameter / 2)).clip(min=1)


@compiled
def _make_room(places: Places, diameter: float) -> None:
    """Let cells flow out of a crowd, down a pressure that is worked out on a coarse grid.

    Pushes between neighbours travel too slowly for a burst. The pressure is 0 wherever there is room.
    """
    gap = _GRID * diameter
    half = int(1 / gap) + 4
    side, weight = 2 * half + 1, math.pi / 4 / _GRID**2 / _DENSEST
    excess, pressure, inside = np.zeros((side, side)), np.zeros((side, side)), np.zeros((side, side))
    for i in range(side):
        for j in range(side):
            depth = 1 / gap - math.sqrt((i - half) ** 2 + (j - half) ** 2)
            excess[i, j], inside[i, j] = -min(max(depth + 0.5, 0), 1), depth > -1.5
    for place in places:
        i, j, u, v = _square(place / gap, half)
        excess[i, j] += weight * (1 - u) * (1 - v)
        excess[i + 1, j] += weight * u * (1 - v)
        excess[i, j + 1] += weight * (1 - u) * v
        excess[i + 1, j + 1] += weight * u * v
    for _ in range(side):  # over-relaxed sweeps
        for i in range(1, side - 1):
            for j in range(1, side - 1):
                around = pressure[i - 1, j] + pressure[i + 1, j] + pressure[i, j - 1] + pressure[i, j + 1]
                if inside[i, j] and (around + excess[i, j] > 0 or pressure[i, j] > 0):
                    ways = inside[i - 1, j] + inside[i + 1, j] + inside[i, j - 1] + inside[i, j + 1]
                    pressure[i, j] = max(0, 1.8 * (around + excess[i, j]) / ways - 0.8 * pressure[i, j])
    for k, place in enumerate(places):
        i, j, u, v = _square(place / gap, half)
        a, b, c, d = pressure[i, j], pressure[i + 1, j], pressure[i, j + 1], pressure[i + 1, j + 1]
        places[k] -= gap / 2 * complex((b - a) * (1 - v) + (d - c) * v, (c - a) * (1 - u) + (d - b) * u)


@compiled
def _square(place: complex, half: int) -> tuple[int, int, float, float]:
    """The square of the grid that holds a place, and how far along each of its sides that lies."""
    x, y = place.real + half, place.imag + half
    return int(x), int(y), x - int(x), y - int(y)


@compiled
def _push_apart(places: Places, diameter: float) -> None:
    """Part each overlapping pair, found on a grid of squares one cell wide."""
    half = int(1 / diameter) + 2
    last_in, before = np.empty((2 * half + 1, 2 * half + 1), np.int32), np.empty(len(places), np.int32)
    for _ in range(_PUSHES):
        last_in[:] = -1
        for k in range(len(places)):
            here = places[k]
            here /= max(1.0, math.sqrt(here.real**2 + here.imag**2) / (1 - diameter / 2))
            i, j, _u, _v = _square(here / diameter, half)
            for row in range(i - 1, i + 2):
                for column in range(j - 1, j + 2):
                    other = last_in[row, column]
                    while other >= 0:
                        apart = here - places[other]
                        squared = apart.real**2 + apart.imag**2
                        if squared < 1e-12:  # sisters, just born
                            apart, squared = 1e-6 * np.exp(1j * _GOLDEN_ANGLE * k), 1e-12
                        if squared < diameter**2:
                            push = apart * ((diameter / math.sqrt(squared) - 1) / 4)
                            here += push
                            places[other] -= push
                        other = before[other]
            places[k], before[k], last_in[i, j] = here, last_in[i, j], k
