"""Which forms of an export are accepted, and how a network's file is refused."""

import json
import random

import numpy as np
import pandapower as pp
import pytest
from pandapower.io_utils import to_dict_of_dfs

from engine import CaseError, read_network
from engine.readers.networks import remarks as network_remarks
from tests.engine.readers.networks.exports import (
    COUPLER,
    LINE,
    REACTOR,
    TRAFO,
    export,
    feeder,
    frame,
    last_level,
    saved,
)
from tests.engine.readers.tables.workbooks import xlsx
from tests.support.networks import as_csv, town

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning", "ignore::FutureWarning")
CLEAN = as_csv(town())


def faults(data):
    with pytest.raises(CaseError) as refusal:
        read_network(data)
    return [fault.render() for fault in refusal.value.faults]


def only_fault(data):
    (fault,) = faults(data)
    return fault


def places(data):
    return [fault.partition(":")[0] for fault in faults(data)]


def numpy_value(content):
    return {"_module": "numpy", "_class": "float64", "_object": content}


@pytest.mark.parametrize(
    "data",
    [
        saved(json.dumps(feeder(version="2.0.1"))),
        json.dumps(feeder()).encode(),
        export(f_hz=numpy_value(50)),
        export(f_hz=numpy_value("50.0")),
        export(bus_geodata=frame({"type": "FeatureCollection", "features": []}, _class="GeoDataFrame")),
        export(f_hz="50.0"),
        export(res_bus=frame("damaged")),
    ],
    ids=["2.0", "no wrapper", "numpy number", "numpy text", "geopandas", "text", "results"],
)
def test_each_form_of_an_export_gives_the_same_level(data):
    assert last_level(read_network(data)) == pytest.approx(1.75422, rel=1e-5)


def test_pandapowers_own_numpy_frequency_is_read():
    net = pp.create_empty_network(f_hz=np.int64(50))
    pp.create_bus(net, 20)
    assert read_network(pp.to_json(net).encode()).buses.id == ["0"]


@pytest.mark.parametrize("f_hz", [numpy_value(60), numpy_value("nan"), None])
def test_a_wrapped_frequency_must_be_50_hz_too(f_hz):
    assert places(export(f_hz=f_hz)) == ["f_hz"]


@pytest.mark.parametrize(
    "data",
    [
        saved(json.dumps(feeder(version="1.6.1", load=[{"bus": 4, "p_kw": 5000}]))),
        json.dumps({"bus": {"vn_kv": {"0": 20}}, "parameters": {"parameter": {"version": 1.4}}}).encode(),
    ],
)
def test_an_export_from_before_2_0_is_refused_for_its_version(data):
    assert "older than 2.0" in only_fault(data)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b" \n", "The file is empty."),
        (b"// Demo\n" + export(), "JSON allows no comments"),
        (export(bus=frame("") | {"_object": ""}), "bus: This table needs its columns"),
    ],
    ids=["empty", "comment", "empty table"],
)
def test_a_refusal_names_its_cause(data, cause):
    assert cause in only_fault(data)


def test_other_json_with_buses_is_no_export():
    assert faults(b'{"bus": {"1": {"base_kv": 20}}}') == [
        "This is JSON, but not an export of pandapower's to_json."
    ]


def test_a_workbook_of_to_excel_is_told_to_use_to_json():
    net = pp.create_empty_network(add_stdtypes=False)
    pp.create_load(net, pp.create_bus(net, 20), 1)
    # These are the sheets that `to_excel` writes, each with its index in the first column.
    sheets = [
        [[None, *each.columns], *([str(cell) for cell in row] for row in each.itertuples())]
        for each in to_dict_of_dfs(net, include_empty_tables=False).values()
    ]
    assert "save it with to_json" in only_fault(xlsx(*sheets))


def test_all_faults_of_an_export_come_together():
    lines = [
        {"from_bus": 1, "to_bus": 9, **LINE, "length_km": 0, "x_ohm_per_km": "high"},
        {"from_bus": 3, "to_bus": 4, **LINE, "r_ohm_per_km": 0, "x_ohm_per_km": 0},
    ]
    data = export(
        f_hz=60,
        line=lines,
        trafo=[TRAFO | {"vk_percent": None}],
        impedance=[REACTOR | {"rft_pu": 0, "xft_pu": 0}],
        load=frame("damaged"),
        xward=[{"bus": 7, "ps_mw": 1, "r_ohm": 1, "x_ohm": 1}],
    )
    assert places(data) == [
        *("f_hz", "line 0", "line 0, length_km", "line 0, x_ohm_per_km", "line 1"),
        *("trafo 0, vk_percent", "impedance 0", "load", "xward 0"),
    ]


