"""The lessons on offer: the built-in ones, then those in a teacher's folder."""

import json
import re
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from gcdash.io.files import read_start
from gcdash.io.links import LESSON_ID, View
from gcdash.lessons.lesson import Lesson, parse_lesson
from gcdash.lessons.marking import mark
from gcdash.model.errors import InputError, quoted
from gcdash.studies.ensemble.result import Ensemble

MAX_LESSON_BYTES = 50_000
_BUILT_IN = Path(__file__).parent / "builtin"


class Shelf(NamedTuple):
    lessons: dict[str, Lesson]
    faults: dict[str, str]
    """What is wrong, by file name."""


class Library:
    """The folder is read anew each time, so that a teacher's change needs no restart."""

    def __init__(self, folder: Path | None = None) -> None:
        self._folders = [_BUILT_IN, *filter(None, [folder])]

    def shelf(self) -> Shelf:
        shelf = Shelf({}, {})
        for folder in self._folders:
            for path in sorted(folder.glob("[!.]*.[tT][oO][mM][lL]")):
                identifier = re.sub(
                    r"^[0-9]+[-_](?=.)", "", path.stem
                )  # a leading number only sets the order
                try:
                    if identifier in shelf.lessons:
                        raise InputError(
                            f"Another lesson is already called {quoted(identifier)}. Rename the file."
                        )
                    shelf.lessons[identifier] = _load(identifier, read_start(path, MAX_LESSON_BYTES + 1))
                except InputError as error:
                    shelf.faults[path.name] = str(error).replace(str(path), path.name)
        return shelf

    def find(self, identifier: str | None) -> Lesson | None:
        """Quick for no lesson and for a built-in one, because each frame of a drag asks."""
        if identifier is None:
            return None
        return _built_in().get(identifier) or self.shelf().lessons.get(identifier)

    def lesson(self, identifier: str | None) -> Lesson:
        if (lesson := self.find(identifier)) is None:
            names = ", ".join(self.shelf().lessons)
            raise InputError(f"This server has no lesson {quoted(identifier)}. It has: {names}.")
        return lesson


@cache
def _built_in() -> dict[str, Lesson]:
    return Library().shelf().lessons


class _NeedsEnsembleError(Exception):
    """A solution that takes an ensemble to check is too slow to check on loading."""


def _no_ensemble(_view: View) -> Ensemble:
    raise _NeedsEnsembleError


@lru_cache(maxsize=256)
def _load(identifier: str, data: bytes) -> Lesson:
    if not LESSON_ID.fullmatch(identifier):
        raise InputError("A lesson's file name may hold only letters, digits, - and _.")
    if len(data) > MAX_LESSON_BYTES:
        raise InputError(f"It is larger than the limit of {MAX_LESSON_BYTES // 1000} kB.")
    try:
        text = data.decode(json.detect_encoding(data))  # which knows byte-order marks and UTF-16
    except UnicodeError:
        raise InputError("It is not Unicode text. Save it as UTF-8.") from None
    lesson = parse_lesson(identifier, re.sub(r"\r\n?", "\n", text))
    try:
        findings = mark(lesson, lesson.cases["solution"], _no_ensemble).findings
    except _NeedsEnsembleError:
        return lesson
    if failed := [facts for holds, facts in findings if not holds]:
        raise InputError(f"Its own solution does not meet its challenge. {' '.join(failed)}")
    return lesson
