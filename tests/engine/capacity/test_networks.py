"""The capacity study at a bus of a network."""

from dataclasses import replace

import pytest

from engine import CaseError
from engine.wording import phrase
from tests.support.cases import inverter, load
from tests.support.feeders import assessed, end_voltage_pct, findings, in_network, two_streets
from tests.support.networks import network_of

NETWORK = network_of(**two_streets())
OVER_THE_TIE = {"name": "Over the tie", "open": ["line 2"], "close": ["line 4"]}


def test_the_neighbours_bus_can_be_the_limit_and_is_not_named_to_the_applicant():
    network = network_of(**two_streets(loads=[{"bus": "A2", "generation_kw": 45}]))
    report = assessed(in_network("A1", inverter(20)), network)
    rise = report.findings[0]
    assert (rise.id, rise.status) == ("voltage_rise", "fail")
    assert "bus A2" in rise.message
    assert "A2" not in " ".join(each.render() for each in (rise.wording, report.cause, report.gist))


def test_an_approved_plant_counts_at_its_bus_with_its_limit():
    connected = [{"bus": "A2", "equipment": [inverter(50)], "export_limit_kw": 12}]
    found = findings(in_network("A2", inverter(8), place={"connected": connected}), NETWORK)
    assert found["highest_voltage"].value == pytest.approx(end_voltage_pct(-20, ohm=0.101))


def test_a_switching_state_is_solved_too():
    found = findings(in_network("A2", load(10), place={"states": [OVER_THE_TIE]}), NETWORK)
    assert found["lowest_voltage"].value == pytest.approx(end_voltage_pct(10, ohm=0.301))


def test_a_load_that_is_spread_along_a_line_counts_in_full_at_its_start():
    tables = two_streets()
    tables["lines"][3] |= {"load_kw": 40, "max_current_a": 100}
    found = findings(in_network("B1", load(0.1)), network_of(**tables))["line_loading"]
    assert 40_100 / (3**0.5 * 400) < found.value < 40_100 / (3**0.5 * 4 * end_voltage_pct(40.1, ohm=0.101))


def test_the_middle_of_such_a_line_is_judged_where_both_ends_feed_it():
    tables = two_streets()
    tables["lines"].append(tables["lines"][3] | {"line": "5", "length_km": 0.4, "load_kw": 20})
    tables["lines"][3]["length_km"] = 0.0001
    found = findings(in_network("B1", load(20)), network_of(**tables))["lowest_voltage"]
    # An evenly spread load lowers the middle by P · R / 8, here beside 40 kW over the link of 1 mΩ.
    assert 100 - found.value == pytest.approx(100 * (20_000 * 0.4 / 8 + 40) / 400**2, rel=0.01)
    assert "a point along line 5" in found.message


def test_the_profile_leads_from_the_supply_to_the_end_of_the_street():
    curves = assessed(
        in_network("A1", load(20)), network_of(**two_streets(loads=[{"bus": "A2", "power_kw": 5}]))
    ).curves
    stops = next(each.stops for each in curves.capacity.profiles if each.load_case == "heavy_load")
    assert [each.place.render() for each in stops] == ["bus Supply", "bus Bar", "bus A1", "bus A2"]
    assert [each.km for each in stops] == pytest.approx([0, 0.001, 0.051, 0.101])
    assert [each.is_connection for each in stops] == [False, False, True, False]


@pytest.mark.parametrize(
    ("document", "network", "reason"),
    [
        (
            in_network("A2", load(1), place={"states": [{"name": "X", "open": ["line 1"]}]}),
            NETWORK,
            "no supply feeds",
        ),
        (in_network("Supply", load(1)), NETWORK, "directly at the supply"),
        (in_network("A2", load(1)), None, "not at hand"),
        (in_network("A2", load(1)), replace(NETWORK, mains=None), "imported again"),
        (in_network("A2", load(1)), replace(NETWORK, doubts=[phrase("A slip.")]), "may differ"),
        (
            in_network("A2", load(1)),
            network_of(**two_streets(loads=[{"bus": "B1", "power_kw": 0, "capacitor_kvar": 9}])),
            "may differ",
        ),
    ],
)
def test_what_the_network_does_not_show_needs_review(document, network, reason):
    report = assessed(document, network)
    assert report.verdict == "review"
    assert reason in report.message


def test_an_island_without_a_solution_does_not_touch_another():
    tables = two_streets(loads=[{"bus": "B1", "power_kw": 900}])
    tables["lines"][3]["from_bus"] = "Supply"
    assert assessed(in_network("A2", load(1)), network_of(**tables)).verdict == "pass"


def test_all_that_does_not_fit_the_network_is_refused_together():
    place = {"connected": [{"bus": "Z", "equipment": []}], "states": [{"name": "X", "open": ["line 9"]}]}
    with pytest.raises(CaseError) as refusal:
        assessed(in_network("A2", load(1), place=place, grid={"nominal_kv": 20}), NETWORK)
    paths = [fault.path[1:] for fault in refusal.value.faults]
    assert paths == [("nominal_kv",), ("network", "connected", 0, "bus"), ("network", "states", 0)]
