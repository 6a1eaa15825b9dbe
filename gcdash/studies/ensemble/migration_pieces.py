"""Several spleens as one chain of pieces: the migration curve, and an ensemble with its spread."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gcdash.model.parameters import Parameters
from gcdash.studies.ensemble.migration import (
    SPLEENS,
    MigrationCurve,
    among,
    assemble_curve,
    curve_plans,
    spread_plans,
)
from gcdash.studies.ensemble.plan import EnsemblePlan
from gcdash.studies.ensemble.result import Ensemble
from gcdash.studies.pieces import Piece


class _InTurn:
    """The pieces of one spleen after another."""

    @cached_property
    def _spleens(self) -> list[EnsemblePlan]:
        raise NotImplementedError

    def compute(self, index: int, previous: Piece | None) -> Piece:
        spleen, part = (0, -1) if previous is None else previous["place"].tolist()
        if previous is not None and EnsemblePlan.is_last(previous):
            spleen, part, previous = spleen + 1, -1, None
        return self._spleens[spleen].compute(part + 1, previous) | {"place": np.array([spleen, part + 1])}

    def share_done(self, piece: Piece) -> float:
        return (int(piece["place"][0]) + EnsemblePlan.share_done(piece)) / len(self._spleens)

    def _so_far(self, pieces: Sequence[Piece]) -> list[Ensemble]:
        parts: dict[int, list[Piece]] = {}
        for piece in pieces:
            parts.setdefault(int(piece["place"][0]), []).append(piece)
        return [self._spleens[number].assemble(own) for number, own in parts.items()]


@dataclass(frozen=True, kw_only=True)
class CurvePlan(_InTurn):
    """It takes as many spleens at each rate, up to the usual number, as fit into `limit` seconds."""

    parameters: Parameters
    centers: int
    seed: int
    limit: float

    @cached_property
    def _spleens(self) -> list[EnsemblePlan]:
        def plans(spleens: int) -> list[EnsemblePlan]:
            return curve_plans(
                self.parameters, centers=self.centers, seed=self.seed, spleens=spleens, limit=self.limit
            )

        once = sum(plan.seconds for plan in plans(1))
        return plans(max(1, int(min(SPLEENS.default, 0.99 * self.limit / once))))

    def assemble(self, pieces: Sequence[Piece]) -> MigrationCurve | None:
        """The curve of the spleens that are finished, if any are."""
        finished = [spleen for spleen in self._so_far(pieces) if spleen.complete]
        return assemble_curve(finished) if finished else None


@dataclass(frozen=True)
class SpreadPlan(_InTurn):
    """`plan`, and after it the further spleens that its interval needs, as far as they fit into its limit."""

    plan: EnsemblePlan

    @cached_property
    def _spleens(self) -> list[EnsemblePlan]:
        return [self.plan, *spread_plans(self.plan, self.plan.limit - self.plan.seconds)]

    def assemble(self, pieces: Sequence[Piece]) -> Ensemble:
        """The ensemble so far. With migration, its interval comes with the last piece."""
        if self.share_done(pieces[-1]) < 1:
            return self.plan.assemble([piece for piece in pieces if piece["place"][0] == 0])
        first, *others = self._so_far(pieces)
        return among(first, others)
