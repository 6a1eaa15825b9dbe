"""The page against servers that die, restart, fill up or share nothing."""

import itertools
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

import gcdash
from gcdash.figures.readouts import fold, verdict
from tests.support.pages import CALLBACKS, grab, halfway, link_of, settle, type_into
from tests.support.servers import Server, wait_for

SLOW_MAP = "maps?map_y=b&map_start=best&t_max=15"


@pytest.fixture
def own(tmp_path):
    with Server(tmp_path) as server:
        yield server


@pytest.fixture(scope="module")
def best_of_slow_map():
    axes = gcdash.Axis.grid("mutated"), gcdash.Axis.grid("b")
    found = gcdash.compute_map(gcdash.Parameters(t_max=15), *axes, best_x_in=(0, 0.5, 1, 1.5, 2))
    return fold(found.cells["improvement"][found.best])


def assert_caught_up(page):
    settle(page)
    expect(page.locator("#status")).to_be_empty()
    expect(page.locator("#readout-outcome")).to_have_text(
        verdict(gcdash.simulate(gcdash.load_link(page.url).parameters))
    )


def test_a_restart_in_mid_drag_loses_nothing(visit, own):
    page = visit(own.url)
    move = grab(page, "b")
    move(0.4)
    expect(page.locator(".painted")).to_have_count(3)
    own.kill()
    move(0.9)
    page.mouse.up()
    type_into(page, "x_in", "0,4")
    expect(page.locator("#status")).to_contain_text("Reconnecting")
    expect(page.locator("#plot-population")).to_have_css("opacity", "0.35")
    own.start()
    expect(page.locator("#input-x_in")).to_have_value("0.4")
    assert_caught_up(page)
    assert float(link_of(page)["b"]) > 1.7
    expect(page.locator("#plot-population")).to_have_css("opacity", "1")


@pytest.mark.parametrize("blow", ["workers", "server"])
def test_a_map_is_finished_after_a_blow_in_the_middle(visit, own, best_of_slow_map, blow):
    with halfway(visit, own.url + SLOW_MAP, "map") as page:
        expect(page.locator("#map-best")).to_contain_text("Best cell")
    if blow == "workers":
        for worker in wait_for(lambda: own.workers):
            worker.kill()
    else:
        own.kill()
        expect(page.locator("#status")).to_contain_text("Reconnecting")
        own.start()
    assert_caught_up(page)
    expect(page.locator("#map-best")).to_contain_text(best_of_slow_map)


def test_the_page_retries_while_the_server_is_busy(visit):
    page = visit()
    page.route(
        CALLBACKS,
        lambda route: route.fulfill(status=503, body="busy", content_type="text/plain"),
    )
    page.click("#preset-extinction")
    expect(page.locator("#status")).to_contain_text("busy")
    page.unroute(CALLBACKS)
    assert_caught_up(page)


def test_a_failed_request_does_not_jam_the_sliders(visit):
    page = visit()
    page.route(
        CALLBACKS,
        lambda route: route.fulfill(status=500, body="It broke.", content_type="text/plain"),
        times=1,
    )
    page.click("#preset-extinction")
    expect(page.locator("#problem-explore")).to_have_text("It broke.")
    page.click("#preset-barely")
    assert_caught_up(page)


def test_two_replicas_that_share_nothing_serve_one_page_in_turn(visit, server, own):
    page = visit()
    replicas = itertools.cycle([server, own])

    def forward(route):
        address = urlsplit(route.request.url)._replace(netloc=f"127.0.0.1:{next(replicas).port}")
        route.fulfill(response=route.fetch(url=address.geturl()))

    page.route(f"{server.url}**", forward)
    page.goto(server.url + "maps?t_max=15.5")
    assert_caught_up(page)
    found = gcdash.compute_map(gcdash.Parameters(t_max=15.5), *map(gcdash.Axis.grid, ("mutated", "x_in")))
    expect(page.locator("#map-best")).to_contain_text(fold(found.cells["improvement"][found.best]))
    page.goto(server.url + "chance?centers=200&migration=0.1&seed=9")
    ensemble = gcdash.run_ensemble(
        gcdash.Parameters(n0=3000, x_in=0.5, t_max=365), centers=200, migration=0.1, seed=9
    )
    expect(page.locator("#readout-spleen_improvement")).to_have_text(fold(ensemble.spleen_improvement))
    page.unroute_all(behavior="ignoreErrors")
