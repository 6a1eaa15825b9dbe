"""`gcdash optimize`: the scenario that improves affinity most."""

import click

from gcdash.cli.common import (
    describe,
    flag,
    flags_given,
    json_option,
    print_json,
    print_table,
    quantity_option,
    saved_setting,
    saved_view,
    scenario_options,
)
from gcdash.figures.readouts import optimum_caveat, optimum_rows, summary
from gcdash.io.scenario import dump_scenario
from gcdash.model.errors import InputError
from gcdash.model.parameters import Parameters
from gcdash.studies.optimum import MIN_SURVIVAL, SEARCH_SEED, find_optimum


@click.command()
@click.option(
    "--free-n0", is_flag=True, help="Search n0 too. More founders always help, so it is fixed otherwise."
)
@quantity_option(MIN_SURVIVAL)
@quantity_option(SEARCH_SEED)
@scenario_options
@json_option
def optimize(parameters: Parameters, free_n0: bool, min_survival: float, seed: int, as_json: bool) -> None:
    """Search m_total, b and x_in for the greatest improvement. One that is given as a flag stays fixed."""
    if free_n0 and "n0" in flags_given():
        raise InputError("Give --n0 or --free-n0, not both.")
    free = [name for name in saved_view()["free"] if name not in flags_given()] + ["n0"] * free_n0
    min_survival = saved_setting("min_survival")
    optimum = find_optimum(parameters, free=free, min_survival=min_survival, seed=seed)
    if as_json:
        grid = optimum.grid_result
        search = {
            "free": optimum.free,
            "min_survival": min_survival,
            "seed": seed,
            "half_ranges": optimum.half_ranges,
            "grid_optimum": grid and {**summary(grid), "parameters": dump_scenario(grid.parameters)},
        }
        print_json(summary(optimum.result) | search, optimum.parameters)
        return
    click.echo(f"{describe(optimum.parameters)}\n")
    print_table(optimum_rows(optimum, lambda quantity: quantity.name))
    exactly = " ".join(f"{flag(name)} {getattr(optimum.parameters, name)!r}" for name in optimum.free)
    click.echo("\n" + f"{optimum_caveat(optimum)}\nExactly: {exactly}".lstrip())
