"""The definition of one settable number, from which its slider, flag, link key and checks are made."""

import math
from dataclasses import dataclass
from numbers import Real

from gcdash.model.errors import InputError, quoted
from gcdash.model.notation import pretty


@dataclass(frozen=True, kw_only=True)
class Quantity:
    """A number that people can set."""

    name: str
    label: str
    default: float
    accepted: tuple[float, float]
    help: str = ""
    symbol: str = ""
    """May hold `<sub>…</sub>`."""
    unit: str = ""
    slider: tuple[float, float] | None = None
    step: float = 0.01
    """The slider's step; in powers of ten where `log` is set."""
    log: bool = False
    whole: bool = False

    def accepts(self, value: float) -> bool:
        return self.accepted[0] <= value <= self.accepted[1]

    def check(self, value: object) -> float:
        """`value` as a float, or an `InputError` that says what is allowed."""
        if type(value) is float and value and not self.whole and self.accepts(value):
            return value  # the usual case, which a map meets nine times a cell
        if isinstance(value, bool) or not isinstance(value, Real):
            raise InputError(f"{self.name} must be a number, not {quoted(value)}.")
        try:
            number = float(value) + 0.0  # adding zero turns −0.0 into 0.0
        except OverflowError:
            number = math.inf
        if not self.accepts(number):
            low, high = (pretty(limit, 12) for limit in self.accepted)
            allowed = f"from {low} to {high} {self.unit}".rstrip()
            raise InputError(f"{self.name} must be {allowed}, not {pretty(number, 12)}.")
        if self.whole and not number.is_integer():
            raise InputError(f"{self.name} must be a whole number, not {pretty(number, 12)}.")
        return number
