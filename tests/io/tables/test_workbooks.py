import datetime
import subprocess
import sys

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

from gcdash.io.tables import ChoiceError, Filter, read_spectrum, read_table, time_course_from_table
from gcdash.model.errors import InputError
from tests.support.workbooks import archive, ods, ods_cell, ods_of, parts_of, with_sheet_data, xls, xlsx

SCAN = [["Mutation", "ddG (kcal/mol)"], ["A1G", 1.5], ["C2D", -0.5], ["E3F", 0.1]]
every_format = pytest.mark.parametrize("write", [xlsx, xls, ods])


def text(content, more=""):
    return f'<c t="inlineStr">{more}<is><t>{content}</t></is></c>'


def ods_rows(*rows, **more):
    return ods_of("".join(f"<table:table-row>{row}</table:table-row>" for row in rows), **more)


@every_format
def test_a_table_away_from_the_corner_keeps_its_lines(write):
    table = read_table(write([[None], ["Run 7"], [None], *([None, *row] for row in SCAN)]))
    assert (table.cells("ddG"), list(table.lines)) == (["1.5", "-0.5", "0.1"], [5, 6, 7])


@every_format
def test_a_merged_cell_holds_for_all_its_rows(write):
    rows = [["Part", "ddG (kcal/mol)"], ["H", 1], [None, 2], [None, 3], ["L", 4], [None, 5]]
    assert read_table(write(rows, ["A2:A4"])).cells("Part") == ["H", "H", "H", "L", ""]
    assert read_spectrum(write(rows, ["A2:A4"]), filters=(Filter("Part", "H"),)).rows_used == 3


@every_format
@pytest.mark.parametrize("below", [["M1", "M2", "M1", "M2"], ["M1", "M2", "M3", "M4"], [1, 2, 3, 4]])
def test_merged_headings_keep_groups_apart(write, below):
    rows = [["Day", "WT", None, "KO"], [None, *below], [5, 10, 12, 1, 2], [8, 30, 34, 5, 4]]
    table = read_table(write(rows, ["A1:A2", "B1:C1", "D1:E1"]))
    with pytest.raises(ChoiceError, match="“WT” or “KO”"):
        time_course_from_table(table)


def test_units_below_a_merged_heading():
    data = xlsx([["Mutation", "ddG"], [None, "kJ/mol"], ["A1G", 4.2], ["C2D", 4.2]], ["A1:A2"])
    assert read_table(data).columns == ("Mutation", "ddG (kJ/mol)")


@every_format
@pytest.mark.parametrize(("name", "total"), [("All", 1.1), (None, 1.1 / 3)])
def test_a_total_is_known_by_its_value(write, name, total):
    reading = read_spectrum(write([*SCAN, [name, total]]))
    assert (reading.rows_used, reading.skipped[0].reason) == (3, "total or average")


@pytest.mark.parametrize(
    "cells",
    [
        '<c r="A4"><f t="shared" ref="A4:B4" si="0">MAX(A2:A3)</f><v>2</v></c>'
        '<c r="B4"><f t="shared" si="0"/><v>6</v></c>',
        '<c r="B4"><f>SUBTOTAL(109,Table1[ddG])</f><v>11</v></c>',
        '<c r="B4"><f>ROUND(SUBTOTAL(9,B$2:B$3),1)</f><v>11</v></c>',
    ],
    ids=["dragged", "table", "filtered"],
)
def test_a_total_is_known_by_its_formula(cells):
    rows = [
        text("Site") + text("ddG"),
        "<c><v>1</v></c><c><v>5</v></c>",
        "<c><v>2</v></c><c><v>6</v></c>",
        cells,
    ]
    reading = read_spectrum(with_sheet_data("".join(f"<row>{row}</row>" for row in rows)), unit="kcal")
    assert (reading.rows_used, reading.skipped[0].reason) == (2, "total or average")


@pytest.mark.parametrize("result", ["<v>0</v>", "<v></v>", "<v/>", ""])
@pytest.mark.parametrize("choices", [{}, {"column": "ddG"}])
def test_formulas_that_were_never_computed_are_named(result, choices):
    rows = [f"<row><c><v>{i}</v></c><c><f>LN(A{i})</f>{result}</c></row>" for i in range(2, 6)]
    data = with_sheet_data(f"<row>{text('Kd (nM)')}{text('ddG (kcal/mol)')}</row>{''.join(rows)}")
    with pytest.raises(InputError, match="never computed"):
        read_spectrum(data, **choices)


