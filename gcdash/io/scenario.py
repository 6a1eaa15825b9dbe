"""A scenario as flat keys and values: what links, scenario files and JSON output have in common.

The parameters go under their own names; those beyond the paper only while they are on.
A spectrum other than the paper's adds up to three keys:

    spectrum        skempi | dewitt | family:SHARE:LARGEST | counts:FIRST_ΔX:N,N,… | shares:FIRST_ΔX:W,W,…
    cut             a ΔX, or "none"; where it is missing, counts are cut at the default and shares are not
    spectrum_name   what to call counts or shares
"""

import dataclasses
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from gcdash.io.numbers import exact, parse_stored
from gcdash.measured.spectra import (
    BENEFICIAL_SHARE,
    DEWITT_SPECTRUM,
    LARGEST_BENEFIT,
    SKEMPI_SPECTRUM,
    family_spectrum,
)
from gcdash.model.errors import InputError, quoted
from gcdash.model.parameters import SETTINGS, Parameters
from gcdash.model.quantity import Choice, Quantity
from gcdash.model.spectrum import BIN_WIDTH, CUT, PAPER_SPECTRUM, Spectrum

SPECTRUM_KEYS = ("spectrum", "cut", "spectrum_name")
SCENARIO_KEYS = (*SETTINGS, *SPECTRUM_KEYS)
NAMED_SPECTRA = {"paper": PAPER_SPECTRUM, "skempi": SKEMPI_SPECTRUM, "dewitt": DEWITT_SPECTRUM}
NO_CUT = "none"
_MAX_SPECTRUM_LENGTH = 1500


def load_scenario(values: Mapping[str, object]) -> Parameters:
    """Parameters from numbers or their text. A missing key takes its default; an unknown one is refused."""
    for key in values:
        if key not in SCENARIO_KEYS:
            raise InputError(f"{quoted(key)} is not a parameter. These are: {', '.join(SCENARIO_KEYS)}.")
    numbers = {name: load_number(values[name], q) for name, q in SETTINGS.items() if name in values}
    cut = values.get("cut")
    spectrum = _load_spectrum(
        _text(values, "spectrum", "paper"),
        cut if cut is None else NO_CUT if str(cut).lower() == NO_CUT else load_number(cut, CUT),
        _text(values, "spectrum_name", ""),
    )
    return Parameters(spectrum=spectrum, **numbers)


def dump_scenario(parameters: Parameters) -> dict[str, float | str]:
    return {**parameters.numbers(), **dump_spectrum(parameters.spectrum)}


def load_number(value: object, setting: Quantity | Choice) -> Any:
    """A setting's value from a link or a file, checked."""
    if isinstance(value, str) and isinstance(setting, Quantity):
        return parse_stored(value, setting)
    return setting.check(value)


def dump_spectrum(spectrum: Spectrum) -> dict[str, float | str]:
    """The keys that describe a spectrum; none for the paper's."""
    values: dict[str, float | str] = {}
    uncut = dataclasses.replace(spectrum, cut=None)
    for key, named in NAMED_SPECTRA.items():
        if spectrum.name == named.name and uncut == dataclasses.replace(named, cut=None):
            values["spectrum"] = key
    if not values and (family := family_settings(uncut)):
        values["spectrum"] = f"family:{exact(family[0])}:{exact(family[1])}"
    if not values:
        kind, first = "counts" if spectrum.counted else "shares", exact(spectrum.first_bin * BIN_WIDTH)
        values["spectrum"] = f"{kind}:{first}:{','.join(map(exact, spectrum.weights))}"
        values["spectrum_name"] = spectrum.name
    if spectrum.cut is not None or spectrum.counted:
        values["cut"] = NO_CUT if spectrum.cut is None else spectrum.cut
    return {} if values == {"spectrum": "paper"} else values


def family_settings(spectrum: Spectrum) -> tuple[float, float] | None:
    """The beneficial share and largest benefit that make this spectrum, if it is one of the family."""
    share, largest = round(sum(spectrum.weights[: -spectrum.first_bin]), 10), spectrum.first_bin * BIN_WIDTH
    if not (BENEFICIAL_SHARE.accepts(share) and LARGEST_BENEFIT.accepts(largest)):
        return None
    member = family_spectrum(beneficial_share=share, largest_benefit=largest)
    return (share, largest) if (member.weights, member.name) == (spectrum.weights, spectrum.name) else None


def _text(values: Mapping[str, object], key: str, default: str) -> str:
    text = values.get(key, default)
    if not isinstance(text, str) or len(text) > _MAX_SPECTRUM_LENGTH:
        raise InputError(f"{key} must be text of at most {_MAX_SPECTRUM_LENGTH} characters.")
    return text


@lru_cache(maxsize=256)
def _load_spectrum(text: str, cut: float | str | None, name: str) -> Spectrum:
    text = text.strip().lower()
    spectrum = NAMED_SPECTRA.get(text) or _written_out(text)
    if cut is None and spectrum.counted:
        cut = CUT.default
    if cut is not None:
        spectrum = dataclasses.replace(spectrum, cut=None if isinstance(cut, str) else cut)
    return dataclasses.replace(spectrum, name=name) if name else spectrum


def _written_out(text: str) -> Spectrum:
    kind, *parts = text.split(":")
    if kind not in ("family", "counts", "shares") or len(parts) != 2:
        raise InputError(
            f"spectrum must be {', '.join(NAMED_SPECTRA)}, family:SHARE:LARGEST, counts:FIRST:N,N,… or "
            f"shares:FIRST:W,W,…, not {quoted(text)}."
        )
    if kind == "family":
        return family_spectrum(
            beneficial_share=parse_stored(parts[0], BENEFICIAL_SHARE),
            largest_benefit=parse_stored(parts[1], LARGEST_BENEFIT),
        )
    try:
        first_bin, weights = float(parts[0]) / BIN_WIDTH, tuple(map(float, parts[1].split(",")))
    except ValueError:
        raise InputError(f"The spectrum's bins must be numbers, not {quoted(text)}.") from None
    if not first_bin.is_integer():
        raise InputError(
            f"The spectrum's first ΔX must be a multiple of {BIN_WIDTH}, not {quoted(parts[0])}."
        )
    return Spectrum(first_bin=int(first_bin), weights=weights, counted=kind == "counts")
