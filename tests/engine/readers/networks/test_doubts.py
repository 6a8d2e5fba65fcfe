"""What is left out of a network or is probably a slip is named, and is a doubt if it is electrical."""

import json

import pandapower as pp
import pandas as pd
import pytest
from pandapower import networks

from config.cli import main
from engine import read_network
from tests.engine.readers.networks.exports import (
    COUPLER,
    LINE,
    REACTOR,
    TRAFO,
    export,
    frame,
    last_level,
    only,
    said,
    table,
)
from tests.engine.readers.networks.pandapower_nets import empty_net
from tests.engine.readers.tables.workbooks import xlsx
from tests.support.networks import as_csv, town

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning", "ignore::FutureWarning")
CLEAN = as_csv(town())
MOTOR = {"bus": 4, "pn_mech_mw": 1, "cos_phi": 0.8, "lrc_pu": 6}
SHUNT = {"bus": 4, "q_mvar": -1}


def one_line(**changes):
    return {"line": [{"from_bus": 1, "to_bus": 4, **LINE, **changes}]}


def with_cell(name, column, value):
    tables = town()
    tables[name][0][column] = value
    return read_network(as_csv(tables).encode())


@pytest.mark.parametrize(
    ("tables", "named"),
    [
        ({"switch": [COUPLER | {"z_ohm": 1.5}]}, "z_ohm changes an impedance and is not read: switch 0"),
        ({"switch": [COUPLER | {"z_ohm": 1.5, "closed": False}]}, "z_ohm"),
        ({"impedance": [REACTOR | {"xtf_pu": 0.05, "rtf_pu": REACTOR["rft_pu"]}]}, "xtf_pu"),
        ({"impedance": [REACTOR | {"bf_pu": 0.1}]}, "bf_pu"),
        ({"impedance": [REACTOR | {"xft_pu": -0.03}]}, "A negative xft_pu is not modelled"),
        (one_line(temperature_degree_celsius=80), "temperature_degree_celsius"),
        ({"trafo": [TRAFO | {"tap_dependency_table": True}]}, "tap_dependency_table"),
        ({"shunt": [SHUNT | {"step_dependency_table": True}]}, "step_dependency_table"),
        ({"shunt": [SHUNT | {"step": 0.5, "max_step": 2}]}, "max_step"),
        ({"sgen": [{"bus": 4, "p_mw": 2, "generator_type": "async_doubly_fed"}]}, "async_doubly_fed"),
        ({"sgen": [{"bus": 4, "p_mw": 2, "current_source": False}]}, "current_source"),
        ({"gen": [{"bus": 4, "p_mw": 0}]}, "A machine without sn_mva or power is left out: gen 0"),
        ({"gen": [{"bus": 4, "sn_mva": 10, "xdss_pu": 0.2, "rdss_ohm": 4.1}]}, "rdss_ohm"),
        ({"motor": [MOTOR | {"rx": 2}]}, "column rx"),
        ({"ext_grid": [{"bus": 0, "s_sc_max_mva": 2000, "rx_max": 1}]}, "rx_max"),
        (
            {"svc": [{"bus": 4}, {"bus": 4, "in_service": False}]},
            "svc is not modelled. Its rows in service: 1",
        ),
        ({"capacitors": [{"node": 4, "q_mvar": -2}]}, "capacitors is not modelled"),
        ({"capacitors": [{"bus_id": 4, "q_mvar": -2}]}, "capacitors is not modelled"),
        ({"filters": [{"hv_bus": 4, "size": 3}]}, "filters is not modelled"),
        ({"filters": frame({"bus": {"(0, 1)": 4}}, orient="columns")}, "filters is not modelled"),
        ({"tcsc": frame("damaged")}, "tcsc is not modelled"),
    ],
)
def test_something_electrical_that_is_left_out_is_a_doubt(tables, named):
    network = read_network(export(**tables))
    assert named in only(network.doubts)
    assert network.left_out == network.doubts


