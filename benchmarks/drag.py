"""A drag on Explore in a real Chromium, beside a bare Dash page and the baseline. Caches are cold."""

import statistics
import tempfile
import time
from collections.abc import Iterator
from typing import Any

import psutil

import gcdash
from benchmarks import screen
from benchmarks.harness import Figure
from benchmarks.screen import EXPLORE_PLOTS
from gcdash.figures.readouts import verdict
from tests.support.chromium import chromium
from tests.support.pages import delay_network, settle
from tests.support.servers import Server

_BARE_PLOTS = ("population", "second", "third")
_WAY = (0.28, 0.9)  # from where the thumb stands
_SMOOTH = 30
_ROUNDS = 9


def _own_rate(browser: Any, url: str, delay: int) -> float:
    page = screen.open_explore(browser, url)
    delay_network(page, delay)
    rate = min(screen.sweep(page, "m_total", _WAY, EXPLORE_PLOTS))
    settle(page)
    if page.inner_text("#readout-outcome") != verdict(gcdash.simulate(gcdash.load_link(page.url).parameters)):
        raise AssertionError(f"The page does not show its link, {page.url}")
    page.close()
    return rate


def _cpu_ms(browser: Any, server: Server, b: float, crossing: float) -> float:
    """Of all the server's processes, from the press until the page is at rest again."""

    def used() -> float:
        return sum(
            sum(each.cpu_times()[:2]) for each in [psutil.Process(server.process.pid), *server.workers]
        )

    page, before = screen.open_explore(browser, f"{server.url}?b={b}"), used()
    screen.drag(page, "m_total", 2, _WAY, crossing)
    page.mouse.up()
    page.wait_for_timeout(800)
    spent = used() - before
    page.close()
    return 1000 * spent


def _first_sight(browser: Any, url: str, plots: tuple[str, ...], text: str | None) -> list[float]:
    """Seconds in a new browser until the text is there, until the first plot is, and until all are."""
    page = browser.new_page(viewport=screen.LAPTOP)
    page.add_init_script(
        f"""const drawn = {screen.DRAWN}, plots = {list(plots)};
        const tests = [() => document.querySelector({text or "body"!r})?.textContent.includes("fold"),
            () => plots.some((name) => drawn([name])), () => drawn(plots)];
        window.seen = [];
        (function look() {{
            tests.forEach((test, n) => (seen[n] ||= test() && performance.now() / 1000));
            if (!seen[2]) requestAnimationFrame(look);
        }})();"""
    )
    page.goto(url, wait_until="commit")
    page.wait_for_function("() => seen[2]", polling=200)
    seen: list[float] = page.evaluate("seen")
    page.close()
    return seen


def _opening(browser: Any, bare: Server, own: Server) -> Iterator[Figure]:
    rounds = [
        (
            _first_sight(browser, bare.url, _BARE_PLOTS, None)[1],
            *_first_sight(browser, f"{own.url}?x_in=0.9{n}", EXPLORE_PLOTS, "#readout-improvement"),
        )
        for n in range(_ROUNDS + 1)
    ]
    yardstick, text, _, plots = map(statistics.median, zip(*rounds[1:], strict=True))
    yield Figure("A new browser: the bare page's first plot", yardstick, "s")
    yield Figure("  verdict and readouts, against that", text / yardstick, "×", at_most=1)
    yield Figure("  all three plots, against that", plots / yardstick, "×", at_most=1.2)


def _frames(browser: Any, bare: Server, own: Server) -> Iterator[Figure]:
    page = screen.open_explore(browser, bare.url, _BARE_PLOTS)
    yardstick = min(screen.sweep(page, "m_total", _WAY, _BARE_PLOTS))
    page.close()
    goal = min(3 * yardstick, _SMOOTH)
    yield Figure("The bare page's slowest plot in a drag", yardstick, "a second")
    cases = {
        "on loopback": ("", 0),
        "with 100 ms of delay": ("", 100),
        "with two pins, linear": ("&pin1.b=1&pin2.n0=1e5&scale=linear", 0),
        "with all three mechanisms": ("&capacity=1e7&antigen_half_life=10&strong_mutation=0.5", 0),
    }
    for number, (name, (link, delay)) in enumerate(cases.items()):
        rate = statistics.median(
            _own_rate(browser, f"{own.url}?b=0.7{number}{n}{link}", delay) for n in range(3)
        )
        yield Figure(f"Explore's slowest plot, {name}", rate, "a second")
        yield Figure(f"  against 3 times the bare page, or {_SMOOTH}", rate / goal, "×", at_least=1)
    page = screen.open_explore(browser, own.url)
    with screen.frames_a_second(page, ["distribution"]) as rates:
        page.click("#play")
        time.sleep(4)
    page.close()
    yield Figure("Play on Explore", rates[0], "a second")
    yield Figure(f"  against 3 times the bare page, or {_SMOOTH}", rates[0] / goal, "×", at_least=1)


def _cpu(browser: Any, baseline: Server, own: Server) -> Iterator[Figure]:
    for name, crossing, bound in (
        ("there and back", 1, 0.5),
        ("one way, so that no frame is seen twice", 2, None),
    ):
        rounds = [
            [
                _cpu_ms(browser, server, 0.6 + crossing / 100 + n / 1000, crossing)
                for server in (baseline, own)
            ]
            for n in range(_ROUNDS + 1)
        ]
        before, now = map(statistics.mean, zip(*rounds[1:], strict=True))
        yield Figure(f"Server CPU for a drag of 2 s, {name}", now, "ms")
        yield Figure(f"  against {screen.BASELINE}'s {before:.0f} ms", now / before, "×", at_most=bound)


def measure() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder, chromium() as browser, Server(folder) as own:
        with screen.bare_server(folder) as bare:
            yield from _opening(browser, bare, own)
            yield from _frames(browser, bare, own)
        with screen.baseline_server(folder) as baseline:
            yield from _cpu(browser, baseline, own)
