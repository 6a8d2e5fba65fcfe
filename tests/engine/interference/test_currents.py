"""Fault and traction currents (SfB TE 1 (2024), 2.2), with sums worked by hand."""

import math

import numpy as np
import pytest

from tests.support.cases import finding, report_of
from tests.support.studies import MAST, diagram, fault, overhead, railway, section, study, v_per_ka_km

# The coupling at 100 m, in V/(kA·km).
LINE = v_per_ka_km(100)
RAIL = v_per_ka_km(100, 16.7)
# After TE 1, annex 5. Its text lacks the currents at the far ends, so 2.5 and 5.1 kA are ours.
FED = {"from_start": diagram((0, 11.6), (22, 2.5)), "from_end": diagram((0, 5.1), (22, 20.8))}


def beside(kind, start_km, end_km, **fields):
    """Returns a source that has the target 100 m beside it, between two of its kilometres."""
    return kind(section(100, km=end_km - start_km), start_km=start_km, **fields)


def judged(*sources, finding_id="fault_emf_equipment", **fields):
    return finding(report_of(study(*sources, **fields)), finding_id)


def working(found):
    return {step.name: step.value for step in found.working}


def traction(start_km, end_km, source=None, **normal):
    """Returns the finding on normal operation, for a railway with these currents."""
    return judged(beside(railway, start_km, end_km, normal=normal, **(source or {})), finding_id="normal_emf")


@pytest.mark.parametrize(
    ("side", "stretch", "printed_ka"), [("from_start", (6, 8), 5), ("from_end", (8, 9), 7)]
)
def test_the_reciprocal_of_the_current_runs_straight(side, stretch, printed_ka):
    found = working(judged(beside(overhead, *stretch, fault=fault(None, **{side: FED[side]}))))
    assert found["at_km"] == pytest.approx(8)
    assert found["current_ka"] == pytest.approx(printed_ka, abs=0.03)


@pytest.mark.parametrize("seed", range(5))
def test_the_worst_place_equals_a_plain_search(seed):
    rng = np.random.default_rng(seed)
    metres = rng.choice([10, 30, 100, 900, 3000], 20)
    start_near_ka, end_near_ka = rng.uniform(10, 40, 2)
    start_far_ka, end_far_ka = rng.uniform(0.5, 5, 2)
    fed = {
        "from_start": diagram((0, start_near_ka), (20, start_far_ka)),
        "from_end": diagram((0, end_far_ka), (20, end_near_ka)),
    }
    # A short circuit at every metre. Each end's current flows only up to it.
    km = np.linspace(0, 20, 20_001)
    v_per_ka_before = np.interp(km, range(21), np.cumsum([0, *map(v_per_ka_km, metres)]))
    v_per_ka_after = v_per_ka_before[-1] - v_per_ka_before
    from_start_v = v_per_ka_before / np.interp(km, (0, 20), (1 / start_near_ka, 1 / start_far_ka))
    from_end_v = v_per_ka_after / np.interp(km, (0, 20), (1 / end_far_ka, 1 / end_near_ka))
    searched_v = np.maximum(from_start_v, from_end_v)

    found = judged(overhead(*(section(float(each)) for each in metres), fault=fault(None, **fed)))
    assert found.value == pytest.approx(searched_v.max(), rel=1e-5)
    assert working(found)["at_km"] == pytest.approx(km[searched_v.argmax()], abs=0.02)


def test_both_infeeds_add_where_the_target_turns_back():
    fed = {side: diagram((0, 2), (10, 2)) for side in FED}
    source = overhead(route=[[0, 0], [10_000, 0]], fault=fault(None, **fed))
    route = [[4000, 100], [5000, 100], [5000, 6000], [6000, 6000], [6000, -100], [5000, -100]]
    found = judged(source, target={"route": route})
    assert found.value == pytest.approx(4 * LINE)
    assert "km 5, fed from both ends" in found.message


def test_a_diagram_that_stops_short_is_asked_for():
    found = judged(beside(overhead, 20, 24, fault=fault(None, **FED)))
    assert found.status != "pass"
    assert found.missing == ["sources[0].fault"]


