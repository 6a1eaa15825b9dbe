"""One center's bookkeeping: its clones, its tree, its limits, and the search for a survivor."""

import io
import tracemalloc

import numpy as np
import pytest
from Bio import Phylo
from hypothesis import given, settings
from hypothesis import strategies as st

from gcdash import InputError, Parameters, follow_center, one_center
from gcdash.model.chance.ancestry import MUTATION, node_names
from gcdash.studies.cells.follow import Limits
from gcdash.studies.cells.search import MOST_TRIES, SurvivorSearch
from gcdash.studies.pieces import chain

EXAMPLE = Parameters(n0=3000, x_in=0.5, t_max=365)
SCENARIOS = st.builds(
    Parameters,
    n0=st.floats(1, 200),
    x_in=st.floats(-1.5, 1),
    m_total=st.floats(0, 10),
    t_max=st.floats(0.1, 4),
    capacity=st.none() | st.floats(200, 2000),
    antigen_half_life=st.none() | st.floats(0.5, 30),
    strong_mutation=st.floats(0, 2),
    stop=st.sampled_from(["recovery", "time_limit"]),
)


@settings(max_examples=60)
@given(SCENARIOS, st.integers(0, 2**32 - 1))
def test_the_books_balance(parameters, seed):
    center = follow_center(parameters, seed=seed)
    sizes = center.clone_sizes()
    unwatched = [len(cells) for cells in center.replay(center.days)]
    assert sizes.sum(axis=1).tolist() == unwatched
    assert (unwatched[0], unwatched[-1]) == (center.founders, center.final_size)
    assert min(unwatched) >= center.bottleneck_size
    # The replay labels cells as they mutate; the first run reads the labels from the pruned ancestry.
    assert sizes[-1].tolist() == np.bincount(center.cells["clone"], minlength=sizes.shape[1]).tolist()
    assert center.with_nested(sizes[-1]).tolist() == [clone.cells for clone in center.clones]
    for row, clone in enumerate(center.clones[1:], 1):
        assert clone.parent < row
        assert not sizes[center.days < clone.day, row].any()
    tree = center.tree()
    on_line, family = np.zeros(len(tree.nodes), int), tree.nodes["number"].copy()
    for row, node in enumerate(tree.nodes[1:], 1):
        on_line[row] = on_line[node["parent"]] + (node["kind"] == MUTATION)
        family[row] = family[node["parent"] or row]
    assert on_line[tree.tip_parents].tolist() == center.cells["beneficial"].tolist()
    assert family[tree.tip_parents].tolist() == center.cells["family"].tolist()


def test_looking_changes_nothing():
    center = follow_center(EXAMPLE, seed=1)
    *_, last = center.replay(np.linspace(0, center.t_end, 1000))
    fields = ["bin", "family", "clone", "silent", "harmful"]
    assert last[fields].tolist() == center.cells[fields].tolist()
    assert follow_center(EXAMPLE, seed=2).t_end != center.t_end


def test_a_longer_time_limit_continues_the_same_center():
    short, long = (follow_center(EXAMPLE.replace(t_max=days), seed=4) for days in (5.1, 9))
    assert next(long.replay(5.1))[["bin", "family"]].tolist() == short.cells[["bin", "family"]].tolist()


def test_the_winner_made_its_cell_strong_and_took_over():
    center = follow_center(EXAMPLE, seed=1)
    winner = center.winner
    assert winner.x < 0 <= winner.x - winner.delta_x
    assert winner.cells > center.final_size / 2
    assert winner.population == len(next(center.replay(winner.day)))


@pytest.mark.parametrize("sample", [None, 1, 25])
def test_biopython_reads_the_tree(sample):
    center = follow_center(EXAMPLE, seed=0)
    tree = center.tree(sample)
    read = Phylo.read(io.StringIO(tree.newick()), "newick")
    depths = {clade.name: depth for clade, depth in read.depths().items()}
    tips = [clade.name for clade in read.get_terminals()]
    assert len(tips) == (sample or center.final_size)
    assert set(tips) == {f"cell{row + 1}" for row in tree.tips}
    assert [depths[tip] for tip in tips] == pytest.approx([center.t_end] * len(tips), abs=1e-6)
    assert [depths[name] for name in node_names(tree.nodes)] == pytest.approx(tree.nodes["day"], abs=1e-6)
    forks = {len(clade.clades) for clade in read.get_nonterminals() if clade.name.startswith("division")}
    assert forks <= {2}
    if sample is None:
        assert len(read.root.clades) == center.families
        assert next(read.find_clades(center.winner.name)).count_terminals() == center.winner.cells


def test_a_dead_center_has_a_bare_root_and_no_means():
    center = follow_center(Parameters(n0=50))
    assert (center.outcome, center.families, center.improvement) == ("extinct", 0, 0)
    assert center.largest_family_share is center.silent_mutations is center.winner is None
    assert Phylo.read(io.StringIO(center.tree().newick()), "newick").root.name == "center"


def test_memory_follows_size_and_not_history():
    def peak(days):
        tracemalloc.start()
        follow_center(Parameters(n0=1500, x_in=-1, capacity=3000, stop="time_limit", t_max=days))
        size = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return size

    peak(1)
    assert peak(120) < 1.5 * peak(12)


def test_one_center_takes_its_share_of_founders_and_capacity():
    share = one_center(Parameters(capacity=1e7))
    assert (share.n0, share.capacity) == (3000, 30_000)
    assert one_center(Parameters(n0=200, capacity=1e7)) == Parameters(n0=200, capacity=1e7)
    assert follow_center().parameters == Parameters(n0=3000)


@pytest.mark.parametrize(
    ("parameters", "words"),
    [
        (Parameters(), "500,000 cells.*Lower n0"),
        (Parameters(n0=3000, x_in=-1), "500,000 cells.*near day.*capacity"),
        (Parameters(n0=1e5, x_in=-1, capacity=4e5, stop="time_limit", t_max=365), "10,000,000 cell-days"),
    ],
)
def test_a_center_past_the_limits_is_refused_before_it_runs(parameters, words, monkeypatch):
    monkeypatch.setattr("gcdash.studies.cells.follow.Colony", None)
    with pytest.raises(InputError, match=words):
        follow_center(parameters)


def test_a_lucky_center_is_stopped_at_the_limit_too():
    """The stepper expects this scenario to die out."""
    p = Parameters(n0=3000, t_max=365, stop="time_limit")
    seed = search(p.replace(stop="recovery"), 0).seed
    with pytest.raises(InputError, match="5,000 cells"):
        follow_center(p, seed=seed, limits=Limits(cells=5000))


def search(parameters, seed):
    plan = SurvivorSearch(parameters, seed)
    return plan.assemble(list(chain(plan)))


def test_the_search_finds_the_first_survivor():
    found = search(Parameters(n0=3000), 2)
    assert found.seed == 2 + found.tried - 1
    fates = [follow_center(Parameters(n0=3000, t_max=28), seed=seed) for seed in range(2, found.seed + 1)]
    assert [center.final_size > 0 for center in fates] == [False] * (found.tried - 1) + [True]


def test_a_hopeless_search_ends_and_seeds_wrap_around():
    assert search(Parameters(n0=5, x_in=3), 2**32 - 2) == (MOST_TRIES, None)
