"""The spectra that gcdash ships: two measured ones, and a family around the paper's.

`scripts/derive_spectra.py` derives the bin counts from the public files.
"""

import numpy as np

from gcdash.model.errors import InputError
from gcdash.model.notation import percent, pretty
from gcdash.model.quantity import Quantity
from gcdash.model.spectrum import BIN_WIDTH, CUT, PAPER_SPECTRUM, Spectrum

SKEMPI_SPECTRUM = Spectrum(
    name="SKEMPI 2.0 antibodies",
    first_bin=-10,
    weights=(1, 0, 2, 0, 1, 2, 4, 4, 21, 48, 194, 122, 107, 72, 54, 39, 20, 14, 15, 14, 6, 5, 3, 2, 3, 3),
    counted=True,
    cut=CUT.default,
)
"""The 756 antibody–antigen single mutations with exact Kd in SKEMPI 2.0 (Jankauskaitė et al. 2019)."""

DEWITT_SPECTRUM = Spectrum(
    name="DeWitt et al. 2025 scan",
    first_bin=-2,
    weights=(18, 73, 833, 146, 102, 26, 36, 17, 24, 5, 3),
    counted=True,
    cut=CUT.default,
)
"""The 1283 changes one nucleotide away from a naive antibody, in the scan of DeWitt et al. 2025."""

BENEFICIAL_SHARE = Quantity(
    name="beneficial_share",
    label="Beneficial share",
    default=0.049,
    accepted=(0, 0.5),
    slider=(0, 0.25),
    step=0.001,
    help="The share of affinity-changing mutations that strengthen binding.",
)
LARGEST_BENEFIT = Quantity(
    name="largest_benefit",
    label="Largest benefit",
    unit="kcal/mol",
    default=-1.0,
    accepted=(-4, -BIN_WIDTH),
    slider=(-4, -BIN_WIDTH),
    step=BIN_WIDTH,
    help="The last beneficial bin. Each bin out to it holds 0.4 of the one before, as in the paper's.",
)


def family_spectrum(
    *, beneficial_share: float = BENEFICIAL_SHARE.default, largest_benefit: float = LARGEST_BENEFIT.default
) -> Spectrum:
    """The paper's spectrum with another beneficial tail. The defaults give the paper's own shares."""
    share, largest = BENEFICIAL_SHARE.check(beneficial_share), LARGEST_BENEFIT.check(largest_benefit)
    if largest % BIN_WIDTH:
        raise InputError(f"largest_benefit must be a multiple of {BIN_WIDTH}, not {pretty(largest, 12)}.")
    paper, first_bin = PAPER_SPECTRUM.share, round(largest / BIN_WIDTH)
    tail = (paper[0] / paper[1]) ** np.arange(-first_bin)[::-1]
    rest = paper[PAPER_SPECTRUM.steps >= 0]
    weights = np.concatenate([share * tail / tail.sum(), (1 - share) * rest / rest.sum()])
    name = f"{percent(share)} beneficial, up to {pretty(largest)} kcal/mol"
    return Spectrum(first_bin=first_bin, weights=tuple(weights.round(13)), name=name)
