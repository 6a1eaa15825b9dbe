"""One center as a list of cells, taken exactly from event to event, with its ancestry.

Every cell is offered events at one rate, high enough for the weakest, and declines those past its own rates
(thinning). That stays exact while crowding and fading antigen change the rates, and an event costs the same
in a center of any size. Four times a day the ancestry is pruned, and the rate on offer is set anew.
"""

import math
from typing import Any

import numpy as np

from gcdash.model.chance.ancestry import CELL, DIVISION, FAMILY, MUTATION, NODE, PROMINENT, Records, prune
from gcdash.model.chance.draws import streams, uniform
from gcdash.model.chance.rules import founders
from gcdash.model.compiled import Floats, Ints, compiled
from gcdash.model.parameters import Parameters
from gcdash.model.rates import Rates, mutation_factor, net_growth, rates_of
from gcdash.model.spectrum import BIN_WIDTH
from gcdash.model.stepper import GROWTH_LIMIT, STRONG_BELOW

_PRUNING_DAYS = 0.25
_STATE = np.dtype(
    [
        ("stream", np.uint64),
        ("day", np.float64),  # of the last offer or pruning; at the end, of the end
        ("next_pruning", np.float64),
        ("cell_days", np.float64),  # the population, summed over time
        ("recovery_day", np.float64),  # NaN until then
        ("smallest_day", np.float64),
        ("smallest", np.int64),
        ("founders", np.int64),
        ("cells", np.int64),
        ("nodes", np.int64),
        ("bins", np.int64),  # summed over the cells
        ("weakest", np.int64),  # no cell is in a higher bin
        ("divisions", np.int64),
        ("mutations", np.int64),  # beneficial ones
        ("was_weak", np.bool_),  # whether its mean y has been 0 or more at a pruning, or above 0 at the start
        ("over", np.bool_),
    ],
    align=True,
)


class Colony:
    """A center under way. The seed alone sets its fate, however often it is paused and looked at.

    Each cell's `clone` is a row of the `watched` nodes, which an earlier run of the same center has found.
    """

    def __init__(self, parameters: Parameters, seed: int, watched: Records | None = None) -> None:
        p, count = parameters, founders(parameters)
        watched = np.zeros(1, NODE) if watched is None else watched
        self._cells, self._nodes = np.zeros(2 * count + 64, CELL), np.zeros(3 * count + 64, NODE)
        self._state = np.zeros(1, _STATE)
        self.state = state = self._state[0]
        state["stream"], state["recovery_day"] = streams(seed, 0, 1)[0], math.nan
        state["founders"] = state["cells"] = state["smallest"] = count
        state["nodes"], state["was_weak"] = count + 1, p.x_in > 0
        cells, families = self.cells, self.nodes[1:]
        cells["node"] = cells["family"] = families["number"] = np.arange(1, count + 1)
        families["kind"], families["population"] = FAMILY, count
        rows = np.flatnonzero(watched["kind"] == FAMILY)
        cells["clone"][watched["number"][rows] - 1] = rows
        silent = max(0.0, 1 - p.lethal_share - p.affinity_share) * p.m_total
        below = np.cumsum(p.spectrum.share)
        mutations = np.where(watched["kind"] == MUTATION, watched["number"], 0).astype(np.int64)
        self._rules = rates_of(p), silent, below / below[-1], int(p.spectrum.steps[0]), mutations

    @property
    def cells(self) -> Records:
        """The living cells, until the next `advance`."""
        return self._cells[: self.state["cells"]]

    @property
    def nodes(self) -> Records:
        return self._nodes[: self.state["nodes"]]

    def advance(self, day: float, most_cells: float = math.inf, most_cell_days: float = math.inf) -> None:
        """Go on to `day`, or to the center's end, or until it has passed one of the limits."""
        limits = float(day), float(most_cells), float(most_cell_days)
        while _events(self._state, self._cells, self._nodes, *self._rules, *limits):
            if len(self.cells) == len(self._cells):
                self._cells = np.concatenate([self._cells, self._cells])
            else:
                self._nodes = np.concatenate([self._nodes, self._nodes])


