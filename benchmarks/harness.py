"""What the benchmarks share: timing, and a row of the report."""

import time
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Figure:
    """One measurement, and the bound that it must keep, if it has one."""

    name: str
    value: float
    unit: str
    at_least: float | None = None
    at_most: float | None = None

    @property
    def met(self) -> bool:
        low_enough = self.at_most is None or self.value <= self.at_most
        return low_enough and (self.at_least is None or self.value >= self.at_least)

    def __str__(self) -> str:
        bounds = [
            f"{sign} {bound:g}"
            for sign, bound in (("≥", self.at_least), ("≤", self.at_most))
            if bound is not None
        ]
        verdict = f"{'ok' if self.met else 'MISSED'} ({', '.join(bounds)})" if bounds else ""
        return f"{self.name:<68} {self.value:>9.4g} {self.unit:<10} {verdict}".rstrip()


def seconds(work: Callable[[], object], repeats: int = 5) -> float:
    """The shortest of several timings: the one least disturbed by the rest of the machine."""
    timings = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        timings.append(time.perf_counter() - start)
    return min(timings)