@pytest.mark.parametrize(
    ("tables", "named"),
    [
        ({"svc": [{"bus": 4, "in_service": False}]}, "svc"),
        ({"measurement": [{"bus": 4, "value": 1}]}, "measurement"),
        ({"controller": [{"object": {"_class": "DiscreteTapControl"}, "in_service": True}]}, "controller"),
        ({"profiles": [{f"load {n}": 1 for n in range(3000)}]}, "profiles"),
        ({"notes": frame({"a": {"(0, 1)": 1, "(0, 2)": 2}}, orient="columns")}, "notes"),
        ({"notes": frame({"columns": ["a", "a"], "index": [0], "data": [[1, 2]]})}, "notes"),
        ({"notes": frame({"columns": [["a", "b"]], "index": [[0, 1]], "data": [[1]]})}, "notes"),
        ({"notes": frame([1, 2]) | {"_object": None}}, "notes"),
        ({"ext_grid": [{"bus": 0, "s_sc_max_mva": 2000, "rx_max": 0.35}]}, "rx_max"),
        ({"ext_grid": [{"bus": 0, "s_sc_max_mva": 2000, "s_sc_min_mva": 900}]}, "s_sc_min_mva"),
    ],
)
def test_what_is_harmless_is_named_and_changes_no_level(tables, named):
    network = read_network(export(**tables))
    assert named in only(network.left_out)
    assert network.doubts == []
    assert last_level(network) == pytest.approx(1.75422, rel=1e-5)


def test_an_ideal_supply_has_no_resistance_to_doubt():
    assert read_network(export(ext_grid=[{"bus": 0, "s_sc_max_mva": 1e10, "rx_max": 1}])).doubts == []


def test_an_element_at_a_bus_out_of_service_is_no_doubt():
    buses = [{"vn_kv": kv} for kv in (110, 20, 20, 20, 20)] + [{"vn_kv": 20, "in_service": False}]
    assert read_network(export(bus=buses, svc=[{"bus": 5}])).doubts == []


def test_each_of_pandapowers_tables_is_modelled_or_judged():
    """This fails when a release of pandapower brings a table that nobody has looked at."""
    doubted = set()
    harmless = set()
    modelled = set(read_network(export()).read)
    modelled |= {"trafo3w", "impedance", "asymmetric_load", "ward", "xward", "shunt"}
    modelled |= {"sgen", "storage", "gen", "motor"}
    for name, empty in empty_net().items():
        if isinstance(empty, pd.DataFrame) and not name.startswith(("res_", "_")) and name not in modelled:
            network = read_network(export(**{name: [dict.fromkeys(empty.columns, 1)]}))
            (doubted if network.doubts else harmless).add(name)
    assert harmless == {"measurement", "pwl_cost", "poly_cost", "controller", "group", "bus_dc"}
    assert doubted == {
        *("asymmetric_sgen", "svc", "ssc", "tcsc", "dcline", "line_dc", "load_dc", "source_dc"),
        *("vsc", "vsc_stacked", "vsc_bipolar"),
    }


@pytest.mark.parametrize(
    "build",
    [networks.example_multivoltage, networks.create_cigre_network_mv, networks.create_kerber_dorfnetz],
)
def test_results_costs_measurements_and_tap_controllers_hold_no_network_back(build):
    net = build()
    pp.runpp(net, numba=False)
    pp.create_poly_cost(net, 0, "ext_grid", 1)
    pp.create_measurement(net, "v", "bus", 1, 0.01, 0)
    net.trafo = net.trafo.assign(tap_side="hv", tap_pos=1, tap_neutral=0, tap_min=-2, tap_max=2)
    net.trafo = net.trafo.assign(tap_step_percent=2.5, tap_changer_type="Ratio")
    pp.control.DiscreteTapControl(net, 0, 0.99, 1.01)
    assert read_network(pp.to_json(net).encode()).doubts == []


@pytest.mark.parametrize(
    ("tables", "named"),
    [
        ({"trafo": [TRAFO | {"vk_percent": 0.12}]}, "trafo 0, vk_percent: 0.12 is probably a slip"),
        ({"trafo": [TRAFO | {"sn_mva": 25_000}]}, "trafo 0, sn_mva"),
        (one_line(length_km=4500), "line 0, length_km"),
        (one_line(r_ohm_per_km=200), "r_ohm_per_km"),
        (one_line(x_ohm_per_km=0.00036), "x_ohm_per_km"),
        (one_line(c_nf_per_km=0.3), "c_nf_per_km"),
        ({"load": [{"bus": 4, "p_mw": 400}]}, "load 0, p_mw"),
        ({"load": [{"bus": 4, "p_mw": 1, "scaling": 60}]}, "scaling"),
        ({"shunt": [SHUNT | {"q_mvar": -600}]}, "shunt 0, q_mvar"),
        ({"shunt": [SHUNT | {"vn_kv": 110}]}, "vn_kv"),
        ({"motor": [MOTOR | {"lrc_pu": 0.2}]}, "lrc_pu"),
        ({"motor": [MOTOR | {"efficiency_percent": 0.95}]}, "If 95 % is meant"),
        ({"gen": [{"bus": 4, "sn_mva": 5000}]}, "gen 0, sn_mva"),
        ({"gen": [{"bus": 4, "sn_mva": 5, "xdss_pu": 1.8}]}, "xdss_pu"),
        ({"ext_grid": [{"bus": 0, "s_sc_max_mva": 2}]}, "s_sc_max_mva"),
    ],
)
def test_a_slip_in_an_export_is_a_doubt(tables, named):
    assert named in only(read_network(export(**tables)).doubts)


