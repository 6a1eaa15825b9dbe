import contextlib
import datetime
import random
import re
import tracemalloc

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gcdash.io.tables import (
    MAX_BYTES,
    MAX_ROWS,
    ChoiceError,
    read_spectrum,
    read_table,
    time_course_from_table,
)
from gcdash.model.errors import InputError
from tests.support.workbooks import archive, ods, parts_of, xls, xlsx

CLEAN = "Mutation,ddG,Note\nA1G,1.5,x\nC2D,-0.5,y\nE3F,0.1,z\nG4H,2,w\n"
WEIGHTS = (1, 1, 0, 0, 1, 1)
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")
FORMS = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-be"),
    "UTF-32": CLEAN.encode("utf-32"),
    "Windows code page": CLEAN.replace("-", "–").replace("1.5", "1.5 ± 0.1").encode("cp1252"),
    "Mac code page": CLEAN.replace("-", "–").replace("dd", "∆∆").replace("\n", "\r").encode("mac_roman"),
    "Greek code page": CLEAN.replace("dd", "ΔΔ").encode("cp1253"),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": CLEAN.replace(",", "   "),
    "semicolons and decimal commas": EUROPEAN,
    "mixed decimal marks": EUROPEAN.replace("0,1", "0.1"),
    "quoted decimal commas": re.sub(r"(-?\d)\.(\d)", r'"\1,\2"', CLEAN),
    "sep line": "sep=;\n" + EUROPEAN,
    "title": "Binding of mutants, all runs, 2024\n\n" + EUROPEAN,
    "export details": "Instrument,T200\nTemperature,25\nRuns,3\nCycles,12\n\n" + CLEAN,
    "comments": '# 3" plate, ddG by SPR\n' + CLEAN.replace("E3F", "# checked, twice\nE3F"),
    "header as a comment": "#" + CLEAN,
    "empty rows": CLEAN.replace("\n", "\n,,\n \n"),
    "case and spaces": CLEAN.replace("ddG", " DDG "),
    "units row": CLEAN.replace("Note\n", "Note\n,kcal/mol,\n"),
    "row of dashes": CLEAN.replace("Note\n", "Note\n-,-,-\n"),
    "long blank start": " " * 100_001 + CLEAN,
    "group row": "Variant,Binding,\n" + CLEAN,
    "repeated header": CLEAN.replace("E3F", "Mutation,ddG,Note\nE3F"),
    "totals": CLEAN + "Mean,0.8,\nTotal:,3.1,\n",
    "second table": CLEAN + "\nMutation,ddG (kJ/mol),Note\nA1G,6.3,x\n",
    "ragged": CLEAN.replace(",y", ""),
    "line break in a cell": CLEAN.replace(",y", ',"y\n7,7"'),
    "R row names": "Mutation ddG\n1 A1G 1.5\n2 C2D -0.5\n3 E3F 0.1\n4 G4H 2\n",
    "Markdown": "```\n| Mutation | ddG |\n|---|--:|\n| A1G | 1.5 |\n"
    "| C2D | -0.5 |\n| E3F | 0.1 |\n| G4H | 2 |\n```\n",
    "one column of decimal commas": "ddG\n1,5\n-0,5\n0,1\n2\n",
    "comma before the unit": "ddG, kcal/mol\n1,5\n-0,5\n0,1\n2,0\n",
}


@pytest.mark.parametrize("form", FORMS)
def test_a_file_as_people_save_it_reads_as_the_clean_one(form):
    reading = read_spectrum(FORMS[form], column="ddG", unit="kcal")
    assert (reading.rows_used, reading.spectrum.first_bin, reading.spectrum.weights) == (4, -1, WEIGHTS)


@pytest.mark.parametrize(
    "text",
    ["1.5\n-0.5\nNA\n0.1\n2", "n.b.\n1,5\n−0,5\n0,1\n2\n", "1.5 ± 0.1\n-0.5 ± 0.1\nlost\n0.1 ± 0.1\n2 ± 1"],
)
def test_pasted_numbers_need_no_header(text):
    reading = read_spectrum(read_table(text), unit="kcal")
    assert (reading.spectrum.weights, reading.rows_skipped) == (WEIGHTS, 1)


@pytest.mark.parametrize("text", ["1.5, -0.5, 0.1, 2", "1,5 -0,5 0,1 2", "1.5,-0.5,0.1,2\n"])
def test_one_pasted_line_is_a_column(text):
    assert read_spectrum(read_table(text), unit="kcal").spectrum.weights == WEIGHTS


def test_the_table_describes_itself():
    table = read_table("Run 7\n\n" + CLEAN.replace(",y", ""))
    assert (table.columns, table.numeric_columns, table.row_count) == (
        ("Mutation", "ddG", "Note"),
        ("ddG",),
        4,
    )
    assert table.preview(2) == [("A1G", "1.5", "x"), ("C2D", "-0.5", "")]
    assert list(table.lines) == [4, 5, 6, 7]
    assert "1 line above" in table.notes[0]


def test_group_names_tell_equal_labels_apart():
    table = read_table(",Mutant,,Wild type,\nName,Kd,SD,Kd,SD\nA1G,5,1,2,1\n")
    assert table.columns == ("Name", "Mutant Kd", "Mutant SD", "Wild type Kd", "Wild type SD")


