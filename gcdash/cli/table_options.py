"""The flags that say how to read a table, for the commands that take one."""

import functools
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import zip_longest
from pathlib import Path
from typing import Any

import click

from gcdash.cli.common import Command, flag
from gcdash.io import tables
from gcdash.io.course_units import COURSE_UNITS, in_model_units
from gcdash.io.tables import ChoiceError, Filter, Table, TimeCourseChoices, TimeCourseReading
from gcdash.io.tables.table import Reading
from gcdash.model.errors import InputError, quoted

_VALUES = {key.replace("population", "cells"): key for key in COURSE_UNITS}
_ADVICE = {
    "filters": "--filter",
    "unit": f"--unit ({', '.join(tables.UNITS)})",
    "kd_unit": f"--kd-unit ({', '.join(tables.KD_UNITS)})",
    "sign": "--sign positive or --sign negative",
    "decimal": "--decimal point or --decimal comma",
    "wild_type_column": "--wild-type-column or --wild-type-value",
    "wild_type_value": '--wild-type-value, as in "44 nM"',
    "count_column": '--count-column NAME, or --count-column "" for one mutation a row',
    "value_column": "--value-column NAME, or --across FIRST..LAST to read several columns together",
    "across": '--across FIRST..LAST for the columns to read together, or --across "" for one column alone',
    "group": "--group NAME or --pool",
    "starred": "--starred skip or --starred keep",
    "plot": f"--values-are ({', '.join(_VALUES)})",
}


def _filters(_context: click.Context, _option: click.Parameter, texts: tuple[str, ...]) -> tuple[Filter, ...]:
    found = []
    for text in texts:
        if not (match := re.fullmatch(r"(.+?)(==?|~)(.*)", text)):
            raise InputError(f"--filter must be COLUMN=VALUE or COLUMN~TEXT, not {quoted(text)}.")
        found.append(Filter(match[1].strip(), match[3].strip(), contains=match[2] == "~"))
    return tuple(found)


def one_of(options: Any) -> click.Choice[str]:
    return click.Choice(list(options), case_sensitive=False)


_TABLE_OPTIONS = (
    click.option(
        "--across",
        multiple=True,
        metavar="COLUMN",
        callback=lambda _context, _option, names: tuple(filter(None, names)) if names else None,
        help='A column to read together with others, or a range FIRST..LAST. Can be repeated. "" for none.',
    ),
    click.option(
        "--filter",
        "filters",
        multiple=True,
        metavar="COLUMN=VALUE",
        callback=_filters,
        help="Keep the rows with this value; COLUMN~TEXT keeps those that contain the text. Can be repeated.",
    ),
    click.option("--starred", type=one_of(tables.STARRED), help="Values such as 1.2*, which Prism excludes."),
    click.option(
        "--decimal", type=one_of(tables.DECIMAL_MARKS), help="The decimal mark in cells like 1,234."
    ),
    click.option("--sheet", metavar="NAME", help="The workbook's sheet."),
    click.option("--header-line", type=click.IntRange(0), metavar="N", help="The header's line; 0 for none."),
    click.option(
        "--separator", type=one_of(tables.SEPARATORS), metavar="NAME", help=", ".join(tables.SEPARATORS)
    ),
    click.option("--encoding", metavar="NAME", help="The text's encoding, such as cp1251."),
)
_COURSE_OPTIONS = (
    click.option("--day-column", metavar="NAME", help='The column of days; "" if they are in the header.'),
    click.option(
        "--value-column", multiple=True, metavar="NAME", help="The values. Repeat for a second course."
    ),
    click.option(
        "--error-column", multiple=True, metavar="NAME", help='Their errors, in order; "" for none.'
    ),
    click.option("--values-are", multiple=True, type=one_of(_VALUES), help="What the values are, in order."),
    click.option("--group", metavar="NAME", help="The group of rows to keep, such as KO."),
    click.option("--pool", is_flag=True, help="Average over all the groups."),
)


def table_options(command: Command) -> Command:
    """Add the flags that every table takes. `table_from` uses up some; the others are choices."""
    for option in reversed(_TABLE_OPTIONS):
        command = option(command)
    return command


def table_from(file: str, options: dict[str, Any]) -> Table:
    """The table in a file, or for - on standard input. The flags that it uses are taken out of `options`."""
    how = {name: options.pop(name) for name in ("sheet", "header_line", "separator", "encoding")}
    return tables.open_table(
        sys.stdin.buffer.read(tables.MAX_BYTES + 1) if file == "-" else Path(file), **how
    )


@contextmanager
def naming_flags() -> Iterator[None]:
    """Tell a question about the table which flag answers it."""
    try:
        yield
    except ChoiceError as error:
        raise InputError(f"{error} Use {_ADVICE.get(error.field, flag(error.field))}.") from None


def time_course_options(command: Command) -> Command:
    """Add a time course's flags. The command gets `read_courses`, which takes the file's name."""

    @functools.wraps(command)
    def with_reader(**options: Any) -> None:
        names = "across filters starred decimal sheet header_line separator encoding day_column value_column"
        own = {name: options.pop(name) for name in f"{names} error_column values_are group pool".split()}
        command(read_courses=lambda file: _read_courses(file, dict(own)), **options)

    decorated: Callable[..., None] = table_options(with_reader)
    for option in reversed(_COURSE_OPTIONS):
        decorated = option(decorated)
    return decorated


def _read_courses(file: str, options: dict[str, Any]) -> list[TimeCourseReading]:
    """One reading for each --value-column, each with its plot."""
    if options.pop("pool"):
        if options["group"]:
            raise InputError("Give --group or --pool, not both.")
        options["group"] = ""
    each = list(zip_longest(*(options.pop(name) for name in ("value_column", "error_column", "values_are"))))
    if each[1:] and options["across"]:
        raise InputError("--across names the columns of one time course, so give just one.")
    name, readings = "Your time course" if file == "-" else click.format_filename(file, shorten=True), []
    with naming_flags():
        table = table_from(file, options)
        for value, error, kind in each or [(None, None, None)]:
            choices = TimeCourseChoices(value_column=value, error_column=error, **options)
            reading = tables.time_course_from_table(table, choices, name=name)
            readings.append(in_model_units(reading, _VALUES.get(kind)))
    return readings


def account(reading: Reading, among_used: list[str] | None = None) -> list[tuple[str, str]]:
    """What became of every row, and what was assumed, for `print_table`."""
    facts = [("Rows used", f"{reading.rows_used:,}"), *(("", words) for words in among_used or ())]
    facts += [("Rows skipped", f"{reading.rows_skipped:,}"), *(("", str(item)) for item in reading.skipped)]
    if reading.filtered:
        facts += [("Filtered out", f"{reading.rows_filtered:,}"), *(("", str(i)) for i in reading.filtered)]
    return facts + [("Note", note) for note in reading.notes]
