import math

import pytest

from gcdash.io.tables import (
    UNITS,
    ChoiceError,
    Filter,
    SpectrumChoices,
    distinct_values,
    guess_spectrum_choices,
    read_spectrum,
    read_table,
)

KT = 0.59
# The values that end in 5 lie on the edges of bins.
ENERGIES = [-0.75, -0.6, -0.25, 0.0, 0.25, 0.4, 0.75, 1.25, 1.75, 3.1]
IN_UNIT = {
    "kcal": lambda x: x,
    "kj": lambda x: x * 4.184,
    "log10ka": lambda x: -x / KT / math.log(10),
    "log10kd": lambda x: x / KT / math.log(10),
    "fold": lambda x: math.exp(x / KT),
    "fold_ka": lambda x: math.exp(-x / KT),
    "kd": lambda x: 44 * math.exp(x / KT),
}
MIXED = """Mutation,Type,Fit,ddG (kcal/mol)
A1G,AB/AG,TRUE,1
"A1G,C2D",AB/AG,TRUE,2
E3E,AB/AG,TRUE,0
F4G,"AB/AG,Other",true,3
H5K,Other,TRUE,4
L6M,AB/AG,FALSE,5
clone 9,AB/AG,TRUE,6
N7P,AB/AG,TRUE,>4.0
"""


def column(values, name="value"):
    return "\n".join([name, *map(str, values)])


def bins(reading):
    spectrum = reading.spectrum
    return {(spectrum.first_bin + i) / 2: weight for i, weight in enumerate(spectrum.weights) if weight}


def questions(text, **choices):
    return [q.field for q in guess_spectrum_choices(read_table(text), SpectrumChoices(**choices)).questions]


@pytest.mark.parametrize("unit", UNITS)
def test_one_data_set_in_each_unit_gives_one_spectrum(unit):
    text = column(f"{IN_UNIT[unit](x):.10g}" for x in ENERGIES)
    reading = read_spectrum(text, unit=unit, wild_type_value=44 if unit == "kd" else None)
    assert bins(reading) == {-1: 1, -0.5: 1, 0: 3, 0.5: 1, 1: 2, 2: 1, 3: 1}


def test_kt_converts_ratios():
    assert bins(read_spectrum(column([math.e]), unit="fold", kt=1.5)) == {1.5: 1}


def test_the_cut_and_the_last_bin_are_accounted_for():
    text = column([-40, -2.3, -2.2, 0, 1, 8.2, 8.3, 30])
    reading = read_spectrum(text, unit="kcal")
    assert (reading.rows_used, reading.rows_cut, reading.rows_folded) == (8, 2, 2)
    assert (reading.spectrum.delta_x[0], reading.spectrum.share[-1]) == (-2, 0.5)
    assert read_spectrum(text, unit="kcal", cut=None).rows_cut == 0
    with pytest.raises(ChoiceError, match="Check the unit and the sign"):
        read_spectrum(column([-9, -11]), unit="kcal")


def test_skipped_rows_are_counted_by_reason():
    reading = read_spectrum(column([1, "NA", ">4.0", "n.b.", 2, "NA"]), unit="kcal")
    assert [(s.reason, s.count, s.example, s.line) for s in reading.skipped] == [
        ("marked as missing", 2, "NA", 3),
        ("only a bound", 1, ">4.0", 4),
        ("no binding", 1, "n.b.", 5),
    ]


def test_filters_and_single_mutations():
    reading = read_spectrum(
        MIXED, filters=(Filter("type", "ab/ag", contains=True), Filter("Fit", True)), singles=True
    )
    assert bins(reading) == {1: 1, 3: 1}
    assert (reading.rows_filtered, reading.rows_skipped) == (4, 2)
    assert bins(read_spectrum(MIXED, filters=(Filter("Type", "Other"),))) == {4: 1}
    with pytest.raises(ChoiceError, match="“AB/AG”"):
        read_spectrum(MIXED, filters=(Filter("Type", "TCR"),))


def test_mutations_given_as_residues_or_as_a_count():
    for text in ("wt,site,mutant,ddG\nY,33,A,1\nY,33,Y,0\nY,33,*,5\n", "n_mutations,ddG\n0,0\n1,1\n2,5\n"):
        assert bins(read_spectrum(text, unit="kcal", singles=True)) == {1: 1}


def test_distinct_values_are_the_commonest():
    assert distinct_values(read_table(MIXED), "Fit", limit=1) == [("TRUE", 6)]


def test_the_sign_is_said_in_words_and_can_be_turned():
    text = column([-1, 0, 1, 2])
    assert (
        read_spectrum(text, unit="kcal").sign_sentence
        == "positive means weaker binding: 25% of these mutations improve it"
    )
    turned = read_spectrum(text, unit="kcal", sign="negative")
    assert turned.sign_sentence == "negative means weaker binding: 50% of these mutations improve it"
    assert bins(read_spectrum(column([1], "−ΔΔG (kcal/mol)"))) == {-1: 1}


