"""One cell to a number, or to the reason why it holds none."""

import math
import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from gcdash.io.tables.units import KD_UNITS

MOLAR = {unit.lower(): scale for unit, scale in KD_UNITS.items()}
DAYS = {"d": 1.0, "h": 1 / 24, "w": 7.0}

EMPTY, MISSING, TEXT, NOT_FINITE = "empty", "marked as missing", "not a number", "not finite"
NO_BINDING, BOUND, APPROXIMATE = "no binding", "only a bound", "only approximate"
SHEET_ERROR, FORMULA, SUMMARY = "spreadsheet error", "formula without a saved result", "total or average"
DATE, UNCLEAR_SIGN = "a date", "sign unclear"
UNCOMPUTED = "=…"
"""What a workbook's cell holds if its formula was never computed."""

_MAX_LENGTH = 60
_REASONS = {
    MISSING: r"[-?.*/]+|#?n[./ ]?a\.?|<na>|nan|n[./ ]?[dtm]\.?|null|none|missing|not \w+ed",
    NO_BINDING: r"n[./ ]?d?b\.?d?|no[nt]?[- ]?(?:detectable )?bind.*",
    BOUND: r"[<>≤≥⩽⩾≪≫].*",
    APPROXIMATE: r"(?:[~∼≈]|ca?\.|approx).*",
    SHEET_ERROR: r"#[^\W\d][^ ]*|#+|err:\d+",
    SUMMARY: r"=(?:sum|average|median|stdev|count|min|max).*",
    FORMULA: r"=.*",
    DATE: r"\d{1,4}([-/.])\d\d?\1\d{1,4}(?:[ t].*)?|\d\d?[-. ]+[a-z]{3}(?:[-. ]+\d+)?|[a-z]{3}[-. ]+\d\d",
    UNCLEAR_SIGN: r"\([\d.,]+\)|[\d.,]+-",
    NOT_FINITE: r"[-+]?(?:inf(?:inity)?|∞)",
}
_REASON_PATTERNS = {reason: re.compile(pattern) for reason, pattern in _REASONS.items()}
_SIGNS = str.maketrans("−–—‐‑‒×·⋅’µμ", "------xxx'uu")
_LOWERED = str.maketrans("⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹", "-+0123456789")
_RAISED_POWER = re.compile(r"(?<![\d.,])10([⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹]+)")
_FOOTNOTE = re.compile(r"(?:[ ,]?(?:[*†‡§¶ᵃᵇᶜᵈᵉᶠᵍ⁰¹²³⁴⁵⁶⁷⁸⁹]|\([a-z]\)|\[(?:[a-z]|\d\d?)\]))++$")
_DIGITS = r"(?:[1-9]\d{0,2}(?:[ ']\d{3})++(?:[.,]\d+)?|[.,]?\d[\d.,]*+)"
_POWER = r"(?: ?[x*] ?10(?: ?\^ ?\(?|\*\*|(?=[-+]))(?P<{}>[-+]?\d{{1,3}})\)?)"
_NUMBER = re.compile(
    rf"(?P<open>\()?(?P<sign>[-+]?) ?(?P<digits>{_DIGITS})(?:e(?P<e>[-+]?\d{{1,3}})|{_POWER.format('own')})?"
    rf"(?: ?(?P<early>[a-z%/]+))??"
    rf"(?P<error> ?(?P<bracket>\()?(?(bracket)(?:± ?)?|± ?)(?P<spread>{_DIGITS})(?P<spread_e>e[-+]?\d+)?%?"
    rf"(?(bracket)\)))?(?(open)\)){_POWER.format('power')}?(?:[- ]?(?P<unit>[a-z%][a-z/ .]*(?:\^?-1)?))?"
)
_DECIMAL = re.compile(r"\d*([.,]?)\d*")
_GROUPED = re.compile(r"([1-9]\d{0,2}([,. '])\d{3}(?:\2\d{3})*)(?:(?!\2)([.,])(\d+))?")
_DAY_PREFIX = re.compile(r"(d|day|dpi|w|wk|week)[ _.]?([-+]?[\d.,]+)")
_UNITS = {
    "kcal": r"kcal(?:[ /._]*(?:per[ _])?mole?(?:\^?-1)?)?",
    "kj": r"kj(?:[ /._]*(?:per[ _])?mole?(?:\^?-1)?)?",
    "fold": "fold|x",
    "%": "%",
    "cells": "cells?",
    "d": "d|days?|dpi",
    "h": "h|hrs?|hours?",
    "w": "w|wks?|weeks?",
    **{unit: f"{unit}(?:ol/l)?" for unit in MOLAR},
}
_UNIT_PATTERNS = {unit: re.compile(pattern) for unit, pattern in _UNITS.items()}


