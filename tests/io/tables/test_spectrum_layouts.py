"""Signs, wild types, wide tables and mutations, as people's tables of effects give them."""

import pytest

from gcdash.io.tables import ChoiceError, Filter, read_spectrum, read_table, spectrum_from_table


def bins(text, **choices):
    reading = read_spectrum(text, **choices)
    assert spectrum_from_table(read_table(text), reading.choices).spectrum.weights == reading.spectrum.weights
    spectrum = reading.spectrum
    return {(spectrum.first_bin + i) / 2: weight for i, weight in enumerate(spectrum.weights) if weight}


def asked(text, **choices):
    with pytest.raises(ChoiceError) as refusal:
        read_spectrum(text, **choices)
    return refusal.value.field


POSITIVE_IS_TIGHTER = [
    *("'-ddG (kcal/mol)", "neg-ddG (kcal/mol)", "(-)ddG (kcal/mol)", "minus_bind_ddG_kcal"),
    *(
        "−Δlog10 Kd",
        "-dlog10(KD)",
        "– Δlog₁₀ Kd",
        "minus_delta_log_Kd",
        "neg_dlogKd",
        "negDeltaLogKd",
        "Δ(−log10 Kd)",
    ),
    *(
        "delta_minus_log_Kd",
        "delta_neg_log10_KD",
        "Δ-log10 KD",
        "ΔpKd",
        "log10(Kd wt/Kd mut)",
        "-log10(Kd mut/Kd wt)",
    ),
    *(
        "neg_ddG (kcal/mol)",
        "negddG_kcal",
        "minus ddG (kcal/mol)",
        "Negative ΔΔG (kcal/mol)",
        "binding −ΔΔG (kcal/mol)",
    ),
    *(
        "ddG_neg (kcal/mol)",
        "ddG × −1 (kcal/mol)",
        "-1*ddG (kcal/mol)",
        "ΔΔG (WT − mutant) kcal/mol",
        "-(ddG) kcal/mol",
    ),
    *("(-1)*ddG kcal/mol", "ΔΔG (−kcal/mol)", "inverted ddG (kcal/mol)", "ΔG(WT)-ΔG(mut) kcal/mol"),
    *("ddG_wt_minus_mut_kcal", "Δlog10 Kd (wt - mut)", "ddG (kcal/mol; positive = tighter)"),
]
POSITIVE_IS_WEAKER = [
    *("Δlog10 Kd", "−Δlog10 Ka", "-ΔpKd", "neg_dpKd", "minus_delta_neg_log_Kd", "log10(Kd mut/Kd wt)"),
    *("FoldX-ddG (kcal/mol)", "SPR - ddG (kcal/mol)", "ΔΔG (kcal mol-1)", "ΔΔG (mut − WT) kcal/mol"),
    *("ddG (kcal/mol; negative = tighter)", "ddG_mut_minus_wt_kcal", "FoldX-1 ddG (kcal/mol)"),
]


@pytest.mark.parametrize("name", POSITIVE_IS_TIGHTER + POSITIVE_IS_WEAKER)
def test_a_header_can_reverse_the_sign(name):
    text = f"Mutation\t{name}\nA1G\t1\n"
    reading = read_spectrum(text)
    assert reading.improving_share == (name in POSITIVE_IS_TIGHTER)
    again = read_spectrum(text, unit=reading.choices.unit)
    assert again.improving_share == reading.improving_share
    assert not any("By its name" in warning for warning in again.warnings)
    assert [read_spectrum(text, sign=sign).improving_share for sign in ("positive", "negative")] == [0, 1]


def test_a_minus_that_the_name_does_not_explain_is_asked_about():
    assert asked("Mutation,neg_delta_bind\nA1G,1\n", unit="log10ka") == "sign"
    assert asked("Mutation,delta-log10(KD)\nA1G,1\n") == "unit"


@pytest.mark.parametrize("name", ["-log10(KD)", "pKd", "neg_log_Kd", "minus_log10_KD (M)"])
def test_logarithms_of_kd_are_taken_against_the_wild_type(name):
    assert bins(f"Mutation,{name}\nWT,8\nA1G,6.5\n", singles=True) == {2: 1}
    assert bins(f"Mutation,{name},{name} WT\nA1G,6.5,8\n") == {2: 1}
    assert asked(f"Mutation,{name}\nA1G,6.5\n") == "wild_type_column"


