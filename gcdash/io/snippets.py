"""Python programs that compute what a page shows."""

import dataclasses

from gcdash.measured.time_courses import DEWITT_TIME_COURSE, TimeCourse
from gcdash.model.parameters import Parameters
from gcdash.model.spectrum import PAPER_SPECTRUM
from gcdash.studies.axes import Axis
from gcdash.studies.fit.plan import FitPlan
from gcdash.studies.maps import MapPlan


def _program(parameters: Parameters, *lines: str) -> str:
    settings = [f"    {name}={value!r}," for name, value in parameters.brief_numbers().items()]
    if (spectrum := parameters.spectrum) != PAPER_SPECTRUM:
        fields = [
            f"        {field.name}={getattr(spectrum, field.name)!r},"
            for field in dataclasses.fields(spectrum)
        ]
        settings += ["    spectrum=gcdash.Spectrum(", *fields, "    ),"]
    return "\n".join(["import gcdash", "", "parameters = gcdash.Parameters(", *settings, ")", *lines, ""])


def run_snippet(parameters: Parameters) -> str:
    return _program(
        parameters,
        "result = gcdash.simulate(parameters)",
        "print(result.outcome, result.improvement, result.t_end, result.survival_probability)",
    )


def map_snippet(parameters: Parameters, plan: MapPlan) -> str:
    def span(axis: Axis) -> str:
        return f"gcdash.Axis.span({axis.name!r}, {axis.values[0]!r}, {axis.values[-1]!r}, {len(axis.values)})"

    best = f", best_x_in={plan.best_x_in!r}" if plan.best_x_in else ""
    return _program(
        parameters,
        f"x = {span(plan.x)}",
        f"y = {span(plan.y)}",
        f"result = gcdash.compute_map(parameters, x, y{best})",
        'print(result.cells["improvement"])',
    )


def ensemble_snippet(parameters: Parameters, centers: int, seed: int, migration: float) -> str:
    return _program(
        parameters,
        f"result = gcdash.run_ensemble(parameters, centers={centers}, seed={seed}, migration={migration!r})",
        "print(result.recovered, result.extinct, result.undecided, result.median_improvement)",
    )


def _course_lines(course: TimeCourse) -> list[str]:
    if course is DEWITT_TIME_COURSE:
        return ["    gcdash.DEWITT_TIME_COURSE,"]
    points = [
        f"        gcdash.Point({p.day!r}, {p.value!r}, {p.error!r}, {p.n}"
        + (f", replicates={p.replicates!r})," if p.replicates else "),")
        for p in course.points
    ]
    head = (
        f"    gcdash.TimeCourse(name={course.name!r}, label={course.label!r}, plot={course.plot!r}, points=("
    )
    return [head, *points, "    )),"]


def fit_snippet(plan: FitPlan, fixed: Parameters) -> str:
    """It holds the measurements too, so it needs no file."""
    settings = [f"free={list(plan.free)!r}"]
    settings += [f"first_day={plan.first_day!r}"] * ("first_day" not in plan.free)
    settings += [f"leave_out={list(plan.leave_out)!r}"] * bool(plan.leave_out)
    return _program(
        fixed,
        "courses = [",
        *(line for course in plan.courses for line in _course_lines(course)),
        "]",
        f"fit = gcdash.fit(courses, parameters, {', '.join(settings)}, seed={plan.seed})",
        "print(fit.values, fit.intervals, fit.chi_square, fit.degrees_of_freedom)",
    )


def cells_snippet(parameters: Parameters, seed: int) -> str:
    return _program(
        parameters,
        f"result = gcdash.follow_center(parameters, seed={seed})",
        "print(result.outcome, result.t_end, result.families, result.largest_family_share, result.winner)",
    )
