"""Encodings, and the spellings of a header."""

import pytest

from engine import CaseError
from engine.readers.tables.sheets import read_sheets
from engine.readers.text import decode, header_key


@pytest.mark.parametrize(
    ("text", "code_page"),
    [
        *((text, "cp1250") for text in ("Přístav", "Řevnice", "Děčín", "Telč", "Plzeň", "Třebíč, Müller")),
        *(
            (text, "cp1252")
            for text in ("Genève", "Città", "Ø 20", "95 mm²", "Mühle Süd à la Forêt", "España")
        ),
    ],
)
def test_the_likelier_code_page_is_taken_only_on_request(text, code_page):
    data = text.encode(code_page)
    assert decode(data, "likely") == text
    assert decode(data, code_page) == text
    with pytest.raises(CaseError, match="encoding cannot be told"):
        read_sheets(data, None)


@pytest.mark.parametrize("code_page", [None, "likely", "cp1250"])
def test_a_stray_byte_does_not_turn_utf_8_into_a_code_page(code_page):
    with pytest.raises(CaseError, match=r"Line 2 .* UTF-8"):
        decode("Süd\n".encode() + b"\xe9", code_page)


def test_headers_that_are_spelled_differently_have_one_key():
    assert len({header_key(each) for each in ("Länge [km]", "laenge_km", " LANGE IN KM ", "Länge (km)")}) == 1
