"""A column to numbers. Its cells settle between them whether 1,234 has a decimal mark or thousands."""

from collections.abc import Sequence

from gcdash.io.tables.cells import Number, is_number, read_cell
from gcdash.io.tables.headers import is_unit, says
from gcdash.io.tables.table import ChoiceError, Table
from gcdash.model.errors import quoted

DECIMAL_MARKS = {"point": "Decimal point: 1.5 and 1,500", "comma": "Decimal comma: 1,5 and 1.500"}
_MARKS = {"point": ".", "comma": ",", ".": ".", ",": ","}


def read_column(
    table: Table, column: str, notes: list[str], decimal: str | None = None, *, thousands: bool = True
) -> Sequence[Number | str]:
    """Each row's number, or the reason why it has none. What was assumed is added to `notes`.

    Without `thousands` no value can be so large, and a lone mark is always the decimal one.
    """
    if decimal and decimal not in _MARKS:
        text = f"The decimal mark must be point or comma, not {quoted(decimal)}."
        raise ChoiceError("decimal", text, DECIMAL_MARKS)
    cells = _with_units(table, column)
    read = {cell: read_cell(cell) for cell in dict.fromkeys(cells)}
    numbers = {cell: number for cell, number in read.items() if isinstance(number, Number)}
    if marked := next((cell for cell, number in numbers.items() if number.annotated), None):
        notes.append(
            f"Uncertainties and footnote marks in {quoted(column)} were dropped, as in {quoted(marked)}."
        )
    doubtful = {
        cell: (number, number.grouped)
        for cell, number in numbers.items()
        if thousands and number.grouped is not None and (table.separator is not None or number.mark == ",")
    }
    if doubtful:
        example, (number, grouped) = next(iter(doubtful.items()))
        mark = _MARKS[decimal] if decimal else _decimal_mark(table, list(numbers.values()), number.mark)
        if mark is None:
            raise ChoiceError(
                "decimal",
                f"{quoted(example)} on line {table.lines[cells.index(example)]} could be {number.value:g} or "
                f"{grouped:g}, and the table does not show which. Is its decimal mark a point or a comma?",
                DECIMAL_MARKS,
            )
        if number.mark != mark or mark == ",":
            value = number.value if number.mark == mark else grouped
            notes.append(f"{quoted(example)} in {quoted(column)} was read as {value:g}, and others likewise.")
        read |= {cell: n._replace(value=other) for cell, (n, other) in doubtful.items() if n.mark != mark}
    return [read[cell] for cell in cells]


def _with_units(table: Table, column: str) -> list[str]:
    """A column's cells, each with its unit where the next column is one of units."""
    cells = table.cells(column)
    beside = table.columns[table.columns.index(column) + 1 :][:1]
    if not beside or not says(beside[0], "units?") or not any(map(is_unit, table.cells(beside[0], 100))):
        return cells
    pairs = zip(cells, table.cells(beside[0]), strict=True)
    return [f"{cell} {unit}".strip() if is_number(cell) else cell for cell, unit in pairs]


def _decimal_mark(table: Table, numbers: Sequence[Number | str], in_doubt: str) -> str | None:
    """The mark that the column's plain cases agree on; failing any, that of the other columns."""
    marks = _plain_marks(numbers)
    if table.separator is None:  # a workbook stores its true numbers with points, whatever people type
        return "," if "," in marks else None
    if not marks:
        for column in table.numeric_columns[:50]:
            marks |= _plain_marks([read_cell(cell) for cell in table.cells(column, 200)])
    if not marks and table.separator == "," and in_doubt == ".":
        return "."
    return marks.pop() if len(marks) == 1 else None


def _plain_marks(numbers: Sequence[Number | str]) -> set[str]:
    return {n.mark for n in numbers if isinstance(n, Number) and n.mark and n.grouped is None}
