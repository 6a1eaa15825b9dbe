"""Long work on the pages, with a cold cache, against the same work by Python on one core."""

import tempfile
from collections.abc import Callable, Iterator

import psutil

import gcdash
from benchmarks import screen
from benchmarks.harness import Figure, seconds
from gcdash.studies.presets import ONE_CENTER
from tests.support.chromium import chromium
from tests.support.pages import settle, type_into
from tests.support.servers import Server

_SLOWER = 3  # the page also draws, asks for each slice, and shares the cores with the server


def _on_the_page(name: str, work: Callable[[], object], plain: Callable[[], object]) -> Iterator[Figure]:
    taken = seconds(work, 1)
    yield Figure(f"{name} on the page", taken, "s")
    yield Figure("  against Python on one core", taken / seconds(plain, 2), "×", at_most=_SLOWER)


def measure() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder, chromium() as browser, Server(folder) as server:
        page = browser.new_page(viewport=screen.LAPTOP)

        def after(action: Callable[[], object], done: str) -> Callable[[], object]:
            return lambda: (action(), page.wait_for_selector(done))

        page.goto(f"{server.url}maps?map_y=b&t_max=13")
        settle(page)
        axes = gcdash.Axis.grid("mutated"), gcdash.Axis.grid("x_in")
        yield from _on_the_page(
            "Fig. 3a, 41×41,",
            after(lambda: page.click("#figure-3a"), "[data-channel=map][data-busy=false]"),
            lambda: gcdash.compute_map(gcdash.Parameters(), *axes, workers=1),
        )
        settle(page)
        rates = screen.sweep(page, "b", (0.32, 0.72), ["map", "population"])
        yield Figure("In a drag on Maps: the coarse map", rates[0], "a second")
        yield Figure("  the small population plot", rates[1], "a second")
        page.click("#figure-3a")
        settle(page)
        yield from _on_the_page(
            "The optimum",
            after(lambda: page.click("#find-optimum"), "#load-optimum"),
            lambda: gcdash.find_optimum(gcdash.Parameters(), workers=1),
        )
        page.goto(f"{server.url}fit")
        settle(page)
        yield from _on_the_page(
            "The default fit, with intervals,",
            after(lambda: page.click("#start-fit"), "#use-fit:enabled"),
            lambda: gcdash.fit(workers=1),
        )
        page.goto(f"{server.url}chance?centers=10&seed=1")
        settle(page, skipped=())
        yield from _on_the_page(
            "1000 centers",
            after(
                lambda: type_into(page, "centers", "1000"), "#chance-verdict:has-text('1000 centers with')"
            ),
            lambda: gcdash.run_ensemble(ONE_CENTER, centers=1000, seed=1, workers=1),
        )
        largest = max(
            each.memory_info().rss for each in [psutil.Process(server.process.pid), *server.workers]
        )
        yield Figure("Largest server process after all that", largest / 1e6, "MB")
        yield Figure("  against its 300 MB in the plan for a server", largest / 300e6, "×", at_most=1)
