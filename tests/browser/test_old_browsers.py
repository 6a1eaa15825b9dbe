"""Chromium, stripped of what the oldest browsers lack and given their limits."""

import json
import re

import pytest
import requests
from playwright.sync_api import expect

import gcdash
from gcdash.figures.readouts import verdict
from tests.support.pages import CALLBACKS, grab, link_of, settle
from tests.support.servers import ROOT

OLDEST = json.loads((ROOT / "scripts/lint/package.json").read_text())["oldestBrowsers"]
LACKS = """
for (const [owner, names] of [
    [AbortSignal, "timeout any"], [Object, "groupBy"], [Map, "groupBy"], [Promise, "withResolvers"],
    [Array, "fromAsync"], [Array.prototype, "findLast findLastIndex toSorted toReversed toSpliced with"],
    [Set.prototype, "union intersection difference"], [URLSearchParams.prototype, "size"],
    [CanvasRenderingContext2D.prototype, "roundRect reset"], [HTMLElement.prototype, "inert"],
    [URL, "canParse parse"], [Element.prototype, "role checkVisibility"],
    [Element.prototype, Object.keys(Element.prototype).filter((name) => /^aria/.test(name)).join(" ")],
    [window, "requestIdleCallback OffscreenCanvas CompressionStream scheduler"],
]) for (const name of names.split(" ")) delete owner[name];
const supports = CSS.supports;
CSS.supports = (...words) => !words[0].startsWith("container") && supports(...words);
"""
# Safari throws once a page has changed its history 100 times in 30 s. The test sets what is left.
HISTORY_LIMIT = """
window.changesLeft = 100;
for (const name of ["pushState", "replaceState"]) {
    const plain = history[name].bind(history);
    history[name] = (...words) => {
        if (changesLeft-- <= 0) throw new DOMException("Too many changes of the history", "SecurityError");
        plain(...words);
    };
}
"""


def without_new_styles(route):
    if route.request.resource_type != "stylesheet":
        return route.fallback()
    reply = route.fetch()
    route.fulfill(
        response=reply, body=reply.text().replace("@container", "@unknown").replace(":has(", ":unknown(")
    )


def as_of_2022(page):
    page.add_init_script(LACKS + HISTORY_LIMIT)
    page.route("**/assets/styles/*", without_new_styles)


def assert_shows_its_link(page):
    settle(page)
    result = gcdash.simulate(gcdash.load_link(page.url).parameters)
    expect(page.locator("#readout-outcome")).to_have_text(verdict(result))
    expect(page.locator("#status")).to_be_empty()


def test_an_old_phone_gets_the_phones_layout_and_a_drag_that_works(visit):
    page = visit(size=(390, 844), prepare=as_of_2022)
    expect(page.locator("#too-old")).to_have_count(0)
    for plot in ("population", "distribution", "course"):
        page.wait_for_function("(id) => gcdash.byId(id).offsetWidth > 320", arg=f"plot-{plot}")
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    move = grab(page, "b")
    move(0.6)
    expect(page.locator(".painted").first).to_be_visible()
    page.mouse.up()
    assert_shows_its_link(page)
    assert 1 < float(link_of(page)["b"]) < 1.6
    expect(page.locator("#slider-b [role=slider]")).to_have_attribute("aria-valuetext", re.compile(r"^1\.\d"))
    page.evaluate("scrollTo(0, 1e6)")
    last = page.locator(".sidebar").bounding_box()
    assert last["y"] + last["height"] <= page.locator(".dock").bounding_box()["y"]


def test_a_held_key_spares_the_history_and_past_its_limit_the_links_still_work(visit):
    page = visit("?m_total=0", prepare=as_of_2022)
    page.get_by_role("slider", name="Mutation rate").focus()
    for _ in range(110):
        page.keyboard.down("ArrowRight")
    page.keyboard.up("ArrowRight")
    assert_shows_its_link(page)
    assert link_of(page)["m_total"] == "5.5"
    assert page.evaluate("changesLeft") > 90

    page.evaluate("changesLeft = 0")
    page.keyboard.press("ArrowLeft")
    expect(page.locator("#input-m_total")).to_have_value("5.45")
    page.evaluate("changesLeft = 100")
    expect(page).to_have_url(re.compile("m_total=5.45"))

    page.evaluate("changesLeft = 0")
    page.keyboard.press("ArrowLeft")
    expect(page.locator("#input-m_total")).to_have_value("5.4")
    page.get_by_role("link", name="Data", exact=True).click()
    expect(page).to_have_title("Data · gcdash")
    assert link_of(page)["m_total"] == "5.4"


def test_an_older_browser_is_told_so_though_no_other_script_runs(visit):
    def as_of_2019(page):
        page.add_init_script("delete window.HTMLDialogElement; window.DashRenderer = class {}; gcdash = {}")
        page.route(re.compile(r"^(?!.*too-old).*\.js"), lambda route: route.abort())

    page = visit(prepare=as_of_2019, settled=False)
    expect(page.get_by_role("alert")).to_be_in_viewport()
    for text in (page.inner_text("#too-old"), (ROOT / "README.md").read_text(encoding="utf-8")):
        for name, version in OLDEST.items():
            assert f"{name.capitalize()} {version}" in text


@pytest.mark.parametrize(
    "script",
    [
        "plotly/package_data/plotly.min.js",
        "dash/dash-renderer/build/dash_renderer.min.js",
        "dash/dcc/dash_core_components.js",
        *(
            f"dash/dcc/async-{name}.js"
            for name in ("dropdown", "graph", "markdown", "mathjax", "slider", "upload")
        ),
    ],
)
def test_no_library_is_sent_with_syntax_that_safari_15_cannot_read(server, script):
    reply = requests.get(f"{server.url}_dash-component-suites/{script}")
    assert reply.ok
    assert re.findall(r"\(\?<[!=]|\bstatic ?\{", reply.text) == []


def test_an_upload_that_never_arrives_is_given_up_with_a_message(visit):
    page, tries = visit("data"), []

    def lose_tables(route):
        if len(route.request.post_data_buffer) < 100_000:
            return route.fallback()
        tries.append(route.abort("timedout"))

    page.route(CALLBACKS, lose_tables)
    table = {"name": "big.csv", "mimeType": "text/csv", "buffer": b"ddG (kcal/mol)\n" + b"0.5\n" * 40_000}
    page.set_input_files("#spectrum-upload input", table)
    expect(page.locator("#status")).to_contain_text("did not reach the server")
    assert 1 <= len(tries) <= 3
    page.unroute_all()
    page.set_input_files("#spectrum-upload input", table)
    expect(page.locator("#spectrum-result")).to_contain_text("40,000 rows used")
