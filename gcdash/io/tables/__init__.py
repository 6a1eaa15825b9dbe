"""People's own tables: spectra of mutation effects, and time courses.

    table = read_table(data)                              # CSV, TSV, a workbook or pasted cells
    guess = guess_spectrum_choices(table)                 # what the header says, and what must be asked
    reading = spectrum_from_table(table, guess.choices)   # the spectrum, and an account of every row

Whatever is refused raises `InputError`; where another choice would help, it is a `ChoiceError`.
"""

from gcdash.io.tables.choices import SpectrumChoices, guess_spectrum_choices
from gcdash.io.tables.columns import DECIMAL_MARKS, STARRED
from gcdash.io.tables.loading import SEPARATORS, open_table, read_table
from gcdash.io.tables.selection import Filter, distinct_values
from gcdash.io.tables.spectrum import SpectrumReading, read_spectrum, spectrum_from_table
from gcdash.io.tables.steps import Guess
from gcdash.io.tables.table import MAX_BYTES, MAX_ROWS, ChoiceError, LeftOut, Question, Table
from gcdash.io.tables.timecourse import (
    MAX_DAYS,
    TimeCourseChoices,
    TimeCourseReading,
    guess_time_course_choices,
    time_course_from_table,
)
from gcdash.io.tables.units import KD_UNITS, SIGNS, UNITS, Unit

__all__ = [
    "DECIMAL_MARKS",
    "KD_UNITS",
    "MAX_BYTES",
    "MAX_DAYS",
    "MAX_ROWS",
    "SEPARATORS",
    "SIGNS",
    "STARRED",
    "UNITS",
    "ChoiceError",
    "Filter",
    "Guess",
    "LeftOut",
    "Question",
    "SpectrumChoices",
    "SpectrumReading",
    "Table",
    "TimeCourseChoices",
    "TimeCourseReading",
    "Unit",
    "distinct_values",
    "guess_spectrum_choices",
    "guess_time_course_choices",
    "open_table",
    "read_spectrum",
    "read_table",
    "spectrum_from_table",
    "time_course_from_table",
]
