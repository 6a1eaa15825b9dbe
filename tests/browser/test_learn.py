import shutil
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.support.lessons import LAPTOP, LESSONS, PHONE, check, in_view, predict, solve
from tests.support.pages import figure, grab, link_of, set_value, settle
from tests.support.servers import Server


def shown(page, selector, attribute):
    return [each.get_attribute(attribute) for each in page.locator(f"{selector} >> visible=true").all()]


@pytest.mark.parametrize("lesson", LESSONS.values(), ids=LESSONS)
def test_a_lesson_fits_a_phone_and_a_projector_and_can_be_solved(visit, lesson):
    page = visit(f"?lesson={lesson.id}", PHONE)
    expect(page.locator("#lesson-check")).to_be_hidden()
    predict(page, lesson.answer)
    assert sorted(shown(page, "[data-plot]", "data-plot")) == sorted(lesson.focus.plots)
    slider, plots = f"#stops-{lesson.may_change[0]}", [f"#plot-{name}" for name in lesson.focus.plots]
    together = [slider, "#lesson-numbers", "#lesson-check", "#lesson-hint summary"]
    assert [part for part in [*together, plots[0]] if not in_view(page, part)] == []
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE[0]

    page.set_viewport_size({"width": LAPTOP[0], "height": LAPTOP[1]})
    page.click("#projector")
    assert [part for part in [*together, *plots] if not in_view(page, part)] == []
    check(page, "Not yet")
    solve(page, lesson)
    expect(page.locator("#lesson-numbers .reached")).to_have_count(len(lesson.requirements))
    assert in_view(page, "#lesson-result h3")


def test_a_lesson_opens_on_its_own_parts_with_everything_at_hand(visit):
    page = visit("?lesson=bottleneck")
    assert shown(page, "[data-box]", "data-key") == ["x_in"]
    expect(page.locator(".readout, #reset, #preset-optimum").locator("visible=true")).to_have_count(0)
    assert "Eq. 14" not in page.inner_text("main")
    set_value(page, "x_in", "0.3")
    page.get_by_role("button", name="Show everything").click()
    expect(page.locator("#reset")).to_be_visible()
    settle(page)
    assert (link_of(page)["x_in"], len(shown(page, "[data-plot]", "data-plot"))) == ("0.3", 3)
    set_value(page, "b", "1")
    page.get_by_role("button", name="Show less").click()
    expect(page.locator("#reset")).to_be_hidden()
    expect(page.locator("#lesson-rules")).to_have_text(
        "Selection strength must stay at 0.7 in this challenge."
    )
    page.get_by_role("button", name="Leave the lesson").click()
    expect(page.locator("#lesson")).to_have_count(0)
    assert (link_of(page)["b"], "lesson" in link_of(page)) == ("1", False)


def test_the_number_follows_a_drag_and_the_goal_is_on_the_plot(visit):
    page = visit("?lesson=mutation")
    predict(page, "keep rising")
    (goal,) = figure(page, "course")["layout"]["shapes"]
    assert (goal["y0"], goal["label"]["text"]) == (450, "Goal: 450-fold")
    number, length = page.locator("#lesson-value-0"), page.locator("#stops-m_total").bounding_box()["width"]
    expect(number).to_have_text("15.8-fold")
    grab(page, "m_total")(0.24)
    expect(number).to_have_class("value reached")
    assert page.locator("#stops-m_total").bounding_box()["width"] == length
    page.mouse.up()
    settle(page)
    assert number.inner_text() == page.text_content("#readout-improvement") == "486-fold"


def test_a_prediction_is_marked_and_cannot_be_changed(visit):
    page = visit("learn")
    page.click("[data-lesson=mutation]")
    predict(page, "keep rising")
    page.click("#lesson-answer summary")
    right = page.locator("#lesson-prediction button", has_text="collapse")
    expect(right).to_be_hidden()
    with page.expect_response(lambda reply: "choice" in (reply.request.post_data or "")):
        right.dispatch_event("click")
    page.get_by_role("link", name="Start over").click()
    page.reload()
    page.click("#lesson-answer summary")
    assert page.inner_text("#lesson-answer p").startswith("No. The answer is")


def test_a_term_explains_itself_and_leads_to_the_glossary_and_back(visit):
    page = visit("?lesson=bottleneck")
    set_value(page, "x_in", "0.3")
    term = page.get_by_role("link", name="neutral affinity")
    term.hover()
    expect(page.locator(".term .tip >> visible=true")).to_contain_text("die just as fast as they are born")
    term.click()
    expect(page.locator("#term-neutral-affinity")).to_be_focused()
    expect(page.locator("#term-neutral-affinity")).to_be_in_viewport()
    page.click("#back-to-lesson")
    expect(page.locator("#input-x_in")).to_have_value("0.3")


def test_version_1_lessons_and_progress_work_and_a_teachers_edit_shows(visit, tmp_path):
    lessons = shutil.copytree(Path(__file__).parents[1] / "lessons" / "version_1", tmp_path / "lessons")
    with Server(tmp_path, lesson_dir=lessons, workers=1) as server:
        page = visit(f"{server.url}learn", PHONE)
        page.evaluate(
            """localStorage["gcdash-lessons"] = '{"old-mutation": {"prediction": "2", "done": true}}'"""
        )
        page.reload()
        page.click("[data-done=true]")
        settle(page)
        expect(page.locator("#lesson")).to_have_attribute("data-predicted", "right")
        assert {"m_total", "b", "t_max"} <= set(shown(page, "[data-box]", "data-key"))
        assert in_view(page, "#lesson-numbers")
        set_value(page, "m_total", "2.8")
        check(page, "Challenge met")
        file = lessons / "2-old-mutation.toml"
        file.write_text(file.read_text(encoding="utf-8").replace(">= 400", ">= 460"), encoding="utf-8")
        page.reload()
        expect(page.locator("#lesson-numbers")).to_contain_text("at least 460-fold")


def test_equations_are_typeset_and_claims_open_their_maps(visit):
    page = visit("learn")
    expect(page.locator(".formula mjx-container > svg")).to_have_count(4)
    expect(page.locator(".formula svg[viewBox*=NaN], [data-mml-node=merror]")).to_have_count(0)
    page.get_by_role("link", name="Minor peak in b").click()
    expect(page).to_have_title("Maps · gcdash")
    settle(page)
    expect(page.locator("#map-best")).to_contain_text("b = 0.7")


def test_no_channel_is_called_before_it_has_a_link(visit):
    sent = []
    visit("?lesson=luck", prepare=lambda page: page.on("request", lambda it: sent.append(it.post_data or "")))
    asks = [body for body in sent if '"id":"ask-' in body]
    assert asks and all("lesson=luck" in body for body in asks)


def test_equations_are_whole_after_learn_was_left_before_they_were_typeset(visit):
    page = visit()
    page.route("**/async-mathjax*", lambda route: None)  # it stays unanswered
    with page.expect_request("**/async-mathjax*"):
        page.get_by_role("link", name="Learn", exact=True).click()
    page.get_by_role("link", name="Explore", exact=True).click()
    expect(page.locator("#plot-population")).to_be_visible()
    page.unroute("**/async-mathjax*")
    page.wait_for_function("() => window.MathJax?.typeset")
    page.get_by_role("link", name="Learn", exact=True).click()
    expect(page.locator(".formula mjx-container > svg:not([viewBox*=NaN])")).to_have_count(4)
