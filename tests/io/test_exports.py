import io

import pandas
import pytest

import gcdash
from gcdash import SKEMPI_SPECTRUM, Axis, Parameters, simulate
from gcdash.figures.readouts import caveat, verdict
from gcdash.io.exports import course_table, csv_bytes, distribution_table
from gcdash.io.snippets import ensemble_snippet, map_snippet, run_snippet
from gcdash.studies.maps import MapPlan


def read(table):
    return pandas.read_csv(io.BytesIO(csv_bytes(table)))


def test_a_course_is_tidy_and_carries_its_scenario():
    result = simulate(Parameters(x_in=-0.1))
    frame = read(course_table([("current", result)]))
    assert frame["living_cells"].tolist() == pytest.approx(result.course.population.tolist(), rel=1e-11)
    last = frame.iloc[-1]
    assert (last["total_affinity_fold"], last["x_in_kcal_mol"]) == pytest.approx((result.improvement, -0.1))
    assert (last["spectrum"], last["gcdash_version"]) == ("paper", gcdash.__version__)


def test_the_shares_of_each_day_add_up():
    assert read(distribution_table(simulate())).groupby("day")[
        "share_of_living"
    ].sum().tolist() == pytest.approx([1] * 61)


@pytest.mark.parametrize(
    ("name", "cell"),
    [
        ("=1+1", "'=1+1"),
        (" @SUM(A1)", "' @SUM(A1)"),
        ("-2+3", "'-2+3"),
        ('<b>x</b>, "y"\nz', '<b>x</b>, "y"\nz'),
        ("ΔΔG", "ΔΔG"),
    ],
)
def test_names_stay_text(name, cell):
    table = list(course_table([(name, simulate(Parameters(t_max=0.1)))]))
    assert set(read(table)["scenario"]) == {cell}
    assert csv_bytes(table).startswith(b"\xef\xbb\xbf") != name.isascii()


def run(snippet):
    names = {}
    exec(snippet, names)
    return names["result"]


def test_snippets_compute_what_they_were_made_from():
    spectrum = gcdash.Spectrum(
        first_bin=-10, weights=SKEMPI_SPECTRUM.weights, cut=-1, name='")\nraise SystemExit #'
    )
    parameters = Parameters(n0=500, kt=0.6, spectrum=spectrum)
    assert run(run_snippet(parameters)) == simulate(parameters)
    plan = MapPlan(
        parameters=parameters, x=Axis.grid("n0", "paper"), y=Axis.grid("mutated", "paper"), best_x_in=(0, 1)
    )
    assert run(map_snippet(parameters, plan)).plan == plan
    ensemble = gcdash.run_ensemble(parameters, centers=5, seed=2, migration=0.5)
    assert run(ensemble_snippet(parameters, 5, 2, 0.5)).t_end.tolist() == ensemble.t_end.tolist()


@pytest.mark.parametrize(
    ("settings", "sentence", "aside"),
    [
        ({}, "falls to 3080 cells, then recovers on day 14.0 with 445-fold better", ""),
        ({"t_max": 3}, "still falling", ""),
        ({"t_max": 10}, "and has 11000 cells when time runs out", ""),
        (
            {"x_in": 2, "t_max": 365},
            "dies out on day 11.4",
            "about 11% of such populations survive",
        ),
        ({"x_in": 1.5, "t_max": 365}, "recovers on day 19.1", "about 16% of such populations die out"),
        ({"m_total": 9}, "mutations ruin cells", "This is lethal mutagenesis"),
        ({"x_in": -1}, "multiply a thousandfold by day 9.69", ""),
        (
            {"m_total": 0, "x_in": 0},
            "no bottleneck before time runs out",
            "every such population dies out",
        ),
    ],
)
def test_verdicts(settings, sentence, aside):
    result = simulate(Parameters(**settings))
    assert sentence in verdict(result)
    assert aside in caveat(result) if aside else not caveat(result)
