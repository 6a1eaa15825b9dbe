"""The numbers that a lesson can require or quote."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from gcdash.figures.cells.film import FILM_LIMITS
from gcdash.figures.cells.words import count
from gcdash.figures.readouts import NONE, OUTCOME_LABELS, READOUTS, day, fold
from gcdash.io.links import View
from gcdash.model.errors import InputError
from gcdash.model.notation import percent, pretty
from gcdash.model.parameters import QUANTITIES
from gcdash.model.run import Outcome, Result, simulate
from gcdash.model.survival import lethal_m_total
from gcdash.studies.cells.center import FollowedCenter
from gcdash.studies.cells.follow import follow_center, one_center
from gcdash.studies.ensemble.plan import CENTERS, MIGRATION
from gcdash.studies.ensemble.result import Ensemble


@dataclass(frozen=True)
class Measure:
    label: str
    write: Callable[[Any], str]
    read: Callable[["Case"], Any]


@dataclass(frozen=True)
class Case:
    """A view, with its run, its one center and its ensemble computed when first needed."""

    view: View
    run_ensemble: Callable[[View], Ensemble]

    @cached_property
    def result(self) -> Result:
        return simulate(self.view.parameters)

    @cached_property
    def center(self) -> FollowedCenter | None:
        """None if it is too large to follow, which its page explains."""
        try:
            return follow_center(one_center(self.view.parameters), seed=self.view["seed"], limits=FILM_LIMITS)
        except InputError:
            return None

    @cached_property
    def ensemble(self) -> Ensemble:
        return self.run_ensemble(self.view)

    def value(self, measure: str) -> Any:
        return MEASURES[measure].read(self)

    def text(self, measure: str) -> str:
        value = self.value(measure)
        return NONE if value is None else MEASURES[measure].write(value)


def _parameter(name: str) -> Callable[[Case], Any]:
    return lambda case: getattr(case.view.parameters, name)


def _option(name: str) -> Callable[[Case], Any]:
    return lambda case: case.view[name]


def _of_run(name: str) -> Callable[[Case], Any]:
    return lambda case: READOUTS[name].value(case.result)


def _final_affinity(case: Case) -> float | None:
    result, start = case.result, case.view.parameters
    if not result.improvement:
        return None
    return result.improvement * start.ka_ratio * start.n0 / result.final_size


def _of_center(name: str) -> Callable[[Case], Any]:
    return lambda case: case.center and getattr(case.center, name)


def _of_ensemble(name: str) -> Callable[[Case], Any]:
    return lambda case: getattr(case.ensemble, name)


MEASURES = {
    **{name: Measure(quantity.label, pretty, _parameter(name)) for name, quantity in QUANTITIES.items()},
    "mutated_share": Measure("Share of daughters mutated", percent, _parameter("mutated_share")),
    "lethal_m_total": Measure(
        "Lethal mutation rate", pretty, lambda case: lethal_m_total(case.view.parameters)
    ),
    "outcome": Measure(
        "Outcome", lambda word: OUTCOME_LABELS[Outcome(word)].lower(), lambda case: case.result.outcome
    ),
    **{key: Measure(readout.label, readout.write, _of_run(key)) for key, readout in READOUTS.items()},
    "recovery_day": Measure("Recovery", day, lambda case: case.result.recovery_day),
    "final_affinity": Measure(
        "Final affinity", lambda ratio: f"{pretty(ratio, 2)} times neutral", _final_affinity
    ),
    **{
        quantity.name: Measure(quantity.label, pretty, _option(quantity.name))
        for quantity in (CENTERS, MIGRATION)
    },
}
BY_CHANCE = {
    "center_recovery_day": Measure("Recovery", day, _of_center("recovery_day")),
    "center_improvement": Measure("Improvement", fold, _of_center("improvement")),
    "center_bottleneck": Measure("Bottleneck", lambda n: count(round(n)), _of_center("bottleneck_size")),
    "families": Measure("Families left", lambda n: pretty(n, 4), _of_center("families")),
    "largest_family_share": Measure("Largest family", percent, _of_center("largest_family_share")),
    "mutations": Measure("Mutations a cell", pretty, _of_center("mutations")),
    "winner_day": Measure(
        "Winning mutation", day, lambda case: case.center and case.center.winner and case.center.winner.day
    ),
    "recovered_share": Measure("Centers recovered", percent, _of_ensemble("recovered_share")),
    "median_improvement": Measure("Median improvement", fold, _of_ensemble("median_improvement")),
    "median_t_end": Measure("Median recovery", day, _of_ensemble("median_recovery_day")),
    "spleen_improvement": Measure("Spleen's improvement", fold, _of_ensemble("spleen_improvement")),
}
"""The measures that take whole cells, and so are too slow to follow a drag."""
MEASURES |= BY_CHANCE
