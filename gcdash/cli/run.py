"""`gcdash run`: one scenario."""

import click

from gcdash.cli.common import describe, json_option, print_json, print_table, scenario_options
from gcdash.figures.readouts import END_LABELS, READOUTS, caveat, summary, verdict
from gcdash.model.parameters import Parameters
from gcdash.model.run import simulate
from gcdash.studies.reliance import reliance


@click.command()
@scenario_options
@json_option
def run(parameters: Parameters, as_json: bool) -> None:
    """Run one scenario and print its verdict and readouts."""
    result = simulate(parameters)
    if as_json:
        print_json(summary(result), parameters)
        return
    click.echo(f"{describe(parameters)}\n\n{verdict(result)} {caveat(result)}".rstrip() + "\n")
    print_table(
        (
            END_LABELS[result.outcome] if key == "t_end" else readout.label,
            f"{readout.text(result)} {readout.why_not(parameters)}",
        )
        for key, readout in READOUTS.items()
    )
    if (rests := reliance(result)) and rests.fragile:
        click.echo(f"\nWarning: {rests.sentence}")
