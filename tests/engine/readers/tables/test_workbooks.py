"""Cells whose stored value is not what their author meant."""

import pytest

from engine import CaseError, read_network
from engine.readers.tables.numbers import cell_label, is_stored_number, read_number, split_number
from engine.readers.tables.sheets import read_sheets
from tests.engine.readers.tables.workbooks import raw_xlsx, xlsx

ON_LOAD = '<calcPr fullCalcOnLoad="1"/>'
ZERO, RESULT = "<c r='B1'><f>3*300</f><v>0</v></c>", "<c r='B1'><f>3*300</f><v>900</v></c>"


def first_row(data, **options):
    return next(next(read_sheets(data, **options)))[1]


def last_cell(cell, **parts):
    rows = list(next(read_sheets(raw_xlsx(f"<row>{cell}</row>", **parts))))
    return rows[-1][1][-1]


@pytest.mark.parametrize(
    ("cell", "parts"),
    [
        (ZERO, {"settings": ON_LOAD}),
        (ZERO, {"settings": '<calcPr fullCalcOnLoad="true"/>'}),
        (ZERO, {"settings": '<calcPr calcMode="manual" calcOnSave="0"/>'}),
        (ZERO, {"settings": '<calcPr calcCompleted="0"/>'}),
        (ZERO, {"after": '<sheetCalcPr fullCalcOnLoad="1"/>'}),
        ("<c r='B1' t='str'><f>A1</f><v/></c>", {"settings": ON_LOAD}),
        ("<c r='B1'><f t='shared' si='0'/><v>0.0</v></c>", {"settings": ON_LOAD}),
        ("<c r='B1' t='str'><f>A1</f></c>", {}),
        (RESULT, {"settings": ON_LOAD, "parts": ["xl/calcChain.xml"]}),
    ],
)
def test_a_formula_that_was_not_calculated_is_refused_by_its_cell(cell, parts):
    with pytest.raises(CaseError, match="formula in cell B1"):
        last_cell(cell, **parts)


@pytest.mark.parametrize(
    ("cell", "parts", "value"),
    [
        ("<c><f>1-1</f><v>0</v></c>", {"parts": ["xl/calcChain.xml"]}, 0),
        (RESULT, {"settings": '<calcPr calcMode="manual"/>', "parts": ["xl/calcChain.xml"]}, 900),
        (RESULT, {"settings": ON_LOAD}, 900),
        ("<c><v>0</v></c>", {"settings": ON_LOAD}, 0),
    ],
)
def test_a_calculated_result_and_a_typed_zero_are_read(cell, parts, value):
    assert float(last_cell(cell, **parts)) == value


@pytest.mark.parametrize(
    ("cell", "text"),
    [
        ('<c t="inlineStr"><v>11000</v><is><t>11000</t></is></c>', "11000"),
        ('<c t="inlineStr"><is><r><t>010</t></r><r><t>67</t></r></is><v>1067</v></c>', "01067"),
        ('<c t="inlineStr"><v>Mill</v></c>', "Mill"),
        ("<c><v>12</v><is><t>12</t></is></c>", "12.000000000"),
        ('<c t="s"><v>0</v><is><t>1</t></is></c>', "Shared"),
    ],
)
def test_a_value_and_an_inline_text_are_not_joined(cell, text):
    assert last_cell(cell, strings="<si><t>Shared</t></si>") == text


@pytest.mark.parametrize("stored", ["8.59182400100012e+17", "859182400100012032", "1234567890123450"])
@pytest.mark.parametrize("code", ["General", "0" * 18])
def test_a_key_of_over_15_digits_has_lost_some(stored, code):
    styles = f'<numFmts><numFmt numFmtId="164" formatCode="{code}"/></numFmts>'
    styles += '<cellXfs><xf numFmtId="164"/></cellXfs>'
    with pytest.raises(CaseError, match="has lost digits"):
        cell_label(last_cell(f"<c><v>{stored}</v></c>", styles=styles))


@pytest.mark.parametrize("digits", ["123456789012345", "1234567890123456", "20"])
def test_a_key_that_is_whole_is_read_as_typed(digits):
    assert cell_label(last_cell(f"<c><v>{digits}</v></c>")) == digits


@pytest.mark.parametrize("value", [1.2345e-8, -4e-10, 0.00025, 0.00099999999, 2.5e18])
def test_a_very_small_or_large_quantity_keeps_its_value(value):
    cell = last_cell(f"<c><v>{value}</v></c>")
    assert is_stored_number(cell)
    assert read_number(split_number(cell)[0], ".") == value


def test_a_network_whose_bus_ids_have_lost_digits_is_refused():
    with pytest.raises(CaseError, match="has lost digits"):
        read_network(xlsx([["bus", "kv"], [859182400100012345, 20]]))


def test_a_merged_title_is_spread_only_on_request():
    cells = '<row><c t="str"><v>Title</v></c><c r="D1"><v>1</v></c></row>'
    data = raw_xlsx(cells, after='<mergeCells><mergeCell ref="A1:B2"/><mergeCell ref="D1:E1"/></mergeCells>')
    assert first_row(data) == ["Title", "", "", "1.000000000"]
    assert first_row(data, spread_titles=True) == ["Title", "Title", "", "1.000000000"]
