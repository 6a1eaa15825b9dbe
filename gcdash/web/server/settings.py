"""The server's settings, from environment variables. `docs/deployment.md` lists them."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from gcdash.model.errors import InputError, quoted
from gcdash.studies.parallel import usable_cores

_PREFIX = "GCDASH_"
_NAMES = ("HOST", "PORT", "WORKERS", "CACHE_DIR", "CACHE_MB", "URL_PREFIX", "LESSON_DIR", "PASSWORD")
_MOST_DEFAULT_WORKERS = 8


@dataclass(frozen=True, kw_only=True)
class Settings:
    host: str
    port: int
    workers: int
    cache_dir: Path
    cache_bytes: int
    url_prefix: str
    """Begins and ends with a slash."""
    lesson_dir: Path | None
    password: str | None = field(repr=False)


def read_settings(environment: Mapping[str, str] = os.environ) -> Settings:
    """The settings, or an `InputError` that names the variable at fault. An empty one counts as unset."""
    given = {
        key.removeprefix(_PREFIX): text
        for key, text in environment.items()
        if key.startswith(_PREFIX) and text
    }

    def whole(name: str, default: int, low: int, high: int) -> int:
        text = given.get(name, str(default)).strip()
        if not (re.fullmatch(r"[0-9]{1,9}", text) and low <= int(text) <= high):
            raise InputError(
                f"{_PREFIX}{name} must be a whole number from {low} to {high}, not {quoted(text)}."
            )
        return int(text)

    prefix = given.get("URL_PREFIX", "").strip("/")
    if prefix and not all(re.fullmatch(r"[\w~-][\w.~-]*", part, re.ASCII) for part in prefix.split("/")):
        raise InputError(
            f"{_PREFIX}URL_PREFIX must be a path such as /gcdash/, not {quoted(given['URL_PREFIX'])}."
        )
    lesson_dir = Path(given["LESSON_DIR"]).expanduser() if "LESSON_DIR" in given else None
    if lesson_dir and not os.path.isdir(lesson_dir):
        raise InputError(f"{_PREFIX}LESSON_DIR must be a folder, and {lesson_dir} is not one.")
    return Settings(
        host=given.get("HOST", "127.0.0.1"),
        port=whole("PORT", 8050, 1, 65535),
        workers=whole("WORKERS", min(usable_cores() + 1, _MOST_DEFAULT_WORKERS), 1, 64),
        cache_dir=Path(
            os.path.expanduser(given.get("CACHE_DIR") or _default_cache_dir(environment))
        ).absolute(),
        cache_bytes=whole("CACHE_MB", 256, 1, 1_000_000) * 10**6,
        url_prefix=f"/{prefix}/" if prefix else "/",
        lesson_dir=lesson_dir,
        password=given.get("PASSWORD"),
    )


def unknown_variables(environment: Mapping[str, str] = os.environ) -> list[str]:
    """Variables that look like ours but are not: most likely misspelt."""
    return sorted(
        key for key in environment if key.startswith(_PREFIX) and key.removeprefix(_PREFIX) not in _NAMES
    )


def _default_cache_dir(environment: Mapping[str, str]) -> str:
    return os.path.join(
        environment.get("XDG_CACHE_HOME") or environment.get("LOCALAPPDATA") or "~/.cache", "gcdash"
    )
