"""What a workbook's XML shows and calamine does not: its size beforehand, formulas, errors and raised text.

A formula that sums up its own column becomes "=SUM" and one never computed "=…", so that neither can pass
for a measurement. A raised run stays raised, so that 1.2 with footnote 3 is not 1.23.
"""

import re

from gcdash.io.tables.cells import UNCOMPUTED
from gcdash.io.tables.table import check_size
from gcdash.model.errors import InputError

Place = tuple[int, int]
Marks = tuple[list[tuple[Place, Place]], dict[Place, str]]
"""A sheet's merged ranges, and the texts that take the place of some of its cells."""
REFUSED = "\ue000"
"""Starts the only cell of a sheet that is too large. The reason follows."""
HIDDEN_ROW = re.compile(rb'<(?:row [^<>]*hidden="[1t]|table:table-row [^<>]*visibility="[cf])')

_SLICE = 1 << 22
_LETTERS = re.compile(rb'<c r="([A-Z]{1,3})\d++"[^<>/]*+>')
_LAST_LINE = re.compile(rb'(?s).*<c r="[A-Z]{1,3}(\d{1,9})"[^<>/]*+>')
_FORMULA = re.compile(rb"<c\b([^<>]*+)>\s*+<f\b([^<>]*+)>([^<]*+)(?:</f>)?\s*+(?:<v\b[^<>]*+>([^<]*+))?")
_SUMMARY = re.compile(
    rb"(?:SUM|SUBTOTAL|AVERAGE|GEOMEAN|MEDIAN|STDEV|COUNT|MIN|MAX)[A-Z.]*\((?:\d+[,;])?"
    rb"(?:\[?\.?([A-Z]{1,3})\d+:\.?\1\d+\]?|\w*\[[^\]\[.@]+\])\)"
)
_RAISED = str.maketrans("-−+0123456789abcdef", "⁻⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹ᵃᵇᶜᵈᵉᶠ")
_RAISED_STYLE = re.compile(rb'name="(\w+)"[^<>]{0,99}>\s*<style:text-[^<>]*text-position="(?:super|[1-9])')
_ODS_TAG = re.compile(rb"<table:(table|table-row|(?:covered-)?table-cell)(?![-\w])([^<>]*+)>")


def rewritten(xml: bytes) -> bytes:
    """A part of a workbook, with all of that written into its cells."""
    if root := re.search(rb"<(\w+:)(?:worksheet|sst)\b", xml[:2000]):
        xml = xml.replace(b"<" + root[1], b"<").replace(b"</" + root[1], b"</")
    try:
        _check_sheet(xml)
    except InputError as error:
        cell = f'<c t="str"><v>{REFUSED}{error}</v></c>'
        return f"<worksheet><sheetData><row>{cell}</row></sheetData></worksheet>".encode()
    styles = b"|".join(_RAISED_STYLE.findall(xml)[:100]) if b"text-position" in xml else b""
    if styles or b"superscript" in xml:
        span = rb'<text:span text:style-name="(?:%b)">' % styles
        start = span if styles else rb'<vertAlign val="superscript".{0,300}?<t(?: [^<>]*+)?>'
        raised = re.compile(rb"(%b)([^<&]+)" % start)
        xml = raised.sub(lambda run: run[1] + run[2].decode().translate(_RAISED).encode(), xml)
    return _with_formulas(xml.replace(b' t="e"', b' t="str"')) if b"<sheetData" in xml else xml


def _check_sheet(xml: bytes) -> None:
    width = 0
    check_size(xml.count(b"</c></row>"), xml.count(b"</c>"), 1)
    for start in range(0, len(xml), _SLICE):
        if last := _LAST_LINE.match(xml, start, end := start + _SLICE + 100):
            width = max(width, *map(_column, set(_LETTERS.findall(xml, start, end))))
            check_size(0, int(last[1]), width)


def _with_formulas(xml: bytes) -> bytes:
    results = [cell[4] for cell in _FORMULA.finditer(xml) if cell[4]] if b"<f" in xml else []
    placeholders = len(results) > 2 and set(results) == {b"0"}  # programs that cannot compute write 0
    dragged: set[bytes] = set()

    def rewrite(cell: re.Match[bytes]) -> bytes:
        place, shared = re.search(rb' r="([A-Z]{1,3})\d+"', cell[1]), re.findall(rb'si="\d+"', cell[2])
        if total := dragged.intersection(shared) or _sums_up(cell[3], place and _column(place[1])):
            dragged.update(shared)
        elif (cell[4] and not placeholders) or (not cell[4] and b't="str"' in cell[1]):
            return cell[0]
        text = b"=SUM" if total else UNCOMPUTED.encode()
        end = b"" if cell[4] is not None and not cell[0].endswith(b"/>") else b"</v>"
        return b'<c%b t="str"><v>%b%b' % (place[0] if place else b"", text, end)

    return _FORMULA.sub(rewrite, xml) if b"<f" in xml else xml


def _sums_up(formula: bytes, column: int | None) -> bool:
    """Whether the formula sums up cells of the column that it stands in, or is a table's row of totals."""
    found = _SUMMARY.search(formula[:200].replace(b"$", b""))
    return bool(found and (_column(found[1]) == column if found[1] else found[0] == formula))


def _column(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(letters[::-1]))


def ods_marks(xml: bytes) -> list[Marks]:
    """The marks of each sheet. A few bytes can repeat a cell a million times, so the size is checked too."""
    sheets: list[Marks] = []
    row = end = column = width = 0
    for tag in _ODS_TAG.finditer(xml):
        kind, text = tag.groups()
        counts = {name: int(n) for name, n in re.findall(rb'number-([a-z-]+)="(\d+)"', text)}
        if kind == b"table":
            sheets.append(([], {}))
            end = width = 0
        elif kind == b"table-row":
            row, end, column = end, end + counts.get(b"rows-repeated", 1), 0
        else:
            (merged, texts), place, valued = sheets[-1], (row, column), b"value-type" in text
            column += counts.get(b"columns-repeated", 1)
            if valued:
                check_size(end - row, end, width := max(width, column))
            if b"rows-spanned" in counts:
                merged.append((place, (row + counts[b"rows-spanned"] - 1, column)))
            if (formula := text.partition(b':formula="')[2]) and _sums_up(formula, column):
                texts[place] = "=SUM"
            elif formula and (not valued or b'value-type="error"' in text):
                texts[place] = "#ERROR!" if valued else UNCOMPUTED
    return sheets