@compiled
def _events(
    states: Records,
    cells: Records,
    nodes: Records,
    rates: Rates,
    silent: float,
    jumps_below: Floats,
    first_jump: int,
    watched: Ints,
    until: float,
    most_cells: float,
    most_cell_days: float,
) -> bool:
    """Returns whether it stopped for want of room in `cells` or `nodes`."""
    state = states[0]
    while not _is_over(state, rates) and state.cells <= most_cells and state.cell_days <= most_cell_days:
        size = state.cells
        if size == len(cells) or state.nodes == len(nodes):
            return True
        weakest = rates.x_in + state.weakest * BIN_WIDTH + rates.drift * state.next_pruning
        most_mutation = (rates.m + silent) * max(1.0, rates.strong_mutation)
        least_growth = min(-rates.b * weakest, rates.g) + rates.lethal * min(0.0, 1 - rates.strong_mutation)
        offered = 2 * rates.r + most_mutation - least_growth + rates.crowding * size
        stream, horizon = state.stream, min(state.next_pruning, rates.t_max)
        day = min(state.day - math.log(1 - uniform(state)) / (offered * size), horizon)
        if day > until:
            state.stream = stream  # so that the same wait is drawn after the pause
            break
        state.cell_days += size * (day - state.day)
        state.day = day
        if day == horizon:
            _tidy(state, rates, cells[:size], nodes)
            continue
        place = uniform(state) * size
        cell = cells[int(place)]
        kind = (place - int(place)) * offered  # of its 53 random bits, at least 30 are left
        if kind < rates.r:
            state.divisions += 1
            _add_node(state, nodes, cell, DIVISION, state.divisions, 0)
            cells[size] = cell
            state.cells += 1
            state.bins += cell.bin
            continue
        y = rates.x_in + cell.bin * BIN_WIDTH + rates.drift * day
        kind -= 2 * rates.r - net_growth(rates, y) + rates.crowding * size
        if kind < 0:
            state.cells -= 1
            state.bins -= cell.bin
            cells[int(place)] = cells[size - 1]
            if state.cells < state.smallest:
                state.smallest, state.smallest_day = state.cells, day
        elif kind < silent * mutation_factor(rates, y):
            cell.silent += 1
        elif kind < (silent + rates.m) * mutation_factor(rates, y):
            share, step = uniform(state), first_jump
            while jumps_below[step - first_jump] <= share:
                step += 1
            cell.bin += step
            state.bins += step
            state.weakest = max(state.weakest, cell.bin)
            cell.neutral += step == 0
            cell.harmful += step > 0
            if step < 0:
                cell.beneficial += 1
                state.mutations += 1
                _add_node(state, nodes, cell, MUTATION, state.mutations, step)
                for row in range(len(watched)):
                    if watched[row] == state.mutations:
                        cell.clone = row
    return False


@compiled
def _is_strong(state: Any, rates: Rates) -> bool:
    """Whether the mean y is below 0."""
    founders_y = rates.x_in + rates.drift * state.day
    return bool(state.bins * BIN_WIDTH < state.cells * (STRONG_BELOW - founders_y))


@compiled
def _is_over(state: Any, rates: Rates) -> bool:
    if state.cells >= state.founders * (1 if state.was_weak else GROWTH_LIMIT) and _is_strong(state, rates):
        if state.was_weak and math.isnan(state.recovery_day):
            state.recovery_day = state.day
        state.over = not rates.runs_on
    state.over |= state.cells == 0 or state.day >= rates.t_max
    return bool(state.over)


@compiled
def _tidy(state: Any, rates: Rates, cells: Records, nodes: Records) -> None:
    # Judged at each event instead, a mean that flickers as it passes 0 would count as a recovery.
    state.was_weak |= state.day > 0 and not _is_strong(state, rates)
    state.nodes = prune(nodes[: state.nodes], cells, PROMINENT)
    state.next_pruning += _PRUNING_DAYS
    state.weakest = cells[0].bin
    for cell in cells:
        state.weakest = max(state.weakest, cell.bin)


@compiled
def _add_node(state: Any, nodes: Records, cell: Any, kind: int, number: int, step: int) -> None:
    node = nodes[state.nodes]
    node.day, node.parent, node.kind, node.number = state.day, cell.node, kind, number
    node.bin, node.step, node.population = cell.bin, step, state.cells
    node.peak = node.prominence = 0
    cell.node = state.nodes
    state.nodes += 1
