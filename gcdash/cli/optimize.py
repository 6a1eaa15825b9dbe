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
    scenario_values,
)
from gcdash.figures.readouts import optimum_caveat, optimum_rows, summary
from gcdash.io.scenario import dump_scenario, load_scenario
from gcdash.model.errors import InputError
from gcdash.studies.optimum import MIN_SURVIVAL, SEARCH_SEED, find_optimum


@click.command()
@click.option(
    "--free-n0", is_flag=True, help="Search n0 too. More founders always help, so it is fixed otherwise."
)
@click.option("--free-strong-mutation", is_flag=True, help="Search strong_mutation too: beyond the paper.")
@quantity_option(MIN_SURVIVAL)
@quantity_option(SEARCH_SEED)
@scenario_values
@json_option
def optimize(
    values: dict[str, object],
    free_n0: bool,
    free_strong_mutation: bool,
    min_survival: float,
    seed: int,
    as_json: bool,
) -> None:
    """Search m_total, b and x_in for the greatest improvement. One that is given as a flag stays fixed."""
    asked = [name for name, wanted in (("n0", free_n0), ("strong_mutation", free_strong_mutation)) if wanted]
    for name in flags_given().intersection(asked):
        raise InputError(f"Give {flag(name)} or {flag('free_' + name)}, not both.")
    free = [name for name in saved_view()["free"] if name not in flags_given()] + asked
    parameters = load_scenario(values | {"n0": 1} if "n0" in free else values)  # 1 fits in any capacity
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
