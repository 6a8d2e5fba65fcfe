"""The project's own four tables, as people save and type them."""

import json
import re

import pytest

from engine import CaseError, Network, read_network
from tests.engine.readers.networks.damage import count_refusals
from tests.engine.readers.networks.exports import only
from tests.engine.readers.tables.workbooks import xlsx
from tests.support.networks import as_csv, town

CLEAN = as_csv(town())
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
    assert note in only(network.left_out)


def test_a_bus_may_be_called_total():
    assert read_network(re.sub(r"\bS\b", "Total", CLEAN).encode()).left_out == []


def test_damaged_tables_are_read_or_refused():
    assert count_refusals(CLEAN.encode(), seed="tables") > 0
