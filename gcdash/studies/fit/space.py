"""The parameters that a fit can free, and the coordinates in which it moves them."""

import math
from dataclasses import dataclass

from gcdash.model.parameters import QUANTITIES, Parameters
from gcdash.model.quantity import Quantity

FIRST_DAY = Quantity(
    name="first_day",
    label="Selection starts on day",
    unit="days",
    default=5,
    accepted=(0, 100),
    slider=(0, 12),
    step=0.25,
    help="Experiments count from immunisation, and the model from the start of mutation and selection. "
    "The paper puts that between day 3 and day 8.",
)


@dataclass(frozen=True)
class Dimension:
    """One free parameter. Its position is its value, or the logarithm of it, over `unit`.

    Units are such that a step of 1 is a large change and one of 0.01 a small one, whatever the parameter.
    """

    quantity: Quantity
    bounds: tuple[float, float]
    likely: tuple[float, float]
    """Where the search starts. It may end anywhere within `bounds`."""
    log: bool = True
    unit: float = 1.0

    @property
    def name(self) -> str:
        return self.quantity.name

    def position(self, value: float) -> float:
        return (math.log(value) if self.log else value) / self.unit

    def value(self, position: float) -> float:
        value = math.exp(position * self.unit) if self.log else position * self.unit
        return min(max(float(value), self.bounds[0]), self.bounds[1])


_SMALLEST = 0.01  # stands for 0 on a logarithmic scale
_SHAPES: dict[str, tuple[tuple[float, float], bool, float]] = {
    "m_total": ((0.5, 8), True, 1),
    "b": ((0.15, 2), True, 1),
    "x_in": ((-1.5, 2), False, 1.5),
    "first_day": ((0, 10), False, 5),
    "n0": ((100, 1e7), True, 4),
    "capacity": ((1e3, 1e8), True, 4),
    "antigen_half_life": ((3, 100), True, 1),
    "strong_mutation": ((0, 1.5), False, 1),
    "r": ((1, 5), True, 1),
    "kt": ((0.4, 0.9), True, 1),
    "lethal_share": ((0, 0.6), False, 0.5),
    "affinity_share": ((0.05, 0.6), True, 1),
}
FREEABLE = {name: (QUANTITIES | {"first_day": FIRST_DAY})[name] for name in _SHAPES}


def dimension(name: str, free: tuple[str, ...], fixed: Parameters, last_day: float) -> Dimension:
    """A parameter's accepted range, less what the fixed ones and the last fitted day rule out."""
    (start, end), log, unit = _SHAPES[name]
    low, high = FREEABLE[name].accepted
    if name == "first_day":
        high = min(high, last_day)
    elif name == "n0" and "capacity" not in free:
        high = min(high, fixed.capacity or high)
    elif name == "capacity" and "n0" not in free:
        low = max(low, fixed.n0)
    elif name == "lethal_share" and "affinity_share" not in free:
        high = 1 - fixed.affinity_share
    elif name == "affinity_share" and "lethal_share" not in free:
        high = 1 - fixed.lethal_share
    low = max(low, _SMALLEST) if log else low
    start, end = max(start, low), min(end, high)
    return Dimension(FREEABLE[name], (low, high), (start, end) if start < end else (low, high), log, unit)
