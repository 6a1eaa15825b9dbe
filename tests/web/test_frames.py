"""The callback that sends frames, called as the page calls it."""

import base64
import contextlib

import numpy as np
import pytest
from hypothesis import given, settings

import gcdash
from gcdash.figures.motion import marks_of
from gcdash.web.app import create_app
from gcdash.web.pages import explore
from gcdash.web.parts import frames
from gcdash.web.parts.page import Ask
from gcdash.web.server.settings import read_settings
from gcdash.web.server.work import Work
from tests.model.strategies import scenarios

VALUES = [f"{1 + step / 20:g}" for step in range(20)]


def client_for(folder):
    return create_app(read_settings({"GCDASH_CACHE_DIR": str(folder)})).server.test_client()


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    return client_for(tmp_path_factory.mktemp("cache"))


@pytest.fixture(autouse=True)
def clock(monkeypatch):
    """Each frame takes 2 ms, however busy this machine is."""
    ticks = iter(range(10**6))
    monkeypatch.setattr(frames, "monotonic", lambda: 0.002 * next(ticks))


def frames_of(client, link, key, values):
    asked = {"link": link, "key": key, "values": values}
    body = {
        "output": "frames-explore.data",
        "outputs": {"id": "frames-explore", "property": "data"},
        "inputs": [{"id": "ask-frames-explore", "property": "data", "value": asked}],
        "state": [{"id": "held", "property": "data"}],
    }
    return client.post("/_dash-update-component", json=body).json["response"]["frames-explore"]["data"][
        "frames"
    ]


def unpacked(values):
    if not isinstance(values, dict):
        return np.array(values, dtype=float).ravel()
    array = np.frombuffer(base64.b64decode(values["bdata"]), values["dtype"]).astype(float)
    return (
        np.where(array, values["low"] + (array - 1) * values["step"], np.nan) if "step" in values else array
    )


@pytest.mark.parametrize(
    ("link", "key", "value"),
    [
        ("", "m_total", "4.1"),
        ("pin1.t_max=30&scale=linear&amount=shares&day=5", "n0", "200"),
        ("course=mean&spectrum=skempi&t_max=365", "x_in", "1.5"),
        ("course=strong", "x_in", "-1"),
        ("antigen_half_life=10&t_max=30", "capacity", "1e7"),
        ("b=0.9", "day", "6.5"),
    ],
)
def test_a_frame_holds_the_numbers_and_words_of_the_real_page(client, link, key, value):
    (frame,) = frames_of(client, link, key, [value]).values()
    reply = explore.draw(Ask(gcdash.load_link(f"{link}&{key}={value}")))
    assert frame["plots"].keys() == reply.figures.keys()
    for plot, marks in frame["plots"].items():
        drawn = marks_of(reply.figures[plot])
        assert key == "day" or marks.keys() == drawn.keys()
        for name, values in marks.items():
            for axis in values.keys() & {"x", "y", "z"}:
                coarse = values[axis]["step"] or 0 if axis == "z" else 0
                expected = pytest.approx(
                    unpacked(drawn[name][axis]), rel=1e-4, abs=coarse + 1e-9, nan_ok=True
                )
                assert unpacked(values[axis]) == expected, (plot, name, axis)
    shared = frame["texts"].keys() & reply.children.keys()
    assert "day-cells" in shared
    assert {name: frame["texts"][name] for name in shared} == {name: reply.children[name] for name in shared}


@settings(max_examples=40)
@given(scenarios())
def test_watching_a_run_gives_what_running_it_again_does(parameters):
    watched, plain = (gcdash.simulate(parameters, watch=watch) for watch in (True, False))
    near, whole = watched.distribution(weakest=8), plain.distribution()
    assert np.array_equal(near.x, whole.x[: len(near.x)])
    assert near.x[-1] <= 8 and (near.x[-1] >= 7.5 or near.x[-1] == whole.x[-1])
    assert np.array_equal(near.counts, whole.counts[:, : len(near.x)])


def test_frames_are_computed_once_for_all_who_share_a_scenario(tmp_path, monkeypatch):
    first = frames_of(client_for(tmp_path), "m_total=1&b=0.8", "m_total", VALUES)
    monkeypatch.setattr(explore, "simulate", lambda *_, **__: 1 / 0)
    assert frames_of(client_for(tmp_path), "b=0.8&m_total=5", "m_total", VALUES) == first
    assert list(first) == VALUES


def test_looking_ahead_gives_way_to_other_calls(client, monkeypatch):
    monkeypatch.setattr(Work, "company", lambda _: contextlib.nullcontext(lambda: 10))
    assert list(frames_of(client, "b=0.81", "m_total", VALUES)) == VALUES[:3]
    assert list(frames_of(client, "b=0.81", "m_total", VALUES)) == VALUES[:6]


def test_a_position_that_cannot_be_run_says_why(client):
    found = frames_of(client, "capacity=1e6", "n0", ["1e7", "1e5"])
    assert "capacity" in found["1e7"]["texts"]["problem-explore"]
    assert (found["1e7"]["plots"], found["1e5"]["texts"]["problem-explore"]) == ({}, "")
