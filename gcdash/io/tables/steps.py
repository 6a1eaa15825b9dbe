"""How both readers settle their choices: step by step, asking whatever a step cannot decide."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

from gcdash.io.tables.selection import Filter
from gcdash.io.tables.table import ChoiceError, Question, Table


@dataclass(frozen=True, kw_only=True)
class CommonChoices:
    """None leaves a choice to the header. For the columns that a table may lack, "" says there is none."""

    filters: tuple[Filter, ...] = ()
    decimal: str | None = None
    """A key of `DECIMAL_MARKS`. It counts only for cells such as 1,234."""
    across: tuple[str, ...] | None = None
    """Columns to read together as the values, such as one for each mouse. () reads one column alone."""
    starred: str | None = None
    """A key of `STARRED`: what becomes of values such as 1.2*."""


Choices = TypeVar("Choices")


@dataclass(frozen=True)
class Guess(Generic[Choices]):
    """Choices filled in as far as is clear. The table can be read once there are no `questions`."""

    choices: Choices
    questions: tuple[Question, ...]
    notes: tuple[str, ...]

    def raise_first_question(self) -> None:
        """Raise `ChoiceError` if anything is still to be asked."""
        for question in self.questions:
            raise ChoiceError(question.field, question.text, question.options)


def settle(
    table: Table, choices: Choices, *steps: Callable[[Table, Choices, list[str]], Choices | Table]
) -> tuple[Table, Guess[Choices]]:
    """Take the steps, one of which makes the table long. Those after it wait until it has been taken."""
    questions: dict[str, Question] = {}
    notes: list[str] = []
    is_long = False
    for step in steps:
        try:
            if isinstance(result := step(table, choices, notes), Table):
                table, is_long = result, True
            else:
                choices = result
        except ChoiceError as error:
            questions.setdefault(error.field, error.question)
            if not is_long:
                break
    return table, Guess(choices, tuple(questions.values()), tuple(notes))
