"""How a pipe's voltage to soil is judged. `test_pipe_voltages` checks the voltages themselves."""

import cmath
import math
import re

import pytest

from engine import parse_case
from engine.interference.exposure import exposures_of
from engine.interference.induction import Induction
from engine.interference.pipe.doubts import at_true_length
from tests.support.cases import finding, report_of
from tests.support.studies import (
    MAST,
    cable,
    diagram,
    fault,
    overhead,
    pipeline,
    railway,
    section,
    study,
    v_per_ka_km,
)

PIPE_IDS = ("pipe_fault_voltage", "pipe_normal_voltage", "pipe_corrosion")
EMF_IDS = ("fault_emf_equipment", "fault_emf_persons", "normal_emf")
# Of the usual pipe at 50 Hz, from its constants in docs/pipelines.md.
GAMMA_PER_KM = cmath.sqrt((0.1041 + 0.5382j) * (18.85e-3 + 4.02e-3j))
FAULT_V_PER_KA_KM = 0.7 * v_per_ka_km(100)
QUIET = {"current_ka": 0.01, "phases_m": MAST}


def at_open_ends_v(v_per_km, km):
    return abs(v_per_km / GAMMA_PER_KM * cmath.tanh(GAMMA_PER_KM * km / 2))


def beside_a_line(ka=1, target=None, km=4, **source):
    source = {"fault": fault(ka), "normal": QUIET} | source
    return report_of(study(overhead(section(100, km=km), **source), target=target or pipeline()))


def beside_a_railway(ka, target=None, **source):
    source = {"fault": fault(1), "normal": {"current_ka": ka}} | source
    return report_of(study(railway(section(100, km=4), **source), target=target or pipeline()))


@pytest.mark.parametrize(("volts", "status"), [(995, "pass"), (1005, "fail")])
def test_the_voltage_to_soil_is_judged_and_not_the_emf(volts, status):
    report = beside_a_line(volts / at_open_ends_v(FAULT_V_PER_KA_KM, 4))
    assert finding(report, "pipe_fault_voltage").status == status
    assert report.verdict == status
    assert finding(report, "fault_emf_persons").value > 1900


@pytest.mark.parametrize("finding_id", EMF_IDS)
def test_an_emf_is_only_shown_and_has_no_limit(finding_id):
    found = finding(beside_a_line(20), finding_id)
    assert found.status == "info"
    assert found.limit is None
    assert "EMF" in found.title.render()


@pytest.mark.parametrize("finding_id", PIPE_IDS)
def test_each_finding_names_its_place(finding_id):
    """The start is earthed, so the voltage is highest at the open end."""
    found = finding(beside_a_line(target=pipeline((0, 1))), finding_id)
    assert "at km 4," in found.message
    assert next(each.value for each in found.working if each.name == "pipe_km") == 4


@pytest.mark.parametrize(
    ("ka", "normal", "corrosion"), [(0.05, "pass", "pass"), (0.2, "pass", "review"), (1, "fail", "review")]
)
def test_corrosion_asks_for_coupons_and_never_fails(ka, normal, corrosion):
    """For each kA, each end has about 2 km × 50 V/km."""
    report = beside_a_railway(ka)
    assert finding(report, "pipe_normal_voltage").status == normal
    assert finding(report, "pipe_corrosion").status == corrosion
    assert ("coupons" in finding(report, "pipe_corrosion").message) == (corrosion == "review")


def test_without_its_limit_corrosion_is_only_shown():
    report = beside_a_railway(0.2, pipeline(target={"corrosion_limit_v": None}))
    assert finding(report, "pipe_corrosion").status == "info"
    assert finding(report, "pipe_corrosion").value == finding(report, "pipe_normal_voltage").value
    assert report.verdict == "pass"


@pytest.mark.parametrize("source", [overhead(section(200, km=4)), cable(section(200, km=4))])
def test_a_source_that_te_3_excuses_is_still_asked_for_against_corrosion(source):
    report = report_of(study(source | {"fault": fault(0.1)}, target=pipeline()))
    assert finding(report, "pipe_normal_voltage").status == "not_applicable"
    assert finding(report, "pipe_corrosion").missing == ["sources[0].normal"]


