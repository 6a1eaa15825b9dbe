"""An ensemble in words."""

from gcdash.model.notation import day, pretty
from gcdash.studies.ensemble.result import Ensemble

# By attribute of `Ensemble`: what one center does, and what several do.
_FATES = {
    "recovered": ("recovers", "recover"),
    "extinct": ("dies out", "die out"),
    "undecided": ("runs out of time", "run out of time"),
    "no_bottleneck": ("meets no bottleneck", "meet no bottleneck"),
}


def ensemble_verdict(ensemble: Ensemble, asked: int) -> str:
    """What became of the centers; or, until all `asked` for have ended, how far they are."""
    if not ensemble.complete:
        done = day(ensemble.days[-1]) if ensemble.migration else f"{ensemble.centers} of {asked} centers"
        return f"Running: {done}…"
    counts = {fate: number for fate in _FATES if (number := getattr(ensemble, fate))}
    *others, last = (f"{number} {_FATES[fate][number > 1]}" for fate, number in counts.items())
    if others:
        fates = f"Of {ensemble.centers} centers with the same start, {', '.join(others)} and {last}."
    else:
        who = {1: "The one center", 2: "Both centers"}.get(
            ensemble.centers, f"All {ensemble.centers} centers"
        )
        fates = f"{who} {last.partition(' ')[2]}."
    return f"{fates} {_timing(ensemble)}".strip()


def _timing(ensemble: Ensemble) -> str:
    """With centers still under way, the median of those that have recovered would mislead."""
    if ensemble.undecided or (median := ensemble.median_recovery_day) is None:
        return ""
    if ensemble.recovered == 1:
        return f"The recovery comes on {day(median)}."
    return f"Half of the recoveries come by {day(median)}."


def spleen_spread(ensemble: Ensemble) -> str:
    """The interval of the spleen's improvement, if it has one."""
    interval = ensemble.spleen_interval if ensemble.complete else None
    return f"95%: {pretty(interval[0], 2)} to {pretty(interval[1], 2)}" if interval else ""
