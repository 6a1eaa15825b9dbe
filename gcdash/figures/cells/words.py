"""One center in words: its story, and its readouts with their explanations."""

from collections.abc import Callable
from typing import Any, NamedTuple

from gcdash.figures.readouts import NONE, day
from gcdash.measured.mutation_counts import CREDIT, NUCLEOTIDE_CHANGES
from gcdash.model.ending import Outcome
from gcdash.model.notation import percent, pretty
from gcdash.model.parameters import Parameters
from gcdash.model.survival import survival_probability
from gcdash.studies.cells.center import Clone, FollowedCenter
from gcdash.studies.cells.search import Found

_KEYS = (
    "t_end",
    "recovery_day",
    "final_size",
    "bottleneck_size",
    "bottleneck_day",
    "improvement",
    "families",
    "largest_family_share",
    "mutations",
    "affinity_mutations",
    "beneficial_mutations",
    "harmful_mutations",
    "silent_mutations",
    "estimated_mutations",
    "seed",
)


class Readout(NamedTuple):
    label: str
    text: Callable[[FollowedCenter], str]
    help: str


def count(number: int) -> str:
    """Cells that were counted, and so are not rounded."""
    return "1 cell" if number == 1 else f"{number} cells" if number < 10_000 else f"{number:,} cells"


def _mean(value: float | None) -> str:
    return NONE if value is None else f"{value:.1f}"


def _kinds(center: FollowedCenter) -> str:
    if center.affinity_mutations is None or center.beneficial_mutations is None:
        return NONE
    other = center.affinity_mutations - center.beneficial_mutations
    return " + ".join(map(_mean, (center.beneficial_mutations, other, center.silent_mutations)))


READOUTS = {
    "families": Readout(
        "Families left",
        lambda c: f"{c.families} of {c.founders}",
        "A family is all the cells that descend from one founder. These still have a cell at the end.",
    ),
    "largest_family_share": Readout(
        "Largest family",
        lambda c: NONE if c.largest_family_share is None else percent(c.largest_family_share),
        "Its share of the last cells.",
    ),
    "mutations": Readout(
        "Mutations a cell",
        lambda c: _mean(c.mutations),
        "Counted along the line from each last cell back to its founder, and averaged. A lethal mutation "
        "ends its line, so no living cell carries one.",
    ),
    "mutation_kinds": Readout(
        "Beneficial + other + silent",
        _kinds,
        "The same mutations by kind. The others can change affinity too, but are harmful or too slight to "
        "matter. Silent ones change nothing, so selection lets them pile up.",
    ),
    "estimated_mutations": Readout(
        "Paper's estimate",
        lambda c: _mean(c.estimated_mutations),
        "Mutations a cell as the paper would estimate them for this center: kT ln(improvement), divided by "
        "the 0.4 kcal/mol of a typical beneficial mutation. It leaves out silent and harmful ones.",
    ),
    "measured_mutations": Readout(
        "Measured in mice",
        lambda _: " to ".join(map(pretty, NUCLEOTIDE_CHANGES.values())),
        "Nucleotide changes a cell, silent ones included, after some "
        f"{' and '.join(map(str, NUCLEOTIDE_CHANGES))} days of mutation. At the paper's mutation rate the "
        f"model's cells carry several times as many: the two do not agree. From {CREDIT}.",
    ),
}


def summary(center: FollowedCenter) -> dict[str, object]:
    """The readouts as plain values."""
    winner = center.winner and {k: v for k, v in vars(center.winner).items() if k != "parent"}
    return {"outcome": center.outcome.value, **{key: getattr(center, key) for key in _KEYS}, "winner": winner}


def verdict(center: FollowedCenter) -> str:
    """What became of the center, and of its best mutation."""
    return f"{fate(center)} {best_mutation(center)}"


def context(scenario: Parameters, followed: Parameters) -> str:
    """That this is one center's share of the scenario, if it is; and its odds, if they are known."""
    room = f", in a capacity of {pretty(followed.capacity)}" if followed.capacity else ""
    share = f"This is one center's share of the {pretty(scenario.n0)} founders: {pretty(followed.n0)}{room}."
    odds = survival_probability(followed)
    luck = "" if odds is None else f"With this start, {percent(odds, 2)} of centers survive."
    return f"{share * (followed != scenario)} {luck}".strip()


