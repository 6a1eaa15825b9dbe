"""The spleen's improvement against the migration rate, between the paper's two limits."""

import dataclasses
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from gcdash.model.compiled import Floats, frozen
from gcdash.model.errors import InputError, OffScaleError
from gcdash.model.parameters import Parameters
from gcdash.model.quantity import Quantity
from gcdash.model.run import simulate
from gcdash.studies.ensemble.cost import pooled
from gcdash.studies.ensemble.intervals import FEWEST_VALUES
from gcdash.studies.ensemble.plan import CENTERS, MAX_SECONDS, SEED, EnsemblePlan, check_cost
from gcdash.studies.ensemble.result import Ensemble
from gcdash.studies.parallel import in_order

RATES = (0.0, 0.0001, 0.001, 0.01, 0.1, 1.0, 10.0, 100.0)
"""The page's, per day: from none to so fast that the cells are shuffled in every step."""

SPLEENS = Quantity(
    name="spleens",
    label="Spleens at each rate",
    default=3,
    accepted=(1, 100),
    whole=True,
    help="With migration a few lucky lineages take over a spleen, so one spleen is a noisy measure.",
)

OTHER_SPLEENS = 7
"""The further spleens from which the spread of one is judged."""

_SEED_STRIDE = 2_654_435_761  # neighbouring seeds share no spleen


@dataclass(frozen=True, kw_only=True, eq=False)
class MigrationCurve:
    """One entry a rate. An improvement is NaN where no center had a bottleneck."""

    rates: Floats
    improvement: Floats
    """The mean over spleens of `Ensemble.spleen_improvement`."""
    lowest: Floats
    highest: Floats
    recovered_share: Floats
    isolated: float | None
    """The stepper's improvement for one center (Fig. 4): a typical survivor's, with no dead ones counted."""
    pooled: float | None
    """The stepper's improvement for all the founders as one population (Fig. 3)."""


def _seed(first: int, turn: int) -> int:
    return (int(SEED.check(first)) + turn * _SEED_STRIDE) % (int(SEED.accepted[1]) + 1)


def spread_plans(plan: EnsemblePlan, seconds: float) -> list[EnsemblePlan]:
    """The further spleens that give `plan`'s its interval: those that fit into `seconds`, if enough do."""
    count = int(min(OTHER_SPLEENS, seconds / plan.seconds)) if plan.migration else 0
    turns = range(1, count + 1) if count >= FEWEST_VALUES else ()
    return [dataclasses.replace(plan, seed=_seed(plan.seed, turn), kept=0) for turn in turns]


def among(ensemble: Ensemble, others: Iterable[Ensemble]) -> Ensemble:
    gains = tuple(gain for other in others if (gain := other.spleen_improvement) is not None)
    return dataclasses.replace(ensemble, other_spleens=gains)


def with_spread(ensemble: Ensemble, *, seconds: float = MAX_SECONDS, workers: int | None = None) -> Ensemble:
    """The same ensemble, with the further spleens that `spleen_interval` needs where cells migrate.

    They are left out if they would take more than about `seconds` of computing.
    """
    plan = EnsemblePlan(ensemble.parameters, ensemble.centers, ensemble.seed, ensemble.migration)
    return among(ensemble, in_order(lambda other: other.run(workers=1), spread_plans(plan, seconds), workers))


def curve_plans(
    parameters: Parameters,
    *,
    centers: int = int(CENTERS.default),
    seed: int = int(SEED.default),
    rates: Sequence[float] = RATES,
    spleens: int = int(SPLEENS.default),
    limit: float = MAX_SECONDS,
) -> list[EnsemblePlan]:
    """The curve's spleens, once over all rates and then again. `limit` is for all of them together."""
    if len(rates) == 0:
        raise InputError("The curve needs at least one migration rate.")
    plans = [
        EnsemblePlan(parameters, centers, _seed(seed, turn), rate, limit=limit, kept=0)
        for turn in range(int(SPLEENS.check(spleens)))
        for rate in rates
    ]
    check_cost(sum(plan.seconds for plan in plans), limit)
    return plans


def assemble_curve(spleens: Sequence[Ensemble]) -> MigrationCurve:
    """The curve so far, from the complete ensembles of one or more of `curve_plans`."""
    rates = sorted({spleen.migration for spleen in spleens})
    rows = []
    for rate in rates:
        alike = [spleen for spleen in spleens if spleen.migration == rate and spleen.counted]
        gains = np.array([spleen.spleen_improvement for spleen in alike] or [np.nan])
        shares = np.array([spleen.recovered_share for spleen in alike] or [np.nan])
        rows.append((gains.mean(), gains.min(), gains.max(), shares.mean()))
    mean, lowest, highest, recovered = frozen(np.array(rows)).T
    parameters = spleens[0].parameters
    return MigrationCurve(
        rates=frozen(np.array(rates)),
        improvement=mean,
        lowest=lowest,
        highest=highest,
        recovered_share=recovered,
        isolated=_stepper_improvement(parameters),
        pooled=_stepper_improvement(pooled(parameters, spleens[0].centers)),
    )


def migration_curve(
    parameters: Parameters,
    *,
    centers: int = int(CENTERS.default),
    seed: int = int(SEED.default),
    rates: Sequence[float] = (0.0, 0.001, 0.01, 0.1, 1.0, 10.0, 100.0),
    spleens: int = int(SPLEENS.default),
    workers: int | None = None,
    progress: Callable[[int], None] | None = None,
) -> MigrationCurve:
    """The whole curve, on so many cores (None: all). `progress` is given 1 for each spleen."""
    plans = curve_plans(parameters, centers=centers, seed=seed, rates=rates, spleens=spleens)
    finished = []
    for spleen in in_order(lambda plan: plan.run(workers=1), plans, workers):
        finished.append(spleen)
        if progress is not None:
            progress(1)
    return assemble_curve(finished)


def _stepper_improvement(parameters: Parameters) -> float | None:
    try:
        return simulate(parameters).improvement
    except OffScaleError:
        return None
