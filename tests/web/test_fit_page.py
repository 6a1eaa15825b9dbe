"""The Fit page's long work, without a browser."""

import pytest

from gcdash.web.app import create_app
from gcdash.web.pages.fit import work
from gcdash.web.server.settings import read_settings

CELLS = {"name": "<b>", "label": "cells", "plot": "population"}
CELLS["points"] = [[day, min(1e4 * 2**day, 1e5), 1e4] for day in range(1, 8)]


@pytest.fixture(scope="module")
def ask(tmp_path_factory):
    settings = read_settings({"GCDASH_CACHE_DIR": str(tmp_path_factory.mktemp("cache"))})
    client = create_app(settings).server.test_client()

    def ask(channel, link, held=None):
        while True:
            reply = client.post(f"/_live/{channel}", json={"link": link, "held": held})
            if reply.status_code != 503 and reply.json["done"] == 1:
                return reply.json

    return ask


def test_a_fit_past_the_limit_is_refused_with_the_way_out(ask, monkeypatch):
    monkeypatch.setattr(work, "MOST_WORK", 1)
    assert "gcdash fit" in ask("fit", "fitting=on&fit_seed=99")["children"]["fit-evidence"]


def test_data_that_cannot_be_fitted_are_still_drawn(ask):
    reply = ask("fit", "fitting=on", CELLS | {"points": [[6, 0, None], [9, 500, None]]})
    assert "On day 6" in reply["children"]["fit-evidence"]
    assert reply["figures"]["experiment"]["data"][0]["x"] == [9]


def test_each_rival_gets_a_row_even_one_that_is_refused(ask):
    link = "fitting=on&fit_free=x_in&first_day=0&leave_out=2,3,4,5,6,7"
    table = str(ask("rivals", link, CELLS)["children"]["fit-rivals"])
    assert table.count("cannot be fitted to 1 measured day") == 3
    assert "The paper's model" in table
    assert "Your set-up, with crowding" in table


def test_the_released_reply_of_data_still_holds_the_experiment(ask):
    reply = ask("data", "first_day=8")
    assert reply["figures"].keys() == {"spectrum", "population", "experiment"}
    assert reply["figures"]["experiment"]["data"][-1]["x"][0] == 8
    assert {"experiment-verdict", "experiment-days", "experiment-notes"} <= reply["children"].keys()
    assert reply["props"]["show-example"] == {"hidden": True}
