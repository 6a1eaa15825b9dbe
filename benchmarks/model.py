"""The stepper, maps and the optimum, against a plain dense NumPy loop."""

import subprocess
import sys
import tempfile
import tracemalloc
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import gcdash
from benchmarks import screen
from benchmarks.harness import Figure, seconds
from gcdash.studies.parallel import usable_cores
from gcdash.studies.presets import PAPER_MAPS
from tests.model.reference import dense_run
from tests.support.servers import ROOT

_TIME_A_RUN = """import gcdash, timeit
p = gcdash.Parameters()
print(min(timeit.repeat(lambda: gcdash.simulate(p).survival_probability, number=20, repeat=200)))"""


def _against_baseline() -> float:
    """The default run's time over the baseline's, each in processes of its own, by turns."""

    def time_in(tree: Path) -> float:
        return float(subprocess.check_output([sys.executable, "-c", _TIME_A_RUN], cwd=tree))

    with tempfile.TemporaryDirectory() as folder:
        trees = ROOT, screen.baseline_tree(folder)
        now, before = map(min, zip(*(map(time_in, trees) for _ in range(4)), strict=True))
    return now / before


def _slowest_run() -> float:
    """The most steps that there can be, in a population that neither dies nor recovers; and the most work."""
    long = gcdash.Parameters(b=5, t_max=365, n0=1e12, x_in=0)
    wide = gcdash.Spectrum(first_bin=-32, weights=(1,) * 49)
    scenarios = [
        long.replace(m_total=gcdash.lethal_m_total(long)),
        long.replace(r=10, m_total=20, lethal_share=0.5, affinity_share=0.5, kt=2, spectrum=wide),
        long.replace(r=10, m_total=20, lethal_share=0.5, affinity_share=0.01, kt=2, x_in=0.5, spectrum=wide),
    ]

    def run(parameters: gcdash.Parameters) -> object:
        try:
            return gcdash.simulate(parameters).survival_probability
        except gcdash.OffScaleError:
            return None

    return max(seconds(lambda parameters=parameters: run(parameters), 2) for parameters in scenarios)


def _map_cost(rows: int) -> tuple[float, float]:
    """Seconds, and the peak bytes beyond the result, for a map of 41 columns."""
    axes = gcdash.Axis.grid("mutated"), gcdash.Axis.span("x_in", 0, 2, rows)
    time = seconds(lambda: gcdash.compute_map(gcdash.Parameters(), *axes), 2)
    tracemalloc.start()
    found = gcdash.compute_map(gcdash.Parameters(), *axes)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return time, peak - found.cells.nbytes


def measure() -> Iterator[Figure]:
    default = gcdash.Parameters()
    ours = seconds(lambda: gcdash.simulate(default).survival_probability, 200)
    plain = seconds(lambda: dense_run(default), 30)
    yield Figure("One default run, with its survival probability", 1000 * ours, "ms")
    yield Figure("  against the plain NumPy loop, which has none", plain / ours, "× faster", at_least=10)
    yield Figure(f"  against {screen.BASELINE}", _against_baseline(), "×", at_most=1.1)
    slowest = _slowest_run()
    yield Figure("The slowest of three runs made to be slow", slowest, "s")
    yield Figure("  against the default run", slowest / ours, "×", at_most=3000)
    beyond = default.replace(capacity=1e7, antigen_half_life=10, strong_mutation=0.5, stop="time_limit")
    ratio = seconds(lambda: gcdash.simulate(beyond), 200) / seconds(lambda: gcdash.simulate(default), 200)
    yield Figure("A run with all four additions on, against the default run", ratio, "×", at_most=3)

    plan = PAPER_MAPS["3a"].plan("fine")
    time, extra = _map_cost(41)
    plain = seconds(lambda: [dense_run(plan.candidates_at(*cell)[0]) for cell in np.ndindex(plan.shape)], 1)
    yield Figure("Fig. 3a, 41×41, on all cores", time, "s")
    yield Figure("  against the plain NumPy loop, point by point", plain / time, "× faster", at_least=20)
    if usable_cores() > 1:
        one, two = (
            seconds(lambda n=n: gcdash.compute_map(plan.parameters, plan.x, plan.y, workers=n))
            for n in (1, 2)
        )
        yield Figure("  on two cores against one", one / two, "× faster", at_least=1.7)
    more_time, more_extra = _map_cost(410)
    yield Figure("Ten times the cells: time", more_time / time, "×", at_most=13)
    yield Figure("Ten times the cells: memory beyond the result", more_extra / extra, "×", at_most=1.5)
    yield Figure("The optimum, from Python", seconds(gcdash.find_optimum, 2), "s")
