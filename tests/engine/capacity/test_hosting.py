"""Hosting capacity, against the closed form of a resistive cable."""

import math

import pytest

from engine import CaseError, parse_case
from engine.capacity.face import MOST_HOSTING_BUSES, hosting_capacity, offered_kw
from tests.support.cases import inverter, load
from tests.support.feeders import (
    assessed,
    cable,
    end_voltage_pct,
    findings,
    in_network,
    kw_for,
    on_cable,
    two_streets,
)
from tests.support.networks import network_of


def hosting(document, network=None, **options):
    return hosting_capacity(parse_case(document).grid, network, **options).buses


def is_just_below(found_kw, exact_kw):
    return 0.995 * exact_kw <= found_kw <= exact_kw


@pytest.mark.parametrize(
    ("grid", "direction", "kw", "limit"),
    [
        ({}, "feed_in", kw_for(103), "voltage_rise"),
        ({"supply_swing_pct": 9}, "feed_in", kw_for(110, supply_pct=109), "highest_voltage"),
        ({"feed": [cable(inverter(30))]}, "feed_in", kw_for(103) - 30, "voltage_rise"),
        (
            {"feed": [cable(inverter(80))]},
            "feed_in",
            kw_for(end_voltage_pct(-80) + 0.01) - 80,
            "voltage_rise",
        ),
        ({"supply_swing_pct": 2}, "demand", kw_for(90, supply_pct=98), "lowest_voltage"),
        ({"feed": [cable(amperes=100)]}, "demand", math.sqrt(3) * 40 - 3, "line_loading"),  # less the losses
    ],
)
def test_it_lies_just_below_the_power_that_reaches_a_limit(grid, direction, kw, limit):
    (end,) = hosting(on_cable(load(1), grid=grid))
    headroom = getattr(end, direction)
    assert is_just_below(headroom.kw, kw)
    assert headroom.limit == limit
    assert not headroom.is_upper_bound


def test_its_finding_shows_the_figure_of_its_sentence():
    found = findings(on_cable(load(1)))["hosting_feed_in"]  # 49.44 kW
    assert found.shown_value("en") == "49\N{NO-BREAK SPACE}kW"
    assert found.message.startswith("Up to 49 kW")


def test_the_applicants_own_plant_takes_nothing_from_it():
    assert is_just_below(findings(on_cable(inverter(40)))["hosting_feed_in"].value, kw_for(103))


@pytest.mark.parametrize(
    "grid", [{"complete": None}, {"supply_swing_pct": None}, {"feed": [cable(amperes=None)]}]
)
def test_on_incomplete_data_it_is_an_upper_bound(grid):
    found = findings(on_cable(load(1), grid=grid))["hosting_demand"]
    assert found.bound
    assert found.message.startswith("At most")


def test_there_is_none_where_the_grid_has_no_solution_today():
    (end,) = hosting(on_cable(load(1), existing=[load(401)]))
    assert end.demand is None


def test_each_bus_gets_the_least_of_its_switching_states():
    state = {"name": "Over the tie", "open": ["line 2"], "close": ["line 4"]}
    calls = []
    document = in_network("A1", load(1), place={"states": [state]})
    buses = hosting(document, network_of(**two_streets()), progress=lambda *each: calls.append(each))
    by_id = {bus.id: bus.feed_in for bus in buses}
    assert list(by_id) == ["Bar", "A1", "A2", "B1"]
    assert is_just_below(by_id["A1"].kw, kw_for(103, ohm=0.051))
    assert is_just_below(by_id["A2"].kw, kw_for(103, ohm=0.301))
    assert by_id["A2"].state == "Over the tie"
    assert calls[-1] == (4, 4)


def test_a_bus_in_high_voltage_has_only_an_upper_bound():
    tables = two_streets()
    tables["buses"] += [{"bus": "H1", "kv": 110, "short_circuit_mva": 2000}, {"bus": "H2", "kv": 110}]
    tables["lines"].append(tables["lines"][1] | {"line": "H", "from_bus": "H1", "to_bus": "H2"})
    buses = hosting(in_network("A1", load(1)), network_of(**tables))
    assert [bus.id for bus in buses if bus.demand.is_upper_bound] == ["H2"]


def test_what_fits_passes_and_one_percent_more_fails():
    network = network_of(**two_streets(loads=[{"bus": "A2", "power_kw": 60, "generation_kw": 30}]))
    for bus in hosting(in_network("A1", load(1)), network):
        for share, verdict in ((1, "pass"), (1.01, "fail")):
            plant = load(share * bus.demand.kw, step_kw=1)
            assert assessed(in_network(bus.id, plant), network).verdict == verdict


def test_too_large_an_island_is_refused_but_its_named_buses_are_not():
    names = [str(number) for number in range(MOST_HOSTING_BUSES + 1)]
    tables = two_streets()
    tables["buses"] += [{"bus": name, "kv": 0.4} for name in names]
    tables["lines"] += [tables["lines"][1] | {"line": f"to {name}", "to_bus": name} for name in names]
    network = network_of(**tables)
    with pytest.raises(CaseError, match=r"grid\.network: .* up to 2000 buses"):
        hosting(in_network("A1", load(1)), network)
    (named,) = hosting(in_network("A1", load(1)), network, buses=["7"])
    assert is_just_below(named.feed_in.kw, kw_for(103, ohm=0.051))


def test_it_needs_a_feed_or_a_network():
    with pytest.raises(CaseError, match=r"grid\.feed"):
        hosting(on_cable(load(1), grid={"feed": None}))


@pytest.mark.parametrize(
    ("kw", "told"), [(19.99, 19), (7.9, 7.9), (7.99, 7.9), (1677, 1670), (0.016, 0.01), (0, 0)]
)
def test_people_are_told_a_power_that_is_rounded_down(kw, told):
    assert offered_kw(kw) == told