class Number(NamedTuple):
    value: float
    unit: str = ""
    """A unit written in the cell, as `unit_of` names it."""
    mark: str = ""
    """The decimal mark that the cell shows or implies."""
    grouped: float | None = None
    """The other reading of a cell such as 1,234, where `mark` might separate thousands."""
    annotated: bool = False
    """Whether a footnote mark or an uncertainty was dropped."""


def read_cell(cell: str) -> Number | str:
    """The number in a cell, or the reason why there is none."""
    if len(cell) > _MAX_LENGTH:
        return TEXT
    try:
        value = float(cell.replace(",", "."))
    except ValueError:
        return _read_written(cell)
    if not math.isfinite(value):
        return MISSING if math.isnan(value) else NOT_FINITE
    if "_" in cell:
        return TEXT
    mark = "." if "." in cell else "," if "," in cell else ""
    if mark and cell[-4:-3] == mark and _GROUPED.fullmatch(cell.lstrip("+-")):
        return Number(value, "", mark, float(cell.replace(mark, "")))
    return Number(value, "", mark)


def is_number(cell: str) -> bool:
    return isinstance(read_cell(cell.strip()), Number)


def numbers_in(cells: Iterable[str]) -> list[Number]:
    return [number for number in map(read_cell, cells) if isinstance(number, Number)]


def unit_of(text: str) -> str | None:
    """kcal, kj, fold, %, cells, or a key of `MOLAR` or `DAYS`, for text in lower case."""
    text = text.translate(_SIGNS).strip(" .")
    return next((unit for unit, pattern in _UNIT_PATTERNS.items() if pattern.fullmatch(text)), None)


def _read_written(cell: str) -> Number | str:
    """Anything that `float` does not take."""
    text = cell.replace("⁻¹", "⁻1", "mol" in cell)
    text = _RAISED_POWER.sub(lambda power: "10^" + power[1].translate(_LOWERED), text)
    bare = _FOOTNOTE.sub("", text) or text
    annotated = bare != text
    text = " ".join(unicodedata.normalize("NFKC", bare).casefold().translate(_SIGNS).split())
    text = text.replace("+/-", "±").replace("+-", "±").removeprefix("'")
    if not text:
        return EMPTY
    if day := _DAY_PREFIX.fullmatch(text):
        text = f"{day[2]} {day[1]}"
    match = _NUMBER.fullmatch(re.sub(r"^([-+]?)10 ?\^", r"\g<1>1x10^", text) if "^" in text else text)
    if match and (number := _number(match, annotated)):
        return number if math.isfinite(number.value) else NOT_FINITE
    return next((reason for reason, pattern in _REASON_PATTERNS.items() if pattern.fullmatch(text)), TEXT)


def _number(match: re.Match[str], annotated: bool) -> Number | None:
    written = match["early"] or match["unit"] or ""
    unit = unit_of(written) if written else ""
    if written in ("a", "b", "c"):  # a footnote mark that lost its raised position
        unit, annotated = "", True
    if unit is None or (match["open"] and not match["error"]):  # accountants write −0.5 as (0.5)
        return None
    power = match["e"] or match["own"] or match["power"]
    readings = _readings(match["digits"])
    if not readings or (match["power"] and not match["error"] and (match["e"] or match["own"])):
        return None
    if match["spread_e"] and not power:  # in 5.2 ± 0.1E-9 the exponent may belong to both numbers
        spread = _readings(match["spread"])
        if not spread or float(spread[0][0]) < max(1, float(readings[0][0])):
            return None
    values = [float(f"{match['sign']}{digits}e{power or 0}") for digits, _ in readings]
    grouped = values[1] if len(values) > 1 and not power else None
    return Number(values[0], unit, readings[0][1], grouped, annotated or bool(match["error"]))


def _readings(digits: str) -> list[tuple[str, str]]:
    """Each number that the digits may stand for, with its decimal mark: the decimal reading first."""
    readings = []
    if decimal := _DECIMAL.fullmatch(digits):
        readings.append((digits.replace(",", "."), decimal[1]))
    if grouped := _GROUPED.fullmatch(digits):
        mark = grouped[3] or {",": ".", ".": ","}.get(grouped[2], "")
        readings.append((f"{grouped[1].replace(grouped[2], '')}.{grouped[4] or 0}", mark))
    return readings
