import csv
import io
import json

import pytest
from click.testing import CliRunner

import gcdash
from gcdash.cli import main
from gcdash.io.exports import course_table, csv_bytes
from gcdash.io.snippets import run_snippet

LINK = "n0=300&x_in=-1&capacity=5000&antigen_half_life=10&strong_mutation=0.5&stop=time_limit"


def invoke(*words):
    return CliRunner().invoke(main, " ".join(words).split())


def test_flags_turn_them_on_and_off():
    printed = json.loads(invoke("run", LINK, "--json").stdout)
    assert printed["parameters"].items() >= gcdash.load_link(LINK).parameters.beyond().items()
    assert printed["survival_probability"] is None
    assert "Chance gives the odds" in invoke("run", LINK).stdout
    off = "--capacity none --antigen-half-life none --strong-mutation 1 --stop recovery --json"
    assert invoke("run", LINK, off).stdout == invoke("run --n0 300 --x-in -1 --json").stdout


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("run --capacity 5000", "Lower n0, raise the capacity"),
        ("run --stop never", "one of recovery, time_limit"),
        ("run --antigen-half-life 0", "from 0.5 to 1000 days, or none"),
        ("map --x capacity:none:1e6:3", "cannot be off"),
        ("optimize --strong-mutation 0 --free-strong-mutation", "not both"),
    ],
)
def test_bad_values_name_what_is_allowed(flags, words):
    result = invoke(flags)
    assert (result.exit_code, words in result.output) == (2, True), result.output


def test_a_map_may_vary_the_founders_under_a_small_capacity():
    printed = invoke("map --x n0:100:1e4:3 --y strong_mutation:0:1:2 --capacity 5000 --x-in 0").stdout
    rows = list(csv.DictReader(io.StringIO(printed)))
    assert [row["outcome"] == "over_capacity" for row in rows] == [False, False, True] * 2
    assert [row["strong_mutation_times_full_rate"] for row in rows] == ["0"] * 3 + ["1"] * 3
    assert {row["capacity_cells"] for row in rows} == {"5000"}


def test_runs_with_and_without_them_share_one_table():
    runs = [("paper", gcdash.simulate()), ("ours", gcdash.simulate(gcdash.load_link(LINK).parameters))]
    first, *_, last = csv.DictReader(io.StringIO(csv_bytes(course_table(runs)).decode()))
    assert (first["capacity_cells"], first["stop"], first["eq14_log10_cells"]) == ("", "recovery", "6")
    assert (last["capacity_cells"], last["stop"], last["eq14_log10_cells"]) == ("5000", "time_limit", "")


def test_the_snippet_holds_them():
    parameters, names = gcdash.load_link(LINK).parameters, {}
    exec(run_snippet(parameters), names)
    assert names["parameters"] == parameters


def test_the_example_of_chance_fits_in_a_small_capacity():
    printed = invoke("ensemble /chance?n0=10&capacity=100&centers=1 --t-max 1 --json").stdout
    assert json.loads(printed)["parameters"]["n0"] == 100
