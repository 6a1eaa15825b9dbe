"""A fit as a chain of pieces, and `fit`, which runs the same descents on all cores."""

import dataclasses
import functools
import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from gcdash.measured.spectra import DEWITT_SPECTRUM
from gcdash.measured.time_courses import DEWITT_TIME_COURSE, TimeCourse
from gcdash.model.errors import InputError, quoted
from gcdash.model.notation import pretty
from gcdash.model.parameters import NO_TIME_LIMIT, QUANTITIES, Parameters
from gcdash.studies.fit import rounds
from gcdash.studies.fit.descent import Aim, Records, descend
from gcdash.studies.fit.problem import Problem
from gcdash.studies.fit.result import Fit, summarise
from gcdash.studies.fit.series import check, prepare
from gcdash.studies.fit.space import FIRST_DAY, FREEABLE, dimension
from gcdash.studies.fit.survey import Survey
from gcdash.studies.optimum import SEARCH_SEED
from gcdash.studies.parallel import in_order
from gcdash.studies.pieces import CARRIED, Piece

DEFAULT_FREE = ("m_total", "b", "x_in")
EXAMPLE = Parameters(spectrum=DEWITT_SPECTRUM, n0=1e4, capacity=1e5)
EXAMPLE_FREE = (*DEFAULT_FREE, "first_day", "antigen_half_life")
"""The set-up for DeWitt's mice. The two sizes are round guesses: the study did not measure them."""
_PIECE_WORK = 100_000_000  # a piece starts no new descent after some 20 ms


@dataclass(frozen=True, kw_only=True)
class FitPlan:
    """What `parameters` and `first_day` say of a free parameter has no bearing on the fit."""

    courses: tuple[TimeCourse, ...]
    parameters: Parameters
    free: tuple[str, ...] = DEFAULT_FREE
    first_day: float = FIRST_DAY.default
    leave_out: tuple[float, ...] = ()
    seed: int = 0
    intervals: bool = True
    _animals: tuple[tuple[float, ...], ...] = dataclasses.field(init=False)
    """A `Point` neither shows nor compares its replicates, and they change the answer."""

    def __post_init__(self) -> None:
        for name in self.free:
            if name not in FREEABLE:
                raise InputError(f"A fit can free {', '.join(FREEABLE)}; not {quoted(name)}.")
        if not self.free:
            raise InputError("There is nothing to fit: free at least one parameter.")
        for course in self.courses:
            check(course)
        blank = {n: None if q.may_be_off else q.accepted[0] for n, q in QUANTITIES.items() if n in self.free}
        settled = {
            "free": tuple(name for name in FREEABLE if name in self.free),
            "parameters": self.parameters.replace(**blank, t_max=NO_TIME_LIMIT, stop="time_limit"),
            "first_day": 0.0 if "first_day" in self.free else FIRST_DAY.check(self.first_day),
            "leave_out": tuple(sorted(set(map(float, self.leave_out)))),
            "seed": int(SEARCH_SEED.check(self.seed)),
        }
        for name, value in settled.items():
            object.__setattr__(self, name, value)
        _check(self)
        object.__setattr__(self, "_animals", tuple(p.replicates for c in self.courses for p in c.points))

    def replace(self, **changes: object) -> "FitPlan":
        return dataclasses.replace(self, **changes)  # type: ignore[arg-type]

    @functools.cached_property
    def problem(self) -> Problem:
        series = tuple(sorted((prepare(c, self.leave_out) for c in self.courses), key=lambda one: one.kind))
        last = max((day for one in series for day in one.days[one.used]), default=0)
        dimensions = tuple(dimension(name, self.free, self.parameters, last) for name in self.free)
        return Problem(series=series, dimensions=dimensions, fixed=self.parameters, first_day=self.first_day)

    def compute(self, index: int, previous: Piece | None, workers: int | None = 1) -> Piece:
        """A few descents; or on several `workers`, the rest of a round. The fit is the same either way.

        A piece carries the records of all descents, those still to be made last, with no runs.
        """
        if previous is None:
            records, round_ = np.concatenate(rounds.scouts(self.problem, self.seed)), 0
        else:
            records, round_ = previous[CARRIED].copy(), int(previous["round"])
        waiting, curves, work = np.flatnonzero(records["runs"] == 0), [], 0
        made = in_order(functools.partial(descend, self.problem), records[waiting], workers)
        for number, (record, curve) in zip(waiting, made, strict=False):
            records[number], work = record[0], work + record["work"][0]
            curves.append(curve)
            if workers == 1 and work > _PIECE_WORK:
                break
        if records["runs"].all():
            records, round_ = np.concatenate([records, *self._next_round(records, round_)]), round_ + 1
        return {CARRIED: records, "round": np.array(round_), "curves": np.array(curves)}

    def _next_round(self, records: Records, round_: int) -> list[Records]:
        survey = Survey(self.problem, records)
        if records["aim"][-1] <= Aim.SEARCH and (tasks := rounds.search(survey, round_, self.seed)):
            return tasks
        if not survey.records["lives"][survey.best]:
            raise InputError(
                "No values were found at which the center lives, and stays within what can be computed, "
                "until the last fitted day. Free more parameters, or set a capacity or more founder cells."
            )
        return rounds.intervals(survey) if self.intervals else []

    def share_done(self, piece: Piece) -> float:
        """The runs to come are not known, so this is by the number that a typical fit takes."""
        runs, size = piece[CARRIED]["runs"], len(self.free)
        typical = 150 * size**2 + 300 if self.intervals else 250 * size
        return 1.0 if runs.all() else 0.99 * math.tanh(1.5 * runs.sum() / typical)

    def assemble(self, pieces: Sequence[Piece]) -> Fit | None:
        """The fit so far, or None while no course that lives has been found."""
        records = pieces[-1][CARRIED]
        survey, finished = Survey(self.problem, records[records["runs"] > 0]), bool(records["runs"].all())
        if not survey.records["lives"][survey.best]:
            return None
        curves = np.concatenate([piece["curves"] for piece in pieces])
        return summarise(survey, curves, finished=finished, profiled=finished and self.intervals)

    def run(self, workers: int | None = None, progress: Callable[[float], None] | None = None) -> Fit:
        """`progress` is told the share that is done."""
        pieces: list[Piece] = []
        while not pieces or self.share_done(pieces[-1]) < 1:
            pieces.append(self.compute(len(pieces), pieces[-1] if pieces else None, workers))
            if progress:
                progress(self.share_done(pieces[-1]))
        found = self.assemble(pieces)
        assert found is not None
        return found


