import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gcdash import (
    InputError,
    Parameters,
    View,
    dump_link,
    dump_scenario_file,
    family_spectrum,
    load_link,
    load_scenario_file,
)
from gcdash.io.links import Pin, link_values, salvage
from tests.model.strategies import scenarios, spectra

FAMILY = st.builds(
    family_spectrum, beneficial_share=st.floats(0, 0.5), largest_benefit=st.sampled_from([-0.5, -1, -4])
)


def test_the_default_link():
    assert dump_link(View()) == "v=1&m_total=2.8&b=0.7&x_in=1&n0=1e6&t_max=14"


@given(scenarios(spectra() | FAMILY), scenarios(), st.text(min_size=1, max_size=30).filter(str.strip))
def test_links_and_files_hold_everything(parameters, pinned, name):
    view = View(parameters=parameters, pins=(Pin(slot=3, name=name, parameters=pinned),), options={"seed": 4})
    for loaded in (load_link(dump_link(view)), load_scenario_file(dump_scenario_file(view).encode())):
        assert loaded == view
        assert loaded.parameters.spectrum.name == parameters.spectrum.name


def test_what_mail_programs_add_is_ignored():
    assert load_link(
        "https://lab.example/gcdash/?v=1&b=1&n0=1e+6&utm_source=mail&fbclid=x#top"
    ).parameters == Parameters(b=1)


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("v=2&b=1", "version 2, from a newer gcdash"),
        ("http://localhost/%3Fv=1&b=1", "no question mark"),
        ("v=1&n0=100.000", "ambiguous"),
        ("v=one", "version must be 1"),
        ("v=1&b=fast", "b must be a number"),
        ("v=1&b=", "b needs a number"),
        ("v=1&m_tot", "“m_tot” is not a setting"),
        ("v=1&b=1&b=2", "“b” is given twice"),
        ("v=1&pin2.n0=0", "Pin 2: n0 must be from 1"),
        ("v=1&pin5.b=1", "“pin5.b” is not a setting"),
        ("v=1&grid=huge", "grid must be one of paper, fine, wide"),
        ("v=1&centers=2.5", "whole number"),
        ("v=1&spectrum=counts:-1:1,2,", "bins must be numbers"),
        ("v=1&spectrum=counts:inf:1", "multiple of 0.5"),
        ("v=1&spectrum=shares:0:nan", "weights must be from 0"),
        ("v=1&lesson=../x", "not the name of a lesson"),
        ("v=1&b=" + "1" * 20_000, "at most 8,000 characters"),
    ],
    ids=lambda text: text[:30],
)
def test_a_broken_link_says_what_is_wrong(query, message):
    with pytest.raises(InputError, match=message):
        load_link(query)


def test_salvage_keeps_what_can_be_read():
    rest = salvage(link_values("v=1&lethal_share=0.9&b=fast&affinity_share=0.1&n0=500&oops=1"))
    assert rest.parameters == Parameters(lethal_share=0.9, affinity_share=0.1, n0=500)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_a_scenario_file_as_an_editor_may_save_it(encoding):
    view = View(pins=(Pin(slot=1, name="ΔΔG", parameters=Parameters(b=1)),))
    assert load_scenario_file(dump_scenario_file(view).replace("\n", "\r\n").encode(encoding)) == view


def file_with(**changes):
    return json.dumps({"format": "gcdash-scenario", "version": 1, "parameters": {}, **changes}).encode()


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "JSON breaks at line 1"),
        (b"\x89PNG\xff", "not Unicode"),
        (b"[" * 50_000, "too deep"),
        (b" " * 200_000, "larger than 100 kB"),
        (b'{"b": 1}', "lacks"),
        (b'{"b": 1, "b": 2}', "given twice"),
        (file_with(version=7), "newer gcdash"),
        (file_with(parameters={"bee": 1}), "“bee” is not a parameter"),
        (file_with(parameters={"b": None}), "b must be a number"),
        (file_with(parameters={"cut": [1]}), "cut must be a number"),
        (file_with(pins=[{}] * 5), "at most 4"),
        (file_with(pins=[3]), "Pin 1 must be a JSON object"),
        (file_with(view={"b": 1}), "not a key of view"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_broken_file_says_what_is_wrong(data, message):
    with pytest.raises(InputError, match=message):
        load_scenario_file(data)


def test_an_axis_of_x_in_overrules_the_best_start():
    best = load_link("map_start=best")
    assert best.wants_best_start("mutated", "b")
    assert not best.wants_best_start("mutated", "x_in")
    assert not load_link("").wants_best_start("mutated", "b")


def test_a_spectrum_s_name_may_be_in_any_case():
    assert load_link("spectrum=SKEMPI") == load_link("spectrum=skempi") != View()
