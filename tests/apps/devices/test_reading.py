"""Lists of device types as people save them."""

import pytest
from django.core.exceptions import ValidationError

from apps.core.language import Language, speaking
from apps.core.spreadsheets import xlsx_file
from apps.devices.models import DeviceType
from apps.devices.reading import MOST_ROWS, read_types
from apps.devices.workbooks import workbook_of

SUN = {
    "maker": "Demo Müller",
    "model": "5000",
    "kind": "photovoltaics",
    "rated_kva": 4.6,
    "filter_kvar": 0.3,
    "emissions": [{"frequency_hz": 175, "current_a": 0.02}, {"frequency_hz": 250, "current_a": 0.04}],
}
SPELLINGS = {
    "template": "Maker,Model,Kind,Rated power (kVA),Filter (kvar),Emissions\n"
    "Demo Müller,5000,Photovoltaics,4.6,0.3,175 Hz: 0.02 A; 250 Hz: 40 mA".encode(),
    "german": "Geräteliste 2026\r\n\r\nHERSTELLER;TYP;ART;Nennleistung in VA;Filter [var];Emissionen (mA)\r\n"
    ';;;;;\r\nDemo Müller;5000;PV;4600;300;"250: 40\n175: 20"\r\n'.encode("cp1252"),
    "czech": "Výrobce\tModel\tTyp\tVýkon\tFiltr\tEmise\n"
    "Demo Müller\t5000\tfotovoltaika\t4,6 kVA\t300 var\t0,02 A při 175 Hz, 0,04 A při 250 Hz".encode(
        "utf-16"
    ),
    "field names": "maker,model,kind,rated_kva,filter_kvar,175 Hz (mA),Emission at 250 Hz [A],350 Hz (A)\n"
    "Demo Müller,5000,photovoltaics,4.6,0.3,20,0.04,0".encode(),
    "a row of units": "Maker;Model;Kind;Power;Filter;175 Hz;250 Hz\n;;;[kVA];var;A;mA\n"
    "Demo Müller;5000;PV;4,6;300;2,0E-02;40".encode(),
    "workbook": xlsx_file(
        [
            ("Cover", [["Our list"]]),
            (
                "Types",
                [
                    ["Maker", "Model", "Kind", "Power kVA", "Filter var", "175 Hz mA", "250 Hz mA"],
                    ["Demo Müller", 5000, "PV", 4.6, 300, 20, 40],
                ],
            ),
        ]
    ).read(),
}


def line_of(headings, cells):
    (line,) = read_types(f"Maker;Model;Kind;Power (kVA);{headings}\nDemo;A;PV;10;{cells}".encode()).lines
    return line


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_every_spelling_gives_the_same_type(spelling):
    (line,) = read_types(SPELLINGS[spelling]).lines
    assert line.faults == []
    assert line.values == SUN


@pytest.mark.parametrize("language", Language.values)
@pytest.mark.parametrize(
    "data", [{}, {"filter_kvar": 0, "emissions": []}, {"filter_kvar": None, "emissions": None}]
)
def test_the_exported_list_reads_back(language, data):
    fields = SUN | data | {"kind": "heat_pump", "start_ratio": 1.125, "accepted": True, "note": "=1+1"}
    with speaking(language):
        content = workbook_of([DeviceType(**fields)]).read()
    table = read_types(content)
    assert [line.values for line in table.lines] == [fields]
    assert table.ignored == []


@pytest.mark.parametrize("blank", ["", "-", "?", "n/a", "unbekannt"])
def test_a_blank_is_not_known_and_never_none(blank):
    values = line_of("Filter (kvar);Emissions", f"{blank};{blank}").values
    assert values["filter_kvar"] is None
    assert values["emissions"] is None


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Ia/In", "5"),
        ("Starting current (× In)", "5"),
        ("Starting current", "5x"),
        ("Anlaufstrom (A);Nennstrom (A)", "45;9"),
        ("Starting current;Rated current", "45 A;9 A"),
    ],
)
def test_a_starting_current_becomes_a_ratio(headings, cells):
    assert line_of(headings, cells).values["start_ratio"] == 5


