"""Every cell of a center at each of some hundreds of moments, with its place, its size and its mother."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from gcdash.figures.cells.places import diameter_of, first_places, settle
from gcdash.model.chance.ancestry import Records
from gcdash.model.compiled import Floats, Ints
from gcdash.studies.cells.center import FollowedCenter
from gcdash.studies.cells.follow import Limits

RADIUS = 10_000
"""Of the field, in the units of a dot's place and width."""
FILM_LIMITS = Limits(cells=20_000, cell_days=600_000)
DOT = np.dtype(
    [
        ("x", np.int16),
        ("y", np.int16),
        ("mother", np.int16),  # its own or its ancestor's place among the dots of the moment before
        ("family", np.int16),
        ("bin", np.int16),
        ("clone", np.uint8),
        ("beneficial", np.uint8),
        ("size", np.uint8),  # in hundredths of that moment's diameter
    ]
)

_MOMENTS_A_DAY, _FEWEST_MOMENTS, _MOST_MOMENTS = 40, 180, 720
_MOST_DOTS = 600_000  # in the whole film, which has fewer moments if it must
_LONGEST_SETTLING = 0.05  # days
_DYING = np.array([0.45, 0.7, 0.88, 1])  # a cell's size, by the moments that its line has left
_BORN, _IMPROVED, _RECOVERY = 0.8, 2.0, 0.75  # its size after an event, and what a moment leaves of that


@dataclass(frozen=True, kw_only=True, eq=False)
class Film:
    days: Floats
    diameters: Floats
    starts: Ints
    """Where each moment's dots begin, and where the last ends."""
    dots: Records
    """Of the type `DOT`. A moment's dots are in the order of `FollowedCenter.replay`."""

    @property
    def last(self) -> int:
        return len(self.days) - 1

    def moment(self, day: float) -> int:
        return nearest_moment(self.days, day)

    def span(self, moment: int) -> slice:
        return slice(self.starts[moment], self.starts[moment + 1])

    def at(self, moment: int) -> Records:
        return self.dots[self.span(moment)]

    def ancestors(self, moment: int, cells: Ints | int) -> Ints:
        """Rows of `dots`, from the first moment to this one: the lines of some of its cells."""
        lines, mothers = [self.starts[moment] + cells], self.dots["mother"]
        for start in self.starts[:moment][::-1]:
            lines.append(start + mothers[lines[-1]])
        return np.array(lines[::-1])

    def descendants(self, moment: int, cell: int) -> NDArray[np.bool_]:
        """Which of `dots` are this cell, or come from it."""
        found = np.zeros(len(self.dots), bool)
        found[self.starts[moment] + cell] = True
        for later in range(moment + 1, len(self.days)):
            found[self.span(later)] = found[self.span(later - 1)][self.at(later)["mother"]]
        return found


def film_days(center: FollowedCenter) -> Floats:
    wanted = min(max(_MOMENTS_A_DAY * center.t_end, _FEWEST_MOMENTS), _MOST_MOMENTS)
    affordable = _MOST_DOTS * center.t_end / center.cell_days
    return np.linspace(0, center.t_end, 1 + math.ceil(min(wanted, affordable)))


def nearest_moment(days: Floats, day: float) -> int:
    return min(len(days) - 1, round(day / days[1]))


def shoot(center: FollowedCenter) -> Film:
    """The film of a center that is within `FILM_LIMITS`."""
    days = film_days(center)
    population = np.array([len(cells) for cells in center.replay(days)])
    window = np.hanning(41)
    smoothed = np.convolve(np.pad(population, len(window) // 2, "edge"), window / window.sum(), "valid")
    diameters = np.array([diameter_of(cells, population.max()) for cells in smoothed])
    starts = np.concatenate([[0], np.cumsum(population)])
    film = Film(days=days, diameters=diameters, starts=starts, dots=np.zeros(starts[-1], DOT))
    rounds = min(2, math.ceil(days[1] / _LONGEST_SETTLING))
    places, sizes = first_places(center.founders, diameters[0]), np.ones(center.founders)
    gains = np.zeros(center.founders, np.int32)
    for moment, cells in enumerate(center.replay(days)):
        dots, mothers = film.at(moment), cells["tag"]
        if moment:
            places, sizes = places[mothers], 1 + _RECOVERY * (sizes[mothers] - 1)
            for _ in range(rounds):
                places = settle(places, cells["family"], diameters[moment], min(days[1], _LONGEST_SETTLING))
            sizes[(np.bincount(mothers)[mothers] > 1) & (sizes < 1.1)] = _BORN
            sizes[cells["beneficial"] > gains[mothers]] = _IMPROVED
        dots["x"], dots["y"], dots["size"] = RADIUS * places.real, RADIUS * places.imag, 100 * sizes
        for field in ("family", "bin", "clone", "beneficial"):
            dots[field] = cells[field]
        dots["mother"], gains = mothers, cells["beneficial"].copy()
        cells["tag"] = np.arange(len(cells))
    _shrink_the_dying(film)
    # In a coarse film nearly every cell is just born or about to die, so sizes say less.
    film.dots["size"] = 100 + (film.dots["size"] - 100.0) * min(1, 1.5 / _MOMENTS_A_DAY / days[1])
    return film


def _shrink_the_dying(film: Film) -> None:
    left = np.full(len(film.at(film.last)), len(_DYING) - 1)
    for moment in range(film.last - 1, -1, -1):
        dots, later = film.at(moment), (left + 1).clip(max=len(_DYING) - 1)
        left = np.zeros(len(dots), int)
        np.maximum.at(left, film.at(moment + 1)["mother"], later)
        dots["size"] = dots["size"] * (_DYING[left] if moment else 1)
