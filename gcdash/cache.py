"""Results on disk, shared by the workers. A fault here costs time, and never a wrong answer or an error.

Only bytes are stored, each with a checksum, and nothing is ever unpickled.
"""

import contextlib
import functools
import hashlib
import logging
import mmap
import os
import sqlite3
import struct
import threading
import time
from collections.abc import Callable, Iterable, Mapping
from importlib import metadata
from pathlib import Path
from typing import Any, TypeVar

import diskcache
from diskcache.core import DBNAME, MODE_RAW

log = logging.getLogger(__name__)

_Value = TypeVar("_Value")
_CHECKSUM_BYTES = 16
_LOCK_WAIT = 0.02  # seconds that a request waits for another's write
_LOCK_TRIES, _LOCK_SECONDS = 10, 2.0  # so many such waits in a row, over so long, make a fault
_REST = 3.0  # seconds for which a faulty cache is left alone
_LOG_INTERVAL = 3600.0


class _DamagedError(Exception):
    """What was read is not what was written."""


class _BytesOnly(diskcache.Disk):
    """Text keys and byte values, all inside the database. Any other row is damage."""

    def get(self, key: Any, raw: bool) -> Any:
        if not raw:
            raise _DamagedError("it holds a pickled key")
        return key

    def store(self, value: bytes, read: bool, key: Any = None) -> tuple[int, int, None, bytes]:
        return 0, MODE_RAW, None, value

    def fetch(self, mode: int, filename: str | None, value: Any, read: bool) -> bytes:
        if mode != MODE_RAW or not isinstance(value, bytes):
            raise _DamagedError("it holds an entry that is not plain bytes")
        return value

    def remove(self, file_path: str) -> None:
        """No entry of ours has a file, so a row that names one must not get it deleted."""


@functools.cache
def _code_digest() -> bytes:
    """Stands for the version of the model and all else that shapes a result."""
    digest = hashlib.blake2b(digest_size=32)
    for path in sorted(Path(__file__).parent.rglob("*.py")):
        digest.update(path.read_bytes())
    for package in ("numpy", "scipy", "numba", "dash", "plotly"):
        digest.update(metadata.version(package).encode())
    return digest.digest()


def cache_key(*parts: object) -> str:
    """A key for values whose `repr` says all about them. Keys change whenever gcdash does."""
    return hashlib.blake2b(ascii(parts).encode(), key=_code_digest(), digest_size=20).hexdigest()


def _checksum(key: str, value: bytes) -> bytes:
    return hashlib.blake2b(value, key=key.encode()[:64], digest_size=_CHECKSUM_BYTES).digest()