@pytest.mark.parametrize(
    ("headings", "cells", "fault"),
    [
        ("Starting current (A)", "15", "Starting current (A): Write it as a multiple"),
        ("Start ratio (A)", "15", "Start ratio (A): Write it as a multiple"),
        ("Starting current", "5", "Starting current: Write it as a multiple"),
        ("Start ratio", "45", "Start ratio: 45 is out of range"),
        ("Start ratio", "15 A", "Start ratio: Give 15 A with one of these units"),
        ("Filter", "3", "Filter: Give 3 with one of these units: kvar, var."),
        ("Filter (µF)", "3", "one of these units: kvar, var."),
        ("Filter (kvar)", "300", "Is the figure in var?"),
        ("Filter (var)", "1.200", "1.200 can mean two things"),
        ("Filter (kvar)", "yes", "is not a number"),
        ("Filter (kvar)", "-1", "out of range"),
        ("Emissions", "175 Hz: 2 %", "one of these units: A, mA."),
        ("Emissions", "175 Hz: 2", "one of these units: A, mA."),
        ("Emissions", "0.02", "cannot be read"),
        ("Emissions", '";"', "cannot be read"),
        ("Emissions", "175 Hz: 1 A, 175 Hz: 2 A", "is given twice"),
        ("Emissions", "175 Hz: 1 A;250 Hz: 2 A", "more cells than there are headings"),
        ("175 Hz (A);250 Hz (A)", "0.1;", "250 Hz (A): Give the current, or 0."),
        ("Emissions;Note", "175 Hz: 1 A;250 Hz: 2 A", "Note: This looks like an emission."),
        ("Accepted", "perhaps", "Write one of these: yes, no."),
        ("Note", "#REF!", "a spreadsheet's error"),
    ],
)
def test_what_is_doubtful_is_a_fault_of_its_column(headings, cells, fault):
    (found,) = line_of(headings, cells).faults
    assert fault in found.replace("\N{NO-BREAK SPACE}", " ")


@pytest.mark.parametrize("heading", ["Strom 225 Hz (mA)", "1,05 kHz (mA)"])
def test_no_column_of_emissions_is_left_out_unread(heading):
    with pytest.raises(ValidationError, match="seems to hold emissions"):
        line_of(f"175 Hz (mA);{heading}", "0;900")


def test_all_faults_come_together_with_their_rows():
    table = read_types(
        b"Maker;Model;Kind;Power (kVA);Colour;Note;Remarks\n;A;Toaster;x\n\nDemo;B;PV;5\nDemo;C;PV"
    )
    columns = {line.number: [fault.partition(":")[0] for fault in line.faults] for line in table.lines}
    assert columns == {2: ["Maker", "Kind", "Power (kVA)"], 4: [], 5: ["Power (kVA)"]}
    assert table.ignored == ["Colour", "Remarks"]


@pytest.mark.parametrize(
    ("content", "fault"),
    [
        (b"a;b\n1;2", "No row of headings"),
        (b"Maker;Model;Kind\nDemo;A;PV", "The column “Rated power .kVA.” is missing"),
        (b"Maker;Model;Kind;Power kVA\n", "no rows below"),
        (b"Maker;Model;Kind;Power kVA;Filter var;Filter kvar\nDemo;A;PV;1;0;0", "mean the same"),
        (b"Maker;Model;Kind;Power kVA" + b"\nDemo;A;PV;1" * (MOST_ROWS + 1), "may have 5000 rows"),
        (b"\xd0\xcf\x11\xe0", "old or encrypted Excel"),
    ],
    ids=["no headings", "a missing column", "no rows", "a column twice", "too long", "XLS"],
)
def test_a_file_that_cannot_be_read_is_refused_whole(content, fault):
    with pytest.raises(ValidationError, match=fault):
        read_types(content)
