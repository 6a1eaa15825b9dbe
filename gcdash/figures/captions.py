"""A scenario in a few words: under a picture, or as the name of a pin."""

import re
from collections.abc import Iterable
from typing import Any

from gcdash.io.links import View
from gcdash.io.options import OPTIONS
from gcdash.model.notation import pretty
from gcdash.model.parameters import SETTINGS, Parameters
from gcdash.model.quantity import Choice, Quantity
from gcdash.model.spectrum import PAPER_SPECTRUM, Spectrum

_MOST_IN_A_NAME = 3
_SUBSCRIPT = str.maketrans("0ailmnotx", "₀ₐᵢₗₘₙₒₜₓ")


def _setting(setting: Quantity | Choice, value: Any) -> str:
    if isinstance(setting, Choice):
        words = value if isinstance(value, tuple) else [value]
        return f"{setting.label}: {', '.join(setting.choices[word] for word in words)}"
    symbol = re.sub(r"<sub>(.*?)</sub>", lambda found: found[1].translate(_SUBSCRIPT), setting.symbol)
    number = "none" if value is None else str(int(value)) if setting.whole else pretty(value, 4)
    return f"{symbol or setting.label} = {number}"


def _spectrum(spectrum: Spectrum) -> str:
    name = "the paper's spectrum" if spectrum == PAPER_SPECTRUM else spectrum.name
    return name + ("" if spectrum.cut is None else f", cut at {pretty(spectrum.cut)}")


def caption(view: View, options: Iterable[str] = ()) -> list[str]:
    """All that shaped a result: the scenario, and the named options. It is plain text."""
    parameters = view.parameters
    return [
        *(_setting(SETTINGS[name], value) for name, value in parameters.brief_numbers().items()),
        *(_setting(OPTIONS[name], view[name]) for name in options),
        *[f"Spectrum: {_spectrum(parameters.spectrum)}"] * (parameters.spectrum != PAPER_SPECTRUM),
    ]


def pin_names(view: View) -> list[str]:
    """Each pin's own name; or else what sets it apart from the other scenarios, or from the defaults."""

    def words(parameters: Parameters, among: list[Parameters]) -> list[str]:
        apart = [name for name in SETTINGS if len({getattr(other, name) for other in among}) > 1]
        spectra = [_spectrum(parameters.spectrum)] * (len({other.spectrum for other in among}) > 1)
        return [_setting(SETTINGS[name], getattr(parameters, name)) for name in apart] + spectra

    def name_of(parameters: Parameters) -> str:
        found = words(parameters, [view.parameters, *(pin.parameters for pin in view.pins)])
        if len(found) > _MOST_IN_A_NAME:
            found = words(parameters, [parameters, view.parameters])
        found = found or words(parameters, [parameters, Parameters()]) or ["The defaults"]
        return ", ".join(found[:_MOST_IN_A_NAME]) + "…" * (len(found) > _MOST_IN_A_NAME)

    return [name_of(pin.parameters) if pin.name == f"Pin {pin.slot}" else pin.name for pin in view.pins]
