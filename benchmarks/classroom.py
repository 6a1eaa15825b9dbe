"""A simulated class on loopback: students who drag sliders, and others who compute maps and ensembles.

The requests are the page's own, recorded in Chromium and replayed with new values, so none is in the cache.
"""

import asyncio
import gzip
import itertools
import random
import time
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import parse_qsl, urlencode, urlsplit

import numpy as np
import orjson

import gcdash
from tests.support.chromium import chromium
from tests.support.pages import settle
from tests.support.servers import Server

CHANGES_A_SECOND = 4
_TIMEOUT = 15
_RANDOM = random.Random(2010)


def record(server: Server) -> dict[str, tuple[dict[str, str], dict[str, Any]]]:
    """The headers and the body of the first request that the pages make on each channel."""
    recorded: dict[str, Any] = {}
    with chromium() as browser:
        page = browser.new_page()
        requests: list[Any] = []
        page.on("request", lambda request: requests.append(request))
        for name in ("", "maps", "chance"):
            page.goto(server.url + name)
            settle(page)
            for request in requests:
                if (channel := request.url.partition("_live/")[2]) and channel not in recorded:
                    recorded[channel] = request.all_headers(), request.post_data_json
    return recorded


@dataclass
class Tally:
    latencies: list[float] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    long_jobs: int = 0

    @property
    def p95_ms(self) -> float:
        return 1000 * float(np.quantile(self.latencies, 0.95))


class _Browser:
    """One kept-alive connection. A lean client leaves the cores to the server."""

    def __init__(self, port: int, recorded: dict[str, Any]) -> None:
        self._port, self._recorded = port, recorded
        self._streams: tuple[asyncio.StreamReader, asyncio.StreamWriter] | None = None

    async def ask(
        self, channel: str, changes: dict[str, float], drawn: str | None = None
    ) -> tuple[int, bytes]:
        headers, body = self._recorded[channel]
        link = urlsplit(body["link"])
        link = link._replace(query=urlencode(dict(parse_qsl(link.query)) | changes))
        data = orjson.dumps(body | {"link": link.geturl(), "drawn": drawn})
        lines = [f"{name}: {value}" for name, value in (headers | {"content-length": len(data)}).items()]
        self._streams = self._streams or await asyncio.open_connection("127.0.0.1", self._port)
        reader, writer = self._streams
        writer.write("\r\n".join([f"POST /_live/{channel} HTTP/1.1", *lines, "", ""]).encode() + data)
        status, *fields = (await reader.readuntil(b"\r\n\r\n")).decode().lower().strip().split("\r\n")
        head = dict(line.split(": ", 1) for line in fields)
        content = await reader.readexactly(int(head["content-length"]))
        if head.get("connection") == "close":
            self.close()
        return int(status.split()[1]), gzip.decompress(content) if "content-encoding" in head else content

    def close(self) -> None:
        if self._streams:
            self._streams[1].close()
        self._streams = None


async def _student(browser: _Browser, until: float, tally: Tally) -> None:
    """A wait counts from the moment at which the change was due, so a slow server cannot hide its queue."""
    due = time.perf_counter() + _RANDOM.random() / CHANGES_A_SECOND
    while max(due, time.perf_counter()) < until:
        await asyncio.sleep(due - time.perf_counter())
        changes = {
            "m_total": _RANDOM.uniform(0.5, 6),
            "b": _RANDOM.uniform(0.3, 1.5),
            "x_in": _RANDOM.uniform(0, 2),
            "n0": 10 ** _RANDOM.uniform(3, 8),
        }
        status, reply = await asyncio.wait_for(browser.ask("explore", changes), _TIMEOUT)
        tally.latencies.append(time.perf_counter() - due)
        if status != 200:
            tally.errors.append(f"HTTP {status}")
        elif b'"y":' + orjson.dumps([changes["n0"]] * 2) not in reply:  # the N0 line, to its last digit
            tally.errors.append("a reply to another request")
        due += _RANDOM.uniform(0.5, 1.5) / CHANGES_A_SECOND


async def _researcher(browser: _Browser, number: int, until: float, tally: Tally) -> None:
    """Fine maps and 300-center ensembles in turn, with no pause. It retries when told "busy"."""
    for channel in itertools.islice(itertools.cycle(["map", "ensemble"]), number % 2, None):
        changes, reply = {"b": _RANDOM.uniform(0.6, 0.9)}, {"done": 0, "drawn": None}
        figures: dict[str, Any] = {}
        while reply["done"] < 1:
            if time.perf_counter() > until:
                return
            status, answer = await asyncio.wait_for(browser.ask(channel, changes, reply["drawn"]), _TIMEOUT)
            if status == 503:
                await asyncio.sleep(0.2)
                continue
            reply = orjson.loads(answer)
            figures |= reply["figures"]
        tally.long_jobs += 1
        if not _belongs(figures, changes["b"]):
            tally.errors.append(f"a {channel} of another request")


def _belongs(figures: dict[str, Any], b: float) -> bool:
    if "map" in figures:  # the cell at 50% mutated and x_in = 0.5
        cell = gcdash.Parameters(m_total=gcdash.Parameters().m_total_for(0.5), x_in=0.5, b=b)
        return (
            abs(figures["map"]["data"][0]["z"][10][20] - np.log10(gcdash.simulate(cell).improvement)) < 1e-3
        )
    typical = gcdash.simulate(gcdash.Parameters(n0=3000, x_in=0.5, t_max=365, b=b))
    return abs(figures["ensemble"]["data"][-1]["x"][-1] - typical.t_end) < 1e-3


def run_class(
    server: Server, recorded: dict[str, Any], students: int, researchers: int, seconds: float
) -> Tally:
    async def everyone() -> Tally:
        tally, until = Tally(), time.perf_counter() + seconds
        browsers = [_Browser(server.port, recorded) for _ in range(students + researchers)]
        work = [_student(browser, until, tally) for browser in browsers[:students]]
        work += [_researcher(browser, n, until, tally) for n, browser in enumerate(browsers[students:])]
        tally.errors += [
            repr(fault) for fault in await asyncio.gather(*work, return_exceptions=True) if fault
        ]
        for browser in browsers:
            browser.close()
        return tally

    gcdash.simulate()  # loads the compiled loop before the clock starts
    return asyncio.run(everyone())
