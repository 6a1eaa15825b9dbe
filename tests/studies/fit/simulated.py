"""Experiments simulated from known values, for the tests and for the benchmark of coverage."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

import gcdash
from gcdash.measured.time_courses import Point, TimeCourse

FIRST_DAY = 5


@dataclass(frozen=True, kw_only=True)
class Design:
    truth: gcdash.Parameters
    free: tuple[str, ...]
    days: tuple[float, ...]
    noise: dict[str, float]
    """The standard deviation of one measurement, in powers of ten, for each kind of course."""
    errors: str
    """What the table tells of them: replicates, a column, or nothing."""

    def true_values(self, kind):
        course = gcdash.simulate(self.truth.replace(t_max=max(self.days), stop="time_limit")).course
        values = course.mean_log10_ka if kind == "affinity" else np.log10(course.population)
        return np.interp(np.array(self.days) - FIRST_DAY, course.t, values)

    def courses(self, seed):
        rng, courses = np.random.default_rng([seed, 2010]), []
        for kind, noise in self.noise.items():
            points = []
            for day, true in zip(self.days, self.true_values(kind), strict=True):
                values = rng.normal(true, noise, 4 if self.errors == "replicates" else 1)
                values = values if kind == "affinity" else 10**values
                error = noise if kind == "affinity" else noise * np.log(10) * values[0]
                error = float(error) if self.errors == "column" else None
                animals = tuple(values.tolist()) if len(values) > 1 else ()
                points.append(Point(day, float(values.mean()), error, len(values), replicates=animals))
            courses.append(TimeCourse(name="Simulated", label=kind, plot=kind, points=tuple(points)))
        return courses

    def fit(self, seed, **settings):
        settings = {"free": self.free, "first_day": FIRST_DAY, "workers": 1} | settings
        return gcdash.fit(self.courses(seed), self.truth, seed=seed, **settings)


_CENTER = gcdash.Parameters(spectrum=gcdash.DEWITT_SPECTRUM, n0=1e4, capacity=1e5, m_total=4, b=0.5, x_in=0.2)
DESIGNS = {
    "Affinity and cells, four mice a day": Design(
        truth=_CENTER,
        free=("m_total", "b", "x_in", "first_day"),
        days=(5, 8, 11, 14, 17, 20),
        noise={"affinity": 0.15, "population": 0.2},
        errors="replicates",
    ),
    "The paper's model, affinity with errors": Design(
        truth=gcdash.Parameters(),
        free=("m_total", "b"),
        days=(7, 9, 11, 13, 15, 17, 19),
        noise={"affinity": 0.08},
        errors="column",
    ),
    "Cells with no errors": Design(
        truth=_CENTER,
        free=("b", "x_in"),
        days=(6, 8, 10, 12, 14, 16, 18, 20),
        noise={"population": 0.1},
        errors="none",
    ),
}


class Trial(NamedTuple):
    held: dict[str, bool]
    band: float
    open_ends: float
    rejected: bool | None


def trial(design, seed):
    found, truth = design.fit(seed), design.truth.numbers() | {"first_day": FIRST_DAY}
    held = {
        name: (low is None or low <= truth[name]) and (high is None or truth[name] <= high)
        for name, (low, high) in found.intervals.items()
    }
    covered = []
    for match in found.matches:  # before selection starts the curve is known exactly, and tests nothing
        true = design.true_values(match.series.course.plot)
        covered += list(((match.low <= true) & (true <= match.high))[match.series.days > FIRST_DAY])
    open_ends = np.mean([end is None for ends in found.intervals.values() for end in ends])
    return Trial(
        held, np.mean(covered), open_ends, None if found.p_value is None else not found.within_errors
    )
