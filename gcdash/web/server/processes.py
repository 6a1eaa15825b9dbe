"""Serving for real: gunicorn's forked workers on Linux, and waitress's threads elsewhere."""

import contextlib
import gc
import logging
import socket
import sys
from collections.abc import Callable
from typing import Any

from flask import Flask

from gcdash.model.errors import InputError
from gcdash.web.server.guards import MAX_CALLBACKS, MAX_UPLOADS
from gcdash.web.server.settings import Settings

_THREADS = MAX_CALLBACKS + MAX_UPLOADS + 6  # some to spare for static files, /healthz and saying "busy"


def listen(settings: Settings) -> socket.socket:
    """Claim the port, so that a clash is reported before anything slow is done."""
    try:
        family = socket.AF_INET6 if ":" in settings.host else socket.AF_INET
        return socket.create_server((settings.host, settings.port), family=family, backlog=1024)
    except (OSError, TypeError, UnicodeError) as error:
        cause = str(getattr(error, "strerror", None) or error).partition(" (while")[0]
        raise InputError(f"Cannot listen on {settings.host} port {settings.port}: {cause}.") from None


def run_server(server: Flask, listener: socket.socket, settings: Settings) -> None:
    """Serve until SIGTERM or Ctrl-C."""
    gc.freeze()  # the collector then leaves what is loaded alone, so that workers share its pages
    gc.enable()
    (run_gunicorn if sys.platform == "linux" else run_waitress)(server, listener, settings)


def run_waitress(server: Flask, listener: socket.socket, _settings: Settings) -> None:
    import waitress

    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    with contextlib.suppress(KeyboardInterrupt):
        waitress.serve(
            server,
            sockets=[listener],
            threads=_THREADS,
            connection_limit=400,
            max_request_body_size=server.config["MAX_CONTENT_LENGTH"],
        )


def run_gunicorn(server: Flask, listener: socket.socket, settings: Settings) -> None:
    from gunicorn.app.base import BaseApplication

    options = {
        "bind": f"fd://{listener.detach()}",
        "workers": settings.workers,
        "worker_class": "gthread",
        "threads": _THREADS,
        "keepalive": 5,
        "graceful_timeout": 5,  # under the 10 s after which `docker stop` kills
        "limit_request_line": 8190,  # the most that gunicorn allows, which bounds the length of a link
        "loglevel": "warning",
        "control_socket_disable": True,
    }

    class Application(BaseApplication):
        def load_config(self) -> None:
            for name in options.keys() & self.cfg.settings.keys():
                self.cfg.set(name, options[name])

        def load(self) -> Callable[..., Any]:
            return server

    Application().run()
