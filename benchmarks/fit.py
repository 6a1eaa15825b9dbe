"""The fit's cost, and its answer from ten seeds. `fit_coverage` tests its intervals."""

from collections.abc import Iterator

import gcdash
from benchmarks.harness import Figure, seconds
from gcdash.studies.parallel import usable_cores


def measure() -> Iterator[Figure]:
    fits = [gcdash.fit(seed=seed) for seed in range(10)]
    half_lives = [found.values["antigen_half_life"] for found in fits]
    loose = sum(found.estimates["m_total"].certainty != "pinned_down" for found in fits)
    yield Figure("DeWitt's mice, ten seeds: the worst χ²", max(f.chi_square for f in fits), "", at_most=2)
    yield Figure("  the shortest half-life", min(half_lives), "days", at_least=9)
    yield Figure("  the longest", max(half_lives), "days", at_most=12)
    yield Figure("  m_total is not pinned down in", loose, "fits", at_least=10)
    yield Figure("  the most runs to the estimate", max(f.search_runs for f in fits), "runs", at_most=3000)
    yield Figure("  the most with the intervals", max(f.runs for f in fits), "runs", at_most=10_000)

    alone, shared = seconds(lambda: gcdash.fit(workers=1), 1), seconds(gcdash.fit, 1)
    yield Figure("The default fit on one core", alone, "s")
    yield Figure("  against the optimum", alone / seconds(gcdash.find_optimum, 2), "× as long")
    yield Figure("  on all cores", alone / shared, "× faster", at_least=1.4 if usable_cores() > 1 else None)
