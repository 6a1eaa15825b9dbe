"""Small workbooks of each format, written for the tests."""

import io
import zipfile
from xml.sax.saxutils import escape

import openpyxl
import xlwt
from openpyxl.utils import range_boundaries


def archive(parts):
    with zipfile.ZipFile(saved := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as target:
        for name, content in parts.items():
            target.writestr(name, content)
    return saved.getvalue()


def parts_of(data):
    with zipfile.ZipFile(io.BytesIO(data)) as source:
        return {name: source.read(name) for name in source.namelist()}


def xlsx(rows=None, merged=(), **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, content in (sheets or {"Data": rows}).items():
        sheet = book.create_sheet(name)
        for row in content:
            sheet.append(row)
        for cells in merged:
            sheet.merge_cells(cells)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def with_sheet_data(xml, strings=""):
    """An .xlsx written as Excel does, with shared strings and the results of formulas."""
    parts = parts_of(xlsx([]))
    parts["xl/worksheets/sheet1.xml"] = f"<worksheet><sheetData>{xml}</sheetData></worksheet>"
    parts["xl/sharedStrings.xml"] = f"<sst>{strings}</sst>"
    return archive(parts)


def xls(rows, merged=()):
    """`rows` may also be a dict of cells by their row and column."""
    book = xlwt.Workbook()
    sheet = book.add_sheet("Data")
    for left, top, right, bottom in map(range_boundaries, merged):
        sheet.merged_ranges.append((top - 1, bottom - 1, left - 1, right - 1))
    if not isinstance(rows, dict):
        rows = {(i, j): value for i, row in enumerate(rows) for j, value in enumerate(row)}
    for place, value in rows.items():
        if value is not None:
            sheet.write(*place, value)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def ods_of(xml, styles=""):
    content = (
        f"<office:document-content><office:automatic-styles>{styles}</office:automatic-styles><office:body>"
        f'<office:spreadsheet><table:table table:name="Data">{xml}</table:table></office:spreadsheet>'
        "</office:body></office:document-content>"
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return archive(
        {"mimetype": kind, "META-INF/manifest.xml": "<manifest:manifest/>", "content.xml": content}
    )


def ods_cell(value, more=""):
    if value is None:
        return f"<table:table-cell {more}/>"
    kind = '"string"' if isinstance(value, str) else f'"float" office:value="{value}"'
    text = f"<text:p>{escape(str(value))}</text:p>"
    return f"<table:table-cell office:value-type={kind} {more}>{text}</table:table-cell>"


def ods(rows, merged=()):
    """Each row and the sheet end in a run of empty cells, as LibreOffice writes them."""
    spans = {
        (top, left): f'table:number-columns-spanned="{right - left + 1}" '
        f'table:number-rows-spanned="{bottom - top + 1}"'
        for left, top, right, bottom in map(range_boundaries, merged)
    }
    end = ods_cell(None, 'table:number-columns-repeated="16000"') + "</table:table-row>"
    xml = "".join(
        "<table:table-row>" + "".join(ods_cell(v, spans.get((i, j), "")) for j, v in enumerate(row, 1)) + end
        for i, row in enumerate(rows, 1)
    )
    return ods_of(f'{xml}<table:table-row table:number-rows-repeated="1048000">{end}')
