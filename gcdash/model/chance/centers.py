"""Germinal centers with whole cells: each on its own, or together in a spleen with migration."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gcdash.model.chance.draws import binomial, streams, uniform
from gcdash.model.chance.mutation import SPARE_ROWS
from gcdash.model.chance.rules import Rules, X
from gcdash.model.chance.step import CENTER, EXTINCT, UNDECIDED, step
from gcdash.model.compiled import Floats, Ints, compiled
from gcdash.model.errors import OffScaleError, unchecked_growth
from gcdash.model.stepper import STRONG_BELOW

Centers = NDArray[Any]
"""An array of the type `CENTER`."""
Courses = NDArray[np.float32]
"""Indexed by center, watched step, and `SIZE` or `STRONG_FRACTION`. A stopped center holds its last value."""
SIZE, STRONG_FRACTION = range(2)

_MOST_CELLS = 1e18  # in one center; a piece stores its counts as 64-bit integers
_SPARE_BINS = 64  # on each side of a spleen's window, so that it seldom needs to move


class Spleen(NamedTuple):
    """All that is needed to go on from the end of a step."""

    step: int
    centers: Centers
    """`low` and `high` count from `first_bin`."""
    first_bin: int
    """The row of `Rules.bins` at which `cells` starts."""
    cells: Floats
    """One row a center. A center that has stopped has none."""


def new_centers(rules: Rules, seed: int, first: int, count: int) -> Centers:
    """Centers `first` to `first + count` on day 0."""
    centers, x = np.zeros(count, CENTER), rules.bins[rules.origin, X] - STRONG_BELOW
    centers["stream"] = streams(seed, first, count)
    centers["size"] = centers["affinity"] = rules.founders
    centers["strong"], centers["energy"] = rules.founders * (x < 0), rules.founders * x
    centers["was_weak"], centers["recovery_day"] = x >= 0, np.nan
    return centers


def run_isolated(
    rules: Rules, centers: Centers, watched: Ints, courses: Courses, budget: float
) -> tuple[int, float]:
    """Take new centers to their ends, one after another, and fill in the courses of the first few.

    Returns the number that were finished when the work passed `budget`, and the work.
    """
    cells, spare = np.zeros(len(rules.bins)), np.zeros((SPARE_ROWS, len(rules.bins)))
    finished, work = _run_isolated(rules, centers, cells, spare, watched, courses, float(budget))
    _check_growth(centers)
    if finished < 0:
        raise OffScaleError
    return finished, work


def new_spleen(rules: Rules, seed: int, count: int) -> Spleen:
    return Spleen(0, new_centers(rules, seed, 0, count), rules.origin, np.full((count, 1), rules.founders))


def advance_spleen(
    rules: Rules, spleen: Spleen, migration: float, watched: Ints, courses: Courses, budget: float
) -> tuple[Spleen, float]:
    """Go on by whole steps, at least one, until about `budget` is spent: the new spleen, and the work.

    `courses` is filled in at those of the `watched` steps that are met. None may lie behind.
    """
    width, margin = spleen.cells.shape[1], rules.reach + _SPARE_BINS
    start, stop = max(0, spleen.first_bin - margin), min(len(rules.bins), spleen.first_bin + width + margin)
    shift = spleen.first_bin - start
    centers, cells = spleen.centers.copy(), np.zeros((len(spleen.centers), stop - start))
    cells[:, shift : shift + width] = spleen.cells
    centers["low"] += shift
    centers["high"] += shift
    spare, bins = np.zeros((SPARE_ROWS, stop - start)), rules.bins[start:stop]
    last, over, low, high, work = _advance_spleen(
        rules, centers, cells, bins, spare, float(migration), spleen.step, watched, courses, float(budget)
    )
    _check_growth(centers)
    if low <= high and (start + low < rules.reach or start + high >= len(rules.bins) - rules.reach):
        raise OffScaleError
    if over:
        centers["fate"][centers["size"] == 0] = EXTINCT
        high = low - 1
    centers["low"] -= low
    centers["high"] -= low
    return Spleen(last, centers, start + low, cells[:, low : high + 1]), work


def is_over(spleen: Spleen) -> bool:
    """Whether time is up, or every center has stopped or is empty."""
    return spleen.cells.size == 0


def _check_growth(centers: Centers) -> None:
    largest = centers[centers["size"].argmax()]
    if largest["size"] > _MOST_CELLS:
        raise unchecked_growth(largest["t_end"], largest["size"])


@compiled
def _run_isolated(
    rules: Rules,
    centers: Centers,
    cells: Floats,
    spare: Floats,
    watched: Ints,
    courses: Courses,
    budget: float,
) -> tuple[int, float]:
    """The number finished is −1 if a center went off scale."""
    work = 0.0
    for c in range(len(centers)):
        center, point = centers[c], 0
        center.low = center.high = rules.origin
        cells[rules.origin] = rules.founders
        for done in range(rules.steps + 1):
            over = center.fate != UNDECIDED or done == rules.steps
            while c < len(courses) and point < len(watched) and (over or watched[point] == done):
                courses[c, point, SIZE] = center.size
                courses[c, point, STRONG_FRACTION] = center.strong / max(center.size, 1.0)
                point += 1
            if over:
                break
            if work > budget:
                return c, work
            work += step(center, cells, rules.bins, rules, done * rules.dt, spare)
            if center.size == 0:
                center.fate = EXTINCT
            elif (
                center.low < rules.reach
                or center.high >= len(cells) - rules.reach
                or center.size > _MOST_CELLS
            ):
                return -1, work
        for i in range(center.low, center.high + 1):
            cells[i] = 0
    return len(centers), work


@compiled
def _advance_spleen(
    rules: Rules,
    centers: Centers,
    cells: Floats,
    bins: Floats,
    spare: Floats,
    migration: float,
    done: int,
    watched: Ints,
    courses: Courses,
    budget: float,
) -> tuple[int, bool, int, int, float]:
    """Returns the step, whether all is over, the first and last bin with cells, and the work.

    It also stops when cells come near the window's edge, or become too many.
    """
    work, point, width = 0.0, 0, len(bins)
    hosts = np.empty(len(centers), np.int64)
    if len(watched) > 0 and watched[0] == done:
        _record(centers, courses, point)
        point += 1
    while True:
        # Migration between two steps stands for the half step on either side.
        leaving = -math.expm1(-migration * rules.dt * (0.5 if done == 0 else 1.0))
        work += _migrate(centers, cells, leaving, hosts, spare[0])
        low, high, alive, largest = width, -1, False, 0.0
        for c in range(len(centers)):
            center = centers[c]
            if center.fate != UNDECIDED:
                continue
            if center.low <= center.high:
                work += step(center, cells[c], bins, rules, done * rules.dt, spare)
            elif center.size > 0:  # its last cells have just left
                center.size = center.affinity = center.strong = center.energy = 0.0
                center.t_end = done * rules.dt
            if center.size > 0:
                low, high = min(low, center.low), max(high, center.high)
                alive, largest = alive or center.fate == UNDECIDED, max(largest, center.size)
            if center.fate != UNDECIDED:
                for i in range(center.low, center.high + 1):
                    cells[c, i] = 0
        done += 1
        over = not alive or done == rules.steps
        if point < len(watched) and (over or watched[point] == done):
            _record(centers, courses, point)
            point += 1
        if over or work > budget or low < rules.reach or high >= width - rules.reach or largest > _MOST_CELLS:
            return done, over, low, high, work


@compiled
def _record(centers: Centers, courses: Courses, point: int) -> None:
    for c in range(len(courses)):
        courses[c, point, SIZE] = centers[c].size
        courses[c, point, STRONG_FRACTION] = centers[c].strong / max(centers[c].size, 1.0)


@compiled
def _migrate(centers: Centers, cells: Floats, leaving: float, hosts: Ints, moving: Floats) -> float:
    """Move each cell, with the chance `leaving`, to any center that has not stopped, its own included."""
    open_count, width = 0, len(moving)
    work = len(centers) / 8 + width / 32
    for c in range(len(centers)):
        center = centers[c]
        if center.fate != UNDECIDED:
            continue
        hosts[open_count] = c
        open_count += 1
        low, high = width, -1
        for i in range(center.low, center.high + 1):
            if cells[c, i] > 0:
                left = binomial(center, cells[c, i], leaving)
                moving[i] += left
                cells[c, i] -= left
                work += 0.75
                if cells[c, i] > 0:
                    low, high = min(low, i), i
        center.low, center.high = low, high
    dealer = centers[0]
    for i in range(width):
        singly = moving[i] < 3 * open_count
        turn = 0
        while moving[i] > 0:
            if singly:
                c, arrived = hosts[int(uniform(dealer) * open_count)], 1.0
            else:
                c, arrived = hosts[turn], binomial(dealer, moving[i], 1 / (open_count - turn))
                turn += 1
            if arrived > 0:
                cells[c, i] += arrived
                moving[i] -= arrived
                centers[c].low, centers[c].high = min(centers[c].low, i), max(centers[c].high, i)
            work += 0.25 if singly else 1.0
    return work
