"""The scenario that improves affinity most, by a seeded global search.

The surface has a sharp ridge where recovery just meets the time limit, several peaks along it, and wide
flats where the population dies. So the search is differential evolution, started from the best points of the
paper's grid and a spread of others.
"""

import itertools
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from gcdash.model.compiled import Floats
from gcdash.model.errors import InputError, OffScaleError, quoted
from gcdash.model.notation import percent
from gcdash.model.parameters import MAIN, QUANTITIES, Parameters
from gcdash.model.quantity import Quantity
from gcdash.model.run import Result, simulate
from gcdash.model.stepper import MAX_WORK
from gcdash.model.survival import has_odds, lethal_mutagenesis
from gcdash.studies.axes import Axis
from gcdash.studies.maps import RUN_OVERHEAD
from gcdash.studies.pieces import Piece, chain

MIN_SURVIVAL = Quantity(
    name="min_survival",
    label="Least survival probability",
    default=0,
    accepted=(0, 1),
    help="Only scenarios that survive at least this often count: 0.9 is 90%.",
)
SEARCH_SEED = Quantity(
    name="seed", label="Seed of the search", default=0, accepted=(0, 2**32 - 1), whole=True
)
DEFAULT_FREE = ("m_total", "b", "x_in")
"""What the paper varies. More founders always help, so n0 is free only on request."""
SEARCHABLE = (*MAIN, "strong_mutation")

_MEMBERS_PER_PARAMETER = 16
_GENERATIONS_PER_PIECE = 9
_STRATEGIES = ("rand1bin",) * 3 + ("randtobest1bin",) * 3 + ("best1bin",) * 2  # explore, then close in
_MAX_PIECE_WORK = 8 * MAX_WORK
_WALK_STEPS, _BISECTIONS = 60, 10


@dataclass(frozen=True, kw_only=True)
class Optimum:
    result: Result
    grid_result: Result | None
    """The best point of the paper's grid under the same conditions, if any of its points qualifies."""
    free: tuple[str, ...]
    half_ranges: dict[str, tuple[float | None, float | None]]
    """For each parameter moved alone, the nearest values below and above at which half of the improvement
    is lost; None where that does not happen within the accepted range."""

    @property
    def parameters(self) -> Parameters:
        return self.result.parameters

    @property
    def improvement(self) -> float:
        return self.result.improvement or 0.0


def _to_search(name: str, value: float) -> float:
    return math.log10(value) if QUANTITIES[name].log else value


def _limits(name: str, parameters: Parameters) -> tuple[float, float]:
    low, high = QUANTITIES[name].accepted
    return low, min(high, parameters.capacity or high) if name == "n0" else high


def _from_search(name: str, position: float, parameters: Parameters) -> float:
    low, high = _limits(name, parameters)
    return min(high, max(low, 10**position if QUANTITIES[name].log else position))


def _slider_range(name: str) -> tuple[float, float]:
    low, high = QUANTITIES[name].slider or QUANTITIES[name].accepted
    return _to_search(name, low), _to_search(name, high)


class _TooLongError(Exception):
    """Not an `InputError`, because scipy puts an error of its own in the place of any `ValueError`."""


class _Runs:
    """Runs the model for one piece, and gives up where that would take very long."""

    def __init__(self) -> None:
        self.work = 0

    def __call__(self, parameters: Parameters) -> Result | None:
        """None if the run is off scale."""
        try:
            result = simulate(parameters)
        except OffScaleError:
            result = None
        self.work += MAX_WORK if result is None else result.work + RUN_OVERHEAD
        if self.work > _MAX_PIECE_WORK:
            raise _TooLongError
        return result


