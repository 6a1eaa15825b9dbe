"""The pages in a real Chromium, against a real server with a cold cache."""

import math
import sys
import tempfile
import time
from collections.abc import Iterator
from typing import Any

import psutil

import gcdash
from benchmarks.harness import Figure
from tests.support.chromium import chromium
from tests.support.pages import delay_network, grab, link_of, settle, trace, type_into
from tests.support.servers import Server

_LAPTOP = {"width": 1366, "height": 768}
_DRAG_SECONDS = 5
_COUNT_REDRAWS = """() => {
    const plot = document.querySelector("#plot-population .js-plotly-plot");
    const curve = () => [...plot.querySelectorAll(".scatterlayer .js-line")].at(-1)?.getAttribute("d");
    let last = curve();
    window.redraws = 0;
    window.counter?.disconnect();
    window.counter = new MutationObserver(() => {
        if (curve() !== last) window.redraws++;
        last = curve();
    });
    counter.observe(plot, { subtree: true, attributeFilter: ["d"] });
}"""
_CURVE_DRAWN = "() => document.querySelector('#plot-population .scatterlayer .trace')"
_TIME_FIGURE_3A = """async () => {
    const frame = () => new Promise(requestAnimationFrame);
    const plot = document.querySelector("#plot-map .js-plotly-plot");
    const start = performance.now();
    const secondsUntil = async (done) => {
        while (!done()) await frame();
        await frame();
        return (performance.now() - start) / 1000;
    };
    document.querySelector("#figure-3a").click();
    return [
        await secondsUntil(() => plot.layout.yaxis.title.text.startsWith("Starting")),
        await secondsUntil(() => document.querySelector("[data-channel=map]").dataset.busy === "false"),
    ];
}"""


def _redraws_a_second(page: Any, name: str) -> float:
    """Redraws that show a new curve, during a drag back and forth at up to 60 moves a second."""
    page.evaluate(_COUNT_REDRAWS)
    move, start = grab(page, name), time.perf_counter()
    while (elapsed := time.perf_counter() - start) < _DRAG_SECONDS:
        move(0.1 + 0.8 * abs(elapsed / 1.25 % 2 - 1))
        time.sleep(max(0, elapsed + 1 / 60 - (time.perf_counter() - start)))
    count = page.evaluate("redraws")
    page.mouse.up()
    return count / _DRAG_SECONDS


def _checked_redraws(page: Any, name: str) -> float:
    rate = _redraws_a_second(page, name)
    settle(page)
    expected = gcdash.simulate(gcdash.load_link(page.url).parameters).course
    drawn = trace(page, "population", "Living cells")["y"]
    if not math.isclose(min(drawn), expected.population[expected.population > 0].min(), rel_tol=1e-3):
        raise AssertionError(f"The last frame does not match the sliders: {link_of(page)}")
    return rate


def _bare_page(browser: Any, folder: str) -> tuple[float, float]:
    """The yardstick's seconds from start to first plot in a new browser, and its redraws a second."""
    page, start = browser.new_page(viewport=_LAPTOP), time.perf_counter()
    with Server(f"{folder}/bare", (sys.executable, "-m", "benchmarks.bare_page")) as server:
        page.goto(server.url, wait_until="commit")
        page.wait_for_function(_CURVE_DRAWN)
        first_plot = time.perf_counter() - start
        page.wait_for_selector("#plot-third .js-line", state="attached")
        rate = _redraws_a_second(page, "m_total")
        page.close()
        return first_plot, rate


def measure() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        with Server(folder) as server:
            pass  # a warm start is one whose loops were compiled before
        bare_start, bare_rate = _bare_page(browser, folder)
        yield Figure("A bare Dash page of three plots: start to first plot, new browser", bare_start, "s")
        yield Figure("A bare Dash page of three plots: redraws during a drag", bare_rate, "a second")
        page = browser.new_page(viewport=_LAPTOP)
        for visitor, limit in (("a browser that has no file yet", None), ("one that was here before", 3)):
            start = time.perf_counter()
            with server:
                page.goto(server.url, wait_until="commit")
                page.wait_for_function(_CURVE_DRAWN)
                yield Figure(
                    f"Warm start to the first plot, {visitor}",
                    time.perf_counter() - start,
                    "s",
                    at_most=limit,
                )
                settle(page)
                page.goto("about:blank")
        with server:
            page.goto(server.url)
            settle(page)
            rate = _checked_redraws(page, "m_total")
            yield Figure("Redraws during a drag, on loopback", rate, "a second", at_least=12)
            yield Figure("  against the bare page", rate / bare_rate, "×")
            page.click("#reset")
            delay_network(page, 100)
            yield Figure(
                "Redraws during a drag, with 100 ms of delay",
                _checked_redraws(page, "x_in"),
                "a second",
                at_least=5,
            )

            page.close()
            page = browser.new_page(viewport=_LAPTOP)
            page.goto(f"{server.url}maps?map_y=b&t_max=13")
            settle(page)
            first, whole = page.evaluate(_TIME_FIGURE_3A)
            yield Figure("Fig. 3a, 41×41, on the page: first picture", first, "s", at_most=0.5)
            yield Figure("Fig. 3a, 41×41, on the page: all of it", whole, "s", at_most=2)
            settle(page)
            start = time.perf_counter()
            page.click("#find-optimum")
            page.wait_for_selector("#load-optimum")
            yield Figure("The optimum on the page", optimum := time.perf_counter() - start, "s", at_most=3)

            page.goto(f"{server.url}fit")
            settle(page)
            start = time.perf_counter()
            page.click("#start-fit")
            page.wait_for_selector("#use-fit:enabled", timeout=300_000)
            yield Figure(
                "The default fit on the page, with intervals", fit := time.perf_counter() - start, "s"
            )
            yield Figure("  against the optimum", fit / optimum, "× as long")

            page.goto(f"{server.url}chance?centers=10&seed=1")
            settle(page, skipped=())
            start = time.perf_counter()
            type_into(page, "centers", "1000")
            page.wait_for_selector("#chance-verdict:has-text('1000 centers with the same start')")
            yield Figure("1000 centers on the page", time.perf_counter() - start, "s", at_most=3)
            processes = [psutil.Process(server.process.pid), *server.workers]
            largest = max(process.memory_info().rss for process in processes) / 1e6
            yield Figure("Largest server process after all that", largest, "MB", at_most=300)
