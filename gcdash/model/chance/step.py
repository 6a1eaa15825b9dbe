"""One time step of one center, on counts per bin.

A small center goes event by event, which is exact. A larger one leaps: half a step of mutation, a whole step
of division and death by their exact law, and the other half of mutation. Crowding takes half a step on each
side of the division and death. The rates follow fading antigen as it is in the middle of each part.

`cells` is a window on the rows of `Rules.bins`, and `bins` is the same window of that table. Each function
that returns a number returns its work, in units of about one random count.
"""

import math
from enum import IntEnum
from typing import Any

import numpy as np

from gcdash.model.chance.draws import binomial, uniform
from gcdash.model.chance.mutation import mutate
from gcdash.model.chance.rules import KA, OFFSPRING, SURVIVAL, Rules, X, birth_death_law
from gcdash.model.compiled import Floats, compiled
from gcdash.model.rates import Rates, mutation_factor, net_growth
from gcdash.model.stepper import GROWTH_LIMIT, STRONG_BELOW


class Fate(IntEnum):
    UNDECIDED = 0
    RECOVERED = 1
    EXTINCT = 2
    NO_BOTTLENECK = 3


UNDECIDED, RECOVERED, EXTINCT, NO_BOTTLENECK = (fate.value for fate in Fate)

CENTER = np.dtype(
    [
        ("stream", np.uint64),
        ("low", np.int64),  # the first and last bin with a cell; low > high when it is empty
        ("high", np.int64),
        ("t_end", np.float64),  # the day of the sums below; if it is empty, the day on which it emptied
        ("size", np.float64),  # Σ N
        ("affinity", np.float64),  # Σ N Ka/Ka_in
        ("strong", np.float64),  # Σ N over y < 0
        ("energy", np.float64),  # Σ N y
        ("recovery_day", np.float64),  # the first; NaN until then
        ("fate", np.int8),  # why it stopped
        ("was_weak", np.bool_),  # whether its mean y has been 0 or more
    ],
    align=True,
)
Center = Any
"""One record of the type `CENTER`."""

EVENTS_UP_TO = 48
"""A center of at most so many cells goes event by event."""


@compiled
def step(center: Center, cells: Floats, bins: Floats, rules: Rules, day: float, spare: Floats) -> float:
    """Take a center that has cells one step on from `day`, or to its end. `spare` is rows of zeros."""
    size, rates = 0.0, rules.rates
    for i in range(center.low, center.high + 1):
        size += cells[i]
    exact, work, days = size <= EVENTS_UP_TO, 4.0, rules.dt
    if exact:
        days, events = _events(center, cells, bins, rules, day)
        work += events
    else:
        for half in range(2):
            work += mutate(center, cells, bins, rules, rates.drift * (day + (0.25 + half / 2) * days), spare)
            if half == 0:
                work += _breed(center, cells, bins, rates, day, days)
    while center.low <= center.high and cells[center.low] == 0:
        center.low += 1
    while center.low <= center.high and cells[center.high] == 0:
        center.high -= 1
    _judge(center, cells, bins, rates, rules.founders, day, days, exact)
    return work + (center.high - center.low) / 8


@compiled
def _breed(center: Center, cells: Floats, bins: Floats, rates: Rates, day: float, dt: float) -> float:
    """A whole step of division and death."""
    work = _crowd(center, cells, rates.crowding * dt / 2) if rates.crowding else 0.0
    for i in range(center.low, center.high + 1):
        if cells[i] > 0:
            survival, offspring = bins[i, SURVIVAL], bins[i, OFFSPRING]
            if rates.drift:
                growth = net_growth(rates, bins[i, X] + rates.drift * (day + dt / 2))
                survival, offspring = birth_death_law(growth, rates.r, dt)
                work += 0.5
            lines = binomial(center, cells[i], survival)
            cells[i] = lines + binomial(center, -lines, -offspring)
            work += 2
    if rates.crowding:
        work += _crowd(center, cells, rates.crowding * dt / 2)
    return work


@compiled
def _crowd(center: Center, cells: Floats, crowding_days: float) -> float:
    """The deaths by crowding alone, under which 1/N grows by `crowding_days`."""
    pressure = work = 0.0
    for i in range(center.low, center.high + 1):
        pressure += crowding_days * cells[i]
    for i in range(center.low, center.high + 1):
        if cells[i] > 0:
            cells[i] -= binomial(center, cells[i], pressure / (1 + pressure))
            work += 1
    return work


