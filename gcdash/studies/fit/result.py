"""A fit's findings: the estimates and how sure they are, the curve and its band, and the fit as a whole."""

import itertools
import math
from dataclasses import dataclass
from enum import StrEnum

import numpy as np
from scipy.special import chdtrc, fdtrc

from gcdash.model.compiled import Floats, frozen
from gcdash.model.parameters import Parameters
from gcdash.studies.fit.descent import Aim
from gcdash.studies.fit.profiles import Profile, profiles_of
from gcdash.studies.fit.series import KINDS, Errors, Series
from gcdash.studies.fit.space import Dimension
from gcdash.studies.fit.survey import CONFIDENCE, Survey

FEWEST_CELLS, MOST_CELLS = 100, 1e10
"""A course beyond these is absurd: luck would rule so few cells, and no mouse has so many."""
_WIDE = math.log(3)
_TRADING = 0.7
_CELLS = KINDS.index("population")


class Certainty(StrEnum):
    PINNED = "pinned_down"
    POOR = "poorly_determined"
    """Both ends were found, but far apart: threefold, for a parameter on a logarithmic scale."""
    ONE_SIDED = "one_sided"
    UNDETERMINED = "not_determined"


@dataclass(frozen=True, kw_only=True, eq=False)
class Estimate:
    dimension: Dimension
    value: float
    low: float | None
    high: float | None
    """None for an open end."""
    profile_values: Floats
    profile_rises: Floats
    """The least χ² found with the parameter held at each of `profile_values`, less the best χ²."""
    sane_range: tuple[float | None, float | None]
    """Where an end is reached only by an absurd course: the furthest value seen without one."""
    tied_to: tuple[str, ...] | None
    """Where no data could determine it: the parameters that can undo its effect. Empty if it has none."""

    @property
    def certainty(self) -> Certainty:
        if self.low is None or self.high is None:
            return Certainty.UNDETERMINED if self.low is self.high else Certainty.ONE_SIDED
        low, high = self.low, self.high
        width = math.log(high / low) if self.dimension.log else (high - low) / self.dimension.unit
        return Certainty.POOR if width > _WIDE else Certainty.PINNED


@dataclass(frozen=True, kw_only=True, eq=False)
class Match:
    """One time course beside the fitted model, in powers of ten. NaN stands for a dead center."""

    series: Series
    errors: Floats
    """The series' errors; from the residuals where it has none."""
    model: Floats
    """On the series' days, as are the band's edges `low` and `high`."""
    low: Floats
    high: Floats

    @property
    def residuals(self) -> Floats:
        """The measurement less the model, in errors."""
        return (self.series.values - self.model) / self.errors


@dataclass(frozen=True, kw_only=True, eq=False)
class Fit:
    """Until `finished`, this is the best so far. It has no `estimates` and no band before that."""

    parameters: Parameters
    """The best scenario. It runs on to the last measured day."""
    first_day: float
    free: tuple[str, ...]
    chi_square: float
    degrees_of_freedom: int
    p_value: float | None
    """The chance of so poor a fit if the model were true; None where the data cannot tell."""
    matches: tuple[Match, ...]
    days: Floats
    curves: Floats
    """On `days`: the mean Δlog10 Ka, and log10 of the living cells."""
    band: Floats
    """The lower edges of `curves`, and the upper ones."""
    threshold: float
    """The rise in χ² at which an interval ends."""
    estimates: dict[str, Estimate]
    trades: dict[tuple[str, str], float]
    """Pairs that move with each other along their profiles, and their correlation."""
    valleys: tuple[tuple[dict[str, float], float], ...]
    """The free values and χ² of each separate valley that fits as well."""
    always_absurd: bool
    """Whether every allowed course that was seen is `absurd`."""
    runs: int
    search_runs: int
    finished: bool

    @property
    def values(self) -> dict[str, float]:
        """The free parameters, by name."""
        return {n: self.first_day if n == "first_day" else getattr(self.parameters, n) for n in self.free}

    @property
    def intervals(self) -> dict[str, tuple[float | None, float | None]]:
        return {name: (estimate.low, estimate.high) for name, estimate in self.estimates.items()}

    @property
    def within_errors(self) -> bool | None:
        return None if self.p_value is None else self.p_value >= 1 - CONFIDENCE

    @property
    def cell_range(self) -> tuple[float, float]:
        """The fewest and the most living cells on the way."""
        return float(10 ** np.nanmin(self.curves[_CELLS])), float(10 ** np.nanmax(self.curves[_CELLS]))

    @property
    def absurd(self) -> tuple[bool, bool]:
        """Whether the course passes through too few cells, and through too many."""
        few, many = _absurd(self.curves[None], [match.series for match in self.matches])
        return bool(few[0]), bool(many[0])

    @property
    def aic(self) -> float | None:
        """Akaike's criterion, up to a constant of the data. Where the spread had to be fitted too it is
        corrected for small samples, and is None if the days are too few for that."""
        total, count, size, spreads = 0.0, self.degrees_of_freedom + len(self.free), len(self.free), 0
        for match in self.matches:
            series = match.series
            squares = np.square((series.values - match.model) / series.errors)[series.used]
            if series.source is Errors.RESIDUALS and squares.size:
                total, spreads = total + squares.size * math.log(max(squares.mean(), 1e-8)), spreads + 1
            else:
                total += float(squares.sum())
        size += spreads
        if not spreads:
            return total + 2 * size
        return total + 2 * size * count / (count - size - 1) if count > size + 1 else None


