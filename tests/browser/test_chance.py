import re

from playwright.sync_api import expect

import gcdash
from gcdash.figures.readouts import fold
from gcdash.studies.presets import ONE_CENTER
from tests.support.pages import figure, link_of, set_value, settle, trace, type_into


def assert_shows(page, parameters, **settings):
    ensemble = gcdash.run_ensemble(parameters, **settings)
    for key in ("recovered", "extinct", "undecided"):
        expect(page.locator(f"#readout-{key}")).to_have_text(str(getattr(ensemble, key)))
    expect(page.locator("#readout-spleen_improvement")).to_have_text(fold(ensemble.spleen_improvement))


def test_a_link_that_meant_the_example_opens_as_it_and_says_so(visit):
    page = visit("chance?v=1&n0=2e4&x_in=0.7&t_max=20")
    assert_shows(page, ONE_CENTER)
    expect(page.locator("#input-n0")).to_have_value("3000")
    page.click("#open-share")
    with page.expect_download() as waiting:
        page.click("#save-scenario")
    assert gcdash.load_scenario_file(waiting.value.path()).parameters == ONE_CENTER
    assert gcdash.load_link(page.url).parameters == ONE_CENTER
    expect(page.locator("#share-python")).to_contain_text("n0=3000")


def test_a_scenario_comes_along_and_the_example_is_a_preset(visit):
    own = gcdash.Parameters(x_in=1.3, n0=50000, t_max=30)
    page = visit("?x_in=1.3&n0=50000&t_max=30&centers=20")
    page.get_by_role("link", name="Chance", exact=True).click()
    expect(page.locator("#chance-verdict")).to_contain_text("Of 20")
    set_value(page, "b", "0.5")
    page.reload()
    assert_shows(page, own.replace(b=0.5), centers=20)
    page.click("#preset-center")
    assert_shows(page, ONE_CENTER.replace(b=0.5), centers=20)
    assert gcdash.load_link(page.url).parameters == ONE_CENTER.replace(b=0.5)


def test_the_seed_and_migration_travel_in_the_link(visit):
    page = visit("chance?centers=30")
    page.click("#roll-again")
    page.wait_for_url("**seed=*")
    page.get_by_role("slider", name="Migration rate").press("ArrowRight")
    expect(page.locator("#input-migration")).to_have_value("0.00001")
    again = visit(page.url)
    assert_shows(again, ONE_CENTER, centers=30, seed=int(link_of(page)["seed"]), migration=1e-5)
    settle(again, skipped=())
    assert len(trace(again, "migration", "Spleens: mean and range")["y"]) == 8


def test_the_spleen_plays(visit):
    page = visit("chance?centers=50")
    assert 0 in figure(page, "spleen")["data"][1]["marker"]["size"]
    page.get_by_role("slider", name="Day shown").press("Home")
    expect(page.locator("#time-label")).to_have_text("Day 0.0")
    settle(page)
    marker = figure(page, "spleen")["data"][1]["marker"]
    assert (marker["size"], marker["color"]) == ([100] * 50, [0] * 50)


def test_too_many_centers_are_refused(visit):
    page = visit("chance?centers=10")
    type_into(page, "centers", "50000")
    expect(page.locator("#problem-ensemble")).to_contain_text("at most 2000 centers")


def test_the_migration_slider_starts_before_the_transition_and_the_spleen_has_a_spread(visit):
    page = visit("chance")
    page.locator("#slider-migration").get_by_role("slider").press("ArrowRight")
    expect(page.locator("#input-migration")).to_have_value("0.00001")
    settle(page)
    assert int(page.inner_text("#readout-recovered")) < 0.7 * 300
    low, high = map(float, re.fullmatch(r"95%: (\S+) to (\S+)", page.inner_text("#spleen-spread")).groups())
    assert low < float(page.inner_text("#readout-spleen_improvement").removesuffix("-fold")) < high
