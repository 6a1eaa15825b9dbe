"""The glossary, and the finding of its terms in a lesson's text."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass


@dataclass(frozen=True)
class Term:
    name: str
    meaning: str
    also: tuple[str, ...] = ()
    """Other words that stand for it in running text."""

    @property
    def words(self) -> str:
        """The name without the symbol that may follow its comma."""
        return self.name.partition(",")[0].strip()

    @property
    def anchor(self) -> str:
        return "term-" + re.sub(r"\W+", "-", self.words.lower())

    @property
    def pattern(self) -> str:
        phrases = (r"\s+".join(map(re.escape, phrase.split())) for phrase in (self.words, *self.also))
        return rf"(?<![\w-])(?:{'|'.join(phrases)})s?(?![\w-])"


GLOSSARY = (
    Term("Affinity, Ka", "How tightly an antibody binds its antigen. Larger is tighter."),
    Term("Affinity maturation", "The rise in affinity during an immune response."),
    Term("All or none", "A center's cells tend to be nearly all weak or mostly strong, and seldom a mix."),
    Term(
        "Antibody",
        "The protein with which a B cell recognises its target. Each cell makes one kind.",
        ("antibodies",),
    ),
    Term("Antigen", "The foreign molecule that an antibody binds."),
    Term("B cell", "The white blood cell that makes antibodies."),
    Term(
        "Binding energy, X",
        "Affinity on a log scale, in kcal/mol. Lower is tighter: −1.4 kcal/mol is tenfold.",
        ("kcal/mol",),
    ),
    Term(
        "Bottleneck", "The low point of the population, between the founders' decline and the mutants' rise."
    ),
    Term("Capacity, K", "The number of cells at which crowding kills as fast as cells divide."),
    Term(
        "Ceiling, X<sub>0</sub>",
        "The binding energy at which a cell always finds antigen. Binding more tightly earns it no more.",
    ),
    Term("Clone", "All the cells that descend from one cell, such as the first with some mutation."),
    Term("Family", "All the cells that descend from one founder.", ("families",)),
    Term("Founders", "The cells that are present when mutation and selection begin.", ("founder",)),
    Term("Germinal center", "A cluster of some thousands of B cells that divide, mutate and are selected."),
    Term("Half-life", "The time in which the amount of antigen halves."),
    Term("Improvement", "Affinity summed over all cells at the end, divided by the same sum at the start."),
    Term("Lethal mutagenesis", "Mutation so frequent that no line of cells can last."),
    Term("Median", "The middle value: half are above it, and half below."),
    Term("Migration", "The moving of a cell from one germinal center to another."),
    Term(
        "Neutral affinity, X*",
        "The binding energy at which cells die just as fast as they are born. Their mutant daughters are "
        "mostly weaker, so a population that starts there still shrinks at first.",
        ("neutral",),
    ),
    Term("Recovery", "The population's return to its starting size. The paper's reaction stops there."),
    Term("Selection strength, b", "How much faster a cell dies for each kcal/mol of weaker binding."),
    Term("Spectrum, W", "How often mutations change the binding energy by each amount."),
    Term("Spleen", "The organ that holds the germinal centers here: some hundreds of them, side by side."),
    Term("Stepper", "The paper's calculation of the typical course, in small steps of time."),
    Term(
        "Survival probability",
        "The chance that at least one founder's line lasts, when every birth and death is left to luck.",
    ),
)


class Linker:
    """Finds terms in a lesson's texts, one text after another. Only a term's first mention counts."""

    def __init__(self, own: Iterable[Term] = ()) -> None:
        self._terms = sorted(with_own(own), key=lambda term: -len(term.words))  # the longest match wins
        self._pattern = re.compile("|".join(f"({term.pattern})" for term in self._terms), re.IGNORECASE)
        self._seen: set[Term] = set()

    def split(self, text: str) -> Iterator[tuple[str, Term | None]]:
        """All of `text` in pieces, each with the term that it names, if any."""
        done = 0
        for match in self._pattern.finditer(text):
            term = self._terms[(match.lastindex or 1) - 1]
            if term not in self._seen:
                self._seen.add(term)
                yield text[done : match.start()], None
                yield match[0], term
                done = match.end()
        yield text[done:], None


def with_own(own: Iterable[Term]) -> list[Term]:
    """The glossary in order, with lessons' own terms. One of those takes the place of its namesake."""
    terms = {term.anchor: term for term in (*GLOSSARY, *own)}
    return [terms[anchor] for anchor in sorted(terms)]
