from urllib.parse import urljoin

import pytest
from hypothesis import HealthCheck, settings
from playwright.sync_api import expect

from tests.support.chromium import chromium
from tests.support.pages import settle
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


@pytest.fixture(scope="session")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """One server for all the tests that do it no harm."""
    with Server(tmp_path_factory.mktemp("server")) as server:
        yield server


@pytest.fixture
def visit(browser, server):
    """Opens an address in a fresh browser. A script error, or a request to another host, fails the test."""
    contexts, faults = [], []
    expect.set_options(timeout=30_000)

    def visit(address="", size=(1366, 768), settled=True, **options):
        address = urljoin(server.url, address)
        context = browser.new_context(viewport={"width": size[0], "height": size[1]}, **options)
        context.set_default_timeout(60_000)
        contexts.append(context)
        page, own = context.new_page(), (urljoin(address, "/"), "data:", "blob:")
        page.on("pageerror", lambda error: faults.append(error.stack))
        page.on(
            "console",
            lambda line: (
                line.type == "error" and "Failed to load" not in line.text and faults.append(line.text)
            ),
        )
        page.on("request", lambda request: request.url.startswith(own) or faults.append(request.url))
        page.goto(address)
        if settled:
            settle(page)
        return page

    yield visit
    for context in contexts:
        context.close()
    assert faults == []
