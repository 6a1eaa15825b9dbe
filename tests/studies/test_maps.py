import numpy as np
import pytest

from gcdash import Axis, InputError, Parameters, Spectrum, compute_map, simulate
from gcdash.studies.axes import PAPER_X_IN
from gcdash.studies.claims import paper_map
from gcdash.studies.maps import OUTCOMES, CutsPlan, MapPlan
from gcdash.studies.pieces import chain
from gcdash.studies.presets import ONE_CENTER, PAPER_MAPS, PRESETS


def test_the_grid_optimum_and_the_minor_peak():
    found = paper_map("S3", "paper")
    best = found.parameters_at(*found.best)
    assert (best.mutated_share, best.x_in, best.b) == pytest.approx((0.5, 1.0, 0.7))
    along_b = dict(zip(found.plan.y.values, found.cells["improvement"][:, found.best[1]], strict=True))
    assert along_b[0.7] == pytest.approx(447.9, rel=0.01)
    assert along_b[1.1] < along_b[1.2] > along_b[1.3]
    assert along_b[1.2] == pytest.approx(236, rel=0.01)


def test_the_isolated_optimum_and_what_pooling_adds():
    alone = compute_map(ONE_CENTER, Axis.grid("mutated", "paper"), Axis("x_in", (0.5,)))
    pooled = paper_map("3a", "paper")
    assert alone.plan.x.values[alone.best[1]] == 60
    assert 6 < pooled.cells["improvement"][pooled.best] / alone.cells["improvement"][alone.best] < 7


def test_the_lethal_border_is_near_81_percent():
    found = compute_map(Parameters(), Axis("mutated", (80, 81, 82)), Axis("x_in", (0, 1)))
    assert found.cells["lethal_mutagenesis"].tolist() == [[False, False, True]] * 2


@pytest.mark.parametrize(("x", "y"), [("m_total", "x_in"), ("n0", "b"), ("x_in", "n0")])
def test_every_cell_equals_the_single_run(x, y):
    base = Parameters(m_total=3.3, b=0.9, x_in=0.8, n0=3e4, t_max=17)
    across, up = (Axis(name, Axis.grid(name, "wide").values[::8]) for name in (x, y))
    found = compute_map(base, across, up)
    assert len(set(found.cells["outcome"].flat)) >= 3
    for (row, column), cell in np.ndenumerate(found.cells):
        run = simulate(base.replace(**{x: across.values[column], y: up.values[row]}))
        assert OUTCOMES[cell["outcome"]] == run.outcome
        for key in ("improvement", "t_end", "bottleneck_size", "survival_probability", "lethal_mutagenesis"):
            np.testing.assert_equal(cell[key], np.nan if getattr(run, key) is None else getattr(run, key))


def test_best_start_takes_the_best_of_the_starts():
    found = compute_map(Parameters(), Axis("m_total", (2,)), Axis("b", (0.4, 1.3)), best_x_in=PAPER_X_IN)
    for b, cell in zip((0.4, 1.3), found.cells[:, 0], strict=True):
        gains = {x_in: simulate(Parameters(m_total=2, b=b, x_in=x_in)).improvement for x_in in PAPER_X_IN}
        assert (cell["improvement"], cell["x_in"]) == (max(gains.values()), max(gains, key=gains.get))


def test_pieces_go_coarse_first_and_end_as_the_whole_map():
    plan = PAPER_MAPS["3a"].plan("fine")
    pieces = list(chain(plan))
    first = plan.assemble(pieces[:1])
    assert first.exact[::4, ::4].all()
    assert first.exact.mean() < 0.25
    assert (first.cells["t_end"] > 0).all()
    assert (
        plan.assemble(pieces).cells.tobytes()
        == compute_map(plan.parameters, plan.x, plan.y, workers=2).cells.tobytes()
    )


def test_a_map_does_not_depend_on_what_it_varies():
    axes = {"x": Axis.grid("mutated"), "y": Axis.grid("b")}
    assert MapPlan(parameters=Parameters(m_total=1, b=2), **axes) == MapPlan(parameters=Parameters(), **axes)


def test_cuts_pass_through_the_point():
    axes = Axis("b", (0.5, 0.9)), Axis("n0", (1e3, 1e5, 1e7))
    plan = CutsPlan(parameters=Parameters(b=0.9, n0=1e5), axes=axes)
    cuts = plan.assemble(list(chain(plan)))
    assert (
        cuts[axes[0]]["improvement"][1]
        == cuts[axes[1]]["improvement"][1]
        == simulate(plan.parameters).improvement
    )


def test_a_cell_that_is_off_scale_is_marked():
    runaway = Parameters(t_max=365, spectrum=Spectrum(first_bin=-30, weights=(1,)))
    found = compute_map(runaway, Axis("m_total", (0, 10.2)), Axis("b", (0.7,)))
    assert [OUTCOMES[code] for code in found.cells["outcome"][0]] == ["extinct", "off_scale"]


@pytest.mark.parametrize(
    ("x", "y", "best", "message"),
    [
        (Axis.span("b", 0.1, 2, 2000), Axis.span("x_in", 0, 2, 2000), (), "the limit is 1,000,000"),
        (Axis.grid("mutated"), Axis.grid("m_total"), (), "must differ"),
        (Axis.grid("b"), Axis.grid("x_in"), PAPER_X_IN, "cannot be an axis"),
    ],
)
def test_refusals(x, y, best, message):
    with pytest.raises(InputError, match=message):
        compute_map(Parameters(), x, y, best_x_in=best)


def test_presets_do_what_their_names_say():
    runs = {key: simulate(preset.parameters) for key, preset in PRESETS.items()}
    assert {key: run.outcome.value for key, run in runs.items()} == {
        "optimum": "recovered",
        "isolated": "recovered",
        "extinction": "extinct",
        "barely": "recovered",
        "no_bottleneck": "no_bottleneck",
        "lethal": "extinct",
    }
    assert [key for key, run in runs.items() if run.lethal_mutagenesis] == ["lethal"]


@pytest.mark.parametrize(
    ("x", "y"), [("capacity", "n0"), ("antigen_half_life", "strong_mutation"), ("n0", "b")]
)
def test_every_cell_beyond_the_paper_equals_the_single_run(x, y):
    base = Parameters(n0=3000, x_in=0.3, capacity=1e5, stop="time_limit")
    across, up = (Axis(name, Axis.grid(name, "wide").values[::10]) for name in (x, y))
    found = compute_map(base, across, up)
    for (row, column), cell in np.ndenumerate(found.cells):
        try:
            run = simulate(base.replace(**{x: across.values[column], y: up.values[row]}))
        except InputError:
            assert OUTCOMES[cell["outcome"]] == "over_capacity"
            continue
        assert found.parameters_at(row, column) == run.parameters
        assert (OUTCOMES[cell["outcome"]], cell["improvement"]) == (run.outcome, run.improvement)
    assert np.isnan(found.cells["survival_probability"]).all()
    assert ("n0" in (x, y)) == (OUTCOMES.index("over_capacity") in found.cells["outcome"])
