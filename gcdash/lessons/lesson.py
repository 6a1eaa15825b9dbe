"""One lesson, and the reading of its file."""

import operator
import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from gcdash.io.links import View, load_view
from gcdash.io.numbers import parse_number
from gcdash.io.options import OPTIONS
from gcdash.io.scenario import SCENARIO_KEYS
from gcdash.lessons.focus import PAGES, Focus, check_focus, controls_of
from gcdash.lessons.glossary import Term
from gcdash.lessons.measures import BY_CHANCE, MEASURES
from gcdash.model.errors import InputError, quoted
from gcdash.model.quantity import Quantity
from gcdash.model.run import Outcome

PLACEHOLDER = re.compile(r"\{([^{}]*)\}")
YOURS = "yours"
"""The case that stands for the student's own scenario."""
TESTS = {
    ">=": (operator.ge, "at least", "from"),
    "<=": (operator.le, "at most", "by"),
    ">": (operator.gt, "more than", "after"),
    "<": (operator.lt, "less than", "before"),
    "==": (operator.eq, "", "on"),
}

_KEYS = {
    "": (
        *("title", "summary", "page", "intro", "explanation"),
        *("setup", "show", "prediction", "challenge", "cases", "terms"),
    ),
    "show": ("controls", "plots", "readouts"),
    "prediction": ("question", "choices", "answer", "try", "because"),
    "challenge": ("goal", "may_change", "require", "hint", "solution"),
}
_KINDS: dict[type, str] = {str: "text", list: "a list of texts", dict: "a table"}
_MAX_CASES = 8


@dataclass(frozen=True)
class Requirement:
    measure: str
    test: str
    bound: float | str

    def holds(self, value: Any) -> bool:
        return value is not None and bool(TESTS[self.test][0](value, self.bound))

    @property
    def wanted(self) -> str:
        """Such as "at least 400-fold", or "by day 13"."""
        bound, (_, of_amount, of_day) = MEASURES[self.measure].write(self.bound), TESTS[self.test]
        return (
            f"{of_day} {bound.removesuffix('.0')}"
            if bound.startswith("day ")
            else f"{of_amount} {bound}".strip()
        )


@dataclass(frozen=True, kw_only=True)
class Lesson:
    id: str
    title: str
    summary: str
    page: str
    focus: Focus | None
    """All that the page shows until the student asks for everything. None for the whole page."""
    terms: tuple[Term, ...]
    """Its additions to the glossary."""
    intro: str
    question: str
    choices: tuple[str, ...]
    answer: str
    experiment: str
    because: str
    goal: str
    may_change: tuple[str, ...]
    requirements: tuple[Requirement, ...]
    hint: str
    explanation: str
    cases: Mapping[str, View]
    """The scenarios that the explanation may quote: "start", "solution", and the lesson's own."""

    @property
    def start(self) -> View:
        return self.cases["start"]

    @property
    def is_quick(self) -> bool:
        """Whether one run of the stepper gives all of the challenge's numbers."""
        return not any(requirement.measure in BY_CHANCE for requirement in self.requirements)


class _Section:
    """One table of a lesson's file."""

    def __init__(self, name: str, values: dict[str, Any]) -> None:
        self._prefix, self._values = f"{name}." if name else "", values
        for key in values:
            if key not in _KEYS[name]:
                raise InputError(
                    f"{quoted(self._prefix + key)} is not a key. These are: {', '.join(_KEYS[name])}."
                )

    def get(self, key: str, kind: type = str, default: Any = None) -> Any:
        value = self._values.get(key, default)
        if value is None or (default is None and not value):
            raise InputError(f"{self._prefix}{key} is missing or empty.")
        if not isinstance(value, kind) or (
            isinstance(value, list) and not all(isinstance(v, str) for v in value)
        ):
            raise InputError(f"{self._prefix}{key} must be {_KINDS[kind]}.")
        return value


