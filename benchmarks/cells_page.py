"""Play on Cells beside Play on Explore, counted from the screen, with a cold cache."""

import tempfile
import time
from collections.abc import Iterator
from typing import Any

from benchmarks import screen
from benchmarks.harness import Figure
from tests.support.chromium import chromium
from tests.support.pages import delay_network, settle
from tests.support.servers import Server

_CENTER = "cells?n0=3000&x_in=0.5&t_max=365&seed=6"
_SMOOTH = 30  # frames a second: what Explore is held to


def _play(page: Any, address: str, plot: str, seconds: float, delay: int = 0) -> float:
    page.goto(address)
    settle(page)
    delay_network(page, delay)
    page.click("#play")
    page.wait_for_selector(f"#plot-{plot}.painted")
    with screen.frames_a_second(page, [plot]) as rates:
        time.sleep(seconds)
    return rates[0]


def measure() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder, chromium() as browser, Server(folder) as server:
        page = browser.new_page(viewport=screen.LAPTOP)
        explore = _play(page, server.url, "distribution", 4)
        yield Figure("Play on Explore", explore, "a second")
        for name, rest, seconds, delay in (
            ("its first two seconds, which have 3000 to 900 cells", "&day=0", 2, 0),
            ("most of a film", "&day=0&paint=family", 12, 0),
            ("with 100 ms of delay, and the winner lit", "&day=0&pick=winner", 6, 100),
        ):
            rate = _play(page, f"{server.url}{_CENTER}{rest}", "center", seconds, delay)
            yield Figure(f"Play on Cells: {name}", rate, "a second")
            yield Figure(f"  against Explore, or {_SMOOTH}", rate / min(explore, _SMOOTH), "×", at_least=1)