def test_estimates_from_the_three_phase_current():
    source = beside(
        overhead, 0, 1, fault=fault(None, three_phase_ka=10), double_earth_fault={"three_phase_ka": 10}
    )
    assert judged(source).value == pytest.approx(7 * LINE)
    assert judged(source, finding_id="double_earth_fault").value == pytest.approx(5 * math.sqrt(3) * LINE)


@pytest.mark.parametrize(("km", "effect"), [(5, 0.64), (5.1, 1)])
def test_a_double_earth_fault_adds_its_infeeds_and_only_informs(km, effect):
    double = {"from_start_ka": 8, "from_end_ka": 5, "end_effect": "one_wire_10_ohm"}
    source = beside(overhead, 0, km, neutral="compensated", double_earth_fault=double)
    found = judged(source, finding_id="double_earth_fault")
    assert found.status == "info"
    assert found.value == pytest.approx(13 * km * LINE * effect)


@pytest.mark.parametrize(("km", "effect"), [(1, 0.06), (1.5, 0.11), (10, 0.43), (11, 1)])
def test_a_cable_takes_the_end_effect_of_the_next_greater_length(km, effect):
    double = {"from_start_ka": 1, "end_effect": "mv_nakba"}
    source = beside(overhead, 0, km, type="cable", double_earth_fault=double)
    assert judged(source, finding_id="double_earth_fault").value == pytest.approx(km * LINE * effect)


@pytest.mark.parametrize(("end_km", "expected"), [(2, 2 * 0.8), (3.2, 3.2)])
def test_the_earth_wire_does_better_only_in_faults_near_the_station(end_km, expected):
    source = beside(
        overhead,
        0,
        end_km,
        fault=fault(None, from_start=diagram((0, 1), (end_km, 1))),
        reduction={"earth_wire": "al_st_95_105"},
        stations_km=[0],
        station_end_effect=True,
    )
    assert judged(source).value == pytest.approx(expected * 0.7 * LINE)


def test_a_traction_diagram_is_averaged_over_the_stretch():
    assert traction(2, 6, from_start=diagram((0, 1), (10, 0.5))).value == pytest.approx(4 * 0.8 * RAIL)


def test_at_a_feed_boundary_a_quarter_of_the_smaller_current_compensates():
    """Eq. 9. Over km 6 to 12, the two lines have the means 0.55 and 0.45 kA."""
    found = traction(6, 12, from_start=diagram((0, 1), (10, 0.5)), from_end=diagram((10, 0.5), (20, 1)))
    assert found.value == pytest.approx(6 * (0.55 - 0.25 * 0.45) * RAIL, rel=0.002)


def test_at_a_substation_the_greater_side_counts_alone():
    found = traction(8, 13, from_end=diagram((0, 1), (10, 1)), from_start=diagram((10, 0.8), (20, 0.8)))
    assert found.value == pytest.approx(3 * 0.8 * RAIL)


def test_parts_of_one_direction_add_across_a_step():
    found = traction(8, 13, from_start=diagram((0, 0.3), (10, 0.3), (10, 0.9), (20, 0.9)))
    assert found.value == pytest.approx((2 * 0.3 + 3 * 0.9) * RAIL)


@pytest.mark.parametrize(("conductor", "far"), [(False, 0.5), (True, 0.35)])
def test_rails_do_better_within_3_km_of_the_substation_and_a_return_conductor_beyond(conductor, far):
    source = {"reduction": {"rails": "tracks_1_2"}, "stations_km": [0], "return_conductor": conductor}
    assert traction(1, 8, source, current_ka=1).value == pytest.approx((2 * 0.25 + 5 * far) * RAIL)


@pytest.mark.parametrize(("last_ka", "at_km", "rails"), [(9, 15, 0.5), (0.2, 12, 0.25)])
def test_a_railway_fault_lies_at_the_end_of_the_stretch_or_3_km_past_it(last_ka, at_km, rails):
    fed = fault(None, from_start=diagram((0, 10), (12, 10), (30, last_ka)))
    found = judged(beside(railway, 10, 12, fault=fed, reduction={"rails": "tracks_1_2"}))
    current = 1 / np.interp(at_km, (12, 30), (0.1, 1 / last_ka))
    assert working(found)["at_km"] == pytest.approx(at_km, abs=1e-4)
    assert found.value == pytest.approx(0.7 * current * 2 * rails * RAIL, rel=1e-4)


