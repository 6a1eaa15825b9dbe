"""Real gcdash servers on loopback, for the tests and the benchmarks."""

import contextlib
import os
import re
import signal
import socket
import subprocess
import sys
import time
from pathlib import Path

import psutil

ROOT = Path(__file__).parents[2]
SERVE = (sys.executable, "-m", "gcdash", "serve")
AS_ON_A_MAC = "processes.run_gunicorn = processes.run_waitress"


def serve_after(code):
    """The command to serve, once `code` has run with `processes` imported."""
    before = f"from gcdash.web.server import processes; {code}"
    return sys.executable, "-c", f"{before}; import runpy; runpy.run_path('app.py', run_name='__main__')"


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def is_free(port):
    try:
        socket.create_server(("127.0.0.1", port)).close()
    except OSError:
        return False
    return True


def wait_for(condition, seconds=120):
    """The first true value of `condition()`."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"{condition} did not come true in {seconds} s")
        time.sleep(0.02)
    return value


def clean_environment():
    return {key: value for key, value in os.environ.items() if not key.startswith("GCDASH_")}


class Server:
    """`gcdash serve` with its cache and log in `folder`. Keywords are its GCDASH_ settings."""

    def __init__(self, folder, command=SERVE, cwd=ROOT, **settings):
        self.folder, self.command, self.cwd = Path(folder), command, cwd
        self.folder.mkdir(parents=True, exist_ok=True)
        self.port, self.cache = free_port(), self.folder / "cache"
        settings = {"cache_dir": self.cache, "port": self.port, **settings}
        self.environment = clean_environment() | {
            f"GCDASH_{key.upper()}": str(v) for key, v in settings.items()
        }

    def start(self):
        with (self.folder / "log").open("w") as log:
            self.process = subprocess.Popen(
                self.command, env=self.environment, cwd=self.cwd, stdout=log, stderr=log
            )

        def address():
            assert self.process.poll() is None, self.log
            return re.search(r"gcdash is at (\S+)", self.log)

        self.url = wait_for(address, 600)[1]  # the first start compiles the model
        return self

    @property
    def log(self):
        return (self.folder / "log").read_text(encoding="utf-8")

    @property
    def workers(self):
        return [
            child
            for child in psutil.Process(self.process.pid).children(recursive=True)
            if child.status() != "zombie"
        ]

    @property
    def largest_worker_mb(self):
        return max(worker.memory_info().rss for worker in self.workers) / 1e6

    def stop(self):
        """Ask it to stop, and return its exit status."""
        self.process.send_signal(signal.SIGTERM)
        try:
            return self.process.wait(20)
        finally:
            self.kill()

    def kill(self):
        """Kill it and its workers, and return only when another server could take the port."""
        if self.process.poll() is None:
            master = psutil.Process(self.process.pid)
            master.suspend()  # or it may fork a worker after they have been listed
            wait_for(lambda: master.status() in (psutil.STATUS_STOPPED, psutil.STATUS_ZOMBIE), 30)
            for process in [*master.children(recursive=True), master]:
                with contextlib.suppress(psutil.NoSuchProcess):
                    process.kill()
        self.process.wait()
        wait_for(lambda: is_free(self.port), 30)  # dying workers hold it for some milliseconds more

    __enter__ = start

    def __exit__(self, *_):
        self.kill()
