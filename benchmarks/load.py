"""How many students one server holds. The simulated class runs on the same cores."""

import tempfile
from collections.abc import Iterator

from benchmarks.classroom import record, run_class
from benchmarks.harness import Figure
from tests.support.servers import Server

_SECONDS, _CLASS, _STEP, _MOST = 30, 40, 10, 200


def measure() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder, Server(folder) as server:
        recorded = record(server)
        for researchers, limit in ((0, 150), (5, 300)):
            label = f"{_CLASS} students" + f" and {researchers} with maps and ensembles" * bool(researchers)
            tally = run_class(server, recorded, _CLASS, researchers, _SECONDS)
            yield Figure(f"{label}: 95th percentile", tally.p95_ms, "ms", at_most=limit)
            yield Figure(
                f"  errors in {len(tally.latencies)} replies {sorted(set(tally.errors)) or ''}",
                len(tally.errors),
                "",
                at_most=0,
            )
            if researchers:
                yield Figure("  maps and ensembles finished meanwhile", tally.long_jobs, "", at_least=1)
            students = _CLASS
            while tally.p95_ms <= limit and not tally.errors and students < _MOST:
                students += _STEP
                tally = run_class(server, recorded, students, researchers, _SECONDS / 2)
            yield Figure(
                f"  stopped at ({tally.p95_ms:.0f} ms, errors: {sorted(set(tally.errors))})",
                students,
                "students",
            )
