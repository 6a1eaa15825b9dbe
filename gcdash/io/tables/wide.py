"""One measure often runs across columns: one for each animal, day, residue or position. Making that long."""

import re
from collections import Counter, defaultdict
from dataclasses import replace
from statistics import mean, mode

from gcdash.io.tables import headers
from gcdash.io.tables.cells import numbers_in
from gcdash.io.tables.mutations import RESIDUE, mutant_column
from gcdash.io.tables.table import MAX_ROWS, ChoiceError, Row, Table, cell_at, listed, too_large

Columns = tuple[str, ...]
Taken = tuple[str | None, ...]
REPLICATE, DAY, MUTANT, POSITION = (f"{key} (header)" for key in ("Replicate", "Day", "Mutant", "Position"))
"""What the headings of such columns may be. Each names the column in which a long table holds them."""

_UNNAMED = re.compile(r"Column \d+|Unnamed: \d+|\.\.\.\d+")
_NUMBERED = r"(?<!\d)\d+(?=\s*(?:[(\[].*)?$)"
_MEAN = "(?<![a-z])(?:mean|average|avg|median)(?![a-z])"
_REPLICATED = f"(?:{headers.GROUP_NAME}|dd g|fold|score|value|cells|size|count|affinity|spleen|ln)$"
_MARKS = {
    REPLICATE: rf"(?<![a-z])(?:(?:{headers.ANIMAL}|gc|[mry#])[ _.#-]*\d+|(?:{headers.ANIMAL})[ _][a-z])"
    r"(?![a-z\d])|^\d+$",
    MUTANT: rf"(?:^|[ _])(?:{RESIDUE}|stop|del|[*-])$",
    POSITION: rf"(?:^|[ _])(?:[a-z]:)?(?:{RESIDUE})?\d+[a-z]?$",
}


def _headings(table: Table, taken: Taken = ()) -> dict[str, str]:
    """What each column of numbers is called. One without a name continues the one before it."""
    headings, last = {}, ""
    for name in table.columns:
        first = re.sub(r"\.\d+$", "", name)  # pandas numbers the repeats of a name
        if not _UNNAMED.fullmatch(name) and not (first == last and f"{first}.1" in table.columns):
            last = re.sub(r" \[column \d+\]$", "", name)
        if name in table.numeric_columns and name not in taken:
            headings[name] = last
        elif any(table.cells(name, 200)):
            last = ""
    return headings


def _stem(heading: str, mark: str) -> str:
    rest = re.sub(r"\( *\)", "", re.sub(mark, " ", heading, flags=re.IGNORECASE)).strip(" _:.,-")
    return re.sub(r"^\((.*)\)$", r"\1", re.sub("[ _]* [ _]*", " ", rest))


def across_key(table: Table, columns: Columns) -> str:
    """Whether these columns of a table of mutations are residues, positions or replicates."""
    for key in (MUTANT, POSITION) if mutant_column(table) else (MUTANT,):
        if len(columns) > 2 and all(re.search(f"(?i){_MARKS[key]}", name) for name in columns):
            return key
    return REPLICATE


def _stems(table: Table, headings: dict[str, str], key: str | None) -> dict[str, str]:
    """What is left of each heading without its replicate, day, residue or position."""
    if key == DAY:
        days = {name: headers.day_in(heading) for name, heading in headings.items()}
        return {name: _stem(day[1], _MARKS[REPLICATE]) for name, day in days.items() if day}
    stems = {name: _stem(heading, _MARKS[REPLICATE]) for name, heading in headings.items()}
    numbered: dict[str, dict[str, int]] = defaultdict(dict)
    for name, stem in stems.items():
        found, label = re.search(_NUMBERED, stem), table.labels[table.columns.index(name)]
        if found and (label.isdigit() or headers.says(stem[: found.start()], _REPLICATED)):
            numbered[_stem(stem, _NUMBERED)][name] = int(found[0])
    for stem, numbers in numbered.items():  # WT 1, WT 2, WT 3 count replicates, and WT 4, WT 30 may not
        if 1 < len(set(numbers.values())) == 1 + max(numbers.values()) - min(numbers.values()):
            stems |= dict.fromkeys(numbers, stem)
    if key is None:  # here two equal names may be two assays, and unnamed columns anything
        repeats = Counter(headings.values())
        stems |= {n: n for n, h in headings.items() if not h or ("[column" in n and repeats[h] < 3)}
        stems |= {n: n for n in filter(_UNNAMED.fullmatch, stems) if mode(table.cells(n, 200)) == ""}
        for mark in (MUTANT, POSITION):
            marked = tuple(name for name in headings if re.search(f"(?i){_MARKS[mark]}", name))
            if across_key(table, marked) == mark:
                stems |= {name: _stem(name, _MARKS[mark]) for name in marked}
    return stems