@dataclass(frozen=True, kw_only=True)
class OptimumPlan:
    """The search in pieces: the paper's grid, then the generations, then the half ranges."""

    parameters: Parameters
    free: tuple[str, ...] = DEFAULT_FREE
    min_survival: float = 0.0
    seed: int = 0

    def __post_init__(self) -> None:
        for name in self.free:
            if name not in SEARCHABLE:
                raise InputError(f"Only {', '.join(SEARCHABLE)} can be searched, not {quoted(name)}.")
        if not self.free:
            raise InputError(f"There is nothing to search: leave at least one of {', '.join(MAIN)} free.")
        object.__setattr__(self, "free", tuple(name for name in SEARCHABLE if name in self.free))
        object.__setattr__(self, "parameters", self.parameters.without(self.free))
        object.__setattr__(self, "min_survival", MIN_SURVIVAL.check(self.min_survival))
        object.__setattr__(self, "seed", int(SEARCH_SEED.check(self.seed)))
        if self.min_survival and not has_odds(self.parameters):
            raise InputError(
                "With crowding or fading antigen there is no survival probability to hold to. "
                "Set the least survival probability to 0, or turn those off."
            )

    def _at(self, point: Iterable[float]) -> Parameters:
        pairs = zip(self.free, point, strict=True)
        return self.parameters.replace(
            **{name: _from_search(name, at, self.parameters) for name, at in pairs}
        )

    def _loss(self, point: Floats, runs: _Runs) -> float:
        """Negative where the point qualifies. Elsewhere, better odds or a longer life point the way."""
        result = runs(self._at(point))
        if result is None or result.improvement is None:
            return 2.0
        if result.improvement and (
            not self.min_survival or (result.survival_probability or 0) >= self.min_survival
        ):
            return -math.log1p(result.improvement)
        odds = result.survival_probability
        return 1 - (result.t_end / result.parameters.t_max if odds is None else odds)

    def _grid(self) -> Floats:
        lines = []
        for name in self.free:
            if name not in MAIN:  # the paper leaves it off
                lines.append([QUANTITIES[name].default])
                continue
            axis = Axis.grid("mutated" if name == "m_total" else name, "paper")
            values = (axis.setting(self.parameters, value)[name] for value in axis.values)
            lines.append([_to_search(name, value) for value in values if QUANTITIES[name].accepts(value)])
        return np.array(list(itertools.product(*lines)))

    def compute(self, index: int, previous: Piece | None) -> Piece:
        try:
            return self._piece(index, previous)
        except _TooLongError:
            way_out = " or set a capacity" * (self.parameters.runs_on and self.parameters.capacity is None)
            raise OffScaleError(
                f"These runs are too long to search among. Shorten the time limit{way_out}."
            ) from None

    @property
    def _reported(self) -> list[str]:
        """The parameters whose half ranges are found."""
        return [name for name in SEARCHABLE if name in (*MAIN, *self.free, *self.parameters.beyond())]

    def _piece(self, index: int, previous: Piece | None) -> Piece:
        from scipy.optimize import differential_evolution  # slow to import

        runs, rng = _Runs(), np.random.default_rng([self.seed, index])
        bounds = np.array([_slider_range(name) for name in self.free])
        if previous is None:
            grid = self._grid()
            losses = np.array([self._loss(point, runs) for point in grid])
            members = rng.uniform(
                bounds[:, 0], bounds[:, 1], size=(_MEMBERS_PER_PARAMETER * len(self.free), len(self.free))
            )
            leaders = grid[np.argsort(losses, kind="stable")[: len(members) // 4]]
            members[: len(leaders)] = leaders
            found = {"members": members, "best": leaders[0], "loss": np.array(losses.min())}
            return {**found, "index": np.array(index), "grid_best": leaders[: int(losses.min() < 0)]}
        if index <= len(_STRATEGIES):
            search = differential_evolution(
                self._loss,
                bounds,
                args=(runs,),
                init=previous["members"],
                strategy=_STRATEGIES[index - 1],
                maxiter=_GENERATIONS_PER_PIECE,
                recombination=0.9,
                tol=1e-6,
                polish=False,
                rng=rng,
            )
            better = {"best": search.x, "loss": np.array(search.fun)} if search.fun < previous["loss"] else {}
            return {**previous, **better, "members": search.population, "index": np.array(index)}
        if previous["loss"] >= 0:
            demand = f" and survives at least {percent(self.min_survival)} of the time" * bool(
                self.min_survival
            )
            cause = " The mutation rate means lethal mutagenesis." * lethal_mutagenesis(self.parameters)
            raise InputError(
                f"No scenario in the sliders' ranges passes through a bottleneck{demand}.{cause}"
            )
        best = self._at(previous["best"])
        halves = [[_half_point(best, name, side, runs) for side in (-1, 1)] for name in self._reported]
        return {**previous, "halves": np.array(halves), "index": np.array(index)}

    def share_done(self, piece: Piece) -> float:
        return (int(piece["index"]) + 1) / (len(_STRATEGIES) + 2)

    def assemble(self, pieces: Sequence[Piece]) -> Optimum | None:
        """The optimum, once the search is over."""
        last = pieces[-1]
        if "halves" not in last:
            return None
        known = [[None if math.isnan(value) else value for value in pair] for pair in last["halves"].tolist()]
        return Optimum(
            result=simulate(self._at(last["best"])),
            grid_result=simulate(self._at(last["grid_best"][0])) if len(last["grid_best"]) else None,
            free=self.free,
            half_ranges={name: (low, high) for name, (low, high) in zip(self._reported, known, strict=True)},
        )


def _half_point(best: Parameters, name: str, side: int, runs: _Runs) -> float:
    """The first value on one side of the optimum at which the improvement is halved; NaN if none is."""

    def improvement(position: float) -> float:
        result = runs(best.replace(**{name: _from_search(name, position, best)}))
        return (result and result.improvement) or 0.0

    low, high = _slider_range(name)
    inside = _to_search(name, getattr(best, name))
    half = improvement(inside) / 2
    while improvement(outside := inside + side * (high - low) / _WALK_STEPS) >= half:
        if _from_search(name, outside, best) == _limits(name, best)[side > 0]:
            return math.nan
        inside = outside
    for _ in range(_BISECTIONS):
        middle = (inside + outside) / 2
        inside, outside = (middle, outside) if improvement(middle) >= half else (inside, middle)
    return _from_search(name, (inside + outside) / 2, best)


def find_optimum(
    parameters: Parameters | None = None,
    *,
    free: Sequence[str] = DEFAULT_FREE,
    min_survival: float = 0.0,
    seed: int = 0,
) -> Optimum:
    """Search the sliders' ranges of the `free` parameters; the others keep their values in `parameters`."""
    free = [free] if isinstance(free, str) else free
    plan = OptimumPlan(
        parameters=parameters or Parameters(), free=tuple(free), min_survival=min_survival, seed=seed
    )
    optimum = plan.assemble(list(chain(plan)))
    assert optimum is not None
    return optimum
