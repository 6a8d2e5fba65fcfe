"""The columns of the project's own tables that only the load flow reads."""

import math

import pytest

from engine import CaseError, read_network
from tests.engine.readers.networks.damage import count_refusals
from tests.engine.readers.networks.exports import only, said

BUSES = "bus;kv;short_circuit_mva;min_short_circuit_mva;supply_voltage_pct"
LINES = "line;from_bus;to_bus;length_km;r_ohm_per_km;x_ohm_per_km;count;max_current_a"
TRANSFORMERS = "transformer;hv_bus;lv_bus;rated_kva;uk_pct;tap_pct"
LOADS = "bus;power_kw;generation_kw"
STREET = f"""{BUSES}
MV;20;100;80;102
A;0,4
Mill;0,4
{LINES}
L1;A;Mill;0,2;0,206;0,08;2;270
{TRANSFORMERS}
T1;MV;A;400;4;-2,5
{LOADS}
Mill;30;12
A;;7,5
"""
LINE_ROW, TRANSFORMER_ROW = 0, 1


def street(*changes):
    """The street's network. `changes` are texts of its file, each followed by what replaces it."""
    text = STREET
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    return read_network(text.encode())


def test_a_lines_current_is_that_of_one_cable():
    assert street().mains.branches.rated_start[LINE_ROW] == pytest.approx(2 * math.sqrt(3) * 0.4 * 0.27)


def test_a_transformer_to_low_voltage():
    branches = street().mains.branches
    r, x = branches.r[TRANSFORMER_ROW], branches.x[TRANSFORMER_ROW]
    assert x == pytest.approx(0.04 / 0.4)
    assert r / x == pytest.approx(0.35)
    assert branches.ratio[TRANSFORMER_ROW] == pytest.approx(0.975)
    assert branches.rated_end[TRANSFORMER_ROW] == pytest.approx(0.4)


def test_a_given_r_over_x_is_used():
    branches = street("tap_pct", "r_over_x", "-2,5", "0,2").mains.branches
    assert branches.r[TRANSFORMER_ROW] / branches.x[TRANSFORMER_ROW] == pytest.approx(0.2)


def test_generation_stands_beside_a_load_or_alone():
    powers = street().mains.powers
    assert powers.mw.tolist() == [0.03, -0.012, -0.0075]
    assert powers.bus.tolist() == [2, 2, 1]


def test_generation_may_have_a_table_of_its_own():
    powers = street("A;;7,5", "Knoten;Erzeugung [kW]\nA;7,5").mains.powers
    assert powers.mw.tolist() == [0.03, -0.012, -0.0075]


def test_a_row_with_neither_power_nor_generation_is_refused():
    with pytest.raises(CaseError, match="power_kw: This value is required"):
        street("A;;7,5", "A;;")


def test_the_supply_has_its_voltage_and_its_least_power():
    supplies = street().mains.supplies
    assert supplies.voltage.tolist() == [1.02]
    assert supplies.least_mva.tolist() == [80]


def test_the_only_short_circuit_power_is_assumed_to_be_the_least():
    mains = street("100;80", "100;").mains
    assert mains.supplies.least_mva.tolist() == [100]
    assert "is taken as their least: bus MV" in said(mains.assumed)


def test_a_gap_among_the_least_powers_is_not_filled_with_the_greatest():
    assert street("A;0,4", "A;0,4;10").mains.supplies.least_mva.tolist() == [80, 0]


def test_a_supply_that_is_only_assumed_has_its_voltage_too():
    supplies = street("100;80", ";").mains.supplies
    assert supplies.voltage.tolist() == [1.02]
    assert supplies.least_mva.tolist() == [0]


@pytest.mark.parametrize(
    "names",
    [
        (
            "Minimale Kurzschlussleistung [MVA]",
            "Sollspannung [%]",
            "Belastbarkeit in A",
            "Anzapfung [%]",
            "Erzeugung (kW)",
        ),
        (
            "Minimální zkratový výkon [MVA]",
            "Žádané napětí [%]",
            "Dovolený proud [A]",
            "Odbočka [%]",
            "Výroba [kW]",
        ),
    ],
    ids=["German", "Czech"],
)
def test_the_columns_in_other_languages(names):
    columns = ("min_short_circuit_mva", "supply_voltage_pct", "max_current_a", "tap_pct", "generation_kw")
    changes = [text for pair in zip(columns, names, strict=True) for text in pair]
    assert street(*changes).to_document() == street().to_document()


