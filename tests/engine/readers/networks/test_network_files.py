import json
import math
import random
import re

import numpy as np
import pandapower as pp
import pytest
from pandapower.networks import mv_oberrhein

from config.cli import main
from engine import CaseError, Network, read_network
from tests.engine.readers.tables.workbooks import xlsx
from tests.support.networks import as_csv, town

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning", "ignore::FutureWarning")
CLEAN = as_csv(town())
ORDER = 4
GERMAN = (
    "Knoten;Nennspannung [kV];Bezeichnung;Kurzschlussleistung in MVA",
    "Leitungen\nStand März\nLeitung;von;nach;Laenge (km);R' [Ω/km];X' [Ohm/km];C' [nF/km];in Betrieb",
    "Trafo;OS-Knoten;US-Knoten;Sr;uk\n;;;kVA;%",
    "Knoten;Leistung [kW];cos φ",
)
CZECH = (
    "sep=;\nUzel;Napětí [kV];Název;Zkratový výkon [MVA]",
    "Vedení;Z uzlu;Do uzlu;Délka v km;Odpor [ohm/km];Reaktance [ohm/km];Kapacita [nF/km];V provozu",
    "Transformátor;Primární uzel;Sekundární uzel;Jmenovitý výkon [kVA];uk [%]",
    "UZEL;VÝKON [KW];ÚČINÍK",
)


def under(headers):
    tables = (as_csv({name: rows}, ";", ",").partition("\n")[2] for name, rows in town().items())
    return "".join(f"{header}\n{table}" for header, table in zip(headers, tables, strict=True))


@pytest.fixture
def levels(tmp_path, capsys):
    def run(net, bus, hz=50 * ORDER):
        (tmp_path / "net.json").write_text(pp.to_json(net))
        options = ["--transmitter-bus", str(bus), "--frequency-hz", str(hz), "--level-pct", "2", "--json"]
        capsys.readouterr()
        assert main(["levels", str(tmp_path / "net.json"), *options]) == 0
        found = json.loads(capsys.readouterr().out)
        return (
            {each["id"]: each["level_pct"] for each in found["buses"]},
            found["transmitter"]["current_a"],
            found,
        )

    return run


def two_buses():
    net = pp.create_empty_network()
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
def test_mv_oberrhein(levels, hz, lowest, highest, current):
    found, found_a, _ = levels(mv_oberrhein(include_substations=True), 39, hz)
    reached = sorted((level, bus) for bus, level in found.items() if level)
    assert (len(found), len(reached)) == (320, 126)
    assert (*reached[0][::-1], *reached[-1][::-1], found_a) == pytest.approx(
        (*lowest, *highest, current), rel=1e-4
    )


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
    assert levels(net, 3)[0][8] == pytest.approx(2 / abs(1 + (1 + 1.5j * ORDER) * mva / 400))


def test_switches(levels):
    net = two_buses()
    joined, parted = pp.create_bus(net, 20), pp.create_bus(net, 20)
    pp.create_switch(net, 3, joined, "b")
    pp.create_switch(net, 3, parted, "b", closed=False)
    pp.create_switch(net, 8, add_line(net, joined, 8, length_km=1, c_nf_per_km=300), "l", closed=False)
    found, current, _ = levels(net, 3)
    assert found == {3: 2, 8: 0, joined: 2, parted: 0}
    assert current == pytest.approx(amperes(2 * math.pi * 200 * 300e-9), rel=1e-3)


def test_a_transformer_has_the_ratio_of_its_rated_voltages(levels):
    net = two_buses()
    low = pp.create_bus(net, 0.4)
    pp.create_transformer_from_parameters(net, 3, low, 0.4, 21, 0.4, 1, 4, 1, 1, shift_degree=150)
    pp.create_load(net, low, 0.2)
    assert levels(net, 3)[0][low] == pytest.approx(2 * 20 / 21 / abs(1 + 0.02 * ORDER * (0.1 + 1j)))


@pytest.mark.parametrize(("shorted", "ohm"), [("hv", 0.12 * 400 / 30), ("lv", 0.07 * 400 / 10)])
def test_three_windings_against_their_short_circuit_tests(levels, shorted, ohm):
    net = two_buses()
    buses = {"hv": pp.create_bus(net, 110), "lv": pp.create_bus(net, 10)}
    pp.create_transformer3w_from_parameters(
        net, buses["hv"], 3, buses["lv"], 110, 20, 10, 40, 30, 10, 12, 7, 11, *[0] * 5
    )
    pp.create_ext_grid(net, buses[shorted])
    found, current, _ = levels(net, 3)
    assert len(found) == 4
    assert current == pytest.approx(amperes(1 / (ohm * ORDER * (0.1 + 1j))))


