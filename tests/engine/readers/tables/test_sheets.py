"""CSV and XLSX files become rows of text."""

import io
from datetime import date, datetime, time

import openpyxl
import pytest
from openpyxl.utils.datetime import MAC_EPOCH

from engine import CaseError
from engine.readers.tables.sheets import read_sheets
from tests.engine.readers.tables.workbooks import raw_xlsx, xlsx


def rows(data, *code_page):
    sheets = read_sheets(data.encode() if isinstance(data, str) else data, *code_page)
    return [row for sheet in sheets for row in sheet]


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
