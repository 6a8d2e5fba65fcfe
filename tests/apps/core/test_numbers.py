import pytest
from django.core.exceptions import ValidationError
from hypothesis import given, settings
from hypothesis import strategies as st

from apps.core.numbers import parse_number, parse_numbers, type_number
from engine.case.fields import Span

KVA, HERTZ, DETUNING = Span(0.01, 5_000_000), Span(100, 5000), Span(1, 30, or_zero=True)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("4,5", 4.5),
        (" 4.5 ", 4.5),
        (",4", 0.4),
        ("0,125", 0.125),
        ("400 kVA", 400),
        ("1 600", 1600),
        ("1\N{NO-BREAK SPACE}600,5", 1600.5),
        ("1.600,5", 1600.5),
        ("1,600.5", 1600.5),
        ("1'600", 1600),
        ("1.000.000", 1_000_000),
        ("1.6000", 1.6),
    ],
)
def test_a_number_as_people_type_it(text, value):
    assert parse_number(text, KVA, "kVA") == value


@pytest.mark.parametrize("text", ["1.600", "1,600"])
def test_what_may_be_thousands_is_asked_about(text):
    with pytest.raises(ValidationError, match="Write 1600"):
        parse_number(text, KVA)


def test_the_range_settles_what_only_looks_ambiguous():
    assert parse_number("183,333", HERTZ) == 183.333
    assert parse_numbers("183,33", HERTZ) == [183.33]
    assert parse_numbers("5,67", DETUNING) == [5.67]


@pytest.mark.parametrize("text", ["nan", "inf", "1e3", "4,5,6", "1 60", "1.600.5", "0.4 MVA", "-", "٤"])
def test_what_is_no_number_is_refused(text):
    with pytest.raises(ValidationError, match="not a number"):
        parse_number(text, KVA, "kVA")


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("4 x 40", [40] * 4),
        ("2×12,5 kvar + 50", [12.5, 12.5, 50]),
        ("25; 50;100;", [25, 50, 100]),
        ("25, 50, 100", [25, 50, 100]),
        ("25 50 100", [25, 50, 100]),
        ("12,5", [12.5]),
        ("6,25; 12,5", [6.25, 12.5]),
    ],
)
def test_a_list_as_people_type_it(text, values):
    assert parse_numbers(text, KVA, "kvar") == values


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("40,40", "40; 40 for two"),
        ("1 250", "1250 for one"),
        ("25,50,100", "semicolons"),
        ("0 x 40", "not a"),
    ],
)
def test_an_ambiguous_list_is_asked_about(text, advice):
    with pytest.raises(ValidationError, match=advice):
        parse_numbers(text, KVA)


@settings(derandomize=True, database=None)
@given(st.integers(10, 5_000_000))
def test_a_stored_number_is_shown_so_that_it_reads_back(thousandths):
    value = thousandths / 1000
    assert parse_numbers(type_number(value, KVA), KVA) == [value]
