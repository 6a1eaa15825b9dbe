"""Signs that a table was read with the wrong column, unit or sign, or that its values need care."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from gcdash.io.tables import headers
from gcdash.io.tables.cells import BOUND, NO_BINDING, UNCLEAR_SIGN
from gcdash.io.tables.choices import SpectrumChoices, logarithm_doubt
from gcdash.io.tables.effects import Effects
from gcdash.io.tables.mutations import NOT_SUBSTITUTION, SEVERAL, WILD_TYPE, kinds_and_labels
from gcdash.io.tables.table import Table, rows
from gcdash.io.tables.units import UNITS
from gcdash.model.compiled import Ints
from gcdash.model.errors import quoted
from gcdash.model.notation import percent, pretty
from gcdash.model.spectrum import BIN_WIDTH, FIRST_BIN

_FEW_ROWS, _LABELS_CHECKED = 30, 10_000
_NOT_SINGLE = {SEVERAL: "hold several mutations", WILD_TYPE: "are the wild type"}
_NOT_SINGLE |= {NOT_SUBSTITUTION: "are stops, insertions or deletions"}


def find_warnings(table: Table, choices: SpectrumChoices, effects: Effects, bins: Ints) -> tuple[str, ...]:
    shape = _histogram(effects) if choices.count_column else _mutations(table, choices, effects)
    sign, size = _sign(effects, bins), _size(choices, effects, bins)
    return (*sign, *_names(table, choices), *size, *shape, *_losses(effects))


def _sign(effects: Effects, bins: Ints) -> Iterator[str]:
    better, worse = effects.weights[bins < 0].sum(), effects.weights[bins > 0].sum()
    if better > worse:
        most = 2 * better > effects.weights.sum()
        which = "Most of these mutations" if most else "Most mutations with an effect"
        yield f"{which} improve binding. That is rare unless they were picked for it, so check the sign."


def _names(table: Table, choices: SpectrumChoices) -> Iterator[str]:
    column, stated = str(choices.column), headers.effect_unit(str(choices.column))
    if stated and stated != choices.unit:
        read_as = UNITS[str(choices.unit)].label
        yield f"By its name, {quoted(column)} holds {UNITS[stated].label}, but it was read as {read_as}."
    if choices.unit == "kd" and (doubt := logarithm_doubt(table, choices)):
        yield doubt
    absolute = headers.says(column, "d ?g|pkd|^log(?: 10)? k ?[ad]") and not headers.is_change(column)
    if absolute and not choices.wild_type_column and choices.wild_type_value is None:
        yield f"By its name, {quoted(column)} may hold affinities, not changes. If so, give the wild type's."
    if headers.is_spread(column):
        yield f"By its name, {quoted(column)} holds uncertainties or limits, not effects."
    if any(headers.says(name or "", "parsed") for name in (column, choices.wild_type_column)):
        yield "SKEMPI's “parsed” columns show bounds such as >1E-04 as exact. Use the raw affinity columns."


def _size(choices: SpectrumChoices, effects: Effects, bins: Ints) -> Iterator[str]:
    used = effects.weights > 0
    size, values, weights = np.abs(effects.delta_x[used]), effects.values[used], effects.weights[used]
    typical, large = np.quantile(size, (0.5, 0.8), weights=weights, method="inverted_cdf").tolist()
    compared = bool(choices.wild_type_column) or choices.wild_type_value is not None
    if typical > 3.5 or large > 6:
        other = "kJ/mol" if choices.unit == "kcal" else "another unit"
        cause = f"Are they in {other}, or not changes at all?"
        cause = "Are the mutants and the wild type in the same unit?" if choices.unit == "kd" else cause
        yield f"These effects are unusually large: a fifth reach {pretty(large)} kcal/mol or more. {cause}"
    elif not values.any():
        yield "Every value is 0. If they come from formulas, those were never computed."
    elif not bins[used].any():
        yield "Every value falls in the bin of no change. Check the column and the unit."
    elif len(values) >= 20 and values.min() > 0 and not (compared or UNITS[str(choices.unit)].ratio):
        yield "Every value is above zero. Are they fold changes or Kd, rather than differences?"
    if beyond := int((bins < FIRST_BIN).sum()):
        text = f"No mutation gains over {-FIRST_BIN * BIN_WIDTH:g} kcal/mol, yet {rows(beyond)} would."
        yield f"{text} They went into the first bin. Is that a code for a missing value?"


def _mutations(table: Table, choices: SpectrumChoices, effects: Effects) -> Iterator[str]:
    count = len(effects.rows)
    if count < _FEW_ROWS:
        yield f"The spectrum rests on only {rows(count)}, so each bin's share is very uncertain."
    worst = effects.values[effects.delta_x.argmax()]
    pile = int((effects.values == worst).sum())
    rest = np.unique(effects.values[effects.values != worst], return_counts=True)[1]
    neighbours = rest[-5:] if worst == effects.values.max() else rest[:5]
    if pile >= max(5, 0.005 * count, 3 * neighbours.max(initial=0)) and effects.delta_x.max() > 1:
        text = f"The most harmful value is the same in {rows(pile)}."
        yield f"{text} It may be the assay's limit, or stand for “no binding”, rather than be a measurement."
    if choices.mutation_column and not choices.singles:
        sample = [table.rows[i] for i in effects.rows[:: -1 - count // _LABELS_CHECKED]]  # from the last up
        kinds, labels = kinds_and_labels(replace(table, rows=sample), choices.mutation_column)
        if not labels[0] and labels.count("") == 1:
            yield f"The last row, on line {table.lines[effects.rows[-1]]}, names no mutation. Is it a total?"
        for kind in filter(kinds.count, _NOT_SINGLE):
            text = f"{percent(kinds.count(kind) / len(kinds), 2)} of the rows used {_NOT_SINGLE[kind]}."
            yield f"{text} The model takes one mutation at a time, so consider keeping single mutations only."


def _histogram(effects: Effects) -> Iterator[str]:
    places = np.unique(effects.delta_x) / BIN_WIDTH
    if np.abs(places - np.rint(places)).max() > 0.05 or (len(places) > 2 and np.diff(places).min() > 1.5):
        text = f"The histogram's bins are not the model's, which are centred on multiples of {BIN_WIDTH}"
        yield f"{text} kcal/mol. Each value was taken as a centre and went whole into the nearest bin."


def _losses(effects: Effects) -> Iterator[str]:
    lost = sum(item.count for item in effects.skipped if item.reason in (BOUND, NO_BINDING))
    if lost >= 0.1 * (lost + len(effects.rows)):
        yield f"Leaving out {rows(lost)} with only a bound or no binding makes mutations look less harmful."
    for example in (quoted(item.example) for item in effects.skipped if item.reason == UNCLEAR_SIGN):
        yield f"Values such as {example} were left out. If they are negative, write a minus sign in front."
    if (skipped := sum(item.count for item in effects.skipped)) > len(effects.rows):
        yield f"More rows were skipped ({skipped:,}) than used ({len(effects.rows):,})."
