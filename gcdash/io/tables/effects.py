"""The chosen rows of a table to ΔX in kcal/mol, with an account of every row that gives none."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gcdash.io.tables.cells import MOLAR, Number, read_cell
from gcdash.io.tables.choices import SpectrumChoices
from gcdash.io.tables.columns import read_column
from gcdash.io.tables.headers import molar_scale
from gcdash.io.tables.selection import SINGLE, UNRECOGNISED, filter_rows, mutation_kinds
from gcdash.io.tables.table import ChoiceError, LeftOut, Table, Tally
from gcdash.io.tables.units import UNITS, Unit
from gcdash.model.compiled import Floats
from gcdash.model.errors import InputError, quoted

_WRITTEN = {"kcal": {"kcal"}, "kj": {"kj"}, "fold": {"fold"}, "fold_ka": {"fold"}, "kd": set(MOLAR)}
"""The units that a cell may have written in it, by the unit of its column."""
_MAX_WEIGHT = 1e9


@dataclass(frozen=True, kw_only=True, eq=False)
class Effects:
    """`rows` holds the position in the table of each value used; the arrays run alongside it."""

    rows: list[int]
    values: Floats
    delta_x: Floats
    weights: Floats
    skipped: tuple[LeftOut, ...]
    filtered: tuple[LeftOut, ...]
    notes: list[str]


@dataclass(frozen=True)
class _Source:
    """Where one of a row's numbers comes from. `prefix` starts the reasons that it gives."""

    prefix: str
    column: str | None
    numbers: Sequence[float | str]


def read_effects(table: Table, choices: SpectrumChoices, kt: float) -> Effects:
    """`choices` must be complete."""
    column, unit = str(choices.column), UNITS[str(choices.unit)]
    notes: list[str] = []
    skipped, filtered = Tally(table.set_aside), Tally()
    rows = filter_rows(table, choices.filters, filtered)
    if choices.singles:
        rows = _singles(table, str(choices.mutation_column), rows, skipped, filtered)
    sources = _values_and_wild_type(table, choices, unit, notes)
    has_wild_type = len(sources) == 2
    if choices.count_column:
        counts = read_column(table, choices.count_column, notes, choices.decimal)
        sources.append(_Source("count: ", choices.count_column, [_weight(count) for count in counts]))
    for source in sources:
        numbers, cells = source.numbers, table.cells(source.column or column)
        for i in rows:
            if isinstance(reason := numbers[i], str):
                skipped.add(source.prefix + reason, cells[i], table.lines[i])
        rows = [i for i in rows if not isinstance(numbers[i], str)]
    if not rows:
        reasons = "; ".join(map(str, skipped.result() + filtered.result()))
        raise ChoiceError("column", f"No row has a usable value in {quoted(column)}. Left out: {reasons}.")
    arrays = [np.array([source.numbers[i] for i in rows], dtype=float) for source in sources]
    return Effects(
        rows=rows,
        values=arrays[0],
        delta_x=unit.delta_x(arrays[0], arrays[1] if has_wild_type else None, str(choices.sign), kt),
        weights=arrays[-1] if choices.count_column else np.ones(len(rows)),
        skipped=skipped.result(),
        filtered=filtered.result(),
        notes=notes,
    )


def _singles(table: Table, column: str, rows: list[int], skipped: Tally, filtered: Tally) -> list[int]:
    kinds, labels = mutation_kinds(table, column), table.cells(column)
    kept = [i for i in rows if kinds[i] == SINGLE]
    if not kept:
        example = quoted(labels[rows[0]])
        text = f"No row of {quoted(column)} names a single mutation such as Y33A. The first has {example}."
        raise ChoiceError("mutation_column", text, table.columns)
    for i in rows:
        if kinds[i] != SINGLE:
            (skipped if kinds[i] == UNRECOGNISED else filtered).add(kinds[i], labels[i], table.lines[i])
    return kept


