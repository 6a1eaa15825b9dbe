"""Reading a user's file from disk."""

import os

from gcdash.model.errors import InputError


def read_start(path: str | os.PathLike[str], limit: int) -> bytes:
    """At most `limit` bytes of a file, so that a huge one is refused without being read."""
    try:
        with open(path, "rb") as file:
            return file.read(limit)
    except OSError as error:
        raise InputError(f"Cannot read {os.fspath(path)}: {error.strerror}.") from None
