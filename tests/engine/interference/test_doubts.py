"""Inputs that are short, misplaced or absurd, and would otherwise lower a voltage until it passes."""

import pytest

from tests.support.cases import finding, report_of
from tests.support.studies import (
    MAST,
    carson_v_per_ka_km,
    diagram,
    fault,
    overhead,
    railway,
    section,
    study,
    v_per_ka_km,
)


def judged(finding_id, *sources, **fields):
    return finding(report_of(study(*sources, **fields)), finding_id)


def tried_v(found):
    """Returns the greatest voltage that the finding tried with a guess for missing data."""
    return max(each.value for each in found.working if each.name == "trial_v")


def near_then_far(kind, side, has_route=False, **fields):
    """Half a kilometre at 900 m and then 20 km at 1100 m, as seen from the infeed."""
    mirrored = side == "from_end"
    if has_route:
        points = [[0, 900], [500, 900], [500, 1100], [20_500, 1100]]
        target = {"route": [[20_500 - x if mirrored else x, y] for x, y in points]}
        return study(kind(route=[[0, 0], [20_500, 0]], **fields), target=target)
    sections = [section(900, km=0.5), section(1100, km=20)]
    return study(kind(*(sections[::-1] if mirrored else sections), **fields))


def first_km(side, ka):
    """Returns a diagram that covers only the first kilometre from this infeed."""
    return {side: diagram((0, ka), (1, ka)) if side == "from_start" else diagram((19.5, ka), (20.5, ka))}


@pytest.mark.parametrize("has_route", [False, True])
@pytest.mark.parametrize("side", ["from_start", "from_end"])
class TestATargetThatGoesOnBeyondADiagram:
    @pytest.mark.parametrize(("ka", "status"), [(19, "review"), (3, "pass")])
    def test_in_a_fault(self, side, has_route, ka, status):
        document = near_then_far(overhead, side, has_route, fault=fault(None, **first_km(side, ka)))
        found = finding(report_of(document), "fault_emf_equipment")
        assert found.status == status
        assert tried_v(found) == pytest.approx(ka * (0.5 * v_per_ka_km(900) + 20 * v_per_ka_km(1100)))

    @pytest.mark.parametrize(("ka", "status"), [(0.5, "review"), (0.3, "pass")])
    def test_in_normal_operation(self, side, has_route, ka, status):
        document = near_then_far(railway, side, has_route, normal=first_km(side, ka))
        found = finding(report_of(document), "normal_emf")
        expected = ka * (0.5 * v_per_ka_km(900, 16.7) + 20 * v_per_ka_km(1100, 16.7))
        assert found.status == status
        assert tried_v(found) == pytest.approx(expected)


def test_short_traction_diagrams_are_tried_together():
    (source,) = near_then_far(railway, "from_start", normal=first_km("from_start", 0.3))["sources"]
    assert judged("normal_emf", source, source).missing == ["sources[0].normal", "sources[1].normal"]


@pytest.mark.parametrize("side", ["from_start", "from_end"])
@pytest.mark.parametrize(("state", "finding_id"), [("fault", "fault_emf_persons"), ("normal", "normal_emf")])
def test_a_current_that_rises_away_from_its_infeed(state, finding_id, side):
    falling = diagram((0, 1), (20, 0.4))
    rising = diagram((0, 0.4), (20, 1))
    currents = {side: rising if side == "from_start" else falling}
    given = fault(None, **currents) if state == "fault" else currents
    found = judged(finding_id, railway(section(500), start_km=9, **{state: given}))
    assert found.status == "review"
    assert found.missing == [f"sources[0].{state}.{side}"]


@pytest.mark.parametrize(("share", "status"), [(0, "review"), (0.09, "review"), (0.11, "pass")])
def test_a_measurement_far_under_the_calculation(share, status):
    fed = fault(10, measured_v=share * v_per_ka_km(100), measured_at_a=1000)
    normal = {"current_ka": 1, "measured_v": share * v_per_ka_km(100, 16.7), "measured_at_a": 1000}
    assert judged("fault_emf_persons", overhead(section(100), fault=fed)).status == status
    assert judged("normal_emf", railway(section(100), normal=normal)).status == status


@pytest.mark.parametrize(
    ("conductors", "field"),
    [
        ({"phases_m": [[20, -7], [20, 0], [20, 7]]}, "phases_m"),
        ({"earth_wires": [{"position_m": [40, 0], "r_ohm_per_km": 0.1, "gmr_mm": 8}]}, "earth_wires"),
        ({"earth_wires": [{"position_m": [0, 440], "r_ohm_per_km": 0.1, "gmr_mm": 8}]}, "earth_wires"),
    ],
)
def test_an_overhead_conductor_in_the_ground_or_far_too_high(conductors, field):
    found = judged(
        "normal_emf", overhead(section(400), normal={"current_ka": 1, "phases_m": MAST} | conductors)
    )
    assert found.status == "review"
    assert found.missing == [f"sources[0].normal.{field}"]


@pytest.mark.parametrize(("height_m", "field"), [(20, "route"), (None, "height_m")])
def test_sections_do_not_escape_the_heights_of_the_integral(height_m, field):
    source = overhead(section(500, km=8), fault=fault(40, 0.6), height_m=height_m)
    found = judged("fault_emf_equipment", source, method="integral", soil_ohm_m=1)
    expected = 40 * 8 * abs(carson_v_per_ka_km(500, height_m or 30, 0, soil=1))
    assert found.status == "review"
    assert found.missing == [f"sources[0].{field}"]
    assert tried_v(found) == pytest.approx(expected, rel=1e-3)
    assert judged("fault_emf_equipment", source, method="te1", soil_ohm_m=1).status == "pass"
