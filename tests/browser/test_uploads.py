"""The forms that take a table: their questions, overruling their guesses, and where the answer lands."""

import pytest
from playwright.sync_api import expect

from gcdash.web.pages.data_tables import held_courses
from tests.support.pages import choose, type_text, upload
from tests.support.workbooks import ods

MICE = "Day,Group,Mouse,cells,affinity\n7,WT,1,100,0.1\n7,WT,2,120,0.3\n7,KO,3,5,0\n7,KO,4,7,0\n"


def held(page):
    courses = held_courses(page.evaluate("JSON.parse(sessionStorage.held)"))
    return {course.plot: course.points[0].replicates for course in courses}


@pytest.mark.parametrize("size", [(1366, 768), (390, 844)], ids=["laptop", "phone"])
def test_an_answer_or_a_refusal_comes_into_view(visit, size):
    page = visit("data", size)
    for data, place, words in [
        (b"%PDF-1.7", "#spectrum-problem", "PDF"),
        (b"mut,ddG\nA1G,1\n", "#spectrum-problem", "kJ/mol?"),
        (b"mut,ddG (kcal/mol)\nA1G,1\n", "#spectrum-result .lead", "is read as"),
    ]:
        page.locator("#plot-spectrum").evaluate("(plot) => plot.scrollIntoView({block: 'end'})")
        upload(page, "spectrum", "file.csv", data)
        expect(page.locator(place)).to_contain_text(words)
        expect(page.locator(place)).to_be_in_viewport(ratio=0.99)


def test_the_header_s_line_the_separator_and_the_unit_can_be_overruled(visit):
    page = visit("data")
    result = page.locator("#spectrum-result")
    upload(
        page,
        "spectrum",
        "file.txt",
        b"mutant;Kd (nM);Kd SD\nWT;1;0\nA1G;2;0\n\nname;KD;KD wt (nM)\nC2D;1;1000\n",
    )
    expect(result).to_contain_text("2 rows used")
    type_text(page, "spectrum-header_line", "5")
    expect(page.locator("#spectrum-problem")).to_contain_text("has none. Which is it?")
    choose(page, "spectrum-kd_unit", "µM")
    expect(result).to_contain_text("1 row used")
    page.click("#spectrum-more summary")
    choose(page, "spectrum-separator", "Tab")
    expect(page.locator("#spectrum-problem")).to_contain_text("No column of numbers")
    choose(page, "spectrum-separator", "As the table shows")
    expect(result).to_contain_text("KD wt (nM)")


def test_groups_are_asked_about_and_each_animal_is_held(visit):
    page = visit("fit")
    result = page.locator("#course-result")
    upload(page, "course", "mice.csv", MICE.encode())
    expect(page.locator("#course-problem")).to_contain_text("groups “WT” and “KO”")
    choose(page, "course-group", "All, pooled")
    expect(result).to_contain_text("4 rows used")
    choose(page, "course-group", "WT")
    expect(result).to_contain_text("2 rows filtered out")
    choose(page, "course-also_column", "cells")
    expect(result).to_contain_text("of “cells”, group WT")
    assert held(page) == {"affinity": (0.1, 0.3), "population": (100, 120)}


def test_the_columns_read_together_are_asked_about_and_can_be_changed(visit):
    page = visit("fit")
    result = page.locator("#course-result")
    upload(page, "course", "prism.ods", ods([["Days", "cells"], [5, 900, 200, 100], [8, 800, 300, 200]]))
    expect(page.locator("#course-problem")).to_contain_text("replicates, or a value and its error?")
    choose(page, "course-across", "All of them")
    expect(result).to_contain_text("6 rows used")
    assert held(page) == {"population": (900, 200, 100)}
    page.keyboard.press("Escape")
    choose(page, "course-error_column", "Column 3")
    expect(result).to_contain_text("2 rows used")
    assert held(page) == {"population": ()}


def test_a_course_in_another_unit_is_converted_and_the_unit_can_be_overruled(visit):
    page = visit("fit")
    upload(page, "course", "mice.csv", b"day,Kd (nM),cells (x10^4)\n5,40,1\n5,40,2\n8,4,3\n")
    choose(page, "course-value_column", "Kd (nM)")
    expect(page.locator("#course-result")).to_contain_text("taken for the founders' affinity")
    choose(page, "course-also_column", "cells (x10^4)")
    expect(page.locator("#course-result")).to_contain_text("in units of 10000 cells")
    assert held(page) == {"affinity": (0, 0), "population": (1e4, 2e4)}
    choose(page, "course-plot", "Fold gain in affinity (above 1 is tighter)")
    expect(page.locator("#course-result")).to_contain_text("unit: Fold gain")
    assert held(page)["affinity"] == pytest.approx((1.602, 1.602), abs=1e-3)
