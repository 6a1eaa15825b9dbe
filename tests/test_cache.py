import contextlib
import copy
import os
import pickle
import shutil
import sqlite3
import stat

import pytest

from gcdash import Parameters, Spectrum
from gcdash import cache as cache_module
from gcdash.cache import Cache, cache_key


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setattr(cache_module, "_REST", 0)
    return Cache(tmp_path / "cache", 1_000_000)


def edit(tmp_path, statement, *values):
    with contextlib.closing(sqlite3.connect(tmp_path / "cache/results/cache.db")) as database, database:
        database.execute(statement, values)


class Trap:
    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return os.mkdir, (str(self.path),)


def test_two_users_of_one_folder_share_entries_in_private(cache, tmp_path):
    assert cache.remember("a", lambda: b"first") == b"first"
    assert Cache(tmp_path / "cache", 1_000_000).remember("a", lambda: b"second") == b"first"
    assert stat.S_IMODE((tmp_path / "cache/results").stat().st_mode) == 0o700


def test_keys_differ_with_everything_that_matters(monkeypatch):
    spectra = [
        Spectrum(first_bin=-2, weights=(1, 2), **facts) for facts in ({}, {"cut": -0.5}, {"name": "Mine"})
    ]
    scenarios = [
        Parameters(),
        Parameters(b=0.7 + 1e-15),
        Parameters(kt=0.6),
        *(Parameters(spectrum=s) for s in spectra),
    ]
    keys = {cache_key(scenario) for scenario in scenarios}
    monkeypatch.setattr(cache_module, "_code_digest", lambda: b"another version")
    assert len(keys | {cache_key(Parameters())}) == 7


def test_nothing_is_unpickled(cache, tmp_path):
    cache.set("a", b"right")
    edit(tmp_path, "UPDATE Cache SET mode = 4, value = ?", pickle.dumps(Trap(tmp_path / "sprung")))
    assert cache.remember("a", lambda: b"computed") == b"computed"
    assert not (tmp_path / "sprung").exists()


def test_a_changed_entry_is_never_believed(cache, tmp_path, caplog):
    cache.set("a", b"for a")
    edit(tmp_path, "UPDATE Cache SET key = 'b'")
    assert cache.get("b") is None
    assert "checksum" in caplog.text
    cache.set("b", b"for b")
    assert cache.get("b") == b"for b"


@pytest.mark.parametrize("first", ["busy", "idle"])
def test_a_deletion_is_logged_once_whichever_worker_comes_first(cache, tmp_path, caplog, first):
    workers = {"busy": cache, "idle": copy.copy(cache)}  # as a fork leaves them, with one shared memory
    cache.set("a", b"before")
    assert caplog.text == ""
    shutil.rmtree(tmp_path / "cache")
    workers.pop(first).set("a", b"after")
    assert workers.popitem()[1].get("a") == b"after"
    assert caplog.text.count("was deleted") == 1


def test_replacing_a_damaged_cache_is_no_deletion(cache, tmp_path, caplog, monkeypatch):
    monkeypatch.setattr(cache_module, "_LOG_INTERVAL", -1)
    cache.set("a", b"for a")
    edit(tmp_path, "UPDATE Cache SET key = 'b'")
    assert cache.remember("b", lambda: b"for b") == b"for b"
    assert ["is damaged" in message for message in caplog.messages] == [True]


def test_it_stays_within_its_size_and_keeps_the_newest(cache, tmp_path):
    for number in range(300):
        cache.set(str(number), os.urandom(1000 + 197 * number))
        assert sum(path.stat().st_size for path in (tmp_path / "cache/results").iterdir()) <= 1_000_000
    assert cache.get("0") is None
    assert cache.get("299") is not None