def test_logarithms_named_kd_are_suspected():
    text = "variant,KD_fit\nWT,8.0\nA1G,6.5\nC2D,8.1\n"
    with pytest.raises(ChoiceError, match="−log₁₀ Kd"):
        read_spectrum(text)
    assert any("−log₁₀ Kd" in warning for warning in read_spectrum(text, unit="kd").warnings)
    assert bins(text, unit="log10ka") == {0: 2, 2: 1}
    assert bins(text, kd_unit="nM") == bins(text.replace("_fit", " (nM)")) == {0: 3}


@pytest.mark.parametrize(
    ("text", "choices"),
    [
        ("mut,Kd\nA1G,3e-7\n", {"wild_type_value": "10 nM"}),
        ("mut,Kd (nM)\nA1G,300\n", {"wild_type_value": 1e-8}),
        ("mut,Kd\nA1G,300\n", {"wild_type_value": "10 nM"}),
        ("mut,Kd\nA1G,0.3\n", {"wild_type_value": "10 nM", "kd_unit": "uM"}),
        ("mut,Kd (M)\nA1G,300\n", {"wild_type_value": "10 nM", "kd_unit": "nM"}),
        ("mut,Kd\nA1G,3e-7\nA1A,2e-8\nC2C,4e-8\nWT,1e-8\n", {"singles": True}),
        ("Ab,mut,Kd\nx,WT,1\ny,WT,10\ny,A1G,300\n", {"singles": True, "filters": (Filter("Ab", "y"),)}),
        ("mut,Kd rep1,Kd rep2\nWT,50,200\nA1G,1500,6000\n", {"singles": True}),
    ],
)
def test_the_wild_type_is_found_and_put_in_the_column_s_unit(text, choices):
    assert bins(text, **choices) == {2: 1}


def test_units_that_lie_far_apart_are_asked_about():
    assert asked("mut,Kd\nA1G,4100\n", wild_type_value="0.3 nM") == "kd_unit"
    assert asked("mut,Kd (M)\nA1G,4e-9\n", wild_type_value=0.3) == "wild_type_value"


@pytest.mark.parametrize(
    "text",
    [
        "WT residue,chain,Residue #,G,A,W\nY,H,33,2,1,-0.5\nG,L,31,0,0.5,3\nD,H,98,1,,\n",
        "Position,Gly,Ala,Trp\nY33,2,1,-0.5\nG31,0,0.5,3\nD98,1,,\n",
        "wt,pos,ddG_G,ddG_A,ddG_W\nY,33,2,1,-0.5\nG,31,0,0.5,3\nD,98,1,,\n",
        ",Y33,G31,D98\nG,2,0,1\nA,1,0.5,\nW,-0.5,3,\n",
    ],
)
def test_a_matrix_is_read_whole(text):
    singles = {-0.5: 1, 0.5: 1, 1: 2, 2: 1, 3: 1}
    assert bins(text, unit="kcal") == singles | {0: 1}
    assert bins(text, unit="kcal", singles=True) == singles


def test_a_matrix_without_its_wild_type_and_one_column_of_it():
    assert sum(bins("aa,31,32,33\nG,2,0,1\nA,1,0.5,1\nW,-1,3,1\n", unit="kcal", singles=True).values()) == 9
    assert bins("site,G,A,W\nY1,2,1,0\nS2,2,3,0\n", unit="kcal", column="A") == {1: 1, 3: 1}


@pytest.mark.parametrize(
    "header", ["ddG,,,", "ddG rep1,ddG rep2,ddG rep3,", "ddG_1,ddG_2,ddG_3,ddG_mean", "ddG,ddG,ddG,"]
)
def test_a_mutation_s_replicates_are_averaged(header):
    last = "9" * header.endswith("mean")
    assert bins(f"Mutation,{header}\nA1G,0.5,1,1.5,{last}\nC2D,2,2,9*,{last}\n", unit="kcal") == {1: 1, 2: 1}


