"""The chosen rows of a table to ΔX in kcal/mol, with an account of every row that gives none."""

from dataclasses import dataclass

import numpy as np

from gcdash.io.tables.cells import MOLAR, Number, read_cell
from gcdash.io.tables.choices import SpectrumChoices
from gcdash.io.tables.columns import read_column
from gcdash.io.tables.headers import molar_scale
from gcdash.io.tables.mutations import SINGLE, UNRECOGNISED, kinds_and_labels
from gcdash.io.tables.selection import filter_rows
from gcdash.io.tables.table import ChoiceError, LeftOut, Table, Tally
from gcdash.io.tables.units import KD_UNITS, UNITS, Unit
from gcdash.io.tables.wide import REPLICATE
from gcdash.model.compiled import Floats
from gcdash.model.errors import quoted

_WRITTEN = {"kcal": {"kcal"}, "kj": {"kj"}, "fold": {"fold"}, "fold_ka": {"fold"}, "kd": set(MOLAR)}
"""The units that a cell may have written in it, by the unit of its column."""
_SIDES = "the mutants", "the wild type"


@dataclass(frozen=True, eq=False)
class Effects:
    """`rows` holds the position in the table of each value used; the arrays run alongside it."""

    rows: list[int]
    values: Floats
    delta_x: Floats
    weights: Floats
    skipped: tuple[LeftOut, ...]
    filtered: tuple[LeftOut, ...]
    notes: list[str]


def read_effects(table: Table, choices: SpectrumChoices, kt: float) -> Effects:
    """`choices` must be complete."""
    column, unit = str(choices.column), UNITS[str(choices.unit)]
    skipped, filtered, notes = Tally(table.set_aside), Tally(), list[str]()
    rows = filter_rows(table, choices.filters, filtered)
    if choices.singles:
        rows = _singles(table, str(choices.mutation_column), rows, skipped, filtered)
    values, wild = _values_and_wild_type(table, choices, unit, notes)
    counts = read_column(table, choices.count_column, notes, choices.decimal) if choices.count_column else []
    weights = [_weight(count) for count in counts]
    sources = {"": (column, values), "wild type: ": (choices.wild_type_column, wild)}
    for prefix, (name, numbers) in (sources | {"count: ": (choices.count_column, weights)}).items():
        cells = table.cells(name or column)
        for i in rows if numbers else ():
            if isinstance(reason := numbers[i], str):
                skipped.add(prefix + reason, cells[i], table.lines[i])
        rows = [i for i in rows if not isinstance(numbers[i], str)] if numbers else rows
    if not rows:
        reasons = "; ".join(map(str, skipped.result() + filtered.result()))
        text = f"No row has a usable value in {quoted(column)}. Left out: {reasons}.{table.advice}"
        raise ChoiceError("column", text)

    def used(numbers: list[float | str]) -> Floats:
        return np.array([numbers[i] for i in rows], dtype=float) if numbers else np.ones(len(rows))

    delta_x = unit.delta_x(used(values), used(wild) if wild else None, str(choices.sign), kt)
    if REPLICATE in table.columns[1:]:  # without any other column, a line is not one mutant
        _, first, line = np.unique([table.lines[i] for i in rows], return_index=True, return_inverse=True)
        rows, delta_x = [rows[i] for i in first], np.bincount(line, delta_x) / np.bincount(line)
        notes.append("Each row's replicates were averaged, as energies. What is left out counts by the cell.")
    return Effects(rows, used(values), delta_x, used(weights), skipped.result(), filtered.result(), notes)


def _singles(table: Table, column: str, rows: list[int], skipped: Tally, filtered: Tally) -> list[int]:
    kinds, labels = kinds_and_labels(table, column)
    for i in rows:
        if kinds[i] != SINGLE:
            (skipped if kinds[i] == UNRECOGNISED else filtered).add(kinds[i], labels[i], table.lines[i])
    if kept := [i for i in rows if kinds[i] == SINGLE]:
        return kept
    text = f"No row of {quoted(column)} names a single mutation such as Y33A."
    raise ChoiceError("mutation_column", f"{text} The first has {quoted(labels[rows[0]])}.", table.columns)


