import pytest
from playwright.sync_api import expect

import gcdash
from gcdash.figures.readouts import READOUTS, verdict
from gcdash.studies.presets import PRESETS
from tests.support.pages import (
    CALLBACKS,
    delay_network,
    figure,
    grab,
    link_of,
    set_value,
    settle,
    trace,
    type_into,
)


def assert_page_matches_its_link(page):
    result = gcdash.simulate(gcdash.load_link(page.url).parameters)
    expect(page.locator("#readout-outcome")).to_have_text(verdict(result))
    for key, readout in READOUTS.items():
        expect(page.locator(f"#readout-{key}")).to_have_text(readout.text(result))
    population = result.course.population
    assert min(trace(page, "population", "Living cells")["y"]) == pytest.approx(
        population[population > 0].min(), rel=1e-4
    )
    living = [count for count in trace(page, "distribution", "Living")["y"] if count]
    assert max(living, default=0) == pytest.approx(
        max([0, *(c for c in result.distribution().counts[-1] if c >= 1)]), rel=0.01
    )


def test_the_first_screen_holds_it_all(visit):
    page = visit()
    assert page.url.endswith("/?v=1&m_total=2.8&b=0.7&x_in=1&n0=1e6&t_max=14")
    expect(page.locator("#readout-improvement")).to_have_text("445-fold")
    for part in (
        "slider-m_total",
        "slider-b",
        "slider-x_in",
        "slider-n0",
        "input-t_max",
        "verdict",
        "readout-estimated_mutations",
        "plot-population",
        "plot-distribution",
    ):
        expect(page.locator(f"#{part}")).to_be_in_viewport(ratio=1)
    expect(page.locator("#input-kt")).to_be_hidden()
    page.locator(".readout").first.focus()
    expect(page.locator("#help-improvement")).to_be_visible()


@pytest.mark.parametrize(("name", "delay"), [("m_total", 0), ("n0", 150)])
def test_a_drag_redraws_as_it_goes_and_ends_on_the_sliders(visit, name, delay):
    page = visit()
    delay_network(page, delay)
    steps, frame = page.evaluate("history.length"), figure(page, "population")["layout"]["yaxis"]
    move = grab(page, name)
    for share in (0.15, 0.45):
        before = page.inner_text("#readout-outcome")
        move(share)
        expect(page.locator("#readout-outcome")).not_to_have_text(before)
        expect(page.locator(".painted")).to_have_count(3)
        assert figure(page, "population")["layout"]["yaxis"] == frame
    for step in range(30):
        move(0.45 + step / 100)
    page.mouse.up()
    settle(page)
    position = float(page.locator(f"#slider-{name} [role=slider]").get_attribute("aria-valuenow"))
    assert float(link_of(page)[name]) == pytest.approx(10**position if name == "n0" else position, rel=0.05)
    assert_page_matches_its_link(page)
    assert page.evaluate("history.length") == steps
    expect(page.locator("#announcement")).to_contain_text(page.inner_text("#readout-outcome"))


def test_typed_values_and_reload(visit):
    page = visit()
    for name, text in (
        ("n0", "10^7"),
        ("n0", "1,000,000"),
        ("n0", "1e11"),
        ("b", "0,5"),
        ("x_in", "−0.25"),
        ("m_total", "2.57"),
    ):
        set_value(page, name, text)
    assert link_of(page) == {
        "v": "1",
        "m_total": "2.57",
        "b": "0.5",
        "x_in": "-0.25",
        "n0": "1e11",
        "t_max": "14",
    }
    page.reload()
    settle(page)
    assert [page.input_value(f"#input-{name}") for name in ("m_total", "b", "x_in", "n0")] == [
        "2.57",
        "0.5",
        "−0.25",
        "10¹¹",
    ]
    assert link_of(page)["n0"] == "1e11"
    assert_page_matches_its_link(page)


