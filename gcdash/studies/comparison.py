"""The model held against a measured time course, day by day and like with like."""

import math
from dataclasses import dataclass

import numpy as np

from gcdash.measured.time_courses import Point, TimeCourse
from gcdash.model.compiled import Floats
from gcdash.model.notation import pretty
from gcdash.model.run import Result


@dataclass(frozen=True, kw_only=True, eq=False)
class Comparison:
    """Days are the experiment's, counted from immunisation."""

    course: TimeCourse
    days: Floats
    model: Floats
    """Living cells, or their mean Δlog10 Ka, on `days`."""

    @property
    def of_affinity(self) -> bool:
        return self.course.plot != "population"

    def model_on(self, day: float) -> float | None:
        """None before selection starts, and after the model's run ends."""
        return float(np.interp(day, self.days, self.model)) if self.days[0] <= day <= self.days[-1] else None

    def factor(self, point: Point) -> float | None:
        """The model over the measurement, in Ka or in cells."""
        model = self.model_on(point.day)
        if model is None:
            return None
        if self.of_affinity:
            return 10 ** max(-300.0, min(model - point.value, 300.0))
        return model / point.value if point.value > 1e-100 else None

    @property
    def sentence(self) -> str:
        """How well the two agree."""
        factors = {point: factor for point in self.course.points if (factor := self.factor(point))}
        if not factors:
            return "No measured day falls within the model's run, so there is nothing to compare."
        worst = max(factors, key=lambda point: abs(math.log(factors[point])))
        size, side = max(factors[worst], 1 / factors[worst]), "high" if factors[worst] > 1 else "low"
        what = "typical Ka" if self.of_affinity else "population"
        words = [
            f"At worst, on day {pretty(worst.day)}, the model's {what} is {pretty(size)} times too {side}."
        ]
        if with_errors := [(point, point.error) for point in factors if point.error]:
            missed = sum(abs((self.model_on(p.day) or 0) - p.value) > 2 * error for p, error in with_errors)
            words.insert(
                0, f"The model misses by more than two error bars on {missed} of {len(with_errors)} days."
            )
        if outside := sum(self.model_on(point.day) is None for point in self.course.points):
            words.append(
                f"It says nothing of the {outside} measured day{'s' * (outside > 1)} outside its run."
            )
        return " ".join(words)


def compare(result: Result, course: TimeCourse, first_day: float) -> Comparison:
    """`first_day` is the experiment's day on which mutation and selection start."""
    run = result.course
    alive = run.population > 0
    values = run.population if course.plot == "population" else run.mean_log10_ka
    return Comparison(course=course, days=first_day + run.t[alive], model=values[alive])
