"""A real server, spoken to by hand."""

import http.client
from concurrent.futures import ThreadPoolExecutor

import pytest
import requests

from tests.support.requests_by_hand import ask, assert_explore_is_right
from tests.support.servers import Server, wait_for

PLOTLY = "_dash-component-suites/plotly/package_data/plotly.min.js"


def test_static_files_are_compressed_and_cacheable_and_headers_are_set(server):
    for path in (PLOTLY, "assets/styles/base.css?m=1"):
        reply = requests.get(server.url + path)
        assert reply.headers["Content-Encoding"] == "gzip"
        assert "public, max-age=" in reply.headers["Cache-Control"]
        assert (
            requests.get(server.url + path, headers={"If-None-Match": reply.headers["ETag"]}).status_code
            == 304
        )
    page = requests.get(server.url)
    assert "default-src 'self'" in page.headers["Content-Security-Policy"]
    assert "unsafe-eval" not in page.headers["Content-Security-Policy"]
    assert page.headers["X-Content-Type-Options"] == "nosniff"
    assert '"ui":false' in page.text


def test_the_password_guards_all_but_health(tmp_path):
    with Server(tmp_path, password="pässword", url_prefix="lab/gc") as server:
        assert server.url.endswith("/lab/gc/")
        for path in ("", "maps", "_dash-layout", "assets/styles/base.css", PLOTLY, "healthz/x"):
            assert requests.get(server.url + path).status_code == 401
            assert requests.get(server.url + path, auth=(b"any", "pässword".encode())).status_code == 200
        assert ask(server, "explore", "").status_code == 401
        assert requests.get(server.url, auth=("any", "guess")).status_code == 401
        for address in (f"{server.url}healthz", f"http://127.0.0.1:{server.port}/healthz"):
            assert requests.get(address).json()["status"] == "ok"
        assert (server.log.count("wrong password"), "guess" in server.log) == (1, False)
        assert server.stop() == 0


def test_each_refusal_is_one_line_in_the_log(tmp_path):
    with Server(tmp_path) as server:
        callbacks, channel = f"{server.url}_dash-update-component", f"{server.url}_live/explore"
        as_json = {"Content-Type": "application/json"}
        replies = [
            requests.post(callbacks, data="{", headers=as_json),
            requests.post(callbacks, json={"output": "no\nsuch"}),
            requests.post(callbacks, json={"output": "message-b.children", "inputs": []}),
            requests.post(channel, data="[" * 100_000, headers=as_json),
            requests.post(channel, data="{}", headers=as_json | {"Content-Encoding": "gzip"}),
            requests.post(callbacks, json={"output": "message-b.children", "inputs": "x" * 400_000}),
            requests.get(f"{server.url}_dash-component-suites/dash/secret.py"),
        ]
        assert [reply.status_code for reply in replies] == [400] * 5 + [413, 404]
        connection = http.client.HTTPConnection("127.0.0.1", server.port, timeout=30)
        connection.request(
            "POST", "/_dash-update-component", headers=as_json | {"Content-Length": "900000000"}
        )
        assert connection.getresponse().status == 413
        assert len(server.log.splitlines()) == 2 + 8, server.log
        assert_explore_is_right(server, 0.7)


@pytest.mark.parametrize(
    ("channel", "link", "message"),
    [
        ("explore", "t_max=1e9", "t_max must be from 0.1 to 365"),
        ("explore", ["b=1"], "must be text"),
        ("map", "grid=1000", "grid must be one of"),
        ("ensemble", "centers=1000000", "at most 2000"),
        (
            "ensemble",
            "start=scenario&centers=2000&n0=1e12&b=0.05&x_in=0&m_total=6.6&t_max=365",
            "the limit is 20 s",
        ),
    ],
)
def test_a_request_by_hand_is_checked_as_the_command_line_is(server, channel, link, message):
    assert message in ask(server, channel, link).json()["problem"]


def test_one_request_does_one_slice_whatever_it_claims(server):
    reply = ask(server, "map", "map_y=b&map_start=best&t_max=364", drawn="0:999999", done=1).json()
    assert 0 < reply["done"] < 0.5


def test_a_full_server_says_busy_and_still_answers_sliders(tmp_path):
    with Server(tmp_path, workers=1) as server, ThreadPoolExecutor(14) as pool:
        maps = [pool.submit(ask, server, "map", f"t_max={20 + number}") for number in range(14)]
        wait_for(lambda: "busy" in server.log)
        assert_explore_is_right(server, 0.8)
        refused = [reply for future in maps if (reply := future.result()).status_code != 200]
        assert {(reply.status_code, reply.text, reply.headers["Retry-After"]) for reply in refused} == {
            (503, "busy", "1")
        }
        assert ask(server, "map", "t_max=20").ok
