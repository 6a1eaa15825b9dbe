"""Maps: the stepper's readouts over a grid of two parameters, and cuts along one."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from gcdash.model.compiled import Ints, frozen
from gcdash.model.errors import InputError, OffScaleError
from gcdash.model.parameters import QUANTITIES, Parameters
from gcdash.model.run import Outcome, Result, simulate
from gcdash.model.stepper import MAX_WORK
from gcdash.studies.axes import Axis
from gcdash.studies.parallel import in_order
from gcdash.studies.pieces import Piece

MAX_RUNS = 1_000_000
"""The size limit of a map: cells, times the starting affinities tried in each."""
OUTCOMES = (*(outcome.value for outcome in Outcome), "off_scale")
"""What `cells["outcome"]` indexes."""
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
_RUN_OVERHEAD = 500_000
_COARSEST_STRIDE = 4


def costed_run(parameters: Parameters) -> tuple[Result | None, int]:
    """A run, or None if it is off scale, and the work that it took."""
    try:
        result = simulate(parameters)
    except OffScaleError:
        return None, MAX_WORK
    return result, result.work + _RUN_OVERHEAD


def _cell(candidates: Iterable[Parameters]) -> tuple[tuple[object, ...], int]:
    """The readouts of the candidate that improves most, or else is likeliest to survive; and the work."""
    runs = [costed_run(parameters) for parameters in candidates]
    work = sum(cost for _, cost in runs)
    results = [result for result, _ in runs if result is not None]
    if not results:
        return (OUTCOMES.index("off_scale"), False, *[np.nan] * 5), work
    best = max(results, key=lambda result: result.improvement or 0)
    if not best.improvement and len(results) > 1:
        best = max(results, key=lambda result: result.survival_probability or 0)
    improvement = np.nan if best.improvement is None else best.improvement
    readouts = (improvement, best.t_end, best.bottleneck_size, best.survival_probability)
    return (OUTCOMES.index(best.outcome), best.lethal_mutagenesis, *readouts, best.parameters.x_in), work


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
        cells: list[tuple[object, ...]] = []
        work = 0
        while start + len(cells) < self.size and work < PIECE_WORK:
            cell, cost = _cell(self.candidates(start + len(cells)))
            cells.append(cell)
            work += cost
        return {"cells": np.array(cells, dtype=CELL), "stop": np.array(start + len(cells))}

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

    def parameters_at(self, row: int, column: int) -> Parameters:
        """The scenario of one cell, with the starting affinity that it chose."""
        parameters, x_in = self.plan.candidates_at(row, column)[0], self.cells["x_in"][row, column]
        return parameters if np.isnan(x_in) else parameters.replace(x_in=x_in)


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
        defaults = {name: QUANTITIES[name].default for name in self.varied}
        object.__setattr__(self, "parameters", self.parameters.replace(**defaults))
        try:  # with fast division, a high share of daughters mutated needs more than the largest m_total
            self.candidates_at(int(np.argmax(self.y.values)), int(np.argmax(self.x.values)))
        except InputError as error:
            raise InputError(f"This map reaches out of range: {error}") from None

    @property
    def varied(self) -> list[str]:
        """The parameters that differ from cell to cell."""
        return [self.x.parameter, self.y.parameter] + ["x_in"] * bool(self.best_x_in)

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.y.values), len(self.x.values)

    @property
    def size(self) -> int:
        return len(self.y.values) * len(self.x.values)

    def candidates_at(self, row: int, column: int) -> list[Parameters]:
        base = self.parameters
        changes = self.x.setting(base, self.x.values[column]) | self.y.setting(base, self.y.values[row])
        starts = [{"x_in": x_in} for x_in in self.best_x_in] or [{}]
        return [base.replace(**changes, **start) for start in starts]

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
        return [self.parameters.replace(**axis.setting(self.parameters, value))]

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
        numbers = range(start, min(start + 32, plan.size))
        for number in numbers:
            cells[number] = _cell(plan.candidates_at(*divmod(number, plan.shape[1])))[0]
        return len(numbers)

    for finished in in_order(fill, range(0, plan.size, 32), workers):
        if progress:
            progress(finished)
    exact = np.broadcast_to(True, plan.shape)
    return ParameterMap(plan=plan, cells=frozen(cells.reshape(plan.shape)), exact=exact)
