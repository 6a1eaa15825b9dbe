"""One experiment, laid out as Prism and lab spreadsheets do."""

import pytest

from gcdash.io.tables import (
    ChoiceError,
    Filter,
    TimeCourseChoices,
    guess_time_course_choices,
    read_table,
    time_course_from_table,
)

MICE = {5: (1200, 1800, 1500), 8: (11000, 16000, 12000), 14: (9000, 7000, 8300)}


def down(header, before="", after=""):
    return (
        header + "\n" + "".join(f"{before}{day},{','.join(map(str, v))}{after}\n" for day, v in MICE.items())
    )


def along(header, *names):
    rows = zip(names or [""] * 3, zip(*MICE.values(), strict=True), strict=True)
    return header + "\n" + "".join(f"{name}{','.join(map(str, values))}\n" for name, values in rows)


def long(header, row):
    cells = [(day, i, value) for day, values in MICE.items() for i, value in enumerate(values, 1)]
    rows = (
        row.format(day=d, first=d if i == 1 else "", i=i, id=7 * d + i, name="xABC"[i], v=v)
        for d, i, v in cells
    )
    return header + "\n" + "\n".join(rows) + "\n"


LAYOUTS = {
    "Prism subcolumns": down("Days,GC B cells,,"),
    "Prism row titles": down(",Days,GC B cells,,", before=","),
    "Prism, an unused subcolumn": down("Days,GC B cells,,,", after=","),
    "Prism subcolumn names": down("X,A:Y1,A:Y2,A:Y3"),
    "Prism, both header rows": down("Days,GC B cells,,\nX,Y1,Y2,Y3"),
    "Prism column titles": along("5,8,14"),
    "days across, with ages": along("Age (weeks),Day 5,Day 8,Day 14", "8,", "9,", "8,"),
    "mice as #1, and their mean": along(",d5,d8,d14", "#1,", "#2,", "#3,") + "Mean,1500,13000,8100\n",
    "ear tags": long("day,ear tag,cells", "{day},{id},{v}"),
    "Prism, excluded": down("Days,GC B cells,,,", after=",99000*"),
    "one name thrice": down("Day,cells,cells,cells"),
    "through pandas": down("Day,cells,cells.1,cells.2"),
    "unnamed by pandas": down("Day,cells,Unnamed: 2,Unnamed: 3"),
    "mice": down("Day,Mouse 1,Mouse 2,Mouse 3"),
    "mice by letter": down("Time (days),Mouse A,Mouse B,Mouse C"),
    "mice by tag": down("dpi,M101,M205,M317"),
    "mice by number": down("Day,1,2,3"),
    "mice by ear tag": down("Day,4512,4513,4520"),
    "replicates": down("day,cells_rep1,cells_rep2,cells_rep3"),
    "replicate first": down("day,Rep 1 (cells),Rep 2 (cells),Rep 3 (cells)"),
    "numbered": down("Day,WT1,WT2,WT3"),
    "with their mean": down("Day,m1,m2,m3,Mean,SD", after=",5000,300"),
    "two header rows": down(",GC B cells,,\nDay,#1,#2,#3"),
    "a title": down("Figure 2b\n\nDay,Mouse 1,Mouse 2,Mouse 3"),
    "no header": down("").lstrip(),
    "days across": along("Mouse,Day 5,Day 8,Day 14", "1,", "2,", "3,"),
    "days across, named mice": along("ID,d5,d8,d14", "Ada,", "Bo,", "Cy,") + "Mean,1,2,3\n",
    "days across, alone": along("Day 5,Day 8,Day 14"),
    "days across, bare": along("Mouse,5,8,14", "a1,", "a2,", "a3,"),
    "days across, no corner": along(",5,8,14", "m1,", "m2,", "m3,"),
    "days across, under a title": along(",Days after immunisation,,\nMouse,5,8,14", "1,", "2,", "3,"),
    "days across, in names": along("mouse,cells_d5,cells_d8,cells_d14", "1,", "2,", "3,"),
    "hours across": along("Animal,120 h,192 h,336 h", "1,", "2,", "3,"),
    "dpi across": along("Animal,Sex,5 dpi,8 dpi,14 dpi", "1,F,", "2,F,", "3,F,"),
    "on its side": along("Day,5,8,14", "Mouse 1,", "Mouse 2,", "Mouse 3,"),
    "days with subcolumns": ",Day 5,,,Day 8,,,Day 14,,\ncells,"
    + ",".join(str(v) for d in MICE.values() for v in d),
    "long": long("Day,Mouse,cells", "{day},{i},{v}"),
    "long, named mice": long("Day,Animal,cells", "{day},{name},{v}"),
    "long, in another tongue": long("Tag,Ratón,cells", "{day},m{i},{v}"),
    "long, tags": long("Day,Marke,cells", "{day},x{id},{v}"),
    "long, one group": long("Day,Group,cells", "{day},WT,{v}"),
    "long, notes": long("Day,cells,Notes", "{day},{v},{name}"),
    "each day once": long("Day,Mouse,cells", "{first},{i},{v}"),
    "means among the mice": long("Day,Mouse,cells", "{day},{i},{v}") + "5,Mean,1500\n8,SD,20\n",
}
GROUPED = {
    "blocks": "WT\nDay,cells\n7,10\n7,12\n14,8\n\nKO\nDay,cells\n7,1\n7,3\n14,4\n",
    "blocks, days across": "ID,d7,d14\nWT,,\na,10,8\nb,12,\nKO,,\nc,1,4\nd,3,\n",
    "named": "Day,Group,Mouse,cells\n7,WT,1,10\n7,WT,2,12\n7,KO,3,1\n7,KO,4,3\n14,WT,5,8\n14,KO,6,4\n",
    "any name": "Day,Linie,cells\n7,WT,10\n7,wt,12\n7,KO,1\n7,KO,3\n14,WT,8\n14,KO,4\n",
    "in the animals' names": "Day,Mouse,cells\n7,WT1,10\n7,WT2,12\n7,KO1,1\n7,KO2,3\n14,WT3,8\n14,KO3,4\n",
    "written once": "Genotype,Day,cells\nWT,7,10\n,7,12\n,14,8\nKO,7,1\n,7,3\n,14,4\n",
    "days across": "Group,Day 7,Day 14\nWT,10,8\nWT,12,\nKO,1,4\nKO,3,\n",
    "Prism": "Day,WT,,KO,\n7,10,12,1,3\n14,8,,4,\n",
    "numbered": "Day,WT 1,WT 2,KO 1,KO 2\n7,10,12,1,3\n14,8,,4,\n",
    "in brackets": "Day,Mouse 1 (WT),Mouse 2 (KO),Mouse 3 (WT),Mouse 4 (KO)\n7,10,1,12,3\n14,8,4,,\n",
    "in the days' names": "WT d7,WT d14,KO d7,KO d14\n10,8,1,4\n12,,3,\n",
    "on its side": "Day,7,14\nWT,10,8\nWT,12,\nKO,1,4\nKO,3,\n",
}


