"""A column to numbers. Its cells settle between them whether 1,234 has a decimal mark or thousands."""

from gcdash.io.tables.cells import Number, is_number, numbers_in, read_cell
from gcdash.io.tables.headers import is_unit, says
from gcdash.io.tables.table import ChoiceError, Table, check_option
from gcdash.model.errors import quoted

DECIMAL_MARKS = {"point": "Decimal point: 1.5 and 1,500", "comma": "Decimal comma: 1,5 and 1.500"}
STARRED = {"skip": "Excluded, as in Prism", "keep": "Kept: the star is a footnote"}
_MARKS = {"point": ".", "comma": ",", ".": ".", ",": ","}


def read_column(
    table: Table,
    column: str,
    notes: list[str],
    decimal: str | None,
    starred: str | None = None,
    large: bool = True,
) -> list[Number | str]:
    """Each row's number, or the reason why it has none. What was assumed is added to `notes`.

    Unless `large`, no value can be in the thousands, and a lone mark is always the decimal one.
    """
    check_option("decimal", None if decimal in _MARKS else decimal, DECIMAL_MARKS)
    check_option("starred", starred, STARRED)
    cells, units = table.cells(column), table.beside(column)
    if says(units, "units?") and any(map(is_unit, table.cells(units, 100))):
        pairs = zip(cells, table.cells(units), strict=True)
        cells = [f"{cell} {unit}".strip() if is_number(cell) else cell for cell, unit in pairs]
    read = {cell: read_cell(cell) for cell in dict.fromkeys(cells)}
    read |= {cell: "starred, as excluded in Prism" for cell in read if starred == "skip" and is_starred(cell)}
    numbers = {cell: number for cell, number in read.items() if isinstance(number, Number)}
    if marked := next((cell for cell, n in numbers.items() if n.annotated), None):
        notes.append(f"Uncertainties and footnote marks, as in {quoted(marked)}, were dropped.")
    doubtful = {cell: (n, n.grouped) for cell, n in numbers.items() if large and n.grouped is not None}
    if table.separator is None:  # a workbook stores its true numbers with points, whatever people type
        doubtful = {cell: pair for cell, pair in doubtful.items() if pair[0].mark == "," or cell[0] == "'"}
    if doubtful:
        example, (number, grouped) = next(iter(doubtful.items()))
        mark = _MARKS[decimal] if decimal else _decimal_mark(table, list(numbers.values()), number.mark)
        if mark is None:
            where = f"{quoted(example)} on line {table.lines[cells.index(example)]}"
            text = f"{where} could be {number.value:g} or {grouped:g}."
            raise ChoiceError("decimal", f"{text} Is its decimal mark a point or a comma?", DECIMAL_MARKS)
        if number.mark != mark or mark == ",":
            value = number.value if number.mark == mark else grouped
            notes.append(f"{quoted(example)} in {quoted(column)} was read as {value:g}, and others likewise.")
        read |= {cell: n._replace(value=other) for cell, (n, other) in doubtful.items() if n.mark != mark}
    return [read[cell] for cell in cells]


def is_starred(cell: str) -> bool:
    """Prism puts one star after a value that was excluded."""
    return cell.endswith("*") and is_number(cell) and not cell.endswith("**")


def _decimal_mark(table: Table, numbers: list[Number], in_doubt: str) -> str | None:
    """The mark that the column's plain cases agree on; failing any, that of the other columns."""
    marks = _plain_marks(numbers)
    if table.separator is None:
        return "," if "," in marks else in_doubt if in_doubt in marks else None
    if not marks:
        for column in table.numeric_columns[:50]:
            marks |= _plain_marks(numbers_in(table.cells(column, 200)))
    if not marks and table.separator == "," and in_doubt == ".":
        return "."
    return marks.pop() if len(marks) == 1 else None


def _plain_marks(numbers: list[Number]) -> set[str]:
    return {number.mark for number in numbers if number.mark and number.grouped is None}