def _values_and_wild_type(
    table: Table, choices: SpectrumChoices, unit: Unit, notes: list[str]
) -> list[_Source]:
    column, other = str(choices.column), choices.wild_type_column or None
    values = read_column(table, column, notes, choices.decimal, thousands=unit.ratio)
    if other:
        wild = read_column(table, other, notes, choices.decimal, thousands=unit.ratio)
    elif choices.wild_type_value is not None:
        wild = [_wild_type_value(choices, unit)]
    else:
        return [_Source("", column, _plain(values, unit, 1.0))]
    scale: float | None = 1.0
    wild_scale: float | None = 1.0
    if unit.key == "kd":
        scale, wild_scale = _concentrations(column, values, other, wild, notes)
    wild_numbers = _plain(wild, unit, wild_scale)
    return [
        _Source("", column, _plain(values, unit, scale)),
        _Source("wild type: ", other, wild_numbers if other else wild_numbers * table.row_count),
    ]


def _wild_type_value(choices: SpectrumChoices, unit: Unit) -> Number:
    given = choices.wild_type_value
    number = read_cell(str(given).strip())
    if isinstance(number, str) or isinstance(_plain([number], unit, 1.0)[0], str):
        wanted = (
            "a positive number, such as 44 or 44 nM" if unit.key == "kd" else "a number in the column's unit"
        )
        raise ChoiceError("wild_type_value", f"The wild type's value must be {wanted}, not {quoted(given)}.")
    if unit.ratio and number.grouped is not None and isinstance(given, str):
        if not choices.decimal and number.mark == ",":
            text = f"Is the wild type's {quoted(given)} {number.value:g} or {number.grouped:g}?"
            raise ChoiceError("wild_type_value", text)
        if (number.mark == ",") != (choices.decimal in ("comma", ",")):
            return number._replace(value=number.grouped)
    return number


def _concentrations(
    column: str,
    values: Sequence[Number | str],
    other: str | None,
    wild: Sequence[Number | str],
    notes: list[str],
) -> tuple[float | None, float | None]:
    """The mol/L that a bare number stands for among the mutants and in the wild type; None where unknown."""
    scales = [molar_scale(column), molar_scale(other or "")]
    written = [{n.unit for n in side if isinstance(n, Number)} & set(MOLAR) for side in (values, wild)]
    known = [scale is not None or bool(units) for scale, units in zip(scales, written, strict=True)]
    if all(known):
        return scales[0], scales[1]
    if not any(known):
        notes.append("The mutants' and the wild type's Kd were taken to be in the same unit.")
        return 1.0, 1.0
    side = known.index(True)
    stated, bare = (
        ("The mutants' Kd", "the wild type's") if side == 0 else ("The wild type's Kd", "the mutants'")
    )
    if scales[side] is None and len(written[side]) > 1:
        raise InputError(f"{stated} comes in several units and {bare} has none. Write its unit, as in 44 nM.")
    notes.append(f"{stated} has a unit and {bare} has none, so the same unit was taken for both.")
    common = scales[side] or MOLAR[written[side].pop()]
    return (scales[0], common) if side == 0 else (common, scales[1])


def _plain(numbers: Sequence[Number | str], unit: Unit, scale: float | None) -> list[float | str]:
    """Numbers on one scale, or the reason why each cannot be used."""
    allowed = _WRITTEN.get(unit.key, set())

    def convert(number: Number) -> float | str:
        if number.unit and number.unit not in allowed:
            return "in another unit"
        factor = MOLAR.get(number.unit, scale)
        if factor is None:
            return "no unit, where other cells have one"
        value = number.value * factor
        return "zero or negative" if unit.ratio and value <= 0 else value

    return [number if isinstance(number, str) else convert(number) for number in numbers]


def _weight(count: Number | str) -> float | str:
    if isinstance(count, str):
        return count
    if count.unit not in ("", "%"):
        return "in another unit"
    if not 0 <= count.value <= _MAX_WEIGHT:
        return "negative or above 10⁹"
    return count.value / 100 if count.unit else count.value
