import functools
import os
import re
from pathlib import Path

import pytest

from gcdash import InputError
from gcdash.studies import parallel
from gcdash.web.server import settings
from gcdash.web.server.settings import read_settings, unknown_variables


def test_by_default_it_binds_to_loopback_with_no_password():
    default = read_settings({"GCDASH_PASSWORD": ""})
    assert (default.host, default.port, default.url_prefix, default.password) == (
        "127.0.0.1",
        8050,
        "/",
        None,
    )


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("PORT", "http"),
        ("WORKERS", "0"),
        ("CACHE_MB", "1GB"),
        ("URL_PREFIX", "/a b/"),
        ("URL_PREFIX", "/../"),
        ("LESSON_DIR", "no/such/folder"),
    ],
)
def test_a_bad_setting_is_named(name, text):
    with pytest.raises(InputError, match=f"GCDASH_{name} must be"):
        read_settings({f"GCDASH_{name}": text})


def test_a_misspelt_setting_is_noticed():
    assert unknown_variables({"GCDASH_PASWORD": "x", "GCDASH_PORT": "1", "HOME": "/"}) == ["GCDASH_PASWORD"]


@pytest.mark.parametrize(
    ("groups", "files", "cores"),
    [
        ("0::/", {"cpu.max": "max 100000"}, 16),
        ("0::/", {"cpu.max": "250000 100000"}, 3),
        ("0::/lab.slice/gc.service", {"lab.slice/gc.service/cpu.max": "50000 100000"}, 1),
        ("0::/lab/gc", {"lab/cpu.max": "200000 100000", "lab/gc/cpu.max": "400000 100000"}, 2),
        ("0::/lab/gc", {"other/cpu.max": "100000 100000"}, 16),
        ("3:cpuset:/\n2:cpu,cpuacct:/gc", {"cpu/gc/cpu.cfs_quota_us": 4, "cpu/gc/cpu.cfs_period_us": 1}, 4),
        ("2:cpu:/docker/12ab", {"cpu/cpu.cfs_quota_us": 5, "cpu/cpu.cfs_period_us": 1}, 5),
        ("2:cpu:/", {"cpu/cpu.cfs_quota_us": -1, "cpu/cpu.cfs_period_us": 100000}, 16),
    ],
)
def test_cores_and_workers_follow_the_tightest_quota(tmp_path, monkeypatch, groups, files, cores):
    for name, text in {
        "proc/self/cgroup": groups,
        **{f"sys/fs/cgroup/{k}": v for k, v in files.items()},
    }.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"{text}\n")
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(16), raising=False)
    monkeypatch.setattr(parallel, "_quotas", functools.partial(parallel._quotas, str(tmp_path)))
    assert (parallel.usable_cores(), read_settings({}).workers) == (cores, min(cores + 1, 8))


def test_the_docs_list_each_setting_once():
    page = (Path(__file__).parents[2] / "docs" / "deployment.md").read_text(encoding="utf-8")
    assert sorted(re.findall(r"^\| `GCDASH_(\w+)`", page, re.M)) == sorted(settings._NAMES)