@pytest.mark.parametrize(("ka", "missing"), [(0.05, []), (0.2, ["target.pipe"])])
def test_a_limit_against_corrosion_counts_without_the_pipes_data_too(ka, missing):
    found = finding(beside_a_railway(ka, pipeline(target={"pipe": None})), "pipe_corrosion")
    assert found.value == pytest.approx(ka * 4 * v_per_ka_km(100, 16.7))
    assert found.missing == missing
    assert found.status == ("review" if missing else "pass")


@pytest.mark.parametrize(
    ("finding_id", "field"),
    [("pipe_fault_voltage", "fault_limit_v"), ("pipe_normal_voltage", "normal_limit_v")],
)
def test_a_voltage_without_its_limit_needs_judgement(finding_id, field):
    found = finding(beside_a_line(target=pipeline(target={field: None})), finding_id)
    assert found.status == "review"
    assert found.missing == [f"target.{field}"]


@pytest.mark.parametrize(
    ("source", "finding_id", "path"),
    [
        ({"fault": None}, "pipe_fault_voltage", "sources[0].fault"),
        (
            {"fault": fault(None, from_start=diagram((0, 1), (2, 1)))},
            "pipe_fault_voltage",
            "sources[0].fault",
        ),
        (
            {"fault": fault(None, from_start=diagram((0, 1), (4, 2)))},
            "pipe_fault_voltage",
            "sources[0].fault.from_start",
        ),
        ({"height_m": 300}, "pipe_fault_voltage", "sources[0].height_m"),
        ({"height_m": 300}, "pipe_corrosion", "sources[0].height_m"),
        ({"normal": None}, "pipe_normal_voltage", "sources[0].normal"),
        ({"normal": {"current_ka": 1}}, "pipe_normal_voltage", "sources[0].normal.phases_m"),
    ],
)
def test_a_doubt_about_the_emf_is_one_about_the_voltage_to_soil(source, finding_id, path):
    found = finding(beside_a_line(**source), finding_id)
    assert found.status == "review"
    assert found.missing == [path]


def test_a_railways_diagram_that_ends_too_soon_is_tried_on_the_pipe():
    """Within 3 km of the short circuit the rails screen better, and past the diagram they would not."""
    level = fault(None, from_start=diagram((0, 40), (4, 40)))
    found = finding(
        beside_a_railway(0.01, fault=level, reduction={"rails": "tracks_1_2"}), "pipe_fault_voltage"
    )
    assert found.value < 1000
    assert found.missing == ["sources[0].fault"]
    assert "3 km past the stretch" in found.message


def test_a_pipe_earthed_at_both_ends_does_not_pass_on_a_current_along_the_whole_line():
    """An even EMF leaves it no voltage. A short circuit beside its middle gives E′/2γ · tanh(γl/2)."""
    found = finding(beside_a_line(20, pipeline((0, 0.001), (4, 0.001))), "pipe_fault_voltage")
    tried_v = next(each.value for each in found.working if each.name == "trial_v")
    assert found.value < 10
    assert tried_v == pytest.approx(at_open_ends_v(20 * FAULT_V_PER_KA_KM, 4) / 2, rel=0.002)
    assert found.status == "review"
    assert found.missing == ["sources[0].fault"]


def test_nor_does_it_pass_on_a_traction_current_along_the_whole_railway():
    """A train beside its middle gives a quarter of the EMF, since the pipe is short against 1/γ."""
    report = beside_a_railway(2, pipeline((0, 0.001), (4, 0.001)))
    found = finding(report, "pipe_normal_voltage")
    tried_v = next(each.value for each in found.working if each.name == "trial_v")
    assert found.value < 1
    assert tried_v == pytest.approx(2 * 4 * v_per_ka_km(100, 16.7) / 4, rel=0.005)
    assert found.missing == ["sources[0].normal"]
    assert finding(report, "pipe_corrosion").status == "pass"


