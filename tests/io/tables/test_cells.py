import pytest

from gcdash.io.tables import cells
from gcdash.io.tables.cells import read_cell
from gcdash.io.tables.headers import effect_unit, molar_scale
from gcdash.io.tables.mutations import (
    NOT_SUBSTITUTION,
    SEVERAL,
    SINGLE,
    UNRECOGNISED,
    WILD_TYPE,
    mutation_kind,
)

NUMBERS = {
    "1.5": 1.5,
    "1,5": 1.5,
    "−0.25": -0.25,
    "– 0,25": -0.25,
    "+.5": 0.5,
    "3,2E-09": 3.2e-9,
    "１.５": 1.5,
    "'1.5": 1.5,
    "1.2 ± 0.1": 1.2,
    "1.2+/-0.1": 1.2,
    "1.2 (0.1)": 1.2,
    "1.2 (± 0.1)": 1.2,
    "0.5 ± 1e-05": 0.5,
    "1.2 ± 10%": 1.2,
    "1.2*": 1.2,
    "1.2†": 1.2,
    "1.2ᵃ": 1.2,
    "1.2³": 1.2,
    "1.2 [4]": 1.2,
    "1.2 b": 1.2,
    "2.10²": 2.1,
    "2×10⁻⁹": 2e-9,
    "2 x 10^-9": 2e-9,
    "2 × 10−9": 2e-9,
    "10⁶": 1e6,
    "(2.5 ± 0.1) × 10⁻⁹": 2.5e-9,
    "2.5 ± 0.1 × 10⁻⁹": 2.5e-9,
    "1,234.5": 1234.5,
    "1.234,5": 1234.5,
    "1\u00a0234,5": 1234.5,
    "1'234": 1234,
    "1,234,567": 1234567,
}
REASONS = {
    cells.EMPTY: [""],
    cells.MISSING: ["NA", "n/a", "NaN", "#N/A", "n.d.", "—", "not determined"],
    cells.NO_BINDING: ["n.b.", "NB", "no binding", "non-binder"],
    cells.BOUND: [">4.0", "< 1E-11", "≥2"],
    cells.APPROXIMATE: ["~2", "ca. 3"],
    cells.SHEET_ERROR: ["#DIV/0!", "#VALUE!", "####"],
    cells.DATE: ["2024-03-01", "1.5.2024", "01-May"],
    cells.UNCLEAR_SIGN: ["(0.5)", "0.5-"],
    cells.NOT_FINITE: ["inf", "−∞", "1e999"],
    cells.TEXT: [
        "1-2",
        "1_0",
        "1.2k",
        "1 2",
        "Y33A",
        "1,2,3",
        "5.2 ± 0.1E-9",
        "TRUE",
        "about 3",
    ],
}


@pytest.mark.parametrize(("cell", "value"), NUMBERS.items())
def test_numbers_as_people_write_them(cell, value):
    assert read_cell(cell).value == value


@pytest.mark.parametrize(("reason", "examples"), REASONS.items())
def test_other_cells_give_their_reason(reason, examples):
    assert {cell: read_cell(cell) for cell in examples} == dict.fromkeys(examples, reason)


@pytest.mark.parametrize(
    ("cell", "value", "unit"),
    [
        ("44 nM", 44, "nm"),
        ("1.5µM", 1.5, "um"),
        ("3 ± 1 pM", 3, "pm"),
        ("3 nM ± 1", 3, "nm"),
        ("2 kcal mol⁻¹", 2, "kcal"),
        ("2 kJ/mol", 2, "kj"),
        ("3-fold", 3, "fold"),
        ("d15", 15, "d"),
        ("Day 7", 7, "d"),
        ("36 h", 36, "h"),
    ],
)
def test_units_inside_cells(cell, value, unit):
    assert read_cell(cell)[:2] == (value, unit)


@pytest.mark.parametrize(
    ("name", "unit"),
    [
        ("ΔΔG (kcal/mol)", "kcal"),
        ("DDG_KJ_MOL", "kj"),
        ("ddG", None),
        ("Δlog10 Ka", "log10ka"),
        ("dlog10Kd", "log10kd"),
        ("delta -log10 KD", "log10ka"),
        ("ΔpKd", "log10ka"),
        ("log10 Kd", None),
        ("Δlog2 Kd", None),
        ("fold change", None),
        ("Kd(mut)/Kd(wt)", "fold"),
        ("Kwt/K", "fold_ka"),
        ("Ka mut / Ka wt", "fold_ka"),
        ("KD (nM)", "kd"),
        ("kd (1/s)", None),
        ("Kd wt (mol/L)", "kd"),
    ],
)
def test_a_header_gives_its_unit_only_beyond_doubt(name, unit):
    assert effect_unit(name) == unit


@pytest.mark.parametrize(
    ("name", "scale"),
    [
        ("Kd (nM)", 1e-9),
        ("KD_NM", 1e-9),
        ("Kd [µM]", 1e-6),
        ("Kd (M)", 1),
        ("Kd (10⁻⁹ M)", 1e-9),
        ("Kd × 10⁹ (M)", 1e-9),
        ("Kd (nmol/L)", 1e-9),
        ("Kd mut", None),
    ],
)
def test_a_header_gives_its_concentration(name, scale):
    assert molar_scale(name) == scale


@pytest.mark.parametrize(
    ("kind", "labels"),
    [
        (
            SINGLE,
            [
                "Y33A",
                "y33a",
                "H:Y33A",
                "VH-Y100aF",
                "Tyr33Ala",
                "p.Tyr33Ala",
                "Q7(L)K",
                "WB12F",
                "WB-2F",
                "9XYZ_Y33A",
            ],
        ),
        (SEVERAL, ["Y33A,S31T", "H:Y33A L:S31T", "Y33A/S31T", "Y33A+S31T", "Y33A:S31T"]),
        (WILD_TYPE, ["WT", "wild type", "Q7(L)Q", "Y33Y", "p.Tyr33="]),
        (NOT_SUBSTITUTION, ["Y33del", "ΔY33", "Y33*", "Y33A,delS31"]),
        (UNRECOGNISED, ["", "clone 7", "Y33A/31T"]),
    ],
)
def test_kinds_of_mutation(kind, labels):
    assert {label: mutation_kind(label) for label in labels} == dict.fromkeys(labels, kind)
