"""How to read a spectrum from a table: the choices, and those that its header makes clear."""

import re
from dataclasses import dataclass, replace

import numpy as np

from gcdash.io.tables import headers, mutations, wide
from gcdash.io.tables.cells import MOLAR, is_number, numbers_in
from gcdash.io.tables.columns import read_column
from gcdash.io.tables.headers import says
from gcdash.io.tables.selection import filter_rows
from gcdash.io.tables.steps import CommonChoices, Guess, settle
from gcdash.io.tables.table import ChoiceError, Table, Tally, check_option, listed
from gcdash.io.tables.units import KD_UNITS, SIGNS, UNITS
from gcdash.model.errors import quoted

_LOGARITHMS = ("log10ka", "log10kd")
_SHARE = "share|fraction|percent|probability"
_COUNT = f"counts?|frequency|freq|{_SHARE}|weights?|^(?:n|w|number|(?:n |number (?:of )?|no of )?mut\\w+s)$"
_LABEL = "id|index|position|pos|site|residue|ph|temp|temperature|replicate"


@dataclass(frozen=True, kw_only=True)
class SpectrumChoices(CommonChoices):
    column: str | None = None
    unit: str | None = None
    """A key of `UNITS`."""
    sign: str | None = None
    """One of `SIGNS`: which values mean weaker binding. None takes the header's, or the unit's own."""
    kd_unit: str | None = None
    """A key of `KD_UNITS`: the concentration in which a column of Kd counts."""
    wild_type_column: str | None = None
    wild_type_value: str | float | None = None
    """In the column's unit, or with its own, as in "44 nM". It overrides `wild_type_column`."""
    count_column: str | None = None
    """Makes the table a ready histogram."""
    singles: bool = False
    mutation_column: str | None = None
    """Several are joined as in "heavy + light"."""


def guess_spectrum_choices(table: Table, choices: SpectrumChoices | None = None) -> Guess[SpectrumChoices]:
    """Fill in what the header makes clear, and ask about the rest. Choices already made stay."""
    return settle(table, choices or SpectrumChoices(), *STEPS, _decimal)[1]


def _column(table: Table, choices: SpectrumChoices, notes: list[str]) -> SpectrumChoices:
    sets = wide.measures(table, None, (), choices.across)
    numeric = [name for name in sets if not headers.is_spread(name)]
    changes = [name for name in numeric if headers.is_change(name)]
    constants = [n for n in numeric if headers.is_kd(n) or headers.effect_unit(n) in _LOGARITHMS]
    constants = _raw([name for name in constants if name not in changes and not headers.is_wild_type(name)])
    in_unit = [name for name in changes + constants if headers.effect_unit(name) == choices.unit]
    if choices.unit in (None, "kcal", "kj"):
        in_unit = (in_unit if choices.unit else []) or [name for name in changes if says(name, "dd g")]
    matrix = [name for name in numeric if wide.across_key(table, sets[name]) != wide.REPLICATE]
    others = [name for name in numeric if sets[name] or not says(name, f"{_COUNT}|{_LABEL}")]
    found = matrix or in_unit or (constants if choices.unit == "kd" else changes or constants) or others
    found = [choices.column] if choices.column else found
    name, across = wide.choose(table, sets, choices.across, found, "column", "the effects on binding")
    return replace(choices, column=name, across=across)


def _long(table: Table, choices: SpectrumChoices, notes: list[str]) -> Table:
    across = choices.across or ()
    return wide.lengthened(table, str(choices.column), across, wide.across_key(table, across), notes)


