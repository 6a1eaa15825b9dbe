"""Whatever happens to the cache under a real server, answers stay right and the log says so once."""

import contextlib
import os
import random
import shutil
import sqlite3
import sys
import time

import pytest

import gcdash
from tests.support.requests_by_hand import assert_explore_is_right, finish
from tests.support.servers import SERVE, Server, wait_for

# Root ignores file modes unless it gives up that right.
UNPRIVILEGED = (
    ("setpriv", "--bounding-set=-dac_override", *SERVE)
    if sys.platform == "linux" and os.geteuid() == 0
    else SERVE
)


def database(server):
    return server.cache / "results" / "cache.db"


def damaged(server, _stack):
    for path in database(server).parent.glob("cache.db*"):
        if not path.name.endswith("shm"):
            with path.open("r+b") as file:
                file.write(random.Random(0).randbytes(path.stat().st_size))


def locked(server, stack):
    stack.enter_context(contextlib.closing(sqlite3.connect(database(server)))).execute("BEGIN EXCLUSIVE")


def full(server, _stack):
    """No file of the server's may grow past 20 kB, as on a full disk."""
    server.kill()
    limit = "import resource, sys; resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))"
    server.command = (sys.executable, "-c", f"{limit}; from gcdash.cli import main; main(['serve'])")
    server.start()


def read_only(server, _stack):
    server.kill()
    for path in database(server).parent.iterdir():
        path.chmod(0o400)
    server.command = UNPRIVILEGED
    server.start()


def deleted(server, _stack):
    shutil.rmtree(server.cache)


@pytest.mark.parametrize("fault", [damaged, locked, full, read_only, deleted])
def test_answers_stay_right(tmp_path, fault):
    with Server(tmp_path) as server, contextlib.ExitStack() as stack:
        strengths = (round(0.5 + step / 1000, 3) for step in range(3000))
        for _ in range(12):
            assert_explore_is_right(server, next(strengths))
        assert "cache" not in server.log
        fault(server, stack)

        def reported():
            for b in (0.5, next(strengths)):
                assert_explore_is_right(server, b)
            return "The cache in" in server.log

        wait_for(reported, 30)
        ensemble = gcdash.run_ensemble(gcdash.Parameters(n0=3000, x_in=0.5, t_max=365), migration=0.1)
        assert finish(server, "ensemble", "migration=0.1")["readout-recovered"] == str(ensemble.recovered)
        time.sleep(3.1)  # past the cache's rest, so that it is tried again
        for _ in range(10):
            reported()
        assert len(server.log.splitlines()) == 3, server.log  # two lines are from the start


def test_workers_share_a_cache_that_keeps_to_its_size(tmp_path):
    with Server(tmp_path, cache_mb=1) as server:
        for step in range(80):
            assert_explore_is_right(server, 0.5 + step / 100)
        assert 200_000 < sum(path.stat().st_size for path in database(server).parent.iterdir()) <= 1_000_000
        assert len(server.log.splitlines()) == 2
