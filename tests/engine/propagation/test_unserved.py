"""The buses that a survey leaves out."""

import math
from dataclasses import replace

import pytest

from engine.case.face import Operation, Transmitter
from engine.propagation.face import OperatedNetwork, survey, unserved_in
from engine.ripple.face import RULEBOOKS, band_for_banks
from tests.support.networks import LOAD, network_of, rows, town, two_stations


def surveyed(network, transmitter="MV"):
    def band(hz, kv):
        return band_for_banks(RULEBOOKS["tor-d3"].limits, Transmitter(nominal_kv=20), 1, hz, kv)

    operated = OperatedNetwork(network, Operation(version="1", transmitter_bus=transmitter), 1)
    found = survey(operated, [216.67], 2, band)
    return found, unserved_in(network, found)


def test_each_bus_is_served_or_has_a_reason():
    tables = two_stations()
    tables["buses"] += rows(("bus", "kv"), ("Island", 20), ("Off", 20))
    network = network_of(**tables)
    network.buses.in_service[network.bus("Off")] = False
    found, unserved = surveyed(network)
    assert found.ids == ["MV", "A", "B"]
    assert dict(zip(unserved.ids, unserved.reasons, strict=True)) == {
        "HV": "higher_voltage",
        "Other": "beyond",
        "Island": "separate",
        "Off": "out_of_service",
    }
    assert unserved.may_have_customers
    assert len({tuple(place) for place in found.places + unserved.places}) == 7


def test_a_higher_voltage_matters_only_where_it_has_a_load():
    assert not surveyed(network_of(**town()))[1].may_have_customers
    tables = town()
    tables["loads"] += rows(LOAD, ("HV", 5000, 0.95))
    assert surveyed(network_of(**tables))[1].may_have_customers


def test_on_a_map_they_keep_its_scale_and_one_without_a_place_takes_its_neighbours():
    network = network_of(**two_stations())
    places = [None, [15, 48], [15.1, 48], [15.2, 48], [15.3, 48.1]]
    found, unserved = surveyed(replace(network, buses=replace(network.buses, place=places)))
    other = pytest.approx([15.3 * math.cos(math.radians(48)), 48.1])
    assert unserved.places == [other, other]
    names = found.ids + unserved.ids
    assert {(names[one], names[two]) for one, two in unserved.links} == {("HV", "MV"), ("HV", "Other")}
