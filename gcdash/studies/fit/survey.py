"""All the descents so far, and what they show: the best point, and which others the data allow."""

import math
from typing import Any

import numpy as np
from scipy.special import ndtri, stdtrit

from gcdash.model.compiled import Floats
from gcdash.studies.fit.descent import Aim, Records, record_type
from gcdash.studies.fit.problem import Problem
from gcdash.studies.fit.series import Errors

CONFIDENCE = 0.95
_LEAST_SCALE = 0.01  # a perfect fit is still no smoother than the stepper


class Survey:
    def __init__(self, problem: Problem, records: Records) -> None:
        self.problem, self.records, self.positions = problem, records, records["position"]
        self.scales, self.error_freedom = self._errors()
        self.chi_squares: Floats = records["squares"] @ self.scales**-2
        self.best = int(self.chi_squares.argmin())
        tail = (1 + CONFIDENCE) / 2
        reach = ndtri(tail) if self.error_freedom == math.inf else stdtrit(self.error_freedom, tail)
        self.threshold = float(reach**2) if self.error_freedom else math.inf
        """The rise in χ² at which an interval ends: 3.84 for known errors, and more for estimated ones."""
        self.heights: Floats = np.sqrt((self.chi_squares - self.chi_squares[self.best]) / self.threshold)
        """0 at the best point and 1 at the threshold. It is linear in a well-behaved parameter."""
        self.allowed = np.flatnonzero(self.heights <= 1)

    def _errors(self) -> tuple[Floats, float]:
        """What each series' errors are multiplied by, and the degrees of freedom of the least certain."""
        problem, squares = self.problem, self.records["squares"]
        closest, left = squares[squares.sum(axis=1).argmin()], 1 - len(problem.dimensions) / problem.count
        scales, freedom = np.ones(len(problem.series)), math.inf
        for i, series in enumerate(problem.series):
            own = series.spread_freedom
            if series.source is Errors.RESIDUALS and (own := left * series.used.sum()):
                scales[i] = max(math.sqrt(closest[i] / own), _LEAST_SCALE)
            freedom = min(freedom, own) if series.used.any() else freedom
        return scales, float(freedom)

    def where(self, *aims: Aim, subject: int | None = None) -> np.ndarray:
        """The numbers of the descents with one of these aims."""
        chosen = np.logical_or.reduce([self.records["aim"] == aim for aim in aims])
        return np.flatnonzero(chosen if subject is None else chosen & (self.records["subject"] == subject))

    def leaves(self) -> np.ndarray:
        """Where each line of the search has got to, the best first."""
        searches = self.where(Aim.SEARCH)
        ends = np.setdiff1d(searches, self.records["parent"][searches])
        return ends[np.argsort(self.chi_squares[ends], kind="stable")]

    def task(self, aim: Aim, parent: int, **fields: Any) -> Records:
        """A descent to be made. It starts where its parent ended, unless told otherwise."""
        fields.setdefault("start", self.positions[parent])
        return new_task(self.problem, aim, parent=parent, scales=self.scales, **fields)


def new_task(problem: Problem, aim: Aim, **fields: Any) -> Records:
    task = np.zeros(1, record_type(problem))
    for name, value in ({"aim": aim, "guess": fields["start"], "scales": 1} | fields).items():
        task[name] = value
    return task