def _values_and_wild_type(
    table: Table, choices: SpectrumChoices, unit: Unit, notes: list[str]
) -> tuple[list[float | str], list[float | str]]:
    starred = choices.starred or ("skip" if REPLICATE in table.columns else "keep")
    values = read_column(table, str(choices.column), notes, choices.decimal, starred, unit.ratio)
    wild = [] if choices.wild_type_value is None else [_wild_type_value(choices, unit)] * table.row_count
    if choices.wild_type_column:
        wild = read_column(table, choices.wild_type_column, notes, choices.decimal, large=unit.ratio)
    scale, wild_scale = _concentrations(choices, values, wild, notes) if unit.key == "kd" else (1.0, 1.0)
    return [_plain(n, unit, scale) for n in values], [_plain(n, unit, wild_scale) for n in wild]


def _wild_type_value(choices: SpectrumChoices, unit: Unit) -> Number | str:
    given = choices.wild_type_value
    number = read_cell(str(given).strip())
    if isinstance(number, str) or isinstance(_plain(number, unit, 1.0), str):
        wanted = "a positive number, such as 44 or 44 nM" if unit.key == "kd" else "in the column's unit"
        raise ChoiceError("wild_type_value", f"The wild type's value must be {wanted}, not {quoted(given)}.")
    if unit.ratio and number.grouped is not None and isinstance(given, str):
        if not choices.decimal and number.mark == ",":
            text = f"Is the wild type's {quoted(given)} {number.value:g} or {number.grouped:g}?"
            raise ChoiceError("wild_type_value", text)
        if (number.mark == ",") != (choices.decimal in ("comma", ",")):
            return number._replace(value=number.grouped)
    return number


def _concentrations(
    choices: SpectrumChoices, values: list[Number | str], wild: list[Number | str], notes: list[str]
) -> tuple[float | None, float | None]:
    """The mol/L that a bare number stands for among the mutants and in the wild type; None where unknown."""
    other = choices.wild_type_column or ""
    scales = [KD_UNITS.get(choices.kd_unit or "") or molar_scale(str(choices.column)), molar_scale(other)]
    sides = [[number for number in side if isinstance(number, Number)] for side in (values, wild)]
    written = [{number.unit for number in side} & set(MOLAR) for side in sides]
    known = [bool(scale or units) for scale, units in zip(scales, written, strict=True)]
    if not any(known):
        notes.append("The mutants' and the wild type's Kd were taken to be in the same unit.")
        return 1.0, 1.0
    if not all(known):
        side, bare = known.index(True), known.index(False)
        text = f"The Kd of {_SIDES[side]} has a unit and that of {_SIDES[bare]} has none"
        same = scales[side] or MOLAR[min(written[side])]
        sizes = [np.median([n.value * MOLAR.get(n.unit, same) for n in each] or same) for each in sides]
        far_apart = not sizes[1] / 30 <= sizes[0] <= sizes[1] * 300 and not (bare and other)
        if molar := sizes[bare] / same < 1e-5:
            notes.append(f"{text}, but is so small that it was taken as mol/L.")
        elif far_apart or (len(written[side]) > 1 and not scales[side]):
            raise ChoiceError("wild_type_value" if bare else "kd_unit", f"{text}. Which is it?", KD_UNITS)
        else:
            notes.append(f"{text}, so the same unit was taken for both.")
        scales[bare] = 1.0 if molar else same
    return scales[0], scales[1]


def _plain(number: Number | str, unit: Unit, scale: float | None) -> float | str:
    """A number on the common scale, or the reason why it cannot be used."""
    if isinstance(number, str) or (number.unit and number.unit not in _WRITTEN.get(unit.key, ())):
        return number if isinstance(number, str) else "in another unit"
    if (factor := MOLAR.get(number.unit, scale)) is None:
        return "no unit, where other cells have one"
    return "zero or negative" if unit.ratio and number.value * factor <= 0 else number.value * factor


def _weight(count: Number | str) -> float | str:
    if isinstance(count, str) or count.unit not in ("", "%"):
        return count if isinstance(count, str) else "in another unit"
    return count.value / (100 if count.unit else 1) if 0 <= count.value <= 1e9 else "negative or above 10⁹"