@pytest.mark.parametrize(("ka", "status"), [(1, "pass"), (8, "review")])
def test_a_coating_that_may_be_meant_in_kiloohms_is_doubted_where_that_matters(ka, status):
    found = finding(beside_a_line(ka, pipeline(coating_ohm_m2=100)), "pipe_fault_voltage")
    assert found.value < 300
    assert found.status == status


@pytest.mark.parametrize(("end", "missing"), [("insulated", ["target.length_km"]), ("continues", [])])
def test_a_pipe_that_is_longer_than_described_must_go_on(end, missing):
    report = beside_a_line(target=pipeline(end=end, target={"length_km": 30}))
    assert finding(report, "pipe_fault_voltage").missing == missing


@pytest.mark.parametrize(("route_m", "fits"), [(1000, False), (4050, True), (20_000, False)])
def test_sections_must_be_as_long_as_the_route(route_m, fits):
    source = overhead(section(100, km=4), fault=fault(1), normal=QUIET)
    report = report_of(study(source, target=pipeline(target={"route": [[0, 0], [route_m, 0]]}), crs="local"))
    assert finding(report, "pipe_fault_voltage").missing == ([] if fits else ["sources[0].sections"])


@pytest.mark.parametrize(
    "leaving",
    [[section(50, 4000, km=0.001)], [section(4000, km=0.001)]],
    ids=["within a section", "between two sections"],
)
@pytest.mark.parametrize(("ka", "status"), [(5, "pass"), (10, "review")])
def test_pipe_that_runs_aside_counts_although_sections_leave_it_out(leaving, ka, status):
    """With 1 km of EMF on 5 km of pipe, its end has nine tenths of that EMF and not half of it."""
    source = overhead(section(50, km=1), *leaving, fault=fault(ka), normal=QUIET)
    found = finding(report_of(study(source, target=pipeline())), "pipe_fault_voltage")
    assert found.value == pytest.approx(0.7 * ka * v_per_ka_km(50) / 2, rel=0.01)
    assert found.status == status


def test_a_slip_in_the_coating_is_also_tried_with_a_short_circuit_beside_the_pipe():
    target = pipeline((0, 0.2), (10, 0.2), coating_ohm_m2=100)
    assert finding(beside_a_line(6, target, km=10), "pipe_fault_voltage").missing == [
        "target.pipe.coating_ohm_m2"
    ]


@pytest.mark.parametrize(("rise_v", "verdict"), [(None, "review"), (100, "pass"), (500, "fail")])
def test_a_pipe_that_enters_a_station_needs_the_rise_and_is_judged_by_its_own_limit(rise_v, verdict):
    """Its EMF of 1500 V would break the limit for telecom equipment."""
    report = beside_a_line(cable_entry="substation", fault=fault(4, earth_potential_rise_v=rise_v))
    assert report.verdict == verdict


def test_an_opposed_earth_potential_rise_still_adds():
    opposed = fault(1, earth_potential_rise_v=900, potential_angle_deg=180)
    found = finding(beside_a_line(fault=opposed), "pipe_fault_voltage")
    assert found.value == pytest.approx(900 + at_open_ends_v(FAULT_V_PER_KA_KM, 4), rel=1e-4)
    assert found.status == "fail"


def test_the_cross_check_compares_voltages_to_soil():
    """Projection sees nothing of a pipe beyond the line's end."""
    target = pipeline(target={"route": [[10_050, 9], [12_000, 9]], "fault_limit_v": 50})
    report = report_of(study(overhead(route=[[0, 0], [10_000, 0]], fault=fault(10)), target=target))
    assert finding(report, "pipe_fault_voltage").value == 0
    assert "“Pipe's voltage in a fault”" in finding(report, "cross_check").message


def test_the_conditions_state_the_earths_and_the_voltage_across_a_joint():
    """The two sides of the joint swing against each other, each with the voltage of an open end."""
    report = beside_a_line(4, pipeline((0, 10_000), joints_km=[2]))
    conditions = conditions_of(report)
    across_v = 2 * at_open_ends_v(4 * FAULT_V_PER_KA_KM, 2)
    assert report.curves.pipe.fault.across_joints_v == pytest.approx([across_v], rel=0.005)
    assert f"{int(report.curves.pipe.fault.across_joints_v[0]) + 1} V at km 2" in conditions
    assert "earthed at km 0 (10000 Ω)" in conditions
    assert "DC decoupler" in conditions
    assert "touch both sides" in conditions