def _check(plan: FitPlan) -> None:
    problem, size = plan.problem, len(plan.free)
    if not problem.series or len({series.kind for series in problem.series}) < len(problem.series):
        raise InputError("A fit takes one time course of affinity, one of cells, or one of each.")
    measured = sorted({float(day) for series in problem.series for day in series.days})
    for day in plan.leave_out:
        if day not in measured:
            raise InputError(f"Day {pretty(day, 6)} cannot be left out: nothing was measured on it.")
    if size > problem.count:
        days = f"{problem.count} measured day{'s' * (problem.count != 1)}"
        raise InputError(
            f"{size} free parameter{'s' * (size > 1)} cannot be fitted to {days}. Free fewer of them."
        )
    if max(set(measured) - set(plan.leave_out)) <= plan.first_day:
        raise InputError(f"No fitted day comes after day {pretty(plan.first_day)}, when selection starts.")
    if measured[-1] - plan.first_day > NO_TIME_LIMIT:
        raise InputError(
            f"Day {pretty(measured[-1], 6)} is too late: the model runs for {NO_TIME_LIMIT:g} days at most."
        )
    for one in problem.dimensions:
        if one.bounds[1] - one.bounds[0] < 0.05 * (one.bounds[0] if one.log else 1):
            raise InputError(f"The fixed parameters leave {one.name} no room to move.")


def fit(
    courses: TimeCourse | Iterable[TimeCourse] | None = None,
    parameters: Parameters | None = None,
    *,
    free: str | Iterable[str] | None = None,
    first_day: float = FIRST_DAY.default,
    leave_out: Iterable[float] = (),
    seed: int = 0,
    intervals: bool = True,
    workers: int | None = None,
    progress: Callable[[float], None] | None = None,
) -> Fit:
    """Fit the `free` parameters to a course of affinity, of cells, or one of each; the others stay as given.

    Without `courses` it fits DeWitt's mice, by default on the set-up that the Fit page opens with.
    """
    example = courses is None
    courses = DEWITT_TIME_COURSE if courses is None else courses
    free = (EXAMPLE_FREE if example else DEFAULT_FREE) if free is None else free
    plan = FitPlan(
        courses=(courses,) if isinstance(courses, TimeCourse | str) else tuple(courses),
        parameters=parameters or (EXAMPLE if example else Parameters()),
        free=tuple(free.split(",") if isinstance(free, str) else free),
        first_day=first_day,
        leave_out=tuple(leave_out),
        seed=seed,
        intervals=intervals,
    )
    return plan.run(workers, progress)
