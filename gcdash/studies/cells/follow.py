"""Follow one center exactly, within limits."""

import math
from typing import NamedTuple

import numpy as np

from gcdash.model.chance.ancestry import DIVISION, PROMINENT, Records, nearest, prune
from gcdash.model.chance.colony import Colony
from gcdash.model.chance.rules import founders
from gcdash.model.compiled import frozen
from gcdash.model.ending import Outcome
from gcdash.model.errors import InputError, OffScaleError
from gcdash.model.notation import pretty
from gcdash.model.parameters import Parameters
from gcdash.model.run import simulate
from gcdash.model.spectrum import BIN_WIDTH
from gcdash.model.stepper import STRONGEST_IN_KT
from gcdash.studies.cells.center import FollowedCenter
from gcdash.studies.ensemble.plan import SEED
from gcdash.studies.presets import CHANCE_EXAMPLE

FOUNDERS = CHANCE_EXAMPLE["n0"]
"""Of one real center."""
MOST_CLONES = 200


class Limits(NamedTuple):
    """The largest center that is followed, and the longest run: its population summed over time."""

    cells: int = 500_000
    cell_days: int = 10_000_000


LIMITS = Limits()


def one_center(parameters: Parameters) -> Parameters:
    """One real center's share of a scenario that has more founders than that, and of its capacity."""
    if parameters.n0 <= FOUNDERS:
        return parameters
    capacity = parameters.capacity and max(FOUNDERS, parameters.capacity * FOUNDERS / parameters.n0)
    return parameters.replace(n0=FOUNDERS, capacity=capacity)


def follow_center(
    parameters: Parameters | None = None, *, seed: int = 0, limits: Limits = LIMITS
) -> FollowedCenter:
    """Run one center of `n0` founders, event by event. It computes, and touches no cache.

    Without parameters, it is one center's share of the default scenario.
    """
    parameters = one_center(Parameters()) if parameters is None else parameters
    check_size(parameters, limits)
    return _follow(parameters, int(SEED.check(seed)), limits)


def check_size(parameters: Parameters, limits: Limits) -> None:
    """Refuse at once a center whose typical course, by the stepper, is past the limits."""
    if founders(parameters) > limits.cells:
        raise InputError(
            f"A center is followed up to {limits.cells:,} cells, and this one starts with "
            f"{pretty(parameters.n0)}. Lower n0: one real center has about {FOUNDERS:.0f} founders."
        )
    try:
        course = simulate(parameters).course
    except OffScaleError:  # the center may die before that, and its own run is watched too
        return
    cell_days = np.cumsum(course.population * np.diff(course.t, prepend=0))
    for step in np.flatnonzero((course.population > limits.cells) | (cell_days > limits.cell_days))[:1]:
        raise _too_large(course.t[step], course.population[step], limits)


def _too_large(day: float, cells: float, limits: Limits) -> InputError:
    limit, way_out = (
        (f"{limits.cells:,} cells", "set a capacity")
        if cells > limits.cells
        else (f"{limits.cell_days:,} cell-days (its cells, summed over the days)", "use fewer cells")
    )
    return InputError(
        f"A center is followed up to {limit}, and this one would pass that near day {pretty(day, 2)}. "
        f"Set the time limit below that, or {way_out}."
    )


def _follow(parameters: Parameters, seed: int, limits: Limits) -> FollowedCenter:
    colony = Colony(parameters, seed)
    colony.advance(math.inf, *limits)
    state, cells = colony.state, colony.cells.copy()
    if not state["over"]:
        raise _too_large(state["day"], len(cells), limits)
    if -cells["bin"].min(initial=0) * BIN_WIDTH > STRONGEST_IN_KT * parameters.kt:
        raise OffScaleError
    nodes = colony.nodes[: prune(colony.nodes, cells, PROMINENT)].copy()
    nodes["population"][0] = state["founders"]
    shown = _shown(nodes)
    rows, clones = nearest(nodes, shown), nodes[shown]
    clones["parent"], cells["clone"] = rows[clones["parent"]], rows[cells["node"]]
    t_end, recovery_day = float(state["day"]), float(state["recovery_day"])
    if not len(cells):
        outcome = Outcome.EXTINCT
    elif t_end == parameters.t_max:
        outcome = Outcome.TIME_LIMIT
    else:
        outcome = Outcome.RECOVERED if state["was_weak"] else Outcome.NO_BOTTLENECK
    return FollowedCenter(
        parameters=parameters,
        seed=seed,
        outcome=outcome,
        t_end=t_end,
        recovery_day=None if math.isnan(recovery_day) else recovery_day,
        bottleneck_size=int(state["smallest"]),
        bottleneck_day=float(state["smallest_day"]),
        cell_days=float(state["cell_days"]),
        cells=frozen(cells),
        _nodes=frozen(nodes),
        _clones=frozen(clones),
    )


def _shown(nodes: Records) -> Records:
    """Which nodes begin the most prominent clones. A clone is never less so than one within it."""
    prominent = np.flatnonzero((nodes["kind"] != DIVISION) & (nodes["prominence"] >= np.float32(PROMINENT)))
    shown = np.zeros(len(nodes), bool)
    shown[0] = True
    shown[prominent[np.argsort(-nodes["prominence"][prominent], kind="stable")[:MOST_CLONES]]] = True
    return shown
