"""The errors that gcdash shows to people."""

from gcdash.model.notation import pretty


class InputError(ValueError):
    """Input that gcdash refuses. The message names the cause and is fit to show as it is."""


class OffScaleError(InputError):
    """A run whose cells spread over more affinities than can be followed."""

    def __init__(
        self,
        message: str = "With these settings the cells spread over affinities far beyond any real antibody. "
        "Shorten the time limit, or use a spectrum with fewer or smaller benefits.",
    ) -> None:
        super().__init__(message)


def unchecked_growth(day: float, cells: float) -> OffScaleError:
    """The error of a run that passes recovery with no capacity, until its numbers are too large to hold."""
    return OffScaleError(
        f"With nothing to check it, the population outgrows what can be computed: {pretty(cells, 1)} cells "
        f"by day {pretty(day)}. Set a capacity, stop at recovery, or shorten the time limit."
    )


def sendable(text: str) -> str:
    """Someone's text with "?" for each half of a surrogate pair, which UTF-8 cannot hold."""
    return text.encode(errors="replace").decode()


def quoted(text: object, limit: int = 40) -> str:
    """Someone's input, shortened and in quotation marks, for use inside a message."""
    shown = sendable(str(text)[: limit + 1])
    return f"“{shown}”" if len(shown) <= limit else f"“{shown[:limit]}…”"
