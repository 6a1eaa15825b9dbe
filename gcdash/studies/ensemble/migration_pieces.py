"""The migration curve as one chain of pieces: its spleens, one after another."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gcdash.model.parameters import Parameters
from gcdash.studies.ensemble.migration import SPLEENS, MigrationCurve, assemble_curve, curve_plans
from gcdash.studies.ensemble.plan import EnsemblePlan
from gcdash.studies.pieces import Piece


@dataclass(frozen=True, kw_only=True)
class CurvePlan:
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

    def compute(self, index: int, previous: Piece | None) -> Piece:
        spleen, part = (0, -1) if previous is None else previous["place"].tolist()
        if previous is not None and EnsemblePlan.is_last(previous):
            spleen, part, previous = spleen + 1, -1, None
        return self._spleens[spleen].compute(part + 1, previous) | {"place": np.array([spleen, part + 1])}

    def share_done(self, piece: Piece) -> float:
        return (int(piece["place"][0]) + EnsemblePlan.share_done(piece)) / len(self._spleens)

    def assemble(self, pieces: Sequence[Piece]) -> MigrationCurve | None:
        """The curve of the spleens that are finished, if any are."""
        parts: dict[int, list[Piece]] = {}
        for piece in pieces:
            parts.setdefault(int(piece["place"][0]), []).append(piece)
        finished = [
            self._spleens[n].assemble(own) for n, own in parts.items() if EnsemblePlan.is_last(own[-1])
        ]
        return assemble_curve(finished) if finished else None
