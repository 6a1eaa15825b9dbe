"""Long work on the server: one slice at a time, at low priority, so that sliders never wait for it."""

import contextlib
import io
import os
import sys
import threading
import time
from collections import OrderedDict
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

import numpy as np

from gcdash.cache import Cache, cache_key
from gcdash.studies.pieces import Piece, Plan, spent

Answer = TypeVar("Answer")

SLICE_SECONDS = 0.2
"""A request starts no new piece after this long. Between two requests, Dash takes about 0.04 s."""
MAX_WAITING = 6
"""The long requests that one process takes at once: one running, and the rest in line."""
_MEMORY_BYTES = 24_000_000
_ARRAY_BYTES = 2000  # charged for each array, which also bounds the number of small plans


class BusyError(Exception):
    """The server cannot answer yet. The page asks again."""


class UnfinishedError(BusyError):
    """The work has moved on by a slice, but is not done."""


def _lower_priority() -> None:
    if sys.platform == "linux":  # elsewhere this would slow the whole process
        with contextlib.suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, threading.get_native_id(), 5)


class Work:
    """One process's lane for long work, and its way to the cache."""

    def __init__(self, cache: Cache) -> None:
        self.cache = cache
        self._places = threading.BoundedSemaphore(MAX_WAITING)
        self._lane = ThreadPoolExecutor(1, "gcdash-work", _lower_priority)  # its thread starts on first use
        # Recent plans' pieces are also held here, so that long work gets ahead when the disk fails.
        self._recent: OrderedDict[str, tuple[list[Piece], int]] = OrderedDict()
        self._looking: set[int] = set()

    @contextlib.contextmanager
    def company(self) -> Iterator[Callable[[], int]]:
        """Yields a count of the threads that are in such a block just now, this one among them."""
        self._looking.add(threading.get_ident())
        try:
            yield self._looking.__len__
        finally:
            self._looking.discard(threading.get_ident())

    def in_lane(self, task: Callable[[], Answer]) -> Answer:
        """Run `task` when its turn comes, or raise `BusyError` if the line is full."""
        if not self._places.acquire(blocking=False):
            raise BusyError
        try:
            return self._lane.submit(task).result()
        finally:
            self._places.release()

    def advance(self, plan: Plan[Any]) -> list[Piece]:
        """The pieces that this process has, and one more slice of them. Call it in the lane."""
        stem, deadline = cache_key(plan), time.monotonic() + SLICE_SECONDS
        pieces, _ = self._recent.get(stem, ([], 0))
        while not pieces or plan.share_done(pieces[-1]) < 1:
            piece = self._next_piece(plan, f"{stem}-{len(pieces)}", pieces)
            pieces = [*pieces[:-1], *map(spent, pieces[-1:]), piece]
            if len(pieces) == 1 or time.monotonic() > deadline:  # the first picture should not wait
                break
        self._hold(stem, pieces)
        return pieces

    def finish(self, plan: Plan[Answer]) -> Answer:
        """The whole answer, or `UnfinishedError` after one more slice. Call it in the lane."""
        pieces = self.advance(plan)
        if plan.share_done(pieces[-1]) < 1:
            raise UnfinishedError
        return plan.assemble(pieces)

    def _next_piece(self, plan: Plan[Any], key: str, pieces: list[Piece]) -> Piece:
        if (stored := self.cache.get(key)) is not None:
            with np.load(io.BytesIO(stored), allow_pickle=False) as arrays:
                return dict(arrays)
        piece, packed = plan.compute(len(pieces), pieces[-1] if pieces else None), io.BytesIO()
        np.savez(packed, allow_pickle=False, **piece)
        self.cache.set(key, packed.getvalue())
        return piece

    def _hold(self, stem: str, pieces: list[Piece]) -> None:
        self._recent[stem] = (
            pieces,
            sum(array.nbytes + _ARRAY_BYTES for piece in pieces for array in piece.values()),
        )
        self._recent.move_to_end(stem)
        while len(self._recent) > 1 and sum(size for _, size in self._recent.values()) > _MEMORY_BYTES:
            self._recent.popitem(last=False)
