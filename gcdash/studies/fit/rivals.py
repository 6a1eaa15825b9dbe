"""The paper's model and each added mechanism, fitted to the same days and ranked by Akaike's criterion."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from gcdash.model.errors import InputError
from gcdash.model.parameters import QUANTITIES
from gcdash.studies.fit.plan import FitPlan
from gcdash.studies.fit.result import Fit

MECHANISMS = {
    "capacity": "crowding",
    "antigen_half_life": "fading antigen",
    "strong_mutation": "winners mutating less or more",
}


@dataclass(frozen=True, kw_only=True)
class Rival:
    name: str
    fit: Fit | None
    refusal: str = ""
    """Why there is no fit."""
    excess: float | None = None
    """Its criterion less the lowest. Within 2 is as good, and past 10 it has next to no support."""
    weight: float | None = None
    """Its Akaike weight: its share of the support among these models."""


def rival_plans(plan: FitPlan) -> dict[str, FitPlan | str]:
    """Each frees what `plan` frees of the paper's model, and one mechanism at most; or says why it cannot."""
    paper = plan.parameters.replace(**{name: QUANTITIES[name].default for name in MECHANISMS})
    shared = tuple(name for name in plan.free if name not in MECHANISMS)
    plans: dict[str, FitPlan | str] = {}
    for name, added in {
        "The paper's model": (),
        **{f"With {v}": (k,) for k, v in MECHANISMS.items()},
    }.items():
        try:
            plans[name] = plan.replace(parameters=paper, free=shared + added, intervals=False)
        except InputError as error:
            plans[name] = str(error)
    own = plan.replace(intervals=False)
    same = [name for name, rival in plans.items() if rival == own]
    on = [words for name, words in MECHANISMS.items() if name in (*plan.free, *plan.parameters.beyond())]
    return plans | {same[0] if same else f"Your set-up, with {' and '.join(on)}": plan}


def rank(fits: Mapping[str, Fit | str]) -> list[Rival]:
    """`fits` holds the fit of each of `rival_plans`, or why there is none."""
    criteria = {name: fit.aic for name, fit in fits.items() if isinstance(fit, Fit)}
    known = {name: aic for name, aic in criteria.items() if aic is not None}
    excess = {name: aic - min(known.values()) for name, aic in known.items()}
    total = sum(math.exp(-value / 2) for value in excess.values())
    weights = {name: math.exp(-value / 2) / total for name, value in excess.items()}
    return [
        Rival(name=name, fit=fit, excess=excess.get(name), weight=weights.get(name))
        if isinstance(fit, Fit)
        else Rival(name=name, fit=None, refusal=fit)
        for name, fit in fits.items()
    ]
