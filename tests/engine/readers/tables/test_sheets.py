"""What all readers share: encodings, tables, numbers and dates."""

import io
from datetime import date, datetime, time

import numpy as np
import openpyxl
import pytest
from openpyxl.utils.datetime import MAC_EPOCH

from engine import CaseError
from engine.readers.tables.numbers import read_number, split_number
from engine.readers.tables.sheets import read_sheets
from engine.readers.tables.times import day_readings, read_stamp, resolve_times
from engine.readers.text import decode, header_key
from tests.engine.readers.tables.workbooks import raw_xlsx, xlsx


def rows(data, *code_page):
    sheets = read_sheets(data.encode() if isinstance(data, str) else data, *code_page)
    return [row for sheet in sheets for row in sheet]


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
    assert decode(data, "likely") == decode(data, code_page) == text
    with pytest.raises(CaseError, match="encoding cannot be told"):
        rows(data, None)


@pytest.mark.parametrize("code_page", [None, "likely", "cp1250"])
def test_a_stray_byte_does_not_turn_utf_8_into_a_code_page(code_page):
    with pytest.raises(CaseError, match=r"Line 2 .* UTF-8"):
        decode("Süd\n".encode() + b"\xe9", code_page)


def test_headers_that_are_spelled_differently_have_one_key():
    assert len({header_key(each) for each in ("Länge [km]", "laenge_km", " LANGE IN KM ", "Länge (km)")}) == 1


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("sep=,\na;b,c;d\n", [(2, ["a;b", "c;d"])]),
        ('"sep=;"\r\na;1,5\r\n\x1a', [(2, ["a", "1,5"])]),
        ("PK;b\n1;2", [(1, ["PK", "b"]), (2, ["1", "2"])]),
        ("a;\tb\t\n1;\t2\t", [(1, ["a", "b"]), (2, ["1", "2"])]),
        ('a,"b\nc"\rd,5" pipe', [(2, ["a", "b\nc"]), (3, ["d", '5" pipe'])]),
        ("400²;−１\xa0500\u200b", [(1, ["400²", "-1 500"])]),
    ],
)
def test_csv(text, expected):
    assert rows(text) == expected


@pytest.mark.parametrize("text", ['a,b\n1,"Mill\n2,Farm\n', 'a,b\n1,"Mill\n2,Farm\n3,"Works\n4,Pump\n'])
def test_a_stray_quote_swallows_no_rows(text):
    with pytest.raises(CaseError, match="Line 2 opens a quotation mark"):
        rows(text)


@pytest.mark.parametrize("from_1904", [False, True])
def test_each_kind_of_cell(from_1904):
    book, file = openpyxl.Workbook(), io.BytesIO()
    if from_1904:
        book.epoch = MAC_EPOCH
    when = datetime.fromisoformat("2026-03-02 08:10")
    book.active.append([when, date(2026, 3, 2), time(8, 10), True, None, 1.6, 0.04, 1067, "Süd", "#DIV/0!"])
    book.active["G1"].number_format, book.active["H1"].number_format = "0%", "00000"
    book.active["XFD1"].number_format = "0.0"  # formatted, but empty
    book.save(file)
    times = ["2026-03-02 08:10:00", "2026-03-02 00:00:00", "08:10:00"]
    assert rows(file.getvalue()) == [
        (1, [*times, "True", "", "1.600000000", "4.000000000 %", "01067", "Süd", "#DIV/0!"])
    ]


def test_cells_as_other_programs_write_them():
    strings = "<si><r><t>S</t></r><r><t>üd_x000D_</t></r><rPh><t>x</t></rPh></si>"
    sheet = '<row r="3"><c r="B3" t="s"><v>0</v></c><c r="A3"><f>1+1</f><v>2</v></c></row>'
    sheet += '<x:row><x:c t="str"><x:f>""</x:f><x:v/></x:c>'
    sheet += '<x:c t="inlineStr"><x:is><x:t>a</x:t></x:is></x:c></x:row>'
    assert rows(raw_xlsx(sheet, strings)) == [(3, ["2.000000000", "Süd"]), (4, ["", "a"])]


def test_a_formula_without_a_result_is_no_empty_cell():
    with pytest.raises(CaseError, match="formula in cell B1 has no result"):
        rows(xlsx([[1, "=A1*2"]]))


@pytest.mark.parametrize(
    ("cell", "mark", "value"),
    [
        ("1’500.5", ".", 1500.5),
        ("1 500,5", ",", 1500.5),
        ("1.500", ",", 1500),
        ("1.5", ",", None),
        ("1e999", ".", None),
    ],
)
def test_numbers(cell, mark, value):
    assert read_number(split_number(cell)[0], mark) == value


@pytest.mark.parametrize(
    "cell",
    [
        *("2. března 2026 8:10", "2. BŘEZEN 2026 8:10 hod.", "po 2. 3. 2026 8:10", "2-bře-26 08:10"),
        *("Montag, 2. März 2026 08:10 Uhr", "Mo 02.03.2026 09:10 MEZ", "2. Maerz 2026, 08:10"),
        *("Mon, March 2nd, 2026 8:10 a.m.", "2026-03-02 09:10 UTC+1", "20260302T081000Z", "202603020810"),
    ],
)
def test_dates(cell):
    assert resolve_times([read_stamp(cell)], [1]).astype("datetime64[s]") == np.datetime64("2026-03-02T08:10")


@pytest.mark.parametrize(
    ("cell", "day"),
    [
        ("1. června 2026", "2026-06-01"),
        ("1. července 2026", "2026-07-01"),
        ("1. září 2026", "2026-09-01"),
        ("01.05.98", "1998-05-01"),
        *((cell, None) for cell in ("1. čer 2026", "1 marker 2026", "02.03.202", "1.2.3", "2.3.2026 24:30")),
    ],
)
def test_days(cell, day):
    assert day_readings([cell]) == [[day and np.datetime64(day).astype(int)]]
