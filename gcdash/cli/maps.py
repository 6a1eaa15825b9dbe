"""`gcdash map`: the readouts over two parameters, as CSV."""

import sys
from pathlib import Path

import click
import numpy as np

from gcdash.cli.common import (
    flags_given,
    json_option,
    opened_for_writing,
    print_json,
    progress_bar,
    saved_setting,
    saved_view,
    scenario_values,
)
from gcdash.figures.readouts import fold
from gcdash.io.exports import map_table, write_csv
from gcdash.io.numbers import parse_number
from gcdash.io.scenario import dump_scenario, load_scenario
from gcdash.model.errors import InputError, quoted
from gcdash.model.notation import pretty
from gcdash.studies.axes import AXES, GRIDS, PAPER_X_IN, Axis
from gcdash.studies.maps import CELL, OUTCOMES, MapPlan, ParameterMap, compute_map
from gcdash.studies.presets import PAPER_MAPS, PaperMap

_AXIS_HELP = f"NAME or NAME:FROM:TO:POINTS, where NAME is one of {', '.join(AXES)}."


def _axis(text: str, grid: str) -> Axis:
    name, *span = text.replace("=", ":").split(":")
    axis = Axis.grid(name.replace("-", "_"), grid)
    if not span:
        return axis
    if len(span) != 3 or not span[2].isdecimal() or len(span[2]) > 15:
        raise InputError(f"An axis is NAME or NAME:FROM:TO:POINTS, such as b:0.3:1.5:25, not {quoted(text)}.")
    return Axis.span(
        axis.name, parse_number(span[0], axis.quantity), parse_number(span[1], axis.quantity), int(span[2])
    )


@click.command("map")
@click.option("--x", "across", metavar="AXIS", help=f"{_AXIS_HELP} [default: mutated]")
@click.option("--y", "up", metavar="AXIS", help="Likewise. [default: x_in]")
@click.option(
    "--grid",
    type=click.Choice(GRIDS),
    default="fine",
    show_default=True,
    help="The points of an axis given by name alone.",
)
@click.option(
    "--best-x-in",
    is_flag=True,
    help=f"In each cell take the best of x_in = {', '.join(map(pretty, PAPER_X_IN))}.",
)
@click.option(
    "--figure",
    type=click.Choice(list(PAPER_MAPS), case_sensitive=False),
    help="One of the paper's maps; other flags change it.",
)
@click.option("--out", type=click.Path(path_type=Path), help="The CSV file. [default: standard output]")
@click.option("--workers", type=click.IntRange(1, 256), help="[default: all cores]")
@scenario_values
@json_option
def map_command(
    values: dict[str, object],
    across: str | None,
    up: str | None,
    grid: str,
    best_x_in: bool,
    figure: str | None,
    out: Path | None,
    workers: int | None,
    as_json: bool,
) -> None:
    """Run the model over a grid of two parameters, and write one CSV row for each cell."""
    if figure and click.get_current_context().params["scenario"]:
        raise InputError("Give --figure or a scenario, not both.")
    across, up, grid = saved_setting("across", "map_x"), saved_setting("up", "map_y"), saved_setting("grid")
    out = None if str(out) == "-" else out
    base = PAPER_MAPS[figure] if figure else PaperMap("", "", saved_view().parameters)
    fixed = {
        name: getattr(base.parameters, name)
        for name in ("m_total", "b", "x_in", "n0", "t_max")
        if name not in flags_given()
    }
    x, y = _axis(across or base.x, grid), _axis(up or base.y, grid)
    best_x_in |= saved_view().wants_best_start(x.name, y.name)
    starts = PAPER_X_IN if best_x_in or base.best_start else ()
    # What the map varies must not clash with the rest.
    varied = {name: value for name, value in (("n0", 1), ("capacity", None)) if name in (x.name, y.name)}
    plan = MapPlan(parameters=load_scenario(values | fixed | varied), x=x, y=y, best_x_in=starts)
    if clash := flags_given() & set(plan.varied):
        raise InputError(
            f"This map varies {clash.pop()}, so it cannot also be given. Choose other axes with --x and --y."
        )
    with opened_for_writing(out) as file:
        with progress_bar(plan.size, "Cells") as progress:
            found = compute_map(plan.parameters, x, y, best_x_in=starts, workers=workers, progress=progress)
        if file or not as_json:
            write_csv(map_table(found), file or sys.stdout, "\r\n" if file else "\n")
    if as_json:
        print_json(_as_json(found), plan.parameters)
    elif out:
        click.echo(f"Wrote {plan.size:,} cells to {out}.{_best_sentence(found)}")


def _best_sentence(found: ParameterMap) -> str:
    if not found.best:
        return ""
    (row, column), x, y = found.best, found.plan.x, found.plan.y
    gain = fold(found.cells["improvement"][row, column])
    return (
        f" The best is {gain}, at {x.name} {pretty(x.values[column])} and {y.name} {pretty(y.values[row])}."
    )


def _as_json(found: ParameterMap) -> dict[str, object]:
    cells, best = found.cells, found.best
    grids = {
        key: np.where(np.isnan(cells[key]), np.array(None), cells[key]).tolist() for key in CELL.names or ()
    }
    return {
        **{
            key: {"name": axis.name, "values": axis.values}
            for key, axis in (("x", found.plan.x), ("y", found.plan.y))
        },
        **grids,
        "outcome": np.array(OUTCOMES)[cells["outcome"]].tolist(),
        "best": best
        and {
            "improvement": cells["improvement"][best],
            "parameters": dump_scenario(found.parameters_at(*best)),
        },
    }
