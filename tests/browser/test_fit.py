import csv

import pytest
from playwright.sync_api import expect

import gcdash
from tests.support.pages import figure, grab, link_of, set_value, settle, trace

QUICK = (
    "fit?m_total=6&b=0.52&x_in=-0.7&n0=1e4&capacity=1e5&spectrum=dewitt&first_day=4.75"
    "&fit_from=scenario&fit_free=antigen_half_life"
)


def click_day(page, day):
    page.wait_for_timeout(400)  # plotly takes two quick clicks for a double one
    x, y = page.evaluate(
        """(day) => {
            const plot = document.querySelector("#plot-experiment .js-plotly-plot");
            const { xaxis, yaxis } = plot._fullLayout, box = plot.getBoundingClientRect();
            const points = plot.data.find((each) => each.customdata?.includes(day));
            const value = points.y[points.x.indexOf(day)];
            return [box.x + xaxis._offset + xaxis.d2p(day), box.y + yaxis._offset + yaxis.d2p(value)];
        }""",
        day,
    )
    page.mouse.move(x, y)
    expect(page.locator("#plot-experiment .hovertext")).to_contain_text("Click to")
    page.mouse.click(x, y)


def test_fit_leave_out_a_day_take_it_away_and_use_it(visit):
    page = visit(QUICK)
    page.click("#start-fit")
    expect(page.locator("#readout-fit")).to_have_text("The model fits these data within their errors.")
    expect(page.locator("#interval-antigen_half_life")).to_contain_text("Pinned down")
    assert "antigen_half_life" not in link_of(page)  # the scenario is left alone
    assert page.locator("#use-fit").bounding_box()["y"] < 768

    settle(page)
    click_day(page, 20)
    expect(page.locator("#fit-evidence")).to_contain_text("Day 20 was left out. The fit predicts")
    settle(page)
    assert (link_of(page)["leave_out"], trace(page, "experiment", "Left out")["x"]) == ("20", [20])
    click_day(page, 20)
    expect(page.locator("#fit-evidence")).to_contain_text("on 7 days")

    page.click("#open-share")
    expect(page.locator("#share-python")).to_contain_text("gcdash.fit")
    exec(page.locator("#share-python").inner_text(), program := {})
    page.keyboard.press("Escape")
    page.click(".plot-estimates summary")
    with page.expect_download() as download:
        page.click(".plot-estimates >> text=Numbers (CSV)")
    (row,) = csv.DictReader(download.value.path().read_text("utf-8-sig").splitlines())
    assert float(row["low_95"]) == pytest.approx(program["fit"].intervals["antigen_half_life"][0])

    page.click("#pin-fit")
    expect(page.locator("#pins")).to_contain_text("Fit to DeWitt")
    page.click("#use-fit")
    view = gcdash.load_link(page.url)
    assert view.parameters == view.pins[0].parameters == program["fit"].parameters


def test_an_old_link_to_data_leads_to_the_model_against_the_experiment(visit):
    page = visit("data?first_day=4")
    page.click("#to-fit")
    expect(page.locator("#input-first_day")).to_have_value("4")
    set_value(page, "first_day", "5")
    expect(page.locator("#experiment-verdict")).to_contain_text("two error bars on 4 of 5 days")
    before = trace(page, "experiment", "My scenario")
    assert before["x"][0] == 5
    grab(page, "b")(0.8)
    expect(page.locator("#plot-experiment.painted")).to_be_visible()
    page.mouse.up()
    settle(page)
    assert trace(page, "experiment", "My scenario")["y"] != before["y"]


def test_a_table_of_your_own_is_held_and_too_many_parameters_are_refused(visit):
    page = visit("fit?fitting=on&fit_free=b,x_in,n0&first_day=0", settled=False)
    page.fill("#course-paste", "day,cells,error\nd9,5000,200\nd12,800,100\n")
    page.click("#course-read")
    expect(page.locator("#fit-evidence")).to_contain_text("3 free parameters cannot be fitted to 2")
    page.reload()
    settle(page)
    assert trace(page, "experiment", "Measured")["y"] == pytest.approx([5000, 800])
    assert figure(page, "experiment")["layout"]["yaxis"]["type"] == "log"
    page.click("#free-b")
    expect(page.locator("#readout-fit")).to_contain_text("nothing is left to test")
    page.click("#show-example")
    expect(page.locator("#fit-data")).to_contain_text("DeWitt")
