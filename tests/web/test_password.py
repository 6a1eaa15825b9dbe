"""Guesses at the password. Each pause lasts until the test ends it, so nothing here is timed."""

import threading
from concurrent.futures import ThreadPoolExecutor, wait
from types import SimpleNamespace

import pytest
from dash import Dash, html

from gcdash.web.server import password
from gcdash.web.server.guards import guard
from gcdash.web.server.settings import read_settings
from tests.support.servers import wait_for


@pytest.fixture
def door(monkeypatch):
    app = Dash(__name__)
    app.layout = html.P()
    guard(app, read_settings({"GCDASH_PASSWORD": "right"}), upload_callbacks=[], max_upload_body=1000)
    pauses, over = [], threading.Event()
    monkeypatch.setattr(password, "time", SimpleNamespace(sleep=lambda s: (pauses.append(s), over.wait(60))))

    def knock(word, browser=None, address="127.0.0.1"):
        browser = browser or app.server.test_client()
        asked = {"auth": word and ("any", word), "environ_base": {"REMOTE_ADDR": address}}
        return pool.submit(lambda: browser.get("/_dash-layout", **asked).status_code)

    with ThreadPoolExecutor(40) as pool:
        yield SimpleNamespace(knock=knock, pauses=pauses, over=over, browser=app.server.test_client())
        over.set()


def test_guesses_from_one_address_are_judged_one_at_a_time_and_none_bars_it(door):
    guesses = [door.knock(f"guess {number}") for number in range(10)]
    wait_for(lambda: door.pauses)
    late = door.knock("right")
    assert not wait([*guesses, late], 0.3).done  # not even the right one, or its speed would give it away
    assert len(door.pauses) == 1
    door.over.set()
    assert [guess.result() for guess in guesses] == [401] * 10
    assert door.pauses == [password.PAUSE] * 10
    assert late.result() == door.knock("right").result() == 200


def test_a_flood_holds_up_neither_the_class_that_is_in_nor_other_addresses(door):
    assert door.knock("right", door.browser).result() == 200
    flood = [door.knock("guess") for _ in range(password.MAX_FROM_ONE_ADDRESS + 3)]
    wait_for(lambda: sum(guess.done() for guess in flood) == 3)
    assert {guess.result() for guess in flood if guess.done()} == {429}
    assert door.knock("right", door.browser).result(10) == 200
    assert door.knock("right", address="127.0.0.2").result(10) == 200
    assert door.knock(None).result(10) == 401  # a newcomer is asked for the password at once
    door.over.set()
    wait(flood)
    assert door.knock("right").result() == 200


def test_the_cookie_alone_admits_nobody(door):
    door.over.set()
    replies = [door.knock(word, door.browser).result() for word in ("right", None, "guess")]
    assert (replies, len(door.pauses)) == ([200, 401, 401], 1)
