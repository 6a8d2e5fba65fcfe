"""Files that pandapower itself has written, read through `gridreview levels`."""

import json
import math
from typing import NamedTuple

import numpy as np
import pandapower as pp
import pytest
from pandapower.networks import mv_oberrhein

from config.cli import main
from engine import CaseError, read_network
from tests.engine.readers.networks.damage import count_refusals
from tests.engine.readers.networks.pandapower_nets import empty_net

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning", "ignore::FutureWarning")
ORDER = 4


class Levels(NamedTuple):
    pct: dict  # by bus
    current_a: float | None  # of the transmitter
    document: dict


@pytest.fixture
def levels(tmp_path, capsys):
    def run(net, bus, hz=50 * ORDER):
        (tmp_path / "net.json").write_text(pp.to_json(net))
        options = ["--transmitter-bus", str(bus), "--frequency-hz", str(hz), "--level-pct", "2", "--json"]
        capsys.readouterr()
        assert main(["levels", str(tmp_path / "net.json"), *options]) == 0
        document = json.loads(capsys.readouterr().out)
        pct = {each["id"]: each["level_pct"] for each in document["buses"]}
        return Levels(pct, document["transmitter"]["current_a"], document)

    return run


@pytest.fixture(scope="module")
def oberrhein():
    return mv_oberrhein(include_substations=True)


def two_buses():
    net = empty_net()
    for index in (3, 8):
        pp.create_bus(net, 20, index=index)
    return net


def add_line(net, start=3, end=8, **more):
    constants = {"length_km": 10, "r_ohm_per_km": 0.2, "x_ohm_per_km": 0.3, "c_nf_per_km": 0, "max_i_ka": 1}
    return pp.create_line_from_parameters(net, start, end, **constants | more)


def amperes(siemens):
    return abs(siemens) * 400 / math.sqrt(3)


@pytest.mark.parametrize(
    ("hz", "lowest", "highest", "current"),
    [(216.67, (262, 1.9038), (39, 2), 31.515), (1050, (128, 1.8462), (36, 4.9071), 26.215)],
)
def test_mv_oberrhein(levels, oberrhein, hz, lowest, highest, current):
    """`lowest` and `highest` are each a bus with its level."""
    found = levels(oberrhein, 39, hz)
    reached = sorted((level, bus) for bus, level in found.pct.items() if level)
    assert len(found.pct) == 320
    assert len(reached) == 126
    assert reached[0][::-1] == pytest.approx(lowest, rel=1e-4)
    assert reached[-1][::-1] == pytest.approx(highest, rel=1e-4)
    assert found.current_a == pytest.approx(current, rel=1e-4)


@pytest.mark.parametrize(
    ("create", "fields", "mva"),
    [
        (pp.create_load, {"p_mw": 2, "q_mvar": 1, "scaling": 0.5}, 1 - 0.5j / ORDER),
        (pp.create_load, {"p_mw": 2, "q_mvar": -1}, 2 + 1j * ORDER),
        (pp.create_load, {"p_mw": 2, "in_service": False}, 0),
        (pp.create_shunt, {"q_mvar": -0.5, "step": 2, "max_step": 2, "vn_kv": 25}, 0.64j * ORDER),
        (pp.create_sgen, {"p_mw": 2}, 0),
        (pp.create_gen, {"p_mw": 1, "sn_mva": 2, "xdss_pu": 0.2}, 10 / ORDER / (0.1 + 1j)),
        (pp.create_motor, {"pn_mech_mw": 0.8, "cos_phi": 0.8, "lrc_pu": 6}, 6 / ORDER / (0.1 + 1j)),
        (pp.create_ext_grid, {"s_sc_max_mva": 100}, 100 / ORDER / (0.1 + 1j)),
    ],
)
def test_each_shunt_element_behind_a_line(levels, create, fields, mva):
    net = two_buses()
    add_line(net, parallel=2)
    create(net, 8, **fields)
    assert levels(net, 3).pct[8] == pytest.approx(2 / abs(1 + (1 + 1.5j * ORDER) * mva / 400))


