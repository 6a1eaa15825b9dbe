import socket
from types import SimpleNamespace

import psutil
import pytest

from gcdash import InputError
from gcdash.web.server.addresses import greeting, link_for_others, listen
from gcdash.web.server.settings import read_settings
from tests.support.servers import free_port

LAPTOP = {
    "lo0": "127.0.0.1",
    "en5": "169.254.7.7",  # a cable with nothing at its end
    "docker0": "172.17.0.1",
    "utun3": "10.8.0.2",
    "en1": "192.168.9.9",  # switched off
    "en0": "192.168.1.23",
}


def on(host, **more):
    return read_settings({"GCDASH_HOST": host, **{f"GCDASH_{k.upper()}": str(v) for k, v in more.items()}})


@pytest.fixture
def adapters(monkeypatch):
    adapters = dict(LAPTOP)

    def addresses():
        return {name: [SimpleNamespace(family=socket.AF_INET, address=at)] for name, at in adapters.items()}

    monkeypatch.delenv("container", raising=False)
    monkeypatch.setattr(psutil, "net_if_addrs", addresses)
    monkeypatch.setattr(
        psutil, "net_if_stats", lambda: {n: SimpleNamespace(isup=n != "en1") for n in adapters}
    )
    return adapters


def test_the_greeting_names_the_address_that_students_type(adapters):
    assert greeting(on("127.0.0.1")) == "gcdash is at http://127.0.0.1:8050/ (Ctrl-C stops it)"
    here, students, others = greeting(on("0.0.0.0", url_prefix="gc")).splitlines()
    assert "http://localhost:8050/gc/" in here
    assert students == "Students on the same network type http://192.168.1.23:8050/gc/"
    assert "10.8.0.2" in others
    assert "192.168.9.9" not in others


@pytest.mark.parametrize(
    ("host", "link", "shared"),
    [
        (
            "0.0.0.0",
            "http://localhost:8050/maps?b=1&pin1.name=a%20b",
            "http://192.168.1.23:8050/maps?b=1&pin1.name=a%20b",
        ),
        ("0.0.0.0", "http://0.0.0.0:8050/?b=1", "http://192.168.1.23:8050/?b=1"),
        ("::", "http://[::1]:8050/?b=1", "http://192.168.1.23:8050/?b=1"),
        ("127.0.0.1", "https://lab.example/gc/?b=1", "https://lab.example/gc/?b=1"),
        ("127.0.0.1", "http://127.0.0.1:8050/?b=1", None),
    ],
)
def test_a_link_is_given_an_address_that_others_reach(adapters, host, link, shared):
    assert link_for_others(link, on(host)) == shared


def test_the_address_follows_the_laptop_and_a_container_makes_none_up(adapters, monkeypatch):
    settings = on("0.0.0.0")
    adapters["en0"] = "10.1.2.3"
    assert link_for_others("http://localhost:8050/", settings) == "http://10.1.2.3:8050/"
    monkeypatch.setenv("container", "oci")
    assert link_for_others("http://localhost:8050/", settings) is None
    assert "this computer's name or network address" in greeting(settings)


@pytest.mark.skipif(not socket.has_dualstack_ipv6(), reason="this machine has no IPv6")
def test_listening_on_all_of_ipv6_takes_ipv4_too():
    with listen(on("::", port=free_port())) as listener:
        socket.create_connection(("127.0.0.1", listener.getsockname()[1]), 5).close()


def test_a_port_in_use_is_reported_with_what_to_do():
    settings = on("127.0.0.1", port=free_port())
    with listen(settings), pytest.raises(InputError, match="choose another with --port"):
        listen(settings)
