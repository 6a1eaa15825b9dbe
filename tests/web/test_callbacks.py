"""Every callback and channel, given values that no page would send."""

import json

import pytest
from dash._grouping import flatten_grouping

from gcdash.web.app import create_app
from gcdash.web.server.settings import read_settings

JUNK = [
    None,
    True,
    -1,
    1e308,
    "",
    "\ud800",
    "pin1.name=\ud800",
    "x" * 20_000,
    [],
    [[]],
    {},
    {"link": "", "key": "day", "values": ["1", "x"], "drawn": []},
    {"link": "", "key": "spectrum", "values": ["x", ""], "page": "explore", "file": 1},
    {"page": [], "plot": {}, "x": "a", "points": [[]], "plot ": 1},
]
GOOD = {"link": "http://localhost/?v=1&grid=paper&lesson=mutation"}


@pytest.fixture(scope="module")
def app(tmp_path_factory):
    return create_app(read_settings({"GCDASH_CACHE_DIR": str(tmp_path_factory.mktemp("cache"))}))


def outputs_of(callback):
    if callback.get("no_output"):
        return []
    outputs = callback["output"]
    named = [
        {"id": each.component_id, "property": each.component_property} for each in flatten_grouping(outputs)
    ]
    return named if isinstance(outputs, list) else named[0]


def call(item, value):
    return item | {"id": json.loads(item["id"]) if item["id"][0] == "{" else item["id"], "value": value}


@pytest.mark.parametrize("junk", JUNK, ids=lambda value: ascii(value)[:15])
@pytest.mark.parametrize("good", [{}, GOOD], ids=["all", "link intact"])
def test_junk_is_refused_or_answered_but_breaks_nothing(app, junk, good):
    client = app.server.test_client()
    callbacks = {key: callback for key, callback in app.callback_map.items() if "callback" in callback}
    assert len(callbacks) > 15
    for key, callback in callbacks.items():
        given = {
            kind: [call(item, good.get(item["id"], junk)) for item in callback[kind]]
            for kind in ("inputs", "state")
        }
        reply = client.post(
            "/_dash-update-component", json={"output": key, "outputs": outputs_of(callback), **given}
        )
        assert reply.status_code in (200, 204, 400) or reply.text == "working", key
    for channel in ("explore", "point", "map", "data"):
        reply = client.post(f"/_live/{channel}", json={"link": junk, "held": junk, "drawn": junk} | good)
        assert reply.status_code == 200, channel


def test_app_py_is_a_wsgi_entry(monkeypatch, tmp_path):
    monkeypatch.setenv("GCDASH_CACHE_DIR", str(tmp_path))
    from app import server

    assert server.test_client().get("/healthz").json["status"] == "ok"