def test_workbook_cells_that_only_look_like_numbers():
    footnote = CellRichText("1.2", TextBlock(InlineFont(vertAlign="superscript"), "9"))
    values = [1.234, "0,5", footnote, datetime.date(2024, 5, 1), "#DIV/0!", "=B2*2", True, None]
    rows = [["Mutation", "ddG"], *(["A1G", value] for value in values), [None, "=AVERAGE(B2:B9)"]]
    reading = read_spectrum(xlsx(rows), unit="kcal")
    assert (reading.spectrum.first_bin, reading.spectrum.weights) == (1, (1, 2))
    assert {item.reason: item.line for item in reading.skipped} == {
        "a date": 5,
        "spreadsheet error": 6,
        "formula without a saved result": 7,
        "not a number": 8,
        "empty": 9,
        "total or average": 10,
    }


def test_ods_cells_that_only_look_like_numbers():
    style = '<style:style style:name="T1" style:family="text">'
    style += '<style:text-properties style:text-position="super 58%"/>'
    cells = [
        ods_cell("ddG"),
        ods_cell(2, 'table:formula="of:=1+1"'),
        ods_cell("1.2@").replace("@", '<text:span text:style-name="T1">9</text:span>'),
        ods_cell(0, 'table:formula="of:=1/0" calcext:value-type="error"'),
        ods_cell(7, 'table:formula="of:=SUM([.A2:.A4])"'),
    ]
    table = read_table(ods_rows(*cells, styles=style + "</style:style>"))
    assert table.cells("ddG") == ["2", "1.2⁹", "#ERROR!", "=SUM"]


def test_text_and_saved_results_are_read_as_excel_shows_them():
    strings = '<si><t>鎖</t><rPh sb="0" eb="1"><t>サ</t></rPh></si>'
    strings += "<si><r><t>dd</t></r><r><t>G_x000D_\nraw</t></r></si>"
    rows = (
        f'<row><c t="s"><v>1</v></c><c t="s"><v>0</v></c>{text("Day")}</row><row><c r="A2"><f>C2*2</f>'
        f'<v>0.56999999999999995</v></c><c r="B2"><f t="shared"/><v>3</v></c>{text(5, "<v>5</v>")}</row>'
    )
    table = read_table(with_sheet_data(rows, strings))
    assert (table.columns, table.preview()) == (("ddG raw", "鎖", "Day"), [("0.57", "3", "5")])


def test_dates_counted_from_1904_and_hidden_rows(tmp_path):
    book = openpyxl.Workbook()
    book.epoch = openpyxl.utils.datetime.MAC_EPOCH
    for row in [["Date", "ddG"], [datetime.date(2024, 3, 5), 1], [datetime.datetime(2024, 4, 9, 12), 2]]:
        book.active.append(row)
    book.active.row_dimensions[3].hidden = True
    book.save(tmp_path / "mac.xlsx")
    table = read_table((tmp_path / "mac.xlsx").read_bytes())
    assert table.cells("Date") == ["2024-03-05", "2024-04-09"]
    assert "hidden rows" in table.notes[0]


@pytest.mark.parametrize(
    "rename",
    [
        lambda n: n.replace("/", "\\"),
        lambda n: n.replace("sheet1", "Sheet1"),
        lambda n: n.removeprefix("xl/"),
    ],
    ids=["backslashes", "letter case", "no folder"],
)
def test_packaging_that_excel_opens(rename):
    parts = {rename(name): content for name, content in parts_of(xlsx(SCAN)).items()}
    if "workbook.xml" in parts:
        parts = {
            name: content.replace(b"/xl/", b"").replace(b'"xl/', b'"') for name, content in parts.items()
        }
    assert read_spectrum(archive(parts)).rows_used == 3


def test_the_sheet_of_data_is_found_and_another_can_be_chosen():
    data = xlsx(
        About=[["Made by"], ["Ann"]], Blank=[], SPR=[["Mutation", "ddG"], ["A1G", 1]], BLI=[["ddG"], [2]]
    )
    table = read_table(data)
    assert (table.sheets, table.sheet, table.row_count) == (("About", "Blank", "SPR", "BLI"), "SPR", 1)
    assert read_table(data, sheet="bli").cells("ddG") == ["2"]
    with pytest.raises(ChoiceError, match="no sheet “ITC”") as refusal:
        read_table(data, sheet="ITC")
    assert refusal.value.question.options == table.sheets


