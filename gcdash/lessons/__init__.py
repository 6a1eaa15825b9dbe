"""Lessons: TOML files that set up a scenario and end in a challenge. `docs/lessons.md` gives the format."""

from gcdash.lessons.lesson import Lesson
from gcdash.lessons.library import Library
from gcdash.lessons.marking import Mark, mark

__all__ = ["Lesson", "Library", "Mark", "mark"]
