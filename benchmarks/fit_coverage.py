"""How often a fit's 95% intervals hold the truth, on data simulated from known values. It takes minutes."""

from collections.abc import Iterator

import numpy as np

from benchmarks.harness import Figure
from gcdash.studies.parallel import in_order
from tests.studies.fit.simulated import DESIGNS, trial

TRIALS = 200


def measure() -> Iterator[Figure]:
    for name, design in DESIGNS.items():
        trials = list(in_order(lambda seed, design=design: trial(design, seed), range(TRIALS), None))
        for free in design.free:
            held = 100 * np.mean([one.held[free] for one in trials])
            yield Figure(f"{name}: {free}", held, "% held", at_least=90, at_most=99)
        yield Figure(
            "  the band, on the measured days", 100 * np.mean([t.band for t in trials]), "% held", 90, 99
        )
        yield Figure("  ends that were open", 100 * np.mean([one.open_ends for one in trials]), "%")
        if judged := [one.rejected for one in trials if one.rejected is not None]:
            yield Figure(
                "  the true model was judged outside the errors", 100 * np.mean(judged), "%", at_most=10
            )