def test_bad_typing_gets_a_message_and_keeps_the_result(visit):
    page = visit()
    address = page.url
    page.click("#advanced summary")
    for name, text, message in (
        ("n0", "3,000", "ambiguous"),
        ("m_total", "55", "from 0 to 20"),
        ("b", "", "needs a number"),
        ("lethal_share", "0.9", "more than 1"),
    ):
        type_into(page, name, text)
        expect(page.locator(f"#message-{name}")).to_contain_text(message)
    assert page.url == address
    expect(page.locator("#readout-improvement")).to_have_text("445-fold")
    page.get_by_role("slider", name="Mutation rate").press("ArrowRight")
    expect(page.locator("#input-m_total")).to_have_value("2.85")
    expect(page.locator("#message-m_total")).to_be_empty()


def test_presets_back_and_reset(visit):
    page = visit("?kt=0.7")
    for key, preset in PRESETS.items():
        page.click(f"#preset-{key}")
        settle(page)
        assert gcdash.load_link(page.url).parameters == preset.parameters
        assert_page_matches_its_link(page)
    page.go_back()
    expect(page.locator("#readout-outcome")).to_contain_text("no bottleneck")
    page.click("#reset")
    expect(page.locator("#readout-improvement")).to_have_text("445-fold")


def test_other_views_are_a_click_away_and_in_the_link(visit):
    page = visit()
    for label in ("Linear", "Shares", "Strong", "Eq. 14"):
        page.get_by_role("button", name=label, exact=True).click()
    again = visit(page.url)
    assert figure(again, "population")["layout"]["yaxis"]["type"] == "linear"
    assert not any("Eq. 14" in item["name"] for item in figure(again, "population")["data"])
    assert sum(filter(None, trace(again, "distribution", "Living")["y"])) == pytest.approx(100, abs=0.5)
    assert trace(again, "course", "This scenario")["y"][-1] == pytest.approx(91.85, abs=0.1)


def test_a_broken_link_says_why_and_offers_the_rest(visit):
    page = visit("?v=1&b=<i>fast</i>&n0=500", settled=False)
    expect(page.locator("#link-problem")).to_contain_text("b must be a number such as 0.7, not “<i>fast</i>”")
    expect(page.locator("#plot-population")).to_have_count(0)
    assert "fast" in page.url
    page.click("#open-rest")
    expect(page.locator("#input-n0")).to_have_value("500")


def test_one_scenario_is_shared_by_the_pages(visit):
    page = visit("?spectrum=skempi")
    set_value(page, "b", "1.1")
    for name in ("Maps", "Chance", "Data", "Learn", "Explore"):
        page.get_by_role("link", name=name, exact=True).click()
        expect(page).to_have_title(f"{name} · gcdash")
        expect(page.locator("#spectrum-badge")).to_contain_text("SKEMPI")
        assert link_of(page)["b"] == "1.1"
    settle(page)
    assert_page_matches_its_link(page)


def test_the_words_and_numbers_do_not_wait_for_plotly(visit):
    sent = []

    def prepare(page):
        page.route("**/plotly.min.js", lambda route: None)  # it stays unanswered
        page.on("request", lambda request: sent.append(request.post_data or ""))

    page = visit("?b=0.9", settled=False, prepare=prepare)
    expect(page.locator("#readout-outcome")).to_have_text(verdict(gcdash.simulate(gcdash.Parameters(b=0.9))))
    assert page.evaluate("window.Plotly") is None
    page.unroute("**/plotly.min.js")
    settle(page)
    assert not [body for body in sent if "ask-explore" in body]


def test_a_late_reply_to_a_page_that_was_left_changes_nothing(visit):
    page, late = visit(), []
    page.route(
        CALLBACKS,
        lambda route: late.append(route) if '"ask-cells"' in route.request.post_data else route.fallback(),
    )
    with page.expect_request(lambda request: '"ask-cells"' in (request.post_data or "")):
        page.get_by_role("link", name="Cells", exact=True).click()
    page.get_by_role("link", name="Explore", exact=True).click()
    expect(page.locator("#plot-distribution")).to_be_visible()
    settle(page)
    with page.expect_request_finished(lambda request: request == late[0].request):
        late[0].fallback()
    page.wait_for_timeout(300)  # for Dash to apply it
    assert_page_matches_its_link(page)
    expect(page.locator("#time-label")).to_have_text("Day 14.0")
