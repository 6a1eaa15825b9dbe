"""The spectrum W: how affinity-changing mutations are shared among steps of binding energy."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from numbers import Integral, Real

import numpy as np

from gcdash.model.compiled import Floats, Ints, frozen
from gcdash.model.errors import InputError, quoted
from gcdash.model.notation import pretty
from gcdash.model.quantity import Quantity

BIN_WIDTH = 0.5
"""h, in kcal/mol. Bin k is centred on ΔX = k h."""
FIRST_BIN, LAST_BIN = -32, 16
"""The bins that a spectrum may use: ΔX from −16 to 8 kcal/mol."""
MAX_NAME_LENGTH = 80

CUT = Quantity(
    name="cut",
    label="Benefits cut at",
    unit="kcal/mol",
    default=-2.0,
    accepted=(FIRST_BIN * BIN_WIDTH, 0.0),
    help="Bins of larger benefit than this are left out, because a few outliers there can own the result.",
)


@dataclass(frozen=True, kw_only=True)
class Spectrum:
    """Weights of consecutive bins, starting at ΔX = `first_bin` × h. Positive ΔX is weaker binding.

    The weights may have any scale; where `counted` is set they are numbers of measured mutations. Bins
    centred below `cut` are kept here but left out of `share`, so that the cut can be moved later.
    """

    first_bin: int
    weights: tuple[float, ...]
    cut: float | None = None
    counted: bool = False
    name: str = field(default="Custom spectrum", compare=False)

    def __post_init__(self) -> None:
        weights = tuple(self.weights)
        for weight in weights:
            if isinstance(weight, bool) or not isinstance(weight, Real) or not 0 <= weight <= 1e15:
                raise InputError(f"A spectrum's weights must be from 0 to 10¹⁵, not {quoted(weight)}.")
        object.__setattr__(self, "weights", tuple(float(weight) for weight in weights))
        if not isinstance(self.first_bin, Integral):
            raise InputError(f"A spectrum's first bin must be a whole number, not {quoted(self.first_bin)}.")
        object.__setattr__(self, "first_bin", int(self.first_bin))
        if self.first_bin < FIRST_BIN or self.first_bin + len(self.weights) - 1 > LAST_BIN:
            low, high = pretty(FIRST_BIN * BIN_WIDTH), pretty(LAST_BIN * BIN_WIDTH)
            raise InputError(f"A spectrum's bins must lie between {low} and {high} kcal/mol.")
        if self.cut is not None:
            object.__setattr__(self, "cut", CUT.check(self.cut))
        if not isinstance(self.name, str) or len(self.name) > MAX_NAME_LENGTH:
            raise InputError(f"A spectrum's name must be text of at most {MAX_NAME_LENGTH} characters.")
        if not any(self.weights[self._bins_cut :]):
            reason = "the cut removes all of it" if any(self.weights) else "all its weights are 0"
            raise InputError(f"The spectrum is empty: {reason}.")

    @property
    def _bins_cut(self) -> int:
        return 0 if self.cut is None else max(0, math.ceil(self.cut / BIN_WIDTH) - self.first_bin)

    @property
    def weight_cut(self) -> float:
        """The weight that the cut removes: a number of rows, if `counted`."""
        return sum(self.weights[: self._bins_cut])

    @cached_property
    def steps(self) -> Ints:
        """The bin numbers in use, consecutive from the first with any weight to the last."""
        used = np.flatnonzero(self.weights[self._bins_cut :]) + self.first_bin + self._bins_cut
        return frozen(np.arange(used[0], used[-1] + 1, dtype=np.int64))

    @cached_property
    def delta_x(self) -> Floats:
        """ΔX of each bin in use, kcal/mol."""
        return frozen(self.steps * BIN_WIDTH)

    @cached_property
    def share(self) -> Floats:
        """W of each bin in use. It sums to 1."""
        kept = np.array(self.weights)[self.steps - self.first_bin]
        return frozen(kept / kept.sum())

    @property
    def beneficial_share(self) -> float:
        return float(self.share[self.steps < 0].sum())


def _paper_spectrum() -> Spectrum:
    """Fig. 1, rebuilt from the text (the two beneficial bins) and the supplement's fits (the rest)."""
    beneficial = [0.014, 0.035]
    edges = np.maximum((np.arange(LAST_BIN + 2) - 0.5) * BIN_WIDTH, 0)
    rest = -np.diff(0.48 * 1.87 * np.exp(-edges / 1.87))
    rest[0] += 0.18 * 0.43 * -math.expm1(-BIN_WIDTH / 2 / 0.43)
    rest *= (1 - sum(beneficial)) / rest.sum()
    # Rounded, so that the last digit of a machine's exp() cannot make one spectrum into two.
    return Spectrum(first_bin=-2, weights=(*beneficial, *rest.round(13)), name="The paper's spectrum")


PAPER_SPECTRUM = _paper_spectrum()
