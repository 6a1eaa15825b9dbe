import math

import numpy as np
import pytest

from gcdash import Parameters, run_ensemble, simulate
from gcdash.figures.days import ensemble_by_day, run_by_day
from gcdash.figures.fates import ensemble_verdict

CENTER = Parameters(n0=3000, x_in=0.5, t_max=365)


def test_without_mutation_the_table_is_an_exponential():
    head, *rows = run_by_day(simulate(Parameters(m_total=0, b=math.log(2), n0=800, t_max=3)))
    assert head[:3] == ["Day", "Living cells", "Total affinity (fold)"]
    assert [row[:4] for row in rows] == [
        ["0", "800", "1", "1"],
        ["1", "400", "0.5", "1"],
        ["2", "200", "0.25", "1"],
        ["3 (end)", "100", "0.125", "1"],
    ]


@pytest.mark.parametrize(
    ("parameters", "last"),
    [(Parameters(), ["13.96 (end)", "10⁶", "445", "156"]), (Parameters(n0=100), ["0", "0", "—", "—"])],
)
def test_the_last_row_is_the_end_of_the_run(parameters, last):
    assert " ".join(last) in " ".join(run_by_day(simulate(parameters))[-1])


def test_an_ensemble_is_counted_by_day():
    ensemble = run_ensemble(CENTER, centers=40)
    _, *rows = ensemble_by_day(ensemble)
    assert rows[0] == ["0", "0", "0", "3000", "1.2×10⁵"]
    assert rows[14][1] == str(np.sum(ensemble.recovery_day <= 14))
    assert rows[-1][1:3] == [str(ensemble.recovered), str(ensemble.extinct)]


@pytest.mark.parametrize(
    ("changes", "centers", "verdict"),
    [
        ({"x_in": 3}, 10, "All 10 centers die out."),
        ({"x_in": 3}, 1, "The one center dies out."),
        ({"t_max": 1}, 2, "Both centers run out of time."),
        ({"x_in": -3}, 10, "All 10 centers meet no bottleneck."),
        ({"x_in": 0}, 10, "All 10 centers recover. Half of the recoveries come by day"),
        ({"x_in": 0}, 1, "The one center recovers. The recovery comes on day"),
    ],
)
def test_the_verdict_reads_well_at_the_sliders_ends(changes, centers, verdict):
    assert ensemble_verdict(run_ensemble(CENTER.replace(**changes), centers=centers), centers).startswith(
        verdict
    )


def test_one_of_a_kind_is_singular():
    pairs = (run_ensemble(CENTER, centers=2, seed=seed) for seed in range(30))
    mixed = next(pair for pair in pairs if pair.recovered == 1)
    assert "same start, 1 recovers and 1 dies out." in ensemble_verdict(mixed, 2)
