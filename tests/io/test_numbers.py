import pytest
from hypothesis import given
from hypothesis import strategies as st

from gcdash import InputError
from gcdash.io.numbers import exact, parse_number, parse_stored
from gcdash.model.parameters import QUANTITIES


@pytest.mark.parametrize(
    ("name", "text", "value"),
    [
        *(
            ("n0", text, 1e6)
            for text in (
                "1e6",
                "1E+06",
                "10^6",
                "10**6",
                "10⁶",
                "1,000,000",
                "1.000.000",
                "1 000 000",
                "1'000'000",
                " 1000000 ",
            )
        ),
        *(
            ("n0", text, 2.5e5)
            for text in ("2.5×10⁵", "2,5 x 10^5", "2.5*10^5", "2,5e5", "250,000.0", "250.000,0")
        ),
        ("n0", "10^2.5", 10**2.5),
        ("n0", "3 000", 3000),
        ("b", "0,5", 0.5),
        ("b", ".5", 0.5),
        ("b", "0,125", 0.125),
        ("b", "5×10⁻¹", 0.5),
        ("m_total", "2,773", 2.773),
        ("m_total", "2.773", 2.773),
        ("x_in", "−0.25", -0.25),
        ("x_in", "–1,5", -1.5),
        ("x_in", "+1", 1),
        ("lethal_share", "25 %", 0.25),
    ],
)
def test_forms_that_people_type(name, text, value):
    assert parse_number(text, QUANTITIES[name]) == value


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("n0", "3,000", "ambiguous. Type 3000 or 3,"),
        ("n0", "3.000", "ambiguous"),
        ("n0", "1,234", "Type 1234 or 1.2340"),
        ("n0", "1,00,000", "must be a number"),
        ("n0", "1e999", "must be from 1 to"),
        ("n0", "10^999.5", "must be from 1 to"),
        ("m_total", "55", "must be from 0 to 20 per day, not 55"),
        *(
            ("b", text, "must be a number")
            for text in ("nan", "inf", "1.2.3", "1 2", "0x1", "--1", "1e", "½", "1" * 99)
        ),
        ("b", " ", "needs a number"),
    ],
)
def test_refusals(name, text, message):
    with pytest.raises(InputError, match=message):
        parse_number(text, QUANTITIES[name])


@given(st.floats(1, 1e12))
def test_stored_numbers_read_back_exactly(value):
    assert "+" not in exact(value)
    assert parse_stored(exact(value), QUANTITIES["n0"]) == value


@given(st.text("0123456789.,e^x-+ ⁶⁻", max_size=12))
def test_any_text_gives_an_accepted_number_or_a_message(text):
    try:
        assert -3 <= parse_number(text, QUANTITIES["x_in"]) <= 6
    except InputError as error:
        assert "x_in" in str(error)
