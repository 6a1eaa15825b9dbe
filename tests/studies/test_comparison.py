import math

import pytest

from gcdash import Parameters, simulate
from gcdash.measured.time_courses import Point, TimeCourse
from gcdash.studies.comparison import compare


def test_affinity_is_the_mean_of_log_ka_from_the_first_day():
    result = simulate()
    found = result.distribution([8])
    living = found.counts[0] * (found.counts[0] >= 1)
    mean_log = (
        sum(n * math.log10(math.exp((1 - x) / 0.59)) for n, x in zip(living, found.x, strict=True))
        / living.sum()
    )
    comparison = compare(result, TimeCourse(name="", label="", plot="affinity", points=()), first_day=4)
    assert comparison.model_on(12) == pytest.approx(mean_log, rel=1e-6)
    assert comparison.model_on(3.9) is comparison.model_on(18) is None


def test_the_sentence_counts_misses_and_days_outside():
    points = Point(0, 1e6, 1e4, 1), Point(2, 1e6 * math.exp(-1.4) / 4, 10, 1), Point(99, 5, 1, 1)
    comparison = compare(
        simulate(Parameters(m_total=0)), TimeCourse(name="", label="", plot="population", points=points), 0
    )
    assert comparison.sentence == (
        "The model misses by more than two error bars on 1 of 2 days. At worst, on day 2, the model's "
        "population is 4 times too high. It says nothing of the 1 measured day outside its run."
    )
