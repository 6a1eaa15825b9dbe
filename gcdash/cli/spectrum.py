"""`gcdash spectrum`: a table of measured mutation effects to a spectrum, and the model's result under it."""

import dataclasses
import re
import sys
from pathlib import Path
from typing import Any

import click

from gcdash.cli.common import Command, describe, flag, json_option, print_json, print_table, quantity_option
from gcdash.figures.readouts import NONE, OUTCOME_LABELS, READOUTS, summary
from gcdash.io.numbers import exact, parse_number
from gcdash.io.scenario import NO_CUT, dump_spectrum
from gcdash.io.tables import (
    DECIMAL_MARKS,
    MAX_BYTES,
    SIGNS,
    UNITS,
    ChoiceError,
    Filter,
    SpectrumReading,
    open_table,
    read_spectrum,
    read_table,
)
from gcdash.model.errors import InputError, OffScaleError, quoted
from gcdash.model.notation import percent, pretty
from gcdash.model.parameters import QUANTITIES, Parameters
from gcdash.model.run import Result, simulate
from gcdash.model.spectrum import CUT, PAPER_SPECTRUM
from gcdash.studies.reliance import Reliance, reliance

_ADVICE = {
    "filters": "--filter",
    "unit": f"--unit ({', '.join(UNITS)})",
    "decimal": "--decimal point or --decimal comma",
    "wild_type_column": "--wild-type-column or --wild-type-value",
    "count_column": '--count-column NAME, or --count-column "" for one mutation a row',
}


def _number_options(command: Command) -> Command:
    for quantity in reversed(QUANTITIES.values()):
        command = quantity_option(quantity)(command)
    return command


@click.command(epilog="\b\nUnits:\n" + "\n".join(f"  {key:8} {unit.label}" for key, unit in UNITS.items()))
@click.argument("file", type=click.Path(allow_dash=True))
@click.option("--column", metavar="NAME", help="The column of effects.")
@click.option(
    "--unit", type=click.Choice(list(UNITS), case_sensitive=False), metavar="UNIT", help="See below."
)
@click.option("--sign", type=click.Choice(SIGNS), help="Which values mean weaker binding, if not the unit's.")
@click.option("--wild-type-column", metavar="NAME", help="The column of wild-type values to compare with.")
@click.option("--wild-type-value", metavar="VALUE", help='One wild-type value for all rows, such as "44 nM".')
@click.option("--count-column", metavar="NAME", help="The counts or shares of a ready histogram.")
@click.option(
    "--filter",
    "filters",
    multiple=True,
    metavar="COLUMN=VALUE",
    help="Keep the rows with this value; COLUMN~TEXT keeps those that contain the text. Can be repeated.",
)
@click.option("--singles", is_flag=True, help="Keep single mutations only.")
@click.option("--mutation-column", metavar="NAME", help="The column that names the mutations.")
@click.option(
    "--decimal", type=click.Choice(list(DECIMAL_MARKS)), help="The decimal mark in cells like 1,234."
)
@click.option("--sheet", metavar="NAME", help="The workbook's sheet.")
@click.option("--encoding", metavar="NAME", help="The text's encoding, such as cp1251.")
@click.option(
    "--cut", metavar="NUMBER", help=f"{CUT.help} In kcal/mol, or {NO_CUT}. [default: {CUT.default:g}]"
)
@_number_options
@json_option
def spectrum(
    file: str,
    filters: tuple[str, ...],
    sheet: str | None,
    encoding: str | None,
    cut: str | None,
    as_json: bool,
    **options: Any,
) -> None:
    """Read a spectrum from a CSV, TSV or .xlsx FILE (- for standard input), and run the model on it.

    What the header makes clear need not be given.
    """
    paper = Parameters(**{name: options.pop(name) for name in QUANTITIES})
    try:
        if file == "-":
            table = read_table(sys.stdin.buffer.read(MAX_BYTES + 1), sheet=sheet, encoding=encoding)
        else:
            table = open_table(Path(file), sheet=sheet, encoding=encoding)
        reading = read_spectrum(
            table,
            name=None if file == "-" else click.format_filename(file, shorten=True),
            cut=CUT.default if cut is None else None if cut == NO_CUT else parse_number(cut, CUT),
            kt=paper.kt,
            filters=tuple(map(_filter, filters)),
            **options,
        )
    except ChoiceError as error:
        raise InputError(f"{error} Use {_ADVICE.get(error.field, flag(error.field))}.") from None
    parameters = paper.replace(spectrum=reading.spectrum)
    warnings = list(reading.warnings)
    results: list[Result | None] = []
    for scenario in (parameters, paper):
        try:
            results.append(simulate(scenario))
        except OffScaleError as error:
            results.append(None)
            warnings.append(f"{scenario.spectrum.name}: {error}")
    rests = reliance(results[0]) if results[0] else None
    if rests and rests.fragile:
        warnings.append(rests.sentence)
    if as_json:
        print_json(_as_json(reading, results, rests, warnings), parameters)
    else:
        _print_reading(reading)
        _print_results(paper, reading, results, warnings)


