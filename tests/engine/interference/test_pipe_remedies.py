"""Earthing points and insulating joints are placed on a pipe that fails, and assessed again."""

import pytest

from tests.support.cases import finding, report_of
from tests.support.studies import MAST, diagram, fault, overhead, pipeline, railway, section, study, winding

QUIET = {"current_ka": 0.01, "phases_m": MAST}
BOTH_ENDS = fault(None, from_start=diagram((0, 16), (12, 7)), from_end=diagram((0, 6), (12, 14)))


def parallel(ka, target=None, km=6, **fields):
    source = overhead(section(100, km=km), fault=fault(ka), normal=QUIET)
    return study(source, target=target or pipeline(), **fields)


def by_kind(entries):
    return {each.kind: each for each in entries}


FAILING = {
    "an even EMF": parallel(4),
    "with a joint and an earth": parallel(9, pipeline((3, 20), joints_km=[1.2])),
    "normal operation": study(
        railway(section(50, km=5), fault=fault(1), normal={"current_ka": 0.6}), target=pipeline()
    ),
    "routes and diagrams": study(
        overhead(route=[[-3000, 0], [9000, 0]], fault=BOTH_ENDS, normal=QUIET),
        target=pipeline(end="continues", target={"route": winding(5, 30, seed=1, aside_m=450)}),
    ),
}


@pytest.mark.parametrize("name", FAILING)
def test_a_remedy_has_the_result_that_its_case_gives_from_scratch(name):
    report = report_of(FAILING[name])
    assert report.verdict == "fail"
    assert {"earthing_points", "insulating_joints"} <= by_kind(report.remedies).keys()
    for remedy in report.remedies:
        again = report_of(remedy.case)
        assert again.verdict == remedy.verdict != "fail"
        assert remedy.findings == [finding(again, each.id) for each in remedy.findings]
        assert report.curves.pipe.remedies[remedy.kind].fault == again.curves.pipe.fault


def test_earths_come_first_and_begin_where_the_voltage_is_highest():
    report = report_of(parallel(4, protection={"pipe_earth_ohm": 1.5}))
    recommended = report.remedies[0]
    assert recommended.recommended
    assert recommended.case["target"]["pipe"]["earths"] == [
        {"at_km": 0, "earth_ohm": 1.5},
        {"at_km": 6, "earth_ohm": 1.5},
    ]
    assert "DC decoupler" in recommended.details[0].render()
    assert report.gist.render().endswith("needs earthing points")


def test_one_earth_alone_would_raise_the_voltage_at_the_other_end():
    unearthed = finding(report_of(parallel(1)), "pipe_fault_voltage")
    earthed = finding(report_of(parallel(1, pipeline((0, 0.1)))), "pipe_fault_voltage")
    assert earthed.value == pytest.approx(2 * unearthed.value, rel=0.05)


def test_the_fewest_evenly_spaced_joints_are_offered():
    """At 8 kA a piece has about 390 V at its ends for each km of its length, so it may be 2.5 km long."""
    joints = by_kind(report_of(parallel(8)).remedies)["insulating_joints"]
    assert joints.case["target"]["pipe"]["joints_km"] == [2, 4]
    assert "touch both sides" in joints.details[-1].render()


def test_earths_also_hold_for_a_short_circuit_beside_the_pipe():
    """Good earths at the ends would hide a current along the whole line, and leave the middle exposed."""
    report = report_of(parallel(8, km=10, protection={"pipe_earth_ohm": 0.2}))
    earths = by_kind(report.remedies)["earthing_points"]
    assert any(2 < each["at_km"] < 8 for each in earths.case["target"]["pipe"]["earths"])
    assert earths.verdict == "pass"


def test_a_new_earth_keeps_clear_of_a_joint_and_stays_on_its_side():
    report = report_of(parallel(6, pipeline((0, 2), (6, 2), joints_km=[3])))
    assert by_kind(report.protection)["earthing_points"].at_km == [2.98, 3.02]


def test_a_new_joint_keeps_clear_of_an_earth():
    report = report_of(parallel(4, pipeline((3, 100))))
    assert by_kind(report.protection)["insulating_joints"].at_km == [3.02]


def test_nothing_on_the_pipe_removes_an_earth_potential_rise():
    source = overhead(section(100, km=2), fault=fault(1, earth_potential_rise_v=1200), normal=QUIET)
    report = report_of(study(source, target=pipeline()))
    assert report.remedies == []
    assert "rise alone exceeds the limit" in report.protection[0].details[0].render()


def test_measures_that_do_not_suffice_are_listed_and_are_no_remedies():
    report = report_of(parallel(100, km=30))
    measures = by_kind(report.protection)
    assert len(measures["earthing_points"].at_km) == 20
    assert len(measures["insulating_joints"].at_km) == 10
    assert not measures["earthing_points"].suffices
    assert [each.kind for each in report.remedies] == ["distance"]


def test_a_pipe_with_all_the_earths_that_a_case_may_have_gets_no_more():
    full = pipeline(*((number / 40, 10_000) for number in range(200)))
    assert "earthing_points" not in by_kind(report_of(parallel(4, full)).protection)


def test_a_risk_of_corrosion_alone_brings_no_measure():
    source = railway(section(100, km=4), fault=fault(1), normal={"current_ka": 0.2})
    report = report_of(study(source, target=pipeline()))
    assert report.verdict == "review"
    assert report.protection == []
