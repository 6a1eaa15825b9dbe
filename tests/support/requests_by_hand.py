"""The page's requests, made without a page."""

import requests

import gcdash
from gcdash.figures.readouts import verdict


def ask(server, channel, link, **more):
    return requests.post(f"{server.url}_live/{channel}", json={"link": link, **more}, timeout=120)


def assert_explore_is_right(server, b):
    reply = ask(server, "explore", f"v=1&b={b}").json()
    assert reply["children"]["readout-outcome"] == verdict(gcdash.simulate(gcdash.Parameters(b=b)))


def finish(server, channel, link):
    """The children that a long channel has filled in once it is done."""
    children, reply = {}, {"done": 0, "drawn": None}
    for _ in range(500):
        reply = ask(server, channel, link, drawn=reply["drawn"]).json()
        children |= reply["children"]
        if reply["done"] == 1:
            return children
    raise AssertionError("The work never ends")
