"""Serving for real: gunicorn's forked workers on Linux, and waitress's threads elsewhere."""

import contextlib
import ctypes
import gc
import logging
import socket
import sys

from flask import Flask

from gcdash.web.server.guards import MAX_CALLBACKS, MAX_UPLOADS
from gcdash.web.server.password import MAX_IN_LINE
from gcdash.web.server.settings import Settings

PATIENCE = 15
"""The seconds after which a connection that has gone silent is dropped."""
_SPARE_THREADS = 6  # for static files, /healthz and saying "busy"
_M_ARENA_MAX = -8  # from glibc's malloc.h


def run_server(server: Flask, listener: socket.socket, settings: Settings) -> None:
    """Serve until Ctrl-C, SIGTERM or the closing of the terminal."""
    gc.freeze()  # the collector then leaves what is loaded alone, so that workers share its pages
    gc.enable()
    (run_gunicorn if sys.platform == "linux" else run_waitress)(server, listener, settings)


def run_gunicorn(server: Flask, listener: socket.socket, settings: Settings) -> None:
    from gcdash.web.server.workers import run_workers  # gunicorn is installed on Linux alone

    _allow_files(4096)  # a worker takes 1000 connections
    with contextlib.suppress(AttributeError):  # only glibc has this
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)  # or each thread keeps the memory that it has freed
    run_workers(server, listener, workers=settings.workers, threads=_threads(settings), patience=PATIENCE)


def run_waitress(server: Flask, listener: socket.socket, settings: Settings) -> None:
    """One thread does all the reading and writing here, so a slow device holds only its connection."""
    import waitress

    # A browser opens six connections. select() takes 1024 files, and an upload needs one of its own.
    files = min(_allow_files(4096), 1024)
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    with contextlib.suppress(KeyboardInterrupt):
        waitress.serve(
            server,
            sockets=[listener],
            threads=_threads(settings),
            connection_limit=500 if sys.platform == "win32" else files * 3 // 4,  # Windows selects 512
            channel_timeout=PATIENCE,
            cleanup_interval=1,
            outbuf_overflow=8_000_000,  # or each download of plotly.js would take a temporary file
            max_request_body_size=server.config["MAX_CONTENT_LENGTH"],
            log_socket_errors=False,  # a phone that leaves is no fault
        )


def _threads(settings: Settings) -> int:
    return MAX_CALLBACKS + MAX_UPLOADS + _SPARE_THREADS + (MAX_IN_LINE if settings.password else 0)


def _allow_files(wanted: int) -> int:
    """Raise the limit on open files, which macOS sets at 256, as far towards `wanted` as is allowed."""
    if sys.platform == "win32":
        return wanted
    import resource

    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    allowed = wanted if hard == resource.RLIM_INFINITY else min(wanted, hard)
    if soft != resource.RLIM_INFINITY and soft < allowed:
        try:
            resource.setrlimit(resource.RLIMIT_NOFILE, (allowed, hard))
        except (ValueError, OSError):
            return soft
    return allowed
