"""A run in words: its verdict, and its readouts with their names, units and explanations."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from gcdash.model.notation import percent, pretty
from gcdash.model.parameters import MAIN, QUANTITIES
from gcdash.model.quantity import Quantity
from gcdash.model.run import Outcome, Result
from gcdash.model.spectrum import PAPER_SPECTRUM, Spectrum
from gcdash.studies.optimum import Optimum

NONE = "—"


def fold(improvement: float) -> str:
    return f"{pretty(improvement)}-fold"


def day(t: float) -> str:
    return f"day {pretty(t, zeros=True)}"


def cells(count: float) -> str:
    return "1 cell" if pretty(count) == "1" else f"{pretty(count)} cells"


@dataclass(frozen=True)
class Readout:
    """`key` is an attribute of `Result`, and a key of `gcdash run --json`."""

    key: str
    label: str
    write: Callable[[float], str]
    help: str

    def value(self, result: Result) -> float | None:
        if self.key.startswith("bottleneck") and result.outcome is Outcome.NO_BOTTLENECK:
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
        ),
    )
}
COMPARED = [
    READOUTS[key]
    for key in ("improvement", "bottleneck_size", "t_end", "survival_probability", "strong_fraction")
]
"""The readouts of a table that sets runs side by side."""

OUTCOME_LABELS = {
    Outcome.RECOVERED: "Recovered",
    Outcome.TIME_LIMIT: "Out of time",
    Outcome.EXTINCT: "Extinct",
    Outcome.NO_BOTTLENECK: "No bottleneck",
}
END_LABELS = {
    Outcome.RECOVERED: "Recovery day",
    Outcome.TIME_LIMIT: "Time limit",
    Outcome.EXTINCT: "Extinction day",
    Outcome.NO_BOTTLENECK: "Run ends",
}


def summary(result: Result) -> dict[str, object]:
    """The readouts as plain values."""
    keys = (*READOUTS, "recovery_day", "final_size", "still_falling", "lethal_mutagenesis")
    return {"outcome": result.outcome.value, **{key: getattr(result, key) for key in keys}}


def verdict(result: Result) -> str:
    """What happened, in one sentence."""
    end, lowest, now = day(result.t_end), cells(result.bottleneck_size), cells(result.final_size)
    match result.outcome:
        case Outcome.RECOVERED:
            gain = result.improvement or 0
            change = f"{fold(gain)} better affinity" if gain >= 1.005 else "no better affinity"
            return f"The population falls to {lowest}, then recovers on {end} with {change}."
        case Outcome.TIME_LIMIT if result.still_falling:
            return f"Time runs out on {end}, with the population down to {now} and still falling."
        case Outcome.TIME_LIMIT:
            return f"The population falls to {lowest} and is back at only {now} when time runs out on {end}."
        case Outcome.EXTINCT if result.lethal_mutagenesis:
            return (
                f"The population dies out on {end}: mutations ruin cells faster than division replaces them."
            )
        case Outcome.EXTINCT:
            return f"The population dies out on {end}, before better mutants can take hold."
        case Outcome.NO_BOTTLENECK if result.t_end < result.parameters.t_max:
            return f"The founders bind well and meet no bottleneck: they multiply a thousandfold by {end}."
        case Outcome.NO_BOTTLENECK:
            return f"The population meets no bottleneck before time runs out on {end}, and stands at {now}."


def caveat(result: Result) -> str:
    """Where the odds disagree with the typical course, a sentence that says why; otherwise nothing."""
    if result.lethal_mutagenesis:
        return "This is lethal mutagenesis: at this mutation rate no line lasts, however well it binds."
    if (odds := result.survival_probability) is None:
        return ""
    if result.outcome is Outcome.EXTINCT and odds >= 0.001:
        return f"The curve leaves luck out. In reality {percent(odds)} of such populations would survive."
    if result.outcome in (Outcome.RECOVERED, Outcome.NO_BOTTLENECK) and odds <= 0.99:
        return f"The curve leaves luck out. In reality {percent(1 - odds)} of such populations would die."
    return ""


def spectrum_label(spectrum: Spectrum) -> str:
    """A spectrum's name and its cut; empty for the paper's."""
    cut = "" if spectrum.cut is None else f", cut at {pretty(spectrum.cut)}"
    return "" if spectrum == PAPER_SPECTRUM else f"Spectrum: {spectrum.name}{cut}"


def optimum_caveat(optimum: Optimum) -> str:
    """A warning where the optimum is risky, or so near a cliff that its rounded values may fall off."""
    words = []
    if (odds := optimum.result.survival_probability) is not None and odds < 0.9:
        words.append(f"Only {percent(odds)} of real populations would survive at this optimum.")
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
        *map(parameter_row, MAIN),
        ["Daughters mutated", *both(lambda result: percent(result.parameters.mutated_share)), ""],
        *([READOUTS[key].label, *both(READOUTS[key].text), ""] for key in ("t_end", "survival_probability")),
    ]