def test_behind_a_substation_flows_only_the_share_of_the_one_before():
    """Eq. 10: 2 kA of the 10 kA at the step come from behind it."""
    fed = fault(None, from_start=diagram((0, 4), (10, 2), (10, 10), (12, 8), (20, 1)))
    assert judged(beside(railway, 9, 12, fault=fed)).value == pytest.approx(0.7 * (2 * 8 + 0.2 * 8) * RAIL)


def normal_v(*sources, **fields):
    return judged(*sources, finding_id="normal_emf", **fields).value


def circuit(ka):
    return beside(overhead, 0, 1, normal={"current_ka": ka, "phases_m": MAST}, fault=fault(ka))


def test_railways_add_as_squares_and_a_small_one_is_not_dropped():
    railways = [beside(railway, 0, 1, normal={"current_ka": ka}) for ka in (1, 0.05)]
    assert normal_v(*railways) == pytest.approx(math.hypot(1, 0.05) * RAIL)


def test_circuits_add_by_magnitude_unless_they_are_independent():
    v_per_ka = normal_v(circuit(3)) / 3
    assert normal_v(circuit(3), circuit(4)) == pytest.approx(7 * v_per_ka)
    assert normal_v(circuit(3), circuit(4), squares_add=True) == pytest.approx(5 * v_per_ka)


def test_short_circuits_come_one_at_a_time():
    assert judged(circuit(3), circuit(4)).value == pytest.approx(4 * LINE)


def test_each_fault_is_judged_by_its_own_duration():
    found = judged(beside(overhead, 0, 1, fault=fault(7, 0.1)), beside(overhead, 0, 1, fault=fault(2, 2)))
    assert found.status == "fail"
    assert found.limit == 150


def test_a_measured_voltage_is_scaled_to_the_real_current():
    found = judged(beside(overhead, 0, 1, fault=fault(10, measured_v=12, measured_at_a=100)))
    assert found.value == pytest.approx(1200)
    assert found.status == "fail"


def test_a_measured_voltage_counts_where_no_section_couples():
    source = railway(
        route=[[0, 0], [1000, 0]], normal={"current_ka": 1, "measured_v": 7, "measured_at_a": 100}
    )
    found = judged(source, target={"route": [[1100, 50], [2000, 50]]}, finding_id="normal_emf")
    assert found.value == pytest.approx(70)


@pytest.mark.parametrize(
    ("rise_v", "angle", "total"),
    [(300, None, LINE + 300), (300, 90, math.hypot(LINE, 300)), (100, 180, LINE), (300, 180, 300)],
)
def test_an_earth_potential_rise_adds_and_never_hides_a_part(rise_v, angle, total):
    rise = fault(earth_potential_rise_v=rise_v, potential_angle_deg=angle)
    assert judged(beside(overhead, 0, 1, fault=rise)).value == pytest.approx(total)


@pytest.mark.parametrize(("ka", "status"), [(5, "review"), (10, "fail")])
def test_a_source_that_lacks_data_hides_neither_the_greatest_voltage_nor_the_request(ka, status):
    short = beside(overhead, 20, 24, fault=fault(None, from_start=diagram((0, 0.1), (21, 0.1))))
    found = judged(short, beside(overhead, 0, 1, fault=fault(ka)))
    assert found.status == status
    assert found.value == pytest.approx(ka * LINE)
    assert found.missing == ["sources[0].fault"]


def test_a_diagram_may_fall_no_shorter_at_a_high_kilometre():
    found = judged(beside(overhead, 400, 401, fault=fault(None, from_start=diagram((390, 1), (400.1, 1)))))
    assert found.status == "review"


def test_a_diagram_that_ends_just_short_of_a_long_route_is_continued():
    fed = fault(None, from_start=diagram((0, 10), (99.8, 10)))
    source = overhead(route=[[0, 0], [100_000, 0]], fault=fed)
    found = judged(source, target={"route": [[99_700, 100], [100_000, 100]]})
    assert found.status == "pass"
    assert found.value == pytest.approx(10 * 0.3 * LINE, rel=1e-4)
