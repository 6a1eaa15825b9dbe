"""`gcdash spectrum`: a table of measured mutation effects to a spectrum, and the model's result under it."""

import dataclasses
from typing import Any

import click

from gcdash.cli.common import Command, describe, json_option, print_json, print_table, quantity_option
from gcdash.cli.table_options import account, naming_flags, one_of, table_from, table_options
from gcdash.figures.readouts import NONE, OUTCOME_LABELS, READOUTS, summary
from gcdash.io.numbers import exact, parse_number
from gcdash.io.scenario import NO_CUT, dump_spectrum
from gcdash.io.tables import KD_UNITS, SIGNS, UNITS, SpectrumReading, read_spectrum
from gcdash.model.errors import OffScaleError
from gcdash.model.notation import percent, pretty
from gcdash.model.parameters import SETTINGS, Parameters
from gcdash.model.run import Result, simulate
from gcdash.model.spectrum import CUT, PAPER_SPECTRUM
from gcdash.studies.reliance import Reliance, reliance


def _number_options(command: Command) -> Command:
    for quantity in reversed(SETTINGS.values()):
        command = quantity_option(quantity)(command)
    return command


@click.command(epilog="\b\nUnits:\n" + "\n".join(f"  {key:8} {unit.label}" for key, unit in UNITS.items()))
@click.argument("file", type=click.Path(allow_dash=True))
@click.option("--column", metavar="NAME", help="The column of effects.")
@click.option("--unit", type=one_of(UNITS), metavar="UNIT", help="See below.")
@click.option(
    "--kd-unit",
    type=one_of(KD_UNITS),
    metavar="UNIT",
    help=f"A column of Kd counts in: {', '.join(KD_UNITS)}.",
)
@click.option("--sign", type=click.Choice(SIGNS), help="Which values mean weaker binding, if not the unit's.")
@click.option("--wild-type-column", metavar="NAME", help="The column of wild-type values to compare with.")
@click.option("--wild-type-value", metavar="VALUE", help='One wild-type value for all rows, such as "44 nM".')
@click.option("--count-column", metavar="NAME", help="The counts or shares of a ready histogram.")
@click.option("--singles", is_flag=True, help="Keep single mutations only.")
@click.option("--mutation-column", metavar="NAME", help='What names the mutations; "A + B" for two chains.')
@table_options
@click.option(
    "--cut", metavar="NUMBER", help=f"{CUT.help} In kcal/mol, or {NO_CUT}. [default: {CUT.default:g}]"
)
@_number_options
@json_option
def spectrum(file: str, cut: str | None, as_json: bool, **options: Any) -> None:
    """Read a spectrum from a CSV, TSV or workbook FILE (- for standard input), and run the model on it.

    What the header makes clear need not be given.
    """
    paper = Parameters(**{name: options.pop(name) for name in SETTINGS})
    with naming_flags():
        reading = read_spectrum(
            table_from(file, options),
            name=None if file == "-" else click.format_filename(file, shorten=True),
            cut=CUT.default if cut is None else None if cut == NO_CUT else parse_number(cut, CUT),
            kt=paper.kt,
            **options,
        )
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
    ]
    print_table(facts + account(reading, reading.among_used))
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
