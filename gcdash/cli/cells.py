"""`gcdash cells`: one germinal center, cell by cell."""

from contextlib import ExitStack
from pathlib import Path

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
    scenario_options,
)
from gcdash.figures.cells.words import READOUTS, context, search_note, summary, verdict
from gcdash.io.cell_exports import cells_table, clones_table
from gcdash.io.exports import write_csv
from gcdash.model.errors import InputError
from gcdash.model.parameters import Parameters
from gcdash.studies.cells.follow import follow_center, one_center
from gcdash.studies.cells.search import MOST_TRIES, Found, SurvivorSearch
from gcdash.studies.ensemble.plan import SEED
from gcdash.studies.pieces import chain

_FILE = click.Path(dir_okay=False, path_type=Path)


@click.command()
@quantity_option(SEED)
@click.option("--survivor", is_flag=True, help="Try this seed and the next, until a center survives.")
@click.option("--tree", "tree_path", type=_FILE, help="Write the last cells' family tree, as Newick.")
@click.option("--sample", type=click.IntRange(1), metavar="N", help="Put only so many cells in the tree.")
@click.option("--cells", "cells_path", type=_FILE, help="Write the last cells, as CSV.")
@click.option("--clones", "clones_path", type=_FILE, help="Write the clones' sizes through time, as CSV.")
@scenario_options
@json_option
def cells(
    parameters: Parameters, survivor: bool, sample: int | None, as_json: bool, seed: int, **paths: Path | None
) -> None:
    """Follow one germinal center exactly, with who descends from whom.

    A scenario of more than 3000 founders gives one center's share of them, unless --n0 is given here.
    The paper's single center is --n0 3000 --x-in 0.5 --t-max 365.
    """
    named = [path.resolve() for path in paths.values() if path]
    if len(set(named)) < len(named):
        raise InputError("--tree, --cells and --clones each need a file of their own.")
    if sample and not paths["tree_path"]:
        raise InputError("--sample shapes the tree alone, so it needs --tree FILE.")
    followed, seed = parameters if "n0" in flags_given() else one_center(parameters), saved_setting("seed")
    with ExitStack() as stack:
        files = {key: stack.enter_context(opened_for_writing(path)) for key, path in paths.items()}
        found = _search(followed, seed) if survivor else None
        center = follow_center(followed, seed=seed if found is None or found.seed is None else found.seed)
        if file := files["tree_path"]:
            file.write(center.tree(sample).newick())
        for key, table in (("cells_path", cells_table), ("clones_path", clones_table)):
            if file := files[key]:
                write_csv(table(center), file)
    if as_json:
        search = {"tried": found and found.tried, "found": found and found.seed is not None}
        print_json(summary(center) | search, followed)
        return
    notes = [context(parameters, followed), search_note(found) if found else ""]
    click.echo("\n".join(filter(None, [f"{describe(followed)}, seed {center.seed}", *notes])))
    click.echo(f"\n{verdict(center)}\n")
    print_table((readout.label, readout.text(center)) for readout in READOUTS.values())


def _search(parameters: Parameters, seed: int) -> Found:
    search, tried = SurvivorSearch(parameters, seed), 0
    with progress_bar(MOST_TRIES, "Centers") as progress:
        for piece in chain(search):
            found = search.assemble([piece])
            progress(found.tried - tried)
            tried = found.tried
    return found
