"""A spectrum from a large table: the time beside a bare parser's, and how time and memory grow."""

import csv
import functools
import io
import tracemalloc
from collections.abc import Callable, Iterator

import numpy as np
import openpyxl
from python_calamine import CalamineWorkbook

from benchmarks.harness import Figure, seconds
from gcdash.io.tables import read_spectrum

ROWS, FEWER_ROWS = 100_000, 25_000
RESIDUES = "ACDEFGHIKLMNPQRSTVWY"


def _rows(count: int) -> Iterator[tuple[object, ...]]:
    """Every label and value is different, so that nothing is saved by reading a cell only once."""
    yield "Mutation", "Chain", "ddG (kcal/mol)"
    for i, value in enumerate(np.random.default_rng(1).gamma(2, 0.8, count) - 0.7):
        yield f"{RESIDUES[i % 20]}{i}{RESIDUES[i % 19]}", "HL"[i % 2], round(float(value), 8)


def _csv(count: int) -> bytes:
    return "".join(",".join(map(str, row)) + "\n" for row in _rows(count)).encode()


def _xlsx(count: int) -> bytes:
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    for row in _rows(count):
        sheet.append(row)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def _bare_csv(data: bytes) -> object:
    return [float(row[2]) for row in list(csv.reader(io.StringIO(data.decode())))[1:]]


def _bare_xlsx(data: bytes) -> object:
    return CalamineWorkbook.from_filelike(io.BytesIO(data)).get_sheet_by_index(0).to_python()


def _peak_megabytes(work: Callable[[], object]) -> float:
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()


def measure() -> Iterator[Figure]:
    growth = ROWS / FEWER_ROWS
    for kind, write, bare, bound in (("CSV", _csv, _bare_csv, 15), ("xlsx", _xlsx, _bare_xlsx, 10)):
        data = write(ROWS)
        large, small = (functools.partial(read_spectrum, each) for each in (data, write(FEWER_ROWS)))
        time, memory = seconds(large, 3), _peak_megabytes(large)
        yield Figure(f"Spectrum from {ROWS:,} rows of {kind}", time, "s")
        parsing = seconds(functools.partial(bare, data), 3)
        yield Figure("  against only parsing the file", time / parsing, "times", at_most=bound)
        yield Figure("  peak memory, without calamine's process", memory, "MB")
        yield Figure(
            f"  time for {growth:g} times the rows", time / seconds(small, 3), "times", at_most=1.5 * growth
        )
        yield Figure(
            f"  memory for {growth:g} times the rows",
            memory / _peak_megabytes(small),
            "times",
            at_most=1.5 * growth,
        )
