"""Printing, the sheet that is handed in, the table by days, and a plot on the whole screen."""

import pytest
from playwright.sync_api import expect

from gcdash.web.app import PAGES
from tests.support.lessons import LESSONS, PHONE, in_view, predict, solve
from tests.support.pages import set_value, settle

A4_WIDTH = 703
"""In pixels, less the margins. Letter is wider."""

_ON_PAPER = """() => {
    const shown = (selector) => gcdash.all(selector).filter((element) => element.checkVisibility());
    const within = (inner, outer) => inner.left >= outer.left - 1 && inner.right <= outer.right + 1
        && inner.bottom <= outer.bottom + 1;
    const box = (element) => element.getBoundingClientRect();
    return {
        pictures: shown(".still svg.main-svg").length,
        cropped: shown(".still :is(.nsewdrag, .xtick, .ytick, .g-xtitle, .scatterlayer .point)")
            .filter((part) => box(part).width && !within(box(part), box(part.closest(".still")))).length,
        too_wide: shown("#page *:not(svg *, mjx-container *), .imprint a")
            .filter((part) => box(part).right > innerWidth + 1).length,
        overprinted: shown("body *").filter((part) => /fixed|sticky/.test(getComputedStyle(part).position)
            && box(part).left >= 0).length,
        ink: [...new Set(shown("#page h2, .still .xtick text").map((part) =>
            getComputedStyle(part)[part.matches("text") ? "fill" : "color"]))],
        imprint: shown(".imprint")[0]?.textContent,
    };
}"""


@pytest.mark.parametrize("name", [name for name, page in PAGES.items() if page.listed])
def test_a_page_prints_whole_and_light_from_a_dark_phone(visit, name):
    page = visit(
        f"{name}?x_in=0.4&n0=3000&kt=0.6&centers=20&grid=paper&start=scenario", PHONE, color_scheme="dark"
    )
    settle(page, skipped=())
    plots = page.locator("[data-plot] >> visible=true").count()
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    page.emulate_media(media="print")
    page.set_viewport_size({"width": A4_WIDTH, "height": 1000})
    paper = page.evaluate(_ON_PAPER)
    imprint = paper.pop("imprint")
    assert paper == {
        "pictures": plots,
        "cropped": 0,
        "too_wide": 0,
        "overprinted": 0,
        "ink": ["rgb(27, 36, 48)"],
    }
    assert page.url in imprint
    if PAGES[name].sliders:
        assert "Starting weakness: 0.4 kcal/mol" in imprint and "Thermal energy: 0.6" in imprint
    page.evaluate("dispatchEvent(new Event('afterprint'))")
    expect(page.locator(".still")).to_have_count(0)


def test_a_student_hands_in_a_sheet_that_the_teacher_can_check(visit, tmp_path):
    page, sent = visit("?lesson=mutation"), []
    page.on("request", lambda request: sent.append(request.post_data or ""))
    predict(page, "keep rising")
    solve(page, LESSONS["mutation"])
    page.get_by_label("What I found").fill("Too much <b>ruins</b> it.")
    page.click("#lesson-next")
    predict(page, "The weakest")
    page.get_by_role("link", name="Learn", exact=True).click()
    expect(page.locator("[data-done=true]")).to_have_attribute("data-lesson", "mutation")
    page.click("#open-sheet")
    expect(page.locator("#sheet-summary")).to_have_text("Lessons begun: 2. Challenges met: 1.")
    page.get_by_label("Name").fill("Zoë")
    page.reload()
    expect(page.get_by_label("Name")).to_have_value("Zoë")
    expect(page.locator("#plot-sheet-mutation")).to_contain_text("Goal: 450-fold")
    with page.expect_download() as download:
        page.click("#sheet-save")
    assert not [body for body in sent if "ruins" in body or "Zo" in body]

    teacher = visit("sheet")
    expect(teacher.locator("#sheet-summary")).to_contain_text("Begin a lesson")
    teacher.set_content(download.value.path().read_text(encoding="utf-8"))
    for words in (
        "Zoë",
        "keep rising",
        "Too much <b>ruins</b> it.",
        "486-fold",
        "The weakest",
        "Not met yet",
    ):
        assert words in teacher.inner_text("body")
    expect(teacher.locator(".still svg.main-svg")).to_be_visible()
    assert teacher.inner_text(".check-link").startswith("http://")
    teacher.goto(teacher.inner_text(".check-link"))
    expect(teacher.locator("#lesson-numbers .reached")).to_have_text("486-fold")
    expect(teacher.locator("#lesson-numbers")).to_be_visible()

    page.once("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Clear all").click()
    expect(page.locator("#sheet-summary")).to_contain_text("Begin a lesson")
    expect(page.get_by_label("Name")).to_have_value("")


def test_the_sheet_marks_each_scenario_again(visit):
    page = visit("sheet")
    record = {
        "mutation": {"done": True, "link": "m_total=1&lesson=mutation"},
        "luck": 7,
        "spleen": {"link": 1},
    }
    page.evaluate("(record) => localStorage['gcdash-lessons'] = JSON.stringify(record)", record)
    page.reload()
    expect(page.locator("#sheet-summary")).to_have_text("Lessons begun: 1. Challenges met: 0.")
    expect(page.locator(".unmet")).to_contain_text("15.8-fold")


@pytest.mark.parametrize(
    ("address", "first"), [("?t_max=5", "10⁶"), ("chance?t_max=5&n0=50&start=scenario", "50")]
)
def test_a_run_can_be_read_by_whole_days(visit, address, first):
    page = visit(address)
    page.get_by_role("button", name="Table by whole days").click()
    expect(page.locator("#by-day tbody th")).to_have_text(["0", "1", "2", "3", "4", "5 (end)"])
    expect(page.locator("#by-day tbody tr").first).to_contain_text(first)
    set_value(page, "t_max", "2")
    expect(page.locator("#by-day tbody th")).to_have_text(["0", "1", "2 (end)"])


@pytest.mark.parametrize("address", ["", "?lesson=mutation", "maps?grid=paper"])
def test_any_plot_can_fill_the_screen_with_the_sliders_at_hand(visit, address):
    page = visit(address)
    page.click("#projector")
    for name in [
        each.get_attribute("data-plot") for each in page.locator("[data-plot] >> visible=true").all()
    ]:
        plot = page.locator(f".plot-{name}")
        plot.locator(".enlarge").click()
        drawn = plot.locator(".main-svg").first.element_handle()
        page.wait_for_function("(svg) => svg.clientWidth > 1300 && svg.clientHeight > 400", arg=drawn)
        assert in_view(page, ".filled .filling > .plot-frame") and in_view(page, "#stops-m_total")
        page.keyboard.press("Escape")
        page.wait_for_function("(svg) => svg.clientWidth < 900", arg=drawn)


@pytest.mark.parametrize(
    ("address", "parts"),
    [("chance?centers=20", ("#plot-spleen", "#play")), ("fit", ("#plot-experiment", "#input-first_day"))],
)
def test_on_a_projector_the_main_plot_and_its_control_need_no_scroll(visit, address, parts):
    page = visit(address)
    page.click("#projector")
    assert [part for part in parts if not in_view(page, part)] == []
