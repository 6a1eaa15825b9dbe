"""Half a step of mutation in a center that leaps. It keeps the number of cells."""

import math

from gcdash.model.chance.draws import Stream, binomial, uniform
from gcdash.model.chance.rules import GUIDE_SIZE, Rules, X
from gcdash.model.compiled import Floats, compiled
from gcdash.model.rates import mutation_factor

SPARE_ROWS = 3
_SINGLY_UP_TO = 24  # a bin's mutants; more than these are placed in bulk


@compiled
def mutate(center: Stream, cells: Floats, bins: Floats, rules: Rules, moved: float, spare: Floats) -> float:
    """X* has fallen by `moved`. `spare` is rows of zeros, and is left so. Returns the work.

    Where the mutation rate depends on affinity, no one kernel holds a cell's several mutations. It then
    jumps once at the rate of its bin, and again at that of its new bin in the time left, on average half.
    """
    arrived, again, expected = spare[0], spare[1], spare[2]
    work = _scatter(center, cells, arrived, expected, bins, rules, moved, 1.0)
    if rules.rates.strong_mutation != 1:
        work += _scatter(center, arrived, again, expected, bins, rules, moved, 0.5)
        for i in range(center.low, center.high + 1):
            arrived[i] += again[i]
            again[i] = 0
    for i in range(center.low, center.high + 1):
        cells[i] += arrived[i]
        arrived[i] = 0
    return work


@compiled
def _scatter(
    center: Stream,
    cells: Floats,
    arrived: Floats,
    expected: Floats,
    bins: Floats,
    rules: Rules,
    moved: float,
    time_left: float,
) -> float:
    """Move the mutants of `cells` into `arrived`, and widen the center's span to hold them.

    The mutants of all crowded bins share one multinomial draw, so the cost does not grow with their number.
    """
    jumps, jumps_below, guide, rates = rules.jumps, rules.jumps_below, rules.guide, rules.rates
    low, high, moving = center.low, center.high, rules.moving
    exposure = time_left * math.log1p(-moving) if rates.strong_mutation != 1 else 0.0
    bulk = work = 0.0
    first = last = -1
    for i in range(center.low, center.high + 1):
        if cells[i] == 0:
            continue
        if exposure:
            moving = -math.expm1(exposure * mutation_factor(rates, bins[i, X] + moved))
        mutants, start = binomial(center, cells[i], moving), i + rules.first_jump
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
    center.low, center.high = low, high
    return work