def read(text, how=None, **choices):
    return time_course_from_table(read_table(text, **how or {}), TimeCourseChoices(**choices))


def animals(reading):
    return {point.day: point.replicates for point in reading.course.points}


@pytest.mark.parametrize("separator", [",", "\t", ";"])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_every_animal(layout, separator):
    table = read_table(LAYOUTS[layout].replace(",", separator))
    reading = time_course_from_table(table)
    assert animals(reading) == MICE
    assert [(point.value, point.n) for point in reading.course.points] == [(1500, 3), (13000, 3), (8100, 3)]
    assert animals(time_course_from_table(table, reading.choices)) == MICE


@pytest.mark.parametrize("layout", GROUPED)
def test_groups_are_asked_about_and_pooled_only_on_request(layout):
    text = GROUPED[layout]
    (question,) = guess_time_course_choices(read_table(text)).questions
    assert question.options[:2] == ("WT", "KO")
    assert animals(read(text, **{question.field: "ko"})) == {7: (1, 3), 14: (4,)}
    values = [name for name in read_table(text).columns if name != "Day"]
    pooling = {"group": ""} if question.field == "group" else {"across": tuple(values)}
    assert [point.value for point in read(text, **pooling).course.points] == [6.5, 6]


def test_pasting_trims_the_end_of_prism_s_header():
    assert animals(read(down("Days,GC B cells").replace(",", "\t"))) == MICE


