"""Numbers as a scientist writes them: three significant figures, true minus signs, 10⁶."""

import math
from functools import lru_cache

_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def power_of_ten(exponent: int) -> str:
    """10⁶ for 6."""
    return "10" + str(exponent).translate(_SUPERSCRIPT)


@lru_cache(maxsize=1024)  # a frame writes most of its numbers twice, and many are those of the last frame
def pretty(value: float, figures: int = 3, *, zeros: bool = False) -> str:
    """`value` to so many significant figures. `zeros` keeps trailing ones, as in 14.0."""
    if value == 0:
        return "0"
    if not math.isfinite(value):
        return str(value)
    mantissa, _, power = f"{value:.{figures - 1}e}".partition("e")
    exponent = int(power)
    plain = -3 <= exponent < 5
    digits = f"{float(f'{mantissa}e{power}'):.{max(0, figures - 1 - exponent)}f}" if plain else mantissa
    if "." in digits and not zeros:
        digits = digits.rstrip("0").rstrip(".")
    if not plain:
        digits = power_of_ten(exponent) if digits == "1" else f"{digits}×{power_of_ten(exponent)}"
    return digits.replace("-", "−")


def percent(share: float, figures: int = 3) -> str:
    """A share as a percentage. One that is short of certainty is never rounded up to 100%."""
    text = pretty(100 * share, figures)
    if text == "100" and share < 1:
        return f">{pretty(100 - 10 ** (2 - figures), figures)}%"
    return f"{text}%"


def fold(improvement: float) -> str:
    return f"{pretty(improvement)}-fold"


def day(t: float) -> str:
    return f"day {pretty(t, zeros=True)}"


def cells(count: float) -> str:
    """A number of cells, never with a fraction."""
    whole = max(1, round(count)) if 0 < count < 100 else count
    return "1 cell" if whole == 1 else f"{pretty(whole)} cells"
