"""The search for a center that survives: one seed after another, in short pieces."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gcdash.model.chance.colony import Colony
from gcdash.model.parameters import NO_TIME_LIMIT, Parameters
from gcdash.studies.cells.follow import LIMITS, Limits, check_size
from gcdash.studies.ensemble.plan import SEED
from gcdash.studies.pieces import Piece

MOST_TRIES = 500
GRACE_DAYS = 14.0
"""A few cells that linger at the time limit are no survivor: they must recover, or last so much longer."""
_PIECE_CELL_DAYS = 50_000
_TRY_CELL_DAYS = 200  # what it costs to set a center up
_BUDGET = 10  # a search ends once it has cost as much as so many of the longest runs


def seed_after(seed: int, steps: int = 1) -> int:
    return (seed + steps) % (int(SEED.accepted[1]) + 1)


class Found(NamedTuple):
    tried: int
    seed: int | None
    """Of the last center that was tried, if it survives."""


@dataclass(frozen=True)
class SurvivorSearch:
    """Tries `seed` and the seeds after it. It is a `Plan`."""

    parameters: Parameters
    seed: int
    limits: Limits = LIMITS

    def __post_init__(self) -> None:
        check_size(self.parameters, self.limits)

    def compute(self, index: int, previous: Piece | None = None) -> Piece:
        tried, work = (int(previous["tried"]), float(previous["work"])) if previous else (0, 0.0)
        pause, done, survives = work + _PIECE_CELL_DAYS, 0.0, False
        while work < pause and done < 1:
            survives, cost = self._try(seed_after(self.seed, tried))
            tried, work = tried + 1, work + cost + _TRY_CELL_DAYS
            done = min(1, max(survives, tried / MOST_TRIES, work / (_BUDGET * self.limits.cell_days)))
        facts = {"tried": tried, "work": work, "survives": survives, "done": done}
        return {name: np.array(value) for name, value in facts.items()}

    @staticmethod
    def share_done(piece: Piece) -> float:
        return float(piece["done"])

    def assemble(self, pieces: Sequence[Piece]) -> Found:
        tried, survives = int(pieces[-1]["tried"]), pieces[-1]["survives"]
        return Found(tried, seed_after(self.seed, tried - 1) if survives else None)

    def _try(self, seed: int) -> tuple[bool, float]:
        """A longer time limit leaves the days before it as they were."""
        p = self.parameters
        colony = Colony(p.replace(t_max=min(p.t_max + GRACE_DAYS, NO_TIME_LIMIT)), seed)
        colony.advance(p.t_max, *self.limits)
        if math.isnan(colony.state["recovery_day"]):
            colony.advance(math.inf, *self.limits)
        return len(colony.cells) > 0, float(colony.state["cell_days"])