@pytest.mark.parametrize(
    ("text", "groups"),
    [
        ("Day,Dose (µg),cells\n7,10,1\n7,100,2\n", ("10", "100")),
        ("Day,NP-OVA,cells\n7,10,1\n7,100,2\n9,10,3\n9,100,4\n", ("10", "100")),
        ("Day,Site,cells\n7,spleen,1\n7,node,2\n9,spleen,3\n9,node,4\n", ("spleen", "node")),
        ("Day,Mouse line,cells\n7,B6,1\n7,B6,2\n7,MD4,3\n7,MD4,4\n", ("B6", "MD4")),
        ("Day,Tamoxifen,cells\n7,TRUE,1\n7,FALSE,2\n", ("TRUE", "FALSE")),
        ("Day,Sample,cells\n7,control,1\n7,anti-CD40L,2\n", ("control", "anti-CD40L")),
        ("Day,Treatment,cells\n7,alum,1\n9,CFA,2\n11,MF59,2\n", ("alum", "CFA", "MF59")),
        ("Day,Strain,Sex,cells\n7,B6,F,1\n7,B6,M,2\n7,129,F,3\n", ("B6, F", "B6, M", "129, F")),
    ],
)
def test_what_else_looks_like_a_group(text, groups):
    assert [(q.field, q.options) for q in guess_time_course_choices(read_table(text)).questions] == [
        ("group", groups)
    ]


def test_a_filter_settles_the_group_and_the_others_are_counted():
    assert animals(read(GROUPED["named"], filters=(Filter("Group", "WT"),))) == {7: (10, 12), 14: (8,)}
    assert read(GROUPED["named"], group="WT").rows_filtered == 3
    with pytest.raises(ChoiceError, match="no group “Het”"):
        read(GROUPED["named"], group="Het")


@pytest.mark.parametrize(
    ("text", "asked"),
    [
        ("Day,IgG1,IgG2,IgG3\n5,1,2,3\n", "value_column"),
        ("Day,Group 1,Group 2\n5,1,2\n", "value_column"),
        (",Day 5,,Day 8,\nMouse,size,mass,size,mass\n1,100,20,200,21\n", "value_column"),
        ("Day,mAb 1,mAb 2\n5,1,2\n", "value_column"),
        ("Day,NP 4,NP 30\n5,1,2\n", "value_column"),
        ("Day,cells,,\n5,1500,300,3\n8,13000,9000,3\n", "across"),
        ("5,1200,1800\n8,11000,16000\n", "across"),
        ("Day,cells\n5,1200\n8,9000*\n", "starred"),
    ],
)
def test_two_readings_are_asked_about(text, asked):
    assert [question.field for question in guess_time_course_choices(read_table(text)).questions] == [asked]


def test_a_starred_value_is_left_out_aloud_unless_it_is_kept():
    text = "Day,cells\n5,1200\n5,1400\n5,4000*\n"
    assert animals(read(text)) == {5: (1200, 1400)}
    assert "Prism" in read(text).skipped[0].reason
    assert animals(read(text, starred="keep")) == {5: (1200, 1400, 4000)}


def test_the_columns_read_together_can_be_chosen():
    text = down("Day,Ada,Bo,Cy")
    assert animals(read(text, across=("ada..Cy",))) == MICE
    assert animals(read(text, across=("Ada", "Cy")))[5] == (1200, 1500)
    assert read(LAYOUTS["mice"], value_column="Mouse 2").course.points[0].value == 1800
    assert read(LAYOUTS["Prism subcolumns"], value_column="GC B cells").course.points[0].n == 3
    assert read(LAYOUTS["Prism subcolumns"], value_column="GC B cells", across=()).course.points[0].n == 1
    given = read(
        LAYOUTS["Prism subcolumns"], value_column="GC B cells", error_column="Column 3"
    ).course.points[0]
    assert (given.value, given.error, given.replicates) == (1200, 1800, ())


def test_the_header_s_line_and_the_separator_can_be_chosen():
    text = "Day,cells\n1,1\n\nTag,Zellen\n5,7\n"
    assert read(text, {"header_line": 4}).course.points[0][:2] == (5, 7)
    assert read("5,7\n8,9\n", {"separator": "comma", "header_line": 0}).course.points[1][:2] == (8, 9)
    for line in (3, 99):
        with pytest.raises(ChoiceError, match=f"Line {line} cannot be the header"):
            read_table(text, header_line=line)


@pytest.mark.parametrize(
    "text", ["Day,WT\n7,10\n9,8\nDay,KO\n7,1\n9,4\n", "WT,d7,d9\nm1,10,8\nKO,d7,d9\nm2,1,4\n"]
)
def test_a_second_table_is_not_averaged_with_the_first(text):
    reading = read(text)
    assert [point.value for point in reading.course.points] == [10, 8]
    assert "second table" in reading.skipped[0].reason


def test_another_measure_is_no_group():
    assert animals(read("Day,cells,affinity\n7,100,0.1\n7,120,0.3\n7,100,0\n")) == {7: (0.1, 0.3, 0)}