@compiled
def _judge(
    center: Center,
    cells: Floats,
    bins: Floats,
    rates: Rates,
    founders: float,
    day: float,
    days: float,
    exact: bool,
) -> None:
    """Bring the sums up to date. If a leap took the center past its end, interpolate back to that end."""
    size = affinity = strong = energy = 0.0
    offset = rates.drift * (day + days) - STRONG_BELOW
    for i in range(center.low, center.high + 1):
        size += cells[i]
        affinity += cells[i] * bins[i, KA]
        energy += cells[i] * (bins[i, X] + offset)
        if bins[i, X] + offset < 0:
            strong += cells[i]
    center.was_weak |= size > 0 and energy >= 0
    target = founders if center.was_weak else GROWTH_LIMIT * founders
    part = 1.0
    if size >= target and energy < 0:
        if not exact:
            part = (target - center.size) / (size - center.size) if center.size < target else 0.0
            if center.energy >= 0:
                part = max(part, center.energy / (center.energy - energy))
        if center.was_weak and math.isnan(center.recovery_day):
            center.recovery_day = day + part * days
        if rates.runs_on:
            part = 1.0
        else:
            center.fate = RECOVERED if center.was_weak else NO_BOTTLENECK
    center.t_end = day + part * days
    center.size = (1 - part) * center.size + part * size
    center.affinity = (1 - part) * center.affinity + part * affinity
    center.strong = (1 - part) * center.strong + part * strong
    center.energy = (1 - part) * center.energy + part * energy
    if part < 1:
        center.size = max(center.size, target)  # against rounding


@compiled
def _event_rate(rates: Rates, y: float) -> float:
    """A cell's divisions, deaths and mutations a day, before crowding."""
    return 2 * rates.r - net_growth(rates, y) + rates.m * mutation_factor(rates, y)


@compiled
def _events(center: Center, cells: Floats, bins: Floats, rules: Rules, day: float) -> tuple[float, float]:
    """Gillespie's method, until the step is over or the center has stopped or died: days and work."""
    rates, moved = rules.rates, rules.rates.drift * (day + rules.dt / 2)
    size = energy = rate = t = work = 0.0
    for i in range(center.low, center.high + 1):
        size += cells[i]
        energy += cells[i] * (bins[i, X] - STRONG_BELOW)
        rate += cells[i] * _event_rate(rates, bins[i, X] + moved)
    while size > 0:
        if energy + size * rates.drift * (day + t) >= 0:
            center.was_weak = True
        elif center.was_weak and size >= rules.founders:
            if not rates.runs_on:
                break
            if math.isnan(center.recovery_day):
                center.recovery_day = day + t
        crowded = rates.crowding * size
        t -= math.log(1 - uniform(center)) / (rate + crowded * size)
        if t >= rules.dt:
            return rules.dt, work
        left, i, own = uniform(center) * (rate + crowded * size), center.low, 0.0
        for j in range(center.low, center.high + 1):
            if cells[j] > 0:
                i, own = j, _event_rate(rates, bins[j, X] + moved)
                left -= cells[j] * (own + crowded)
                if left < 0:
                    break
        work += 1 + (i - center.low) / 32
        kind = uniform(center) * (own + crowded)
        change = 1.0 if kind < rates.r else -1.0
        cells[i] += change
        size += change
        energy += change * (bins[i, X] - STRONG_BELOW)
        rate += change * own
        if rates.r <= kind < rates.r + rates.m * mutation_factor(rates, bins[i, X] + moved):
            share, jump = uniform(center), 0
            while rules.mutations_below[jump] <= share:
                jump += 1
            # `Rules.reach` leaves room for all but 10⁻¹⁶ of steps; the bounds only keep memory safe.
            i = min(max(i + rules.first_mutation + jump, 0), len(cells) - 1)
            center.low, center.high = min(center.low, i), max(center.high, i)
            cells[i] += 1
            size += 1
            energy += bins[i, X] - STRONG_BELOW
            rate += _event_rate(rates, bins[i, X] + moved)
    return t, work