def test_what_is_unknown_assumed_or_left_out_is_said(levels):
    net = two_buses()
    pp.create_ext_grid(net, 3)
    pp.create_gen(net, 8, 1)
    pp.create_measurement(net, "v", "bus", 1, 0.01, 8)
    _, current, found = levels(net, 3)
    assert current is None
    assert "current is unknown" in found["assumptions"][-1]
    assert "The subtransient reactance is taken as 15 %: gen 0." in found["assumptions"]
    assert found["left_out"] == ["The table measurement is not modelled. Its rows: 1."]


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


@pytest.mark.parametrize(
    "data",
    [
        as_csv(town(), ";", ",").encode("cp1252"),
        as_csv(town(), "\t").encode("utf-16"),
        ("Demo export\n\n" + CLEAN.replace("line,from_bus", "\nLines\nLine, From bus")).encode("utf-8-sig"),
        as_csv(dict(reversed(town().items()))).encode(),
        under(GERMAN).encode(),
        under(CZECH).encode("utf-16"),
    ],
    ids=["semicolons", "UTF-16", "titles", "another order", "German", "Czech"],
)
def test_tables_as_people_save_them(data):
    assert read_network(data).to_document() == read_network(CLEAN.encode()).to_document()


def test_a_guessed_code_page_is_named():
    network = read_network(CLEAN.replace("works", "Přístav").encode("cp1250"))
    assert network.buses.name[2] == "Demo Přístav"
    assert "Windows-1250" in network.assumed[-1].render()


def test_a_network_survives_being_stored():
    document = json.loads(json.dumps(read_network(CLEAN.encode()).to_document()))
    assert Network.from_document(document).to_document() == document


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CLEAN.replace("1,MV,A,9", "1,MV,A,nine"), "lines, row 10, length_km: 'nine' is not a number"),
        (CLEAN.replace("1,MV,A,9", "1,MV,A,9,5,5"), "more cells than its header"),
        (CLEAN.replace("2,A,B", "1,A,B"), "line 1: This id is used twice"),
        (CLEAN.replace("2,A,B", "2,A,L"), "voltage does not fit"),
        (CLEAN.replace(",no", ",later"), "Give yes or no"),
        (CLEAN.replace("400,4", "400,0.04"), "If 4 % is meant"),
        ("bus;kv\nA;20\nbus;power_kw\nA;1.600", "decimals or thousands"),
        (under(GERMAN).replace("(km)", "(m)"), "length_km: This value is required"),
        (CLEAN.replace("\n1,MV,A", "\n,,,m\n1,MV,A"), "units do not agree: 'length_km', 'm'"),
        (CLEAN.replace("400,4", "400²,4"), "'400²' is not a number"),
        ("a,b\n1,2", "Start from the template"),
    ],
    ids=lambda each: each[:20] if "\n" not in each else "",
)
def test_faulty_tables_are_refused_by_their_place(text, message):
    with pytest.raises(CaseError, match=message):
        read_network(text.encode())


@pytest.mark.parametrize("kind", ["tables", "pandapower"])
def test_a_damaged_file_is_read_or_refused(kind):
    net, rng, refused = two_buses(), random.Random(kind), 0
    pp.create_switch(net, 8, add_line(net), "l")
    tables = {
        name: table
        for name, table in json.loads(pp.to_json(net))["_object"].items()
        if name in ("bus", "line", "switch")
    }
    for _ in range(400):
        data = bytearray((CLEAN if kind == "tables" else json.dumps({"_object": tables})).encode())
        data[rng.randrange(len(data))] = rng.choice(b'0-.,;"[]e \n\xff')
        try:
            assert read_network(bytes(data)).buses.id
        except CaseError:
            refused += 1
    assert refused


def test_a_western_file_keeps_its_letters():
    network = read_network(CLEAN.replace("works", "Genève").encode("cp1252"))
    assert network.buses.name[2] == "Demo Genève"
    assert "Windows-1252" in network.assumed[-1].render()


def test_a_workbooks_own_numbers_do_not_settle_the_decimal_mark_of_its_text():
    buses = [["bus", "kv"], [1.5, 20.5]]
    assert read_network(xlsx(buses, [["bus", "power_kw"], ["1.5", "1,6"]])).shunts.amount == pytest.approx(
        [0.0016]
    )
    with pytest.raises(CaseError, match="decimals or thousands"):
        read_network(xlsx(buses, [["bus", "power_kw"], [1.5, "1,600"]]))


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (
            CLEAN.replace("line,from_bus", "Summe,190.8\nline,from_bus"),
            "buses, row 9 is taken as a row of totals",
        ),
        ("node,watts\nB,1500\n" + CLEAN, "Line 2 holds numbers but stands under no known header"),
    ],
    ids=["totals", "unknown table"],
)
def test_rows_that_are_left_out_are_named(text, note):
    network = read_network(text.encode())
    assert len(network.buses.id) == 7
    assert [note in each.render() for each in network.left_out] == [True]


def test_a_bus_may_be_called_total():
    assert read_network(re.sub(r"\bS\b", "Total", CLEAN).encode()).left_out == []
