"""The one kind of work in a fit: a few steps downhill from a start, by scipy's `least_squares`."""

from contextlib import suppress
from enum import IntEnum
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gcdash.model.compiled import Floats
from gcdash.studies.fit.problem import Problem, Trial

Records = NDArray[np.void]

STEPS = 6
"""About the most steps that one descent takes. One that needs more is taken up again by another."""
_DIFFERENCES = (0.01, 0.03)
"""Slopes are taken over a step wide enough for the ripples made by bins that cross one cell. A descent can
still lodge in one, so a second opinion takes a wider step."""
_SETTLED_GAIN = 0.01  # in χ²
_MOST_WORK = 250_000_000  # some 50 ms


class Aim(IntEnum):
    SCOUT = 0
    """Only run the model at the start."""
    SEARCH = 1
    POLISH = 2
    END = 3
    """Hold the parameter `subject`, to find an end of its interval."""
    FILL = 4
    """Hold it inside its interval, to draw its profile."""
    PULL = 5
    """Pull the curve towards `target` at `subject`, an index of the flattened curves."""


def record_type(problem: Problem) -> np.dtype[np.void]:
    """A descent: first what is asked, and from `position` on what it found."""
    position, each_series = (float, (len(problem.dimensions),)), (float, (len(problem.series),))
    fields: dict[str, Any] = {
        "aim": int,
        "subject": int,
        "parent": int,  # the number of the descent that this one sets out from
        "start": position,
        "guess": position,  # a second start, taken if it is the better
        "again": bool,  # whether it is a second opinion
        "scales": each_series,  # multiply the errors
        "target": float,
        "slack": float,  # the error that `target` is given
        "position": position,
        "squares": each_series,  # the sum of the squared misses, without `scales`
        "pulled": float,  # the curve's value at `subject`
        "settled": bool,
        "lives": bool,
        "runs": int,
        "work": int,
    }
    return np.dtype(list(fields.items()))


def most_runs(problem: Problem) -> int:
    """What one descent may cost."""
    return 2 + STEPS * (len(problem.dimensions) + 1)


class _StopError(Exception):
    pass


class _Descent:
    """The functions that scipy calls, which also keep the lowest point and decide when to stop."""

    def __init__(self, problem: Problem, task: np.void) -> None:
        self.problem, self.task = problem, task
        self.runs = self.work = self.steps = 0
        self.moving = np.arange(len(problem.dimensions))
        if task["aim"] in (Aim.END, Aim.FILL):
            self.moving = np.delete(self.moving, task["subject"])
        starts = np.unique([task["start"], task["guess"]], axis=0)
        self.best = min((self.run(start.clip(*problem.bounds)) for start in starts), key=self.cost)
        self.cost_before, self.settled = np.inf, not self.moving.size
        # scipy sizes its first step by the start's distance from 0.
        self.origin = self.best.position[self.moving] - 0.3

    def run(self, position: Floats) -> Trial:
        trial = self.problem.run(position)
        self.runs, self.work = self.runs + 1, self.work + trial.work
        return trial

    def residuals(self, trial: Trial) -> Floats:
        parts = [misses / scale for misses, scale in zip(trial.misses, self.task["scales"], strict=True)]
        if self.task["aim"] == Aim.PULL:
            miss = np.nan_to_num(trial.curves.flat[self.task["subject"]] - self.task["target"], nan=100)
            parts.append(np.array([miss / self.task["slack"]]))
        return np.concatenate(parts)

    def cost(self, trial: Trial) -> float:
        return float(np.square(self.residuals(trial)).sum())

    def at(self, x: Floats) -> Floats:
        position = self.best.position.copy()
        position[self.moving] = self.origin + x
        if not self.steps and np.allclose(position, self.best.position, rtol=0, atol=1e-8):
            return self.residuals(self.best)
        self.check_cost(1)
        self.steps += 1
        trial = self.run(position)
        self.best = min(self.best, trial, key=self.cost)
        return self.residuals(trial)

    def check_cost(self, runs: int) -> None:
        slow = self.work > _MOST_WORK and self.cost(self.best) < self.first_cost
        if slow or self.runs + runs > most_runs(self.problem):
            raise _StopError

    def slopes(self, _x: Floats) -> Floats:
        """scipy asks for these at the start and after each step that it accepts: so always at `best`."""
        cost = self.cost(self.best)
        if not self.steps:
            self.first_cost = cost
        if self.cost_before - cost < _SETTLED_GAIN + 1e-3 * cost:
            self.settled = True
            raise _StopError
        self.check_cost(len(self.moving) + 1)
        self.cost_before, here, columns = cost, self.residuals(self.best), []
        size = _DIFFERENCES[int(self.task["again"])]
        for i in self.moving:
            position = self.best.position.copy()
            step = size if position[i] + size <= self.problem.bounds[1, i] else -size
            position[i] += step
            columns.append((self.residuals(self.run(position)) - here) / step)
        return np.array(columns).T


def descend(problem: Problem, task: np.void) -> tuple[Records, Floats]:
    """The task's record, filled in; and the curves where it ended."""
    from scipy.optimize import least_squares  # slow to import

    descent = _Descent(problem, task)
    if task["aim"] != Aim.SCOUT and not descent.settled:
        low, high = problem.bounds[:, descent.moving] - descent.origin
        start = (descent.best.position[descent.moving] - descent.origin).clip(low, high)
        with suppress(_StopError), np.errstate(divide="ignore", invalid="ignore"):
            least_squares(descent.at, start, descent.slopes, (low, high), ftol=None, xtol=1e-4)
            descent.settled = True
        descent.settled |= descent.cost(descent.best) == descent.first_cost
    record, best = np.array([task]), descent.best
    record["position"], record["settled"] = best.position, descent.settled
    record["squares"] = [np.square(misses).sum() for misses in best.misses]
    record["pulled"] = best.curves.flat[task["subject"]]
    record["lives"], record["runs"], record["work"] = best.lives, descent.runs, descent.work
    return record, best.curves