def summarise(survey: Survey, curves: Floats, *, finished: bool, profiled: bool) -> Fit:
    """`curves` holds those of each descent of `survey`."""
    problem, best = survey.problem, survey.best
    parameters, first_day = problem.scenario(survey.positions[best])
    profiles = profiles_of(survey) if profiled else []
    band = _band(survey, curves) if profiled and survey.threshold < math.inf else np.array([curves[best]] * 2)
    freedom, chi_square = problem.count - len(problem.dimensions), float(survey.chi_squares[best])
    matches = []
    for series, places, scale in zip(problem.series, problem.places, survey.scales, strict=True):
        model, low, high = (frozen(rows[series.kind, places]) for rows in (curves[best], *band))
        matches.append(Match(series=series, errors=series.errors * scale, model=model, low=low, high=high))
    few, many = _absurd(curves[survey.allowed], list(problem.series))
    return Fit(
        parameters=parameters,
        first_day=first_day,
        free=tuple(dimension.name for dimension in problem.dimensions),
        chi_square=chi_square,
        degrees_of_freedom=freedom,
        p_value=_p_value(survey, chi_square, freedom),
        matches=tuple(matches),
        days=problem.days,
        curves=frozen(curves[best].copy()),
        band=frozen(band),
        threshold=survey.threshold,
        estimates=_estimates(survey, profiles, survey.allowed[~(few | many)]) if profiled else {},
        trades=_trades(survey, profiles),
        valleys=_valleys(survey, profiles),
        always_absurd=bool((few | many).all()),
        runs=int(survey.records["runs"].sum()),
        search_runs=int(survey.records["runs"][survey.where(Aim.SCOUT, Aim.SEARCH)].sum()),
        finished=finished,
    )


def _p_value(survey: Survey, chi_square: float, freedom: int) -> float | None:
    if not freedom or any(series.source is Errors.RESIDUALS for series in survey.problem.series):
        return None
    if survey.error_freedom == math.inf:
        return float(chdtrc(freedom, chi_square))
    return float(fdtrc(freedom, survey.error_freedom, chi_square / freedom))


def _absurd(curves: Floats, series: list[Series]) -> tuple[np.ndarray, np.ndarray]:
    """For each course. Starting from few founders is not absurd, and nor is a number that was measured."""
    counted = [value for one in series if not one.of_affinity for value in one.values]
    cells = curves[:, _CELLS]
    floor = np.minimum(min([math.log10(FEWEST_CELLS), *(v - 0.5 for v in counted)]), cells[:, 0] - 0.3)
    ceiling = max([math.log10(MOST_CELLS), *(v + 0.5 for v in counted)])
    return np.fmin.reduce(cells, axis=1) < floor, np.fmax.reduce(cells, axis=1) > ceiling


def _estimates(survey: Survey, profiles: list[Profile], sane: np.ndarray) -> dict[str, Estimate]:
    estimates, traced = {}, {profile.subject: profile for profile in profiles}
    for i, dimension in enumerate(survey.problem.dimensions):
        points = traced[i].points if i in traced else np.empty(0, dtype=int)
        ends = [walk.end for walk in traced[i].walks] if i in traced else [None, None]
        low, high = (None if end is None else dimension.value(end) for end in ends)
        sane_ends: list[float | None] = [None, None]
        for side, walk in enumerate(traced[i].walks if i in traced and survey.best in sane else ()):
            furthest = sane[walk.out[sane].argmax()]
            if walk.out[walk.inner] - walk.out[furthest] > 0.15 * np.ptp(traced[i].span):
                sane_ends[side] = dimension.value(survey.positions[furthest, i])
        estimates[dimension.name] = Estimate(
            dimension=dimension,
            value=dimension.value(survey.positions[survey.best, i]),
            low=low,
            high=high,
            profile_values=frozen(np.array([dimension.value(at) for at in survey.positions[points, i]])),
            profile_rises=frozen(survey.chi_squares[points] - survey.chi_squares[survey.best]),
            sane_range=(sane_ends[0], sane_ends[1]),
            tied_to=survey.problem.ties.get(dimension.name),
        )
    return estimates


def _band(survey: Survey, curves: Floats) -> Floats:
    """The envelope of the allowed curves. One from just past the threshold is drawn in to it."""
    near, middle = survey.heights <= 1.2, curves[survey.best]
    apart = (curves[near] - middle) / np.maximum(survey.heights[near], 1)[:, None, None]
    return middle + np.array([np.fmin.reduce(apart), np.fmax.reduce(apart)])


def _trades(survey: Survey, profiles: list[Profile]) -> dict[tuple[str, str], float]:
    """How far one parameter moves between the ends of another's profile, as a share of its own interval.

    In a linear model that is their correlation.
    """
    moves = {p.subject: np.subtract(*survey.positions[[walk.last for walk in p.walks]]) for p in profiles}
    names, trades = [dimension.name for dimension in survey.problem.dimensions], {}
    for i, j in itertools.combinations(moves, 2):
        own, crossed = moves[i][i] * moves[j][j], moves[i][j] * moves[j][i]
        if own > 0 and crossed > _TRADING**2 * own:
            trades[names[i], names[j]] = math.copysign(
                min(crossed / own, 1) ** 0.5, moves[i][j] * moves[i][i]
            )
    return dict(sorted(trades.items(), key=lambda item: -abs(item[1])))


def _valleys(survey: Survey, profiles: list[Profile]) -> tuple[tuple[dict[str, float], float], ...]:
    numbers = {number for profile in profiles for number in profile.other_valleys()}
    return tuple(
        (survey.problem.values(survey.positions[number]), float(survey.chi_squares[number]))
        for number in sorted(numbers, key=lambda number: survey.chi_squares[number])
    )
