"""`gcdash fit`."""

import csv
import json

import pytest
from click.testing import CliRunner

import gcdash
from gcdash.cli import main
from gcdash.io.tables import open_table, time_course_from_table
from gcdash.studies.fit.plan import EXAMPLE
from tests.studies.fit.simulated import DESIGNS

CENTER = "--spectrum dewitt --n0 1e4 --capacity 1e5 --m-total 4"


def invoke(flags):
    return CliRunner().invoke(main, ["fit", *flags.split()], catch_exceptions=False)


@pytest.fixture
def table(tmp_path):
    affinity, cells = DESIGNS["Affinity and cells, four mice a day"].courses(0)
    rows = [
        f"{one.day},{gain},{count:.0f}"
        for one, other in zip(affinity.points, cells.points, strict=True)
        for gain, count in zip(one.replicates, other.replicates, strict=True)
    ]
    (path := tmp_path / "mice.csv").write_text("\n".join(["day,affinity,cells", *rows]))
    return path


def test_json_is_the_python_result(table):
    printed = json.loads(invoke(f"{table} --free b,x_in --first-day 4 --seed 2 {CENTER} --json").stdout)
    course = time_course_from_table(open_table(table)).course
    found = gcdash.fit(course, EXAMPLE.replace(m_total=4), free=["b", "x_in"], first_day=4, seed=2)
    assert printed["intervals"] == {name: list(ends) for name, ends in found.intervals.items()}
    assert (printed["chi_square"], printed["degrees_of_freedom"]) == (found.chi_square, 4)
    assert (printed["parameters"]["b"], printed["first_day"]) == (found.parameters.b, 4)
    assert printed["errors"] == {"affinity": "pooled"}


def test_both_courses_in_words_and_a_flag_stays_fixed(table, tmp_path):
    columns = f"--value-column affinity --value-column cells --curve {tmp_path / 'curve.csv'}"
    printed = invoke(f"{table} {columns} {CENTER} --x-in 0.2 --leave-out 20").stdout
    assert "1 parameter on 10 points leaves 9 degrees of freedom" in printed
    assert "Pinned down" in printed
    assert printed.count("Day 20 was left out") == 2
    with (tmp_path / "curve.csv").open() as file:
        assert {row["quantity"] for row in csv.DictReader(file)} == {"delta_log10_ka", "log10_cells"}


def test_a_link_from_the_page_gives_its_set_up():
    link = "http://localhost/fit?b=2&fitting=on&fit_free=x_in&leave_out=70&first_day=6&fit_seed=3"
    printed = json.loads(invoke(f"dewitt {link} --json").stdout)
    assert [printed[key] for key in ("free", "leave_out", "first_day", "seed")] == [["x_in"], [70], 6, 3]
    assert (printed["parameters"]["b"], printed["parameters"]["capacity"]) == (EXAMPLE.b, EXAMPLE.capacity)


def test_the_models_are_compared(table):
    models = json.loads(invoke(f"{table} --free x_in --b 0.5 {CENTER} --compare --json").stdout)["models"]
    assert [len(model["values"]) for model in models] == [1, 2, 2, 2, 1]
    assert min(model["delta_aic"] for model in models) == 0
    assert sum(model["weight"] for model in models) == pytest.approx(1)


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--free m_total,b,x_in --leave-out 5,8,11,14,17", "cannot be fitted to 2 measured days"),
        ("--free speed", "not “speed”"),
        ("--leave-out soon", "leave_out"),
        ("absent.csv", "absent.csv"),
    ],
)
def test_refusals(flags, cause):
    result = invoke(flags)
    assert (result.exit_code, cause in result.stderr) == (2, True)