@pytest.mark.parametrize(
    ("tables", "place"),
    [
        ({"bus": frame("damaged")}, "bus"),
        ({"bus": [{"vn_kv": kv} for kv in (110, "x", 20, 20, 20)]}, "bus 1, vn_kv"),
        ({"line": frame("damaged"), "switch": [COUPLER | {"et": "l", "element": 0}]}, "line"),
        (
            {"line": [{"from_bus": 1, "to_bus": 9, **LINE}], "switch": [COUPLER | {"et": "l", "element": 0}]},
            "line 0",
        ),
    ],
)
def test_one_fault_brings_no_others_with_it(tables, place):
    assert places(export(**tables)) == [place]


def test_all_faults_of_the_projects_own_tables_come_together():
    text = (
        CLEAN.replace("C,20,", "C,twenty,")
        .replace("1,MV,A,9,0.3", "1,MV,Z,nine,-1")
        .replace("2,A,B,6", "2,A,B,6,5,5")
        .replace("400,4", "400,")
    )
    assert places(text.encode()) == [
        *("lines, row 11", "buses, row 6, kv", "lines, row 10"),
        *("lines, row 10, length_km", "lines, row 10, r_ohm_per_km", "transformers, row 17, uk_pct"),
    ]


def test_a_fault_in_every_row_does_not_bury_the_others():
    found = faults(
        export(line=[{"from_bus": 1, "to_bus": 2, **LINE, "length_km": 0}] * 500, load=[{"bus": 4}])
    )
    assert len(found) == 21
    assert found[-2].endswith("Further rows like this one: 480.")
    assert found[-1] == "load 0, p_mw: This value is required."


def test_reading_stops_after_too_many_faults(monkeypatch):
    monkeypatch.setattr(network_remarks, "MAX_FAULTS", 3)
    assert faults(export(load=[{"bus": 4}] * 9))[3:] == ["Reading stopped after 3 faults."]


def test_any_value_in_any_cell_is_read_or_refused():
    at_4 = {"bus": 4, "in_service": True}
    windings = {
        f"{column}": 20 for side in ("hv", "mv", "lv") for column in (f"vn_{side}_kv", f"sn_{side}_mva")
    }
    windings |= {f"vk_{side}_percent": 10 for side in ("hv", "mv", "lv")}
    tables = {
        "trafo3w": windings | {"hv_bus": 1, "mv_bus": 2, "lv_bus": 3},
        "impedance": REACTOR | {"xtf_pu": 0.0375, "in_service": True},
        "switch": COUPLER | {"z_ohm": 0},
        "xward": at_4 | {"ps_mw": 1, "pz_mw": 1, "r_ohm": 0, "x_ohm": 9},
        "shunt": at_4 | {"q_mvar": 1, "step": 1, "max_step": 2, "vn_kv": 20},
        "sgen": at_4 | {"type": "async", "p_mw": 1, "k": 5, "rx": 0.1},
        "gen": at_4 | {"sn_mva": 1, "xdss_pu": 0.2, "rdss_ohm": 1},
        "ext_grid": {"bus": 0, "s_sc_max_mva": 900, "s_sc_min_mva": 800, "rx_max": 0.1},
        "svc": at_4,
    }
    values = [None, 0, -1, 1e-300, 1e300, float("inf"), "x", True, [1], {"a": 1}, numpy_value([1]), 10**30]
    rng = random.Random(1)
    refused = 0
    for _ in range(600):
        name = rng.choice(list(tables))
        changes = {
            column: rng.choice(values) for column in rng.sample(list(tables[name]), rng.choice((1, 2)))
        }
        try:
            json.dumps(
                read_network(export(**{name: [tables[name] | changes]})).to_document(), allow_nan=False
            )
        except CaseError:
            refused += 1
    assert 100 < refused < 500