def search_note(found: Found) -> str:
    if found.seed is None:
        return f"None of the {found.tried} centers that were tried survives. Try stronger founders."
    if found.tried == 1:
        return "The first center that was tried survives."
    return f"It took {found.tried} tries to find a center that survives."


def origin(clone: Clone) -> str:
    """Such as "on day 2.31 in family 12"."""
    return f"on {day(clone.day)} in family {clone.family}"


def winner_label(center: FollowedCenter) -> str:
    won = center.winner and 2 * center.winner.cells > center.final_size >= center.founders
    return "winning mutation" if won else "leading mutation"


def clone_label(clone: Clone) -> str:
    if clone.parent is None:
        return "Small families"
    return f"Mutant of {day(clone.day)}, family {clone.family}" if clone.delta_x else f"Family {clone.family}"


def about_mutation(when: float, delta_x: float) -> str:
    return f"{pretty(delta_x)} kcal/mol on {day(when)}"


def about_clone(center: FollowedCenter, clone: Clone) -> str:
    name = f"Family {clone.family}"
    if clone.delta_x:
        name = (
            f"The clone of a mutation in family {clone.family} ({about_mutation(clone.day, clone.delta_x)})"
        )
    if clone.cells:
        return f"{name} has {clone.cells} of the last {count(center.final_size)}."
    return f"{name} grew to {count(clone.peak)} and was lost."


def about_cell(center: FollowedCenter, cell: Any, when: float, left: int | None) -> str:
    """`left` is the number of its descendants at the end, unless it is one of the last cells itself."""
    gains = (
        "1 beneficial mutation" if cell["beneficial"] == 1 else f"{cell['beneficial']} beneficial mutations"
    )
    place = f"at X\u00a0−\u00a0X*\u00a0=\u00a0{pretty(round(float(center.x(cell['bin'], when)), 2))} kcal/mol"
    end = "" if left is None else f" It leaves {count(left)} at the end." if left else " Its line dies out."
    return f"A cell of family {cell['family']} on {day(when)}, with {gains}, {place}.{end}"


def fate(center: FollowedCenter) -> str:
    end, now, lowest = day(center.t_end), count(center.final_size), count(center.bottleneck_size)
    if center.recovery_day is not None:
        recovery = f"This center falls to {lowest}, and recovers on {day(center.recovery_day)}."
        if center.outcome is Outcome.RECOVERED:
            return recovery
        later = f"has {now}" if center.final_size else "dies out after all"
        return f"This center recovers on {day(center.recovery_day)}, and {later} on {end}."
    if center.outcome is Outcome.EXTINCT:
        return f"This center dies out on {end}."
    if center.outcome is Outcome.NO_BOTTLENECK:
        return f"This center meets no bottleneck, and has {now} by {end}."
    risen = f", up from {center.bottleneck_size}" * (center.final_size >= 2 * center.bottleneck_size)
    if center.parameters.runs_on:
        return f"This center has {now} on {end}{risen}."
    return f"Time runs out on {end}, and this center has {now}{risen}."


def best_mutation(center: FollowedCenter) -> str:
    if winner := center.winner:
        share = winner.cells / center.final_size
        carriers = "every last cell carries" if share == 1 else f"{percent(share)} of the last cells carry"
        then = f"{'was down to' if winner.population < center.founders else 'had'} {count(winner.population)}"
        return f"The {winner_label(center)} arose {origin(winner)}, when the center {then}; {carriers} it."
    mutants = [clone for clone in center.clones if clone.delta_x and clone.peak > 1]
    if not mutants or center.final_size >= center.founders:
        return "No beneficial mutation has spread."
    best = max(mutants, key=lambda clone: (clone.cells, clone.peak))
    end = f"has {count(best.cells)}" if best.cells else f"grew to {count(best.peak)} and was lost"
    return f"Its best hope, a mutant that arose {origin(best)}, {end}."
