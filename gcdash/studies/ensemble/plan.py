"""An ensemble of germinal centers by chance, computed in short pieces."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property

import numpy as np

from gcdash.model.chance.centers import advance_spleen, is_over, new_centers, new_spleen, run_isolated
from gcdash.model.chance.rules import Rules, tabulate
from gcdash.model.chance.step import Fate
from gcdash.model.compiled import Ints, frozen
from gcdash.model.errors import InputError
from gcdash.model.notation import pretty
from gcdash.model.parameters import Parameters
from gcdash.model.quantity import Quantity
from gcdash.studies.ensemble.cost import WORK_PER_SECOND, expected_work, trial
from gcdash.studies.ensemble.pieces import (
    COURSE_KEYS,
    SUMMARY_KEYS,
    join_courses,
    pack_courses,
    pack_spleen,
    pack_summaries,
    shown_points,
    unpack_spleen,
    watched_steps,
)
from gcdash.studies.ensemble.result import Ensemble
from gcdash.studies.parallel import in_order
from gcdash.studies.pieces import Piece, chain

CENTERS = Quantity(
    name="centers",
    label="Germinal centers",
    default=300,
    accepted=(1, 1_000_000),
    slider=(10, 2000),
    step=10,
    whole=True,
    help="How many centers start alike, each with its own founder cells. A spleen has some hundreds.",
)
SEED = Quantity(
    name="seed",
    label="Seed",
    default=0,
    accepted=(0, 2**32 - 1),
    whole=True,
    help="Picks the luck. The same seed and settings give the same centers.",
)
MIGRATION = Quantity(
    name="migration",
    label="Migration rate",
    symbol="μ",
    unit="per day",
    default=0.0,
    accepted=(0, 1000),
    slider=(1e-5, 100),
    step=0.1,
    log=True,
    help="How often a cell moves to a random center that has not yet recovered. 0 keeps the centers apart.",
)

MAX_SECONDS = 600.0
"""The estimated computing time, on one core, past which a request is refused."""
MAX_MIGRATING_CENTERS = 10_000
"""With migration the cells of all centers are held at once."""
KEPT_COURSES = 2000

_PIECE_WORK = 0.1 * WORK_PER_SECOND
_MAX_PIECE_SECONDS = 2.0
_MAX_BLOCK = 2000
_OVERRUN = 3  # a spleen is given up at this many times the limit, should the estimate prove that wrong
_ADVICE = "Use fewer centers, fewer founder cells or a shorter time limit."


@dataclass(frozen=True)
class EnsemblePlan:
    """An ensemble as pieces of about 0.1 s: blocks of centers or, with migration, slices of time.

    A value out of range, or a cost above `limit` seconds, raises `InputError`. The result does not depend
    on `limit`, and `kept` only sets how many of the centers have their courses kept.
    """

    parameters: Parameters
    centers: int = int(CENTERS.default)
    seed: int = int(SEED.default)
    migration: float = MIGRATION.default
    _: KW_ONLY
    limit: float = MAX_SECONDS
    kept: int = KEPT_COURSES

    def __post_init__(self) -> None:
        object.__setattr__(self, "centers", int(CENTERS.check(self.centers)))
        object.__setattr__(self, "seed", int(SEED.check(self.seed)))
        object.__setattr__(self, "migration", MIGRATION.check(self.migration))
        if self.migration and self.centers > MAX_MIGRATING_CENTERS:
            raise InputError(
                f"With migration the limit is {MAX_MIGRATING_CENTERS} centers, not {self.centers}."
            )
        check_cost(self.seconds, self.limit)

    @cached_property
    def seconds(self) -> float:
        """The estimated computing time of all pieces, on one core."""
        return expected_work(self.parameters, self.centers, self.migration) / WORK_PER_SECOND

    @cached_property
    def block(self) -> int:
        """The centers in one piece, without migration."""
        return max(1, min(int(_PIECE_WORK / trial(self.parameters).work), _MAX_BLOCK))

    @cached_property
    def _rules(self) -> Rules:
        return tabulate(self.parameters)

    @cached_property
    def _watched(self) -> Ints:
        return watched_steps(self._rules.steps)

    def compute(self, index: int, previous: Piece | None = None) -> Piece:
        """Piece `index`, counted from 0. Only migration needs `previous`, the piece before."""
        if not self.migration:
            return self._block_of_centers(index)
        if index != (0 if previous is None else int(previous["index"]) + 1):
            raise InputError(f"With migration, piece {index} needs the piece before it.")
        if previous is not None and self.is_last(previous):
            raise InputError(f"This ensemble has no piece {index}.")
        return self._slice_of_time(previous) | {"index": np.array(index)}

    @staticmethod
    def share_done(piece: Piece) -> float:
        """The share that is finished with this piece and those before it; 1 for the last alone."""
        return float(piece["done"])

    @staticmethod
    def is_last(piece: Piece) -> bool:
        return bool(piece["done"] == 1)

    def pieces(self, workers: int | None = None) -> Iterator[Piece]:
        """All pieces in order. Blocks of centers are spread over so many cores (None: all)."""
        if self.migration:
            return chain(self)
        return in_order(self.compute, range(math.ceil(self.centers / self.block)), workers)

    def run(self, workers: int | None = None, progress: Callable[[int], None] | None = None) -> Ensemble:
        """The whole ensemble. `progress` is given numbers that add up to `centers`."""
        pieces: list[Piece] = []
        reported = 0
        for piece in self.pieces(workers):
            if self.migration and pieces:  # the new piece's state replaces the old
                pieces[-1] = {key: pieces[-1][key] for key in COURSE_KEYS}
            pieces.append(piece)
            if progress is not None:
                finished = round(self.share_done(piece) * self.centers)
                progress(finished - reported)
                reported = finished
        return self.assemble(pieces)

    def assemble(self, pieces: Sequence[Piece]) -> Ensemble:
        """The ensemble so far, from the first piece and any number of those that follow it."""
        rules, t_max, in_time = self._rules, self.parameters.t_max, self.migration > 0
        summed = pieces[-1:] if in_time else pieces
        fate, t_end, affinity, recovery_day = (
            np.concatenate([p[key] for p in summed]) for key in SUMMARY_KEYS
        )
        now = t_max * (int(pieces[-1]["step"]) / rules.steps) if in_time else t_max
        t_end = np.where(fate == Fate.UNDECIDED, now, np.minimum(t_end, t_max))
        fate[(affinity > 0) & ~np.isnan(recovery_day)] = Fate.RECOVERED  # also those that ran on
        size, strong = (join_courses(pieces, key, in_time=in_time) for key in COURSE_KEYS)
        typical = t_end[fate == Fate.RECOVERED] if np.any(fate == Fate.RECOVERED) else t_end
        shown = shown_points(self._watched[: size.shape[1]], float(np.median(typical)) / rules.dt)
        return Ensemble(
            parameters=self.parameters,
            seed=self.seed,
            migration=self.migration,
            complete=self.is_last(pieces[-1]),
            outcome=frozen(fate),
            t_end=frozen(t_end),
            recovery_day=frozen(np.minimum(recovery_day, t_max, out=recovery_day)),
            improvement=frozen(np.where(fate == Fate.NO_BOTTLENECK, np.nan, affinity / rules.founders)),
            days=frozen(t_max * (self._watched[shown] / rules.steps)),
            size=frozen(size[:, shown]),
            strong_fraction=frozen(strong[:, shown]),
        )

    def _block_of_centers(self, index: int) -> Piece:
        rules, first = self._rules, index * self.block
        if not 0 <= first < self.centers:
            raise InputError(f"This ensemble has no piece {index}.")
        count = min(self.block, self.centers - first)
        centers, kept = new_centers(rules, self.seed, first, count), max(0, min(count, self.kept - first))
        courses = np.zeros((kept, len(self._watched), 2), np.float32)
        budget = _MAX_PIECE_SECONDS * WORK_PER_SECOND
        if run_isolated(rules, centers, self._watched, courses, budget)[0] < count:
            raise _too_slow("one piece", _MAX_PIECE_SECONDS)
        last_step = min(centers["t_end"].max() / rules.dt - 1e-9, rules.steps)
        points = int(np.searchsorted(self._watched, last_step)) + 1
        done = np.array((first + count) / self.centers)
        return pack_summaries(centers) | pack_courses(courses[:, :points]) | {"done": done}

    def _slice_of_time(self, previous: Piece | None) -> Piece:
        rules, spent, passed = self._rules, 0.0, 0
        if previous is None:
            spleen = new_spleen(rules, self.seed, self.centers)
        else:
            spleen, spent = unpack_spleen(previous), float(previous["work"])
            passed = int(np.searchsorted(self._watched, spleen.step, side="right"))
        ahead = self._watched[passed:]
        courses = np.zeros((min(self.centers, self.kept), len(ahead), 2), np.float32)
        spleen, work = advance_spleen(rules, spleen, self.migration, ahead, courses, _PIECE_WORK)
        spent += work
        if is_over(spleen):
            done, points = 1.0, np.searchsorted(ahead, spleen.step) + 1
        elif work > _MAX_PIECE_SECONDS * WORK_PER_SECOND:
            raise _too_slow("one piece", _MAX_PIECE_SECONDS)
        elif spent > _OVERRUN * self.limit * WORK_PER_SECOND:
            raise _too_slow("the whole", self.limit)
        else:
            by_work = -math.expm1(-2 * spent / (self.seconds * WORK_PER_SECOND))  # the end is not known
            done = min(max(spleen.step / rules.steps, by_work), 0.99)
            points = np.searchsorted(ahead, spleen.step, side="right")
        progress = {"done": np.array(done), "work": np.array(spent)}
        return pack_spleen(spleen) | pack_courses(courses[:, :points]) | progress


def check_cost(seconds: float, limit: float) -> None:
    if seconds > limit:
        raise InputError(
            f"That would take about {pretty(seconds, 2)} s of computing, and the limit is {pretty(limit)} s. "
            + _ADVICE
        )


def _too_slow(what: str, seconds: float) -> InputError:
    return InputError(
        f"These centers passed the limit of {pretty(seconds)} s of computing for {what}. {_ADVICE}"
    )


def run_ensemble(
    parameters: Parameters,
    *,
    centers: int = int(CENTERS.default),
    seed: int = int(SEED.default),
    migration: float = MIGRATION.default,
    workers: int | None = None,
    progress: Callable[[int], None] | None = None,
) -> Ensemble:
    """Run so many centers of `parameters.n0` founders each. It computes, and touches no cache.

    The result is the same for any number of `workers` (None: all cores). `progress` is given numbers that
    add up to `centers`.
    """
    return EnsemblePlan(parameters, centers, seed, migration).run(workers, progress)
