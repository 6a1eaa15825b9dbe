"""Drags, keys and Play: what the painter shows, and that plotly takes over from it unseen."""

import base64

import pytest
from playwright.sync_api import expect

import gcdash
from gcdash.figures.readouts import READOUTS, verdict
from tests.support.pages import delay_network, figure, grab, link_of, play_until, settle, trace

PLOTS = ("population", "course", "distribution")
_DIFFERENCE = """async (pictures) => {
    const [one, other] = await Promise.all(pictures.map(async (picture) => {
        const image = Object.assign(new Image(), { src: `data:image/png;base64,${picture}` });
        await image.decode();
        const pen = new OffscreenCanvas(image.width / 3, image.height / 3).getContext("2d");
        pen.imageSmoothingQuality = "high";
        pen.drawImage(image, 0, 0, image.width / 3, image.height / 3);
        return pen.getImageData(0, 0, pen.canvas.width, pen.canvas.height).data;
    }));
    return one.filter((value, n) => Math.abs(value - other[n]) > 60).length;
}"""


def pictures(page):
    """The part of each plot below its legend, where a pin's name may change."""
    boxes = [page.locator(f"#plot-{name} .nsewdrag").bounding_box() for name in PLOTS]
    return [base64.b64encode(page.screenshot(clip=box, animations="disabled")).decode() for box in boxes]


def differences(page, one, other):
    return [page.evaluate(_DIFFERENCE, pair) for pair in map(list, zip(one, other, strict=True))]


def wait_for_the_thumbs_frame(page, name):
    value = float(page.locator(f"#slider-{name} [role=slider]").get_attribute("aria-valuenow"))
    expect(page.locator(f"#input-{name}")).to_have_value(f"{value:g}")
    return value


def assert_words_are_of(page, **changes):
    result = gcdash.simulate(gcdash.Parameters(**changes))
    expect(page.locator("#readout-outcome")).to_have_text(verdict(result))
    for key, readout in READOUTS.items():
        expect(page.locator(f"#readout-{key}")).to_have_text(readout.text(result))


@pytest.mark.parametrize(
    ("address", "look"),
    [("", ()), ("?scale=linear&amount=shares&course=mean&pin1.b=1.1&pin2.x_in=1.4", ("theme", "projector"))],
)
def test_all_shows_one_exact_run_in_a_drag_and_nothing_jumps_after_it(visit, address, look):
    page = visit(address)
    for button in look:
        page.click(f"#{button}")
    page.wait_for_timeout(400 * len(look))  # plotly follows a change of size a little later
    settle(page)
    routes = set()
    page.on("request", lambda request: request.method == "POST" and routes.add(request.url.partition("?")[0]))
    before, move = pictures(page), grab(page, "m_total")
    move(0.4)
    move(0.52)
    assert_words_are_of(page, m_total=wait_for_the_thumbs_frame(page, "m_total"))
    expect(page.locator(".painted")).to_have_count(3)
    painted = pictures(page)
    page.mouse.up()
    settle(page)
    moved, jumped = differences(page, before, painted), differences(page, painted, pictures(page))
    assert all(10 * jump < change for jump, change in zip(jumped, moved, strict=True)), (jumped, moved)
    assert [route.rpartition("/")[2] for route in routes] == ["_dash-update-component"]


