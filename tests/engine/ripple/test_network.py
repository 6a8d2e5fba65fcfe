"""An installation at a bus, against a dense solve of the whole for each of its states."""

import math

import numpy as np
import pytest

from engine import CaseError, assess, parse_case
from tests.support.cases import (
    PNE,
    bank,
    case,
    finding,
    generator,
    line,
    load,
    motor,
    six_transformers,
    transformer,
)
from tests.support.networks import LINE, dense_solution, network_of, rows, town

HZ = 216.67
DETOUR = {"name": "Detour", "open": ["line 1"], "close": ["line 4"]}
SIGNAL = {"operate_level_pct": 0.8, "transmitter": {"level_pct": 2}}


def document(*equipment, bus="A", kv=20, rulebook=PNE, grid=None, **operation):
    grid = {**SIGNAL, "network": {"bus": bus, "transmitter_bus": "MV", **operation}, **(grid or {})}
    return case(*equipment, kva=5000, kv=kv, hz=HZ, rulebook=rulebook, grid=grid)


def report(*equipment, tables=None, **options):
    """The report on this equipment at a bus of the town, or of other `tables`."""
    return assess(parse_case(document(*equipment, **options)), network_of(**(tables or town())))


def siemens(kvar, detuning):
    """The admittance of a detuned step at 20 kV, with a quality factor of 30."""
    capacitor = 400_000 / (1 - detuning / 100)
    return kvar / (capacitor * (HZ / 50 * detuning / 100 * (1 / 30 + 1j) - 50j / HZ))


def test_every_bus_in_every_situation():
    (levels,) = report(bank([500, 1000, 2000], 5.5), states=[DETOUR]).network
    detour = town()
    detour["lines"][0]["in_service"] = "no"
    detour["lines"][3]["in_service"] = "yes"
    assert len(levels.situations) == 4
    for each in levels.situations:
        tables = detour if each.situation.state else town()
        share = 1 if each.situation.heavy_load else 0.25
        solved = [
            dense_solution(tables, HZ, "MV", share, {"A": siemens(kvar, 5.5)}) for kvar in range(0, 4000, 500)
        ]
        every, currents = (2 * np.array(column) for column in zip(*solved, strict=True))
        assert each.before_pct == pytest.approx(every[0, 1:], abs=1e-4)
        assert each.least_pct == pytest.approx(every.min(axis=0)[1:], abs=1e-4)
        assert each.greatest_pct == pytest.approx(every.max(axis=0)[1:], abs=1e-4)
        assert each.current_a == pytest.approx(abs(currents[0]))
        assert each.change_a == pytest.approx(abs(currents - currents[0]).max())


def test_the_buses_that_fall_are_named_and_a_remedy_mends_them():
    found = report(bank([600], 5.67))
    lowest = finding(found, "network_lowest_level")
    levels = np.min(
        [2 * dense_solution(town(), HZ, "MV", s, {"A": siemens(600, 5.67)})[0] for s in (0.25, 1)], axis=0
    )
    assert lowest.status == "fail"
    assert lowest.limit == pytest.approx(1.52)
    assert lowest.state[0].output_kvar == 600
    assert lowest.value == pytest.approx(levels[3])
    is_too_low = levels[1:] < [1.52] * 4 + [1.2] * 2  # four buses in MV and two in LV
    named = {each.bus for each in found.network[0].affected}
    assert [bus in named for bus in ("MV", *"ABCLS")] == is_too_low.tolist()
    assert found.remedies
    for remedy in found.remedies:
        assert assess(parse_case(remedy.case), network_of(**town())).network[0].affected == []


@pytest.mark.parametrize(
    "tables", [town(), {"buses": rows(("bus", "kv"), ("MV", 20))}], ids=["town", "one bus"]
)
def test_at_the_transmitter_only_its_current_changes(tables):
    found = report(bank([600], 5.67), bus="MV", tables=tables)
    assert finding(found, "network_lowest_level").status == "pass"
    assert finding(found, "network_current").value == pytest.approx(
        abs(siemens(600, 5.67)) * 400 / math.sqrt(3)
    )
    assert finding(found, "transmitter_load").status == "review"


def test_with_series_injection_the_busbar_itself_falls():
    affected = report(bank([3000], 5.67), bus="MV", injection="series").network[0].affected
    assert {each.bus for each in affected} == {"MV", *"ABCLS"}


