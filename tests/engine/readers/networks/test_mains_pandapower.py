"""What is read of a pandapower export for the load flow, and that a bad value there is only a doubt."""

import json
import math

import pytest

from engine import Network, read_network
from tests.engine.readers.networks.exports import COUPLER, LINE, TRAFO, export, only, said

CABLE = {"from_bus": 1, "to_bus": 2, **LINE, "max_i_ka": 0.27}
TAPPED = TRAFO | {"vkr_percent": 0.3, "tap_changer_type": "Ratio", "tap_side": "hv", "tap_step_percent": 1.5}
TAPPED |= {"tap_pos": -2, "tap_neutral": 0, "tap_min": -9, "tap_max": 9}
SUPPLY = {"bus": 0, "s_sc_max_mva": 2000, "s_sc_min_mva": 1500, "vm_pu": 1.02}
SOLAR = {"bus": 4, "p_mw": 2, "q_mvar": -0.5}
SOUND = {"line": [CABLE], "trafo": [TAPPED], "ext_grid": [SUPPLY], "sgen": [SOLAR], "switch": [COUPLER]}
MVA_PER_KA = math.sqrt(3) * 20
LINE_ROW, TRANSFORMER_ROW = 0, 1


def network_with(table="line", **cells):
    """The sound network, with other cells in the row of one table."""
    return read_network(export(**SOUND | {table: [SOUND[table][0] | cells]}))


def mains_with(table="line", **cells):
    return network_with(table, **cells).mains


def test_a_sound_file_has_no_doubt_and_no_assumption():
    assert mains_with().report() == {"assumed": [], "doubts": []}


def test_the_model_survives_being_stored():
    document = json.loads(json.dumps(network_with("ext_grid", vm_pu=103).to_document()))
    assert Network.from_document(document).mains.to_document() == document["mains"]


def test_a_document_of_an_earlier_release_has_no_such_model():
    document = network_with().to_document()
    del document["mains"]
    assert Network.from_document(document).mains is None


@pytest.mark.parametrize(
    ("cells", "ka"),
    [
        ({}, 0.27),
        ({"df": 0.8, "parallel": 3}, 0.27 * 0.8 * 3),
        ({"max_loading_percent": 60}, 0.27 * 0.6),
        ({"max_loading_percent": 120}, 0.27),
        ({"max_loading_percent": 0}, 0.27),
    ],
)
def test_a_lines_rating(cells, ka):
    assert mains_with(**cells).branches.rated_end[LINE_ROW] == pytest.approx(ka * MVA_PER_KA)


@pytest.mark.parametrize("ka", [None, 0, -0.27, 270, 99999, 0.00027, "0.27", True, [1], 10**400])
def test_a_rating_that_cannot_be_meant_leaves_the_line_unrated(ka):
    mains = mains_with(max_i_ka=ka)
    assert mains.branches.rated_end[LINE_ROW] == 0
    assert "no usable rated current, so their loading is unknown: line 0" in only(mains.assumed)


@pytest.mark.parametrize(
    ("line_ka", "switch_ka", "ka"), [(0.27, 0.2, 0.2), (0.27, 0.63, 0.27), (None, 0.2, 0)]
)
def test_a_switch_can_only_lower_the_rating_of_its_end(line_ka, switch_ka, ka):
    switch = {"bus": 1, "element": 0, "et": "l", "closed": True, "in_ka": switch_ka}
    network = read_network(export(line=[CABLE | {"max_i_ka": line_ka}], switch=[switch]))
    assert network.mains.branches.rated_start[LINE_ROW] == pytest.approx(ka * MVA_PER_KA)


def test_the_short_circuit_voltage_is_the_magnitude_of_the_impedance():
    branches = mains_with("trafo", parallel=2, df=0.9).branches
    assert branches.r[TRANSFORMER_ROW] == pytest.approx(0.003 / 50)
    assert math.hypot(branches.r[TRANSFORMER_ROW], branches.x[TRANSFORMER_ROW]) == pytest.approx(0.12 / 50)
    assert branches.rated_end[TRANSFORMER_ROW] == pytest.approx(45)


