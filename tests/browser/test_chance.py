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


def test_the_example_opens_and_the_scenario_is_a_click_away(visit):
    page = visit("chance?n0=2e4&x_in=0.7&t_max=20")
    assert_shows(page, ONE_CENTER)
    expect(page.locator("#input-n0")).to_have_value("3000")
    assert link_of(page)["n0"] == "20000"
    page.get_by_role("button", name="My scenario").click()
    expect(page.locator("#input-n0")).to_have_value("20000")
    assert_shows(page, gcdash.Parameters(n0=2e4, x_in=0.7, t_max=20))


def test_changing_the_example_makes_it_the_scenario(visit):
    page = visit("chance?centers=40")
    set_value(page, "x_in", "0.3")
    assert gcdash.load_link(page.url).parameters == ONE_CENTER.replace(x_in=0.3)
    assert_shows(page, ONE_CENTER.replace(x_in=0.3), centers=40)


def test_the_seed_and_migration_travel_in_the_link(visit):
    page = visit("chance?centers=30")
    page.click("#roll-again")
    page.get_by_role("slider", name="Migration rate").press("ArrowRight")
    expect(page.locator("#input-migration")).to_have_value("0.001")
    again = visit(page.url)
    assert_shows(again, ONE_CENTER, centers=30, seed=int(link_of(page)["seed"]), migration=0.001)
    settle(again, skipped=())
    assert len(trace(again, "migration", "Spleens: mean and range")["y"]) == 7


def test_the_spleen_plays(visit):
    page = visit("chance?centers=50")
    assert 0 in figure(page, "spleen")["data"][1]["marker"]["size"]
    page.get_by_role("slider", name="Day shown").press("Home")
    expect(page.locator("#time-label")).to_have_text("Day 0.0")
    marker = figure(page, "spleen")["data"][1]["marker"]
    assert (marker["size"], marker["color"]) == ([100] * 50, [0] * 50)


def test_too_many_centers_are_refused(visit):
    page = visit("chance?centers=10")
    type_into(page, "centers", "50000")
    expect(page.locator("#problem-ensemble")).to_contain_text("at most 2000 centers")
