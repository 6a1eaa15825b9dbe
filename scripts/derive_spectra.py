"""Derive the figures that gcdash ships from the public files, and check that they agree.

    python scripts/derive_spectra.py --skempi skempi_v2.csv --scan scan.csv --time-course mice.csv

docs/data.md says where the files come from. The exit status is 1 if a figure differs from the shipped one.
"""

import sys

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
from gcdash.measured.time_courses import DEWITT_TIME_COURSE, Point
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


def daily_means(path: str) -> tuple[Point, ...]:
    """The mean over mice of each mouse's mean, with its standard error."""
    choices = TimeCourseChoices(day_column="day", value_column="mean_dlog10Ka", error_column="")
    points = time_course_from_table(open_table(path), choices).course.points
    return tuple(
        Point(p.day, round(p.value, DECIMALS), p.error and round(p.error, DECIMALS), p.n) for p in points
    )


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
@click.option("--time-course", metavar="FILE", help="Their time course: day and mean_dlog10Ka of each mouse.")
def main(skempi: str | None, scan: str | None, time_course: str | None) -> None:
    agreed = []
    try:
        if skempi:
            agreed.append(report_spectrum(skempi_spectrum(skempi), SKEMPI_SPECTRUM))
        if scan:
            agreed.append(report_spectrum(scan_spectrum(scan), DEWITT_SPECTRUM))
        if time_course:
            points, shipped = daily_means(time_course), DEWITT_TIME_COURSE
            agreed.append(
                report(f"{shipped.name} time course", list(map(str, points)), points == shipped.points)
            )
    except InputError as error:
        raise click.UsageError(str(error)) from None
    sys.exit(0 if all(agreed) else 1)


if __name__ == "__main__":
    main()
