import json
import re
import shlex

import pytest
from click.testing import CliRunner

from gcdash.cli import main

TABLE = "Mutation;Set;ddG\nA1G;in;-3\nC2D;in;-1\nE3F;in;0\nG4H;in;1\nI5K;inner;1\nL6M;in;NA\nN7P/Q8R;out;9\n"


@pytest.fixture
def invoke(tmp_path):
    (path := tmp_path / "scan.csv").write_text(TABLE)
    return lambda *flags, file=path, **options: CliRunner().invoke(
        main, ["spectrum", str(file), *flags], **options
    )


def test_json_gives_the_counts_and_the_shares_after_the_cut(invoke):
    report = json.loads(invoke("--column", "ddG", "--unit", "kcal", "--singles", "--json").stdout)
    assert [report[f"rows_{key}"] for key in ("used", "skipped", "filtered", "cut")] == [5, 1, 1, 1]
    assert (report["delta_x"], report["share"]) == ([-1, -0.5, 0, 0.5, 1], [0.25, 0, 0.25, 0, 0.5])
    assert report["rests_on_few_rows"] is True


@pytest.mark.parametrize(("rule", "used"), [("Set=in", 4), ("Set~in", 5)])
def test_filters(invoke, rule, used):
    assert json.loads(invoke("--unit", "kcal", "--filter", rule, "--json").stdout)["rows_used"] == used


def test_the_printed_flags_give_the_same_result_in_another_command(invoke):
    flags = ["--unit", "kcal", "--cut", "-1", "--b", "0.9"]
    text, report = invoke(*flags).stdout, json.loads(invoke(*flags, "--json").stdout)
    assert "positive means weaker binding: 33%" in text
    assert "rests on a handful of rows" in text
    printed = re.search(r"--spectrum .*", text)[0].split()
    again = json.loads(CliRunner().invoke(main, ["run", *printed, "--b", "0.9", "--json"]).stdout)
    assert again["improvement"] == report["result"]["improvement"] != report["paper_result"]["improvement"]


def test_standard_input(invoke):
    assert json.loads(invoke("--unit", "kj", "--json", file="-", input="4.2\n").stdout)["delta_x"] == [1]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ([], "kcal/mol or kJ/mol? Its name does not say. Use --unit"),
        (["--column", "dG"], "The columns are “Mutation”, “Set” and “ddG”. Use --column."),
        (["--unit", "kd"], "Use --wild-type-column or --wild-type-value."),
        (["--unit", "kcal", "--filter", "Set"], "COLUMN=VALUE"),
        (["--unit", "kcal", "--cut", "3"], "cut must be"),
    ],
)
def test_bad_input_names_the_cause(invoke, flags, message):
    result = invoke(*flags)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


def test_a_missing_file_is_named(invoke, tmp_path):
    result = invoke(file=tmp_path / "lost.csv")
    assert result.exit_code == 2
    assert "lost.csv" in result.stderr


@pytest.mark.parametrize(
    ("text", "flags", "delta_x"),
    [
        ("ddG,x\n7,7\nName;score\nA1G;1\n", "--header-line 3 --unit kcal", [1]),
        ("1,2\n", "--separator comma --header-line 0 --column Column2 --unit kcal", [2]),
        ("mut,Kd\nA1G,0.3\n", "--kd-unit um --wild-type-value 10nM", [2]),
        ("mut,Ann,Bo\nA1G,1,3\n", "--across Ann..Bo --unit kcal", [2]),
        ("mut,ddG,\nA1G,1,3\n", "--across= --unit kcal", [1]),
        ("mut,ddG\nA1G,1\nC2D,3*\n", "--starred skip --unit kcal", [1]),
        ("x,y,ddG\nA1G,C2D,3\nA1G,WT,1\n", "--singles --mutation-column 'x + y' --unit kcal", [1]),
    ],
)
def test_each_guess_can_be_overruled(invoke, text, flags, delta_x):
    result = invoke(*shlex.split(flags), "--json", file="-", input=text)
    assert json.loads(result.stdout)["delta_x"] == delta_x