@pytest.mark.parametrize(
    ("text", "choices"),
    [
        ("Mutation,Kd (nM),Kd wt (M)\nA1G,300,1e-8\n", {}),
        ("Mutation;KD (NM);KD WT (NM)\nA1G;300;10\n", {}),
        ("Mutation,Kd,Kd wt\n,µM,nM\nA1G,0.3,10\n", {}),
        ("Mutation,Kd,Kd wt\nA1G,0.3 µM,10 nM\n", {}),
        ("Mutation,Kd (nM)\nA1G,0.3 µM\n", {"wild_type_value": 10}),
        ("Mutation,Kd (M)\nA1G,3e-7\n", {"wild_type_value": "10 nM"}),
        ("Mutation,Kd (nM)\nWT,10\nA1G,300\n", {"singles": True}),
        (
            "Affinity_mut (M);Affinity_mut_parsed;Affinity_wt (M);Affinity_wt_parsed\n"
            "3,0E-7;3E-7;1.0E-8;1E-8\n>1E-4;1E-4;1E-8;1E-8\n",
            {},
        ),
        ("Mutation,Kd,Unit,Kd wt,Unit\nA1G,0.3,µM,10,nM\n", {}),
        ("Mutation,pKd\nA1G,6.5\n", {"unit": "log10ka", "wild_type_value": 8}),
    ],
)
def test_a_thirtyfold_loss_against_the_wild_type(text, choices):
    assert bins(read_spectrum(text, **choices)) == {2: 1}


def test_values_that_cannot_be_compared_are_skipped():
    reading = read_spectrum("Kd,Kd wt\n3 nM,1 nM\n0 nM,1 nM\n3,1 nM\n3 nM,NA\n3 kcal,1 nM\n")
    assert reading.rows_used == 1
    assert {item.reason for item in reading.skipped} == {
        "zero or negative",
        "no unit, where other cells have one",
        "wild type: marked as missing",
        "in another unit",
    }


def test_thousands_are_settled_by_the_other_cells_or_asked_about():
    choices = {"unit": "kd", "wild_type_value": 1.5}
    assert bins(read_spectrum("Name;Kd\na;1,500\nb;1.5\n", **choices)) == {0: 1, 4: 1}
    assert bins(read_spectrum("Name;Kd\na;1,500\nb;1,5\n", **choices)) == {0: 2}
    doubtful = "Name;Kd\na;1,500\n"
    assert questions(doubtful, **choices) == ["decimal"]
    with pytest.raises(ChoiceError, match=r"“1,500” on line 2 could be 1\.5 or 1500"):
        read_spectrum(doubtful, **choices)
    assert bins(read_spectrum(doubtful, decimal="point", **choices)) == {4: 1}
    assert bins(read_spectrum(doubtful, decimal="comma", **choices)) == {0: 1}


def test_a_ready_histogram():
    counts = "ddG (kcal/mol),count\n-0.5,2\n0,10\n0.5,8\nTotal,20\n"
    reading = read_spectrum(counts)
    assert (bins(reading), reading.spectrum.counted) == ({-0.5: 2, 0: 10, 0.5: 8}, True)
    shares = read_spectrum("ΔX;Share\n−0,5;10%\n0;50%\n0,5;40%\n", unit="kcal").spectrum
    assert (shares.share.tolist(), shares.counted) == ([0.1, 0.5, 0.4], False)
    assert bins(read_spectrum(counts, count_column="")) == {-0.5: 1, 0: 1, 0.5: 1}


@pytest.mark.parametrize(
    ("text", "asked"),
    [
        ("Mutation,ΔΔG (kJ/mol),ΔΔG SD,n\nA1G,1,0.1,3\n", []),
        ("Mutation,ddG\nA1G,1\n", ["unit"]),
        ("Mutation,fold change\nA1G,2\n", ["unit"]),
        ("Mutation,ddG SPR,ddG ITC\nA1G,1,2\n", ["column"]),
        ("Mutation,Kd (nM)\nA1G,2\n", ["wild_type_column"]),
        ("ddG (kcal/mol),n\n0.13,3\n0.5,3\n2.2,2\n", ["count_column"]),
        ("ddG (kcal/mol),Anzahl\n-1,1\n-0.5,3\n0,9\n0.5,7\n1,4\n", ["count_column"]),
    ],
)
def test_what_the_header_leaves_open_is_asked(text, asked):
    assert questions(text) == asked


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (column([-1, -1, 1]), "Most of these mutations improve"),
        (column([0, 0, 0, -1]), "Most mutations with an effect improve"),
        (column([1, 5, 9, 14]), "in kJ/mol"),
        (column([1, 2], "ddG (kJ/mol)"), "By its name"),
        (column([0.1 * i for i in range(1, 30)]), "fold changes"),
        (column([1e-9, 2e-8]), "bin of no change"),
        (column([0.01 * i for i in range(60)] + [8] * 6), "same in 6 rows"),
        (column([1, 2], "Affinity_mut_parsed"), "bounds"),
        (column([1, 2, -999]), "code for a missing value"),
        (column([1, 2, "n.b."]), "less harmful"),
        (column([1, 2, "(0.5)"]), "minus sign in front"),
        (column([1, 2], "ΔG"), "affinities, not changes"),
        ("Mutation,ddG\nA1G,1\nC2D,2\n,1.5\n", "Is it a total?"),
        (MIXED, "several mutations"),
        ("ddG,count\n0.25,4\n0.75,3\n1.25,1\n", "bins are not the model's"),
    ],
    ids=lambda value: value[-25:],
)
def test_warnings(text, warning):
    assert any(warning in sentence for sentence in read_spectrum(text, unit="kcal").warnings)


def test_an_ordinary_table_has_no_warning():
    assert read_spectrum(column(round(0.07 * i - 0.6, 2) for i in range(50)), unit="kcal").warnings == ()


def test_a_path_names_the_spectrum(tmp_path):
    (path := tmp_path / "scan.csv").write_text(MIXED)
    assert read_spectrum(path).spectrum.name == read_spectrum(str(path)).spectrum.name == "scan.csv"
