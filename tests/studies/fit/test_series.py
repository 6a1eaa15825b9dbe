"""Where a fit's errors come from."""

import math

import numpy as np
import pytest

from gcdash import DEWITT_TIME_COURSE, InputError, Point, TimeCourse
from gcdash.studies.fit.series import Errors, check, prepare


def course(*points, plot="affinity"):
    return TimeCourse(name="Mice", label="value", plot=plot, points=points)


def test_replicates_are_pooled_over_all_days_even_those_left_out():
    series = prepare(DEWITT_TIME_COURSE, left_out=[70])
    assert (series.source, series.spread_freedom) == (Errors.POOLED, 21)
    assert series.spread == pytest.approx(0.150, abs=5e-4)
    assert series.errors == pytest.approx(series.spread / np.sqrt([2, 4, 4, 4, 4, 4, 6]))
    assert series.used.tolist() == [True] * 6 + [False]


def test_cells_are_averaged_in_logarithms_and_a_lone_animal_gets_the_whole_spread():
    points = Point(3, 505, 495, 2, replicates=(10, 1000)), Point(1, 7, None, 1, replicates=(7,))
    series = prepare(course(*points, plot="population"))
    assert series.values == pytest.approx([math.log10(7), 2])
    assert series.errors == pytest.approx([math.sqrt(2), 1])


def test_an_error_column_is_used_as_given_and_a_gap_takes_the_largest():
    series = prepare(
        course(Point(1, 0, 0.1, 1), Point(2, 0, 0.3, 1), Point(3, 0, None, 1), Point(4, 0, 0, 1))
    )
    assert (series.source, series.errors.tolist()) == (Errors.GIVEN, [0.1, 0.3, 0.3, 0.3])
    counted = prepare(course(Point(1, 1000, 10, 1), plot="population"))
    assert counted.errors == pytest.approx(math.log10(1010 / 990) / 2, rel=1e-3)


def test_replicates_that_all_agree_are_no_errors():
    assert prepare(course(Point(1, 1, 0, 2, replicates=(1, 1)))).source is Errors.RESIDUALS


@pytest.mark.parametrize(
    ("bad", "cause"),
    [
        (course(Point(4, 0, None, 1), plot="population"), "On day 4.*above 0"),
        (course(Point(4, 3e6, None, 1)), "cannot be a Δlog"),
        (course(Point(4, math.nan, None, 1)), "not a measurement"),
        (course(Point(4, 1, None, 1), plot=None), "Say whether"),
        (course(), "no measured day"),
        ("mice.csv", "takes time courses"),
    ],
)
def test_what_cannot_be_fitted_is_refused(bad, cause):
    with pytest.raises(InputError, match=cause):
        check(bad)
