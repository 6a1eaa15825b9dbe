import dataclasses
import re
from pathlib import Path

import pytest

from gcdash import SKEMPI_SPECTRUM
from gcdash.lessons import Library, mark
from gcdash.lessons.glossary import Linker, Term

SHELF = Library().shelf()
GUIDE = (Path(__file__).parents[2] / "docs" / "lessons.md").read_text(encoding="utf-8")
EXAMPLE = re.search(r"```toml\n(.*?)```", GUIDE, re.S)[1]


def test_the_released_lessons_keep_their_names_in_links():
    assert list(SHELF.lessons)[:6] == ["bottleneck", "mutation", "selection", "weak-start", "luck", "spleen"]
    assert SHELF.faults == {}


def test_files_written_for_version_1_work_and_show_the_whole_page():
    shelf = Library(Path(__file__).parent / "version_1").shelf()
    old = [lesson for name, lesson in shelf.lessons.items() if name.startswith("old-")]
    assert (len(old), shelf.faults) == (3, {})
    for lesson in old:
        assert lesson.focus is None
        assert mark(lesson, lesson.cases["solution"]).passed
        assert not mark(lesson, lesson.start).passed
    assert shelf.lessons["old-spleen"].start.center_parameters.n0 == 3000


@pytest.mark.parametrize("lesson", SHELF.lessons.values(), ids=SHELF.lessons)
def test_a_built_in_lesson_shows_little(lesson):
    assert len(lesson.focus.controls) <= 2
    assert len(lesson.focus.plots) <= 2


def test_a_term_is_found_at_its_first_mention_only():
    linker = Linker([Term("Clone", "A cell's descendants.")])
    text = "Neutral  affinity is an affinity. Antibodies, an antibody, cyclones and clones."
    pieces = list(linker.split(text))
    assert "".join(words for words, _ in pieces) == text
    assert [(words, term.anchor) for words, term in pieces if term] == [
        ("Neutral  affinity", "term-neutral-affinity"),
        ("affinity", "term-affinity"),
        ("Antibodies", "term-antibody"),
        ("clones", "term-clone"),
    ]
    assert list(linker.split("A clone.")) == [("A clone.", None)]


def test_the_explanation_quotes_the_students_own_run():
    lesson = SHELF.lessons["mutation"]
    view = dataclasses.replace(lesson.start, parameters=lesson.start.parameters.replace(m_total=2.5))
    assert "You reached 477-fold with 46.5%" in " ".join(mark(lesson, view).explanation.split())


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"t_max": 60}, "Time limit must stay at 14"),
        ({"stop": "time_limit"}, "must stay at recovery"),
        ({"capacity": 1e9}, "Capacity must stay at none"),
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
    assert len(library.shelf().lessons) == len(SHELF.lessons)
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
        ('["population"]', '["spleen"]', "show.plots names “spleen”.*It has: population, course"),
        ('plots = ["population"]', "", "show.plots is missing"),
        ('["survival_probability"]', '["luck"]', "show.readouts names “luck”"),
        ('controls = ["n0"]', 'controls = ["n0", "seed"]', "show.controls names “seed”"),
        ('controls = ["n0"]', 'controls = ["b"]', "leaves out n0"),
        ("Clone = ", "Clone = 1 #", "The term “Clone” must be"),
        ("Clone = ", '", x" = ', "must be a word"),
        ("{ n0 = 2e4 }", "{ n0 = 20 }", "own solution does not meet.*extinct"),
    ],
    ids=lambda text: text[:25],
)
def test_a_faulty_lesson_is_named_with_its_fault(tmp_path, old, new, fault):
    assert old in EXAMPLE
    (tmp_path / "mine.toml").write_text(EXAMPLE.replace(old, new), encoding="utf-8")
    shelf = Library(tmp_path).shelf()
    assert len(shelf.lessons) == len(SHELF.lessons)
    assert re.search(fault, shelf.faults["mine.toml"])
