import io
import json
import re
import socket
import subprocess
import sys

import pandas
import pytest
from click.testing import CliRunner

import gcdash
from gcdash.cli import main
from gcdash.model import run as run_module


def command(line, *more):
    return CliRunner().invoke(main, [*line.split(), *map(str, more)])


def as_json(line, *more):
    result = command(line, *more, "--json")
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout, parse_constant=lambda word: pytest.fail(f"{word} is not strict JSON"))


def test_run_prints_the_public_keys():
    printed = as_json("run --m-total 3 --b 0,5 --x-in -0.25 --n0 10^5 --t-max 30")
    result = gcdash.simulate(gcdash.Parameters(m_total=3, b=0.5, x_in=-0.25, n0=1e5, t_max=30))
    keys = "outcome improvement t_end bottleneck_size bottleneck_day"
    keys += " strong_fraction survival_probability lethal_mutagenesis"
    assert {key: printed[key] for key in keys.split()} == {key: getattr(result, key) for key in keys.split()}
    assert gcdash.Parameters(**printed["parameters"]) == result.parameters


@pytest.mark.parametrize(("flags", "key"), [("--x-in -1", "improvement"), ("--n0 100", "strong_fraction")])
def test_what_does_not_apply_is_null(flags, key):
    assert as_json(f"run {flags}")[key] is None


def test_run_reads_a_file_or_a_link_and_flags_override_it(tmp_path):
    link = "http://localhost:8050/?v=1&b=1&n0=500&spectrum=skempi&cut=-1"
    (tmp_path / "s.json").write_text(gcdash.dump_scenario_file(gcdash.load_link(link)))
    expected = as_json("run --b 1 --n0 900 --spectrum skempi --cut -1")
    assert as_json("run --n0 900", tmp_path / "s.json") == as_json("run --n0 900", link) == expected
    assert "spectrum" not in as_json("run --spectrum paper", link)["parameters"]


def test_text_survives_a_legacy_code_page():
    ran = subprocess.run(
        [sys.executable, "-m", "gcdash", "run"], env={"PYTHONIOENCODING": "cp1252"}, capture_output=True
    )
    assert (ran.returncode, "n0 10⁶".encode() in ran.stdout) == (0, True)


def test_commands_follow_the_settings_of_a_link():
    printed = as_json("ensemble --seed 8", "localhost:8050/chance?v=1&n0=50&centers=20&seed=7&migration=1")
    assert [printed[key] for key in ("centers", "seed", "migration")] == [20, 8, 1]
    assert printed["parameters"]["n0"] == 3000  # the example, as on that page
    printed = as_json("map", "map_x=b&map_y=n0&grid=paper")
    assert (printed["x"]["name"], len(printed["y"]["values"])) == ("b", 7)
    printed = as_json("optimize", "/maps?free=b&min_survival=0.5")
    assert (printed["free"], printed["min_survival"]) == (["b"], 0.5)


def test_run_names_the_cut_and_warns_of_a_handful_of_rows():
    assert "cut at −2" in command("run --spectrum skempi").stdout
    assert "rests on a handful of rows" in command("run --spectrum skempi --cut None").stdout


def test_map_writes_the_single_runs_as_csv(tmp_path):
    line = "map --x b:0.5:1:3 --y n0:1e4:1e6:3 --x-in 0.5"
    frame = pandas.read_csv(io.StringIO(command(line).stdout))
    assert len(frame) == 9
    for row in frame.itertuples():
        result = gcdash.simulate(gcdash.Parameters(b=row.b_per_day_per_kcal_mol, n0=row.n0_cells, x_in=0.5))
        assert (row.outcome, row.improvement_fold) == (result.outcome, pytest.approx(result.improvement))
    assert "Wrote 9 cells" in command(line, "--out", tmp_path / "m.csv").stdout
    assert pandas.read_csv(tmp_path / "m.csv").equals(frame)


def test_map_knows_the_papers_figures():
    printed = as_json("map --figure S3 --grid paper")
    assert (printed["best"]["parameters"]["b"], printed["best"]["parameters"]["x_in"]) == (0.7, 1)
    assert as_json("map --figure 4 --grid paper")["parameters"]["n0"] == 3000


def test_optimize_keeps_what_is_given():
    printed = as_json("optimize --m-total 2.8 --x-in 1")
    assert (printed["free"], printed["parameters"]["m_total"]) == (["b"], 2.8)
    assert (
        printed["improvement"]
        == gcdash.simulate(gcdash.Parameters(**printed["parameters"])).improvement
        > 445
    )
    assert "m_total (fixed)" in command("optimize --m-total 2.8 --x-in 1").stdout


def test_reproduce_holds_and_writes_an_offline_report(tmp_path):
    printed = as_json("reproduce --out", tmp_path / "report.html")
    assert printed["all_hold"]
    assert len(printed["claims"]) > 25
    report = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert report.count("<figure>") == 9
    assert not re.search(r"<(script|link)[^>]*(src|href)=", report)


def test_reproduce_fails_when_the_model_is_off(monkeypatch):
    monkeypatch.setattr(run_module, "BENEFIT_PER_MUTATION", 0.5)
    result = command("reproduce")
    assert result.exit_code == 1
    assert re.search(r"Mutations per cell .* NO", result.stdout)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("run --b 9", "b must be from 0.05 to 5"),
        ("run --n0 1,000", "ambiguous"),
        ("run --x-in nan --json", "x_in must be a number"),
        ("run --spectrum mine", "spectrum must be paper"),
        ("run missing.json", "Cannot read missing.json"),
        ("map --x b:0.1:2:5000 --y x_in:0:2:5000", "the limit is 1,000,000"),
        ("run /?lesson=mutation", "only names a lesson"),
        ("map b=1 --figure 3a", "not both"),
        ("optimize --m-total 9", "lethal mutagenesis"),
        ("map --x kt", "must be one of"),
        ("map --x b:1:2", "NAME:FROM:TO:POINTS"),
        ("map --x-in 1", "varies x_in"),
        ("map --out no/such/folder.csv", "Cannot write"),
        ("optimize --m-total 1 --b 1 --x-in 1", "nothing to search"),
        ("ensemble --centers 0", "centers must be from 1"),
        ("serve --port 70000", "--port"),
    ],
)
def test_bad_input_exits_with_2_and_its_cause(line, message):
    result = command(line)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


def test_a_taken_port_is_named():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        ran = subprocess.run(
            [sys.executable, "-m", "gcdash", "serve", "--port", str(port)], capture_output=True, text=True
        )
    assert ran.returncode == 2
    assert f"Cannot listen on 127.0.0.1 port {port}" in ran.stderr
