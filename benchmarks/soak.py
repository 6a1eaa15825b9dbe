"""Memory over ten minutes of a full class."""

import tempfile
from collections.abc import Iterator

from benchmarks.classroom import record_drag, run_class
from benchmarks.harness import Figure
from tests.support.chromium import chromium
from tests.support.servers import Server

_MINUTES = 10


def measure() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder, Server(folder) as server:
        with chromium() as browser:
            drag, memory, errors = record_drag(browser, server), [], 0
        for minute in range(1, _MINUTES + 1):
            tally = run_class(server, drag, 40, 60, researchers=5)
            errors += len(tally.errors)
            memory.append(server.largest_worker_mb)
            yield Figure(
                f"Largest worker after minute {minute} (95th percentile {tally.p95_ms:.0f} ms)",
                memory[-1],
                "MB",
                at_most=300,
            )
        yield Figure("Growth over the second half", memory[-1] / memory[_MINUTES // 2 - 1], "×", at_most=1.05)
        yield Figure("Errors", errors, "", at_most=0)
        on_disk = sum(path.stat().st_size for path in server.cache.rglob("*.db*")) / 1e6
        yield Figure("The cache on disk", on_disk, "MB", at_most=256)
