"""A short pass in a second engine."""

import pytest

import gcdash
from gcdash.figures.readouts import verdict
from gcdash.web.app import PAGES
from tests.support.firefox import ENTER, RIGHT, firefox
from tests.support.servers import wait_for

pytestmark = pytest.mark.firefox


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("firefox")


@pytest.fixture(scope="module")
def running(folder):
    with firefox(folder) as tab:
        yield tab


@pytest.fixture
def tab(running):
    running.faults.clear()
    yield running
    assert running.faults == []


def shown(tab):
    """The link's parameters, once the page shows their result."""
    tab.settle()
    parameters = gcdash.load_link(tab.evaluate("location.href")).parameters
    assert tab.text("#readout-outcome") == verdict(gcdash.simulate(parameters))
    return parameters


def test_dragging_keys_and_typing(tab, server):
    tab.open(server.url)
    assert tab.text("#readout-improvement") == "445-fold"
    assert not tab.evaluate("gcdash.byId('too-old')")
    tab.hold("#slider-b [role=slider]")
    tab.move_to("#slider-b", 0.6)
    tab.until("document.querySelector('.painted')")
    tab.release()
    tab.until("!location.search.includes('b=0.7&')")
    dragged = shown(tab).b
    assert 1 < dragged < 1.6
    tab.press(RIGHT)
    tab.until(f"!location.search.includes('b={dragged:g}&')")
    assert shown(tab).b > dragged
    tab.click("#input-x_in")
    tab.evaluate("document.activeElement.select()")
    tab.press(f"0,5{ENTER}")
    tab.until("location.search.includes('x_in=0.5')")
    assert shown(tab).x_in == 0.5


def test_every_page_opens_and_fits_a_phone(tab, server):
    tab.open(f"{server.url}?grid=paper&centers=20", size=(390, 844))
    for name in [name for name, page in reversed(PAGES.items()) if page.listed]:
        tab.click(f"nav [data-page={name}]")
        tab.until(f"gcdash.page?.page === {name!r}")
        tab.settle()
        if name == "learn":
            tab.until("document.querySelector('.formula svg')")
        assert tab.evaluate("document.documentElement.scrollWidth") <= 390, name


def test_a_table_goes_in_and_a_scenario_comes_out(tab, server, folder):
    (folder / "table.csv").write_text("ddG (kcal/mol)\n" + "0.5\n-0.5\n1.5\n" * 20)
    tab.open(f"{server.url}data?b=0.9")
    tab.until("document.querySelector('#spectrum-upload input')")
    tab.choose_file("#spectrum-upload input", folder / "table.csv")
    tab.until("gcdash.byId('spectrum-result').textContent.includes('60 rows used')")
    tab.until("scrollY > 0")  # the page brings its answer into view, a moment after the words
    tab.click("#open-share")
    tab.until("document.querySelector('#share-qr img')?.naturalWidth")
    tab.click("#save-scenario")
    saved = folder / "gcdash-scenario.json"
    wait_for(lambda: saved.exists() and saved.stat().st_size)
    assert gcdash.load_scenario_file(saved.read_bytes()).parameters.b == 0.9