def parse_lesson(identifier: str, text: str) -> Lesson:
    """The lesson in `text`, or an `InputError` that names its fault."""
    try:
        content = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"It is not valid TOML: {error}.") from None
    top = _Section("", content)
    prediction, challenge = (_Section(name, top.get(name, dict)) for name in ("prediction", "challenge"))
    setup, own_cases = top.get("setup", dict, {}), top.get("cases", dict, {})
    if len(own_cases) > _MAX_CASES or own_cases.keys() & {"start", "solution", YOURS}:
        raise InputError(f"There may be up to {_MAX_CASES} cases, and none named start, solution or {YOURS}.")
    changes = {"start": {}, "solution": challenge.get("solution", dict), **own_cases}
    page, may_change = top.get("page", str, "explore"), tuple(challenge.get("may_change", list))
    if page not in PAGES:
        raise InputError(f"page must be one of {', '.join(PAGES)}, not {quoted(page)}.")
    lesson = Lesson(
        id=identifier,
        title=top.get("title"),
        summary=top.get("summary", str, ""),
        page=page,
        focus=_focus(top.get("show", dict, {}), page, may_change) if "show" in content else None,
        terms=tuple(_term(*entry) for entry in top.get("terms", dict, {}).items()),
        intro=top.get("intro"),
        question=prediction.get("question"),
        choices=tuple(prediction.get("choices", list)),
        answer=prediction.get("answer"),
        experiment=prediction.get("try", str, ""),
        because=prediction.get("because", str, ""),
        goal=challenge.get("goal"),
        may_change=may_change,
        requirements=tuple(map(_requirement, challenge.get("require", list))),
        hint=challenge.get("hint", str, ""),
        explanation=top.get("explanation"),
        cases={name: _case(identifier, name, setup, changed) for name, changed in changes.items()},
    )
    _check_references(lesson)
    return lesson


def _focus(values: dict[str, Any], page: str, may_change: tuple[str, ...]) -> Focus:
    show = _Section("show", values)
    needed = [name for name in may_change if name in controls_of(page)]
    focus = Focus(
        controls=tuple(dict.fromkeys(show.get("controls", list, needed))),
        plots=tuple(dict.fromkeys(show.get("plots", list))),
        readouts=tuple(dict.fromkeys(show.get("readouts", list, []))),
    )
    check_focus(focus, page)
    if missing := [name for name in needed if name not in focus.controls]:
        raise InputError(f"show.controls leaves out {missing[0]}, which the challenge lets students change.")
    return focus


def _term(name: str, meaning: object) -> Term:
    if not (isinstance(meaning, str) and meaning.strip() and re.match(r"\w", name)):
        raise InputError(f"The term {quoted(name)} must be a word, with its meaning as text.")
    return Term(name, meaning)


def _case(identifier: str, name: str, setup: dict[str, Any], changes: object) -> View:
    where = "setup" if name == "start" else f"The case {quoted(name)}"
    if not isinstance(changes, dict):
        raise InputError(f"{where} must be a table.")
    try:
        return load_view({"start": "scenario", **setup, **changes, "lesson": identifier})
    except InputError as error:
        raise InputError(f"{where}: {error}") from None


def _requirement(text: str) -> Requirement:
    match = re.fullmatch(rf"\s*(\w+)\s*({'|'.join(TESTS)})\s*(\S.*?)\s*", text)
    if not match:
        raise InputError(f"{quoted(text)} is not a requirement such as “improvement >= 100”.")
    measure, test, bound = _measure(match[1]), match[2], match[3]
    if measure != "outcome":
        is_share = measure.endswith(("_share", "_probability", "_fraction"))
        quantity = Quantity(
            name=measure,
            label="",
            default=0,
            accepted=(0, 1) if is_share else (-1e300, 1e300),
            log=measure in ("n0", "bottleneck_size"),
        )
        return Requirement(measure, test, parse_number(bound, quantity))
    if test != "==" or bound not in tuple(Outcome):
        raise InputError(f"{quoted(text)} must be “outcome ==” and one of {', '.join(Outcome)}.")
    return Requirement(measure, test, bound)


def _measure(name: str) -> str:
    if name not in MEASURES:
        raise InputError(f"{quoted(name)} is not a measure. These are: {', '.join(MEASURES)}.")
    return name


def _check_references(lesson: Lesson) -> None:
    if lesson.answer not in lesson.choices or len(set(lesson.choices)) < max(2, len(lesson.choices)):
        raise InputError("prediction.answer must be one of two or more different choices, word for word.")
    for name in lesson.may_change:
        if name not in SCENARIO_KEYS and name not in OPTIONS:
            raise InputError(f"challenge.may_change names {quoted(name)}, which is not a setting.")
    for placeholder in PLACEHOLDER.findall(lesson.explanation):
        case, _, measure = placeholder.partition(".")
        if case != YOURS and case not in lesson.cases:
            raise InputError(
                f"The explanation's {{{placeholder}}} names no case. "
                f"These are: {', '.join([YOURS, *lesson.cases])}."
            )
        _measure(measure)
