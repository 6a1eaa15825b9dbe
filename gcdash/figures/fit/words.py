"""A fit in plain words, the same on the page and from the command."""

from collections.abc import Callable, Sequence

import numpy as np

from gcdash.figures.readouts import cells, spectrum_label
from gcdash.measured.time_courses import TimeCourse
from gcdash.model.notation import pretty
from gcdash.model.parameters import Parameters
from gcdash.model.quantity import Quantity
from gcdash.model.spectrum import PAPER_SPECTRUM
from gcdash.studies.fit.result import FEWEST_CELLS, MOST_CELLS, Certainty, Estimate, Fit, Match
from gcdash.studies.fit.series import Errors
from gcdash.studies.fit.space import FREEABLE

Naming = Callable[[Quantity], str]
"""What to call a parameter: the command uses its flag's name, and the page `spoken`."""
_FEW_DEGREES = 4


def spoken(quantity: Quantity) -> str:
    return short_label(quantity).lower()


def short_label(quantity: Quantity) -> str:
    return "First day of selection" if quantity.name == "first_day" else quantity.label


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"


def listed(words: Sequence[str], last: str = "and") -> str:
    return f" {last} ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def interval(estimate: Estimate) -> str:
    low, high = estimate.low, estimate.high
    if low is None:
        return "any value" if high is None else f"below {pretty(high)}"
    if high is None:
        return f"above {pretty(low)}"
    return " to ".join(ends(low, high))


def ends(low: float, high: float, fewest: int = 3) -> tuple[str, str]:
    """With as many figures as it takes to tell them apart."""
    figures = next((n for n in range(fewest, 7) if pretty(low, n) != pretty(high, n)), fewest)
    return pretty(low, figures), pretty(high, figures)


def about(courses: Sequence[TimeCourse]) -> str:
    """Whose data they are, and how many."""
    what = listed(["affinity" if course.plot == "affinity" else "cells" for course in courses])
    days = counted(len({point.day for course in courses for point in course.points}), "day")
    animals = sum(len(point.replicates) for point in courses[0].points)
    return f"{courses[0].name}: {what} on {days}" + f", in {animals} animals" * bool(animals)


def fixed(parameters: Parameters, first_day: float, free: Sequence[str]) -> str:
    """What a fit holds fixed. Constants at the paper's values go without saying."""
    values = parameters.brief_numbers() | {"first_day": first_day}
    held = [f"{spoken(q)} {pretty(values[n])}" for n, q in FREEABLE.items() if n in values and n not in free]
    spectrum = (
        "The paper's spectrum"
        if parameters.spectrum == PAPER_SPECTRUM
        else spectrum_label(parameters.spectrum)
    )
    return "; ".join([spectrum, *held]) + "."


def certainty(estimate: Estimate) -> str:
    return {
        Certainty.PINNED: "Pinned down",
        Certainty.POOR: "Poorly determined",
        Certainty.ONE_SIDED: "Only bounded on one side",
        Certainty.UNDETERMINED: "Not determined by these data",
    }[estimate.certainty]


def progress(fit: Fit) -> str:
    """Where the errors come from the residuals, χ² never moves."""
    best = "" if fit.p_value is None else f" The best χ² is {pretty(fit.chi_square)}."
    return f"The model has run {fit.runs:,} times.{best}"


def verdict(fit: Fit) -> str:
    """The fit as a whole, in a sentence."""
    if fit.within_errors is None and not fit.degrees_of_freedom:
        return "With as many parameters as days, nothing is left to test the fit by."
    if fit.within_errors is None:
        return "Without errors or replicates, there is no telling whether this fit is good."
    if not fit.within_errors:
        return "The model misses these data by more than their errors."
    if any(fit.absurd):
        return "The model fits within the errors, but only by an absurd course."
    return "The model fits these data within their errors."


def evidence(fit: Fit) -> str:
    """The numbers behind the verdict."""
    freedom = f"{counted(fit.degrees_of_freedom, 'degree')} of freedom"
    days = counted(fit.degrees_of_freedom + len(fit.free), "day" if len(fit.matches) == 1 else "point")
    used = f"{counted(len(fit.free), 'parameter')} on {days}"
    if 0 < fit.degrees_of_freedom < _FEW_DEGREES:
        left = f"{used} leave only {freedom}" + (", so this proves little." if fit.within_errors else ".")
    else:
        left = f"{used} leave {freedom}."
    left = left.replace(" leave ", " leaves ") if len(fit.free) == 1 else left
    if fit.p_value is None:
        return left
    chance = "p < 0.001" if fit.p_value < 0.001 else f"p = {pretty(fit.p_value, 2)}"
    return f"χ² = {pretty(fit.chi_square)} ({chance}). {left}"


