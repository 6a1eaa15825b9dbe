"""The definition of one setting, from which its slider, flag, link key and checks are made."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any

from gcdash.model.errors import InputError, quoted
from gcdash.model.notation import pretty

OFF = "none"
"""How a quantity that is switched off is written as text."""


@dataclass(frozen=True, kw_only=True)
class Quantity:
    """A number that people can set."""

    name: str
    label: str
    default: Any
    """A number; or None, for a quantity that can be switched off and is so unless it is set."""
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
    group: str = ""
    """Either "advanced" or "beyond", for a parameter that is folded away."""
    typical: float | None = None
    """A value to suggest, where the default is off."""

    @property
    def may_be_off(self) -> bool:
        return self.default is None

    def accepts(self, value: float) -> bool:
        return self.accepted[0] <= value <= self.accepted[1]

    def check(self, value: object) -> Any:
        """`value` as a float (None if it is off), or an `InputError` that says what is allowed."""
        if type(value) is float and value and not self.whole and self.accepts(value):
            return value  # the usual case, which a map meets many times a cell
        if value is None and self.may_be_off:
            return None
        if isinstance(value, bool) or not isinstance(value, Real):
            raise InputError(f"{self.name} must be a number, not {quoted(value)}.")
        try:
            number = float(value) + 0.0  # adding zero turns −0.0 into 0.0
        except OverflowError:
            number = math.inf
        if not self.accepts(number):
            low, high = (pretty(limit, 12) for limit in self.accepted)
            allowed = f"from {low} to {high} {self.unit}".rstrip() + f", or {OFF}" * self.may_be_off
            raise InputError(f"{self.name} must be {allowed}, not {pretty(number, 12)}.")
        if self.whole and not number.is_integer():
            raise InputError(f"{self.name} must be a whole number, not {pretty(number, 12)}.")
        return number


@dataclass(frozen=True)
class Choice:
    """One of a few words; or, where the default is a tuple, any number of them, joined by commas."""

    name: str
    label: str
    default: str | tuple[str, ...]
    choices: Mapping[str, str]
    """Each word, with its label on the page."""
    help: str = ""
    group: str = ""

    @property
    def many(self) -> bool:
        return isinstance(self.default, tuple)

    def check(self, text: object) -> Any:
        """The word or the tuple of words, or an `InputError` that lists the choices."""
        words = [word for word in text.split(",") if word] if self.many and isinstance(text, str) else [text]
        for word in words:
            if not isinstance(word, str) or word not in self.choices:
                raise InputError(f"{self.name} must be one of {', '.join(self.choices)}, not {quoted(word)}.")
        return tuple(word for word in self.choices if word in words) if self.many else str(text)
