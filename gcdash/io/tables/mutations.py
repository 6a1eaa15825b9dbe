"""What kind of mutation each row describes, in one column or in several."""

import re

from gcdash.io.tables.cells import EMPTY, MISSING, numbers_in, read_cell
from gcdash.io.tables.headers import is_wild_type, says, words
from gcdash.io.tables.table import Table, plain

SINGLE, SEVERAL, WILD_TYPE = "single", "several mutations", "wild type, not a mutation"
NOT_SUBSTITUTION, UNRECOGNISED = "insertion, deletion or stop", "mutation not recognised"

_NAMES = "ala|arg|asn|asp|cys|gln|glu|gly|his|ile|leu|lys|met|phe|pro|ser|thr|trp|tyr|val"
_LETTERS = dict(zip(_NAMES.split("|"), "arndcqeghilkmfpstwyv", strict=True))
RESIDUE = f"{_NAMES}|[{''.join(_LETTERS.values())}]"
# Y33A, H:Y33A, Tyr33Ala, S30dR with an insertion code; E1(H)A, LI45G and TYRH33A with the chain inside.
_SUBSTITUTION = re.compile(
    rf"(?<![a-z0-9])(?:({_NAMES})[a-z]?|([a-z]{{1,2}}))(?:\(\w+\))?-?\d+(?:\.\d+)?[a-z]??(?:\(\w+\))?"
    rf"({_NAMES}|[a-z=])(?![a-z0-9])"
)
_SPACED = re.compile(  # Y 33 A, Tyr-33-Ala, Y33→A
    rf"(?<![a-z0-9])({RESIDUE})(?:[ _.-](\d+[a-z]?)[ _.-]|(\d+[a-z]?) ?(?:-?>|→) ?)({RESIDUE}|\*)(?![a-z0-9])"
)
_NEW_RESIDUE = rf"{RESIDUE}|[*_x-]|stop|del"
_WILD_TYPE = re.compile(r"(?:wt|wild[- _]?type|parent(?:al)?|germline|naive|native|none)(?![a-z0-9]).*")
_NOT_SUBSTITUTION = re.compile(r"(?<![a-z])(?:del|ins|dup|stop)|δ|\d(?:ter|fs|[*_x-](?![a-z0-9]))")
_MUTATION = "muts?|mutations?|mutants?|variants?|substitutions?|hgvs"
_COUNT = r"(?:n|num|no|number)(?: \w+)? (?:muts?|mutations|substitutions)"
_CHAIN = r"\b(?:heavy|light|kappa|lambda|alpha|beta|(?:ig ?|v)?[hlk]|[hl]c|[ab]|\d)\b|(?<=mut)[hlk]\b"


def mutation_kind(label: str) -> str:
    """Whether a label such as H:Y33A names one substitution, several, none, or something else."""
    text = (label if label.isascii() else plain(label))[:500].lower()
    found = _SUBSTITUTION.findall(text := text if text.isalnum() else _SPACED.sub(r"\1\2\3\4", text))
    changes = sum(_LETTERS.get(to, to) not in ("=", _LETTERS.get(long, short)) for long, short, to in found)
    if changes > 1:
        return SEVERAL
    if _NOT_SUBSTITUTION.search(text):
        return NOT_SUBSTITUTION
    if not found:
        return WILD_TYPE if _WILD_TYPE.fullmatch(text) else UNRECOGNISED
    if re.search(r"[,;+/]", text) and re.search(r"\d", _SUBSTITUTION.sub("", text)):
        return UNRECOGNISED  # a list, with an entry in some other notation
    return SINGLE if changes else WILD_TYPE


def columns_of(table: Table, choice: str) -> list[str]:
    """The columns that a choice such as "heavy + light" names."""
    names = [choice] if choice in table.columns else choice.split(" + ")
    return [table.find(name, "mutation_column") for name in names]


