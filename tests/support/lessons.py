"""Doing a lesson as a student does."""

from playwright.sync_api import expect

from gcdash.io.links import dump_view
from gcdash.io.options import as_text
from gcdash.lessons import Library
from tests.support.pages import set_value

LESSONS = Library().shelf().lessons
PHONE, LAPTOP = (390, 844), (1366, 768)

_UNCOVERED = """(element) => {
    const { left, right, top, bottom } = element.getBoundingClientRect();
    const corners = [left + 6, right - 6].flatMap((x) => [[x, top + 6], [x, bottom - 6]]);
    return corners.every((at) => element.contains(document.elementFromPoint(...at)));
}"""


def in_view(page, selector):
    """Whether all of an element is on the screen, with nothing over it."""
    return page.locator(selector).first.evaluate(_UNCOVERED)


def predict(page, choice):
    page.locator("#lesson-prediction").get_by_role("button", name=choice, exact=True).click()
    expect(page.locator("#lesson-check")).to_be_visible()


def check(page, heading):
    page.click("#lesson-check")
    expect(page.locator("#lesson-result h3")).to_have_text(heading)


def solve(page, lesson):
    (key,) = lesson.may_change
    set_value(page, key, as_text(dump_view(lesson.cases["solution"])[key]))
    check(page, "Challenge met")
