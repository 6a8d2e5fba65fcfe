"""The limits of SfB TE 3 (2005) from both sides, and what must be examined."""

import math

import pytest

from tests.support.cases import finding, ids, report_of
from tests.support.studies import cable, fault, overhead, railway, section, study, table_3_1, v_per_ka_km

FAR = section(900)


def at(volts, **fields):
    """A current that a measurement turns into this very voltage."""
    return {"current_ka": 1, "measured_v": volts, "measured_at_a": 1000, **fields}


def judged(finding_id, source, **target):
    return finding(report_of(study(source, target=target)), finding_id)


@pytest.mark.parametrize(
    ("seconds", "persons", "equipment"),
    [
        (0.1, 2000, 1030),
        (0.11, 1500, 1030),
        (0.2, 1500, 1030),
        (0.21, 1000, 780),
        (0.35, 1000, 780),
        (0.5, 650, 650),
        (1, 430, 430),
        (3, 150, 150),
        (3.1, 60, 60),
    ],
)
def test_table_3(seconds, persons, equipment):
    for finding_id, limit in (("fault_emf_persons", persons), ("fault_emf_equipment", equipment)):
        at_the_limit = judged(finding_id, overhead(FAR, fault=at(limit, duration_s=seconds)))
        just_above = judged(finding_id, overhead(FAR, fault=at(limit + 0.1, duration_s=seconds)))
        assert at_the_limit.limit == limit
        assert at_the_limit.status == "pass"
        assert just_above.limit == limit
        assert just_above.status == "fail"


@pytest.mark.parametrize(
    ("kind", "unbalanced", "limit"),
    [(overhead, False, 60), (railway, False, 60), (overhead, True, 20), (railway, True, 15)],
)
def test_normal_operation(kind, unbalanced, limit):
    def status_at(volts):
        return judged("normal_emf", kind(FAR, normal=at(volts)), unbalanced_signalling=unbalanced).status

    assert status_at(limit) == "pass"
    assert status_at(limit + 0.1) == "fail"


def test_a_complete_study_passes():
    assert report_of(study(overhead(FAR, fault=fault()))).verdict == "pass"


@pytest.mark.parametrize(("metres", "status"), [(28, "review"), (29, "not_applicable")])
def test_criterion_1_asks_for_normal_operation(metres, status):
    found = judged("normal_emf", overhead(section(metres), fault=fault()))
    assert found.status == status
    assert found.working[0].value == pytest.approx(1000 / metres)


def test_a_current_without_the_conductors_is_not_enough():
    found = judged("normal_emf", overhead(section(20), normal={"current_ka": 1}))
    assert found.status == "review"
    assert found.missing == ["sources[0].normal.phases_m"]


@pytest.mark.parametrize(
    ("source", "urban", "status"),
    [
        (overhead(section(1000)), False, "review"),
        (overhead(section(1001)), False, "not_applicable"),
        (overhead(section(250)), True, "review"),
        (overhead(section(251)), True, "not_applicable"),
        (railway(FAR), False, "review"),
        (cable(section(5)), False, "review"),
        (overhead(section(50), neutral="compensated"), False, "not_applicable"),
        (overhead(section(100, km=0.33 * math.log(100)), neutral="temporary_low_impedance"), False, "review"),
        (
            overhead(section(100, km=0.31 * math.log(100)), neutral="temporary_low_impedance"),
            False,
            "not_applicable",
        ),
    ],
)
def test_a_missing_fault_is_asked_for_where_it_must_be_examined(source, urban, status):
    assert judged("fault_emf_persons", source, urban=urban).status == status


@pytest.mark.parametrize(
    ("metres", "target", "status"),
    [
        (1500, {}, "not_applicable"),
        (2000, {"long_distance": True}, "review"),
        (2001, {"long_distance": True}, "not_applicable"),
        (500, {"long_distance": True, "urban": True}, "review"),
        (501, {"long_distance": True, "urban": True}, "not_applicable"),
    ],
)
def test_a_long_distance_line_is_examined_twice_as_far_out(metres, target, status):
    assert judged("fault_emf_equipment", overhead(section(metres, km=20)), **target).status == status
    assert judged("normal_emf", railway(section(metres, km=20)), **target).status == status


