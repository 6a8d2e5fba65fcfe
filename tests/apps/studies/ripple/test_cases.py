"""Which of a point's typed data a case keeps once the point is at a bus."""

from apps.assessments.selectors import latest_assessment
from tests.support.cases import bank, case, finding, line


def test_measured_abnormal_feeds_still_count_at_a_bus(world):
    weak = {"name": "Demo backup", "measured_level_pct": 0.9, "feed": [line(km=20)]}
    world.change(world.point, feed=[line(km=9)], abnormal_feeds=[weak])
    world.attach()
    report = latest_assessment(world.assessed(case(bank([100])))).report_of("ripple")
    assert finding(report, "network_lowest_level").status == "pass"
    assert finding(report, "abnormal_level").status == "review"


def test_a_level_typed_for_another_busbar_is_not_taken_for_the_networks(world):
    world.change(world.point, transmitter={"nominal_kv": 110, "level_pct": 4})
    world.attach()
    assert latest_assessment(world.assessed()).cases["ripple"]["grid"]["transmitter"]["level_pct"] == 2
