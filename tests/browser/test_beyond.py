"""The additions beyond the paper, on the pages."""

import math

import pytest
from playwright.sync_api import expect

from tests.support.pages import figure, grab, link_of, set_value, settle, trace, type_into

CROWDED = "x_in=-1&n0=300&t_max=20&capacity=5000&stop=time_limit"


def test_they_are_folded_away_until_a_preset_turns_them_on(visit):
    page = visit()
    badge = page.locator("#beyond-badge")
    expect(badge).to_be_hidden()
    expect(page.locator("#input-capacity")).to_be_hidden()
    page.locator("#beyond summary").click()
    page.locator("#preset-fading").click()
    expect(page.locator("#readout-outcome")).to_contain_text("keeps pace with the antigen")
    settle(page)
    expect(badge).to_be_visible()
    expect(page.locator("#readout-survival_probability")).to_have_text("—")
    expect(page.locator("#caveat")).to_contain_text("Chance gives the odds. Eq. 14 is the paper's alone")
    assert trace(page, "population", "capacity")["y"] == [5000, 5000]
    assert trace(page, "population", "If infinite (Eq. 14)")["y"] == [None]
    daily, neutral = 0.59 * math.log(2) / 10, trace(page, "course", "X*")
    assert neutral["y"] == pytest.approx([0, -daily * neutral["x"][1]])
    assert trace(page, "distribution", "X* neutral")["x"] == pytest.approx([-60 * daily] * 2)

    page.locator("#preset-optimum").click()
    expect(badge).to_be_hidden()
    expect(page.locator("#readout-improvement")).to_have_text("445-fold")


def test_the_badge_follows_to_other_pages_and_turns_all_off(visit):
    page = visit(f"?{CROWDED}&strong_mutation=0.5")
    expect(page.locator("#input-capacity")).to_have_value("5000")
    page.locator("nav").get_by_text("Learn").click()
    expect(page.locator("nav [aria-current]")).to_have_text("Learn")
    page.locator("#beyond-badge").click()
    expect(page.locator("#beyond-badge")).to_be_hidden()
    assert link_of(page) == {"v": "1", "m_total": "2.8", "b": "0.7", "x_in": "-1", "n0": "300", "t_max": "20"}


def test_a_drag_turns_one_on_and_a_word_turns_it_off(visit):
    page = visit("?t_max=30")
    page.locator("#beyond summary").click()
    grab(page, "antigen_half_life")(0.1)
    expect(page.locator("#readout-outcome")).to_contain_text("the antigen fades faster")
    page.mouse.up()
    expect(page.locator("#beyond-badge")).to_be_visible()
    settle(page)
    set_value(page, "antigen_half_life", "none")
    expect(page.locator("#beyond-badge")).to_be_hidden()
    type_into(page, "capacity", "5000")
    expect(page.locator("#message-capacity")).to_contain_text("Lower n0, raise the capacity")


def test_growth_without_limit_leaves_the_way_out_at_hand(visit):
    page = visit("?m_total=1&t_max=365&stop=time_limit")
    expect(page.locator("#problem-explore")).to_contain_text("Set a capacity")
    page.locator("#beyond-badge").click()
    expect(page.locator("#readout-outcome")).to_contain_text("recovers")


def test_a_map_over_the_capacity_marks_where_the_founders_do_not_fit(visit):
    page = visit("maps?grid=paper&map_x=capacity&t_max=20&n0=1e5")
    overfull = next(item for item in figure(page, "map")["data"] if item.get("uid") == "live-overfull")
    assert [z is not None for z in overfull["z"][0]] == [True, True, False, False, False, False]
    expect(page.locator("#map-caption")).to_contain_text("beyond the paper")
    page.locator("#load-best").click()
    expect(page.locator("#beyond-badge")).to_be_visible()
    gain = page.locator("#map-best").inner_text().split()[2].rstrip(",")
    expect(page.locator("#readout-outcome")).to_contain_text(gain)
