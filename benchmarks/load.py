"""How many students one server holds, beside the baseline. The simulated class runs on the same cores."""

import math
import tempfile
from collections.abc import Iterator
from typing import Any

from benchmarks import screen
from benchmarks.classroom import Request, Tally, record_drag, run_class
from benchmarks.harness import Figure
from tests.support.chromium import chromium
from tests.support.servers import Server

_P95_MS, _SECONDS, _FIRST, _MOST = 150, 10, 40, 1280


def _capacity(server: Server, drag: list[Request], **kind: Any) -> tuple[int, Tally]:
    """The largest class found to keep the 95th percentile: doubled until it fails, then halved thrice."""
    held, failed, students, best = _FIRST // 4, None, _FIRST, Tally()
    while (failed or math.inf) > 1.1 * held and held < _MOST:
        tally = run_class(server, drag, students, _SECONDS, **kind)
        if tally.p95_ms <= _P95_MS and not tally.errors:
            held, best = students, tally
        else:
            failed = students
        students = round(math.sqrt(held * failed)) if failed else 2 * held
    return held, best


def _report(name: str, students: int, tally: Tally) -> Figure:
    frames = tally.frames / max(1, tally.drags)
    return Figure(f"{name} ({tally.p95_ms:.0f} ms; {frames:.0f} frames a drag)", students, "students")


def measure() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder:
        with screen.baseline_server(folder) as server:
            with chromium() as browser:
                drag = record_drag(browser, server)
            before, tally = _capacity(server, drag)
            yield _report(f"{screen.BASELINE}, each with a scenario", before, tally)
        with Server(folder) as server:
            with chromium() as browser:
                drag = record_drag(browser, server)
            now, tally = _capacity(server, drag)
            yield _report("Each with a scenario", now, tally)
            yield Figure(f"  against {screen.BASELINE}", now / before, "×", at_least=2)
            yield _report("All in one lesson", *_capacity(server, drag, lesson=True))
            tally = run_class(server, drag, _FIRST, 2 * _SECONDS, researchers=5)
            yield _report(f"Beside 5 users, who finish {tally.long_jobs} maps and ensembles", _FIRST, tally)
            yield Figure("  errors", len(tally.errors), "", at_most=0)