def test_a_sheet_that_is_too_large_does_not_block_another():
    data = xlsx(Raw=[{"A": 1, "XFD": 2}], Data=SCAN)
    with pytest.raises(ChoiceError, match=r"Sheet “Raw”.*1,000 columns"):
        read_table(data)
    assert read_table(data, sheet="Data").row_count == 3


def far(place, quote='"'):
    row = place.lstrip("ABCDEFGHIJKLMNOPQRSTUVWXYZ")
    xml = f'<row r="1"><c r="A1"><v>1</v></c></row><row r="{row}"><c r="{place}"><v>2</v></c></row>'
    return with_sheet_data(xml.replace('"', quote))


def test_a_sheet_may_reach_its_last_row_and_be_formatted_beyond_its_cells():
    assert list(read_table(far("A1048576")).lines) == [1, 1048576]
    formatted = '<row r="1"><c r="A1"><v>1</v></c></row><row r="999999"><c r="XFD999999" s="0"/></row>'
    assert read_table(with_sheet_data(formatted)).row_count == 1


def test_a_workbook_is_refused_by_its_unpacked_size(monkeypatch):
    monkeypatch.setattr("gcdash.io.tables.workbook.MAX_UNPACKED_BYTES", 10**6)
    with pytest.raises(InputError, match="unpacks to more than 1 MB"):
        read_table(with_sheet_data(" " * 10**6))


UNDER_A_CAP = """
import resource, sys, psutil
from gcdash.io.tables import open_table
resource.setrlimit(resource.RLIMIT_AS, (psutil.Process().memory_info().vms + 200_000_000,) * 2)
for path in sys.argv[1:]:
    try:
        open_table(path)
    except ValueError as error:
        print(error)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux caps a process's memory")
def test_workbooks_past_the_limits_are_refused_under_a_cap_on_memory(tmp_path):
    repeated = ods_cell(1, 'table:number-columns-repeated="900"')
    books = [
        (far("XFD1048576"), "1,000 columns"),
        (far("ALL90000"), "10,000,000 cells"),
        (far("ALL90000", quote="'"), "10,000,000 cells"),
        (with_sheet_data("<row><c><v>1</v></c></row>" * 501_000), "500,000 rows"),
        (
            with_sheet_data('<row><c t="s"><v>0</v></c></row>' * 9000, f"<si><t>{'x' * 10**6}</t></si>"),
            "cells",
        ),
        (
            ods_of(f'<table:table-row table:number-rows-repeated="99999">{repeated}</table:table-row>'),
            "cells",
        ),
        (xls({(0, 0): 1, (65535, 255): 2}), "10,000,000 cells"),
    ]
    paths = [tmp_path / str(i) for i in range(len(books))]
    for path, (data, _) in zip(paths, books, strict=True):
        path.write_bytes(data)
    said = subprocess.run(
        [sys.executable, "-c", UNDER_A_CAP, *paths], capture_output=True, text=True, check=True
    )
    for line, (_, limit) in zip(said.stdout.splitlines(), books, strict=True):
        assert limit in line


def test_a_total_is_known_wherever_the_names_stand():
    assert read_spectrum(xls([[None, *row[::-1]] for row in [*SCAN, ["All", 1.1]]])).rows_used == 3


def test_a_point_may_mark_thousands_in_text_but_not_in_a_number():
    def first(*values):
        return time_course_from_table(read_table(xlsx([["Day", "cells"], *enumerate(values)]))).course.points[
            0
        ]

    assert first(1.234).value == first("1.234", "12.5").value == 1.234
    with pytest.raises(ChoiceError, match=r"could be 1\.2 or 1200"):
        first("1.200", 900)


def test_shared_text_may_be_in_a_part_of_any_name():
    parts = parts_of(with_sheet_data('<row><c t="s"><v>0</v></c></row>', "<si><t>7</t></si>"))
    parts["xl/text.xml"] = parts.pop("xl/sharedStrings.xml")
    assert read_table(archive(parts)).preview() == [("7",)]
