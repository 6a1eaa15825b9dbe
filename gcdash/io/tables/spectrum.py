"""A table of measured mutation effects to a spectrum."""

import os
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from gcdash.io.tables.checks import find_warnings
from gcdash.io.tables.choices import STEPS, SpectrumChoices
from gcdash.io.tables.effects import read_effects
from gcdash.io.tables.loading import Source, open_table
from gcdash.io.tables.steps import settle
from gcdash.io.tables.table import ChoiceError, Reading, Table
from gcdash.io.tables.units import UNITS
from gcdash.model.notation import percent, pretty
from gcdash.model.parameters import QUANTITIES
from gcdash.model.spectrum import BIN_WIDTH, CUT, FIRST_BIN, LAST_BIN, MAX_NAME_LENGTH, Spectrum

_KT, _DEFAULT_NAME = QUANTITIES["kt"], "Your table"


@dataclass(frozen=True, kw_only=True)
class SpectrumReading(Reading):
    """A spectrum and how it was read. The rows used include those cut and those folded."""

    spectrum: Spectrum
    choices: SpectrumChoices
    rows_cut: int
    rows_folded: int
    """The rows of harm beyond the last bin, which went into it."""
    improving_share: float
    """The share in beneficial bins, before the cut."""
    warnings: tuple[str, ...]

    @property
    def sign_sentence(self) -> str:
        weaker = UNITS[str(self.choices.unit)].weaker(str(self.choices.sign))
        share = percent(self.improving_share, 2)
        return f"{weaker} means weaker binding: {share} of these mutations improve it"

    @property
    def among_used(self) -> list[str]:
        """What the cut and the last bin did to the rows used, in words."""
        words = []
        if (cut := self.spectrum.cut) is not None:
            words.append(f"{self.rows_cut:,} of them removed by the cut at {pretty(cut)} {CUT.unit}")
        if folded := self.rows_folded:
            words.append(f"{folded:,} of them put into the last bin, {LAST_BIN * BIN_WIDTH:g} {CUT.unit}")
        return words


def spectrum_from_table(
    table: Table,
    choices: SpectrumChoices | None = None,
    *,
    name: str = _DEFAULT_NAME,
    cut: float | None = CUT.default,
    kt: float = _KT.default,
) -> SpectrumReading:
    """Read a spectrum, guessing the choices not made. Where one is not clear, raise `ChoiceError`."""
    table, guess = settle(table, choices or SpectrumChoices(), *STEPS)
    guess.raise_first_question()
    choices = replace(guess.choices, sign=guess.choices.sign or UNITS[str(guess.choices.unit)].sign)
    effects = read_effects(table, choices, _KT.check(kt))
    # On an edge the even bin. Rounding first keeps a unit's last digits from deciding.
    bins = np.rint((effects.delta_x / BIN_WIDTH).clip(-1e6, 1e6).round(6)).astype(np.int64)
    if not (weights := effects.weights).any():
        raise ChoiceError("count_column", "Every count is 0, so the histogram is empty.")
    held = bins.clip(FIRST_BIN, LAST_BIN)
    removed = held * BIN_WIDTH < (-np.inf if cut is None else CUT.check(cut))
    if not weights[~removed].any():
        text = f"Read this way, every row gains more than the cut at {pretty(cut or 0)} kcal/mol allows. "
        text += "Check the unit and the sign, and that the values are changes from the wild type."
        raise ChoiceError("unit", text, UNITS)
    totals = np.bincount(held - FIRST_BIN, weights)
    first, last = np.flatnonzero(totals)[[0, -1]]
    spectrum = Spectrum(
        first_bin=first + FIRST_BIN,
        weights=tuple(float(f"{total:.12g}") for total in totals[first : last + 1]),
        cut=cut,
        counted=bool((weights % 1 == 0).all()),
        name=name[:MAX_NAME_LENGTH],
    )
    return SpectrumReading(
        spectrum=spectrum,
        choices=choices,
        rows_used=len(bins),
        skipped=effects.skipped,
        filtered=effects.filtered,
        rows_cut=int(removed.sum()),
        rows_folded=int((bins > LAST_BIN).sum()),
        improving_share=float(weights[bins < 0].sum() / weights.sum()),
        warnings=find_warnings(table, choices, effects, bins),
        notes=(*table.notes, *guess.notes, *effects.notes),
    )


def read_spectrum(
    source: Source,
    *,
    name: str | None = None,
    cut: float | None = CUT.default,
    kt: float = _KT.default,
    **choices: Any,
) -> SpectrumReading:
    """Read a path, bytes or pasted lines. `choices` are those of `read_table` and `SpectrumChoices`.

    >>> read_spectrum("Mutation,ddG\\nY33A,1.4\\nS31T,-0.4\\n", unit="kcal").spectrum.weights
    (1.0, 0.0, 0.0, 0.0, 1.0)
    """
    how = {key: choices.pop(key, None) for key in ("sheet", "encoding", "separator", "header_line")}
    table = open_table(source, **how)
    if name is None:
        is_path = isinstance(source, os.PathLike) or (isinstance(source, str) and "\n" not in source)
        name = os.path.basename(str(source)) if is_path else _DEFAULT_NAME
    return spectrum_from_table(table, SpectrumChoices(**choices), name=name, cut=cut, kt=kt)
