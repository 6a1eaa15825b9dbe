"""Derive the figures that gcdash ships from the public files, and check that they agree.

    python scripts/derive_spectra.py --skempi skempi_v2.csv --scan scan.csv --time-course mice.csv

docs/data.md says where the files come from. The exit status is 1 if a figure differs from the shipped one.
"""

import sys
from statistics import fmean

import click

from gcdash.io.tables import (
    Filter,
    SpectrumReading,
    TimeCourseChoices,
    open_table,
    read_spectrum,
    time_course_from_table,
)
from gcdash.measured.spectra import DEWITT_SPECTRUM, SKEMPI_SPECTRUM
from gcdash.measured.time_courses import DEWITT_TIME_COURSE, DEWITT_VARIANCES
from gcdash.model.errors import InputError
from gcdash.model.spectrum import Spectrum

DECIMALS = 4


def skempi_spectrum(path: str) -> SpectrumReading:
    """Antibody–antigen single mutations. The raw columns show which affinities are only bounds."""
    return read_spectrum(
        path,
        column="Affinity_mut (M)",
        wild_type_column="Affinity_wt (M)",
        unit="kd",
        filters=(Filter("Hold_out_type", "AB/AG", contains=True),),
        singles=True,
        mutation_column="Mutation(s)_cleaned",
    )


def scan_spectrum(path: str) -> SpectrumReading:
    """The changes of amino acid that one nucleotide can make."""
    return read_spectrum(
        path,
        column="delta_bind_CGG",
        unit="log10ka",
        filters=(Filter("single_nt", True),),
        singles=True,
        mutation_column="mutation",
    )


def mice_by_day(path: str, column: str) -> list[tuple[float, ...]]:
    """A day, then each mouse's value."""
    choices = TimeCourseChoices(day_column="day", value_column=column, error_column="")
    points = time_course_from_table(open_table(path), choices).course.points
    return [(p.day, *(round(value, DECIMALS) for value in p.replicates)) for p in points]


def report_time_course(path: str) -> bool:
    means, shipped = mice_by_day(path, "mean_dlog10Ka"), DEWITT_TIME_COURSE
    variances = tuple(round(fmean(mice), 3) for _, *mice in mice_by_day(path, "var_dlog10Ka"))
    agrees = means == [(p.day, *p.replicates) for p in shipped.points] and variances == DEWITT_VARIANCES
    return report(f"{shipped.name} time course", [*map(str, means), f"{variances=}"], agrees)


def report(name: str, lines: list[str], agrees: bool) -> bool:
    click.echo(
        "\n  ".join([f"{name}: {'agrees with' if agrees else 'DIFFERS from'} the shipped figures", *lines])
    )
    return agrees


def report_spectrum(reading: SpectrumReading, shipped: Spectrum) -> bool:
    lines = [
        f"{reading.rows_used} rows used, {reading.rows_skipped} skipped, {reading.rows_filtered} filtered",
        f"first_bin={reading.spectrum.first_bin}",
        f"weights={tuple(map(int, reading.spectrum.weights))}",
    ]
    return report(shipped.name, lines, reading.spectrum == shipped)


@click.command(help=__doc__, no_args_is_help=True)
@click.option("--skempi", metavar="FILE", help="SKEMPI 2.0.")
@click.option("--scan", metavar="FILE", help="The deep mutational scan of DeWitt et al. 2025.")
@click.option("--time-course", metavar="FILE", help="Their mice: day, mean_dlog10Ka and var_dlog10Ka.")
def main(skempi: str | None, scan: str | None, time_course: str | None) -> None:
    agreed = []
    try:
        if skempi:
            agreed.append(report_spectrum(skempi_spectrum(skempi), SKEMPI_SPECTRUM))
        if scan:
            agreed.append(report_spectrum(scan_spectrum(scan), DEWITT_SPECTRUM))
        if time_course:
            agreed.append(report_time_course(time_course))
    except InputError as error:
        raise click.UsageError(str(error)) from None
    sys.exit(0 if all(agreed) else 1)


if __name__ == "__main__":
    main()
