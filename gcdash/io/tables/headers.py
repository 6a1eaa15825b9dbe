"""What a column's name says about its values."""

import re
from functools import lru_cache

from gcdash.io.tables.cells import MOLAR, unit_of
from gcdash.io.tables.table import plain

ANIMAL = "mouse|mice|maus|animal|tier|rat|donor|subject|patient|sample|rep|replicate|run|exp|experiment"
GROUP = (
    "gro?upp?e?s?|genotype|strain|treat(?:ment|ed)|condition|cohort|arm|dose|antigen|adjuvant|immunogen|"
    "vaccine|immuni[sz]ed|tissue|organ|sex|isotype|subset|cell type"
)
GROUP_NAME = "wt|wild ?type|c?ko|ki|het|tg|cre|control|ctrl|(?:un)?treated|vehicle|pbs|mock|placebo"
TIME = "days?|dpi|time|timepoint|weeks?|hours?"
_UNIT, _NUMBER = "d|days?|dpi|tag|h|hrs?|hours?|hpi|w|wks?|weeks?", r"((?:(?<= )[-−])?\d+(?:[.,]\d+)?)"
_DAY = rf"(?i)(?<![a-z])(?:(?!h\d)({_UNIT})[ _.]?{_NUMBER}|{_NUMBER}[ _]?({_UNIT})(?![a-z]))"
_MINUS = re.compile(
    r"(?:(?<![^\s_(\[δ'])-(?! )|^- |\(-\) ?)(?=[(δdlp])|(?:\bx|[×*]) ?\(?-1\b|^\(?-1\)? ?[x×*]|\(-k[cj]|"
    r"(?<![a-z])(?:minus|neg|negative|negated|flipped|inverted|reversed)"
    r"(?![a-ce-km-oq-z]|[ _]?(?:=|ctrl|control|values|is |means))"
)
_KNOWN = "d?d ?g|p?k ?[da]|mutations?|mutants?|variants?|substitutions?|fold|affinity|days?|time|counts?"
_KNOWN += "|share|value|kcal|kj|log|mean|cells|d x"
_ERROR = re.compile(r"\b(?:sd|se|sem|std|stdev|st dev|stderr|err|errors?|uncertainty|deviation|sigma)\b|^±")
_SPREAD = "var|variance|ci|lower|upper|min|max|q [13]|percentile|z score|p value"
_WILD_TYPE = "k?d?wt|wild(?: ?type)?|parent|parental|germline|naive"
_LOG_CHANGE = "d (?:minus |neg |negative )?(?:log|pkd)|dpkd"
_RATIO = re.compile(r"\b(?:fold|ratio|relative|rel)\b")
_FACTOR = re.compile(r"(?:10 ?\^? ?\(?|\b1?e)([-+]\d\d?)\)?|[x×*] ?10 ?\^?(\d\d?)")


