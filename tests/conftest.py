import contextlib
from urllib.parse import urljoin

import pytest
from hypothesis import HealthCheck, settings
from playwright.sync_api import expect

from tests.support.chromium import chromium
from tests.support.pages import settle
from tests.support.profiles import Profiles
from tests.support.servers import Server

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=150,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


def _is_fault(line):
    """MathJax measures NaN in a formula whose page was left before it had loaded. Nobody sees that one."""
    unseen = "async-mathjax" in line.location["url"] and "NaN" in line.text
    return line.type == "error" and "Failed to load" not in line.text and not unseen


@pytest.fixture(scope="session")
def browser():
    with chromium(thrifty=True) as browser:
        yield browser


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """One server for all the tests that do it no harm."""
    with Server(tmp_path_factory.mktemp("server")) as server:
        yield server


@pytest.fixture(scope="session")
def profiles(browser, server):
    return Profiles(browser, server.url)


@pytest.fixture
def visit(profiles, server):
    """Opens an address in a browser that remembers nothing. `prepare(page)` runs before it loads.

    A script error, or a request to another host, fails the test.
    """
    faults = []
    expect.set_options(timeout=30_000)

    def visit(address="", size=(1366, 768), settled=True, prepare=None, **options):
        address = urljoin(server.url, address)
        page = pages.enter_context(profiles.page(address, size, options))
        own = (urljoin(address, "/"), "data:", "blob:")
        page.set_default_timeout(60_000)
        page.on("pageerror", lambda error: faults.append(error.stack or error.message))
        page.on("console", lambda line: _is_fault(line) and faults.append(line.text))
        page.on("request", lambda request: request.url.startswith(own) or faults.append(request.url))
        if prepare:
            prepare(page)
        page.goto(address, wait_until="load" if settled else "domcontentloaded")
        if settled:
            settle(page)
        return page

    with contextlib.ExitStack() as pages:
        yield visit
    assert faults == []
