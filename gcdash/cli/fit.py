"""`gcdash fit`: the parameters that a measured time course implies."""

import functools
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from gcdash.cli.common import (
    describe,
    flags_given,
    json_option,
    opened_for_writing,
    print_json,
    print_table,
    progress_bar,
    quantity_option,
    saved_setting,
    saved_view,
    scenario_options,
)
from gcdash.cli.table_options import account, time_course_options
from gcdash.figures.fit import scrutiny, words
from gcdash.io.exports import write_csv
from gcdash.io.fits import curve_table, fixed_in
from gcdash.io.links import View
from gcdash.io.options import LEAVE_OUT
from gcdash.io.tables import TimeCourseReading
from gcdash.measured.time_courses import DEWITT_TIME_COURSE
from gcdash.model.errors import InputError
from gcdash.model.notation import pretty
from gcdash.model.parameters import Parameters
from gcdash.studies.fit.checks import dewitt_checks
from gcdash.studies.fit.plan import DEFAULT_FREE, EXAMPLE, EXAMPLE_FREE, FitPlan
from gcdash.studies.fit.result import Fit
from gcdash.studies.fit.rivals import Rival, rank, rival_plans
from gcdash.studies.fit.space import FIRST_DAY, FREEABLE
from gcdash.studies.optimum import SEARCH_SEED

_EXAMPLE_WORD = "dewitt"
_BAR = 1000


def _from_page(view: View) -> bool:
    return bool(view["fitting"] == "on")


def _base(view: View) -> Parameters:
    """What the flags override: the Fit page's set-up, the example's, or the scenario."""
    if _from_page(view):
        return fixed_in(view)
    given = click.get_current_context().params
    return EXAMPLE if given["file"] == _EXAMPLE_WORD and given["scenario"] is None else view.parameters


def _default_free(file: str) -> tuple[str, ...]:
    """A parameter that is given as a flag stays fixed."""
    view, source = saved_view(), click.get_current_context().get_parameter_source("first_day")
    free = view["fit_free"] if _from_page(view) else EXAMPLE_FREE if file == _EXAMPLE_WORD else DEFAULT_FREE
    given = flags_given() | (set() if source is click.core.ParameterSource.DEFAULT else {"first_day"})
    return tuple(name for name in free if name not in given)


@click.command("fit")
@click.argument("file", default=_EXAMPLE_WORD)
@click.option("--free", metavar="NAMES", help=f"What to fit, with commas between: {', '.join(FREEABLE)}.")
@quantity_option(FIRST_DAY)
@click.option("--leave-out", metavar="DAYS", help="Days to predict instead of fitting, with commas between.")
@quantity_option(SEARCH_SEED)
@click.option("--compare", is_flag=True, help="Also rank the paper's model and each added mechanism by AIC.")
@click.option("--curve", type=Path, metavar="FILE", help="Write the curve, its band and the data as CSV.")
@time_course_options
@functools.partial(scenario_options, base=_base)
@json_option
def fit_command(
    file: str,
    parameters: Parameters,
    read_courses: Callable[[str], list[TimeCourseReading]],
    free: str | None,
    leave_out: str | None,
    compare: bool,
    curve: Path | None,
    as_json: bool,
    **_settings: float,
) -> None:
    """Fit parameters to a table of affinity by day, of cells by day, or both, with 95% intervals.

    Unless --free says otherwise it frees m_total, b and x_in, less any that is given as a flag. With no FILE,
    or the word dewitt, it fits the mice of DeWitt et al. (2025) on the set-up that the Fit page opens with.
    """
    readings = [] if file == _EXAMPLE_WORD else read_courses(file)
    days = saved_view()["leave_out"] if leave_out is None else LEAVE_OUT.check(leave_out)
    names = _default_free(file) if free is None else free.replace("-", "_").replace(",", " ").split()
    plan = FitPlan(
        courses=tuple(reading.course for reading in readings) or (DEWITT_TIME_COURSE,),
        parameters=parameters,
        free=tuple(names),
        first_day=saved_setting("first_day"),
        leave_out=tuple(map(float, days)),
        seed=saved_setting("seed", "fit_seed"),
    )
    with opened_for_writing(curve) as curve_file:
        found = _run(plan, "Fit")
        if curve_file:
            write_csv(curve_table(found, plan), curve_file)
    rivals = _rivals(plan, found) if compare else None
    if as_json:
        print_json(_summary(found, plan, rivals), found.parameters)
        return
    for reading in readings:
        print_table(account(reading))
        click.echo()
    _print(found, rivals)


def _run(plan: FitPlan, label: str) -> Fit:
    shown = 0
    with progress_bar(_BAR, label) as advance:

        def progress(share: float) -> None:
            nonlocal shown
            advance(int(_BAR * share) - shown)
            shown = int(_BAR * share)

        return plan.run(progress=progress)


def _rivals(plan: FitPlan, found: Fit) -> list[Rival]:
    fits: dict[str, Fit | str] = {}
    for name, rival in rival_plans(plan).items():
        try:
            fits[name] = rival if isinstance(rival, str) else found if rival == plan else _run(rival, name)
        except InputError as error:
            fits[name] = str(error)
    return rank(fits)


def _summary(fit: Fit, plan: FitPlan, rivals: list[Rival] | None) -> dict[str, Any]:
    keys = ("free", "first_day", "intervals", "chi_square", "degrees_of_freedom", "p_value", "within_errors")
    return {key: getattr(fit, key) for key in (*keys, "aic", "cell_range", "runs", "search_runs")} | {
        "certainty": {name: estimate.certainty for name, estimate in fit.estimates.items()},
        "errors": {match.series.course.plot: match.series.source for match in fit.matches},
        "absurd": any(fit.absurd),
        "trades": [{"between": pair, "correlation": size} for pair, size in fit.trades.items()],
        "valleys": [{"values": values, "chi_square": size} for values, size in fit.valleys],
        "leave_out": plan.leave_out,
        "seed": plan.seed,
        "verdict": " ".join([words.verdict(fit), *words.warnings(fit), *words.predictions(fit)]),
        "models": None if rivals is None else list(map(_rival_summary, rivals)),
    }


def _rival_summary(rival: Rival) -> dict[str, Any]:
    found = {key: getattr(rival.fit, key, None) for key in ("values", "chi_square", "cell_range")}
    return {"name": rival.name, **found, "delta_aic": rival.excess, "weight": rival.weight}


def _print(fit: Fit, rivals: list[Rival] | None) -> None:
    click.echo(f"{describe(fit.parameters)}. first_day {pretty(fit.first_day, 4)}\n")
    click.echo("\n".join([words.verdict(fit), words.evidence(fit), *words.warnings(fit), ""]))
    rows = [
        (name, pretty(e.value), words.interval(e), words.certainty(e)) for name, e in fit.estimates.items()
    ]
    print_table([("Parameter", "Estimate", "95% interval", ""), *rows])
    lines = [
        *words.relations(fit, lambda q: q.name),
        *words.predictions(fit),
        *map(words.errors, fit.matches),
    ]
    if checks := dewitt_checks(fit):
        for passed, why in scrutiny.findings(checks):
            lines.append(f"Check {'passed' if passed else 'failed'}. {why}")
    click.echo("\n".join(["", *lines]))
    if rivals:
        click.echo()
        print_table(scrutiny.rival_rows(rivals))
        click.echo(scrutiny.rival_verdict(rivals))