def conditions_of(report, finding_id="pipe_fault_voltage"):
    return " ".join(each.render() for each in finding(report, finding_id).conditions)


def test_an_insulated_end_is_a_condition_with_its_voltage():
    conditions = conditions_of(beside_a_line(4))
    volts = math.ceil(at_open_ends_v(4 * FAULT_V_PER_KA_KM, 4))
    assert "must end, or have an insulating joint, at km 0; km 4." in conditions
    assert f"{volts} V at km 0; {volts} V at km 4." in conditions
    assert conditions_of(beside_a_line(4, pipeline(start="continues", end="continues"))) == ""


def test_a_joint_gets_no_figure_from_normal_operation_alone():
    conditions = conditions_of(beside_a_line(target=pipeline(joints_km=[2]), fault=None))
    assert "must withstand" not in conditions
    assert "A fault of S1 was not calculated" in conditions


def test_a_joint_must_withstand_a_short_circuit_beside_the_pipe_too():
    """The pipe turns back at the joint, so a current along the whole line lifts both sides nearly alike."""
    legs = section(100, km=2), section(3000, km=1, backwards=True), section(40, km=1, backwards=True)
    single = overhead(*legs, fault=fault(1), normal=QUIET)
    level = diagram((-1, 1), (3, 1))
    from_each_end = [single | {"fault": fault(None, **{end: level})} for end in ("from_start", "from_end")]
    target = pipeline(joints_km=[2], start="continues", end="continues")
    by_diagrams = [report_of(study(source, target=target)) for source in from_each_end]
    volts = max(int(re.search(r"(\d+) V at km 2", conditions_of(report))[1]) for report in by_diagrams)
    report = report_of(study(single, target=target))
    assert report.curves.pipe.fault.across_joints_v[0] < 0.9 * volts
    assert f"{volts} V at km 2" in conditions_of(report)


def test_coupons_are_a_condition_above_the_limit_against_corrosion():
    assert "coupons" in conditions_of(beside_a_railway(0.2), "pipe_corrosion")
    assert conditions_of(beside_a_railway(0.05), "pipe_corrosion") == ""


@pytest.mark.parametrize(("metres", "urban"), [(300, True), (2100, False), (5100, False)])
@pytest.mark.parametrize(("source", "field"), [(overhead, "fault"), (railway, "normal")])
@pytest.mark.parametrize("data", [{}, {"pipe": None}])
def test_a_source_beyond_the_distances_for_telecom_needs_its_currents(metres, urban, source, field, data):
    target = pipeline(target={"urban": urban, "corrosion_limit_v": None, **data})
    report = report_of(study(source(section(metres, km=15)), target=target))
    assert report.verdict == "review"
    assert f"sources[0].{field}" in [path for each in report.findings for path in each.missing]


@pytest.mark.parametrize(
    ("source", "field"),
    [
        (cable(section(500, km=5), neutral="temporary_low_impedance"), "fault"),
        (cable(section(2, km=20), fault=fault(0.2)), "normal"),
        (overhead(section(20, km=20), neutral="compensated", frequency_hz=16.7), "normal"),
    ],
)
def test_what_te_3_exempts_beside_a_telecom_line_is_asked_for_beside_a_pipe(source, field):
    report = report_of(study(source, target=pipeline(target={"corrosion_limit_v": None})))
    assert [path for each in report.findings for path in each.missing] == [f"sources[0].{field}"]


def test_a_traction_diagram_is_tried_up_to_a_train_too():
    level = {"from_start": diagram((0, 2), (4, 2))}
    found = finding(
        beside_a_railway(0, pipeline((0, 0.001), (4, 0.001)), normal=level), "pipe_normal_voltage"
    )
    tried_v = next(each.value for each in found.working if each.name == "trial_v")
    assert tried_v == pytest.approx(2 * 4 * v_per_ka_km(100, 16.7) / 4, rel=0.005)
    assert found.status == "review"
    assert found.missing == []


