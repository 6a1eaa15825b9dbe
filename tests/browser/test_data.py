import io

import openpyxl
import pytest
from playwright.sync_api import expect

import gcdash
from tests.support.pages import choose, link_of, upload

TABLE = "Our scan\n\nMutation;Chain;ddG\n"
TABLE += "Y33A;H;1,4\nS31T;H;−0,4\nG10A;L;0,1\nW47A;L;n.b.\nD98W;H;-3,1\nK5R,T7S;H;0,6\nA9V;L;2,2\n"


def test_built_in_spectra_and_the_cut(visit):
    page = visit("data")
    page.click("#source-skempi")
    expect(page.locator("#spectrum-rows")).to_contain_text("removes 6 of 756 rows")
    expect(page.locator("#spectrum-readouts")).to_contain_text("445-fold")
    choose(page, "option-cut", "No cut")
    expect(page.locator("#spectrum-warning")).to_contain_text("rests on a handful of rows")
    page.click("#source-family")
    page.get_by_role("slider", name="Largest benefit").press("ArrowLeft")
    expect(page.locator("#value-largest_benefit")).to_have_text("−1.5 kcal/mol")
    assert link_of(page)["spectrum"] == "family:0.049:-1.5"
    page.click("#source-paper")
    expect(page.locator("#spectrum-badge")).to_be_hidden()


def test_a_file_is_previewed_asked_about_filtered_and_used(visit):
    page = visit("data")
    upload(page, "spectrum", "<b>ours</b>.csv", TABLE.encode("utf-16"))
    expect(page.locator("#spectrum-problem")).to_contain_text("kcal/mol or kJ/mol?")
    choose(page, "spectrum-unit", "ΔΔG in kcal/mol")
    result = page.locator("#spectrum-result")
    for words in (
        "positive means weaker binding: 33%",
        "6 rows used",
        "1 of them removed by the cut",
        "“n.b.” on line 7",
    ):
        expect(result).to_contain_text(words)
    choose(page, "spectrum-sign", "negative")
    expect(result).to_contain_text("negative means weaker binding: 50%")
    choose(page, "spectrum-sign", "positive")
    choose(page, "spectrum-singles", "Single mutations only")
    choose(page, "spectrum-filter_column", "Chain")
    page.fill("#spectrum-filter_value", "H")
    page.press("#spectrum-filter_value", "Enter")
    expect(result).to_contain_text("3 rows used")
    assert "spectrum" not in link_of(page)
    page.click("#use-spectrum")
    expect(page.locator("#spectrum-badge")).to_have_text("Spectrum: <b>ours</b>.csv, cut at −2")
    assert gcdash.load_link(page.url).parameters.spectrum == gcdash.Spectrum(
        first_bin=-6, weights=(1, 0, 0, 0, 0, 1, 0, 0, 0, 1), counted=True, cut=-2
    )


def test_a_workbooks_sheet_can_be_chosen_and_cells_pasted(visit):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for sheet, count in ((book.active, 3), (book.create_sheet("Second"), 5)):
        for row in [["ddG (kcal/mol)"], *([value] for value in range(count))]:
            sheet.append(row)
    book.save(saved)
    page = visit("data")
    upload(page, "spectrum", "book.xlsx", saved.getvalue())
    expect(page.locator("#spectrum-result")).to_contain_text("3 rows used")
    choose(page, "spectrum-sheet", "Second")
    expect(page.locator("#spectrum-result")).to_contain_text("5 rows used")
    page.fill("#spectrum-paste", "Mutation\tΔΔG (kJ/mol)\nY33A\t8.4\nS31T\t0\n")
    page.click("#spectrum-read")
    expect(page.locator("#spectrum-result")).to_contain_text("2 rows used")


@pytest.mark.parametrize(
    ("data", "message"),
    [(b"%PDF-1.7\n\x00\x01", "PDF"), (b"1\n" * 10_100_000, "limit of 20 MB")],
    ids=["pdf", "huge"],
)
def test_a_file_that_will_not_do_leaves_the_scenario(visit, data, message):
    page = visit("data?spectrum=dewitt")
    address = page.url
    upload(page, "spectrum", "file.csv", data)
    expect(page.locator("#spectrum-problem")).to_contain_text(message)
    expect(page.locator("#spectrum-problem")).to_be_in_viewport(ratio=0.99)
    assert page.url == address
