"""Reduction factors, and the conditions under which the guide values hold."""

import math

import pytest

from engine import CaseError
from tests.support.cases import finding, report_of
from tests.support.studies import MAST, cable, fault, overhead, railway, section, study, v_per_ka_km

BARE = v_per_ka_km(100)
HERE = section(100)


def judged(source, **fields):
    return finding(report_of(study({"fault": fault(), **source}, **fields)), "fault_emf_persons")


def test_factors_vary_along_both_routes():
    wires = {"reduction": {"earth_wire": 0.9}, "stretches": [{"from_km": 0, "to_km": 12, "earth_wire": 0.6}]}
    target = {
        "route": [[11_000, 100], [15_000, 100]],
        "stretches": [{"from_km": 3, "to_km": 9, "sheath": "lead"}],
    }
    source = overhead(route=[[0, 0], [30_000, 0]], fault=fault(), **wires)
    found = report_of(study(source, target=target)).curves.sources[0].fault_v
    assert found["te1"] == pytest.approx((0.6 + 2 * 0.9 + 0.9 * 0.62) * BARE)
    assert found["integral"] == pytest.approx(found["te1"], rel=0.03)


def test_a_second_line_counts_with_its_root():
    second = {"earth_wire": "bronze_50", "distance_m": 40, "same_stations": True}
    found = judged(overhead(HERE, reduction={"earth_wire": 0.62}, second_line=second))
    assert found.value == pytest.approx(0.62 * math.sqrt(0.75) * BARE)


def test_a_sheath_screens_less_at_16_7_hz():
    found = judged(railway(HERE), target={"reduction": {"sheath": "aluminium_smooth"}})
    assert found.value == pytest.approx(0.7 * 0.77 * v_per_ka_km(100, 16.7))


def test_the_earth_wire_factor_does_not_lower_normal_operation():
    def normal_v(reduction):
        source = overhead(HERE, normal={"current_ka": 1, "phases_m": MAST}, reduction=reduction)
        return finding(report_of(study(source)), "normal_emf").value

    without_factor = normal_v(None)
    assert without_factor > 0
    assert normal_v({"earth_wire": 0.6}) == without_factor


@pytest.mark.parametrize(("ka", "factor"), [(0.2, 0.97), (1, 1)])
def test_corrugated_steel_counts_only_up_to_30_v_per_km(ka, factor):
    found = judged(overhead(HERE, fault=fault(ka)), target={"reduction": {"sheath": "corrugated_steel"}})
    assert found.value == pytest.approx(ka * factor * BARE)


def test_a_steel_sheath_follows_the_makers_curve_and_no_further():
    target = {"sheath_curve": [{"v_per_km": 0, "factor": 0.2}, {"v_per_km": 1000, "factor": 0.7}]}
    assert judged(overhead(HERE), target=target).value == pytest.approx((0.2 + BARE / 2000) * BARE)
    beyond = judged(overhead(HERE, fault=fault(20)), target=target)
    assert beyond.status == "review"
    assert beyond.missing == ["target.sheath_curve"]


def test_a_named_soil_takes_the_end_of_its_range_that_couples_most():
    assert judged(overhead(HERE), soil_ohm_m="limestone").value == pytest.approx(v_per_ka_km(100, soil=1000))


def test_an_environment_factor_with_better_soil_needs_an_engineer():
    assert judged(overhead(section(100, environment=0.4)), soil_ohm_m=10).status == "review"
    assert judged(overhead(section(100, environment=0.4)), soil_ohm_m=50).status == "pass"


@pytest.mark.parametrize(
    ("source", "fields", "path"),
    [
        (overhead(section(9, environment="suburb")), {"soil_ohm_m": 20}, "sections[0].reduction.environment"),
        (overhead(HERE, reduction={"rails": "tracks_1_2"}), {}, "reduction.rails"),
        (railway(HERE, reduction={"rails": "unelectrified"}), {}, "reduction.rails"),
        (railway(HERE, reduction={"rails": 0.2}, return_conductor=True), {}, "return_conductor"),
        (cable(HERE, reduction={"earth_wire": "bronze_50"}), {}, "reduction.earth_wire"),
        (overhead(HERE, reduction={"earth_wire": "silver"}), {}, "reduction.earth_wire"),
        (overhead(HERE, reduction={"earth_wire": 62}), {}, "reduction.earth_wire"),
        (overhead(HERE, station_end_effect=True), {}, "station_end_effect"),
        (overhead(HERE, second_line={"earth_wire": 0.6, "distance_m": 9}), {}, "second_line.same_stations"),
        (
            overhead(HERE, second_line={"earth_wire": 0.6, "distance_m": 51, "same_stations": True}),
            {},
            "second_line.distance_m",
        ),
        (
            overhead(HERE, double_earth_fault={"from_end_ka": 1, "end_effect": "mv_nakba"}),
            {},
            "double_earth_fault",
        ),
        (overhead(HERE, neutral=None), {}, "neutral"),
        (overhead(), {}, "sections"),
        (overhead(HERE, fault=fault(1, three_phase_ka=2)), {}, "fault.current_ka"),
    ],
)
def test_what_does_not_hold_is_refused_at_its_field(source, fields, path):
    with pytest.raises(CaseError) as refusal:
        judged(source, **fields)
    assert str(refusal.value).startswith(f"sources[0].{path}: ")
    assert len(refusal.value.faults) == 1


@pytest.mark.parametrize("named", [{"sheath": "lead"}, {"environment": "country"}])
def test_a_stretch_keeps_its_factor_beside_a_guide_value_of_1(named):
    (name,) = named
    target = {"reduction": named, "stretches": [{"from_km": 0, "to_km": 1, name: 0.8}]}
    assert judged(railway(HERE), target=target).value == pytest.approx(0.7 * 0.8 * v_per_ka_km(100, 16.7))


def test_a_steel_sheath_feels_all_circuits_at_once():
    def volts(*currents_ka):
        circuits = [overhead(section(20), normal={"current_ka": ka, "phases_m": MAST}) for ka in currents_ka]
        curve = [{"v_per_km": 0, "factor": 0.2}, {"v_per_km": 100, "factor": 0.9}]
        return finding(report_of(study(*circuits, target={"sheath_curve": curve})), "normal_emf").value

    assert volts(1, 1) == pytest.approx(volts(2))


def test_another_circuit_never_improves_a_steel_sheath():
    def volts(*circuits):
        curve = [{"v_per_km": 0, "factor": 0.9}, {"v_per_km": 200, "factor": 0.5}]
        return finding(report_of(study(*circuits, target={"sheath_curve": curve})), "normal_emf").value

    long, short = (
        overhead(section(20, km=km), normal={"current_ka": 1, "phases_m": MAST}) for km in (5, 0.01)
    )
    assert volts(long, short) == pytest.approx(volts(long) + volts(short))
