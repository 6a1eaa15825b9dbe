"""What to try next. A round's descents depend on earlier rounds alone, so they may run in any order."""

import math

import numpy as np

from gcdash.studies.fit.descent import Aim, Records, most_runs
from gcdash.studies.fit.problem import Problem
from gcdash.studies.fit.profiles import profiles_of
from gcdash.studies.fit.survey import Survey, new_task

SEARCH_RUNS, MOST_RUNS = 3000, 10_000
"""The most runs of the model up to the estimate, and in all."""
_LINES = (1, 0.6, 0.4, 0.3, 0.2, 0.2, 0.1, 0.1)  # the share of the starts that each round carries on
_SHAKES = (0.02, 0.05, 0.05, 0.1, 0.1, 0.2)
_PULLED_DAYS, _PULLS = 8, 4


def scouts(problem: Problem, seed: int) -> list[Records]:
    """Sobol points, spread over the likely values."""
    from scipy.stats import qmc  # slow to import

    size = len(problem.dimensions)
    low, high = np.array([[d.position(end) for end in d.likely] for d in problem.dimensions]).T
    points = qmc.Sobol(size, rng=np.random.default_rng(seed)).random_base2(min(size + 3, 8))
    return [new_task(problem, Aim.SCOUT, start=low + point * (high - low)) for point in points]


def search(survey: Survey, round_: int, seed: int) -> list[Records]:
    """Descend from the best scouts, carry fewer lines on in each round, and end by shaking the best."""
    starts = min(8 + 2 * len(survey.problem.dimensions), 20)
    if round_ == 0:
        chosen = np.argsort(survey.chi_squares, kind="stable")[:starts]
    else:
        chosen = survey.leaves()[: math.ceil(starts * _LINES[round_]) if round_ < len(_LINES) else 0]
        chosen = chosen[~survey.records["settled"][chosen]]
    tasks = [survey.task(Aim.SEARCH, number) for number in chosen]
    if not tasks and not survey.records["again"].any():
        best, rng = survey.positions[survey.best], np.random.default_rng([seed, 1])
        shaken = [best + rng.normal(0, size, len(best)) for size in _SHAKES]
        tasks = [survey.task(Aim.SEARCH, survey.best, start=start, again=True) for start in shaken]
    return _affordable(survey, tasks, SEARCH_RUNS)


def intervals(survey: Survey) -> list[Records]:
    """The walks to the intervals' ends; after them, the gaps in the profiles and the edges of the band."""
    if survey.threshold == math.inf:
        return []
    profiles = profiles_of(survey)
    steps = [walk.next_task() for profile in profiles for walk in profile.walks]
    tasks = _polish(survey) + [task for task in steps if task is not None]
    tasks = tasks or [task for profile in profiles for task in profile.fills()] + _pulls(survey)
    return _affordable(survey, tasks, MOST_RUNS)


def _affordable(survey: Survey, tasks: list[Records], limit: int) -> list[Records]:
    return tasks[: max(0, limit - survey.records["runs"].sum()) // most_runs(survey.problem)]


def _polish(survey: Survey) -> list[Records]:
    """A walk may come upon a point clearly better than any at which a free descent has settled."""
    free = survey.where(Aim.SEARCH, Aim.POLISH)
    settled = survey.chi_squares[free[survey.records["settled"][free]]].min(initial=math.inf)
    return [survey.task(Aim.POLISH, survey.best)] if settled > survey.chi_squares[survey.best] + 0.02 else []


def _pulls(survey: Survey) -> list[Records]:
    """Pull the curve up and down by a made-up point, on measured days and in long gaps, to the threshold."""
    problem, tasks = survey.problem, []
    curves = problem.run(survey.positions[survey.best]).curves
    for series, places, scale in zip(problem.series, problem.places, survey.scales, strict=True):
        days = [*_spaced(np.flatnonzero(series.used)), *_spaced(np.flatnonzero(~series.used))]
        pulled = {places[day]: series.errors[day] for day in days}
        for gap in np.flatnonzero(np.diff(series.days) > problem.days[-1] / 4):
            pulled[np.searchsorted(problem.days, series.days[gap : gap + 2].mean())] = series.errors[gap]
        for place, error in pulled.items():
            subject, slack = series.kind * len(problem.days) + place, scale * error
            if not np.isnan(middle := curves.flat[subject]):
                pulls = (_pull(survey, subject, middle, side, slack) for side in (-1, 1))
                tasks += [task for task in pulls if task is not None]
    return tasks


def _pull(survey: Survey, subject: int, middle: float, side: int, slack: float) -> Records | None:
    earlier = survey.where(Aim.PULL, subject=subject)
    earlier = earlier[side * (survey.records["target"][earlier] - middle) > 0]
    parent, reach = survey.best, 2 * slack * math.sqrt(survey.threshold)
    if earlier.size:
        height = survey.heights[earlier[-1]]
        if earlier.size >= _PULLS or 0.95 < height < 1.15:
            return None
        parent = earlier[-1] if height < 1.5 else parent
        reach = abs(survey.records["target"][earlier[-1]] - middle) * 1.04 / max(height, 0.25)
    return survey.task(Aim.PULL, parent, subject=subject, target=middle + side * reach, slack=slack)


def _spaced(days: np.ndarray) -> np.ndarray:
    return days[np.linspace(0, len(days) - 1, min(len(days), _PULLED_DAYS)).round().astype(int)]
