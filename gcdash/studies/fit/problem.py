"""What a fit compares: the model's curves at one position, and their misses of the measurements."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from gcdash.model.batch import run_batch
from gcdash.model.compiled import Floats
from gcdash.model.errors import InputError
from gcdash.model.parameters import QUANTITIES, Parameters
from gcdash.model.rates import rates_of
from gcdash.studies.fit.series import KINDS, Series
from gcdash.studies.fit.space import Dimension

LOST = 1000.0
"""The miss, in powers of ten, on a day that the center does not live to see: worse than any living course."""
_RUN_OVERHEAD = 1_000_000  # the work that a run's Python is worth
_CURVE_DAYS = 60


class Trial(NamedTuple):
    """One run of the model."""

    position: Floats
    curves: Floats
    """A row for each of `KINDS`, on `Problem.days`; NaN once the center is dead."""
    misses: list[Floats]
    """For each series, the model less the measurement over its error, on the fitted days."""
    lives: bool
    """Whether the center sees every fitted day."""
    work: int


@dataclass(frozen=True, kw_only=True, eq=False)
class Problem:
    series: tuple[Series, ...]
    dimensions: tuple[Dimension, ...]
    fixed: Parameters
    first_day: float

    @cached_property
    def days(self) -> Floats:
        """The measured days and enough others to draw a curve, closer together early on."""
        measured = np.concatenate([series.days for series in self.series])
        return np.union1d(measured, measured.max() * np.linspace(0, 1, _CURVE_DAYS) ** 1.5)

    @cached_property
    def places(self) -> list[np.ndarray]:
        """Where each series' days are among `days`."""
        return [np.searchsorted(self.days, series.days) for series in self.series]

    @cached_property
    def bounds(self) -> Floats:
        """The lowest position, and the highest."""
        return np.array([[d.position(end) for end in d.bounds] for d in self.dimensions]).T

    @property
    def count(self) -> int:
        """The measurements that are fitted."""
        return sum(int(series.used.sum()) for series in self.series)

    def values(self, position: Floats) -> dict[str, float]:
        return {d.name: d.value(at) for d, at in zip(self.dimensions, position.tolist(), strict=True)}

    def scenario(self, position: Floats) -> tuple[Parameters, float]:
        """The parameters, which run on to the last measured day; and the first day."""
        values = self.values(position)
        first_day = values.pop("first_day", self.first_day)
        t_max = max(float(self.days[-1]) - first_day, QUANTITIES["t_max"].accepted[0])
        return self.fixed.replace(**values, t_max=t_max, stop="time_limit"), first_day

    @cached_property
    def ties(self) -> dict[str, tuple[str, ...]]:
        """The free parameters that no data could determine, each with the others that can undo its effect.

        They are those of any direction in which the model's rates stay as they are.
        """
        middle = np.array([np.mean([d.position(end) for end in d.likely]) for d in self.dimensions])
        steps = 1e-5 * np.eye(len(middle))
        slopes = np.array([self._rates(middle + step) - self._rates(middle - step) for step in steps]).T
        slopes /= np.abs(slopes).max(axis=1, keepdims=True).clip(min=1e-300)
        tied = np.abs(np.eye(len(middle)) - np.linalg.pinv(slopes, rtol=1e-6) @ slopes) > 1e-4
        names = [dimension.name for dimension in self.dimensions]
        return {
            name: tuple(other for other, shared in zip(names, row, strict=True) if shared and other != name)
            for name, row in zip(names, tied, strict=True)
            if row.any()
        }

    def _rates(self, position: Floats) -> Floats:
        """All that the fitted curves depend on. Divisions and lethal mutations mostly act through g."""
        parameters, first_day = self.scenario(position)
        rates = rates_of(parameters)
        spared, kt = rates.lethal * (1 - rates.strong_mutation), rates.kt * self.series[0].of_affinity
        return np.array(rates._replace(r=0, lethal=spared, kt=kt, t_max=first_day))

    def run(self, position: Floats) -> Trial:
        curves, lived, work = np.full((len(KINDS), len(self.days)), np.nan), 0.0, _RUN_OVERHEAD
        with suppress(InputError):  # two free parameters can rule each other out
            parameters, first_day = self.scenario(position)
            run = run_batch([parameters], self.days - first_day)
            curves[0] = run.mean_log10_ka_by_day[0]
            np.log10(run.cells_by_day[0], out=curves[1], where=~np.isnan(curves[0]))
            lived, work = np.fmax(first_day + run.t_end[0], 0), work + int(run.work[0])
        lost = LOST * (2 - min(lived / self.days[-1], 1))  # a later death points the way to life
        misses, lives = [], True
        for series, places in zip(self.series, self.places, strict=True):
            miss = (curves[series.kind, places] - series.values)[series.used]
            misses.append(np.where(np.isnan(miss), lost, miss) / series.errors[series.used])
            lives = lives and not np.isnan(miss).any()
        return Trial(position, curves, misses, lives, work)