def warnings(fit: Fit) -> list[str]:
    """Reasons not to trust the estimates."""
    (few, many), (fewest, most), words = fit.absurd, fit.cell_range, []
    others = " So does every other course that fits." * fit.always_absurd
    if few:
        words.append(
            f"The best course passes through {cells(round(fewest))}, where luck would decide, "
            f"and this model has none.{others}"
        )
    if many:
        words.append(
            f"The best course grows to {cells(most)}, far more than a mouse has.{others} Set a capacity."
        )
    if fit.within_errors is False:
        words.append("Intervals assume that the model is right, so these are too narrow to trust.")
    return words


def relations(fit: Fit, name: Naming = spoken) -> list[str]:
    """Which parameters trade against each other, and which other valleys fit as well."""
    words = []
    for key, estimate in fit.estimates.items():
        if estimate.tied_to == ():
            words.append(f"In this set-up, {name(FREEABLE[key])} has no effect on what was measured.")
        elif estimate.tied_to and all(fit.free.index(key) < fit.free.index(o) for o in estimate.tied_to):
            tied = listed([name(FREEABLE[other]) for other in (key, *estimate.tied_to)])
            words.append(f"No data could tell {tied} apart: they only act together. Fix one of them.")
    for pair, correlation in fit.trades.items():
        both = listed([name(FREEABLE[key]) for key in pair])
        way = "raise both" if correlation > 0 else "raise one and lower the other"
        words.append(f"A trade between {both}: {way}, and the fit hardly changes.")
    far = [
        f"{name(FREEABLE[key])} {side} {pretty(limit, 2)}"
        for key, estimate in fit.estimates.items()
        for side, limit in zip(("below", "above"), estimate.sane_range, strict=True)
        if limit is not None
    ]
    if far:
        sizes = f"under {pretty(FEWEST_CELLS)} cells, or over {pretty(MOST_CELLS)}"
        words.append(f"Only an absurd course ({sizes}) allows {listed(far, 'or')}.")
    for values, chi_square in fit.valleys[:3]:
        where = listed([f"{name(FREEABLE[key])} {pretty(value)}" for key, value in values.items()])
        words.append(f"Another valley fits as well (χ² = {pretty(chi_square)}), at {where}.")
    return words + ["The intervals span the valleys, and the poorer fits between them."] * bool(fit.valleys)


def errors(match: Match) -> str:
    """Where a course's errors came from."""
    series = match.series
    what = "Δlog₁₀ Ka" if series.of_affinity else "log₁₀ cells"
    if series.source is Errors.POOLED:
        spread = pretty(series.spread or 0, zeros=True)
        return (
            f"Errors come from the spread between animals, pooled over all days: an SD of {spread} "
            f"in {what}, on {counted(int(series.spread_freedom), 'degree')} of freedom."
        )
    if series.source is Errors.RESIDUALS:
        size = pretty(match.errors.max(), 2)
        return f"The table gives no errors, so the fit's own misses stand in: {size} in {what}."
    missing = sum(not point.error for point in series.course.points)
    filled = f" The largest stands in on {counted(missing, 'day')} with none." * bool(missing)
    return f"The table's errors of {what} are taken as standard errors, as given.{filled}"


def measure(match: Match, value: float) -> str:
    """A value of this course in the table's own unit."""
    if np.isnan(value):
        return "dead"
    return pretty(round(value, 3) if match.series.of_affinity else 10**value)


def _prediction(fit: Fit, match: Match, i: int) -> str:
    model, low, high, seen = (
        values[i] for values in (match.model, match.low, match.high, match.series.values)
    )
    if np.isnan(model):
        return "The fit has the center dead by then."
    predicted = f"The fit predicts {measure(match, model)}{' cells' * (not match.series.of_affinity)}"
    if not fit.estimates or fit.threshold == np.inf:
        return f"{predicted}, and {measure(match, seen)} was measured."
    miss, error = abs(seen - model), match.errors[i] * fit.threshold**0.5
    allowed = np.hypot(high - model if seen > model else model - low, error)
    outcome = (
        "a hit" if miss <= error else "a miss" if miss > allowed else "a miss, but one that its band allows"
    )
    band = " to ".join(measure(match, end) for end in (low, high))
    return f"{predicted} ({band}), and {measure(match, seen)} was measured: {outcome}."


def predictions(fit: Fit) -> list[str]:
    """How the fit did on each day that was left out."""
    return [
        f"Day {pretty(match.series.days[i])} was left out. {_prediction(fit, match, int(i))}"
        for match in fit.matches
        for i in np.flatnonzero(~match.series.used)
    ]