def test_amperes_may_stand_in_a_row_of_units():
    network = street("max_current_a", "Imax\n;;;km;;;;A")
    assert network.mains.to_document() == street().mains.to_document()


@pytest.mark.parametrize("cell", ["", "0", "0,27", "99999", "many"])
def test_a_current_that_cannot_be_meant_leaves_the_line_unrated(cell):
    assert street(";270", f";{cell}").mains.branches.rated_start[LINE_ROW] == 0


@pytest.mark.parametrize(
    ("changes", "doubt"),
    [
        ((";102", ";1,02"), "supply_voltage_pct: 1.02 is probably a slip"),
        ((";102", ";20"), "supply_voltage_pct: 20 is probably a slip"),
        ((";80;", ";120;"), "is above the greatest"),
        (("A;0,4", "A;0,4;;;103"), "not marked as a supply"),
        (("-2,5", "-0,025"), "tap_pct: 0.025 is probably a slip"),
        (("-2,5", "102,5"), "tap_pct: 102.5 is probably a slip"),
        (("-2,5", "middle"), "tap_pct: This cannot be read as a number"),
        (("30;12", "30;-12"), "generation_kw: -12 is probably a slip"),
        (("30;12", "30;12000"), "generation_kw: 12000 is probably a slip"),
        (("30;12", "30;12.5"), "generation_kw: This cannot be read as a number"),
        (("A;;7,5", "bus;generation_kw\nNowhere;7,5"), "There is no such bus"),
        ((LOADS, f"{LOADS};cos_phi", "7,5", "7,5;0,9"), "Generation is taken at cos φ = 1"),
        (("tap_pct", "Stufe"), "The column 'Stufe' of transformers is not known"),
        (
            ("max_current_a", "max_current_a\n;;;km;;;;kA"),
            "The column 'max_current_a kA' of lines is not known",
        ),
        (("max_current_a", "max_current_a;Imax [A]", ";270", ";270;200"), "The column 'Imax [A]' of lines"),
        ((LOADS, f"{LOADS};PV [kWp]", "30;12", "30;12;9"), "The column 'PV [kWp]' of loads is not known"),
    ],
)
def test_a_bad_value_is_a_doubt_at_50_hz_and_leaves_the_signals_model_alone(changes, doubt):
    network = street(*changes)
    assert doubt in only(network.mains.doubts)
    assert "Mill" not in only(network.mains.doubts)
    assert not network.doubts
    document, sound = network.to_document(), street().to_document()
    for name in ("buses", "branches", "shunts"):
        assert document[name] == sound[name]


def test_a_capacitor_bank_is_left_out_and_doubted():
    mains = street("generation_kw", "capacitor_kvar").mains
    assert mains.powers.mvar.tolist() == [0]
    assert only(mains.doubts).startswith("loads, row 10, capacitor_kvar: This is in service, and is left out")


@pytest.mark.parametrize(("cell", "mw"), [("1,5", [-0.0015]), ("1.5", [-0.0015]), ("1.600", [])])
def test_these_columns_settle_the_decimal_mark_only_if_they_can(cell, mw):
    mains = read_network(f"bus;kv\nA;20\n{LOADS}\nA;;{cell}".encode()).mains
    assert mains.powers.mw.tolist() == mw
    assert bool(mains.doubts) == (not mw)


def test_these_columns_cannot_outvote_the_others():
    network = read_network(f"bus;kv\nA;0,4\n{LOADS}\nA;1;1.5\nA;1;2.5".encode())
    assert network.buses.kv.tolist() == [0.4]


def test_a_damaged_file_is_read_or_refused():
    assert count_refusals(STREET.encode(), seed=3) > 0
