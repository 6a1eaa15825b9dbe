"""Lessons: TOML files that set up a scenario and end in a challenge. `docs/teaching.md` gives the format."""

from gcdash.io.lessons.lesson import Lesson
from gcdash.io.lessons.library import Library
from gcdash.io.lessons.marking import Mark, mark

__all__ = ["Lesson", "Library", "Mark", "mark"]
