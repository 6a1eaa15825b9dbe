"""What a student has done in a lesson. The browser keeps the record, so nothing in it is taken on trust."""

from dataclasses import dataclass
from typing import Any

from gcdash.io.links import View, load_link
from gcdash.lessons.lesson import Lesson
from gcdash.model.errors import InputError


@dataclass(frozen=True, kw_only=True)
class Entry:
    prediction: str | None
    done: bool
    view: View | None
    """The scenario that met the challenge. Records of the first release hold none."""


def read_entry(lesson: Lesson, marks: Any) -> Entry:
    """From the records by lesson: `prediction` (the number of a choice, as text), `done` and `link`."""
    record = marks.get(lesson.id) if isinstance(marks, dict) else None
    record = record if isinstance(record, dict) else {}
    choices = {str(number): choice for number, choice in enumerate(lesson.choices)}
    try:
        view = load_link(record.get("link"))
    except InputError:
        view = None
    return Entry(
        prediction=choices.get(str(record.get("prediction"))),
        done=record.get("done") is True,
        view=view if view and view.lesson == lesson.id else None,
    )
