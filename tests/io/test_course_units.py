"""One experiment, written in each unit, comes back as the same course."""

import math

import numpy as np
import pytest

from gcdash.io.course_units import guess_course_unit, in_model_units
from gcdash.io.tables import ChoiceError, open_table, time_course_from_table

GAINS = {5: (-0.1, 0.1), 8: (0.2, 0.6), 14: (0.9, 1.0, 1.4)}
CELLS = {5: (2e4, 4e4), 8: (1e3, 3e3), 14: (5e5, 6e5, 1e6)}
KCAL = 0.59 * math.log(10)


def read(header, course, written=lambda value: value):
    rows = "".join(f"{day},{written(value)!r}\n" for day, values in course.items() for value in values)
    return time_course_from_table(open_table(f'day,"{header}"\n{rows}'))


@pytest.mark.parametrize(
    ("header", "course", "written"),
    [
        ("mean_dlog10Ka", GAINS, lambda gain: gain),
        ("−Δlog10 Kd", GAINS, lambda gain: gain),
        ("Δlog10 Kd", GAINS, lambda gain: -gain),
        ("minus_dlog_Ka", GAINS, lambda gain: -gain),
        ("Affinity (fold)", GAINS, lambda gain: 10**gain),
        ("Kd/Kd wt", GAINS, lambda gain: 10**-gain),
        ("Affinity (nM)", GAINS, lambda gain: 40 * 10**-gain),
        ("Kd of B cells (M)", GAINS, lambda gain: 4e-8 * 10**-gain),
        ("-log10(KD)", GAINS, lambda gain: 7.4 + gain),
        ("log10 Ka", GAINS, lambda gain: 7.4 + gain),
        ("log10 Kd", GAINS, lambda gain: -7.4 - gain),
        ("ΔΔG (kcal/mol)", GAINS, lambda gain: -KCAL * gain),
        ("neg ddG (kJ/mol)", GAINS, lambda gain: 4.184 * KCAL * gain),
        ("ΔG (kcal/mol)", GAINS, lambda gain: -10 - KCAL * gain),
        ("cells", CELLS, lambda cells: cells),
        ("cells (105)", CELLS, lambda cells: cells),
        ("X102 to X105", CELLS, lambda cells: cells),
        ("cells per 10^6 splenocytes", CELLS, lambda cells: cells),
        ("log10 cells", CELLS, math.log10),
        ("GC B cells (x10^4)", CELLS, lambda cells: cells / 1e4),
        ("GC B (×10⁻⁴)", CELLS, lambda cells: cells / 1e4),
        ("cells (10³)", CELLS, lambda cells: cells / 1e3),
        ("cells x1000", CELLS, lambda cells: cells / 1e3),
        ("cells (millions)", CELLS, lambda cells: cells / 1e6),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_header_gives_the_unit(header, course, written):
    found = in_model_units(read(header, course, written)).course
    assert found.plot == ("affinity" if course is GAINS else "population")
    for point, values in zip(found.points, course.values(), strict=True):
        assert point.replicates == pytest.approx(values)
        assert point.value == pytest.approx(np.mean(values))
        assert point.error == pytest.approx(np.std(values, ddof=1) / math.sqrt(len(values)))


@pytest.mark.parametrize("header", ["Affinity (nM)", "Affinity (fold)", "log10 cells", "cells (×10⁴)"])
def test_values_that_need_converting_belong_on_no_plot_as_they_stand(header):
    assert read(header, CELLS).course.plot is None


@pytest.mark.parametrize("header", ["% GC B cells", "relative affinity", "ddG", "log2 cells", "fold change"])
def test_an_unclear_unit_is_asked_whatever_the_size(header):
    with pytest.raises(ChoiceError, match="in what unit"):
        in_model_units(read(header, CELLS))


def test_a_guess_is_told_and_can_be_overruled():
    reading = read("Kd (nM)", {5: (40,), 8: (4,)})
    assert "Day 5, the first" in in_model_units(reading).notes[-1]
    assert [point.value for point in in_model_units(reading, "population").course.points] == [40, 4]
    assert guess_course_unit(reading.course, "affinity") == "kd"
    assert guess_course_unit(reading.course, "population") == "population"


def test_a_given_error_follows_the_conversion():
    reading = time_course_from_table(open_table("day,Affinity (fold),SEM\n5,10,2\n8,100,\n"))
    first, second = in_model_units(reading).course.points
    assert (first.error, second.error) == (pytest.approx(0.2 / math.log(10)), None)


@pytest.mark.parametrize(("header", "value"), [("Affinity (fold)", 0), ("Kd (nM)", -1), ("log cells", 400)])
def test_a_value_that_the_unit_cannot_have_is_refused_by_its_day(header, value):
    with pytest.raises(ChoiceError, match="On day 8"):
        in_model_units(read(header, {5: (1,), 8: (value,)}))
