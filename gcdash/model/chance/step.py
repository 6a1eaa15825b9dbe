"""One time step of one center, on counts per bin.

A small center goes event by event, which is exact. A larger one leaps: half a step of mutation, a whole step
of division and death by their exact law, and the other half of mutation.

`cells` is a window on the rows of `Rules.bins`, and `bins` is the same window of that table. Each function
that returns a number returns its work, in units of about one random count.
"""

import math
from enum import IntEnum
from typing import Any

import numpy as np

from gcdash.model.chance.draws import binomial, uniform
from gcdash.model.chance.rules import EVENT_RATE, GUIDE_SIZE, KA, OFFSPRING, SURVIVAL, Rules, X
from gcdash.model.compiled import Floats, compiled
from gcdash.model.stepper import GROWTH_LIMIT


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
        ("strong", np.float64),  # Σ N over x < 0
        ("energy", np.float64),  # Σ N x
        ("fate", np.int8),
        ("was_weak", np.bool_),  # whether its mean x has been 0 or more
    ],
    align=True,
)
Center = Any
"""One record of the type `CENTER`."""

EVENTS_UP_TO = 48
"""A center of at most so many cells goes event by event."""
_SINGLY_UP_TO = 24  # a bin's mutants; more than these are placed in bulk


@compiled
def step(center: Center, cells: Floats, bins: Floats, rules: Rules, day: float, spare: Floats) -> float:
    """Take a center that has cells one step on from `day`, or to its end. `spare` is two rows of zeros."""
    size = 0.0
    for i in range(center.low, center.high + 1):
        size += cells[i]
    exact, work, days = size <= EVENTS_UP_TO, 4.0, rules.dt
    if exact:
        days, events = _events(center, cells, bins, rules)
        work += events
    else:
        for half in range(2):
            work += _mutate(center, cells, rules, spare[0], spare[1])
            if half == 0:
                for i in range(center.low, center.high + 1):
                    if cells[i] > 0:
                        lines = binomial(center, cells[i], bins[i, SURVIVAL])
                        cells[i] = lines + binomial(center, -lines, -bins[i, OFFSPRING])
                        work += 2
    while center.low <= center.high and cells[center.low] == 0:
        center.low += 1
    while center.low <= center.high and cells[center.high] == 0:
        center.high -= 1
    _judge(center, cells, bins, rules.founders, day, days, exact)
    return work + (center.high - center.low) / 8


@compiled
def _judge(
    center: Center, cells: Floats, bins: Floats, founders: float, day: float, days: float, exact: bool
) -> None:
    """Bring the sums up to date. If a leap took the center past its end, interpolate back to that end."""
    size = affinity = strong = energy = 0.0
    for i in range(center.low, center.high + 1):
        size += cells[i]
        affinity += cells[i] * bins[i, KA]
        energy += cells[i] * bins[i, X]
        if bins[i, X] < 0:
            strong += cells[i]
    center.was_weak |= size > 0 and energy >= 0
    target = founders if center.was_weak else GROWTH_LIMIT * founders
    part = 1.0
    if size >= target and energy < 0:
        center.fate = RECOVERED if center.was_weak else NO_BOTTLENECK
        if not exact:
            part = (target - center.size) / (size - center.size) if center.size < target else 0.0
            if center.energy >= 0:
                part = max(part, center.energy / (center.energy - energy))
    center.t_end = day + part * days
    center.size = (1 - part) * center.size + part * size
    center.affinity = (1 - part) * center.affinity + part * affinity
    center.strong = (1 - part) * center.strong + part * strong
    center.energy = (1 - part) * center.energy + part * energy
    if part < 1:
        center.size = max(center.size, target)  # against rounding


@compiled
def _events(center: Center, cells: Floats, bins: Floats, rules: Rules) -> tuple[float, float]:
    """Gillespie's method, until the step is over or the center has recovered or died: days and work."""
    size = energy = rate = t = work = 0.0
    for i in range(center.low, center.high + 1):
        size += cells[i]
        energy += cells[i] * bins[i, X]
        rate += cells[i] * bins[i, EVENT_RATE]
    while size > 0:
        if energy >= 0:
            center.was_weak = True
        elif center.was_weak and size >= rules.founders:
            break
        t -= math.log(1 - uniform(center)) / rate
        if t >= rules.dt:
            return rules.dt, work
        left, i = uniform(center) * rate, center.low
        for j in range(center.low, center.high + 1):
            if cells[j] > 0:
                i = j
                left -= cells[j] * bins[j, EVENT_RATE]
                if left < 0:
                    break
        work += 1 + (i - center.low) / 32
        kind = uniform(center) * bins[i, EVENT_RATE]
        change = 1.0 if kind < rules.r else -1.0
        cells[i] += change
        size += change
        energy += change * bins[i, X]
        rate += change * bins[i, EVENT_RATE]
        if rules.r <= kind < rules.r + rules.m:
            share, jump = uniform(center), 0
            while rules.mutations_below[jump] <= share:
                jump += 1
            # `Rules.reach` leaves room for all but 10⁻¹⁶ of steps; the bounds only keep memory safe.
            i = min(max(i + rules.first_mutation + jump, 0), len(cells) - 1)
            center.low, center.high = min(center.low, i), max(center.high, i)
            cells[i] += 1
            size += 1
            energy += bins[i, X]
            rate += bins[i, EVENT_RATE]
    return t, work


@compiled
def _mutate(center: Center, cells: Floats, rules: Rules, arrived: Floats, expected: Floats) -> float:
    """Half a step of mutation, which keeps the number of cells.

    The mutants of all crowded bins share one multinomial draw, so the cost does not grow with their number.
    """
    jumps, jumps_below, guide = rules.jumps, rules.jumps_below, rules.guide
    low, high = center.low, center.high
    bulk = work = 0.0
    first = last = -1
    for i in range(center.low, center.high + 1):
        if cells[i] == 0:
            continue
        mutants, start = binomial(center, cells[i], rules.moving), i + rules.first_jump
        cells[i] -= mutants
        if mutants > _SINGLY_UP_TO:
            reached = expected[start : start + len(jumps)]
            for j in range(len(jumps)):
                reached[j] += mutants * jumps[j]
            first, last = start if first < 0 else first, start + len(jumps) - 1
            bulk += mutants
            work += 1 + len(jumps) / 128
            continue
        for _ in range(int(mutants)):
            share = uniform(center)
            j = guide[int(share * GUIDE_SIZE)]
            while jumps_below[j] <= share:
                j += 1
            arrived[start + j] += 1
            low, high = min(low, start + j), max(high, start + j)
        work += 0.5 + mutants / 4
    if bulk > 0:
        weight = bulk
        for i in range(first, last + 1):
            if bulk > 0:
                share = expected[i] / weight if i < last and expected[i] < weight else 1.0
                mutants = binomial(center, bulk, share)
                if mutants > 0:
                    arrived[i] += mutants
                    low, high = min(low, i), max(high, i)
                bulk -= mutants
                weight -= expected[i]
                work += 0.75
            expected[i] = 0
    for i in range(low, high + 1):
        cells[i] += arrived[i]
        arrived[i] = 0
    center.low, center.high = low, high
    return work
