import dataclasses
import re
from pathlib import Path

import pytest

from gcdash import SKEMPI_SPECTRUM
from gcdash.lessons import Library, mark

SHELF = Library().shelf()
GUIDE = (Path(__file__).parents[2] / "docs" / "lessons.md").read_text(encoding="utf-8")
EXAMPLE = re.search(r"```toml\n(.*?)```", GUIDE, re.S)[1]


def test_six_lessons_are_built_in():
    assert (list(SHELF.lessons), SHELF.faults) == (
        ["bottleneck", "mutation", "selection", "weak-start", "luck", "spleen"],
        {},
    )


@pytest.mark.parametrize("lesson", SHELF.lessons.values(), ids=SHELF.lessons)
def test_the_solution_passes_and_the_start_does_not(lesson):
    assert not mark(lesson, lesson.start).passed
    solved = mark(lesson, lesson.cases["solution"])
    assert solved.passed
    assert not re.search("[{}—]", solved.explanation)


def test_the_explanation_quotes_the_students_own_run():
    lesson = SHELF.lessons["mutation"]
    view = dataclasses.replace(lesson.start, parameters=lesson.start.parameters.replace(m_total=2.8))
    assert "You reached 445-fold with 50.3%" in " ".join(mark(lesson, view).explanation.split())


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"t_max": 60}, "Time limit must stay at 14"),
        ({"kt": 0.3}, "Thermal energy must stay"),
        ({"spectrum": SKEMPI_SPECTRUM}, "spectrum must stay"),
    ],
)
def test_changing_something_else_does_not_count(change, complaint):
    lesson = SHELF.lessons["mutation"]
    solution = lesson.cases["solution"]
    marked = mark(lesson, dataclasses.replace(solution, parameters=solution.parameters.replace(**change)))
    assert not marked.passed
    assert complaint in marked.findings[0][1]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_teacher_adds_the_documented_example_while_the_server_runs(tmp_path, encoding):
    library = Library(tmp_path)
    assert len(library.shelf().lessons) == 6
    (tmp_path / "1-founders.toml").write_bytes(EXAMPLE.replace("\n", "\r\n").encode(encoding))
    assert library.shelf().faults == {}
    assert not mark(library.lesson("founders"), library.lesson("founders").start).passed


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ("title =", "titel =", "“titel” is not a key"),
        ("[challenge]", "[challenge", "not valid TOML.*line"),
        ('answer = "', 'answer = "x', "answer must be one of"),
        ("outcome == recovered", "speed > 3", "“speed” is not a measure"),
        ("outcome == recovered", "outcome == fine", "one of recovered"),
        ("outcome == recovered", "lots please", "not a requirement"),
        ("outcome == recovered", "survival_probability >= 90", "must be from 0 to 1"),
        ("n0 = 100", "n0 = " + "1" * 5000, "not valid TOML"),
        ("{yours.", "{mine.", "names no case"),
        ('may_change = ["n0"]', 'may_change = "n0"', "challenge.may_change must be a list"),
        ("n0 = 100", "n0 = -100", "setup: n0 must be from 1"),
        ("{ n0 = 2e4 }", "{ n0 = 20 }", "own solution does not meet.*extinct"),
    ],
    ids=lambda text: text[:25],
)
def test_a_faulty_lesson_is_named_with_its_fault(tmp_path, old, new, fault):
    assert old in EXAMPLE
    (tmp_path / "mine.toml").write_text(EXAMPLE.replace(old, new), encoding="utf-8")
    shelf = Library(tmp_path).shelf()
    assert len(shelf.lessons) == 6
    assert re.search(fault, shelf.faults["mine.toml"])
