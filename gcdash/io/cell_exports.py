"""One center's last cells, and its clones through time, as tidy CSV. Names are those of its Newick tree."""

import numpy as np

from gcdash.io.exports import Row, Table, rows_of, scenario_columns
from gcdash.studies.cells.center import FollowedCenter


def _constants(center: FollowedCenter) -> Row:
    return {"seed": center.seed, **scenario_columns(center.parameters)}


def cells_table(center: FollowedCenter, day: float | None = None) -> Table:
    """One row for each cell that is alive on `day`, or at the end. With no cells, one row that says so."""
    day = center.t_end if day is None else min(day, center.t_end)
    cells = center.cells if day == center.t_end else next(center.replay(day))
    columns = {
        "cell": [f"cell{number + 1}" for number in range(len(cells))],
        "family": [f"family{number}" for number in cells["family"].tolist()],
        "clone": np.array([clone.name for clone in center.clones])[cells["clone"]],
        "x_kcal_mol": center.x(cells["bin"], day),
        **{f"{kind}_mutations": cells[kind] for kind in ("beneficial", "neutral", "harmful", "silent")},
    }
    constants = {"day": day, **_constants(center)}
    return rows_of(constants, **columns) if len(cells) else [dict.fromkeys(columns) | constants]


def clones_table(center: FollowedCenter) -> Table:
    """One row for each clone on each day that it has cells. A day's `own_cells` add up to the center."""
    own, constants = center.clone_sizes(), _constants(center)
    whole = center.with_nested(own)
    for moment, row in np.argwhere((whole > 0) | (np.arange(len(center.clones)) == 0)).tolist():
        clone = center.clones[row]
        yield {
            "day": center.days[moment],
            "clone": clone.name,
            "own_cells": own[moment, row],
            "cells_with_nested": whole[moment, row],
            "parent": None if clone.parent is None else center.clones[clone.parent].name,
            "family": f"family{clone.family}" if clone.family else None,
            "arose_day": clone.day,
            "delta_x_kcal_mol": clone.delta_x,
            **constants,
        }
