"""What a lesson's file may name is what its page holds."""

import pytest
from dash import html

from gcdash.io.links import View
from gcdash.lessons import Library
from gcdash.lessons.focus import PAGES, Focus, controls_of
from gcdash.web import app
from gcdash.web.parts.lesson import focus
from gcdash.web.parts.page import Site
from gcdash.web.parts.sidebar import sidebar


def layout(name):
    return html.Main(app.PAGES[name].layout(Site(None, None, Library(), "/"), View()))


def names(root, prefix):
    return {key.removeprefix(prefix) for key in root if isinstance(key, str) and key.startswith(prefix)}


@pytest.mark.parametrize("page", PAGES)
def test_a_lesson_may_name_each_plot_readout_and_control(page):
    offered, main = PAGES[page], layout(page)
    assert names(main, "plot-") == set(offered.plots)
    assert names(main, "readout-") >= set(offered.readouts)
    assert all(focus.channel_of(main, plot) for plot in offered.plots)
    controls = focus.narrow(
        Focus(controls=controls_of(page), plots=offered.plots), sidebar(View().parameters), main
    )
    assert len(controls) == len(controls_of(page))
