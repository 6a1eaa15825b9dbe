"""Maps: the stepper's readouts over a grid of two parameters, and cuts along one."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from gcdash.model import ending
from gcdash.model.batch import run_batch
from gcdash.model.compiled import Ints, frozen
from gcdash.model.errors import InputError
from gcdash.model.parameters import Parameters
from gcdash.model.stepper import MAX_WORK
from gcdash.model.survival import has_odds, lethal_mutagenesis, survival_probabilities
from gcdash.studies.axes import Axis
from gcdash.studies.parallel import in_order
from gcdash.studies.pieces import Piece

MAX_RUNS = 1_000_000
"""The size limit of a map: cells, times the starting affinities tried in each."""
OUTCOMES = (*ending.OUTCOMES, "over_capacity")
"""What `cells["outcome"]` indexes. The last marks a cell whose founders would not fit in its capacity."""
CELL = np.dtype(
    [
        ("outcome", "i1"),
        ("lethal_mutagenesis", "?"),
        *((key, "f8") for key in ("improvement", "t_end", "bottleneck_size", "survival_probability", "x_in")),
    ]
)
Cells = NDArray[np.void]

PIECE_WORK = 250_000_000
"""A piece ends once it has done this much, in the stepper's multiplications: about 0.05 s."""
RUN_OVERHEAD = 500_000
_COARSEST_STRIDE = 4
_BATCH, _SMALL_BATCH = 48, 6  # cells in one compiled call: of a whole map, and of a piece


def _scenarios(base: Parameters, changes: Sequence[dict[str, float]]) -> list[Parameters]:
    """`base` with each set of changes, less those that put more founders in it than it has room for."""
    return [
        base.replace(**change)
        for change in changes
        if change.get("n0", base.n0) <= (change.get("capacity", base.capacity) or np.inf)
    ]


def _cells(candidates: Sequence[list[Parameters]]) -> tuple[Cells, int]:
    """Of each list, the run that improves most, or else is likeliest to last; and the work."""
    scenarios = [parameters for own in candidates for parameters in own]
    runs = run_batch(scenarios)
    on_scale, gain = runs.outcome != ending.OFF_SCALE, np.nan_to_num(runs.improvement)
    cells = np.array([(ending.OFF_SCALE, False, *[np.nan] * 5)] * len(candidates), dtype=CELL)
    chosen: dict[int, int] = {}
    stop = 0
    for number, own in enumerate(candidates):
        start, stop = stop, stop + len(own)
        if tried := [run for run in range(start, stop) if on_scale[run]]:
            chosen[number] = max(tried, key=gain.__getitem__)
            if len(tried) > 1 and not gain[chosen[number]]:
                odds = survival_probabilities([scenarios[run] for run in tried])
                chosen[number] = tried[np.where(np.isnan(odds), runs.t_end[tried], odds).argmax()]
        elif not own:
            cells["outcome"][number] = OUTCOMES.index("over_capacity")
    filled, best = list(chosen), [scenarios[run] for run in chosen.values()]
    for key in ("outcome", "improvement", "t_end", "bottleneck_size"):
        cells[key][filled] = getattr(runs, key)[list(chosen.values())]
    cells["survival_probability"][filled] = survival_probabilities(best)
    cells["lethal_mutagenesis"][filled] = [lethal_mutagenesis(parameters) for parameters in best]
    cells["x_in"][filled] = [parameters.x_in for parameters in best]
    return cells, int(np.where(on_scale, runs.work + RUN_OVERHEAD, MAX_WORK).sum())


class _CellByCell:
    """The pieces of a plan that works through a list of cells."""

    @property
    def size(self) -> int:
        raise NotImplementedError

    def candidates(self, position: int) -> list[Parameters]:
        """The runs among which the cell at this place in the list takes the best."""
        raise NotImplementedError

    def compute(self, index: int, previous: Piece | None) -> Piece:
        start = 0 if previous is None else int(previous["stop"])
        parts: list[Cells] = []
        stop, work, count = start, 0, 1
        while stop < self.size and work < PIECE_WORK:
            cells, cost = _cells([self.candidates(i) for i in range(stop, min(stop + count, self.size))])
            parts.append(cells)
            stop, work = stop + len(cells), work + cost
            count = _SMALL_BATCH if cost < len(cells) * PIECE_WORK / 50 else 1  # a slow cell goes alone
        return {"cells": np.concatenate(parts), "stop": np.array(stop)}

    def share_done(self, piece: Piece) -> float:
        return int(piece["stop"]) / self.size


@dataclass(frozen=True, kw_only=True, eq=False)
class ParameterMap:
    """`cells[row, column]` is at `y.values[row]`, `x.values[column]`; its fields are those of `CELL`."""

    plan: "MapPlan"
    cells: Cells
    exact: NDArray[np.bool_]
    """False where a map that is still sharpening shows a neighbour's values."""

    @property
    def best(self) -> tuple[int, int] | None:
        """The row and column of the greatest improvement, if any cell has one."""
        improvement = np.where(self.exact, np.nan_to_num(self.cells["improvement"]), 0)
        row, column = divmod(int(improvement.argmax()), improvement.shape[1])
        return (row, column) if improvement[row, column] > 0 else None

    def changes_at(self, row: int, column: int) -> dict[str, float]:
        """What sets one cell apart, with the starting affinity that it chose."""
        changes, x_in = self.plan.changes_at(row, column)[0], float(self.cells["x_in"][row, column])
        return changes | {"x_in": x_in} if self.plan.best_x_in and not np.isnan(x_in) else changes

    def parameters_at(self, row: int, column: int) -> Parameters:
        """The scenario of one cell."""
        return self.plan.parameters.replace(**self.changes_at(row, column))


