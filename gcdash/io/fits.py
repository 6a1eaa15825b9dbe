"""A fit in and out: its plan from a link, and its tables as CSV."""

from collections.abc import Sequence

import numpy as np

from gcdash.io.exports import Table, scenario_columns
from gcdash.io.links import View
from gcdash.measured.time_courses import TimeCourse
from gcdash.model.parameters import Parameters
from gcdash.studies.fit.checks import Checks
from gcdash.studies.fit.plan import EXAMPLE, FitPlan
from gcdash.studies.fit.result import Fit


def fixed_in(view: View) -> Parameters:
    """Where the Fit page takes the parameters from that are not free."""
    return EXAMPLE if view["fit_from"] == "example" else view.parameters


def plan_in(view: View, courses: Sequence[TimeCourse]) -> FitPlan:
    """A link may have left out days of another table; those are passed over."""
    days = {point.day for course in courses for point in course.points}
    return FitPlan(
        courses=tuple(courses),
        parameters=fixed_in(view),
        free=view["fit_free"],
        first_day=view["first_day"],
        leave_out=tuple(days.intersection(map(float, view["leave_out"]))),
        seed=view["fit_seed"],
    )


def _provenance(fit: Fit, plan: FitPlan) -> dict[str, object]:
    return {
        "chi_square": fit.chi_square,
        "degrees_of_freedom": fit.degrees_of_freedom,
        "p_value": fit.p_value,
        "seed": plan.seed,
        "selection_starts_day": fit.first_day,
        **scenario_columns(fit.parameters),
    }


def estimates_table(fit: Fit, plan: FitPlan) -> Table:
    """An open end is an empty cell."""
    for name, estimate in fit.estimates.items():
        yield {
            "parameter": name,
            "unit": estimate.dimension.quantity.unit,
            "estimate": estimate.value,
            "low_95": estimate.low,
            "high_95": estimate.high,
            "certainty": estimate.certainty.value,
            **_provenance(fit, plan),
        }


def curve_table(fit: Fit, plan: FitPlan) -> Table:
    """Each fitted curve with its band, and the measurements on their days. Cells are in logarithms."""
    constants = _provenance(fit, plan)
    for match in fit.matches:
        series = match.series
        measured = dict(zip(series.days.tolist(), range(len(series.days)), strict=True))
        curves = np.array([fit.curves, *fit.band])[:, series.kind].T
        for day, (model, low, high) in zip(fit.days.tolist(), curves.tolist(), strict=True):
            i = measured.get(day)
            yield {
                "quantity": "delta_log10_ka" if series.of_affinity else "log10_cells",
                "day": day,
                "model": model,
                "low_95": low,
                "high_95": high,
                "measured": None if i is None else series.values[i],
                "error": None if i is None else match.errors[i],
                "fitted": None if i is None else series.used[i],
                **constants,
            }


def variance_table(checks: Checks, fit: Fit, plan: FitPlan) -> Table:
    for day, model, measured in zip(checks.days, checks.variances, checks.measured_variances, strict=True):
        yield {"day": day, "model_variance": model, "measured_variance": measured, **_provenance(fit, plan)}
