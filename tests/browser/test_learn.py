import pytest
from playwright.sync_api import expect

from gcdash.lessons import Library
from tests.support.pages import link_of, set_value, settle

LESSONS = Library().shelf().lessons
ANSWERS = {  # what to change, a wrong value and a right one
    "bottleneck": ("x_in", "0.3", "0.7"),
    "mutation": ("m_total", "5", "2.6"),
    "selection": ("b", "1.5", "0.7"),
    "weak-start": ("x_in", "1.6", "1.3"),
    "luck": ("x_in", "0", "0.2"),
    "spleen": ("migration", "1", "0.01"),
}


@pytest.mark.parametrize("name", ANSWERS)
def test_a_wrong_answer_fails_and_a_right_one_passes(visit, name):
    page = visit(f"?lesson={name}")
    setting, wrong, right = ANSWERS[name]
    expect(page.locator("#lesson-check")).to_be_hidden()
    page.locator("#lesson").get_by_role("button", name=LESSONS[name].answer, exact=True).click()
    for value, heading in ((wrong, "Not yet"), (right, "Challenge met")):
        set_value(page, setting, value)
        page.click("#lesson-check")
        expect(page.locator("#lesson-result h3")).to_have_text(heading)
    page.get_by_role("link", name="Learn", exact=True).click()
    expect(page.locator("[data-done=true]")).to_have_attribute("data-lesson", name)


def test_a_prediction_is_remembered_and_marked(visit):
    page = visit("learn")
    page.click("[data-lesson=mutation]")
    page.get_by_role("button", name="keep rising").click()
    page.reload()
    page.click("#lesson-answer summary")
    assert page.inner_text("#lesson-answer p").startswith("No. The answer is")
    page.get_by_role("button", name="Leave the lesson").click()
    expect(page.locator("#lesson")).to_have_count(0)
    assert link_of(page)["m_total"] == "1"


def test_equations_are_typeset_and_claims_open_their_maps(visit):
    page = visit("learn")
    expect(page.locator(".formula mjx-container > svg")).to_have_count(4)
    expect(page.locator("[data-mml-node=merror]")).to_have_count(0)
    page.get_by_role("link", name="Minor peak in b").click()
    expect(page).to_have_title("Maps · gcdash")
    settle(page)
    expect(page.locator("#map-best")).to_contain_text("b = 0.7")
