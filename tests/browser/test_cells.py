"""The Cells page. Its centers are small, to keep these quick."""

import io

import pandas as pd
import pytest
from Bio import Phylo
from playwright.sync_api import expect

from gcdash import Parameters, follow_center
from tests.support.pages import figure, link_of, play_until, set_value, settle

ADDRESS = "cells?n0=300&x_in=0.5&t_max=14"
CENTER = follow_center(Parameters(n0=300, x_in=0.5))


def dots(page, name="cells"):
    return next(trace for trace in figure(page, "center")["data"] if trace.get("uid") == f"live-{name}")


def click_at(page, plot, x, y):
    """On a place in a plot's own units."""
    page.mouse.click(
        *page.evaluate(
            """([plot, x, y]) => {
                const graph = document.querySelector(`#plot-${plot} .js-plotly-plot`);
                const [{ xaxis, yaxis }, { left, top }] = [graph._fullLayout, graph.getBoundingClientRect()];
                return [left + xaxis._offset + xaxis.c2p(x), top + yaxis._offset + yaxis.c2p(y)];
            }""",
            [plot, x, y],
        )
    )


def test_it_opens_on_the_founders_of_one_centers_share_and_finds_a_survivor(visit):
    page = visit("cells")
    assert len(dots(page)["x"]) == 3000
    expect(page.locator("#verdict")).to_contain_text("one center's share of the 10⁶ founders")
    for part in ("play", "find-survivor", "plot-descent", "readout-measured_mutations"):
        expect(page.locator(f"#{part}")).to_be_in_viewport(ratio=1)
    page.click("#find-survivor")
    expect(page.locator("#search-note")).to_contain_text("survives")
    settle(page)
    link = link_of(page)
    assert (link["n0"], link["t_max"]) == ("1e6", "14")
    assert len(dots(page)["x"]) == follow_center(seed=int(link["seed"])).final_size > 0
    page.click("#another-center")
    expect(page.locator("#input-seed")).to_have_value(str(int(link["seed"]) + 1))
    expect(page.locator("#search-note")).to_be_empty()


def test_play_paints_the_cells_and_a_pause_travels_in_the_link(visit):
    page = visit(f"{ADDRESS}&day=0")
    assert "center" in play_until(page, 1)
    settle(page)
    day, shown = float(link_of(page)["day"]), dots(page)
    assert 1 <= day < CENTER.t_end
    expect(page.locator("#day-cells")).to_have_text(f"{len(shown['x'])} cells")
    page.reload()
    settle(page)
    assert dots(page)["x"] == shown["x"]


def test_a_pick_in_any_picture_lights_the_others(visit):
    page = visit(ADDRESS)
    shown = dots(page)
    click_at(page, "center", shown["x"][7], shown["y"][7])
    expect(page.locator("#picked")).to_contain_text("A cell of family")
    assert link_of(page)["pick"] == f"cell8-family{CENTER.cells['family'][7]}"
    page.click("#light-all")
    expect(page.locator("#light-winner")).to_be_visible()
    settle(page)
    click_at(page, "descent", 0.9 * CENTER.t_end, 50)
    expect(page.locator("#picked")).to_contain_text("The clone of a mutation")
    settle(page)
    (clone,) = (clone for clone in CENTER.clones if clone.name == link_of(page)["pick"])
    assert len(dots(page)["x"]) == clone.cells
    page.get_by_role("button", name="Tree", exact=True).click()
    settle(page)
    star = next(trace for trace in figure(page, "descent")["data"] if trace.get("name") == "Winning mutation")
    click_at(page, "descent", star["x"][0], star["y"][0])
    page.wait_for_url(f"**pick={CENTER.winner.name}*")
    settle(page)
    assert len(dots(page)["x"]) == CENTER.winner.cells


def test_the_downloads_are_those_of_python(visit):
    page = visit(ADDRESS)

    def download(plot, label):
        page.locator(f".plot-{plot} summary").click()
        with page.expect_download() as saved:
            page.locator(f".plot-{plot}").get_by_role("button", name=label).click()
        return io.StringIO(saved.value.path().read_text(encoding="utf-8"))

    tree = download("descent", "Newick")
    assert tree.getvalue() == CENTER.tree().newick()
    assert Phylo.read(tree, "newick").count_terminals() == CENTER.final_size
    assert pd.read_csv(download("center", "CSV")).silent_mutations.tolist() == CENTER.cells["silent"].tolist()
    assert pd.read_csv(download("descent", "CSV")).own_cells.sum() == CENTER.clone_sizes().sum()


def test_a_center_past_the_limit_is_refused_and_the_page_recovers(visit):
    page = visit(f"{ADDRESS.replace('0.5', '-2')}")
    expect(page.locator("#problem-cells")).to_contain_text("up to 20,000 cells")
    expect(page.locator("#meaning-n0")).to_have_text("in one center")
    set_value(page, "x_in", "0.5")
    expect(page.locator("#problem-cells")).to_be_empty()
    assert len(dots(page)["x"]) == CENTER.final_size


def test_a_center_that_runs_out_of_time_can_be_let_run(visit):
    page = visit(ADDRESS.replace("14", "9"))
    expect(page.locator("#verdict")).to_contain_text("Time runs out")
    page.click("#lift-limit")
    expect(page.locator("#verdict")).to_contain_text(f"recovers on day {CENTER.t_end:.1f}")
    expect(page.locator("#lift-limit")).to_be_hidden()


@pytest.mark.parametrize("width", [320, 390])
def test_seven_pages_fit_the_header_of_a_phone(visit, width):
    page = visit(ADDRESS, size=(width, 844), has_touch=True, is_mobile=True)
    expect(page.locator("nav a")).to_have_text(["Explore", "Cells", "Chance", "Maps", "Data", "Fit", "Learn"])
    boxes = [link.bounding_box() for link in page.locator("nav a").all()]
    assert min(box["width"] for box in boxes) >= 24
    assert boxes[-1]["x"] + boxes[-1]["width"] <= width
    assert page.evaluate("document.documentElement.scrollWidth") == width
    expect(page.locator("#play")).to_be_in_viewport(ratio=1)