@lru_cache(maxsize=4096)
def words(name: str) -> str:
    """A name as words in lower case: ΔΔG_bind gives "dd g bind", and mean_dlog10Ka "mean d log 10 ka"."""
    text = plain(re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", name[:200])).replace("δ", " d ")
    text = re.sub(r"(?<![a-z])(minus|neg)(?=d|log)", r"\1 ", text).replace("p kd", " pkd")
    text = re.sub(r"(?<![a-z])(d|delta)?log(?=\d|k|[^a-z]|$)", r" \1 log ", text).replace("delta", " d ")
    text = " ".join(re.findall(r"[^\W\d_]+|\d+|[/±]", text))
    return re.sub(r"\b(?:d d ?g|ddg(?=\b|bind|exp|obs))", "dd g ", text).replace("  ", " ").strip()


def says(name: str, pattern: str) -> bool:
    """Whether the name has one of these words."""
    return bool(re.search(rf"\b(?:{pattern})\b", words(name)))


def is_known(name: str) -> bool:
    """Whether this is the kind of word that heads a column."""
    return len(name) <= 60 and says(name, _KNOWN)


def is_unit(cell: str) -> bool:
    text = plain(cell[:60]).strip("()[] ")
    return bool(unit_of(text) or re.fullmatch(r"units?|log ?10.*|a\.u\.|°c|[x×]? ?10\^?[-−]\d+ ?m", text))


def is_error(name: str) -> bool:
    """Whether the column holds uncertainties alone. In "ΔΔG ± SD" they come with the values."""
    return bool(_ERROR.search(re.sub(r"(?<=.) ±.*", "", words(name.replace("+/-", "±")))))


def is_spread(name: str) -> bool:
    return is_error(name) or says(name, _SPREAD)


def is_wild_type(name: str) -> bool:
    return says(name, _WILD_TYPE) and not _ratio_sides(name)


def is_kd(name: str) -> bool:
    rate = re.search(r"1/s|\bs ?\^?\(?[-−]1", plain(name))  # SPR software calls the off rate kd
    named = says(name, "k ?d|kd?wt|kd?mut") or (says(name, "affinity") and molar_scale(name) is not None)
    return named and not rate and not says(name, "log|ln|d|dd")


def effect_unit(name: str) -> str | None:
    """The key of the unit that the name states beyond doubt."""
    if says(name, "kcal|kcalmol") != says(name, "kj|kjmol"):
        return "kcal" if says(name, "kcal|kcalmol") else "kj"
    if says(name, "log|ln|d?pkd"):
        ka, kd, pkd = says(name, "k ?a"), says(name, "k ?d"), says(name, "d?pkd")
        change = says(name, _LOG_CHANGE) or bool(_ratio_sides(name))
        hyphen = re.search(r"delta[-−–]log", plain(name))  # which may be a minus
        if says(name, "log 2|ln") or hyphen or not (pkd or (ka != kd and (change or is_reversed(name)))):
            return None
        return "log10ka" if (ka or pkd) != is_reversed(name) else "log10kd"
    if sides := _ratio_sides(name):
        return "fold" if says(sides[1], _WILD_TYPE) != says(name, "k ?a") else "fold_ka"
    if _RATIO.search(words(name)):
        loss, gain = says(name, "loss|weaker"), says(name, "gain|improvement|tighter")
        return None if loss == gain else "fold" if loss else "fold_ka"
    return "kd" if is_kd(name) else None


def is_change(name: str) -> bool:
    """Whether the column looks like the effect of a mutation on binding, in any unit."""
    if is_spread(name) or says(name, "expr|expression|stability|folding|dh|ds|d [hs]"):
        return False
    ratio = _RATIO.search(words(name)) or _ratio_sides(name)
    return bool(ratio) or says(name, f"dd g|d ?g .* d ?g|d ?x|{_LOG_CHANGE}|d bind|d binding|d ?affinity")


def is_reversed(name: str) -> bool:
    """Whether the name turns the usual sign round: −ΔΔG, neg_ddG, Δ(−log Kd), or wild type less mutant."""
    text = re.sub("[−–—‐‑]", "-", plain(name))
    sides = _ratio_sides(name) if says(name, "log") else None
    backwards = re.search(r"(?:wt|wild.?type)\)? ?(?:-|_?minus_?) ?\S{0,5} ?(?:mut|var)", text)
    text = re.sub(r"((?:wt|type|mut|mutant)\)?[ _]?)minus", r"\1", text)  # a difference, and no sign
    return len(_MINUS.findall(text)) % 2 != bool(backwards or (sides and says(sides[0], _WILD_TYPE)))


def stated_sign(name: str) -> str | None:
    """The sign of weaker binding, where the name spells it out, as in "positive = tighter"."""
    good, bad = "tighter|stronger|better|improv|stabili|favou?r", "weaker|worse|destabili|unfavou?r"
    said = re.search(rf"\b(?:(positive)|negative) (?:values |is |means? )*(?:({good})|{bad})", words(name))
    return said and ("negative" if bool(said[1]) == bool(said[2]) else "positive")


def day_in(name: str) -> tuple[str, str] | None:
    """The time that a heading such as "WT, day 5" names, as a cell would hold it, and the heading's rest."""
    bare = None if says(name, f"{ANIMAL}|column|{GROUP}") else re.search(rf"(?<!\S){_NUMBER}$", name)
    if not (found := re.search(_DAY, name) or bare):
        return None
    unit = next((word for word in words(f"{found[0]} {name}").split() if re.fullmatch(_UNIT, word)), "d")
    number = next(part for part in found.groups() if part and not part.isalpha())
    return f"{number} {unit[0].replace('t', 'd')}", f"{name[: found.start()]} {name[found.end() :]}"


def molar_scale(name: str) -> float | None:
    """The concentration, in mol/L, that the column counts in: 10⁻⁹ for "Kd (nM)" and "Kd (10⁻⁹ M)"."""
    bare = re.sub(r"(?i)mol/|(?<![a-z])m(?=\d| to )|(?:^|to )m$", "", name)  # M may be a mouse or a residue
    units = [unit_of(word) for word in words(bare).split()]
    text = plain(name).replace("−", "-").replace("–", "-")
    units += [unit_of(unit) for unit in re.findall(r"\w?mol/l", text)]
    if not (unit := next((unit for unit in reversed(units) if unit in MOLAR), None)):
        return None
    factor = _FACTOR.search(text)
    # No Kd is 10⁹ M, so "Kd × 10⁹ (M)" and "Kd (10⁻⁹ M)" both mean nanomolar.
    return MOLAR[unit] * (10.0 ** -abs(int(factor[1] or factor[2])) if factor else 1)


def _ratio_sides(name: str) -> tuple[str, str] | None:
    """The two sides of a name such as "Kd mut/Kd wt", of which just one is the wild type."""
    above, _, below = words(name).partition("/")
    fits = re.match(r" (?:k|mut|var|wt|wild|parent)(?!cal|j)", below)
    return (above, below) if fits and says(above, _WILD_TYPE) != says(below, _WILD_TYPE) else None
