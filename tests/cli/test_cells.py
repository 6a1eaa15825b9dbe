"""`gcdash cells`."""

import json

import pandas as pd
import pytest
from Bio import Phylo
from click.testing import CliRunner

from gcdash import Parameters, follow_center
from gcdash.cli import main

EXAMPLE = "--n0 3000 --x-in 0.5 --t-max 365"


def invoke(flags, status=0):
    result = CliRunner().invoke(main, ["cells", *flags.split()], catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result.output


@pytest.mark.parametrize("seed", [1, 2])
def test_json_is_the_python_result(seed):
    printed = json.loads(invoke(f"{EXAMPLE} --seed {seed} --json"))
    center = follow_center(Parameters(n0=3000, x_in=0.5, t_max=365), seed=seed)
    kinds = [f"{kind}_mutations" for kind in ("affinity", "beneficial", "silent")]
    for key in ("outcome", "t_end", "families", "largest_family_share", "seed", *kinds):
        assert printed[key] == getattr(center, key)


def test_a_large_scenario_gives_its_share_unless_n0_is_asked_for():
    assert "one center's share of the 10⁶ founders: 3000" in invoke("")
    assert json.loads(invoke("n0=1e5&seed=3 --json"))["parameters"]["n0"] == 3000
    assert json.loads(invoke("--n0 5000 --json"))["parameters"]["n0"] == 5000
    assert "up to 500,000 cells" in invoke("--n0 1e6", status=2)


def test_the_search_says_how_many_it_tried():
    printed = json.loads(invoke(f"{EXAMPLE} --seed 2 --survivor --json"))
    assert (printed["outcome"], printed["seed"]) == ("recovered", 1 + printed["tried"])
    assert f"It took {printed['tried']} tries" in invoke(f"{EXAMPLE} --seed 2 --survivor")
    assert "None of the 500" in invoke("--n0 5 --x-in 3 --survivor")


def test_the_three_files_agree(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    printed = json.loads(invoke(f"{EXAMPLE} --tree t.nwk --cells c.csv --clones k.csv --json"))
    tree, cells, clones = Phylo.read("t.nwk", "newick"), pd.read_csv("c.csv"), pd.read_csv("k.csv")
    for family in tree.root.clades:
        assert {tip.name for tip in family.get_terminals()} == set(cells.cell[cells.family == family.name])
    assert cells.silent_mutations.mean() == pytest.approx(printed["silent_mutations"])
    whole = clones[clones.clone == "center"].set_index("day").cells_with_nested
    assert clones.groupby("day").own_cells.sum().tolist() == whole.tolist()
    last = clones[(clones.day == clones.day.max()) & (clones.own_cells > 0)]
    assert dict(zip(last.clone, last.own_cells, strict=True)) == cells.clone.value_counts().to_dict()


def test_a_dead_center_still_writes_files_that_open(tmp_path):
    invoke(f"--n0 20 --cells {tmp_path / 'c.csv'}")
    cells = pd.read_csv(tmp_path / "c.csv")
    assert (cells.cell.count(), cells.n0_cells[0]) == (0, 20)


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--sample 5", "needs --tree"),
        ("--tree a --cells a", "of their own"),
        ("--tree no/such/t", "Cannot write"),
    ],
)
def test_bad_flags_are_named(flags, words, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert words in invoke(flags, status=2)
    assert not list(tmp_path.iterdir())
