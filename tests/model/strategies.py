"""Hypothesis strategies over everything that is accepted."""

from hypothesis import strategies as st

from gcdash import PAPER_SPECTRUM, Parameters, Spectrum
from gcdash.model.parameters import BEYOND, SETTINGS
from gcdash.model.quantity import Choice
from gcdash.model.spectrum import FIRST_BIN, LAST_BIN


def _values(quantity):
    if isinstance(quantity, Choice):
        return st.sampled_from(list(quantity.choices))
    low, high = map(float, quantity.accepted)
    spread = st.floats(0, 1).map(
        lambda u: min(high, low * (high / low) ** u if low > 0 else low + u * (high - low))
    )
    return st.one_of(spread, st.floats(low, high), st.just(quantity.default))


@st.composite
def spectra(draw):
    first = draw(st.integers(FIRST_BIN, LAST_BIN))
    weights = draw(st.lists(st.integers(0, 1000), min_size=1, max_size=LAST_BIN - first + 1).filter(any))
    return Spectrum(
        first_bin=first,
        weights=tuple(weights),
        counted=draw(st.booleans()),
        name=draw(st.text(min_size=1, max_size=20)),
    )


@st.composite
def scenarios(draw, spectrum=st.just(PAPER_SPECTRUM), beyond=True):  # noqa: B008
    names = [name for name in SETTINGS if name not in BEYOND or (beyond and draw(st.booleans()))]
    values = {name: draw(_values(SETTINGS[name])) for name in names}
    if values.get("capacity"):
        values["n0"] = min(values["n0"], values["capacity"])
    values["affinity_share"] = min(values["affinity_share"], 1 - values["lethal_share"])
    return Parameters(**values, spectrum=draw(spectrum))