@pytest.mark.parametrize("more", ["", ",mouse_2"])
def test_settings_above_the_header_are_passed_over(more):
    text = f"dose_ug   : [1.0{', 2.0' * bool(more)}]\ndelay_days: [7]\nprotocol  : 2d\nmouse_1{more}\n"
    text += "".join(f"{value}{',20.5' * bool(more)}\n" for value in (40.5, 8.25, 120.5, 21.5))
    assert read_table(text).header_line == 4
    assert read_spectrum(text, column="mouse_1", unit="kd", wild_type_value=20).rows_used == 4
    assert read_spectrum(text, unit="kd", wild_type_value=20).rows_used == (8 if more else 4)


@pytest.mark.parametrize(
    "text",
    [
        'IgH_mutations,IgK_mutations,ddG\n"S3N,Y4F",N9K,5\nG5A,V2I,5\nY4F,,1\n,S9R,2\n,,0\n',
        "Heavy,Light,ddG\nG5A,V2I,5\nY4F,WT,1\n-,S9R,2\nWT,WT,0\n",
        "Mutation 1,Mutation 2,ddG\nG5A,V2I,5\nY4F,,1\nS9R,,2\n",
        "antibody,antigen,ddG\nG5A,V2I,5\nY4F,,1\n,S9R,2\n",
        "n_mut_heavy,n_mut_light,ddG\n1,1,5\n1,0,1\n0,1,2\n0,0,0\n",
        "Mutation_PDB,Mutation_cleaned,ddG\nYH4F,YH3F,1\nSL9R,SL8R,2\n",
        "CHAIN,WILD_RES,RES_POS,MUT_RES,PRED_DDG\nH,Y,4,F,1\nH,S,9,R,2\nH,S,9,S,0\n",
        "TYRH4F\t1\nSERH9R\t2\nSERH9S\t0\n",
        "ID,Mutations,DDG\n1,H Y 4 F,1\n2,H S 9 R,2\n3,H D 8 K_L N 2 S,5\n",
        "mut,ddG\nY4→F,1\nSer-9-Arg,2\nQ3_,5\nQ3*,5\nQ3X,5\n",
    ],
)
def test_single_mutations_however_they_are_described(text):
    reading = read_spectrum(text, unit="kcal", singles=True)
    assert (bins(text, unit="kcal", singles=True), reading.rows_skipped) == ({1: 1, 2: 1}, 0)


def test_rows_that_slipped_sideways_are_skipped_for_that_reason():
    text = "Mutation,Type,Kd,Kd wt,Method,,\nA1G,x,30,1,SPR,,\nC2D,x,y,30,1,SPR,\nE3F,x,30,1,SPR,,\n"
    reading = read_spectrum(text)
    assert (reading.rows_used, reading.skipped[0].line) == (2, 3)
    assert "comma" in reading.skipped[0].reason


def test_named_rows_with_a_fraction_are_no_histogram():
    text = "CDR,fit_KD,fit_fraction\nGFTF,2e-9,0.0003\nGFAF,7e-8,0.0001\nGATF,1e-9,0.0004\n"
    assert read_spectrum(text, wild_type_value=2e-9).rows_used == 3


@pytest.mark.parametrize(
    ("header", "field"),
    [("ddG pH 6,ddG pH 7", "column"), ("ddG mAb1,ddG mAb2", "column"), ("ddG,", "across")],
)
def test_columns_that_may_be_no_replicates_are_not_averaged(header, field):
    assert asked(f"mut,{header}\nA1G,1.5,6.3\n", unit="kcal") == field


def test_a_stray_number_beside_the_table_is_no_replicate():
    assert bins("mut,ddG,\nA1G,1,9\nC2D,1,\nE3F,1,\n", unit="kcal") == {1: 3}


def test_m_may_be_a_residue_or_a_mouse_rather_than_molar():
    assert bins("site,A,L,M\nY33,300,300,300\n", unit="kd", wild_type_value="10 nM") == {2: 3}
    assert bins("mut,M1,M2\nY33A,300,300\n", unit="kd", wild_type_value="10 nM") == {2: 1}
