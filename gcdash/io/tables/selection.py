"""Choosing rows: by the value of another column, and by the kind of mutation."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from gcdash.io.tables.cells import Number, read_cell
from gcdash.io.tables.headers import is_wild_type, says
from gcdash.io.tables.table import ChoiceError, Table, Tally, listed, plain
from gcdash.model.errors import quoted

SINGLE, SEVERAL, WILD_TYPE = "single", "several mutations", "wild type, not a mutation"
NOT_SUBSTITUTION, UNRECOGNISED = "insertion, deletion or stop", "mutation not recognised"

_RESIDUE = "ala|arg|asn|asp|cys|gln|glu|gly|his|ile|leu|lys|met|phe|pro|ser|thr|trp|tyr|val"
# Y33A, H:Y33A, Tyr33Ala, S30dR with an insertion code, E1(H)A and LI45G with the chain inside.
_SUBSTITUTION = re.compile(
    rf"(?<![a-z0-9])(?:({_RESIDUE})|([a-z]{{1,2}}))(?:\(\w+\))?-?\d+(?:\.\d+)?[a-z]??(?:\(\w+\))?"
    rf"({_RESIDUE}|[a-z=])(?![a-z0-9])"
)
_WILD_TYPE = re.compile(r"(?:wt|wild[- _]?type|parent(?:al)?|germline|naive|native|none)(?![a-z0-9]).*")
_NOT_SUBSTITUTION = re.compile(r"(?<![a-z])(?:del|ins|dup|stop)|δ|\d(?:ter|fs|[*-](?!\w))")
_TRUTH = {"true": "1", "false": "0"}


@dataclass(frozen=True)
class Filter:
    """Keeps the rows whose cell is `value`, or has it within. Letter case and outer spaces do not count."""

    column: str
    value: str | float | bool
    contains: bool = False

    def __str__(self) -> str:
        return f"{quoted(self.column)} {'contains' if self.contains else 'is'} {quoted(self.value)}"


def distinct_values(table: Table, column: str, limit: int = 100) -> list[tuple[str, int]]:
    """A column's commonest values with their numbers of rows, at most `limit` of them."""
    return Counter(table.cells(column)).most_common(limit)


def filter_rows(table: Table, filters: Iterable[Filter], tally: Tally) -> list[int]:
    """The positions of the rows that pass every filter. The others are counted in `tally`."""
    kept = list(range(table.row_count))
    for rule in filters:
        cells = table.cells(table.find(rule.column, "filters"))
        part, wanted = plain(str(rule.value)), _comparable(str(rule.value))
        passing = {c for c in set(cells) if (part in plain(c) if rule.contains else wanted == _comparable(c))}
        failing = [i for i in kept if cells[i] not in passing]
        if len(failing) == len(kept):
            values = [value for value, _ in Counter(cells[i] for i in kept).most_common(100)]
            raise ChoiceError(
                "filters", f"No row is left in which {rule}. There it is {listed(values, 'or')}."
            )
        if failing:
            reason = f"{quoted(rule.column)} {'lacks' if rule.contains else 'is not'} {quoted(rule.value)}"
            tally.add(reason, cells[failing[0]], table.lines[failing[0]], len(failing))
        kept = [i for i in kept if cells[i] in passing]
    return kept


def _comparable(text: str) -> str | float:
    """TRUE equals true, and 7 equals 7.0."""
    text = plain(text)
    number = read_cell(_TRUTH.get(text, text))
    return number.value if isinstance(number, Number) and not (number.unit or number.annotated) else text


def mutation_kind(label: str) -> str:
    """Whether a label such as H:Y33A names one substitution, several, none, or something else."""
    text = (label if label.isascii() else plain(label))[:500].lower()
    found = _SUBSTITUTION.findall(text)
    changes = sum(after not in ("=", long or short) for long, short, after in found)
    if changes > 1:
        return SEVERAL
    if _NOT_SUBSTITUTION.search(text):
        return NOT_SUBSTITUTION
    if not found:
        return WILD_TYPE if _WILD_TYPE.fullmatch(text) else UNRECOGNISED
    if re.search(r"[,;+/]", text) and re.search(r"\d", _SUBSTITUTION.sub("", text)):
        return UNRECOGNISED  # a list, with an entry in some other notation
    return SINGLE if changes else WILD_TYPE


def mutation_labels(table: Table, column: str) -> list[str]:
    """A column's labels. Where it has only the new residue, the wild type's column completes them."""
    cells = table.cells(column)
    originals = [name for name in table.columns[:100] if name != column and is_wild_type(name)]
    original = next((name for name in originals if _holds_residues(table, name)), None)
    if original is None or not _holds_residues(table, column):
        return cells
    return [f"{before}1{after}" for before, after in zip(table.cells(original), cells, strict=True)]


def _holds_residues(table: Table, column: str) -> bool:
    return all(re.fullmatch(rf"[a-z*-]|{_RESIDUE}", cell.lower()) for cell in table.cells(column, 100))


def mutation_kinds(table: Table, column: str) -> list[str]:
    """The kind of each row, from its label or from a column that counts mutations."""
    cells = mutation_labels(table, column)
    kind = _counted_kind if _counts_mutations(column) else mutation_kind
    kinds = {cell: kind(cell) for cell in set(cells)}
    return [kinds[cell] for cell in cells]


def find_mutation_column(table: Table) -> str | None:
    """The column whose cells most often read as mutations, a fitting name deciding between equals."""
    best, best_score = None, 0.0
    for column in table.columns[:100]:
        if column not in table.numeric_columns:
            kinds = [mutation_kind(cell) for cell in table.cells(column, 100)]
            share = sum(kind in (SINGLE, SEVERAL) for kind in kinds) / len(kinds)
            score = share + says(column, "mut|mutations?|mutants?|variants?|substitutions?|hgvs")
            if share >= 0.3 and score > best_score:
                best, best_score = column, score
    counts = filter(_counts_mutations, table.numeric_columns)
    residues = (
        name for name in table.columns if says(name, "mut|mutant|mutation") and _holds_residues(table, name)
    )
    return best or next(counts, None) or next(residues, None)


def _counts_mutations(column: str) -> bool:
    return says(column, "(?:n|num|no|number)(?: of| aa)? (?:muts?|mutations|substitutions)")


def _counted_kind(cell: str) -> str:
    number = read_cell(cell)
    if isinstance(number, str):
        return UNRECOGNISED
    return {0.0: WILD_TYPE, 1.0: SINGLE}.get(number.value, SEVERAL)