def test_a_repeated_name_is_not_guessed_at():
    table = read_table("Mutation,ddG,ddG\nA1G,1,3\n")
    with pytest.raises(ChoiceError, match="could mean"):
        read_spectrum(table, column="ddG", unit="kcal")
    assert read_spectrum(table, column="ddG [column 3]", unit="kcal").spectrum.delta_x.tolist() == [3]


def test_a_decimal_comma_that_splits_a_cell_is_not_misread():
    reading = read_spectrum("Mutation,ddG\nA1G,1,9\nC2D,3\n", unit="kcal")
    assert (reading.rows_used, reading.skipped[0].example) == (1, "A1G,1,9")
    with pytest.raises(InputError, match="more cells than the header"):
        read_table("Mutation,ddG\nA1G,1,9\nC2D,3,2\n")


def test_an_open_quotation_mark_does_not_swallow_rows():
    with pytest.raises(InputError, match="Line 3 has a quotation mark"):
        read_table(CLEAN.replace(",y", ',"y'))


def test_a_named_encoding_is_used():
    assert read_table("Мутация,ddG\nA1G,1\n".encode("koi8_r"), encoding="koi8_r").columns[0] == "Мутация"
    with pytest.raises(ChoiceError, match="not a known text encoding"):
        read_table(CLEAN.encode(), encoding="klingon")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "empty"),
        (b" \n\n", "empty"),
        (b"%PDF-1.7\n1 0 obj", "PDF"),
        (b"\x89PNG\r\n", "image"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", r"\.xls"),
        (b'{"ddG": [1, 2]}', "JSON"),
        (b"[1.5,\n 2]", "JSON"),
        (b"<html><table>", "web page"),
        (archive({"a.csv": CLEAN}), "zip archive"),
        (xlsx(A=[[1]])[:300], "damaged"),
        (bytes(range(256)), "binary"),
        (
            b"Dear Ann,\nwe ran 12 mutants on Monday.\nMost of them, sadly, bind worse.\n",
            "No column of numbers",
        ),
        (b"Mutation,ddG\n", "no rows"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_files_that_are_no_table_are_named(data, message):
    with pytest.raises(InputError, match=message):
        read_table(data)


def test_limits_are_stated():
    with pytest.raises(InputError, match="20 MB"):
        read_table(b"1" * (MAX_BYTES + 1))
    with pytest.raises(InputError, match="500,000 rows"):
        read_table(b"1\n" * (MAX_ROWS + 200))
    with pytest.raises(InputError, match="1,000 columns"):
        read_table("1;" * 1001)


def read_every_way(data):
    """Any failure but an `InputError` fails the test."""
    try:
        table = read_table(data)
    except InputError as error:
        assert str(error)
        return
    assert {len(row) for row in table.preview()} == {len(set(table.columns))}
    for choices in (
        {},
        {"unit": "kcal"},
        {"unit": "kd", "wild_type_value": 2},
        {"unit": "fold", "singles": True},
    ):
        with contextlib.suppress(InputError):
            reading = read_spectrum(table, **choices)
            accounted = reading.rows_used + reading.rows_skipped + reading.rows_filtered
            assert reading.choices.across or accounted == table.row_count + sum(
                i.count for i in table.set_aside
            )
    with contextlib.suppress(InputError):
        assert time_course_from_table(table).course.points


PIECES = [
    *',;\t\n\n\n\r "#|.-±',
    "ddG",
    "Kd (nM)",
    "Kd wt",
    "day",
    "count",
    "sd",
    "A1G",
    "WT",
    "1",
    "0",
    "2,500",
    "1e308",
    "nM",
    "NA",
    "sep=",
    "Total",
]


@given(
    st.binary(max_size=200)
    | st.text(max_size=100)
    | st.lists(st.sampled_from(PIECES), max_size=60).map("".join)
)
def test_any_bytes_give_a_table_or_a_refusal(data):
    read_every_way(data)


def test_damaged_files_give_a_table_or_a_refusal():
    chance = random.Random(5)

    def damaged(data):
        for _ in range(chance.randint(1, 4)):
            at = chance.randrange(len(data) + 1)
            data = data[:at] + chance.choice(PIECES).encode() + data[at + chance.randint(0, 6) :]
        return data

    book = xlsx(Data=[["day", "ddG"], [1, 1.5], [2, "=B2"], [3, datetime.date(2024, 5, 1)]])
    parts = parts_of(book)
    for _ in range(150):
        form = chance.choice(list(FORMS.values()))
        read_every_way(damaged(form if isinstance(form, bytes) else form.encode()))
    for _ in range(4):
        for other in (book, xls([["day", "ddG"], [1, 1.5]]), ods([["day", "ddG"], [1, 1.5]])):
            read_every_way(damaged(other))
        part = chance.choice(["xl/worksheets/sheet1.xml", "xl/workbook.xml", "xl/styles.xml"])
        read_every_way(archive(parts | {part: damaged(parts[part])}))


def test_a_large_table_holds_each_repeated_cell_once():
    rows = [
        (f"A{i}G", f"{i % 40 / 10}", *(f"the remark of kind {(i + j) % 7}" for j in range(80)))
        for i in range(3500)
    ]
    header = ("Mutation", "ddG", *(f"Note {j}" for j in range(80)))
    text = "\n".join(map(",".join, [header, *rows]))
    tracemalloc.start()
    try:
        table = read_table(text)
        held = tracemalloc.get_traced_memory()[0]
    finally:
        tracemalloc.stop()
    assert list(table.rows) == rows
    assert held < len(text)  # a string for each cell would take over three times the text