def _unit(table: Table, choices: SpectrumChoices, notes: list[str]) -> SpectrumChoices:
    check_option("unit", choices.unit, UNITS)
    check_option("kd_unit", choices.kd_unit, KD_UNITS)
    column = str(choices.column)
    unit = choices.unit or ("kd" if choices.kd_unit else headers.effect_unit(column))
    if unit == "kd" and not choices.unit and (doubt := logarithm_doubt(table, choices)):
        raise ChoiceError("unit", f"{doubt} Which unit is it?", UNITS)
    written = {number.unit for number in numbers_in(table.cells(column, 200))}
    unit = unit or (min(written) if written in ({"kcal"}, {"kj"}) else "kd" if written & set(MOLAR) else None)
    if unit is None:
        text = f"What unit is {quoted(column)} in? Its name does not say."
        if says(column, "dd g"):
            text = f"Is {quoted(column)} in kcal/mol or kJ/mol? Its name does not say."
        elif says(column, "fold|ratio") and not says(column, "log|ln"):
            text = f"Does a value above 1 in {quoted(column)} mean weaker or tighter binding?"
        raise ChoiceError("unit", text, UNITS)
    return replace(choices, unit=unit)


def _are_logarithms(table: Table, column: str, share: float = 0.5) -> bool:
    """Whether more than this share of the values lie where those of log₁₀ Kd or −log₁₀ Kd do."""
    numbers = numbers_in(table.cells(column, 200))
    return sum(3.5 <= abs(n.value) <= 13 and not n.unit for n in numbers) > share * len(numbers)


def logarithm_doubt(table: Table, choices: SpectrumChoices) -> str | None:
    """A sentence, if a column of Kd in no stated concentration may hold logarithms."""
    column, given = str(choices.column), numbers_in([str(choices.wild_type_value)])
    stated = choices.kd_unit or (headers.molar_scale(column) or 1) < 1 or any(n.unit for n in given)
    if stated or table.row_count < 3 or not _are_logarithms(table, column, 0.9):
        return None
    return f"By their size, the values in {quoted(column)} may be −log₁₀ Kd (the unit log10ka), not Kd."


def _sign(table: Table, choices: SpectrumChoices, notes: list[str]) -> SpectrumChoices:
    check_option("sign", choices.sign, SIGNS)
    column, unit = str(choices.column), UNITS.get(choices.unit or "")
    if choices.sign or unit is None or unit.ratio:
        return choices
    if (sign := headers.stated_sign(column)) or not headers.is_reversed(column):
        return replace(choices, sign=sign)
    notes.append(text := f"By its name, {quoted(column)} has its sign reversed.")
    if unit.key in _LOGARITHMS and not headers.effect_unit(column):  # the unit may allow for it, or not
        raise ChoiceError("sign", f"{text} Do positive or negative values mean weaker binding?", SIGNS)
    return choices if unit.key in _LOGARITHMS else replace(choices, sign="negative")


def _mutations(table: Table, choices: SpectrumChoices, notes: list[str]) -> SpectrumChoices:
    if (column := choices.mutation_column) is None:
        column = wide.MUTANT if wide.MUTANT in table.columns else mutations.find_mutation_column(table)
    if choices.singles and not column:
        text = "Which column names the mutations, as in Y33A? It is needed to keep single mutations only."
        raise ChoiceError("mutation_column", text, table.columns)
    return replace(choices, mutation_column=column and " + ".join(mutations.columns_of(table, column)))


def _wild_type(table: Table, choices: SpectrumChoices, notes: list[str]) -> SpectrumChoices:
    if choices.wild_type_value not in (None, ""):
        return replace(choices, wild_type_column=None)
    column, choices = str(choices.column), replace(choices, wild_type_value=None)
    others = [name for name in table.numeric_columns if name != column]
    if given := choices.wild_type_column:
        return replace(choices, wild_type_column=table.other(given, "wild_type_column", column))
    levels = choices.unit in _LOGARITHMS and not headers.is_change(column) and _are_logarithms(table, column)
    if choices.unit != "kd" and not levels:
        return choices
    found = [name for name in others if headers.is_wild_type(name) and not headers.is_spread(name)]
    alike = [n for n in found if (_are_logarithms(table, n) if levels else headers.is_kd(n))]
    found = _raw([name for name in found if name in alike or says(name, "^(?:wt|wild ?type)(?: .?m)?$")])
    if len(found) == 1 and choices.wild_type_column is None:
        return replace(choices, wild_type_column=found[0])
    if not found and choices.mutation_column and (value := _wild_type_row(table, choices, notes)):
        return replace(choices, wild_type_value=value)
    text = f"What is the wild type's {'value' if levels else 'Kd'}? Give its column or its value."
    raise ChoiceError("wild_type_column", text + table.advice, others)


