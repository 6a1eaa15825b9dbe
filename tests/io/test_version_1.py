"""What users stored in format version 1 must open whole for ever. Never edit these files or these values."""

import dataclasses
import math
from pathlib import Path

import pytest

import gcdash
from gcdash import Parameters, Spectrum

FOLDER = Path(__file__).parent / "version_1"
STORED = {
    "link": lambda: gcdash.load_link((FOLDER / "link.txt").read_text().strip()),
    "file": lambda: gcdash.load_scenario_file(FOLDER / "scenario.json"),
}
DEFAULTS = Parameters(
    m_total=2.8,
    b=0.7,
    x_in=1,
    n0=1e6,
    t_max=14,
    r=4 * math.log(2),
    kt=0.59,
    lethal_share=0.3,
    affinity_share=0.2,
)
OPTIONS = {  # the stored value, and the default
    "scale": ("linear", "log"),
    "overlay": ((), ("eq14",)),
    "course": ("mean", "cells"),
    "amount": ("shares", "counts"),
    "map_x": ("n0", "mutated"),
    "map_y": ("b", "x_in"),
    "colour": ("t_end", "improvement"),
    "grid": ("paper", "fine"),
    "map_start": ("best", "fixed"),
    "search": ("on", "off"),
    "free": (("b", "n0"), ("m_total", "b", "x_in")),
    "min_survival": (0.5, 0),
    "start": ("scenario", "example"),
    "centers": (50, 300),
    "seed": (7, 0),
    "migration": (0.01, 0),
    "first_day": (4, 5),
}


@pytest.mark.parametrize("kind", STORED)
def test_opens_whole(kind):
    view = STORED[kind]()
    spectrum = Spectrum(first_bin=-5, weights=(1, 0, 2, 5, 9, 40, 60, 30), counted=True, cut=-1.5)
    assert view.parameters == Parameters(
        m_total=3.1,
        b=0.65,
        x_in=-0.25,
        n0=2.5e5,
        t_max=20,
        r=3,
        kt=0.6,
        lethal_share=0.25,
        affinity_share=0.15,
        spectrum=spectrum,
    )
    assert view.parameters.spectrum.name == "Our ΔΔG"
    assert {name: view[name] for name in OPTIONS} == {name: stored for name, (stored, _) in OPTIONS.items()}
    assert [(pin.name, pin.parameters) for pin in view.pins] == [
        ("=1+1", DEFAULTS.replace(b=1.2, spectrum=gcdash.SKEMPI_SPECTRUM)),
        (
            "<b>x</b>",
            DEFAULTS.replace(spectrum=gcdash.family_spectrum(beneficial_share=0.1, largest_benefit=-2)),
        ),
        ("Shares", DEFAULTS.replace(spectrum=Spectrum(first_bin=-1, weights=(0.1, 0.9)))),
        ("Scan", DEFAULTS.replace(spectrum=dataclasses.replace(gcdash.DEWITT_SPECTRUM, cut=None))),
    ]
    assert view.lesson == ("luck" if kind == "link" else None)


def test_a_missing_key_takes_the_default_of_version_1():
    view = gcdash.load_link("/?v=1")
    assert view.parameters == DEFAULTS
    assert {name: view[name] for name in OPTIONS} == {name: default for name, (_, default) in OPTIONS.items()}


@pytest.mark.parametrize(("name", "rows", "moment"), [("skempi", 756, 1531), ("dewitt", 1283, 751)])
def test_named_spectra_keep_their_meaning(name, rows, moment):
    spectrum = gcdash.load_link(f"v=1&spectrum={name}").parameters.spectrum
    steps = range(spectrum.first_bin, spectrum.first_bin + len(spectrum.weights))
    assert (
        sum(spectrum.weights),
        sum(k * n for k, n in zip(steps, spectrum.weights, strict=True)),
        spectrum.cut,
    ) == (rows, moment, -2)
