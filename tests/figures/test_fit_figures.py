"""A fit's figures, tables and program."""

import csv
import io

import numpy as np
import plotly.graph_objects as go
import pytest

from gcdash import InputError, load_link
from gcdash.figures.fit import plots
from gcdash.io.exports import csv_bytes
from gcdash.io.fits import curve_table, estimates_table, plan_in
from gcdash.io.links import dump_link
from gcdash.io.snippets import fit_snippet
from gcdash.studies.fit.plan import EXAMPLE
from tests.studies.fit.simulated import DESIGNS

LINK = "fitting=on&fit_free=b&first_day=4.5&leave_out=20,8.0,99&fit_seed=7"


@pytest.fixture(scope="module")
def plan():
    return plan_in(load_link(LINK), DESIGNS["Affinity and cells, four mice a day"].courses(0))


@pytest.fixture(scope="module")
def fit(plan):
    return plan.run(1)


def test_the_set_up_travels_in_the_link(plan):
    assert (plan.free, plan.first_day, plan.leave_out, plan.seed) == (("b",), 4.5, (8, 20), 7)
    assert load_link(dump_link(load_link(LINK))) == load_link(LINK)
    with pytest.raises(InputError, match="leave_out"):
        load_link("leave_out=8,never")


def test_the_program_gives_the_same_fit(plan, fit):
    exec(fit_snippet(plan, EXAMPLE), names := {})
    assert (names["fit"].values, names["fit"].intervals) == (fit.values, fit.intervals)


def test_the_tables_hold_the_estimates_and_the_curve(plan, fit):
    def rows(table):
        return list(csv.DictReader(io.StringIO(csv_bytes(table).decode("utf-8-sig"))))

    (row,) = rows(estimates_table(fit, plan))
    assert [float(row["low_95"]), float(row["high_95"])] == pytest.approx(fit.intervals["b"])
    fitted = [row for row in rows(curve_table(fit, plan)) if row["fitted"] == "TRUE"]
    misses = [(float(row["measured"]) - float(row["model"])) / float(row["error"]) for row in fitted]
    assert (len(misses), np.square(misses).sum()) == (8, pytest.approx(fit.chi_square))


@pytest.mark.parametrize("kind", [0, 1])
def test_a_course_shows_animals_days_left_out_and_the_band_on_axes_that_hold_still(fit, kind):
    series = fit.matches[kind].series
    before = go.Figure(plots.course_figure(kind, series))
    after = go.Figure(plots.course_figure(kind, series, fit))
    assert (before.layout.xaxis.range, before.layout.yaxis.range) == (
        after.layout.xaxis.range,
        after.layout.yaxis.range,
    )
    traces = {trace.name: trace for trace in after.data}
    assert (len(traces["Animal"].x), traces["Left out"].x) == (24, (8, 20))
    assert "95% band" in traces
    assert go.Figure(plots.course_figure(kind, None, fit)).data


def test_a_profile_shades_its_interval(fit):
    shaded = go.Figure(plots.profiles_figure(fit)).data[0]
    assert (min(shaded.x), max(shaded.x)) == fit.intervals["b"]
