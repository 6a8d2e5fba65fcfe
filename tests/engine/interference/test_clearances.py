"""Which clearances of SfB TE 3 (2005), table 4 are needed, and which is reported."""

import pytest

from tests.support.cases import finding, report_of
from tests.support.studies import overhead, railway, section, study

LINE = [[0, 0], [4000, 0]]
UNDER_THE_LINE = [[1500, 3], [2000, 3]]
AT_ITS_END = [[0, 60], [500, 60]]


def clear(to, metres, part="earthed"):
    return {"to": to, "part": part, "distance_m": metres}


def judged(*sources, **target):
    return finding(report_of(study(*sources, target=target)), "clearance")


@pytest.mark.parametrize(
    ("kind", "route", "given", "status"),
    [
        (overhead, UNDER_THE_LINE, [], "review"),
        (overhead, UNDER_THE_LINE, [clear("substation", 1500)], "review"),
        (overhead, UNDER_THE_LINE, [clear("rail", 50)], "review"),
        (overhead, UNDER_THE_LINE, [clear("mast", 25)], "pass"),
        (overhead, AT_ITS_END, [clear("mast", 55)], "review"),
        (overhead, AT_ITS_END, [clear("substation", 1500)], "pass"),
        (overhead, [[1500, 60], [2000, 60]], [], "pass"),
        (railway, UNDER_THE_LINE, [clear("substation", 1500)], "review"),
        (railway, UNDER_THE_LINE, [clear("rail", 2, "insulated")], "pass"),
    ],
)
def test_a_list_must_hold_what_the_target_comes_near(kind, route, given, status):
    found = judged(kind(route=LINE, clearances=given), route=route)
    assert found.status == status
    assert found.missing == (["sources[0].clearances"] if status == "review" else [])


@pytest.mark.parametrize(
    ("station_km", "given", "status"),
    [
        (1.2, [], "review"),
        (1.2, [clear("transformer_station", 30)], "review"),
        (1.2, [clear("substation", 3000)], "review"),
        (1.2, [clear("substation", 180)], "pass"),
        (1.3, [], "pass"),
    ],
)
def test_a_station_counts_beside_sections_as_beside_a_route(station_km, given, status):
    fields = {"stations_km": [station_km + 2], "clearances": given}
    assert judged(overhead(section(60), start_km=2, **fields)).status == status
    assert judged(overhead(route=LINE, **fields), route=[[2000, 60], [3000, 60]]).status == status


@pytest.mark.parametrize(
    ("given", "status", "limit"),
    [
        (clear("substation", 3), "review", 5),
        (clear("substation", 1, "insulated"), "review", 1.2),
        (clear("mast", 3), "pass", 2),
        (clear("mast", 0.6, "insulated"), "pass", 0.5),
    ],
)
def test_the_substations_of_a_16_7_hz_line_are_railway_plant(given, status, limit):
    found = judged(overhead(section(40), frequency_hz=16.7, neutral="compensated", clearances=[given]))
    assert found.status == status
    assert found.limit == limit
    assert ("Measure E4" in found.message) == (status == "review")


@pytest.mark.parametrize(
    ("given", "given_m", "required_m"),
    [
        ([clear("mast", 18), clear("substation", 10)], 10, 150),
        ([clear("mast", 22), clear("substation", 900)], 22, 20),
    ],
)
def test_the_smallest_share_of_its_distance_is_reported(given, given_m, required_m):
    found = judged(overhead(section(40), clearances=given))
    assert found.value == given_m
    assert found.limit == required_m


def test_a_shortfall_does_not_hide_what_another_source_lacks():
    found = judged(overhead(section(40), clearances=[clear("mast", 18)]), railway(section(4)))
    assert found.value == 18
    assert found.missing == ["sources[1].clearances"]
    assert "For S2, the clearance to a rail is missing" in found.message
