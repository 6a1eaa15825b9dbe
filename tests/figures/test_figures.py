"""Figures are plain dicts, so plotly's own validation is run here."""

import math

import numpy as np
import plotly.graph_objects as go
import pytest
from hypothesis import assume, given, settings

from gcdash import (
    SKEMPI_SPECTRUM,
    Axis,
    OffScaleError,
    Parameters,
    compute_map,
    migration_curve,
    run_ensemble,
    simulate,
)
from gcdash.figures import chance, data, maps, population, report, style
from gcdash.figures.distribution import DistributionFigures
from gcdash.figures.fit.plots import course_figure, scenario_curve
from gcdash.figures.population import Other
from gcdash.io.options import MEASURES
from gcdash.measured.time_courses import DEWITT_TIME_COURSE, Point, TimeCourse
from gcdash.studies.comparison import compare
from gcdash.studies.ensemble.all_or_none import all_or_none, typical_shares
from gcdash.studies.fit.series import prepare
from gcdash.studies.maps import OUTCOMES, CutsPlan
from gcdash.studies.pieces import chain
from gcdash.studies.presets import PRESETS
from tests.model.strategies import scenarios


def check(*figures):
    for figure in figures:
        valid = go.Figure(data=figure["data"], layout=figure["layout"])
        assert valid.data
        for axis in (valid.layout.xaxis, valid.layout.yaxis):
            assert np.isfinite(axis.range).all()
            assert axis.title.text or axis.visible is False or valid.layout.annotations


def run_figures(parameters, others=()):
    result = simulate(parameters)
    for shares in (False, True):
        pictures = DistributionFigures(result, shares=shares)
        yield from (
            pictures.course(),
            pictures.moment(),
            population.population_figure(result, others, log=shares, eq14=True),
        )
    yield from (population.trend_figure(result, trend, others) for trend in population.TRENDS)
    measured = course_figure(0, prepare(DEWITT_TIME_COURSE))
    yield measured | {"data": [*measured["data"], scenario_curve(compare(result, DEWITT_TIME_COURSE, 5))]}


@pytest.mark.parametrize("preset", PRESETS)
def test_figures_of_a_run(preset):
    check(*run_figures(PRESETS[preset].parameters, [Other(2, "Other", simulate())]))


@settings(max_examples=60)
@given(scenarios())
def test_any_scenario_can_be_drawn(parameters):
    try:
        figures = list(run_figures(parameters))
    except OffScaleError:
        assume(not parameters.beyond())
        raise
    for figure in figures:
        assert np.isfinite([figure["layout"][axis]["range"] for axis in ("xaxis", "yaxis")]).all()


def test_eq_14_leaves_the_frame_alone():
    result = simulate(Parameters(t_max=60))
    bare, overlaid = (population.population_figure(result, eq14=shown) for shown in (False, True))
    assert bare["layout"]["yaxis"] == overlaid["layout"]["yaxis"]
    assert max(overlaid["data"][1]["y"]) < 1e12


def test_the_frame_is_the_same_along_the_sliders():
    runs = [
        simulate(Parameters(**change))
        for change in ({}, {"n0": 10}, {"n0": 1e8}, {"m_total": 10}, {"x_in": 0}, {"b": 2})
    ]
    assert len({population.population_figure(run)["layout"]["uirevision"] for run in runs}) == 1
    assert len({DistributionFigures(run).course()["layout"]["uirevision"] for run in runs}) == 1


def test_living_bins_and_those_below_one_cell_are_drawn_apart():
    result = simulate()
    living, ghosts = (np.array(trace["y"]) for trace in DistributionFigures(result).moment()["data"][:2])
    assert np.nanmin(living) >= 1 > np.nanmax(ghosts)
    assert np.nansum(living) == pytest.approx(1e6, rel=0.01)


def test_a_name_is_not_markup():
    figure = population.population_figure(simulate(), [Other(1, "<b>x</b> & y", simulate())])
    assert "&lt;b&gt;x&lt;/b&gt; &amp; y" in [trace["name"] for trace in figure["data"]]


@pytest.mark.parametrize("colour", MEASURES)
def test_each_cell_of_a_map_is_painted_once(colour):
    axes = [Axis(name, Axis.grid(name, "wide").values[::4]) for name in ("m_total", "x_in", "b", "n0")]
    found = compute_map(Parameters(), *axes[:2])
    assert {OUTCOMES[code] for code in found.cells["outcome"].flat} == set(OUTCOMES[:4])
    figure = maps.map_figure(found, colour)
    layers = [
        np.isfinite(trace["z"])
        for trace in figure["data"]
        if trace["type"] == "heatmap" and "text" not in trace
    ]
    assert (sum(layers) == 1).all()
    figure["data"] += maps.scenario_marker(Parameters(), *axes[:2])
    cuts = CutsPlan(parameters=Parameters(), axes=tuple(axes))
    check(figure, maps.cuts_figure(cuts.assemble(list(chain(cuts))), Parameters(), colour))


@pytest.mark.parametrize("x_in", [-1, 0.2, 3])
def test_figures_of_an_ensemble(x_in):
    parameters = Parameters(n0=300, x_in=x_in, t_max=30)
    ensemble, typical = run_ensemble(parameters, centers=12), simulate(parameters)
    curve = chance.migration_figure(migration_curve(parameters, centers=4, spleens=1))
    curve["data"] += chance.migration_marker(ensemble)
    spleen = chance.spleen_figure(ensemble, 12)
    assert len(spleen["data"][1]["marker"]["size"]) == 12
    check(
        curve,
        spleen,
        chance.courses_figure(ensemble, typical),
        *(chance.spread_figure(ensemble, key, typical) for key in ("improvement", "recovery_day")),
        chance.all_or_none_figure(typical_shares(typical), all_or_none(ensemble)),
    )


def test_figures_of_data():
    counted = TimeCourse(
        name="Sizes", label="cells", plot="population", points=(Point(6, 0, None, 1), Point(9, 5e3, 100, 1))
    )
    check(data.spectrum_figure(SKEMPI_SPECTRUM), course_figure(1, prepare(counted)))


def test_the_papers_figures():
    names, _, figures = zip(*report.paper_figures(), strict=True)
    assert [name.removeprefix("Fig. ") for name in names] == [
        "1",
        "2",
        "3a",
        "3b",
        "4",
        "5",
        "S2",
        "S3",
        "S4",
    ]
    check(*figures)


def test_numbers_are_shortened_to_significant_figures():
    assert style.short([123456.7, 0.000123456, -1.23456, 0, math.nan], 3)[:4] == [123000, 0.000123, -1.23, 0]
