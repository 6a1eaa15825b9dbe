"""What the benchmarks of pages share: the yardsticks, a drag, and counting frames from the screen."""

import contextlib
import io
import subprocess
import sys
import tarfile
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from tests.support.pages import grab
from tests.support.servers import ROOT, Server

BASELINE = "7fbbb22"
"""The last commit that sent whole figures for each frame."""
LAPTOP = {"width": 1366, "height": 768}
EXPLORE_PLOTS = ("population", "course", "distribution")
DRAWN = """(names) => names.every((name) =>
    document.querySelector(`#plot-${name} .cartesianlayer :is(.js-line, .bars .point, .hm image)`))"""

# Once for each screen refresh, it takes a fingerprint of what each plot shows: columns of pixels from the
# painter's canvas where that is visible, and otherwise the shapes that plotly has drawn.
_COUNT = """(names) => {
    const picture = (plot) => {
        const canvas = plot.querySelector(":scope > canvas");
        if (!canvas || getComputedStyle(canvas).opacity !== "1") {
            const shapes = plot.querySelectorAll(".cartesianlayer :is(.js-line, .point > path, .hm image)");
            return [...shapes].map((shape) => shape.getAttribute("d") ?? shape.href.baseVal).join();
        }
        const pen = canvas.getContext("2d"), mix = (sum, pixel) => (Math.imul(sum, 31) + pixel) | 0;
        const column = (n) => pen.getImageData((canvas.width * (n + 2)) / 13, 0, 1, canvas.height).data;
        return Array.from({ length: 10 }, (_, n) => new Int32Array(column(n).buffer).reduce(mix)).join();
    };
    const plots = names.map((name) => document.getElementById(`plot-${name}`));
    const [last, counts] = [plots.map(picture), (window.counts = names.map(() => 0))];
    const look = () => {
        plots.map(picture).forEach((now, n) => ([counts[n], last[n]] = [counts[n] + (now !== last[n]), now]));
        if (window.counts === counts) requestAnimationFrame(look);
    };
    requestAnimationFrame(look);
}"""
# The moves come from within the page, because Playwright waits some screens for each move of its own.
_MOVE = """([name, seconds, [from, to], crossing]) => new Promise((done) => {
    const slider = document.getElementById(`slider-${name}`), thumb = slider.querySelector("[role=slider]");
    const [box, start] = [slider.getBoundingClientRect(), performance.now()];
    requestAnimationFrame(function move() {
        const elapsed = (performance.now() - start) / 1000;
        const share = from + (to - from) * (1 - Math.abs((elapsed / crossing) % 2 - 1));
        const pointer = { bubbles: true, pointerId: 1, buttons: 1, clientX: box.x + box.width * share };
        thumb.dispatchEvent(new PointerEvent("pointermove", pointer));
        elapsed < seconds ? requestAnimationFrame(move) : done();
    });
})"""


def bare_server(folder: str) -> Server:
    return Server(f"{folder}/bare", (sys.executable, "-m", "benchmarks.bare_page"))


def baseline_tree(folder: str) -> Path:
    """The project as it was at `BASELINE`, from git's history."""
    tree = Path(folder) / BASELINE
    archive = subprocess.run(["git", "archive", BASELINE], cwd=ROOT, capture_output=True, check=True).stdout
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(tree, filter="data")
    return tree


def baseline_server(folder: str) -> Server:
    tree = baseline_tree(folder)
    server = Server(f"{folder}/baseline", cwd=tree)
    server.environment["PYTHONPATH"] = str(tree)
    return server


def open_explore(browser: Any, url: str, plots: Sequence[str] = EXPLORE_PLOTS) -> Any:
    page = browser.new_page(viewport=LAPTOP)
    page.goto(url)
    page.wait_for_function(DRAWN, arg=plots)
    page.wait_for_timeout(1000)
    return page


def drag(page: Any, name: str, seconds: float, way: tuple[float, float], crossing: float) -> None:
    """Move a slider back and forth along `way`, once for each screen refresh. It is left pressed."""
    grab(page, name)
    page.evaluate(_MOVE, [name, seconds, way, crossing])


def sweep(page: Any, name: str, way: tuple[float, float], plots: Sequence[str]) -> list[float]:
    """Each plot's frames a second in a drag of two seconds, one way, so that no frame is seen twice."""
    grab(page, name)
    with frames_a_second(page, plots) as rates:
        page.evaluate(_MOVE, [name, 2, way, 2])
    page.mouse.up()
    return rates


@contextlib.contextmanager
def frames_a_second(page: Any, plots: Sequence[str]) -> Iterator[list[float]]:
    """Afterwards, the list holds each plot's new pictures a second during the block."""
    rates: list[float] = []
    page.evaluate(_COUNT, plots)
    start = time.perf_counter()
    yield rates
    counts = page.evaluate("() => { const found = counts; counts = null; return found; }")
    rates += [count / (time.perf_counter() - start) for count in counts]