def _filter(text: str) -> Filter:
    if not (match := re.fullmatch(r"(.+?)(==?|~)(.*)", text)):
        raise InputError(f"--filter must be COLUMN=VALUE or COLUMN~TEXT, not {quoted(text)}.")
    return Filter(match[1].strip(), match[3].strip(), contains=match[2] == "~")


def _as_json(
    reading: SpectrumReading, results: list[Result | None], rests: Reliance | None, warnings: list[str]
) -> dict[str, object]:
    counts = ("rows_used", "rows_skipped", "rows_filtered", "rows_cut", "rows_folded")
    result, paper = (result and summary(result) for result in results)
    return {
        **{key: getattr(reading, key) for key in counts},
        "delta_x": reading.spectrum.delta_x.tolist(),
        "share": reading.spectrum.share.tolist(),
        "spectrum": dump_spectrum(reading.spectrum)["spectrum"],
        "sign": reading.sign_sentence,
        "skipped": [dataclasses.asdict(item) for item in reading.skipped],
        "filtered": [dataclasses.asdict(item) for item in reading.filtered],
        "choices": dataclasses.asdict(reading.choices),
        "notes": reading.notes,
        "warnings": warnings,
        "rests_on_few_rows": rests and rests.fragile,
        "result": result,
        "paper_result": paper,
    }


def _print_reading(reading: SpectrumReading) -> None:
    choices, made = reading.choices, reading.spectrum
    against = choices.wild_type_column or choices.wild_type_value
    facts = [
        ("Column", str(choices.column) + (f", against {against}" if against else "")),
        ("Unit", UNITS[str(choices.unit)].label),
        ("Sign", reading.sign_sentence),
        ("Rows used", f"{reading.rows_used:,}"),
        *(("", words) for words in reading.among_used),
    ]
    facts += [("Rows skipped", f"{reading.rows_skipped:,}"), *(("", str(item)) for item in reading.skipped)]
    if reading.filtered:
        facts += [
            ("Filtered out", f"{reading.rows_filtered:,}"),
            *(("", str(item)) for item in reading.filtered),
        ]
    print_table([*facts, *(("Note", note) for note in reading.notes)])
    ours, papers = (
        dict(zip(s.delta_x.tolist(), s.share.tolist(), strict=True)) for s in (made, PAPER_SPECTRUM)
    )
    click.echo()
    print_table(
        [
            ("ΔX, kcal/mol", "This table", "The paper"),
            *((pretty(x), percent(ours.get(x, 0)), percent(papers.get(x, 0))) for x in sorted(ours | papers)),
        ]
    )


def _print_results(
    paper: Parameters, reading: SpectrumReading, results: list[Result | None], warnings: list[str]
) -> None:
    click.echo(f"\n{describe(paper)}\n")
    print_table(
        [
            ("", "This table", "The paper"),
            ("Outcome", *(OUTCOME_LABELS[result.outcome] if result else NONE for result in results)),
            *(
                (readout.label, *(readout.text(result) if result else NONE for result in results))
                for readout in READOUTS.values()
            ),
        ]
    )
    for warning in warnings:
        click.echo(f"\nWarning: {warning}")
    text, cut = dump_spectrum(reading.spectrum)["spectrum"], reading.spectrum.cut
    click.echo(
        f"\nFor the other commands:\n  --spectrum {text} --cut {NO_CUT if cut is None else exact(cut)}"
    )
