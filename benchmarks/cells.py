"""One exact center with its ancestry: its speed and memory, on one core."""

import tracemalloc
from collections.abc import Iterator

from benchmarks.chance import EXAMPLE, rebop_seconds
from benchmarks.harness import Figure, seconds
from gcdash import Parameters, follow_center

_CROWDED = Parameters(n0=3000, x_in=-1, capacity=6000, stop="time_limit")  # it stays near 3000 cells


def center_seconds(parameters: Parameters, runs: int) -> float:
    return seconds(lambda: [follow_center(parameters, seed=seed).tree() for seed in range(runs)], 3) / runs


def peak_bytes(days: float) -> int:
    tracemalloc.start()
    follow_center(_CROWDED.replace(t_max=days))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def measure() -> Iterator[Figure]:
    follow_center()  # compiles
    to_day_10 = EXAMPLE.replace(t_max=10)
    ours, theirs = center_seconds(to_day_10, 20), rebop_seconds(to_day_10)
    yield Figure("Cells: one center of 3000 cells to day 10, with its ancestry", 1000 * ours, "ms")
    yield Figure("Cells: faster than rebop, which keeps none", theirs / ours, "times", at_least=3)
    large = center_seconds(to_day_10.replace(n0=30_000), 5)
    yield Figure("Cells: cost of ten times the cells", large / ours, "times", at_most=13)
    yield Figure(
        "Cells: memory for ten times the days", peak_bytes(300) / peak_bytes(30), "times", at_most=1.5
    )
