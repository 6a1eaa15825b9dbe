import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.support.pages import figure, settle, trace

PAGES = [
    "?lesson=mutation&m_total=1&pin1.b=1&spectrum=dewitt",
    "cells?n0=300&x_in=0.5&t_max=10&day=3&pick=winner",
    "maps?grid=paper&search=on&free=b",
    "chance?centers=20",
    "data?spectrum=skempi&cut=none",
    "fit?fitting=on&fit_free=x_in&leave_out=70",
    "learn",
    "sheet",
]
PHONE = {"size": (390, 844), "has_touch": True, "is_mobile": True}


def serious_faults(page):
    found = Axe().run(page).response["violations"]
    return [
        (fault["id"], [node["html"][:150] for node in fault["nodes"]])
        for fault in found
        if fault["impact"] in ("serious", "critical")
    ]


@pytest.mark.parametrize("address", PAGES)
def test_axe_finds_nothing_serious_in_either_theme(visit, address):
    page = visit(address)
    if "lesson" in address:
        page.locator("#lesson-prediction button").first.click()
        expect(page.locator("#lesson-check")).to_be_visible()
    if "data" in address:
        page.fill("#spectrum-paste", "Mutation,ddG (kcal/mol)\nY33A,-1\nS31T,-0.6\nG10A,NA")
        page.click("#spectrum-read")
        expect(page.locator("#use-spectrum")).to_be_visible()
    if "learn" in address:
        expect(page.locator(".formula mjx-container > svg")).to_have_count(4)
    for theme in ("light", "dark"):
        expect(page.locator("html")).to_have_attribute("data-theme", theme)
        assert serious_faults(page) == []
        page.click("#theme")


def test_the_share_dialog_by_keyboard(visit):
    page = visit()
    page.locator("#open-share").press("Enter")
    expect(page.locator("#share-python")).to_contain_text("import gcdash")
    assert serious_faults(page) == []
    page.keyboard.press("Escape")
    expect(page.locator("#open-share")).to_be_focused()


def test_the_look_changes_the_plots_and_is_remembered(visit):
    page = visit()
    before = trace(page, "population", "Living cells")["line"]
    page.click("#theme")
    page.click("#projector")
    page.reload()
    settle(page)
    after = trace(page, "population", "Living cells")["line"]
    assert after["color"] != before["color"]
    assert after["width"] > 1.5 * before["width"]


@pytest.mark.parametrize("address", PAGES[1:])
def test_each_page_just_fills_a_phone(visit, address):
    page = visit(address, **PHONE)
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    assert page.locator("main").bounding_box()["width"] > 360


def test_on_a_phone_sliders_and_plot_are_seen_together_and_a_swipe_scrolls(visit):
    page = visit(**PHONE)
    for part in ("slider-m_total", "slider-b", "slider-x_in", "slider-n0"):
        expect(page.locator(f"#{part}")).to_be_in_viewport(ratio=1)
    plot = page.locator("#plot-population").bounding_box()
    assert plot["y"] + plot["height"] < page.locator(".dock").bounding_box()["y"]
    frame, touch = figure(page, "population")["layout"]["yaxis"], page.context.new_cdp_session(page)
    for kind, rise in (
        ("touchStart", 0),
        *(("touchMove", 20 * step) for step in range(1, 8)),
        ("touchEnd", None),
    ):
        points = [] if rise is None else [{"x": 220, "y": plot["y"] + 200 - rise}]
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    page.wait_for_function("() => scrollY > 50")
    assert figure(page, "population")["layout"]["yaxis"] == frame
