"""The numbers behind each plot, as tidy CSV: one row an observation, units in the column names.

The scenario, the seed and the version are columns too, not comment lines, so that Excel, pandas and R all
open the file with no options.
"""

import csv
import io
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, TextIO

import numpy as np

from gcdash._version import __version__
from gcdash.io.scenario import dump_spectrum
from gcdash.model.chance.step import Fate
from gcdash.model.infinite import infinite_log_total
from gcdash.model.parameters import BEYOND, QUANTITIES, Parameters
from gcdash.model.run import Result
from gcdash.model.spectrum import PAPER_SPECTRUM
from gcdash.studies.axes import Axis
from gcdash.studies.comparison import Comparison
from gcdash.studies.ensemble.all_or_none import AllOrNone
from gcdash.studies.ensemble.migration import MigrationCurve
from gcdash.studies.ensemble.result import Ensemble
from gcdash.studies.maps import OUTCOMES, Cells, ParameterMap

Row = dict[str, Any]
Table = Iterable[Row]

_MOST_DAYS = 2000
_FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")
_COLUMN_NAMES = {
    name: "_".join([name, *quantity.unit.replace("/", " ").replace("× the", "times").split()])
    for name, quantity in QUANTITIES.items()
}


def write_csv(table: Table, file: TextIO, line_end: str = "\r\n") -> None:
    """Write rows that all have the same keys, one at a time. Open `file` with newline=""."""
    writer = csv.writer(file, lineterminator=line_end)
    for number, row in enumerate(table):
        if number == 0:
            writer.writerow([*row, "gcdash_version"])
        writer.writerow([*map(_cell, row.values()), __version__])


def csv_bytes(table: Table) -> bytes:
    """UTF-8. Excel needs a byte-order mark to see that, and older R trips on one, so plain ASCII has none."""
    text = io.StringIO(newline="")
    write_csv(table, text)
    return text.getvalue().encode("ascii" if text.getvalue().isascii() else "utf-8-sig")


def _cell(value: Any) -> Any:
    if isinstance(value, str):  # an apostrophe keeps a spreadsheet from running text as a formula
        return f"'{value}" if value.lstrip().startswith(_FORMULA_STARTS) else value
    if isinstance(value, bool | np.bool_):
        return "TRUE" if value else "FALSE"
    return "" if value is None or not math.isfinite(value) else f"{value:.12g}"


def _columns(values: Mapping[str, Any]) -> Row:
    return {_COLUMN_NAMES.get(name, name): value for name, value in values.items()}


def scenario_columns(parameters: Parameters, also: Iterable[str] = ()) -> Row:
    """A parameter beyond the paper has a column while it is on, or if `also` names it."""
    beyond = {name: getattr(parameters, name) for name in BEYOND if name in (*also, *parameters.beyond())}
    paper = {name: value for name, value in parameters.numbers().items() if name not in BEYOND}
    spectrum = dump_spectrum(parameters.spectrum).get("spectrum", "paper")
    return {
        **_columns(paper | beyond),
        "spectrum": spectrum,
        "spectrum_name": parameters.spectrum.name,
        "cut_kcal_mol": parameters.spectrum.cut,
    }


def rows_of(constants: Row, **columns: Any) -> Iterator[Row]:
    for values in zip(*(np.asarray(column).tolist() for column in columns.values()), strict=True):
        yield {**dict(zip(columns, values, strict=True)), **constants}


def course_table(runs: Sequence[tuple[str, Result]]) -> Table:
    """Each named run, step by step; a very long one at every so many steps."""
    beyond = {key for _, result in runs for key in result.parameters.beyond()}
    for name, result in runs:
        course, parameters = result.course, result.parameters
        kept = np.union1d(
            np.arange(0, len(course.t), math.ceil(len(course.t) / _MOST_DAYS)), [len(course.t) - 1]
        )
        alive = np.where(course.population[kept] > 0, 1, np.nan)
        eq14 = infinite_log_total(parameters, course.t[kept]) if parameters.follows_paper else kept * np.nan
        more = {
            "mean_delta_log10_ka": course.mean_log10_ka[kept] * alive,
            "neutral_x_kcal_mol": 0 - parameters.drift * course.t[kept],
        }
        yield from rows_of(
            {"scenario": name, "outcome": result.outcome.value, **scenario_columns(parameters, beyond)},
            day=course.t[kept],
            living_cells=course.population[kept],
            total_affinity_fold=course.total_affinity[kept],
            mean_x_kcal_mol=course.mean_x[kept] * alive,
            strong_fraction=course.strong_fraction[kept] * alive,
            eq14_log10_cells=eq14 / math.log(10),
            **(more if beyond else {}),
        )


def distribution_table(result: Result) -> Table:
    found = result.distribution()
    living = found.counts >= 1
    totals = (found.counts * living).sum(axis=1, keepdims=True).clip(min=1)
    days, x = np.meshgrid(found.t, found.x, indexing="ij")
    held = found.counts > 0
    return rows_of(
        scenario_columns(result.parameters),
        day=days[held],
        x_kcal_mol=x[held],
        cells=found.counts[held],
        living=living[held],
        share_of_living=(found.counts * living / totals)[held],
    )


