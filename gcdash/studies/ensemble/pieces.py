"""What a piece of an ensemble holds, and how the pieces' courses come onto one grid of days."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from gcdash.model.chance.centers import SIZE, STRONG_FRACTION, Centers, Courses, Spleen
from gcdash.model.chance.step import CENTER
from gcdash.model.compiled import Floats, Ints
from gcdash.studies.pieces import CARRIED, Piece

COURSE_KEYS = ("course_size", "course_strong")
SUMMARY_KEYS = ("fate", "t_end", "affinity", "recovery_day")

_POINTS = 64  # watched steps for each doubling of the time
_CENTER_KEYS = tuple(CENTER.names or ())


def watched_steps(steps: int) -> Ints:
    """The steps at which courses are kept: each of the first 128, every second of the next 128, every
    fourth of the next 256, and so on, and the last. Any stretch from the start is thus well resolved.
    """
    candidates = np.arange(steps)
    return np.append(candidates[candidates % _stride(candidates) == 0], steps)


def shown_points(watched: Ints, typical_end: float) -> Ints:
    """The positions in `watched` that are evenly spaced up to the step `typical_end`, and all beyond."""
    shown = watched % _stride(np.array(typical_end)) == 0
    shown[-1] = True
    return np.flatnonzero(shown)


def _stride(steps: Ints | Floats) -> Ints:
    return 2 ** np.log2(np.maximum(steps / _POINTS, 1)).astype(np.int64)


def pack_courses(courses: Courses) -> Piece:
    return {
        "course_size": courses[:, :, SIZE].copy(),
        "course_strong": courses[:, :, STRONG_FRACTION].astype(np.float16),
    }


def join_courses(pieces: Sequence[Piece], key: str, *, in_time: bool) -> NDArray[np.float32]:
    """Slices of time go side by side. Blocks of centers are stacked, each holding its last values."""
    parts = [piece[key] for piece in pieces]
    if in_time:
        return np.concatenate(parts, axis=1, dtype=np.float32)
    points = np.arange(max(part.shape[1] for part in parts))
    return np.concatenate([part.take(points, axis=1, mode="clip") for part in parts], dtype=np.float32)


def pack_summaries(centers: Centers) -> Piece:
    return {key: centers[key].copy() for key in SUMMARY_KEYS}


def pack_spleen(spleen: Spleen) -> Piece:
    """The counts are whole, so they go in the narrowest type that holds them."""
    narrow = np.min_scalar_type(int(spleen.cells.max(initial=0)))
    return {key: spleen.centers[key].copy() for key in _CENTER_KEYS} | {
        "step": np.array(spleen.step),
        "first_bin": np.array(spleen.first_bin),
        CARRIED: spleen.cells.astype(narrow),
    }


def unpack_spleen(piece: Piece) -> Spleen:
    centers = np.zeros(len(piece["fate"]), CENTER)
    for key in _CENTER_KEYS:
        centers[key] = piece[key]
    return Spleen(int(piece["step"]), centers, int(piece["first_bin"]), piece[CARRIED].astype(np.float64))
