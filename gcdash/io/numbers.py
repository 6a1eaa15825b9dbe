"""Numbers as people type them, and as links hold them."""

import math
import re
from typing import Any

from gcdash.model.errors import InputError, quoted
from gcdash.model.quantity import OFF, Quantity

_MAX_LENGTH = 60
_PLAIN_SIGNS = str.maketrans("−–—‐‑×·⋅*\u00a0\u202f\u2009'’_", "-----xxxx      ")
_RAISED = "⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹"
_LOWERED = str.maketrans(_RAISED, "-+0123456789")
_POWER = re.compile(r"(?:(?P<digits>.+?) ?x ?|(?P<sign>[+-]?))10 ?\^ ?(?P<power>[+-]?[0-9]+(?:[.,][0-9]+)?)")
_EXPONENT = re.compile(r"(?P<digits>.+?)(?:e(?P<power>[+-]?[0-9]+))?")
_DECIMAL = re.compile(r"[+-]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)")
_GROUPED = re.compile(r"([+-]?[1-9][0-9]{0,2}([,. ])[0-9]{3}(?:\2[0-9]{3})*)(?:(?!\2)[.,]([0-9]+))?")


def parse_number(text: str, quantity: Quantity) -> Any:
    """Read `1e6`, `10^6`, `2×10⁵`, `1,000,000`, `0,5` or `−0.25`, and check it against `quantity`.

    `1,500` has two readings. It is refused unless just one of them is in range. A quantity that may be off is
    None for `none` or `off`.
    """
    if quantity.may_be_off and text.strip().lower() in (OFF, "off"):
        return None
    in_percent = quantity.accepted == (0, 1) and text.strip().endswith("%")
    counts = quantity.whole or quantity.unit == "cells"
    readings = _readings(text.strip()[:-1] if in_percent else text, counts=counts)
    readings = [value / 100 for value in readings] if in_percent else readings
    if not readings:
        or_off = f", or {OFF}" * quantity.may_be_off
        if not text.strip():
            raise InputError(f"{quantity.name} needs a number{or_off}.")
        example = exact(round(quantity.typical or quantity.default, 2))
        raise InputError(f"{quantity.name} must be a number such as {example}{or_off}, not {quoted(text)}.")
    possible = [value for value in readings if quantity.accepts(value)] or readings[-1:]
    if len(set(possible)) > 1:
        first, second = (exact(value) for value in possible)
        plain = f"{first}0" if re.fullmatch(r"[0-9]+\.[0-9]{3}", first) else first
        raise InputError(
            f"{quantity.name}: {quoted(text)} is ambiguous. Type {second} or {plain}, whichever you mean."
        )
    return quantity.check(possible[0])


def parse_stored(text: str, quantity: Quantity) -> Any:
    """Read a number from a link or a file. What `exact` wrote is never ambiguous."""
    if re.fullmatch(r"[0-9]+\.[0-9]{2}[1-9]", text):
        return quantity.check(float(text))
    return parse_number(
        re.sub("(?<=[eE]) ", "+", text), quantity
    )  # a link turns the plus of 1e+6 into a space


def exact(value: float) -> str:
    """The shortest text that reads back as `value`: 14, 2.8, 1e6. It has no plus sign, for links' sake."""
    plain = repr(float(value)).removesuffix(".0")
    if abs(value) >= 1e5 and float(short := f"{value:.2e}") == value:
        plain = re.sub(r"\.?0*e", "e", short)
    return re.sub(r"e\+?(-?)0*", r"e\1", plain)


def _readings(text: str, *, counts: bool) -> list[float]:
    """Each value that the text may stand for: the decimal reading first, then the one with thousands."""
    if len(text) > _MAX_LENGTH:
        return []
    text = " ".join(text.replace("**", "^").translate(_PLAIN_SIGNS).lower().split())
    text = re.sub(f"[{_RAISED}]+", lambda raised: "^" + raised[0].translate(_LOWERED), text)
    match = _POWER.fullmatch(text) or _EXPONENT.fullmatch(text)
    if not match:
        return []
    digits, power = match["digits"] or f"{match['sign']}1", (match["power"] or "0").replace(",", ".")
    forms = [digits.replace(",", ".")] if _DECIMAL.fullmatch(digits) else []
    grouped = _GROUPED.fullmatch(digits)
    # A lone point is a decimal point, except in a count, where 3.000 is a common way to write 3000.
    if grouped and not (forms and (match["power"] or (grouped[2] == "." and not counts))):
        forms.append(f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}")
    if "." not in power:
        return [float(f"{form}e{power}") for form in forms]
    return [float(form) * 10 ** float(power) if float(power) < 300 else math.inf for form in forms]