def _cell_row(cell: Any, scenario: Row, base: Parameters, changes: Mapping[str, float]) -> Row:
    mutated = base.replace(m_total=changes["m_total"]) if "m_total" in changes else base
    return {
        **scenario,
        **_columns(changes),
        "daughters_mutated_percent": 100 * mutated.mutated_share,
        "outcome": OUTCOMES[cell["outcome"]],
        "improvement_fold": cell["improvement"],
        "t_end_days": cell["t_end"],
        "bottleneck_cells": cell["bottleneck_size"],
        "survival_probability": cell["survival_probability"],
        "lethal_mutagenesis": cell["lethal_mutagenesis"],
    }


def map_table(found: ParameterMap) -> Table:
    base = found.plan.parameters
    scenario = scenario_columns(base, found.plan.varied)
    return (
        _cell_row(cell, scenario, base, found.changes_at(*at)) for at, cell in np.ndenumerate(found.cells)
    )


def cuts_table(cuts: Mapping[Axis, Cells], parameters: Parameters) -> Table:
    scenario = scenario_columns(parameters, [axis.parameter for axis in cuts])
    for axis, cells in cuts.items():
        for value, cell in zip(axis.values, cells, strict=True):
            yield {
                "varied": axis.parameter,
                **_cell_row(cell, scenario, parameters, axis.setting(parameters, value)),
            }


def _chance(ensemble: Ensemble) -> Row:
    luck = {"centers": ensemble.centers, "seed": ensemble.seed, "migration_per_day": ensemble.migration}
    return luck | scenario_columns(ensemble.parameters)


def centers_table(ensemble: Ensemble) -> Table:
    """One row a center."""
    return rows_of(
        _chance(ensemble),
        center=np.arange(ensemble.centers) + 1,
        outcome=[Fate(fate).name.lower() for fate in ensemble.outcome],
        t_end_days=ensemble.t_end,
        improvement_fold=ensemble.improvement,
        **({"recovery_day": ensemble.recovery_day} if ensemble.parameters.runs_on else {}),
    )


def centers_by_day_table(ensemble: Ensemble, days: Any) -> Table:
    """One row for each center on each of `days`, which index the ensemble's."""
    size, strong = ensemble.size[:, days], ensemble.strong_fraction[:, days]
    number, day = np.meshgrid(np.arange(len(size)) + 1, ensemble.days[days], indexing="ij")
    fraction = np.where(size > 0, strong.astype(float).round(6), np.nan)
    return rows_of(
        _chance(ensemble), center=number.flat, day=day.flat, cells=size.flat, strong_fraction=fraction.flat
    )


def series_table(ensemble: Ensemble, series: Mapping[str, tuple[Any, Any]]) -> Table:
    """Named curves of cells against days."""
    constants = _chance(ensemble)
    for name, (days, cells) in series.items():
        yield from rows_of(constants, series=[name] * len(days), day=days, cells=cells)


def all_or_none_table(ensemble: Ensemble, seen: AllOrNone, typical: Any) -> Table:
    return rows_of(
        _chance(ensemble),
        strong_fraction_from=seen.edges[:-1],
        strong_fraction_to=seen.edges[1:],
        share_of_centers=seen.shares,
        share_by_paper_method=typical,
    )


def migration_table(curve: MigrationCurve, parameters: Parameters, centers: int, seed: int) -> Table:
    limits = {"stepper_isolated_fold": curve.isolated, "stepper_pooled_fold": curve.pooled}
    return rows_of(
        {**limits, "centers": centers, "seed": seed, **scenario_columns(parameters)},
        migration_per_day=curve.rates,
        mean_improvement_fold=curve.improvement,
        lowest_improvement_fold=curve.lowest,
        highest_improvement_fold=curve.highest,
        recovered_share=curve.recovered_share,
    )


def spectrum_table(parameters: Parameters) -> Table:
    for scenario in dict.fromkeys([parameters, parameters.replace(spectrum=PAPER_SPECTRUM)]):
        yield from rows_of(
            scenario_columns(scenario),
            delta_x_kcal_mol=scenario.spectrum.delta_x,
            share=scenario.spectrum.share,
        )


def comparison_table(comparison: Comparison, parameters: Parameters, first_day: float) -> Table:
    unit = "delta_log10_ka" if comparison.of_affinity else "cells"
    constants = {"selection_starts_day": first_day, **scenario_columns(parameters)}
    stride = math.ceil(len(comparison.days) / _MOST_DAYS)
    measured = [
        (comparison.course.name, point.day, point.value, point.error) for point in comparison.course.points
    ]
    model = [
        ("model", *pair, None)
        for pair in zip(comparison.days[::stride], comparison.model[::stride], strict=True)
    ]
    for series, day, value, error in measured + model:
        yield {"series": series, "day": day, unit: value, f"error_{unit}": error, **constants}
