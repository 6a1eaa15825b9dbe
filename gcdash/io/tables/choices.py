"""How to read a spectrum from a table: the choices, and those that its header makes clear."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

import numpy as np

from gcdash.io.tables import headers
from gcdash.io.tables.cells import MOLAR, Number, read_cell
from gcdash.io.tables.columns import read_column
from gcdash.io.tables.selection import WILD_TYPE, Filter, find_mutation_column, mutation_kinds
from gcdash.io.tables.table import ChoiceError, Question, Table, listed
from gcdash.io.tables.units import SIGNS, UNITS
from gcdash.model.errors import quoted

Choices = TypeVar("Choices")


@dataclass(frozen=True, kw_only=True)
class SpectrumChoices:
    """None leaves a choice to the header. For the columns that a table may lack, "" says there is none."""

    column: str | None = None
    unit: str | None = None
    """A key of `UNITS`."""
    sign: str | None = None
    """One of `SIGNS`: which values mean weaker binding. None takes the unit's own."""
    wild_type_column: str | None = None
    wild_type_value: str | float | None = None
    """In the column's unit, or with its own, as in "44 nM". It overrides `wild_type_column`."""
    count_column: str | None = None
    """Makes the table a ready histogram."""
    filters: tuple[Filter, ...] = ()
    singles: bool = False
    mutation_column: str | None = None
    decimal: str | None = None
    """A key of `DECIMAL_MARKS`. It counts only for cells such as 1,234."""


@dataclass(frozen=True)
class Guess(Generic[Choices]):
    """Choices filled in as far as is clear. The table can be read once there are no `questions`."""

    choices: Choices
    questions: tuple[Question, ...]
    notes: tuple[str, ...]

    def raise_first_question(self) -> None:
        """Raise `ChoiceError` if anything is still to be asked."""
        if self.questions:
            question = self.questions[0]
            raise ChoiceError(question.field, question.text, question.options)


def settle(
    table: Table, choices: Choices, *steps: Callable[[Table, Choices, list[str]], Choices]
) -> Guess[Choices]:
    """Take every step, keeping the question of each one that cannot decide."""
    questions: dict[str, Question] = {}
    notes: list[str] = []
    for step in steps:
        try:
            choices = step(table, choices, notes)
        except ChoiceError as error:
            questions.setdefault(error.field, error.question)
    return Guess(choices, tuple(questions.values()), tuple(notes))


def guess_spectrum_choices(table: Table, choices: SpectrumChoices | None = None) -> Guess[SpectrumChoices]:
    """Fill in what the header makes clear, and ask about the rest. Choices already made stay."""
    return settle(table, choices or SpectrumChoices(), *STEPS, _decimal)


def _column(table: Table, choices: SpectrumChoices, notes: list[str]) -> SpectrumChoices:
    if choices.column:
        return replace(choices, column=table.find(choices.column))
    numeric = [name for name in table.numeric_columns if not headers.is_spread(name)]
    changes = [name for name in numeric if headers.is_change(name)]
    constants = _raw([name for name in numeric if headers.is_kd(name) and not headers.is_wild_type(name)])
    constants = [name for name in constants if name not in changes]
    in_unit = [name for name in changes + constants if headers.effect_unit(name) == choices.unit]
    energies = [name for name in changes if headers.says(name, "dd g")]
    if choices.unit in (None, "kcal", "kj"):
        in_unit = (in_unit if choices.unit else []) or energies
    others = [name for name in numeric if not _is_count(name) and not _is_label(name)]
    found = in_unit or (constants if choices.unit == "kd" else changes or constants) or others
    if len(found) != 1:
        among = f": {listed(found, 'or')}" if found else ""
        options = table.numeric_columns or table.columns
        raise ChoiceError("column", f"Which column holds the mutations' effects on binding{among}?", options)
    return replace(choices, column=found[0])


def _unit(table: Table, choices: SpectrumChoices, notes: list[str]) -> SpectrumChoices:
    if choices.unit and choices.unit not in UNITS:
        text = f"The unit must be one of {', '.join(UNITS)}, not {quoted(choices.unit)}."
        raise ChoiceError("unit", text, UNITS)
    if choices.unit or choices.column not in table.columns:
        return choices
    unit = headers.effect_unit(choices.column)
    if unit is None:
        written = {n.unit for n in map(read_cell, table.cells(choices.column, 200)) if isinstance(n, Number)}
        unit = written.pop() if written in ({"kcal"}, {"kj"}) else "kd" if written & set(MOLAR) else None
    if unit is None:
        text = f"What unit is {quoted(choices.column)} in? Its name does not say."
        if headers.says(choices.column, "dd g"):
            text = f"Is {quoted(choices.column)} in kcal/mol or kJ/mol? Its name does not say."
        elif headers.says(choices.column, "fold|ratio"):
            text = f"Does a value above 1 in {quoted(choices.column)} mean weaker or tighter binding?"
        raise ChoiceError("unit", text, UNITS)
    return replace(choices, unit=unit)


