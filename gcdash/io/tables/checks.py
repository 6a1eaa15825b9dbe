"""Signs that a table was read with the wrong column, unit or sign, or that its values need care."""

from collections.abc import Iterator

import numpy as np

from gcdash.io.tables import headers
from gcdash.io.tables.cells import BOUND, NO_BINDING, UNCLEAR_SIGN
from gcdash.io.tables.choices import SpectrumChoices
from gcdash.io.tables.effects import Effects
from gcdash.io.tables.selection import SEVERAL, WILD_TYPE, mutation_kind, mutation_labels
from gcdash.io.tables.table import Table, rows
from gcdash.io.tables.units import UNITS
from gcdash.model.compiled import Ints
from gcdash.model.errors import quoted
from gcdash.model.notation import percent, pretty
from gcdash.model.spectrum import BIN_WIDTH, FIRST_BIN

_FEW_ROWS = 30
_LABELS_CHECKED = 10_000


def find_warnings(table: Table, choices: SpectrumChoices, effects: Effects, bins: Ints) -> tuple[str, ...]:
    shape = _histogram(effects) if choices.count_column else _mutations(table, choices, effects)
    return (
        *_sign(effects, bins),
        *_names(choices),
        *_size(choices, effects, bins),
        *shape,
        *_losses(effects),
    )


def _sign(effects: Effects, bins: Ints) -> Iterator[str]:
    better, worse = effects.weights[bins < 0].sum(), effects.weights[bins > 0].sum()
    if better > worse:
        which = (
            "Most of these mutations"
            if 2 * better > effects.weights.sum()
            else "Most mutations with an effect"
        )
        yield f"{which} improve binding. That is rare unless they were picked for it, so check the sign."


def _names(choices: SpectrumChoices) -> Iterator[str]:
    column, stated = str(choices.column), headers.effect_unit(str(choices.column))
    if stated and stated != choices.unit:
        yield (
            f"By its name, {quoted(column)} holds {UNITS[stated].label}, but it was read as "
            f"{UNITS[str(choices.unit)].label}."
        )
    absolute = headers.says(column, "d ?g|pkd|^log(?: 10)? k ?[ad]") and not headers.is_change(column)
    if absolute and not choices.wild_type_column and choices.wild_type_value is None:
        yield f"By its name, {quoted(column)} may hold affinities, not changes. If so, give the wild type's."
    if headers.is_spread(column):
        yield f"By its name, {quoted(column)} holds uncertainties or limits, not effects."
    if any(headers.says(name or "", "parsed") for name in (column, choices.wild_type_column)):
        yield (
            "SKEMPI's “parsed” columns show bounds such as >1E-04 as if they were exact. "
            "Use the raw affinity columns, so that those rows are left out."
        )


def _size(choices: SpectrumChoices, effects: Effects, bins: Ints) -> Iterator[str]:
    used = effects.weights > 0
    size, values, weights = np.abs(effects.delta_x[used]), effects.values[used], effects.weights[used]
    typical = float(np.quantile(size, 0.5, weights=weights, method="inverted_cdf"))
    large = float(np.quantile(size, 0.8, weights=weights, method="inverted_cdf"))
    compared = bool(choices.wild_type_column) or choices.wild_type_value is not None
    if typical > 3.5 or large > 6:
        if choices.unit == "kd":
            cause = "Are the mutants and the wild type in the same unit?"
        else:
            other = "kJ/mol" if choices.unit == "kcal" else "another unit"
            cause = f"Are they in {other}, or not changes at all?"
        yield f"These effects are unusually large: a fifth reach {pretty(large)} kcal/mol or more. {cause}"
    elif not bins[used].any():
        yield "Every value falls in the bin of no change. Check the column and the unit."
    elif len(values) >= 20 and values.min() > 0 and not (compared or UNITS[str(choices.unit)].ratio):
        yield "Every value is above zero. Are they fold changes or Kd, rather than differences?"
    if beyond := int((bins < FIRST_BIN).sum()):
        yield (
            f"No mutation gains more than {-FIRST_BIN * BIN_WIDTH:g} kcal/mol, yet this is claimed in "
            f"{rows(beyond)}, now in the first bin. Is it a code for a missing value?"
        )


def _mutations(table: Table, choices: SpectrumChoices, effects: Effects) -> Iterator[str]:
    count = len(effects.rows)
    if count < _FEW_ROWS:
        yield f"The spectrum rests on only {rows(count)}, so each bin's share is very uncertain."
    worst = effects.values[effects.delta_x.argmax()]
    pile = int((effects.values == worst).sum())
    rest = np.unique(effects.values[effects.values != worst], return_counts=True)[1]
    neighbours = rest[-5:] if worst == effects.values.max() else rest[:5]
    if pile >= max(5, 0.005 * count, 3 * neighbours.max(initial=0)) and effects.delta_x.max() > 1:
        yield (
            f"The most harmful value is the same in {rows(pile)}. It may be the assay's limit, or stand for "
            "“no binding”, rather than be a measurement."
        )
    if choices.mutation_column and not choices.singles:
        labels = mutation_labels(table, choices.mutation_column)
        if not labels[effects.rows[-1]] and labels.count("") == 1:
            yield f"The last row, on line {table.lines[effects.rows[-1]]}, names no mutation. Is it a total?"
        kinds = [mutation_kind(labels[i]) for i in effects.rows[:: 1 + count // _LABELS_CHECKED]]
        for kind, what in ((SEVERAL, "hold several mutations"), (WILD_TYPE, "are the wild type")):
            if kind in kinds:
                yield (
                    f"{percent(kinds.count(kind) / len(kinds), 2)} of the rows used {what}. The model "
                    "takes one mutation at a time, so consider keeping single mutations only."
                )


def _histogram(effects: Effects) -> Iterator[str]:
    places = np.unique(effects.delta_x) / BIN_WIDTH
    if np.abs(places - np.rint(places)).max() > 0.05 or (len(places) > 2 and np.diff(places).min() > 1.5):
        yield (
            f"The histogram's bins are not the model's, which are {BIN_WIDTH} kcal/mol wide and centred on "
            "its multiples. Each value was taken as a centre and went whole into the nearest bin."
        )


def _losses(effects: Effects) -> Iterator[str]:
    lost = sum(item.count for item in effects.skipped if item.reason in (BOUND, NO_BINDING))
    if lost >= 0.1 * (lost + len(effects.rows)):
        yield (
            f"Leaving out {rows(lost)} with only a bound or no binding makes the mutations look less harmful "
            "than they are."
        )
    for item in effects.skipped:
        if item.reason == UNCLEAR_SIGN:
            yield (
                f"Values such as {quoted(item.example)} were left out, which biases the spectrum if they are "
                "negative numbers. Write those with a minus sign in front."
            )
    skipped = sum(item.count for item in effects.skipped)
    if skipped > len(effects.rows):
        yield f"More rows were skipped ({skipped:,}) than used ({len(effects.rows):,})."
