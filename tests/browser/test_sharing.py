import subprocess
import sys

import pandas
import pytest
from playwright.sync_api import expect

import gcdash
from gcdash.figures.readouts import fold
from tests.support.pages import link_of, set_value, settle

CUSTOM = "?spectrum=counts:-1.5:2,9,40,200,300,250,120&spectrum_name=Ours"


def download(page, plot, label):
    page.click(f".plot-{plot} .menu summary")
    with page.expect_download() as waiting:
        page.locator(f".plot-{plot}").get_by_role("button", name=label).click()
    return waiting.value.path()


def rename(page, slot, name):
    page.fill(f"#name-pin{slot}", name)
    page.press(f"#name-pin{slot}", "Enter")
    expect(page.locator("#pins-kept")).to_contain_text(name)


def test_pins_and_a_custom_spectrum_travel_to_a_fresh_browser(visit):
    page = visit(CUSTOM)
    for slot, name, b in ((1, "=1+1", "1"), (2, "<b>x</b>", "1.4")):
        page.click("#pin")
        rename(page, slot, name)
        set_value(page, "b", b)
    fresh = visit(page.url)
    for part in (".readouts", "#pins table", "#spectrum-badge"):
        assert fresh.inner_text(part) == page.inner_text(part)
    expect(fresh.locator("#plot-population .legend")).to_contain_text("<b>x</b>")
    frame = pandas.read_csv(download(fresh, "population", "CSV"))
    assert frame.groupby("scenario")["b_per_day_per_kcal_mol"].first().to_dict() == {
        "current": 1.4,
        "'=1+1": 0.7,
        "<b>x</b>": 1,
    }
    fresh.get_by_role("button", name="Load pin 1").click()
    fresh.get_by_role("button", name="Remove pin 1").click()
    view = gcdash.load_link(fresh.url)
    assert (view.parameters, [pin.name for pin in view.pins]) == (
        gcdash.load_link(CUSTOM).parameters,
        ["<b>x</b>"],
    )


def test_a_fifth_pin_is_refused(visit):
    page = visit()
    for _ in range(5):
        page.click("#pin")
    expect(page.locator("#status")).to_contain_text("All 4 pins are in use")
    assert len(gcdash.load_link(page.url).pins) == 4


def test_the_link_and_the_python_are_copied_and_the_python_agrees(visit):
    page = visit(CUSTOM + "&b=0.9", permissions=["clipboard-read", "clipboard-write"])
    page.click("#open-share")
    expect(page.get_by_alt_text("QR code of the link")).to_be_visible()
    page.click("#copy-link")
    assert page.evaluate("navigator.clipboard.readText()") == page.url
    page.click("#copy-python")
    printed = subprocess.check_output(
        [sys.executable, "-c", page.evaluate("navigator.clipboard.readText()")], text=True
    )
    assert fold(float(printed.split()[1])) == page.inner_text("#readout-improvement")


def test_a_scenario_is_saved_and_opened(visit, tmp_path):
    page = visit(CUSTOM + "&b=0.9&pin1.name=Kept&pin1.n0=500")
    page.click("#open-share")
    with page.expect_download() as waiting:
        page.click("#save-scenario")
    fresh = visit()
    fresh.click("#open-share")
    (tmp_path / "other.json").write_text("{}")
    fresh.set_input_files("#open-scenario input", tmp_path / "other.json")
    expect(fresh.locator("#share-problem")).to_contain_text("not a scenario file")
    fresh.set_input_files("#open-scenario input", waiting.value.path())
    expect(fresh.locator("#input-b")).to_have_value("0.9")
    settle(fresh)
    assert link_of(fresh) == link_of(page)


@pytest.mark.parametrize(
    "address", ["", "maps?grid=paper", "chance?centers=20&seed=5", "data?spectrum=dewitt"]
)
def test_every_plot_gives_its_numbers(visit, address):
    page = visit(address)
    plots = page.evaluate("gcdash.all('[data-plot]').map((frame) => frame.dataset.plot)")
    assert len(plots) >= (2 if address.startswith("data") else 3)
    for plot in plots:
        frame = pandas.read_csv(download(page, plot, "CSV"))
        assert len(frame) >= 7
        assert {"gcdash_version", "n0_cells", "spectrum"} <= set(frame)
        assert "chance" not in address or set(frame["seed"]) == {5}


def test_pictures(visit):
    page = visit()
    assert b"Living B cells" in download(page, "population", "SVG").read_bytes()
    assert download(page, "course", "PNG").read_bytes().startswith(b"\x89PNG")


def test_a_pictures_caption_holds_all_that_shaped_it(visit):
    page = visit("chance?centers=20&seed=123456&migration=0.01&kt=0.6")
    caption = download(page, "spleen", "SVG").read_text().replace("\u00a0", " ")
    for fact in ("N₀ = 3000", "kT = 0.6", "= 20", "= 123456", "μ = 0.01"):
        assert fact in caption


def test_a_pin_is_named_by_what_sets_it_apart(visit):
    page = visit()
    page.click("#pin")
    set_value(page, "b", "1.2")
    expect(page.locator("#pins-kept th")).to_have_text("b = 0.7")
    expect(page.locator("#plot-population .legend")).to_contain_text("b = 0.7")