def kinds_and_labels(table: Table, choice: str) -> tuple[list[str], list[str]]:
    """The kind of each row, and what it is called. Columns for several chains are counted together."""
    each, labels = [], [table.cells(column) for column in columns_of(table, choice)]
    for column in columns_of(table, choice):
        cells, kind = _labels(table, column), _counted_kind if says(column, _COUNT) else mutation_kind
        kinds = {cell: kind(cell) for cell in set(cells)}
        kinds |= {cell: WILD_TYPE for cell in kinds if labels[1:] and read_cell(cell) in (EMPTY, MISSING)}
        each.append([kinds[cell] for cell in cells])
    if len(each) == 1:
        return each[0], labels[0]
    changed = ([kind for kind in row if kind != WILD_TYPE] or [WILD_TYPE] for row in zip(*each, strict=True))
    together = [SEVERAL if row[1:] and UNRECOGNISED not in row else min(row) for row in changed]
    return together, [" ".join(row) for row in zip(*labels, strict=True)]


def _labels(table: Table, column: str) -> list[str]:
    """A column's labels. Where it has only the new residue, the wild type's column completes them."""
    cells = table.cells(column)
    if not _holds(table, column, _NEW_RESIDUE):
        return cells
    for name in table.columns[:100]:
        site = r"\d+[a-z]?" + "|" * (is_wild_type(name) or says(name, "^(?:aa|residue|from|ref)$"))
        if name != column and _holds(table, name, rf"(?:[a-z]:)?(?:{RESIDUE})(?:{site})"):
            pairs = zip(table.cells(name), cells, strict=True)
            return [re.sub(r"\d.*", "", old) + "1" + new for old, new in pairs]
    return [f"b1{new}" for new in cells]  # B is no residue, so each row counts as a change


def _holds(table: Table, column: str, pattern: str) -> bool:
    cells = list(filter(None, table.cells(column, 100)))
    return sum(bool(re.fullmatch(pattern, cell.lower())) for cell in cells) > 0.8 * len(cells)


def mutant_column(table: Table) -> str | None:
    """The column of new residues, if there is one."""
    names = [n for n in table.columns[:100] if not is_wild_type(n) and not says(n, "chain")]
    names = [n for n in names if _holds(table, n, _NEW_RESIDUE)]
    fitting = [name for name in names if says(name, f"{_MUTATION}|mt|new|alt|to")]
    return next(iter(fitting or [n for n in names if n == table.columns[0] and table.row_count > 2]), None)


def find_mutation_column(table: Table) -> str | None:
    """The column whose cells most often read as mutations, with those of the other chains."""
    scores = {}
    for column in table.columns[:100]:
        cells = [] if column in table.numeric_columns else table.cells(column, 100)
        kinds = [mutation_kind(cell) for cell in cells if read_cell(cell) not in (EMPTY, MISSING)]
        found = sum(kind in (SINGLE, SEVERAL) for kind in kinds)
        if found and found >= 0.3 * (len(kinds) - kinds.count(WILD_TYPE)):
            scores[column] = found / len(cells) + says(column, _MUTATION)
    scores = scores or {column: 1 for column in table.numeric_columns if says(column, _COUNT)}
    if not scores:
        return mutant_column(table)
    best = max(scores, key=lambda column: scores[column])
    stems = {name: re.sub(_CHAIN, "", words(name)).split() for name in scores}
    return " + ".join(name for name in scores if stems[name] == stems[best] or _complete(table, name, best))


def _complete(table: Table, one: str, other: str) -> bool:
    """Whether each of two columns is filled in some row where the other is empty."""
    pairs = zip(table.cells(one, 100), table.cells(other, 100), strict=True)
    return {(bool(a), bool(b)) for a, b in pairs} >= {(True, False), (False, True)}


def _counted_kind(cell: str) -> str:
    counts = [number.value for number in numbers_in([cell])]
    return {0.0: WILD_TYPE, 1.0: SINGLE}.get(counts[0], SEVERAL) if counts else UNRECOGNISED
