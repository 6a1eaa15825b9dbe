"""Whatever befalls the machine code on disk, the answer is right."""

import errno
import runpy

import numba
import pytest
from numba.core import caching


def flip_a_byte(data):
    at = data.index(b"ELF" if b"ELF" in data else b"add") + 70  # within the machine code
    return data[:at] + bytes([data[at] ^ 1]) + data[at + 1 :]


@pytest.fixture
def start(tmp_path, monkeypatch):
    """Runs a compiled function as a new process would. Returns whether its code came from the disk."""
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.syspath_prepend(tmp_path)
    source = "from gcdash.model.compiled import compiled\n@compiled\ndef add(a, b):\n    return a + b\n"
    (tmp_path / "adder.py").write_text(source)

    def start():
        add = runpy.run_path(str(tmp_path / "adder.py"), run_name="<dynamic>")["add"]
        assert add(2, 3) == 5
        return bool(add.stats.cache_hits)

    return start


@pytest.mark.parametrize(
    ("suffix", "damage"),
    [
        ("nbi", lambda data: b""),
        ("nbc", lambda data: b""),
        ("nbi", lambda data: data[:-20]),
        ("nbc", lambda data: bytes(len(data))),
        ("nbc", flip_a_byte),
    ],
)
def test_a_damaged_file_is_compiled_again_and_replaced(start, tmp_path, suffix, damage):
    assert not start()
    (file,) = tmp_path.rglob(f"*.{suffix}")
    file.write_bytes(damage(file.read_bytes()))
    assert [start(), start()] == [False, True]


def test_a_full_disk_only_means_that_nothing_is_kept(start, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(caching.IndexDataCacheFile, "_open_for_write", full)
        assert [start(), start()] == [False, False]
    assert [start(), start()] == [False, True]
