"""Does a result rest on a handful of rows? The model is run again without the most beneficial ones."""

import dataclasses
from dataclasses import dataclass

from gcdash.model.errors import OffScaleError
from gcdash.model.notation import pretty
from gcdash.model.run import Outcome, Result, simulate
from gcdash.model.spectrum import Spectrum

HANDFUL = 5
"""The most rows that are taken away."""
FACTOR = 2.0
"""The change in improvement that counts as another result."""

_ENDINGS = {
    Outcome.RECOVERED: "recovers",
    Outcome.TIME_LIMIT: "runs out of time",
    Outcome.EXTINCT: "dies out",
    Outcome.NO_BOTTLENECK: "never declines",
}


@dataclass(frozen=True, kw_only=True)
class Reliance:
    """A run with all of a spectrum's `rows` inside the cut, and one without the best `rows_removed`."""

    rows: int
    rows_removed: int
    full: Result
    without: Result

    @property
    def fragile(self) -> bool:
        """Whether the outcome changes, or the improvement does by `FACTOR` or more."""
        if self.full.outcome is not self.without.outcome:
            return True
        low, high = sorted(result.improvement or 0 for result in (self.full, self.without))
        return high > 0 and high >= FACTOR * low

    @property
    def sentence(self) -> str:
        """A warning if `fragile`, otherwise a reassurance."""
        best = f"{self.rows_removed} most beneficial" if self.rows_removed > 1 else "most beneficial"
        before, after = (pretty(result.improvement or 0) for result in (self.full, self.without))
        if self.full.outcome is not self.without.outcome:
            change = f"the population {_ending(self.without)}, where now it {_ending(self.full)}"
        elif self.full.improvement and before != after:
            change = f"the improvement is {after}-fold instead of {before}-fold"
        else:
            change = f"the population still {_ending(self.full)}"
        verdict = "rests" if self.fragile else "does not rest"
        return f"This result {verdict} on a handful of rows: without the {best} of {self.rows:,}, {change}."


def _ending(result: Result) -> str:
    gain = f" with a {pretty(result.improvement)}-fold improvement" if result.improvement else ""
    return _ENDINGS[result.outcome] + gain


def reliance(full: Result) -> Reliance | None:
    """Take away the best rows one by one, until the run's result changes or a handful are gone.

    None where that cannot be asked: the spectrum is not counted, or has no beneficial row to spare.
    """
    spectrum = full.parameters.spectrum
    if not spectrum.counted:
        return None
    rows = round(sum(spectrum.weights) - spectrum.weight_cut)
    spare = min(HANDFUL, round(rows * spectrum.beneficial_share), rows - 1)
    if spare < 1:
        return None
    found = None
    for removed in range(1, spare + 1):
        spectrum = _without_best_row(spectrum)
        try:
            without = simulate(full.parameters.replace(spectrum=spectrum))
        except OffScaleError:
            break
        found = Reliance(rows=rows, rows_removed=removed, full=full, without=without)
        if found.fragile:
            break
    return found


def _without_best_row(spectrum: Spectrum) -> Spectrum:
    weights = list(spectrum.weights)
    best = int(spectrum.steps[0]) - spectrum.first_bin
    weights[best] = max(0.0, weights[best] - 1)
    return dataclasses.replace(spectrum, weights=tuple(weights))
