"""`POST /_live/NAME` keeps its request and its reply's keys. Never edit `released_keys.json`."""

import json
from pathlib import Path

import pytest

import gcdash
from gcdash.studies.presets import ONE_CENTER
from tests.support.requests_by_hand import ask, finish

KEYS = json.loads((Path(__file__).parent / "released_keys.json").read_text())
LINK = "v=1&grid=paper&free=b&centers=3&pin1.b=1&spectrum=family:0.049:-1"


@pytest.mark.parametrize("channel", KEYS)
def test_a_reply_has_the_keys_that_were_released(server, channel):
    reply = {"done": 0, "drawn": None}
    while reply["done"] < 1:
        reply = ask(server, channel, LINK, drawn=reply["drawn"], held=None).json()
    assert reply.keys() == {"figures", "overlays", "children", "props", "announce", "done", "drawn"}
    for part, names in KEYS[channel].items():
        assert set(names.split()) - reply[part].keys() == set(), part


def test_chance_still_means_its_example_unless_told_otherwise(server):
    link = "n0=500&x_in=0.2&centers=30"
    for start, parameters in (("", ONE_CENTER), ("&start=scenario", gcdash.Parameters(n0=500, x_in=0.2))):
        expected = gcdash.run_ensemble(parameters, centers=30).extinct
        assert finish(server, "ensemble", link + start)["readout-extinct"] == str(expected)


def test_an_unknown_channel_is_not_found(server):
    assert ask(server, "nothing", "").status_code == 404
