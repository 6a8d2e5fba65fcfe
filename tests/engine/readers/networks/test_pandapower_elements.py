"""How each table of an export is modelled."""

import json

import numpy as np
import pandapower as pp
import pytest

from engine import Network, read_network
from engine.case.network import NOT_STEPPED, ShuntKind
from engine.propagation.equations import Equations
from engine.propagation.sweeps import signal
from engine.propagation.topology import Topology
from tests.engine.readers.networks.exports import LINE, REACTOR, export, last_level, said

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning", "ignore::FutureWarning")
ORDER = 4
BARE_LINE = [{"from_bus": 1, "to_bus": 4, **LINE, "c_nf_per_km": 0}]
MACHINE = 1 / ORDER / (0.1 + 1j)  # for each MVA of short-circuit power
WARD = {"ps_mw": 2, "qs_mvar": 1, "pz_mw": 0.5, "qz_mvar": -0.2}
WARD_MVA = 2.5 - 1j / ORDER + 0.2j * ORDER
PHASES = {"p_a_mw": 1, "p_b_mw": 2, "p_c_mw": 3, "q_a_mvar": 1, "q_b_mvar": 0.5, "q_c_mvar": 0.5}


def behind_a_line(mva):
    return 2 / abs(1 + (2 + 3.6j * ORDER) * mva / 400)


def alone(name, row):
    return read_network(export(**{"line": BARE_LINE, "switch": [], "load": [], name: [{"bus": 4, **row}]}))


@pytest.mark.parametrize(
    ("name", "row", "mva"),
    [
        ("ward", WARD, WARD_MVA),
        ("ward", WARD | {"in_service": False}, 0),
        ("xward", WARD | {"r_ohm": 3, "x_ohm": 40}, WARD_MVA + 400 / (3 + 40j * ORDER)),
        ("asymmetric_load", PHASES | {"scaling": 0.5}, 3 - 1j / ORDER),
        ("sgen", {"p_mw": 1, "sn_mva": 2, "generator_type": "async", "lrc_pu": 6}, 12 * MACHINE),
        ("sgen", {"p_mw": -1, "sn_mva": 2, "type": "Motor", "k": 7}, 14 * MACHINE),
        ("sgen", {"p_mw": 1.7, "type": "async"}, 10 * MACHINE),
        ("sgen", {"p_mw": 1, "sn_mva": 2, "type": "PV", "k": 1.2, "current_source": True}, 0),
    ],
)
def test_each_element_behind_a_line(name, row, mva):
    network = alone(name, row)
    assert last_level(network, 50 * ORDER) == pytest.approx(behind_a_line(mva))
    assert network.doubts == []


def test_light_load_scales_a_wards_constant_power_alone():
    assert last_level(alone("ward", WARD), 50 * ORDER, load=0) == pytest.approx(
        behind_a_line(0.5 + 0.2j * ORDER)
    )


def test_an_induction_generator_lowers_the_level_as_a_motor_does():
    sgen = {"bus": 4, "p_mw": 1.95, "sn_mva": 2.3, "generator_type": "async", "lrc_pu": 5}
    assert last_level(read_network(export(sgen=[sgen]))) == pytest.approx(1.49777, rel=1e-5)


def test_a_series_reactor_is_the_same_as_a_line():
    as_line = {"from_bus": 2, "to_bus": 3, "length_km": 1, "r_ohm_per_km": 0.05, "x_ohm_per_km": 1.5}
    lines = [{"from_bus": 1, "to_bus": 2, **LINE}, {"from_bus": 3, "to_bus": 4, **LINE}, as_line]
    network = read_network(export(switch=[], impedance=[REACTOR]))
    assert last_level(network) == pytest.approx(last_level(read_network(export(switch=[], line=lines))))
    assert network.left_out == []


@pytest.mark.parametrize("change", [{}, {"rft_pu": 0, "xft_pu": 0}, {"to_bus": 99}])
def test_an_impedance_out_of_service_carries_nothing_and_refuses_no_file(change):
    assert (
        last_level(read_network(export(switch=[], impedance=[REACTOR | change | {"in_service": False}]))) == 0
    )


def test_impedances_and_wards_agree_with_pandapowers_load_flow():
    """At 50 Hz, with constant impedances alone, the signal spreads as the mains voltage does."""
    net = pp.create_empty_network(sn_mva=7)
    top, middle, low = (pp.create_bus(net, kv) for kv in (20, 20, 10))
    pp.create_ext_grid(net, top)
    pp.create_impedance(net, top, middle, 0.02, 0.3, sn_mva=10)
    pp.create_impedance(net, middle, low, 0.05, 0.1, sn_mva=4)
    pp.create_ward(net, middle, 0, 0, 2, -1)
    pp.create_ward(net, low, 0, 0, 1, 2)
    pp.runpp(net, numba=False)
    network = read_network(pp.to_json(net).encode())
    levels = signal(Equations(Topology.of(network), 0, "parallel"), np.array([50.0]), 1).ratio[:, 0]
    assert levels == pytest.approx(net.res_bus.vm_pu.to_numpy())
    assert network.left_out == []


@pytest.mark.parametrize("mva", [1e6, 1e10, 1e300, float("inf")])
def test_a_short_circuit_power_too_large_to_be_meant_is_an_ideal_supply(mva):
    network = read_network(export(ext_grid=[{"bus": 0, "s_sc_max_mva": mva}]))
    assert Topology.of(network).shorted.tolist() == [True, False, False, False]
    assert last_level(network) == pytest.approx(1.75422, rel=1e-5)
    assert "ideal supply: ext_grid 0" in said(network.assumed)


def test_the_projects_own_tables_take_an_ideal_supply_too():
    assert Topology.of(read_network(b"bus,kv,short_circuit_mva\nA,20,1e12")).shorted.tolist() == [True]


def test_a_shunt_keeps_its_steps_even_when_it_is_off():
    off = {"bus": 2, "p_mw": 0.01, "q_mvar": -0.5, "vn_kv": 25, "step": 0, "max_step": 3}
    beyond = {"bus": 4, "q_mvar": 1, "step": 2, "max_step": 1}
    shunts = read_network(export(load=[], ext_grid=[], shunt=[off, beyond, {"bus": 4, "q_mvar": 3}])).shunts
    assert shunts.kind.tolist() == [ShuntKind.RESISTANCE, ShuntKind.CAPACITANCE, *[ShuntKind.INDUCTANCE] * 2]
    assert shunts.amount.tolist() == [0, 0, 2, 3]
    assert shunts.amount_per_step == pytest.approx([0.0064, 0.32, 1, 0])
    assert shunts.step.tolist() == [0, 0, 2, 0]
    assert shunts.max_step.tolist() == [3, 3, 2, 0]
    assert shunts.unit.tolist() == [0, 0, 2, -1]


def test_a_document_without_steps_and_doubts_loads():
    network = read_network(export())
    document = json.loads(json.dumps(network.to_document()))
    del document["doubts"]
    for column in NOT_STEPPED:
        del document["shunts"][column]
    assert Network.from_document(document).to_document() == network.to_document()