def _wild_type_row(table: Table, choices: SpectrumChoices, notes: list[str]) -> str | float | None:
    """The one value of the wild type's rows. Silent changes count only where no row is called WT."""
    kinds, labels = mutations.kinds_and_labels(table, str(choices.mutation_column))
    cells, kept = table.cells(str(choices.column)), filter_rows(table, choices.filters, Tally())
    own = [i for i in kept if kinds[i] == mutations.WILD_TYPE and is_number(cells[i])]
    own = [i for i in own if not re.match(r"\S*\d", labels[i])] or own
    value: str | float | None = cells[own[0]] if len({cells[i] for i in own}) == 1 else None
    sizes = [n.value for n in numbers_in(cells[i] for i in own) if n.value > 0 and not n.unit]
    if not value and len(sizes) == len(own) and len({table.lines[i] for i in own}) == 1:  # its replicates
        value = float(f"{np.exp(np.log(sizes).mean()) if choices.unit == 'kd' else np.mean(sizes):.6g}")
    if value:
        notes.append(f"The wild type's value, {value}, was taken from line {table.lines[own[0]]}.")
    return value


def _counts(table: Table, choices: SpectrumChoices, notes: list[str]) -> SpectrumChoices:
    if given := choices.count_column:
        return replace(choices, count_column=table.other(given, "count_column", choices.column))
    others = [name for name in table.numeric_columns if name != choices.column]
    others += [name for name in table.columns if says(name, _COUNT) and not any(table.cells(name, 100))]
    named = [name for name in others if says(name, _COUNT)]
    of_mutants = choices.singles or choices.across or choices.mutation_column not in (None, "", *named)
    if choices.count_column == "" or not others or of_mutants:
        return choices
    binned = _are_bins(table.cells(str(choices.column), 2000))
    if binned and named and all(says(name, _SHARE) for name in named[1:]):  # counts, then their shares
        notes.append(f"The table was read as a histogram, with the weight of each row in {quoted(named[0])}.")
        return replace(choices, count_column=named[0])
    texts = [name for name in table.columns if name not in (*others, choices.column)]
    rows_have_names = any(not says(name, "bins?|range|interval|class") for name in texts)
    if (named and (binned or not rows_have_names)) or (binned and table.row_count > 4):
        where = listed(named or others, "or")
        text = f"Is this a histogram, with its counts in {where}, or is each row one mutation?"
        raise ChoiceError("count_column", text, others)
    return choices


def _are_bins(cells: list[str]) -> bool:
    """Whether the values are all different and evenly spaced, but for a few gaps."""
    gaps = np.diff(np.sort(np.clip([number.value for number in numbers_in(cells)], -1e9, 1e9)))
    if len(gaps) < 2 or gaps.min() < 1e-9:
        return False
    steps = gaps / gaps.min()
    return bool(np.median(steps) < 2.1 and np.allclose(steps, np.rint(steps), atol=0.05))


def _decimal(table: Table, choices: SpectrumChoices, notes: list[str]) -> SpectrumChoices:
    ratio = choices.unit in UNITS and UNITS[choices.unit].ratio
    for column in (choices.count_column, *((choices.column, choices.wild_type_column) if ratio else ())):
        if column in table.columns:
            read_column(table, column, [], choices.decimal)
    return choices


def _raw(names: list[str]) -> list[str]:
    """SKEMPI repeats each affinity in a "parsed" column, which shows a bound as if it were exact."""
    return [name for name in names if not says(name, "parsed")] or names


STEPS = (_column, _long, _unit, _sign, _mutations, _wild_type, _counts)
