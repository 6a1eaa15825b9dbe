"""gunicorn, made fit to face a class with no proxy in front of it.

Its threads read and write with no time limit, and wait five seconds on a connection that says nothing.
So a few devices that fall asleep would use them up. It also takes its terminal's closing for a reload.
"""

import contextlib
import errno
import os
import signal
import socket
import struct
import time
from typing import Any

from flask import Flask
from gunicorn.app.base import BaseApplication
from gunicorn.arbiter import Arbiter
from gunicorn.util import close_graceful
from gunicorn.workers.gthread import TConn, ThreadWorker

_SLOWEST = 2000  # bytes a second: a request that falls behind this for long is as good as silent


class _Socket(socket.socket):
    """A connection that ends when the other side stalls."""

    patience = 0
    lag = 0.0  # the seconds by which the request is behind the slowest pace

    def __init__(self, plain: socket.socket) -> None:
        super().__init__(fileno=plain.detach())
        # The kernel's time-outs run from the last byte that moved. Python's would bound a whole download.
        for option in (socket.SO_RCVTIMEO, socket.SO_SNDTIMEO):
            self.setsockopt(socket.SOL_SOCKET, option, struct.pack("ll", self.patience, 0))

    def recv(self, size: int, flags: int = 0) -> bytes:
        started = time.monotonic()
        with contextlib.suppress(BlockingIOError):
            if self.lag < self.patience:
                data = super().recv(size, flags)
                self.lag = max(0.0, self.lag + time.monotonic() - started - len(data) / _SLOWEST)
                return data
        self.lag = self.patience
        return b""

    def sendall(self, data: Any, flags: int = 0) -> None:
        try:
            super().sendall(data, flags)
        except (BlockingIOError, TimeoutError):
            raise BrokenPipeError(errno.EPIPE, "The reply is not being read") from None


class _Worker(ThreadWorker):
    def init_signals(self) -> None:
        super().init_signals()
        signal.signal(signal.SIGHUP, signal.SIG_IGN)  # the master decides

    def handle(self, conn: TConn) -> object:
        if not isinstance(conn.sock, _Socket):
            conn.sock = _Socket(conn.sock)
            # Until it speaks, a new connection waits in the worker's poller, and not in a thread.
            conn.wait_for_data = lambda _seconds: TConn.wait_for_data(conn, 0)
        conn.sock.lag = 0.0
        if not (kept := super().handle(conn)):
            # Wait for the other side's goodbye here, or the loop that serves everyone would.
            with contextlib.suppress(OSError):
                close_graceful(socket.socket(fileno=os.dup(conn.sock.fileno())))
                conn.sock.shutdown(socket.SHUT_RD)
        return kept


def run_workers(server: Flask, listener: socket.socket, *, workers: int, threads: int, patience: int) -> None:
    _Socket.patience = patience
    under_nohup = signal.getsignal(signal.SIGHUP) == signal.SIG_IGN
    options = {
        "bind": f"fd://{listener.detach()}",
        "workers": workers,
        "worker_class": _Worker,
        "worker_tmp_dir": "/dev/shm" if os.access("/dev/shm", os.W_OK) else None,  # the disk may be full
        "threads": threads,
        "keepalive": 5,
        "graceful_timeout": 5,  # under the 10 s after which `docker stop` kills
        "limit_request_line": 8190,  # the most that gunicorn allows, which bounds the length of a link
        "sendfile": False,  # it would go round `_Socket`
        "loglevel": "warning",
        "control_socket_disable": True,
    }

    class Application(BaseApplication):
        def load_config(self) -> None:
            for name, value in options.items():
                self.cfg.set(name, value)

        def load(self) -> Flask:
            return server

    class Master(Arbiter):
        def handle_hup(self) -> None:
            if not under_nohup:
                self.handle_int()

    Master(Application()).run()
