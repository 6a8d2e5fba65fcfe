import pytest

from apps.customer_records.reading import read_table
from tests.engine.readers.tables.workbooks import xlsx

HEADINGS = ["Customer", "Street", "Postcode", "Town", "Site", "EAN"]
SITE = ["Demo Mill", "Demo 1", "11000", "Demo Town", "Hall"]
EAN = 859182400100012345


def as_csv(ean):
    return f"{';'.join(HEADINGS)}\n{';'.join(SITE)};{ean}".encode()


@pytest.mark.parametrize(
    "content", [xlsx([HEADINGS, [*SITE, EAN]]), as_csv("8,59182E+17")], ids=["xlsx", "csv"]
)
def test_a_number_that_has_lost_digits_is_a_fault_of_its_row(content):
    (fault,) = read_table(content, "").lines[0].faults
    assert fault.startswith("EAN: The number 8")
    assert "has lost digits" in fault


@pytest.mark.parametrize("content", [xlsx([HEADINGS, [*SITE, str(EAN)]]), as_csv(EAN)], ids=["xlsx", "csv"])
def test_a_long_number_that_is_kept_as_text_is_whole(content):
    (line,) = read_table(content, "").lines
    assert line.faults == []
    assert line.values["site_key"] == str(EAN)


@pytest.mark.parametrize("error", ["#N/A", "#REF!", "#DIV/0!", "#NAME?", "#NV", "#BEZUG!", "#HODNOTA!"])
def test_the_error_of_a_formula_is_a_fault_of_its_row(error):
    (fault,) = read_table(as_csv(error), "").lines[0].faults
    assert fault.startswith(f"EAN holds the spreadsheet error {error}")


def test_a_key_may_begin_with_a_number_sign():
    assert read_table(as_csv("#A17"), "").lines[0].faults == []
