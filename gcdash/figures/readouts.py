"""A run's readouts, with their names, units and explanations."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from gcdash.figures.verdicts import OUTCOME_LABELS as OUTCOME_LABELS
from gcdash.figures.verdicts import caveat as caveat
from gcdash.figures.verdicts import such_populations
from gcdash.figures.verdicts import verdict as verdict
from gcdash.model.notation import cells, day, fold, percent, pretty
from gcdash.model.parameters import QUANTITIES, Parameters
from gcdash.model.quantity import Quantity
from gcdash.model.run import Outcome, Result
from gcdash.model.spectrum import PAPER_SPECTRUM, Spectrum
from gcdash.model.survival import has_odds
from gcdash.studies.optimum import Optimum

NONE = "—"
NO_ODDS = "No survival formula covers crowding or fading: Chance gives the odds."


@dataclass(frozen=True)
class Readout:
    """`key` is an attribute of `Result`, and a key of `gcdash run --json`."""

    key: str
    label: str
    write: Callable[[float], str]
    help: str
    why_not: Callable[[Parameters], str] = lambda _parameters: ""
    """Why it does not apply to a scenario, and where to look instead; nothing if it does apply."""

    def value(self, result: Result) -> float | None:
        if self.key.startswith("bottleneck") and not result.fell:
            return None
        value: float | None = getattr(result, self.key)
        return value

    def text(self, result: Result) -> str:
        value = self.value(result)
        return NONE if value is None else self.write(value)


READOUTS = {
    readout.key: readout
    for readout in (
        Readout(
            "improvement",
            "Improvement",
            lambda value: fold(value) if value else "0",
            "Total affinity (Ka summed over all living cells) at the end, divided by the same at the start. "
            "A few excellent cells count for little until their number recovers.",
        ),
        Readout(
            "typical_gain",
            "Typical cell's gain",
            fold,
            "The affinity of a typical living cell at the end, over the founders': the geometric mean of Ka. "
            "It is what experiments report. Unlike the improvement, it does not count how many cells there "
            "are, and a few excellent cells cannot sway it.",
        ),
        Readout(
            "bottleneck_size",
            "Bottleneck",
            cells,
            "The smallest number of living cells during the run. The weak founders die before their better "
            "descendants have multiplied. Below some dozens of cells the curve is jagged, because an "
            "affinity bin counts only while it holds a whole cell.",
        ),
        Readout("bottleneck_day", "Bottleneck day", day, "The day on which the population is smallest."),
        Readout(
            "t_end",
            "End",
            day,
            "The day on which the run ends: the population is back at its starting size, the last cell has "
            "died, or time is up.",
        ),
        Readout(
            "survival_probability",
            "Survival probability",
            percent,
            "The chance that at least one founder's line survives for good, with whole cells and no time "
            "limit. The curve shows the typical course and this gives the odds, so the two can differ.",
            lambda parameters: "" if has_odds(parameters) else NO_ODDS,
        ),
        Readout(
            "strong_fraction",
            "Strong fraction",
            percent,
            "The share of living cells at the end that bind more strongly than the neutral affinity X*, and "
            "so multiply faster than they die.",
        ),
        Readout(
            "estimated_mutations",
            "Mutations (estimate)",
            lambda value: f"{pretty(value)} per cell",
            "The paper's rough estimate: the gain in binding energy, kT ln(improvement), divided by the "
            "0.4 kcal/mol of a typical beneficial mutation. The model does not count mutations.",
            lambda parameters: (
                parameters.runs_on * "Past recovery the estimate fails: Cells counts the mutations."
            ),
        ),
    )
}
COMPARED = [
    READOUTS[key]
    for key in ("improvement", "bottleneck_size", "t_end", "survival_probability", "strong_fraction")
]
"""The readouts of a table that sets runs side by side."""

END_LABELS = {
    Outcome.RECOVERED: "Recovery day",
    Outcome.TIME_LIMIT: "Time limit",
    Outcome.EXTINCT: "Extinction day",
    Outcome.NO_BOTTLENECK: "Run ends",
}


def summary(result: Result) -> dict[str, object]:
    """The readouts as plain values."""
    keys = (*READOUTS, "mean_log10_ka", "recovery_day", "final_size", "still_falling", "lethal_mutagenesis")
    return {"outcome": result.outcome.value, **{key: getattr(result, key) for key in keys}}


def spectrum_label(spectrum: Spectrum) -> str:
    """A spectrum's name and its cut; empty for the paper's."""
    cut = "" if spectrum.cut is None else f", cut at {pretty(spectrum.cut)}"
    return "" if spectrum == PAPER_SPECTRUM else f"Spectrum: {spectrum.name}{cut}"


def optimum_caveat(optimum: Optimum) -> str:
    """A warning where the optimum is risky, or so near a cliff that its rounded values may fall off."""
    words = []
    if (odds := optimum.result.survival_probability) is not None and odds < 0.9:
        words.append(f"This optimum is risky: by chance, {such_populations(1 - odds)} die out.")
    ends = [
        (getattr(optimum.parameters, name), end) for name in optimum.free for end in optimum.half_ranges[name]
    ]
    if any(end is not None and math.isclose(value, end, rel_tol=0.005) for value, end in ends):
        words.append("It lies on the edge of a cliff, so the rounded values here may not reproduce it.")
    return " ".join(words)


def optimum_rows(optimum: Optimum, name_of: Callable[[Quantity], str]) -> list[list[str]]:
    """A table, header first: the optimum beside the best of the paper's grid."""
    results = (optimum.result, optimum.grid_result)

    def both(write: Callable[[Result], str]) -> list[str]:
        return [write(result) if result else NONE for result in results]

    def parameter_row(name: str) -> list[str]:
        low, high = optimum.half_ranges[name]
        ends = [f"{side} {pretty(end)}" for side, end in (("below", low), ("above", high)) if end is not None]
        values = both(lambda result: pretty(getattr(result.parameters, name)))
        return [
            name_of(QUANTITIES[name]) + " (fixed)" * (name not in optimum.free),
            *values,
            " or ".join(ends) or "nowhere",
        ]

    return [
        ["", "Optimum", "Best of the paper's grid", "Half the improvement is lost"],
        ["Improvement", *both(READOUTS["improvement"].text), ""],
        *map(parameter_row, optimum.half_ranges),
        ["Daughters mutated", *both(lambda result: percent(result.parameters.mutated_share)), ""],
        *([READOUTS[key].label, *both(READOUTS[key].text), ""] for key in ("t_end", "survival_probability")),
    ]
