"""A cell's colour, by its affinity or by its family: a number on a scale that all three pictures share."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gcdash.figures import style
from gcdash.model.spectrum import BIN_WIDTH
from gcdash.model.stepper import STRONG_BELOW
from gcdash.studies.cells.center import FollowedCenter

_NEUTRAL = 4  # the place of X* in `style.AFFINITIES`
_SHADES = (0.3, 0.0, -0.2, -0.4)  # the share of white, or of black, by a cell's beneficial mutations


def _shaded(colour: str, white: float) -> str:
    channels = np.array(list(bytes.fromhex(colour[1:])))
    return "#" + bytes((channels * (1 - abs(white)) + 255 * max(white, 0)).round().astype(np.uint8)).hex()


_FAMILY_SHADES = tuple(_shaded(hue, white) for hue in style.FAMILIES for white in _SHADES)


class Colours:
    """The largest family at the end has the first hue to itself, and the next few differ from each other."""

    def __init__(self, center: FollowedCenter, by: str) -> None:
        self.by_family, self._center = by == "family", center
        self.palette = _FAMILY_SHADES if self.by_family else style.AFFINITIES
        # The scale stretches for a center that gets past its end, so that later sweeps are seen too.
        strongest = min(clone.x for clone in center.clones)
        self._step = max(BIN_WIDTH, strongest / (_NEUTRAL + 1 - len(style.AFFINITIES)))
        others = len(style.FAMILIES) - 1
        self._hues = 1 + np.random.default_rng(0).integers(others, size=center.founders + 1)
        families = [clone for clone in center.clones if clone.parent == 0]
        for rank, clone in enumerate(sorted(families, key=lambda clone: (-clone.cells, -clone.peak))):
            self._hues[clone.family] = rank and 1 + (rank - 1) % others

    def of(self, x: ArrayLike, family: ArrayLike, beneficial: ArrayLike) -> NDArray[np.uint8]:
        """Places in `palette`, for cells at this X − X*, of these families, with so many benefits."""
        if self.by_family:
            gains = np.asarray(beneficial)
            shade = np.where(gains < len(_SHADES), gains, 1 + (gains - 1) % (len(_SHADES) - 1))
            return (len(_SHADES) * self._hues[np.asarray(family)] + shade).astype(np.uint8)
        # Rounded away from X*, so that no strong cell is grey, and no weak one.
        x = np.asarray(x)
        steps = np.sign(x) * np.ceil(np.abs(x) / np.where(x < 0, self._step, BIN_WIDTH) + STRONG_BELOW)
        return (_NEUTRAL - steps).clip(0, len(self.palette) - 1).astype(np.uint8)

    def of_cells(self, cells: NDArray[Any], day: float) -> NDArray[np.uint8]:
        return self.of(self._center.x(cells["bin"], day), cells["family"], cells["beneficial"])

    @property
    def key(self) -> tuple[list[int], tuple[str, str]]:
        """Some places in `palette`, and the words for the two ends of their row."""
        if self.by_family:
            return list(range(len(_SHADES))), ("one hue a family", "darker as it improves")
        return list(range(len(self.palette))), ("weak binder", "strong binder")

    @property
    def scale(self) -> dict[str, Any]:
        """For a marker. Each colour has a flat stretch of the scale."""
        count = len(self.palette)
        stops = [
            [(place + end) / count, colour] for place, colour in enumerate(self.palette) for end in (0, 1)
        ]
        return {"colorscale": stops, "cmin": -0.5, "cmax": count - 0.5}