def test_criterion_1_counts_the_whole_stretch_of_a_long_distance_line():
    assert judged("normal_emf", overhead(section(1500, km=60)), long_distance=True).status == "review"


@pytest.mark.parametrize(
    ("neutral", "status"), [("compensated", "not_applicable"), ("low_impedance", "review")]
)
def test_table_2_exempts_only_a_compensated_16_7_hz_line_from_criterion_1(neutral, status):
    assert judged("normal_emf", overhead(section(20), frequency_hz=16.7, neutral=neutral)).status == status


def test_one_complete_source_does_not_hide_an_incomplete_one():
    report = report_of(study(overhead(FAR, fault=fault()), railway(FAR)))
    assert finding(report, "fault_emf_persons").missing == ["sources[1].fault"]
    assert finding(report, "normal_emf").missing == ["sources[1].normal"]


@pytest.mark.parametrize(("limit", "status"), [(None, "review"), (1000, "pass"), (50, "fail")])
def test_a_pipeline_needs_the_operators_limit(limit, status):
    source = overhead(section(100), fault=fault())
    found = judged("fault_emf_persons", source, type="pipeline", fault_limit_v=limit)
    assert found.status == status
    assert found.value == pytest.approx(0.7 * v_per_ka_km(100))


@pytest.mark.parametrize(
    ("measured", "status"),
    [
        ({"noise_mv": 0.5}, "pass"),
        ({"noise_mv": 0.51, "weighted_longitudinal_mv": 1}, "fail"),
        ({"weighted_longitudinal_mv": 200}, "pass"),
        ({"weighted_longitudinal_mv": 201}, "fail"),
    ],
)
def test_noise(measured, status):
    assert judged("noise", overhead(FAR), **measured).status == status


@pytest.mark.parametrize(
    ("kind", "to", "part", "metres", "status", "measure"),
    [
        (overhead, "substation", "earthed", 150, "pass", None),
        (overhead, "substation", "earthed", 149, "review", "E1"),
        (overhead, "mast", "earthed", 20, "pass", None),
        (overhead, "mast", "earthed", 19, "review", "E2"),
        (overhead, "mast", "insulated", 1.9, "review", "E3"),
        (overhead, "mast", "insulated", 0.4, "fail", None),
        (railway, "rail", "earthed", 4.9, "review", "E4"),
        (railway, "rail", "insulated", 1.1, "review", "E5"),
        (railway, "rail", "insulated", 1.2, "pass", None),
    ],
)
def test_table_4(kind, to, part, metres, status, measure):
    found = judged("clearance", kind(FAR, clearances=[{"to": to, "part": part, "distance_m": metres}]))
    assert found.status == status
    assert [each.render()[:10] for each in found.conditions] == ([f"Measure {measure}"] if measure else [])


@pytest.mark.parametrize(
    ("route", "stated", "status"),
    [
        ([[2000, 50], [3000, 50]], False, "pass"),
        ([[2000, 50], [3000, -50]], False, "review"),
        ([[2000, 50], [3000, -50]], True, "pass"),
        ([[0, 200], [3000, 200]], False, "review"),
    ],
)
def test_clearances_are_asked_for_near_the_line_and_its_ends(route, stated, status):
    source = overhead(route=[[0, 0], [9000, 0]], nothing_near=stated)
    assert judged("clearance", source, route=route).status == status


@pytest.mark.parametrize(
    ("rise", "status", "words"),
    [
        (None, "review", "must supply its earth potential rise"),
        (900, "pass", "1000 V"),
        (1000, "fail", "fit arresters"),
        (1700, "fail", "must agree"),
    ],
)
def test_entry_into_a_station(rise, status, words):
    source = railway(
        FAR, cable_entry="railway_earth", fault=at(100, duration_s=0.1, earth_potential_rise_v=rise)
    )
    found = judged("cable_entry", source)
    conditions = " ".join(each.render() for each in found.conditions)
    assert found.status == status
    assert words in found.message
    assert "not be bonded directly" in conditions
    assert "4 m of the catenary" in conditions


def test_marking_follows_table_3():
    assert "marking" not in ids(report_of(table_3_1(0.2)))
    assert "must be marked" in finding(report_of(table_3_1(0.5)), "marking").conditions[0].render()