@pytest.mark.parametrize(
    ("name", "column", "value"),
    [
        ("transformers", "uk_pct", 0.12),
        ("transformers", "rated_kva", 40),
        ("transformers", "r_over_x", 10),
        ("lines", "length_km", 9000),
        ("lines", "c_nf_per_km", 0.28),
        ("lines", "load_kw", 1_500_000),
        ("loads", "power_kw", 1_500_000),
        ("loads", "capacitor_kvar", 1.2),
        ("loads", "detuning_pct", 0.7),
        ("buses", "short_circuit_mva", 2),
    ],
)
def test_a_slip_in_the_projects_own_tables_is_a_doubt(name, column, value):
    doubts = with_cell(name, column, value).doubts
    assert f"{column}: {value} is probably a slip" in only(doubts)


def test_a_slip_in_every_row_is_one_doubt():
    (doubt,) = read_network(export(trafo=[TRAFO | {"vk_percent": 0.12}] * 30)).doubts
    assert doubt.render().endswith("If 12 % is meant, write 12. Further rows like this one: 29.")


def test_doubts_name_no_bus_or_customer():
    slipped = CLEAN.replace("1,HV,MV,40000,12", "Demo mill,HV,MV,40000,0.12").replace("B,1500,", "B,1500000,")
    named_rows = table([COUPLER | {"z_ohm": 1, "name": "Demo mill"}], index=["Demo mill"])
    doubts = read_network(slipped.encode()).doubts + read_network(export(switch=named_rows)).doubts
    assert doubts[0].render().startswith("transformers, row 16, uk_pct:")
    assert doubts[1].render().startswith("loads, row 19, power_kw:")
    assert doubts[2].render().endswith("is not read: switch.")


@pytest.mark.parametrize(
    ("name", "column", "value", "is_doubt"),
    [
        ("loads", "Kondensator [Mvar]", 1.2, True),
        ("loads", "capacitor_kvr", 300, True),
        ("loads", "Verdrosselung", 7, True),
        ("loads", "in Betrieb", "nein", True),
        ("lines", "Kapazität [μF/km]", 0.3, True),
        ("lines", "parallel", 2, True),
        ("lines", "status", 0, True),
        ("lines", "Kapazität [μF/km]", "", False),
        ("lines", "R0 [Ω/km]", 0.9, False),
        ("lines", "Baujahr", 1987, False),
        ("lines", "Typ", "NA2XS2Y", False),
        ("lines", "Imax [kA]", 0.36, False),
        ("loads", "customer", "Demo mill", False),
        ("buses", "Straße", "Demo Street", False),
    ],
)
def test_an_unknown_column_is_a_doubt_if_it_looks_electrical(name, column, value, is_doubt):
    network = with_cell(name, column, value)
    assert said(network.left_out) == f"The column {column!r} of {name} is not known."
    assert bool(network.doubts) == is_doubt


@pytest.mark.parametrize(
    ("rows", "is_doubt"),
    [
        ([["Station", "Q [kvar]"], ["Mill", 300]], True),
        ([["Schalter", "von", "nach"], ["S1", "A", "B"]], True),
        ([["Ort", "Größe"], ["A", 300]], True),
        ([["Demo network, 20 kV"], ["Version", 3], ["Author", "Demo"]], False),
        ([["Notes"]], False),
    ],
)
def test_an_unknown_sheet_is_a_doubt_if_it_looks_electrical(rows, is_doubt):
    network = read_network(xlsx([["bus", "kv"], ["A", 20], [3, 20]], rows))
    assert said(network.left_out) == "Sheet 2 has no known header."
    assert bool(network.doubts) == is_doubt


def test_the_command_shows_each_doubt(tmp_path, capsys):
    path = tmp_path / "net.json"
    path.write_bytes(export(trafo=[TRAFO | {"vk_percent": 0.12}], switch=[COUPLER | {"z_ohm": 1.5}]))
    command = ["levels", str(path), "--transmitter-bus", "1", "--frequency-hz", "216.67", "--level-pct", "2"]
    main([*command, "--json"])
    document = json.loads(capsys.readouterr().out)
    assert document["doubts"] == [*document["left_out"], document["assumptions"][-1]]
    main(command)
    after_the_warning = capsys.readouterr().out.split("These levels may be wrong")[1]
    assert after_the_warning.splitlines()[1:] == [f"- {each}" for each in document["doubts"]]
