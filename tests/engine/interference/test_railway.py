"""Where a railway's diagrams end, meet and begin (SfB TE 1 (2024), 2.2.2), with sums worked by hand."""

import pytest

from tests.support.cases import finding, report_of
from tests.support.studies import diagram, fault, railway, section, study, v_per_ka_km

TRACK = [[0, 0], [20_000, 0]]
AT_30_M = v_per_ka_km(30, 16.7)
AT_50_M = v_per_ka_km(50, 16.7)
TWO_SIDED = {"from_start": diagram((0, 1), (20, 0.4)), "from_end": diagram((0, 0.4), (20, 1))}
OUTWARD = {"from_start": diagram((10, 30), (20, 8)), "from_end": diagram((0, 8), (10, 30))}


def past_km_13(points, side, has_route):
    """A stretch from km 10 to 13, or its mirror image, beside which the route or the sections end."""
    mirrored = side == "from_end"
    if mirrored:
        points = [(13 - km, ka) for km, ka in points]
    fed = fault(None, 0.06, **{side: diagram(*points)})
    start_km = 0 if mirrored else 10
    fields = {"fault": fed, "reduction": {"rails": "tracks_1_2"}}
    if has_route:
        target = {"route": [[1000 * start_km, 30], [1000 * start_km + 3000, 30]]}
        document = study(railway(route=[[0, 0], [13_000, 0]], **fields), target=target)
    else:
        document = study(railway(section(30, km=3), start_km=start_km, **fields))
    return finding(report_of(document), "fault_emf_equipment")


@pytest.mark.parametrize("has_route", [False, True])
@pytest.mark.parametrize("side", ["from_start", "from_end"])
class TestTheFaultPastTheStretch:
    @pytest.mark.parametrize(("last_ka", "status"), [(18, "review"), (12, "pass")])
    def test_is_tried_with_the_last_current(self, side, has_route, last_ka, status):
        found = past_km_13([(0, 2 * last_ka), (13, last_ka)], side, has_route)
        (tried,) = (each.value for each in found.working if each.name == "trial_v")
        assert found.status == status
        assert found.value == pytest.approx(0.7 * last_ka * 3 * 0.25 * AT_30_M, rel=1e-4)
        assert tried == pytest.approx(0.7 * last_ka * 3 * 0.5 * AT_30_M, rel=1e-4)

    def test_counts_where_the_diagram_goes_on(self, side, has_route):
        found = past_km_13([(0, 36), (13, 18), (26, 12)], side, has_route)
        at_km_16_ka = 36 / (1 + 16 / 13)
        assert found.status == "fail"
        assert found.value == pytest.approx(0.7 * at_km_16_ka * 3 * 0.5 * AT_30_M, rel=1e-4)


def traction_v(route, **target):
    source = railway(route=TRACK, reduction={"rails": 0.5}, normal=TWO_SIDED)
    return finding(report_of(study(source, target={"route": route, **target})), "normal_emf").value


def test_a_far_tail_beside_the_feed_boundary_compensates_nothing():
    cable = [[6200, 50], [9000, 50]]
    alone_v = 2.8 * 0.772 * 0.5 * AT_50_M  # km × mean kA × rails
    tail_v = 0.715 * 0.5 * v_per_ka_km(4000, 16.7)
    assert traction_v(cable) == pytest.approx(alone_v)
    assert traction_v([*cable, [9000, 4000], [10_500, 4000]]) == pytest.approx(alone_v + tail_v)


def test_nor_does_a_detour_around_the_feed_boundary():
    detour = [[6200, 50], [9000, 50], [9000, 4000], [10_500, 4000], [10_500, 50], [10_510, 50]]
    assert traction_v(detour) >= 2.8 * 0.772 * 0.5 * AT_50_M


@pytest.mark.parametrize(("long_distance", "ka_km"), [(False, 3 * 0.745), (True, 4 * (0.73 - 0.25 * 0.67))])
def test_table_2_1_says_whether_the_feed_boundary_is_within_the_stretch(long_distance, ka_km):
    found = traction_v([[7000, 1500], [11_000, 1500]], long_distance=long_distance)
    assert found == pytest.approx(ka_km * 0.5 * v_per_ka_km(1500, 16.7))


def test_a_stretch_that_ends_at_the_feed_boundary_is_not_compensated():
    assert traction_v([[7000, 50], [10_000, 50]]) == pytest.approx(3 * 0.745 * 0.5 * AT_50_M)


def test_a_feed_boundary_within_typed_sections():
    normal = {"from_start": diagram((0, 1.5), (30, 0.5)), "from_end": diagram((0, 0.5), (30, 1.5))}
    source = railway(section(100, km=2.5), start_km=14.8, reduction={"rails": 0.5}, normal=normal)
    expected = (1.035 - 0.25 * 0.965) * 2.5 * 0.5 * v_per_ka_km(100, 16.7)
    assert finding(report_of(study(source)), "normal_emf").value == pytest.approx(expected)


def around_km_10(diagrams, stations_km=(10,)):
    fed = fault(None, 0.06, **diagrams)
    source = railway(route=TRACK, stations_km=list(stations_km), reduction={"rails": 0.35}, fault=fed)
    return report_of(study(source, target={"route": [[8000, 50], [12_000, 50]]}))


AT_KM_12_KA = 1 / (0.8 / 30 + 0.2 / 8)


def test_nothing_flows_behind_the_substation_at_which_a_diagram_begins():
    report = around_km_10(OUTWARD)
    found = finding(report, "fault_emf_equipment")
    assert found.status == "pass"
    assert found.value == pytest.approx(0.7 * AT_KM_12_KA * 2 * 0.35 * AT_50_M)
    assert "No other substation" in found.message
    assert any("No other substation" in each.message for each in report.assumptions)


def test_another_substation_feeds_through():
    found = finding(
        around_km_10({"from_start": diagram((0, 30), (10, 8), (10, 30), (20, 8))}), "fault_emf_equipment"
    )
    assert found.value == pytest.approx(0.7 * AT_KM_12_KA * (2 + 2 * 8 / 30) * 0.35 * AT_50_M)
    assert "No other substation" not in found.message


@pytest.mark.parametrize(
    ("diagrams", "stations_km"),
    [(OUTWARD, ()), (OUTWARD, (9,)), ({"from_start": OUTWARD["from_start"]}, (10,))],
    ids=["no substation", "a substation elsewhere", "one direction"],
)
def test_otherwise_such_diagrams_do_not_cover_the_stretch(diagrams, stations_km):
    assert finding(around_km_10(diagrams, stations_km), "fault_emf_equipment").missing == ["sources[0].fault"]
