"""What a cell does in a day: the one statement of the model's rates, in the form that compiled loops take.

Beyond the paper, with x measured from the X* of day 0 and N the living cells of the center:

    y = x + drift t                          the distance from today's X*, which fading antigen moves
    lead = clip(−b y / g, 0, 1)              0 at X*, 1 at X₀; and 0 if g ≤ 0
    φ = 1 − (1 − strong_mutation) lead       the cell's share of the full mutation rate
    B = min(−b y, g) + lethal (1 − φ) − crowding N

A cell divides at rate r, dies at rate r − B, and jumps by ΔX at rate φ m W(ΔX).
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numba.np.unsafe.ndarray import to_fixed_tuple

from gcdash.model.compiled import Floats, compiled
from gcdash.model.errors import InputError
from gcdash.model.parameters import Parameters


class Rates(NamedTuple):
    """A scenario without its spectrum. All are floats, so that many fit in one array."""

    n0: float
    x_in: float
    t_max: float
    b: float
    g: float
    r: float
    kt: float
    m: float
    lethal: float
    """Lethal mutations per day, at the full mutation rate."""
    crowding: float
    """r / capacity: the death rate that each living cell adds to all. 0 is off."""
    drift: float
    """The kcal/mol by which X* falls each day. 0 is off."""
    strong_mutation: float
    runs_on: float
    """1 if the run passes recovery, otherwise 0."""


_WIDTH = len(Rates._fields)


def rates_of(p: Parameters) -> Rates:
    crowding = 0.0 if p.capacity is None else p.r / p.capacity
    paper = (p.n0, p.x_in, p.t_max, p.b, p.g, p.r, p.kt, p.m, p.lethal_share * p.m_total)
    return Rates(*paper, crowding, p.drift, p.strong_mutation, float(p.runs_on))


def rates_table(scenarios: Sequence[Parameters]) -> tuple[Floats, Floats, int]:
    """One row of `Rates` for each scenario; their common W; and the number of its first bin."""
    spectrum = (scenarios[0] if scenarios else Parameters()).spectrum
    if any(p.spectrum is not spectrum and p.spectrum != spectrum for p in scenarios):
        raise InputError("The scenarios of one batch must have the same spectrum.")
    table = np.array([rates_of(p) for p in scenarios]).reshape(-1, _WIDTH)
    return table, spectrum.share, int(spectrum.steps[0])


@compiled
def rates_in(row: Floats) -> Rates:
    """A row of `rates_table`."""
    return Rates(*to_fixed_tuple(row, _WIDTH))  # type: ignore[call-arg]


@compiled
def lead(rates: Rates, y: float) -> float:
    """How far a cell has come from X* (0) to X₀ (1)."""
    return min(max(-rates.b * y / rates.g, 0.0), 1.0) if rates.g > 0 else 0.0


@compiled
def mutation_factor(rates: Rates, y: float) -> float:
    """φ."""
    return 1.0 if rates.strong_mutation == 1 else 1 - (1 - rates.strong_mutation) * lead(rates, y)


@compiled
def net_growth(rates: Rates, y: float) -> float:
    """B, before crowding. A cell that mutates less is spared lethal mutations too."""
    return min(-rates.b * y, rates.g) + rates.lethal * (1 - mutation_factor(rates, y))