def test_a_drag_back_to_its_start_leaves_the_page_as_it_was(visit):
    page = visit()
    delay_network(page, 100)
    address, thumb = page.url, page.locator("#slider-b [role=slider]")
    move = grab(page, "b")
    move(0.8)
    expect(page.locator("#readout-improvement")).not_to_have_text("445-fold")
    page.mouse.up()
    for _ in range(round(100 * (float(thumb.get_attribute("aria-valuenow")) - 0.7)) // 10):
        thumb.press("PageDown")
    while float(thumb.get_attribute("aria-valuenow")) > 0.7:
        thumb.press("ArrowLeft")
    settle(page)
    assert page.url == address
    assert_words_are_of(page)


def test_a_held_key_and_a_finger_get_frames_too(visit):
    page = visit(size=(390, 844), has_touch=True, is_mobile=True)
    page.get_by_role("slider", name="Selection strength").focus()
    for _ in range(5):
        page.keyboard.down("ArrowRight")
    assert_words_are_of(page, b=0.75)
    expect(page.locator("#plot-population.painted")).to_be_visible()
    page.keyboard.up("ArrowRight")
    settle(page)
    box, touch = (
        page.locator("#slider-m_total [role=slider]").bounding_box(),
        page.context.new_cdp_session(page),
    )
    for kind, across in (("touchStart", 10), ("touchMove", 30), ("touchMove", 45)):
        point = {"x": box["x"] + across, "y": box["y"] + 10}
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [point]})
    expect(page.locator("#plot-population.painted")).to_be_visible()
    value = wait_for_the_thumbs_frame(page, "m_total")
    assert_words_are_of(page, b=0.75, m_total=value)
    touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    settle(page)
    assert float(link_of(page)["m_total"]) == value > 3


def test_play_moves_everything_and_a_paused_day_travels_in_the_link(visit):
    page = visit()
    assert sorted(play_until(page, 2)) == sorted(PLOTS)
    settle(page)
    day, words = float(link_of(page)["day"]), page.inner_text(".scrubber")
    assert 2 <= day < 14
    page.reload()
    settle(page)
    assert page.inner_text(".scrubber") == words
    assert trace(page, "population", "Day shown")["x"] == [day, day]
    counts = gcdash.simulate().distribution([day]).counts[0]
    assert max(filter(None, trace(page, "distribution", "Living")["y"])) == pytest.approx(
        max(counts), rel=1e-3
    )
    page.get_by_role("slider", name="Day shown").press("Home")
    expect(page.locator(".of-the-day")).to_have_text("10⁶ cellsmean affinity ×1strong 0%")
    page.get_by_role("slider", name="Day shown").press("End")
    settle(page)
    assert "day" not in link_of(page)


@pytest.mark.parametrize(("address", "plots"), [("maps", ("map", "population")), ("data", ("population",))])
def test_other_pages_follow_a_drag(visit, address, plots):
    page = visit(f"{address}?grid=paper")
    move = grab(page, "b")

    def canvases():
        return [page.eval_on_selector(f"#plot-{name} > canvas", "(it) => it.toDataURL()") for name in plots]

    seen = []
    for share in (0.5, 0.9):
        move(share)
        wait_for_the_thumbs_frame(page, "b")
        page.wait_for_function(
            """([plots, last]) => plots.every((name, n) =>
                ![undefined, last[n]].includes(
                    document.querySelector(`#plot-${name}.painted > canvas`)?.toDataURL()))""",
            arg=[plots, seen],
        )
        seen = canvases()
    page.mouse.up()
    settle(page)
    result = gcdash.simulate(gcdash.load_link(page.url).parameters)
    assert trace(page, "population", "bottleneck")["x"] == [pytest.approx(result.bottleneck_day)]


def test_a_preset_ends_a_zoom_and_the_time_limit_reaches_no_limit(visit):
    page = visit()
    whole = figure(page, "population")["layout"]["xaxis"]["range"]
    box = page.locator("#plot-population .nsewdrag").bounding_box()
    page.mouse.move(box["x"] + 20, box["y"] + 20)
    page.mouse.down()
    page.mouse.move(box["x"] + 120, box["y"] + 120, steps=3)
    page.mouse.up()
    zoomed = "(end) => document.querySelector('#plot-population .js-plotly-plot').layout.xaxis.range[1] < end"
    page.wait_for_function(zoomed, arg=whole[1] / 2)
    page.click("#reset")
    page.wait_for_function(f"(end) => !({zoomed})(end)", arg=whole[1])
    grab(page, "t_max")(1.1)
    page.mouse.up()
    expect(page.locator("#meaning-t_max")).to_have_text("no limit")
    page.get_by_role("slider", name="Time limit").press("ArrowLeft")
    expect(page.locator("#input-t_max")).to_have_value("60")