def beyond_the_stretch(*points, first_km, last_km, **pipe):
    """Only 1 km of the pipe lies within the 1000 m that a diagram must cover."""
    sections = section(1010, km=first_km), section(990), section(1010, km=last_km)
    source = overhead(*sections, fault=fault(None, from_start=diagram(*points)), normal=QUIET)
    return report_of(study(source, target=pipeline(**pipe)))


def test_a_diagram_that_begins_after_the_pipe_is_tried_toward_its_infeed():
    """Between the given points 1/I rises by 1/200 for each km, so it is 1/50 at km 0."""
    given = (29, 1 / 0.165), (32, 1 / 0.18)
    short = finding(beyond_the_stretch(*given, first_km=30, last_km=1), "pipe_fault_voltage")
    whole = finding(beyond_the_stretch((0, 50), *given, first_km=30, last_km=1), "pipe_fault_voltage")
    assert whole.status == "fail"
    assert short.status == "review"
    assert short.working[-1].value == pytest.approx(whole.value, rel=1e-3)


def test_a_joint_must_withstand_what_a_continued_diagram_gives():
    layout = {"first_km": 1, "last_km": 20, "joints_km": [12]}
    (across_v,) = beyond_the_stretch((0, 5), (22, 5), **layout).curves.pipe.fault.across_joints_v
    assert f"{math.ceil(across_v)} V at km 12" in conditions_of(beyond_the_stretch((0, 5), (2, 5), **layout))


@pytest.mark.parametrize("direction", [1, -1])
def test_an_earth_between_two_sections_may_lie_at_either_end_of_the_pipe_that_joins_them(direction):
    sections = [section(3000, km=1), section(100, km=5)][::direction]
    earths = [(1, 1), (6, 1)] if direction == 1 else [(0, 1), (5, 1)]
    source = overhead(*sections, fault=fault(5), normal=QUIET)
    report = report_of(study(source, target=pipeline(*earths, target={"fault_limit_v": 800})))
    assert finding(report, "pipe_fault_voltage").missing == ["target.route"]


def test_a_stretch_stays_on_its_sections_at_the_true_length():
    def true_length_v(last_section, **target):
        source = overhead(section(3100), section(50, km=3), last_section, fault=fault(5))
        case = parse_case(study(source, target=pipeline((0, 1), (7, 1), target=target)))
        (longer,) = at_true_length(Induction(case, exposures_of(case), "te1"), case.target.pipe)
        return longer.on_pipe.in_any_short_circuit.worst_v

    stretch = {"from_km": 4, "to_km": 7, "environment": 0.3}
    on_the_section = true_length_v(section(800, km=3, environment=0.3))
    assert true_length_v(section(800, km=3), stretches=[stretch]) == pytest.approx(on_the_section)


def test_a_pipeline_without_its_data_that_enters_a_station_has_no_limit_for_telecom_equipment():
    target = pipeline(target={"pipe": None, "fault_limit_v": 2000})
    report = beside_a_line(
        target=target, km=1, cable_entry="substation", fault=fault(1, earth_potential_rise_v=1400)
    )
    assert report.verdict == "pass"


def test_the_plan_marks_the_worst_place_the_earths_and_the_joints():
    target = pipeline((0, 1), joints_km=[3.5], target={"route": [[0, 100], [4000, 100]]})
    source = overhead(route=[[0, 0], [4000, 0]], fault=fault(1), normal=QUIET)
    plan = report_of(study(source, target=target)).curves.sources[0].plan
    assert plan.earths == [[-2, 0]]
    assert plan.joints == [[1.5, 0]]
    assert plan.worst_place == [1.5, 0]


def test_the_assumptions_name_the_defaults_and_the_derivation():
    assumptions = beside_a_line(target=pipeline(coating_mm=5)).assumptions
    paths = {path for each in assumptions for path in each.paths}
    assert {"target.pipe.steel_permeability", "target.pipe.earths", "target.pipe.joints_km"} <= paths
    assert "target.pipe.coating_mm" not in paths
    assert any("derivation" in each.message for each in assumptions)
