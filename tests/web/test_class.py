"""Both servers before a class: many browsers, devices that fall asleep, and a terminal that is closed."""

import contextlib
import http.client
import json
import select
import signal
import socket
import subprocess
import sys
import time

import pytest
import requests

from gcdash.web.server.guards import MAX_UPLOADS
from tests.support.requests_by_hand import assert_explore_is_right
from tests.support.servers import AS_ON_A_MAC, Server, is_free, serve_after, wait_for

linux = pytest.mark.skipif(sys.platform != "linux", reason="gunicorn serves on Linux alone")
FEW_FILES = "import resource as r; r.setrlimit(r.RLIMIT_NOFILE, (256, {}))"
AS_MACOS_SETS_IT = FEW_FILES.format("r.getrlimit(r.RLIMIT_NOFILE)[1]")
PLOTLY = "GET /_dash-component-suites/plotly/package_data/plotly.min.js HTTP/1.1\r\nHost: x\r\n\r\n"
POST = (
    "POST /_dash-update-component HTTP/1.1\r\nHost: x\r\nContent-Type: application/json\r\nContent-Length: "
)


@pytest.fixture(
    scope="module",
    params=[pytest.param("pass", marks=linux, id="gunicorn"), pytest.param(AS_ON_A_MAC, id="waitress")],
)
def impatient(request, tmp_path_factory):
    command = serve_after(f"{request.param}; processes.PATIENCE = 2")
    with Server(tmp_path_factory.mktemp("impatient"), command, workers=1) as server:
        yield server
        assert "Traceback" not in server.log
        assert server.stop() == 0


@pytest.fixture
def connect():
    """Opens a connection, and sends the start of a request."""
    with contextlib.ExitStack() as stack:

        def connect(server, start=""):
            connection = stack.enter_context(socket.create_connection(("127.0.0.1", server.port), 30))
            connection.sendall(start.encode())
            return connection

        yield connect


def read_to_end(connection):
    with connection.makefile("rb") as stream:
        return stream.read()


def status_of_upload(server):
    body = json.dumps({"output": "none", "table": "x" * 400_000})
    return requests.post(f"{server.url}_dash-update-component", body, timeout=30).status_code


def test_a_device_that_sleeps_in_mid_request_is_dropped_and_its_place_is_freed(impatient, connect):
    starts = ["GET / HT", f"{POST}100\r\n\r\n{{", *[f"{POST}5000000\r\n\r\n{{"] * MAX_UPLOADS]
    for connection in [connect(impatient, start) for start in starts]:
        assert read_to_end(connection)[:12] in (b"", b"HTTP/1.1 408")
    assert status_of_upload(impatient) == 400  # it was read, and not turned away as "busy"
    assert_explore_is_right(impatient, 0.9)


def test_a_slow_upload_may_outlast_the_deadline_while_it_keeps_coming(impatient, connect):
    connection = connect(impatient, f"{POST}600000\r\n\r\n")
    for _ in range(6):
        time.sleep(0.5)
        connection.sendall(b" " * 100_000)
    assert connection.recv(12) == b"HTTP/1.1 400"


@linux
@pytest.mark.parametrize("impatient", ["pass"], ids=["gunicorn"], indirect=True)
def test_no_thread_is_kept_by_a_trickle_or_by_a_download_that_is_not_read(impatient, connect):
    download, trickle = connect(impatient, PLOTLY * 4), connect(impatient, f"{POST}1000\r\n\r\n")
    for _ in range(100):
        trickle.sendall(b" ")
        if select.select([trickle], [], [], 0.2)[0]:
            break
    assert trickle.recv(12) == b"HTTP/1.1 408"
    (worker,), port = impatient.workers, download.getsockname()[1]
    wait_for(lambda: port not in [each.raddr and each.raddr.port for each in worker.net_connections()], 30)


def test_silent_connections_take_no_thread(impatient, connect):
    for _ in range(300):  # at five seconds each, they would keep the threads for 45 s
        connect(impatient)
    assert requests.get(f"{impatient.url}healthz", timeout=15).ok


def test_a_mac_with_its_256_files_holds_sixty_browsers(tmp_path):
    command = serve_after(f"{AS_ON_A_MAC}; {AS_MACOS_SETS_IT}")
    with Server(tmp_path, command) as server, contextlib.ExitStack() as stack:
        for _ in range(60 * 6):
            connection = http.client.HTTPConnection("127.0.0.1", server.port, timeout=10)
            stack.callback(connection.close)
            connection.request("GET", "/healthz")
            assert connection.getresponse().headers["Server"] == "waitress"
        assert_explore_is_right(server, 0.9)
        assert len(server.log.splitlines()) == 2, server.log[:2000]


def test_where_no_more_files_are_allowed_connections_wait_their_turn(tmp_path, connect):
    command = serve_after(f"{AS_ON_A_MAC}; processes.PATIENCE = 1; {FEW_FILES.format(256)}")
    with Server(tmp_path, command) as server:
        for _ in range(280):
            connect(server)
        assert_explore_is_right(server, 0.9)
        assert "Traceback" not in server.log


def hang_up(server):
    """What a shell does to its jobs when its terminal closes."""
    assert_explore_is_right(server, 0.9)
    for process in (*server.workers, server.process):
        process.send_signal(signal.SIGHUP)


@linux
def test_closing_the_terminal_stops_the_server_and_frees_the_port(tmp_path):
    command = serve_after("import signal; signal.signal(signal.SIGHUP, signal.SIG_DFL)")
    with Server(tmp_path, command, workers=2) as server:
        hang_up(server)
        assert server.process.wait(20) == 0
        assert is_free(server.port)


@linux
def test_under_nohup_it_goes_on(tmp_path):
    with Server(tmp_path, ("nohup", *serve_after("pass")), workers=1) as server:
        (worker,) = wait_for(lambda: server.workers)
        hang_up(server)
        with pytest.raises(subprocess.TimeoutExpired):
            server.process.wait(1.5)  # its master looks at signals once a second at the least
        assert server.workers == [worker]