def _sign(table: Table, choices: SpectrumChoices, notes: list[str]) -> SpectrumChoices:
    if choices.sign and choices.sign not in SIGNS:
        text = f"The sign that means weaker binding must be positive or negative, not {quoted(choices.sign)}."
        raise ChoiceError("sign", text, SIGNS)
    if not choices.sign and choices.unit in ("kcal", "kj") and headers.is_reversed(choices.column or ""):
        notes.append(f"By its name, {quoted(choices.column)} is the wild type's energy less the mutant's.")
        return replace(choices, sign="negative")
    return choices


def _mutations(table: Table, choices: SpectrumChoices, notes: list[str]) -> SpectrumChoices:
    column = choices.mutation_column
    column = (
        find_mutation_column(table) if column is None else column and table.find(column, "mutation_column")
    )
    if choices.singles and not column:
        text = "Which column names the mutations, as in Y33A? It is needed to keep single mutations only."
        raise ChoiceError("mutation_column", text, table.columns)
    return replace(choices, mutation_column=column)


def _wild_type(table: Table, choices: SpectrumChoices, notes: list[str]) -> SpectrumChoices:
    if choices.wild_type_value not in (None, ""):
        return replace(choices, wild_type_column=None)
    if choices.wild_type_column:
        name = table.find(choices.wild_type_column, "wild_type_column")
        if name == choices.column:
            text = f"{quoted(name)} cannot hold both the mutants and the wild type."
            raise ChoiceError("wild_type_column", text, table.numeric_columns)
        return replace(choices, wild_type_column=name, wild_type_value=None)
    if choices.unit != "kd" or choices.column not in table.columns:
        return replace(choices, wild_type_value=None)
    others = [name for name in table.numeric_columns if name != choices.column]
    found = [name for name in others if headers.is_wild_type(name) and not headers.is_spread(name)]
    found = _raw([n for n in found if headers.is_kd(n) or headers.says(n, "^(?:wt|wild ?type)(?: .?m)?$")])
    if len(found) == 1 and choices.wild_type_column is None:
        return replace(choices, wild_type_column=found[0], wild_type_value=None)
    if not found and choices.mutation_column in table.columns:
        kinds, cells = mutation_kinds(table, choices.mutation_column), table.cells(choices.column)
        rows = [i for i, kind in enumerate(kinds) if kind == WILD_TYPE]
        if len({cells[i] for i in rows}) == 1 and isinstance(read_cell(cells[rows[0]]), Number):
            notes.append(f"The wild type's Kd, {cells[rows[0]]}, was taken from line {table.lines[rows[0]]}.")
            return replace(choices, wild_type_value=cells[rows[0]])
    raise ChoiceError("wild_type_column", "What is the wild type's Kd? Give its column or its value.", others)


def _counts(table: Table, choices: SpectrumChoices, notes: list[str]) -> SpectrumChoices:
    if choices.count_column:
        name = table.find(choices.count_column, "count_column")
        if name == choices.column:
            raise ChoiceError("count_column", f"{quoted(name)} cannot hold both the values and their counts.")
        return replace(choices, count_column=name)
    if choices.count_column == "" or choices.column not in table.columns:
        return choices
    others = [name for name in table.numeric_columns if name != choices.column]
    others += [name for name in table.columns if _is_count(name) and not any(table.cells(name, 100))]
    named = [name for name in others if _is_count(name)]
    if not others or choices.singles or choices.mutation_column not in (None, "", *named):
        return choices
    binned = _are_bins(table.cells(choices.column, 2000))
    if binned and named and _are_alike(named):
        notes.append(f"The table was read as a histogram, with the weight of each row in {quoted(named[0])}.")
        return replace(choices, count_column=named[0])
    if not named and not (binned and table.row_count > 4):
        return choices
    where = listed(named or others, "or")
    text = f"Is this a histogram, with its counts in {where}, or is each row one mutation?"
    raise ChoiceError("count_column", text, others)


def _are_bins(cells: list[str]) -> bool:
    """Whether the values are all different and evenly spaced, but for a few gaps."""
    values = [number.value for number in map(read_cell, cells) if isinstance(number, Number)]
    gaps = np.diff(np.sort(np.clip(values, -1e9, 1e9)))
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


STEPS = (_column, _unit, _sign, _mutations, _wild_type, _counts)


def _raw(names: list[str]) -> list[str]:
    """SKEMPI repeats each affinity in a "parsed" column, which shows a bound as if it were exact."""
    return [name for name in names if not headers.says(name, "parsed")] or names


def _is_count(name: str) -> bool:
    return headers.says(name, "counts?|frequency|freq|share|fraction|percent|probability|weights?") or bool(
        headers.says(name, "^(?:n|w|(?:n |number of |number |no of )?(?:mutations|mutants)|number)$")
    )


def _are_alike(names: list[str]) -> bool:
    """One column of weights, or counts followed by their shares."""
    return all(headers.says(name, "share|fraction|percent|probability") for name in names[1:])


def _is_label(name: str) -> bool:
    return headers.says(name, "id|index|position|pos|site|residue|ph|temp|temperature|replicate")
