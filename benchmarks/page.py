"""Long work on the pages, with a cold cache, beside the baseline."""

import statistics
import tempfile
from collections.abc import Iterator
from typing import Any

from benchmarks import screen
from benchmarks.harness import Figure, seconds
from tests.support.chromium import chromium
from tests.support.pages import SETTLED, settle, type_into
from tests.support.servers import Server

_ROUNDS = 5
_NO_SLOWER = 1.25  # than the baseline, with room for the noise of so few rounds
_WORK = {  # the page, what starts the work, and what shows that it is done
    "A 41×41 map": (
        "maps?t_max=13&",
        lambda page: type_into(page, "t_max", "14"),
        ("#map-best", "Best cell: (49|50)"),
    ),
    "The optimum": ("maps?", lambda page: page.click("#find-optimum"), ("#load-optimum", "Load")),
    "1000 centers": (
        "chance?centers=10&",
        lambda page: type_into(page, "centers", "1000"),
        ("#chance-verdict", "1000 centers with"),
    ),
}
# Looked at on each screen refresh. Waiting for a selector would round the time up to the next half second.
_SAYS = "([place, words]) => new RegExp(words).test(document.querySelector(place)?.textContent)"


def _time(page: Any, address: str, start: Any, done: tuple[str, str]) -> float:
    page.goto(address)
    page.wait_for_function(SETTLED, arg=[])
    page.wait_for_timeout(500)

    def work() -> None:
        start(page)
        page.wait_for_function(_SAYS, arg=done)
        page.wait_for_function(SETTLED, arg=["curve", "cuts", "spread"])

    return seconds(work, 1)


def measure() -> Iterator[Figure]:
    with (
        tempfile.TemporaryDirectory() as folder,
        chromium() as browser,
        Server(folder) as own,
        screen.baseline_server(folder) as baseline,
    ):
        page = browser.new_page(viewport=screen.LAPTOP)
        for name, (path, start, done) in _WORK.items():
            rounds = [
                [
                    _time(page, f"{server.url}{path}b=0.7000{n}&n0=100000{n}", start, done)
                    for server in (baseline, own)
                ]
                for n in range(_ROUNDS)
            ]
            before, now = map(statistics.median, zip(*rounds, strict=True))
            yield Figure(f"{name} on the page", now, "s")
            yield Figure(
                f"  against {screen.BASELINE}'s {before:.2f} s", now / before, "×", at_most=_NO_SLOWER
            )
        memory = own.largest_worker_mb
        yield Figure("The largest worker after all that", memory, "MB")
        yield Figure(
            f"  against {screen.BASELINE}", memory / baseline.largest_worker_mb, "×", at_most=_NO_SLOWER
        )
        fit = _time(page, f"{own.url}fit", lambda page: page.click("#start-fit"), ("#use-fit:enabled", "Use"))
        yield Figure("The default fit on the page, with its intervals", fit, "s")
        page.goto(f"{own.url}maps")
        settle(page)
        rates = screen.sweep(page, "b", (0.32, 0.72), ["map", "population"])
        yield Figure("In a drag on Maps: the coarse map", rates[0], "a second")
        yield Figure("  the small population plot", rates[1], "a second")
