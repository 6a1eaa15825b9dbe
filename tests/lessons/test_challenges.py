"""Each built-in challenge can be met, but not by accident."""

import dataclasses
import math
import re
from pathlib import Path

import pytest

from gcdash import InputError, Parameters
from gcdash.io.links import dump_link, link_values, load_view
from gcdash.io.options import OPTIONS
from gcdash.lessons import Library, mark
from gcdash.model.parameters import QUANTITIES
from gcdash.studies.presets import BEYOND_PRESETS, PRESETS
from tests.lessons.runs import ensemble_of

LESSONS = Library().shelf().lessons
SLIDERS = {name: q for name, q in (QUANTITIES | OPTIONS).items() if getattr(q, "slider", None)}
GUIDE = (Path(__file__).parents[2] / "docs" / "teaching.md").read_text(encoding="utf-8")
each_lesson = pytest.mark.parametrize("lesson", LESSONS.values(), ids=LESSONS)


def passes(lesson, **changes):
    try:
        view = load_view(link_values(dump_link(lesson.start)) | changes)
    except InputError as error:
        assert "do not fit in a capacity" in str(error)
        return False
    return mark(lesson, view, ensemble_of).passed


def one_key_away(quantity, value):
    """The values after an arrow, Page Up or Down (ten steps), Home and End."""
    low, high = quantity.slider
    if not quantity.log:
        moved = [round(value + steps * quantity.step, 9) for steps in (-10, -1, 1, 10)]
    else:
        beyond = math.log10(high) + quantity.step if value is None else math.log10(low) - quantity.step
        place = math.log10(value) if value else beyond  # "off" and 0 lie a step past an end
        moved = [float(f"{10 ** (place + steps * quantity.step):.2g}") for steps in (-10, -1, 1, 10)]
    ends = {low, high, *[0] * quantity.accepts(0), *["none"] * quantity.may_be_off}
    return {min(high, max(low, each)) for each in moved} | ends


@each_lesson
def test_the_solution_passes_and_the_start_does_not(lesson):
    assert not passes(lesson)
    solved = mark(lesson, lesson.cases["solution"], ensemble_of)
    assert solved.passed
    assert not re.search("[{}—]", solved.explanation)


@each_lesson
def test_neither_reset_nor_a_preset_meets_the_challenge(lesson):
    scenarios = {"Reset": Parameters()} | {
        name: preset.parameters for name, preset in (PRESETS | BEYOND_PRESETS).items()
    }
    views = {name: dataclasses.replace(lesson.start, parameters=each) for name, each in scenarios.items()}
    assert [name for name, view in views.items() if mark(lesson, view, ensemble_of).passed] == []


@each_lesson
def test_no_single_key_press_meets_the_challenge(lesson):
    now = {name: lesson.start[name] for name in OPTIONS} | vars(lesson.start.parameters)
    presses = [(name, value) for name, q in SLIDERS.items() for value in one_key_away(q, now[name])]
    assert [(name, value) for name, value in presses if passes(lesson, **{name: value})] == []


@pytest.mark.parametrize(
    ("name", "low", "high"), re.findall(r"lesson=([\w-]+)`.* ([\d.]+) to ([\d.]+) \|$", GUIDE, re.M)
)
def test_the_teachers_answers_are_right(name, low, high):
    lesson = LESSONS[name]
    (key,) = lesson.may_change
    assert passes(lesson, **{key: low})
    assert passes(lesson, **{key: high})


def test_the_guide_has_every_lesson_and_its_answer():
    for lesson in LESSONS.values():
        assert re.search(rf"lesson={lesson.id}`.*{re.escape(lesson.answer)}", GUIDE, re.I)
