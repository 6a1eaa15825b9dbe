"""`gcdash ensemble`: many germinal centers, by chance."""

import click

from gcdash.cli.common import (
    describe,
    json_option,
    print_json,
    print_table,
    progress_bar,
    quantity_option,
    saved_setting,
    scenario_options,
)
from gcdash.figures.readouts import NONE, day, fold
from gcdash.model.notation import percent, pretty
from gcdash.model.parameters import Parameters
from gcdash.model.survival import survival_probability
from gcdash.studies.ensemble.intervals import CONFIDENCE
from gcdash.studies.ensemble.migration import with_spread
from gcdash.studies.ensemble.plan import CENTERS, MIGRATION, SEED, EnsemblePlan
from gcdash.studies.ensemble.result import Ensemble

_KEYS = (
    "recovered",
    "extinct",
    "undecided",
    "no_bottleneck",
    "recovered_share",
    "recovered_interval",
    "median_improvement",
    "median_t_end",
    "median_recovery_day",
    "spleen_improvement",
    "spleen_interval",
    "centers",
    "seed",
    "migration",
)
_SPREAD_SECONDS = 30.0
_NO_ODDS = f"{NONE} (no formula: see the counts above)"


@click.command()
@quantity_option(CENTERS)
@quantity_option(SEED)
@quantity_option(MIGRATION)
@scenario_options
@json_option
def ensemble(parameters: Parameters, as_json: bool, **_settings: float) -> None:
    """Run many germinal centers with whole cells, and count their fates.

    --n0 is the founders of each center. The paper's single center is --n0 3000 --x-in 0.5 --t-max 365.
    """
    centers, seed, migration = map(saved_setting, ("centers", "seed", "migration"))
    plan = EnsemblePlan(parameters, centers, seed, migration, kept=0)
    with progress_bar(centers, "Centers") as progress:
        result = with_spread(plan.run(progress=progress), seconds=_SPREAD_SECONDS)
    odds = survival_probability(parameters)
    if as_json:
        print_json({key: getattr(result, key) for key in _KEYS} | {"survival_probability": odds}, parameters)
        return
    click.echo(f"{describe(parameters)}\ncenters {centers}, seed {seed}, migration {pretty(migration, 4)}\n")
    improvement, t_end, spleen = (
        result.median_improvement,
        result.median_recovery_day,
        result.spleen_improvement,
    )
    print_table(
        [
            ("Recovered", f"{result.recovered}{_share(result)}"),
            ("Extinct", str(result.extinct)),
            ("Undecided at the time limit", str(result.undecided)),
            ("No bottleneck, counted apart", str(result.no_bottleneck)),
            (
                "Survival probability, alone and with no time limit",
                _NO_ODDS if odds is None else percent(odds),
            ),
            ("Median improvement of the recovered", NONE if improvement is None else fold(improvement)),
            ("Median day of recovery", NONE if t_end is None else day(t_end)),
            (
                "The spleen's improvement, dead centers as 0",
                NONE if spleen is None else fold(spleen) + _spread(result),
            ),
        ]
    )


def _spread(result: Ensemble) -> str:
    if result.spleen_interval is None:
        return ""
    low, high = map(pretty, result.spleen_interval)
    return f" ({percent(CONFIDENCE)} interval {low} to {high})"


def _share(result: Ensemble) -> str:
    if result.recovered_share is None:
        return ""
    if result.recovered_interval is None:
        return f" ({percent(result.recovered_share)})"
    low, high = map(percent, result.recovered_interval)
    return f" ({percent(result.recovered_share)}; {percent(CONFIDENCE)} interval {low} to {high})"
