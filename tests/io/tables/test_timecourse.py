import pytest

from gcdash.io.tables import (
    MAX_DAYS,
    ChoiceError,
    Filter,
    TimeCourseChoices,
    guess_time_course_choices,
    read_table,
    time_course_from_table,
)


def read(text, **choices):
    return time_course_from_table(read_table(text), TimeCourseChoices(**choices))


@pytest.mark.parametrize(
    "text",
    [
        "day,value,sem\n14,2500,30\n7,1200,20\n",
        "7\t1200\t20\n14\t2500\t30\n",
        "Sample;Cells;SD\nd7;1 200;20\nDay 14;2 500;30\n",
        "Time (h),size,size_sd\n168,1200,20\n336,2500,30\n",
        'Week,Cells,Error\n1,"1,200.0",20\n2,"2,500",30\n',
    ],
)
def test_one_course_in_several_forms(text):
    assert [point[:3] for point in read(text).course.points] == [(7, 1200, 20), (14, 2500, 30)]


def test_rows_that_share_a_day_are_averaged():
    reading = read(
        "day,mouse,n_cells,median_dlog10Ka,mean_dlog10Ka\n5,1,9,0,1\n5,2,9,0,1\n5,3,9,0,4\n8,4,9,0,3\n"
    )
    assert (reading.choices.value_column, reading.course.plot) == ("mean_dlog10Ka", "affinity")
    assert reading.course.points == ((5, 2, pytest.approx(1), 3, 1), (8, 3, None, 1, 3))


def test_rows_left_out_are_counted():
    text = "day,group,cells\n1,a,5\n2,a,NA\n2024-01-03,a,7\n4,b,8\nMean,a,6\n"
    reading = read(text, filters=(Filter("group", "a"),))
    assert (reading.rows_used, reading.rows_filtered, reading.course.plot) == (1, 1, "population")
    assert {item.reason: item.line for item in reading.skipped} == {
        "marked as missing": 3,
        "day: a date": 4,
        "total or average": 6,
    }


def test_another_column_s_error_is_not_borrowed():
    text = "day,spleen,node,node_sd\n1,5,6,2\n"
    assert read(text, value_column="spleen").course.points[0].error is None
    assert read(text, value_column="node").course.points[0].error == 2
    assert read(text, value_column="node", error_column="").course.points[0].error is None


@pytest.mark.parametrize(
    ("text", "asked"),
    [
        ("day,spleen,node\n1,5,6\n", "value_column"),
        ("x,cells\n1,5\n", "day_column"),
        ("day;cells\n1;1.500\n", "decimal"),
    ],
)
def test_what_is_not_clear_is_asked(text, asked):
    assert [question.field for question in guess_time_course_choices(read_table(text)).questions] == [asked]
    with pytest.raises(ChoiceError):
        read(text)


def test_days_are_limited():
    with pytest.raises(ChoiceError, match="1,000 different days"):
        read("day,cells\n" + "".join(f"{day},1\n" for day in range(MAX_DAYS + 1)))


def test_a_value_that_may_be_negative_is_not_left_out_of_a_mean():
    with pytest.raises(ValueError, match="minus in front"):
        read("day,affinity\n5,(0.1)\n5,0.2\n")
