import re
from pathlib import Path

import pytest

from gcdash import InputError
from gcdash.web.server import settings
from gcdash.web.server.settings import available_cpus, read_settings, unknown_variables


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


@pytest.mark.parametrize(("quota", "cpus"), [("max 100000", 16), ("250000 100000", 3), ("50000 100000", 1)])
def test_workers_follow_a_containers_quota(tmp_path, monkeypatch, quota, cpus):
    monkeypatch.setattr(settings, "usable_cores", lambda: 16)
    (tmp_path / "cpu.max").write_text(quota + "\n")
    assert available_cpus(tmp_path) == cpus


def test_the_docs_list_each_setting_once():
    page = (Path(__file__).parents[2] / "docs" / "deployment.md").read_text(encoding="utf-8")
    assert sorted(re.findall(r"^\| `GCDASH_(\w+)`", page, re.M)) == sorted(settings._NAMES)