@dataclass(frozen=True, kw_only=True)
class MapPlan(_CellByCell):
    """A map over `x` and `y`. With `best_x_in`, each cell takes the best of those starting affinities."""

    parameters: Parameters
    x: Axis
    y: Axis
    best_x_in: tuple[float, ...] = ()

    def __post_init__(self) -> None:
        if self.x.parameter == self.y.parameter:
            raise InputError(f"The two axes must differ, but both set {self.x.parameter}.")
        if self.best_x_in and "x_in" in (self.x.parameter, self.y.parameter):
            raise InputError("x_in cannot be an axis and also be the best for each cell.")
        if (runs := self.size * max(1, len(self.best_x_in))) > MAX_RUNS:
            raise InputError(f"This map needs {runs:,} runs, and the limit is {MAX_RUNS:,}.")
        # What the map varies is set to its default, so that maps with equal cells have equal plans.
        object.__setattr__(self, "parameters", self.parameters.without(self.varied))
        try:  # with fast division, a high share of daughters mutated needs more than the largest m_total
            highest = self.changes_at(int(np.argmax(self.y.values)), int(np.argmax(self.x.values)))
            self.parameters.replace(**highest[0] | {"capacity": None})
        except InputError as error:
            raise InputError(f"This map reaches out of range: {error}") from None

    @property
    def varied(self) -> list[str]:
        """The parameters that differ from cell to cell."""
        return [self.x.parameter, self.y.parameter] + ["x_in"] * bool(self.best_x_in)

    @property
    def has_odds(self) -> bool:
        """Whether the cells have a survival probability."""
        return has_odds(self.parameters.replace(**self.changes_at(0, 0)[0] | {"n0": 1}))

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.y.values), len(self.x.values)

    @property
    def size(self) -> int:
        return len(self.y.values) * len(self.x.values)

    def changes_at(self, row: int, column: int) -> list[dict[str, float]]:
        base = self.parameters
        changes = self.x.setting(base, self.x.values[column]) | self.y.setting(base, self.y.values[row])
        return [changes | {"x_in": x_in} for x_in in self.best_x_in] or [changes]

    def candidates_at(self, row: int, column: int) -> list[Parameters]:
        return _scenarios(self.parameters, self.changes_at(row, column))

    @cached_property
    def _coarse_first(self) -> Ints:
        """Cell numbers: every fourth row and column, then every second, then the rest."""
        rows, columns = np.indices(self.shape)
        stride = np.gcd(np.gcd(rows, columns), _COARSEST_STRIDE)
        return np.argsort(-stride.ravel(), kind="stable")

    def candidates(self, position: int) -> list[Parameters]:
        return self.candidates_at(*divmod(int(self._coarse_first[position]), self.shape[1]))

    def assemble(self, pieces: Sequence[Piece]) -> ParameterMap:
        done = np.concatenate([piece["cells"] for piece in pieces])
        cells, exact = np.zeros(self.shape, dtype=CELL), np.zeros(self.shape, dtype=bool)
        cells.flat[self._coarse_first[: len(done)]] = done
        exact.flat[self._coarse_first[: len(done)]] = True
        rows, columns = np.indices(self.shape)
        known = exact
        for stride in (2, _COARSEST_STRIDE, max(self.shape)):  # borrow from the next coarser grid
            coarser = rows // stride * stride, columns // stride * stride
            borrowing = ~known & exact[coarser]
            cells[borrowing], known = cells[coarser][borrowing], known | borrowing
        return ParameterMap(plan=self, cells=frozen(cells), exact=frozen(exact))


@dataclass(frozen=True, kw_only=True)
class CutsPlan(_CellByCell):
    """One line of cells along each axis, through the point `parameters`."""

    parameters: Parameters
    axes: tuple[Axis, ...]

    @cached_property
    def _points(self) -> list[tuple[Axis, float]]:
        return [(axis, value) for axis in self.axes for value in axis.values]

    @property
    def size(self) -> int:
        return len(self._points)

    def candidates(self, position: int) -> list[Parameters]:
        axis, value = self._points[position]
        return _scenarios(self.parameters, [axis.setting(self.parameters, value)])

    def assemble(self, pieces: Sequence[Piece]) -> dict[Axis, Cells]:
        """The cells along each axis, as far as they are done."""
        ends = np.cumsum([len(axis.values) for axis in self.axes])[:-1]
        lines = np.split(np.concatenate([piece["cells"] for piece in pieces]), ends)
        return dict(zip(self.axes, lines, strict=True))


def compute_map(
    parameters: Parameters,
    x: Axis,
    y: Axis,
    *,
    best_x_in: Sequence[float] = (),
    workers: int | None = None,
    progress: Callable[[int], None] | None = None,
) -> ParameterMap:
    """A whole map, on `workers` cores (None: all). `progress` is told each number of cells just finished."""
    plan = MapPlan(parameters=parameters, x=x, y=y, best_x_in=tuple(best_x_in))
    cells = np.empty(plan.size, dtype=CELL)

    def fill(start: int) -> int:
        numbers = range(start, min(start + _BATCH, plan.size))
        cells[numbers] = _cells([plan.candidates_at(*divmod(n, plan.shape[1])) for n in numbers])[0]
        return len(numbers)

    for finished in in_order(fill, range(0, plan.size, _BATCH), workers):
        if progress:
            progress(finished)
    exact = np.broadcast_to(True, plan.shape)
    return ParameterMap(plan=plan, cells=frozen(cells.reshape(plan.shape)), exact=exact)
