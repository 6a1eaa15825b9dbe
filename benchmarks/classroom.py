"""A simulated class on loopback: each student drags a slider for 2 s in every 10.

The requests are the page's own, recorded in Chromium with their times and replayed with other scenarios.
"""

import asyncio
import gzip
import itertools
import random
import time
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import urlsplit

import numpy as np
import orjson

from benchmarks import screen
from tests.support.servers import Server

_PERIOD, _DRAG, _TIMEOUT = 10, 2, 15
_RECORDED_B = b"b=0.7123"
_RANDOM = random.Random(2010)


@dataclass(frozen=True)
class Request:
    after: float
    """Seconds from the press."""
    head: bytes
    body: bytes


def record_drag(browser: Any, server: Server) -> list[Request]:
    """All that the page sends for one drag, there and back, and its release."""
    page = screen.open_explore(browser, f"{server.url}?{_RECORDED_B.decode()}")
    sent: list[Any] = []
    page.on("request", lambda request: request.method == "POST" and sent.append(request))
    screen.drag(page, "m_total", _DRAG, (0.28, 0.9), crossing=1)
    page.mouse.up()
    page.wait_for_timeout(1000)
    start = sent[0].timing["startTime"]
    recorded = [_request(each, (each.timing["startTime"] - start) / 1000) for each in sent]
    page.close()
    return recorded


def _request(sent: Any, after: float) -> Request:
    headers = {name: value for name, value in sent.all_headers().items() if name != "content-length"}
    lines = [
        f"POST {urlsplit(sent.url).path} HTTP/1.1",
        *(f"{name}: {value}" for name, value in headers.items()),
    ]
    return Request(after, "\r\n".join(lines).encode(), sent.post_data_buffer)


@dataclass
class Tally:
    latencies: list[float] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    drags: int = 0
    frames: int = 0
    long_jobs: int = 0

    @property
    def p95_ms(self) -> float:
        return 1000 * float(np.quantile(self.latencies, 0.95))


class _Browser:
    """One connection, kept alive through a drag. A lean client leaves the cores to the server."""

    def __init__(self, port: int) -> None:
        self._port = port
        self._streams: tuple[asyncio.StreamReader, asyncio.StreamWriter] | None = None

    async def ask(self, head: bytes, body: bytes) -> tuple[int, bytes]:
        self._streams = self._streams or await asyncio.open_connection("127.0.0.1", self._port)
        reader, writer = self._streams
        writer.write(b"%s\r\ncontent-length: %d\r\n\r\n%s" % (head, len(body), body))
        status, *fields = (await reader.readuntil(b"\r\n\r\n")).decode().lower().strip().split("\r\n")
        found = dict(line.split(": ", 1) for line in fields)
        content = await reader.readexactly(int(found["content-length"]))
        if found.get("connection") == "close":
            self.close()
        return int(status.split()[1]), gzip.decompress(content) if "content-encoding" in found else content

    def close(self) -> None:
        if self._streams:
            self._streams[1].close()
        self._streams = None


async def _student(
    browser: _Browser, drag: list[Request], b: float | None, until: float, tally: Tally
) -> None:
    """As the page does, it has one request out at a time, and skips those that a newer one has overtaken."""
    press = time.perf_counter() + _RANDOM.uniform(0, _PERIOD)
    while press < until:
        own = b"b=%.6f" % (b or _RANDOM.uniform(0.5, 0.9))
        for request, following in itertools.pairwise([*drag, None]):
            if following and time.perf_counter() > press + following.after:
                continue
            due = press + request.after
            await asyncio.sleep(due - time.perf_counter())
            asking = browser.ask(request.head, request.body.replace(_RECORDED_B, own))
            status, reply = await asyncio.wait_for(asking, _TIMEOUT)
            tally.latencies.append(time.perf_counter() - due)
            tally.frames += reply.count(b'"readout-outcome"')
            if status != 200 and reply != b"busy":
                tally.errors.append(f"HTTP {status}")
            elif status != 200:
                tally.latencies[-1] = _TIMEOUT  # the page would have had to ask again
        tally.drags += 1
        browser.close()
        press += _PERIOD


async def _researcher(browser: _Browser, number: int, until: float, tally: Tally) -> None:
    """Fine maps and ensembles of 300 centers in turn, with no pause."""
    for channel in itertools.islice(itertools.cycle([b"map", b"ensemble"]), number % 2, None):
        head = b"POST /_live/%s HTTP/1.1\r\nhost: localhost\r\ncontent-type: application/json" % channel
        link, reply = f"b={_RANDOM.uniform(0.6, 0.9)}", {"done": 0, "drawn": None}
        while reply["done"] < 1:
            if time.perf_counter() > until:
                return
            asking = browser.ask(head, orjson.dumps({"link": link, "drawn": reply["drawn"]}))
            status, answer = await asyncio.wait_for(asking, _TIMEOUT)
            reply = orjson.loads(answer) if status == 200 else await asyncio.sleep(0.2, reply)
        tally.long_jobs += 1


def run_class(
    server: Server,
    drag: list[Request],
    students: int,
    seconds: float,
    *,
    lesson: bool = False,
    researchers: int = 0,
) -> Tally:
    """In a `lesson` all have one scenario, new to the server. Otherwise each drag has its own."""

    async def everyone() -> Tally:
        tally, until, b = (
            Tally(),
            time.perf_counter() + seconds,
            _RANDOM.uniform(0.5, 0.9) if lesson else None,
        )
        browsers = [_Browser(server.port) for _ in range(students + researchers)]
        work = [_student(browser, drag, b, until, tally) for browser in browsers[:students]]
        work += [_researcher(browser, n, until, tally) for n, browser in enumerate(browsers[students:])]
        tally.errors += [
            repr(fault) for fault in await asyncio.gather(*work, return_exceptions=True) if fault
        ]
        for browser in browsers:
            browser.close()
        return tally

    return asyncio.run(everyone())
