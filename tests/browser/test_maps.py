import numpy as np
import pytest
from playwright.sync_api import expect

import gcdash
from gcdash.figures.readouts import fold
from tests.support.pages import choose, figure, halfway, link_of, set_value, settle, trace


def point_at(page, across, up):
    area = page.locator("#plot-map .nsewdrag").bounding_box()
    place = area["x"] + across * area["width"], area["y"] + (1 - up) * area["height"]
    page.mouse.move(*place)
    return place


def test_hovering_tells_and_clicking_loads_a_cell(visit):
    page = visit("maps?grid=paper")
    expect(page.locator("#map-best")).to_contain_text("448-fold, at 50% mutated")
    place = point_at(page, 2.5 / 9, 1.5 / 5)
    expected = fold(
        gcdash.simulate(gcdash.Parameters(m_total=gcdash.Parameters().m_total_for(0.3), x_in=0.5)).improvement
    )
    expect(page.locator("#plot-map .hovertext")).to_contain_text(expected)
    page.mouse.click(*place)
    expect(page.locator("#readout-outcome")).to_contain_text(expected)
    settle(page)
    marker = trace(page, "map", "This scenario")
    assert (marker["x"], marker["y"]) == ([pytest.approx(30)], [0.5])


def test_the_papers_figures_and_the_view_in_the_link(visit):
    page = visit("maps?grid=paper")
    for key, best in (
        ("S3", "448-fold"),
        ("3b", "2690-fold"),
        ("S4", "448-fold"),
        ("4", "96.1-fold"),
        ("3a", "448-fold"),
    ):
        page.click(f"#figure-{key}")
        expect(page.locator("#map-best")).to_contain_text(best)
    choose(page, "option-map_y", "Founder cells")
    choose(page, "option-colour", "Recovery day")
    settle(page)
    again = figure(visit(page.url), "map")
    assert again["layout"]["yaxis"]["title"]["text"].startswith("Founder cells")
    assert again["data"][0]["colorbar"]["title"]["text"] == "Recovery day"


def test_a_change_abandons_the_map_under_way(visit):
    with halfway(visit, "maps?map_y=b&map_start=best&t_max=33", "map") as page:
        expect(page.locator("#map-best")).to_contain_text("Best cell")
        page.click("#figure-3a")
    settle(page)
    whole = gcdash.compute_map(gcdash.Parameters(), gcdash.Axis.grid("mutated"), gcdash.Axis.grid("x_in"))
    drawn = np.array(figure(page, "map")["data"][0]["z"], dtype=float)
    assert drawn[:30, :30] == pytest.approx(
        np.log10(whole.cells["improvement"][:30, :30].clip(min=1)), abs=1e-3
    )


def test_two_axes_of_one_parameter_are_refused_in_words(visit):
    page = visit("maps?grid=paper")
    choose(page, "option-map_y", "Mutation rate")
    expect(page.locator("#problem-map")).to_contain_text("Both axes set the mutation rate")
    choose(page, "option-map_x", "Selection strength")
    expect(page.locator("#problem-map")).to_be_hidden()


def test_finding_and_loading_the_optimum(visit):
    page = visit("maps?grid=paper")
    page.click("#find-optimum")
    expect(page.locator("#optimum-result")).to_contain_text("448-fold")
    page.click("#load-optimum")
    assert gcdash.simulate(gcdash.load_link(page.url).parameters).improvement >= 510
    page.locator("#switches-free").get_by_role("button", name="Mutation rate").click()
    set_value(page, "min_survival", "0.5")
    expect(page.locator("#optimum-result")).to_contain_text("(fixed)")
    assert link_of(page)["free"] == "b,x_in"