class Cache:
    """At most `size_limit` bytes in a private folder inside `folder`. Each process opens it on first use."""

    def __init__(self, folder: Path, size_limit: int) -> None:
        self._folder, self._size_limit = folder / "results", size_limit
        self._turn = threading.Lock()
        self._store: diskcache.Cache | None = None
        self._identity: tuple[int, int] | None = None
        self._rest_until = 0.0
        self._lock_waits: list[float] = []
        # Forked workers share these, so that whichever meets a fault first reports it, and no other.
        self._last_logged, self._was_opened = mmap.mmap(-1, 8), mmap.mmap(-1, 1)
        _code_digest()

    def get(self, key: str) -> bytes | None:
        return self.get_many([key]).get(key)

    def get_many(self, keys: Iterable[str]) -> dict[str, bytes]:
        """The values of those keys that have one."""

        def read(store: diskcache.Cache) -> dict[str, bytes]:
            entries = {key: entry for key in keys if (entry := store.get(key)) is not None}
            values = {key: entry[_CHECKSUM_BYTES:] for key, entry in entries.items()}
            if any(entries[key][:_CHECKSUM_BYTES] != _checksum(key, value) for key, value in values.items()):
                raise _DamagedError("an entry fails its checksum")
            return values

        return self._use(read) or {}

    def set(self, key: str, value: bytes) -> None:
        self.set_many({key: value})

    def set_many(self, entries: Mapping[str, bytes]) -> None:
        """Store all of them in one write, or none if together they are too large."""

        def write(store: diskcache.Cache) -> None:
            if store.volume() > store.size_limit:
                store.cull()
            with store.transact():
                for key, value in entries.items():
                    store.set(key, _checksum(key, value) + value)
            self._lock_waits.clear()

        if entries and sum(map(len, entries.values())) <= self._size_limit // 16:
            self._use(write)

    def remember(self, key: str, make: Callable[[], bytes]) -> bytes:
        """The value under `key`, which is made and stored if it is missing."""
        value = self.get(key)
        if value is None:
            value = make()
            self.set(key, value)
        return value

    def _use(self, action: Callable[[diskcache.Cache], _Value]) -> _Value | None:
        if time.monotonic() < self._rest_until or not self._turn.acquire(timeout=0.25):
            return None
        try:
            return action(self._open())
        except Exception as error:  # whatever the disk does, the caller computes the answer instead
            self._note(error)
            return None
        finally:
            self._turn.release()

    def _database_identity(self) -> tuple[int, int] | None:
        try:
            return os.getpid(), (self._folder / DBNAME).stat().st_ino
        except FileNotFoundError:
            return None

    def _open(self) -> diskcache.Cache:
        expected = self._was_opened[0]  # read first: another worker may be making the database just now
        identity = self._database_identity()
        if identity is None and expected:
            self._report("was deleted")
        if identity is None or identity != self._identity:
            self._store = None
        if self._store is None:
            for folder in (self._folder.parent, self._folder):
                folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            self._folder.chmod(0o700)
            # diskcache waits a minute for a lock when it opens, so look first.
            with contextlib.closing(sqlite3.connect(self._folder / DBNAME, timeout=_LOCK_WAIT)) as probe:
                probe.execute("BEGIN IMMEDIATE")
            journal = min(self._size_limit // 16, 2**22)
            self._store = diskcache.Cache(
                str(self._folder),
                timeout=_LOCK_WAIT,
                disk=_BytesOnly,
                size_limit=self._size_limit * 5 // 8,  # the rest is room for the journal and for one write
                cull_limit=0,
                sqlite_mmap_size=0,  # a mapped file that is cut short kills the process
                sqlite_cache_size=64,
                sqlite_synchronous=0,  # after a power cut the checksums catch what was lost
                sqlite_wal_autocheckpoint=journal // 4096,
                sqlite_journal_size_limit=journal,
            )
            self._identity, self._was_opened[0] = self._database_identity(), True
        return self._store

    def _note(self, error: Exception) -> None:
        now = time.monotonic()
        if isinstance(error, diskcache.Timeout) or "locked" in str(error):
            self._lock_waits = [*self._lock_waits[:_LOCK_TRIES], now]
            if len(self._lock_waits) < _LOCK_TRIES or now - self._lock_waits[0] < _LOCK_SECONDS:
                return  # most likely another worker's write
            self._report("cannot be written: it stays locked, or has become read-only")
        elif isinstance(error, OSError) or _is_the_disks_fault(error):
            self._report(f"cannot be written ({error})")
        else:
            self._report(f"is damaged ({error}), and is being replaced")
            if self._store is not None:
                self._store.close()  # Windows deletes no open file
            self._was_opened[0] = False
            for suffix in ("", "-wal", "-shm"):
                with contextlib.suppress(OSError):
                    (self._folder / (DBNAME + suffix)).unlink()
        self._store, self._rest_until = None, now + _REST

    def _report(self, fault: str) -> None:
        (last,) = struct.unpack("d", self._last_logged[:])
        if time.time() - last > _LOG_INTERVAL:
            self._last_logged[:] = struct.pack("d", time.time())
            log.warning(
                "The cache in %s %s. Answers are still right, but may be slower.", self._folder, fault
            )


def _is_the_disks_fault(error: Exception) -> bool:
    name = getattr(error, "sqlite_errorname", "")
    return name.startswith(
        ("SQLITE_FULL", "SQLITE_READONLY", "SQLITE_CANTOPEN", "SQLITE_IOERR", "SQLITE_PERM")
    )