def test_switches(levels):
    net = two_buses()
    joined, parted = pp.create_bus(net, 20), pp.create_bus(net, 20)
    pp.create_switch(net, 3, joined, "b")
    pp.create_switch(net, 3, parted, "b", closed=False)
    pp.create_switch(net, 8, add_line(net, joined, 8, length_km=1, c_nf_per_km=300), "l", closed=False)
    found = levels(net, 3)
    assert found.pct == {3: 2, 8: 0, joined: 2, parted: 0}
    assert found.current_a == pytest.approx(amperes(2 * math.pi * 200 * 300e-9), rel=1e-3)


def test_a_transformer_has_the_ratio_of_its_rated_voltages(levels):
    net = two_buses()
    low = pp.create_bus(net, 0.4)
    pp.create_transformer_from_parameters(net, 3, low, 0.4, 21, 0.4, 1, 4, 1, 1, shift_degree=150)
    pp.create_load(net, low, 0.2)
    assert levels(net, 3).pct[low] == pytest.approx(2 * 20 / 21 / abs(1 + 0.02 * ORDER * (0.1 + 1j)))


@pytest.mark.parametrize(("shorted", "ohm"), [("hv", 0.12 * 400 / 30), ("lv", 0.07 * 400 / 10)])
def test_three_windings_against_their_short_circuit_tests(levels, shorted, ohm):
    net = two_buses()
    buses = {"hv": pp.create_bus(net, 110), "lv": pp.create_bus(net, 10)}
    pp.create_transformer3w_from_parameters(
        net, buses["hv"], 3, buses["lv"], 110, 20, 10, 40, 30, 10, 12, 7, 11, *[0] * 5
    )
    pp.create_ext_grid(net, buses[shorted])
    found = levels(net, 3)
    assert len(found.pct) == 4
    # One arm of the star comes out as 0, and gets a millionth of the others' impedance.
    assert found.current_a == pytest.approx(amperes(1 / (ohm * ORDER * (0.1 + 1j))), rel=2e-6)


def test_what_is_unknown_assumed_or_left_out_is_said(levels):
    net = two_buses()
    pp.create_ext_grid(net, 3)
    pp.create_gen(net, 8, 1)
    pp.create_measurement(net, "v", "bus", 1, 0.01, 8)
    found = levels(net, 3)
    assert found.current_a is None
    assert "current is unknown" in found.document["assumptions"][-1]
    assert "The subtransient reactance is taken as 15 %: gen 0." in found.document["assumptions"]
    assert found.document["left_out"] == ["The table measurement is not modelled. Its rows: 1."]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"length_km": 0}, "line 0, length_km: 0 is out of range"),
        ({"r_ohm_per_km": 0, "x_ohm_per_km": 0}, "line 0: Its impedance is zero"),
        ({"to_bus": 5}, "line 0: There is no bus '5'"),
        ({"x_ohm_per_km": np.nan}, "line 0, x_ohm_per_km: This value is required"),
        ({}, "f_hz: Only networks of 50 Hz"),
    ],
)
def test_a_faulty_export_is_refused_by_its_row(change, message):
    net = two_buses()
    add_line(net)
    net.line = net.line.assign(**change)
    net.f_hz = 50 if change else 60
    with pytest.raises(CaseError, match=message):
        read_network(pp.to_json(net).encode())


def test_an_export_cannot_name_a_module_to_import():
    document = json.loads(pp.to_json(two_buses()))
    document["_object"]["bus"]["_module"] = document["_module"] = "no_such_module"
    assert read_network(json.dumps(document).encode()).buses.id == ["3", "8"]


def test_a_damaged_export_is_read_or_refused():
    net = two_buses()
    pp.create_switch(net, 8, add_line(net), "l")
    all_tables = json.loads(pp.to_json(net))["_object"]
    tables = {name: table for name, table in all_tables.items() if name in ("bus", "line", "switch")}
    assert count_refusals(json.dumps({"_object": tables}).encode(), seed="pandapower") > 0
