"""The one way in which inner loops are compiled, and the array types that they take."""

import contextlib
import pickle
import zlib
from collections.abc import Callable, Iterator
from importlib import resources
from importlib.resources.abc import Traversable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core.caching import CompileResultCacheImpl, FunctionCache
from numba.core.serialize import dumps
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]

_Function = TypeVar("_Function", bound=Callable[..., Any])


def _sources(folder: Traversable) -> Iterator[bytes]:
    for entry in sorted(folder.iterdir(), key=str):
        if entry.name.endswith(".py"):
            yield entry.read_bytes()
        elif entry.name != "__pycache__" and entry.is_dir():
            yield from _sources(entry)


_STAMP = zlib.crc32(b"".join(_sources(resources.files("gcdash.model"))))


class _Checked(CompileResultCacheImpl):
    """Machine code with a checksum. Loading it damaged could crash the process, or give wrong numbers."""

    def reduce(self, result: Any) -> tuple[int, bytes]:
        packed = dumps(super().reduce(result))
        return zlib.crc32(packed), packed

    def rebuild(self, context: Any, stored: tuple[int, bytes]) -> Any:
        checksum, packed = stored
        return super().rebuild(context, pickle.loads(packed)) if zlib.crc32(packed) == checksum else None


class _Cache(FunctionCache):
    """numba's cache, in which a damaged file or a full disk costs only the time to compile again."""

    _impl_class = _Checked

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except Exception:  # a damaged pickle can raise anything
            with contextlib.suppress(OSError):
                self.flush()  # so that the new code can be saved
            return None

    def save_overload(self, signature: Any, result: Any) -> None:
        with contextlib.suppress(Exception):
            super().save_overload(signature, result)


def compiled(function: _Function) -> _Function:
    """Compile with numba, releasing the GIL. The machine code is kept on disk where a folder is writable."""
    # numba names its cache files after this. On its own it would miss a change in another file.
    function.__qualname__ += f"_{_STAMP:08x}"
    dispatcher: Any = numba.njit(nogil=True)(function)
    with contextlib.suppress(RuntimeError):  # numba found nowhere to keep its cache
        dispatcher._cache = _Cache(function)
    return cast(_Function, dispatcher)


def frozen(array: NDArray[Any]) -> NDArray[Any]:
    """The same array, made read-only so that a result cannot be changed by accident."""
    array.flags.writeable = False
    return array
