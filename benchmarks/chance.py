"""The chance model's speed and memory, on one core."""

import tracemalloc
from collections.abc import Iterator

import rebop

from benchmarks.harness import Figure, seconds
from gcdash import Parameters
from gcdash.model.spectrum import BIN_WIDTH
from gcdash.studies.ensemble.migration import migration_curve
from gcdash.studies.ensemble.plan import KEPT_COURSES, EnsemblePlan, run_ensemble

EXAMPLE = Parameters(n0=3000, x_in=0.5, t_max=365)

_REBOP_BINS = range(-10, 25)  # counted from the founders': few cells get further by day 10
_REBOP_RUNS = 20


def rebop_seconds(parameters: Parameters) -> float:
    """One center by an exact simulator, on the same reactions. Building the system is not timed."""
    system, names = rebop.Gillespie(), {k: f"bin{k - _REBOP_BINS[0]}" for k in _REBOP_BINS}
    for k, name in names.items():
        growth = min(-parameters.b * (parameters.x_in + k * BIN_WIDTH), parameters.g)
        system.add_reaction(parameters.r, [name], [name, name])
        system.add_reaction(parameters.r - growth, [name], [])
        for jump, share in zip(parameters.spectrum.steps.tolist(), parameters.spectrum.share, strict=True):
            if jump and k + jump in names:
                system.add_reaction(parameters.m * share, [name], [names[k + jump]])
            elif k + jump > _REBOP_BINS[-1]:
                system.add_reaction(parameters.m * share, [name], [])

    def run() -> None:
        for seed in range(_REBOP_RUNS):
            system.run({names[0]: round(parameters.n0)}, parameters.t_max, 1, rng=seed, sparse=True)

    return seconds(run, 2) / _REBOP_RUNS


def ensemble_seconds(parameters: Parameters, centers: int) -> float:
    return seconds(lambda: run_ensemble(parameters, centers=centers, workers=1), 3)


def peak_bytes(centers: int) -> int:
    tracemalloc.start()
    run_ensemble(Parameters(n0=20, x_in=1.0, t_max=3), centers=centers, workers=1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def measure() -> Iterator[Figure]:
    run_ensemble(EXAMPLE, centers=2, migration=1)  # compiles
    to_day_10 = EXAMPLE.replace(t_max=10)
    ours, theirs = ensemble_seconds(to_day_10, 500) / 500, rebop_seconds(to_day_10)
    yield Figure("Chance: one center of 3000 cells to day 10", 1000 * ours, "ms")
    yield Figure("Chance: the same in rebop", 1000 * theirs, "ms")
    yield Figure("Chance: faster than rebop", theirs / ours, "times", at_least=50)
    yield Figure("Chance: 1000 such centers to their ends", ensemble_seconds(EXAMPLE, 1000), "s")

    large, small = (ensemble_seconds(EXAMPLE.replace(n0=n0), 100) for n0 in (1e8, 1e4))
    yield Figure(
        "Chance: cost of a center of 10⁸ cells against one of 10⁴", large / small, "times", at_most=5
    )

    for migration in (0, 1):
        plan = EnsemblePlan(EXAMPLE, 1000, 0, migration)
        piece = seconds(lambda plan=plan: plan.compute(0), 3)  # type: ignore[misc]
        yield Figure(f"Chance: one piece, migration {migration}", 1000 * piece, "ms")
    curve = seconds(lambda: migration_curve(EXAMPLE, workers=1), 1)
    yield Figure("Chance: the migration curve, 21 spleens of 300 centers", curve, "s")

    few, many = 25 * KEPT_COURSES, 75 * KEPT_COURSES
    first = peak_bytes(KEPT_COURSES) / KEPT_COURSES
    growth = (peak_bytes(many) - peak_bytes(few)) / (many - few)
    yield Figure("Chance: memory for each further center", growth, "bytes", at_most=100)
    yield Figure("  against one of the first, which keep their courses", growth / first, "times", at_most=0.1)
