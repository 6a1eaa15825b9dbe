"""A student's scenario held against a lesson's challenge."""

import dataclasses
from collections.abc import Callable
from dataclasses import dataclass

from gcdash.io.links import View
from gcdash.io.options import OPTIONS, as_text
from gcdash.lessons.lesson import PLACEHOLDER, YOURS, Lesson
from gcdash.lessons.measures import MEASURES, Case
from gcdash.model.parameters import SETTINGS
from gcdash.studies.ensemble.plan import run_ensemble
from gcdash.studies.ensemble.result import Ensemble

_CHANCE_SETTINGS = ("centers", "migration")  # the seed is free, and the other options change no number


@dataclass(frozen=True)
class Mark:
    findings: list[tuple[bool, str]]
    """For each thing that was checked: whether it holds, and the facts."""
    explanation: str | None
    """With its numbers filled in; None unless the challenge is met."""

    @property
    def passed(self) -> bool:
        return self.explanation is not None


def _whole_ensemble(view: View) -> Ensemble:
    return run_ensemble(
        view.parameters, centers=view["centers"], seed=view["seed"], migration=view["migration"]
    )


def findings(lesson: Lesson, case: Case) -> list[tuple[bool, str]]:
    return [(False, words) for words in forbidden_changes(lesson, case.view)] or [
        (
            each.holds(case.value(each.measure)),
            f"{MEASURES[each.measure].label}: {case.text(each.measure)} (needed: {each.wanted})",
        )
        for each in lesson.requirements
    ]


def mark(lesson: Lesson, view: View, ensemble_of: Callable[[View], Ensemble] = _whole_ensemble) -> Mark:
    cases = {name: Case(case, ensemble_of) for name, case in {**lesson.cases, YOURS: view}.items()}
    found = findings(lesson, cases[YOURS])
    if not all(holds for holds, _ in found):
        return Mark(found, None)

    def number(placeholder: str) -> str:
        case, _, measure = placeholder.partition(".")
        return cases[case].text(measure)

    return Mark(found, PLACEHOLDER.sub(lambda match: number(match[1]), lesson.explanation))


def forbidden_changes(lesson: Lesson, view: View) -> list[str]:
    """A sentence for each setting that the challenge does not let the student change, and that differs."""
    start = lesson.start
    settings = [
        (q, getattr(start.parameters, name), getattr(view.parameters, name)) for name, q in SETTINGS.items()
    ]
    options = [(OPTIONS[name], start[name], view[name]) for name in _CHANCE_SETTINGS]
    changed = [
        f"{setting.label} must stay at {as_text(before)} in this challenge."
        for setting, before, now in [*settings, *options]
        if before != now and setting.name not in lesson.may_change
    ]
    theirs, original = view.parameters.spectrum, start.parameters.spectrum
    if "cut" in lesson.may_change:
        theirs, original = (dataclasses.replace(spectrum, cut=None) for spectrum in (theirs, original))
    if theirs != original and "spectrum" not in lesson.may_change:
        changed.append(f"The spectrum must stay as it was: {start.parameters.spectrum.name}.")
    if lesson.page == "chance" and view["start"] != "scenario":
        changed.append("The centers must start from your scenario, not from the example.")
    return changed
