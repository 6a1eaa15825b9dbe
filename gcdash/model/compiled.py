"""The one way in which inner loops are compiled, and the array types that they take."""

import zlib
from collections.abc import Callable
from importlib import resources
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]

_Function = TypeVar("_Function", bound=Callable[..., Any])
_FOLDERS = (resources.files("gcdash.model"), resources.files("gcdash.model") / "chance")
_SOURCES = sorted((f for folder in _FOLDERS for f in folder.iterdir() if f.name.endswith(".py")), key=str)
_STAMP = zlib.crc32(b"".join(file.read_bytes() for file in _SOURCES))


def compiled(function: _Function) -> _Function:
    """Compile with numba, releasing the GIL. The machine code is kept on disk where a folder is writable."""
    # numba names its cache files after this. On its own it would miss a change in another file.
    function.__qualname__ += f"_{_STAMP:08x}"
    try:
        return cast(_Function, numba.njit(cache=True, nogil=True)(function))
    except RuntimeError:  # numba found nowhere to keep its cache
        return cast(_Function, numba.njit(nogil=True)(function))


def frozen(array: NDArray[Any]) -> NDArray[Any]:
    """The same array, made read-only so that a result cannot be changed by accident."""
    array.flags.writeable = False
    return array