@pytest.mark.parametrize(("kv", "mva", "r_over_x"), [(0.4, 0.4, 0.35), (10, 10, 0.1)])
def test_a_missing_resistance_is_assumed_by_the_lower_voltage(kv, mva, r_over_x):
    trafo = {"hv_bus": 0, "lv_bus": 1, "sn_mva": mva, "vn_hv_kv": 20, "vn_lv_kv": kv, "vk_percent": 4}
    tables = {"bus": [{"vn_kv": 20}, {"vn_kv": kv}], "trafo": [trafo], "line": [], "switch": [], "load": []}
    mains = read_network(export(**tables)).mains
    assert mains.branches.r[0] / mains.branches.x[0] == pytest.approx(r_over_x)
    assert f"R = {r_over_x} X: trafo 0" in said(mains.assumed)


@pytest.mark.parametrize(
    ("cells", "ratio"),
    [
        ({}, 0.97),
        ({"tap_side": "lv"}, 1 / 0.97),
        ({"tap_neutral": -2}, 1),
        ({"tap_pos": None}, 1),
        ({"tap_step_degree": 180}, 1.03),
        ({"tap_min": 9, "tap_max": -9}, 0.97),
        ({name.replace("tap", "tap2"): cell for name, cell in TAPPED.items()}, 0.97**2),
    ],
)
def test_a_tap_changes_the_ratio(cells, ratio):
    mains = mains_with("trafo", **cells)
    assert mains.branches.ratio[TRANSFORMER_ROW] == pytest.approx(ratio)
    assert not mains.doubts


@pytest.mark.parametrize(("is_phase_shifter", "ratio"), [(False, 0.97), (True, 1)])
def test_a_tap_of_pandapower_2_has_no_type(is_phase_shifter, ratio):
    trafo = TAPPED | {"tap_phase_shifter": is_phase_shifter}
    del trafo["tap_changer_type"]
    mains = read_network(export(**SOUND | {"trafo": [trafo]})).mains
    assert mains.branches.ratio[TRANSFORMER_ROW] == pytest.approx(ratio)
    assert bool(mains.doubts) == is_phase_shifter


@pytest.mark.parametrize(
    ("table", "mw", "scaling", "drawn_mw"),
    [
        ("load", 2, 0.5, 1),
        ("load", -2, 0.5, -2),
        ("load", -2, 1.5, -3),
        ("sgen", 2, 0, -2),
        ("sgen", 2, 1.5, -3),
        ("sgen", -2, 0.5, 2),
    ],
)
def test_only_a_load_is_scaled_down(table, mw, scaling, drawn_mw):
    row = {"bus": 4, "p_mw": mw, "q_mvar": mw / 4, "scaling": scaling}
    powers = read_network(export(**{"load": [], table: [row]})).mains.powers
    assert powers.mw.tolist() == [drawn_mw]
    assert powers.mvar.tolist() == [drawn_mw / 4]
    assert powers.is_generation.tolist() == [drawn_mw < 0]


def test_a_supply_has_its_voltage_and_its_least_power():
    supplies = mains_with().supplies
    assert supplies.voltage.tolist() == [1.02]
    assert supplies.least_mva.tolist() == [1500]


@pytest.mark.parametrize("mva", [None, 1e9])
def test_the_greatest_short_circuit_power_does_not_stand_in_for_the_least(mva):
    assert mains_with("ext_grid", s_sc_min_mva=mva).supplies.least_mva.tolist() == [0]


