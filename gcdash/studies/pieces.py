"""Long work as a chain of short pieces, which a server can cache and hand out one at a time."""

from collections.abc import Iterator, Sequence
from typing import Any, Protocol, TypeVar

from numpy.typing import NDArray

Piece = dict[str, NDArray[Any]]
CARRIED = "carried"
"""The name for a bulky array that only the computing of the next piece needs."""
Answer_co = TypeVar("Answer_co", covariant=True)


class Plan(Protocol[Answer_co]):
    """A frozen description of some work. Its `repr` holds everything that changes the answer."""

    def compute(self, index: int, previous: Piece | None) -> Piece:
        """The piece after `previous`. It depends on the plan and `index` alone."""

    def share_done(self, piece: Piece) -> float:
        """How far the work has come with this piece: 1 for the last, and less for any other."""

    def assemble(self, pieces: Sequence[Piece]) -> Answer_co:
        """The answer so far, from the first pieces."""


def spent(piece: Piece) -> Piece:
    """What need be kept of a piece once the next one exists."""
    return {name: array for name, array in piece.items() if name != CARRIED}


def chain(plan: Plan[Any]) -> Iterator[Piece]:
    """All the pieces, in order."""
    piece, index = None, 0
    while piece is None or plan.share_done(piece) < 1:
        piece = plan.compute(index, piece)
        index += 1
        yield piece
