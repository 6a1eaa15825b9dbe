"""In words, what a fit is held against: measurements that it never saw, and rival models."""

from collections.abc import Sequence

import numpy as np

from gcdash.figures.fit.words import listed
from gcdash.figures.readouts import NONE
from gcdash.model.notation import percent, pretty
from gcdash.studies.fit.checks import TOLERANCE, Checks, agrees
from gcdash.studies.fit.rivals import Rival
from gcdash.studies.fit.series import Errors


def findings(checks: Checks) -> list[tuple[bool, str]]:
    """For each check: whether it is passed, and why."""
    return [_variance(checks), _mutations(checks)]


def _variance(checks: Checks) -> tuple[bool, str]:
    passed, days = checks.days_passed, len(checks.days)
    return passed >= days - 1, (
        f"The spread of affinities among one mouse's cells is predicted within a factor of {TOLERANCE} "
        f"on {passed} of {days} days."
    )


def _mutations(checks: Checks) -> tuple[bool, str]:
    words = (
        f"The fit needs {pretty(checks.changes, 2)} affinity-changing mutations per cell per day. Cells in "
        f"119 other centers had gathered {pretty(checks.measured_changes, 2)} amino-acid changes a day."
    )
    passed = agrees(checks.changes, checks.measured_changes)
    if not passed and (checks.fewest_changes or np.inf) <= checks.measured_changes < checks.changes:
        words += " Only the low end of the mutation rate's interval would agree."
    return passed, words


def rival_rows(rivals: Sequence[Rival]) -> list[list[str]]:
    """The table of models, its head first."""
    rows = [["Model", "Free", "χ²", "ΔAIC", "Support", "Remark"]]
    for rival in rivals:
        if (fit := rival.fit) is None:
            rows.append([rival.name, NONE, NONE, NONE, NONE, rival.refusal])
            continue
        sizes = [pretty(size, 2) for size, bad in zip(fit.cell_range, fit.absurd, strict=True) if bad]
        remarks = [f"absurd: {' and '.join(sizes)} cells"] * bool(sizes)
        remarks += ["outside the errors"] * (fit.within_errors is False)
        remarks += ["too few days to rank it"] * (rival.excess is None)
        by_residuals = any(match.series.source is Errors.RESIDUALS for match in fit.matches)
        weight = NONE if rival.weight is None else "<1%" if rival.weight < 0.01 else percent(rival.weight, 2)
        rows.append(
            [
                rival.name,
                str(len(fit.free)),
                NONE if by_residuals else pretty(fit.chi_square),
                NONE if rival.excess is None else pretty(round(rival.excess, 1)),
                weight,
                "; ".join(remarks),
            ]
        )
    return rows


def rival_verdict(rivals: Sequence[Rival]) -> str:
    """AIC knows nothing of absurd courses, so those are set aside here."""
    sane = [r for r in rivals if r.fit and not any(r.fit.absurd) and r.fit.within_errors is not False]
    ranked = {r.name: r.excess for r in sane if r.excess is not None}
    if not ranked:
        return (
            "The days are too few to rank them."
            if sane
            else "Each misses the data, or needs an absurd course."
        )
    best = [f"“{name}”" for name, excess in ranked.items() if excess <= min(ranked.values()) + 2]
    among = "Setting aside absurd courses, the" if any(r.fit and any(r.fit.absurd) for r in rivals) else "The"
    return (
        f"{among} data favour {best[0]}."
        if len(best) == 1
        else f"{among} data cannot choose between {listed(best)}."
    )
