"""Python programs that compute what a page shows."""

import dataclasses

from gcdash.model.parameters import Parameters
from gcdash.model.spectrum import PAPER_SPECTRUM
from gcdash.studies.axes import Axis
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