def test_a_rise_past_the_ceiling_fails():
    found = report(bank([5800], 0), grid={"transmitter": {"level_pct": 4}})
    assert finding(found, "network_highest_level").status == "fail"
    assert {each.side for each in found.network[0].affected} == {"high"}


def test_only_the_abnormal_state_may_fail():
    assert finding(report(bank([400], 7)), "network_lowest_level").status == "pass"
    lowest = finding(report(bank([400], 7), states=[DETOUR]), "network_lowest_level")
    assert lowest.status == "fail"
    assert "abnormal switching state 1" in lowest.message


def test_an_approved_installation_uses_up_the_room():
    earlier = [{"bus": "B", "equipment": [bank([400], 7)]}]
    lowest = finding(report(bank([400], 7), connected=earlier), "network_lowest_level")
    both = dict.fromkeys("AB", siemens(400, 7))
    expected = min(2 * dense_solution(town(), HZ, "MV", share, both)[0][3] for share in (0.25, 1))
    assert lowest.status == "fail"
    assert lowest.value == pytest.approx(expected)


@pytest.mark.parametrize(("bus", "operate", "status"), [("A", 1.1, "review"), ("C", 1.03, "pass")])
def test_a_bus_that_is_too_low_already_counts_only_if_it_gets_worse(bus, operate, status):
    found = report(motor(300), bus=bus, grid={"operate_level_pct": operate})
    assert finding(found, "network_lowest_level").status == status


@pytest.mark.parametrize("rulebook", ["tor-d3", PNE])
def test_the_network_gives_what_the_typed_feed_gives(rulebook):
    tables = town() | {
        "loads": [],
        "lines": rows(LINE, (1, "MV", "B", 9, 0.3, 0.38, 10), (2, "L", "S", 0.2, 0.2, 0.08, 0)),
    }
    feed = [
        line(km=9, r=0.3, x=0.38, c_nf_per_km=10),
        transformer(kva=400, uk=4),
        line(km=0.2, r=0.2, x=0.08),
    ]
    plant = [generator(60), load(50)]
    measured = {"measured_level_pct": 1.7}
    grid = {**SIGNAL, **measured, "feed": feed, "transmitter": {"level_pct": 2, "nominal_kv": 20}}
    typed = assess(parse_case(case(*plant, kva=5000, kv=0.4, hz=HZ, rulebook=rulebook, grid=grid)))
    found = report(*plant, tables=tables, bus="S", kv=0.4, rulebook=rulebook, grid=measured)
    names = ("lv_level_drop", "lv_level_rise") if rulebook != PNE else ("lowest_level", "transmitter_load")
    for name in ("level_drop", *names):
        assert finding(found, name).value == pytest.approx(finding(typed, name).value, rel=1e-6)


def test_a_site_with_too_many_states_gets_a_bound_that_encloses_them():
    found = report(*six_transformers())
    lowest = finding(found, "network_lowest_level")
    drop = finding(found, "level_drop").value
    normal = found.network[0].situations
    assert lowest.bound
    assert lowest.status == "fail"
    assert "In one state that was calculated exactly" in lowest.message
    assert min(each.least_pct[1] / each.before_pct[1] for each in normal) == pytest.approx(
        1 - drop / 100, rel=0.01
    )


def test_what_cannot_be_calculated_is_never_a_pass():
    cut = town()
    cut["lines"][0]["in_service"] = "no"
    phases = transformer({"type": "phase_load", "power_kw": 50}, clock_number=5)
    reports = [
        assess(parse_case(document(load(100)))),
        report(load(100), tables=cut),
        report(load(100), grid={"transmitter": None}),
        report(phases),
    ]
    assert [finding(each, "network_lowest_level").status for each in reports] == ["review"] * 4


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"bus": "Z"}, "grid.network.bus: The network has no bus 'Z'"),
        ({"bus": "S"}, "has 0.4 kV"),
        ({"states": [{"name": "x", "open": ["line 9"]}]}, r"states\[0\]: The network has no 'line 9'"),
        ({"transmitter_bus": "A", "injection": "series"}, "needs a transformer"),
        ({"grid": {"short_circuit_mva": math.pi}}, "comes from the network"),
    ],
)
def test_what_does_not_fit_the_network_is_refused(options, message):
    with pytest.raises(CaseError, match=message):
        report(load(100), **options)