def measures(table: Table, key: str | None, taken: Taken, across: Columns | None) -> dict[str, Columns]:
    """The measures by name, each with the columns that it runs across; () for a plain column.

    `key` is what the headings may be; None for mutations. With an `across` of (), every column is plain.
    """
    headings, sets = _headings(table, taken), defaultdict(list)
    for name, stem in ({n: n for n in headings} if across == () else _stems(table, headings, key)).items():
        sets[stem].append(name)
    found: dict[str, Columns] = {}
    for stem, names in sets.items():
        if len({headings[name] for name in names}) > 1:  # beside numbered ones, a bare name is their mean
            names = [name for name in names if headings[name] != stem] or names
        if names[1:] or key == DAY:
            found[stem if stem and (stem in names or stem not in headings) else _span(names)] = tuple(names)
        elif (measure := _stem(stem, _MEAN)) == stem or len(sets.get(measure, ())) < 2:
            found[names[0]] = ()
    return found


def _span(names: list[str]) -> str:
    return " to ".join(dict.fromkeys((names[0], names[-1])))


def choose(
    table: Table, sets: dict[str, Columns], across: Columns | None, found: list[str], field: str, what: str
) -> tuple[str, Columns | None]:
    """The name and the columns of the values: those given as `across`, else of the one measure found."""
    if across:
        columns: list[str] = []
        for ends in ([name] if name in table.columns else name.split("..", 1) for name in across):
            places = sorted(table.columns.index(table.find(end, "across")) for end in ends)
            columns += [name for name in table.columns[places[0] : places[-1] + 1] if name not in columns]
        named = [name for name in columns if not _UNNAMED.fullmatch(name)]
        if len({(headers.effect_unit(name), headers.molar_scale(name) or 1) for name in named}) > 1:
            raise ChoiceError("across", f"By their names, {listed(columns)} are not in one unit.")
        return next((name for name in sets if {*sets[name]} == {*columns}), _span(columns)), tuple(columns)
    if len(found) != 1:
        text = f"Which column holds {what}{': ' * bool(found)}{listed(found, 'or')}?{table.advice}"
        raise ChoiceError(field, text, dict.fromkeys([*found, *sets]) or table.columns)
    own = sets.get(name := table.find(found[0], field, also=sets), ())
    pair = len(own) == 2 and (field == "column" or not any(table.labels))
    if len(own) in (2, 3) and _UNNAMED.fullmatch(own[1]) and (pair or may_be_errors(table, *own)):
        raise ChoiceError("across", f"Are {listed(own)} replicates, or a value and its error?", own)
    return name, own or across


def may_be_errors(table: Table, values: str, *others: str) -> bool:
    """Whether one of the other columns is never negative, and nearly always far smaller than the values."""
    for other in others:
        cells = zip(table.cells(values, 200), table.cells(other, 200), strict=True)
        pairs = [(pair[0].value, pair[1].value) for pair in map(numbers_in, cells) if len(pair) == 2]
        if pairs and min(b for _, b in pairs) >= 0 and mean(b < 0.6 * abs(a) for a, b in pairs) >= 0.7:
            return True
    return False


def lengthened(table: Table, name: str, across: Columns, key: str, notes: list[str]) -> Table:
    """The table with a row for each filled cell of these columns: the other cells, its heading, and it."""
    if not across:
        return table
    if table.row_count * len(across) > MAX_ROWS:
        raise too_large(MAX_ROWS, "values")
    headings = {column: column if key == REPLICATE else re.split("[ _]", column)[-1] for column in across}
    if key == DAY:
        headings = {c: (headers.day_in(h) or (h,))[0] for c, h in (headings | _headings(table)).items()}
    places = [(table.columns.index(column), headings[column]) for column in across]
    kept = {i: column for i, column in enumerate(table.columns) if column not in (*across, name, key)}
    rows, lines = list[Row](), list[int]()
    for row, line in zip(table.rows, table.lines, strict=True):
        others = [cell_at(row, i) for i in kept]
        rows += [(*others, heading, cell) for i, heading in places if (cell := cell_at(row, i))]
        lines += [line] * (len(rows) - len(lines))
    if not rows:
        raise ChoiceError("across", f"There is nothing in {listed(across)}.", table.columns)
    notes.append(f"{listed(across, limit=4)} were read together. Each of their cells counts as a row.")
    columns = (*kept.values(), key, name)
    numeric = (*(column for column in table.numeric_columns if column in kept.values()), name)
    return replace(table, columns=columns, labels=columns, numeric_columns=numeric, rows=rows, lines=lines)
