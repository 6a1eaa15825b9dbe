"""The axes along which maps and cuts run, and the grids on them."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from gcdash.model.errors import InputError, quoted
from gcdash.model.parameters import BEYOND, MAIN, QUANTITIES, Parameters
from gcdash.model.quantity import Quantity

MUTATED = Quantity(
    name="mutated", label="Daughters mutated", unit="%", default=50, accepted=(0, 99), slider=(0, 90)
)
AXES: dict[str, Quantity] = {MUTATED.name: MUTATED} | {
    n: q for n, q in QUANTITIES.items() if n in MAIN + BEYOND
}
FINE_POINTS = 41
MAX_AXIS_POINTS = 10_000
GRIDS = ("paper", "fine", "wide")

# From, to, and the number of points. The paper's mutation rates end at 80%; 90% shows the lethal border.
_PAPER_GRID = {
    "mutated": (10, 90, 9),
    "m_total": (0, 8, 9),
    "b": (0.3, 1.5, 13),
    "x_in": (0, 2, 5),
    "n0": (1e2, 1e8, 7),
    "capacity": (1e3, 1e8, 6),  # these three are beyond the paper, at a like coarseness
    "antigen_half_life": (1, 64, 7),
    "strong_mutation": (0, 2, 9),
}


def _quantity(name: str) -> Quantity:
    if name not in AXES:
        raise InputError(f"An axis must be one of {', '.join(AXES)}, not {quoted(name)}.")
    return AXES[name]


def _number(quantity: Quantity, value: object) -> float:
    number: float | None = quantity.check(value)
    if number is None:
        raise InputError(f"An axis holds numbers, so {quantity.name} cannot be off on it.")
    return number


@dataclass(frozen=True)
class Axis:
    """Values of one parameter. The name "mutated" means m_total as the percentage of daughters mutated."""

    name: str
    values: tuple[float, ...]

    def __post_init__(self) -> None:
        quantity = _quantity(self.name)
        object.__setattr__(self, "values", tuple(_number(quantity, value) for value in self.values))
        if not self.values:
            raise InputError(f"The {self.name} axis needs at least one value.")

    @classmethod
    def span(cls, name: str, start: float, stop: float, points: int) -> "Axis":
        """Evenly spaced values; evenly in the logarithm where the slider is."""
        quantity = _quantity(name)
        if not (isinstance(points, int | np.integer) and 1 <= points <= MAX_AXIS_POINTS):
            raise InputError(
                f"An axis has from 1 point up to the limit of {MAX_AXIS_POINTS:,}, not {points:,}."
            )
        spaced = np.geomspace if quantity.log else np.linspace
        values = spaced(_number(quantity, start), _number(quantity, stop), points)
        return cls(name, tuple(float(f"{value:.12g}") for value in values))

    @classmethod
    def grid(cls, name: str, grid: str = "fine") -> "Axis":
        """The paper's own points, its range in fine steps, or the slider's whole range in fine steps."""
        slider = _quantity(name).slider
        if grid not in GRIDS:
            raise InputError(f"A grid must be one of {', '.join(GRIDS)}, not {quoted(grid)}.")
        start, stop, points = _PAPER_GRID[name]
        if grid == "wide" and slider:
            start, stop = slider
        return cls.span(name, start, stop, points if grid == "paper" else FINE_POINTS)

    @property
    def quantity(self) -> Quantity:
        return AXES[self.name]

    @property
    def parameter(self) -> str:
        return parameter_of(self.name)

    def setting(self, parameters: Parameters, value: float) -> dict[str, float]:
        """The change to `parameters` that puts it at `value` on this axis."""
        return {self.parameter: parameters.m_total_for(value / 100) if self.name == MUTATED.name else value}

    def value_of(self, parameters: Parameters) -> Any:
        """Where `parameters` lie on this axis; None if its parameter is off."""
        return 100 * parameters.mutated_share if self.name == MUTATED.name else getattr(parameters, self.name)


def parameter_of(axis_name: str) -> str:
    return "m_total" if axis_name == MUTATED.name else axis_name


PAPER_X_IN = Axis.grid("x_in", "paper").values
"""The starting affinities among which Fig. S3 takes the best."""