@pytest.mark.parametrize(
    ("table", "column", "value"),
    [
        *(("line", "df", value) for value in (0, 80, "high")),
        ("line", "max_loading_percent", 0.8),
        ("trafo", "df", -1),
        *(("trafo", "vkr_percent", value) for value in (13, -0.3, "0,3")),
        *(("trafo", "tap_pos", value) for value in (12, "2")),
        *(("trafo", "tap_changer_type", value) for value in (None, "Ideal", "Tabular", [1])),
        *(("trafo", "tap_side", value) for value in (None, "mv", {})),
        ("trafo", "tap_neutral", None),
        *(("trafo", "tap_step_percent", value) for value in (None, 0.015, 50, 1e99)),
        ("trafo", "tap_step_degree", 30),
        *(("ext_grid", "vm_pu", value) for value in (103, 20, 0, 1.15, "1.0")),
        *(("ext_grid", "s_sc_min_mva", value) for value in (0, 1.5, 2500)),
        ("ext_grid", "rx_min", 3),
        *(("sgen", "p_mw", value) for value in (2000, -2, 0, None, "2 MW")),
        ("sgen", "q_mvar", 500),
        *(("sgen", "scaling", value) for value in (100, -1)),
        *(("switch", "in_ka", value) for value in (0.4, "400 A")),
    ],
)
def test_a_bad_value_is_a_doubt_at_50_hz_and_leaves_the_signals_model_alone(table, column, value):
    network = network_with(table, **{column: value})
    assert f"{table} 0, {column}: " in said(network.mains.doubts)
    assert not network.doubts
    document, sound = network.to_document(), network_with().to_document()
    for name in ("buses", "branches", "switches", "shunts"):
        assert document[name] == sound[name]
    json.dumps(document, allow_nan=False)


@pytest.mark.parametrize(("rated_mva", "is_doubt"), [(2.2, False), (10, True), (0.002, True)])
def test_a_generator_far_from_its_rating_is_a_doubt(rated_mva, is_doubt):
    assert bool(mains_with("sgen", sn_mva=rated_mva).doubts) == is_doubt


def test_a_transformer_to_low_voltage_without_resistance_is_a_doubt():
    trafo = {"hv_bus": 0, "lv_bus": 1, "sn_mva": 0.4, "vn_hv_kv": 20, "vn_lv_kv": 0.4, "vk_percent": 4}
    tables = {"bus": [{"vn_kv": 20}, {"vn_kv": 0.4}], "line": [], "switch": [], "load": []}
    network = read_network(export(trafo=[trafo | {"vkr_percent": 0}], **tables))
    assert only(network.mains.doubts).startswith("trafo 0, vkr_percent: 0 is probably a slip")


@pytest.mark.parametrize(("mw", "is_doubt"), [(0, True), (0.5, True), (3, False)])
def test_a_capacitor_that_is_entered_as_a_load_is_a_doubt(mw, is_doubt):
    network = read_network(export(load=[{"bus": 4, "p_mw": mw, "q_mvar": -1}]))
    assert bool(network.mains.doubts) == is_doubt


def test_supplies_of_different_angles_are_a_doubt():
    network = read_network(export(ext_grid=[SUPPLY, {"bus": 4, "va_degree": 5}]))
    assert only(network.mains.doubts).startswith("ext_grid 1, va_degree: ")


@pytest.mark.parametrize(
    ("table", "row"),
    [
        ("gen", {"p_mw": 1}),
        ("motor", {"pn_mech_mw": 0.2}),
        ("storage", {"p_mw": 1}),
        ("shunt", {"q_mvar": -1}),
        ("ward", {"ps_mw": 1}),
        ("xward", {"ps_mw": 1, "r_ohm": 1, "x_ohm": 9}),
        ("asymmetric_load", {"p_a_mw": 0.1, "p_b_mw": 0, "p_c_mw": 0}),
    ],
)
def test_other_tables_are_doubts_while_they_are_in_service(table, row):
    rows = [row | {"bus": 4, "name": "Demo mill", "in_service": each} for each in (False, True, True)]
    mains = read_network(export(**{table: rows})).mains
    assert only(mains.doubts) == (
        f"{table} 1: This is in service, and is left out at 50 Hz. Further rows like this one: 1."
    )
    assert mains.powers.mw.tolist() == [5]


def test_what_hangs_at_a_bus_out_of_service_does_not_count():
    buses = [{"vn_kv": kv, "in_service": n != 4} for n, kv in enumerate((110, 20, 20, 20, 20))]
    mains = read_network(export(bus=buses, storage=[{"bus": 4, "p_mw": 1}])).mains
    assert not mains.doubts
    assert not mains.powers.mw.size
