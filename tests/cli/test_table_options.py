import click
import pytest
from click.testing import CliRunner

from gcdash.cli.table_options import time_course_options
from gcdash.model.errors import InputError

MICE = "Day,Group,cells,score,sd\n7,WT,100,1,0.1\n7,KO,20,3,0.2\n"


def courses(text, *flags):
    found = []

    @click.command()
    @time_course_options
    def command(read_courses):
        found.extend(reading.course for reading in read_courses("-"))

    CliRunner().invoke(command, flags, input=text, catch_exceptions=False)
    return [(course.plot, *course.points[0][1:3]) for course in found]


def test_one_table_gives_two_courses():
    flags = "--value-column score --error-column sd --values-are affinity --value-column cells --group KO"
    assert courses(MICE, *flags.split()) == [("affinity", 3, 0.2), ("population", 20, None)]


def test_groups_are_pooled_on_request():
    assert courses(MICE, "--value-column", "cells", "--pool") == [("population", 60, 40)]


def test_the_size_of_unnamed_values_may_say_what_they_are():
    assert courses("Day,M1,M2\n7,100,300\n") == [("population", 200, 100)]
    assert courses("Day,score\n7,-0.1\n") == [("affinity", -0.1, None)]


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("Day,Group,cells\n7,WT,1\n7,KO,2\n", "--group NAME or --pool"),
        ("Day,Ann,Bo\n7,1,2\n", "--across FIRST..LAST"),
        ("Day,score\n7,1\n", "--values-are"),
    ],
)
def test_a_question_names_its_flag(text, advice):
    with pytest.raises(InputError, match=advice):
        courses(text)
