"""What a case with a pipe or a layered soil refuses, by its field, and the edge cases that it accepts."""

import math

import pytest

from engine import CaseError, parse_case
from engine.case.faults import format_path
from engine.interference.exposure import exposures_of
from engine.interference.findings import findings_of
from engine.interference.induction import Induction
from tests.support.cases import finding
from tests.support.soils import layers
from tests.support.studies import fault, overhead, pipeline, railway, section, study

SOIL = layers(50, 100, 3000)
MEASUREMENT = {"frequency_hz": 50, "distance_m": 100, "length_km": 1, "current_a": 10, "voltage_v": 1.3}
MEASURED = {"measured_v": 5, "measured_at_a": 100}
SHEATH_CURVE = [{"v_per_km": 0, "factor": 0.6}, {"v_per_km": 100, "factor": 0.3}]
STRETCH = {"from_km": 1, "to_km": 2}
ROUTE = [[1000, 100], [4000, 100], [4000, 1100]]


def line(*sections, **fields):
    """Returns a source. Unless it is given sections or a route, the pipe runs 3 km out and 1 km back."""
    if not sections and "route" not in fields:
        sections = section(100, km=3), section(200, km=1, backwards=True)
    return overhead(*sections, **{"fault": fault(1), **fields})


def typed(target, *sources, **fields):
    """Returns a case with typed sections, whose pipe is 4 km long."""
    return study(*(sources or [line()]), target=target, **fields)


def routed(target, *further_sources):
    """Returns a case with routes, whose pipe is 4 km long. Its last km is square to the source."""
    return study(line(route=[[0, 0], [9000, 0]]), *further_sources, target=target | {"route": ROUTE})


def in_degrees(target):
    """Returns a case whose pipe follows a meridian for 0.036°, which is 4.003 km at 48° north."""
    source = line(route=[[15.001, 47.98], [15.001, 48.06]])
    return study(source, target=target | {"route": [[15, 48], [15, 48.036]]}, crs="EPSG:4326")


def without(name):
    target = pipeline()
    del target["pipe"][name]
    return target


def faults_of(document):
    with pytest.raises(CaseError) as refusal:
        parse_case(document)
    return refusal.value.faults


FIRST_EARTH = "target.pipe.earths[0].at_km"
REFUSED = {
    "an earth beyond the sections": (typed(pipeline((1, 2), (4.1, 2))), "target.pipe.earths[1].at_km"),
    "an earth beyond the route": (routed(pipeline((4.1, 2))), FIRST_EARTH),
    "an earth beyond a route in degrees": (in_degrees(pipeline((4.1, 2))), FIRST_EARTH),
    "an earth placed in metres": (typed(pipeline((2500, 2))), FIRST_EARTH),
    "an earth before the start": (typed(pipeline((-0.1, 2))), FIRST_EARTH),
    "an earth of 0 Ω": (typed(pipeline((1, 0))), "target.pipe.earths[0].earth_ohm"),
    "a joint beyond the sections": (typed(pipeline(joints_km=[1, 4.1])), "target.pipe.joints_km[1]"),
    "a joint beyond the route": (routed(pipeline(joints_km=[4.1])), "target.pipe.joints_km[0]"),
    "a joint before the start": (typed(pipeline(joints_km=[-1])), "target.pipe.joints_km[0]"),
    "a joint at no number": (typed(pipeline(joints_km=[math.nan])), "target.pipe.joints_km[0]"),
    "an earth on a joint": (typed(pipeline((2, 2), joints_km=[2])), FIRST_EARTH),
    "an earth 10 m before a joint": (typed(pipeline((1.99, 2), joints_km=[1, 2])), FIRST_EARTH),
    "an earth 10 m after a joint": (typed(pipeline((2.01, 2), joints_km=[2])), FIRST_EARTH),
    "a coating of 0 Ω·m²": (typed(pipeline(coating_ohm_m2=0)), "target.pipe.coating_ohm_m2"),
    "an endless coating resistance": (typed(pipeline(coating_ohm_m2=math.inf)), "target.pipe.coating_ohm_m2"),
    "a coating of 0 mm": (typed(pipeline(coating_mm=0)), "target.pipe.coating_mm"),
    "a coating in metres": (typed(pipeline(coating_mm=0.003)), "target.pipe.coating_mm"),
    "a diameter in metres": (typed(pipeline(diameter_mm=0.6)), "target.pipe.diameter_mm"),
    "a large diameter in metres": (typed(pipeline(diameter_mm=1.4)), "target.pipe.diameter_mm"),
    "steel in Ω·m": (typed(pipeline(steel_ohm_mm2_per_m=1.8e-7)), "target.pipe.steel_ohm_mm2_per_m"),
    "a permeability in H/m": (typed(pipeline(steel_permeability=4e-4)), "target.pipe.steel_permeability"),
    "a permittivity in F/m": (
        typed(pipeline(coating_permittivity=2e-11)),
        "target.pipe.coating_permittivity",
    ),
    "an end of another kind": (typed(pipeline(end="earthed")), "target.pipe.end"),
    **{
        f"a pipe without {name}": (typed(without(name)), f"target.pipe.{name}")
        for name in ("diameter_mm", "coating_ohm_m2", "start", "end")
    },
    "a pipe's data on a telecom line": (typed({"pipe": pipeline()["pipe"]}), "target.pipe"),
    "a sheath's factor": (typed(pipeline(target={"reduction": {"sheath": 0.5}})), "target.reduction.sheath"),
    "a sheath's guide value": (
        typed(pipeline(target={"reduction": {"sheath": "lead"}})),
        "target.reduction.sheath",
    ),
    "a sheath on a stretch": (
        routed(pipeline(target={"stretches": [STRETCH | {"sheath": 0.5}]})),
        "target.stretches[0].sheath",
    ),
    "a sheath on a section": (
        typed(pipeline(), line(section(100), section(100, sheath=0.9))),
        "sources[0].sections[1].reduction.sheath",
    ),
    "a sheath's curve": (typed(pipeline(target={"sheath_curve": SHEATH_CURVE})), "target.sheath_curve"),
    "a measured short circuit": (
        typed(pipeline(), line(fault=fault(1, **MEASURED))),
        "sources[0].fault.measured_v",
    ),
    "a measured normal operation of 0 V": (
        typed(pipeline(), railway(section(100), normal={"current_ka": 1, **MEASURED, "measured_v": 0})),
        "sources[0].normal.measured_v",
    ),
    "two sources with sections": (routed(pipeline(), line(), line()), "sources[2].sections"),
    "a corrosion limit of 0": (typed(pipeline(target={"corrosion_limit_v": 0})), "target.corrosion_limit_v"),
    "new earths of 0 Ω": (typed(pipeline(), protection={"pipe_earth_ohm": 0}), "protection.pipe_earth_ohm"),
    "layers and a resistivity": (typed({}, soil_layers=SOIL, soil_ohm_m=50), "soil_layers"),
    "layers and a named soil": (typed({}, soil_layers=SOIL, soil_ohm_m="loam"), "soil_layers"),
    "layers and measurements": (typed({}, soil_layers=SOIL, soil_measurements=[MEASUREMENT]), "soil_layers"),
    **{
        f"layers whose {name} is 0": (typed({}, soil_layers=SOIL | {name: 0}), f"soil_layers.{name}")
        for name in SOIL
    },
    "layers and an environment factor": (
        typed({"reduction": {"environment": 0.5}}, soil_layers=SOIL),
        "target.reduction.environment",
    ),
    "layers and an environment's guide value": (
        typed({"reduction": {"environment": "suburb"}}, soil_layers=SOIL),
        "target.reduction.environment",
    ),
    "layers and an environment on a stretch": (
        typed({"stretches": [STRETCH | {"environment": 0.5}]}, soil_layers=SOIL),
        "target.stretches[0].environment",
    ),
    "layers and an environment on a section": (
        typed(pipeline(), line(section(100, environment=0.5)), soil_layers=SOIL),
        "sources[0].sections[0].reduction.environment",
    ),
}


@pytest.mark.parametrize(("document", "path"), REFUSED.values(), ids=REFUSED)
def test_a_refusal_names_its_field(document, path):
    assert [format_path(each.path) for each in faults_of(document)] == [path]


def test_a_diameter_in_metres_is_told_its_millimetres():
    (refusal,) = faults_of(typed(pipeline(diameter_mm=0.6)))
    assert "write 600" in refusal.render()


def test_an_earth_beyond_the_pipe_is_told_the_pipes_length():
    (refusal,) = faults_of(routed(pipeline((7, 2))))
    assert "4 km long" in refusal.render()


def test_all_contradictions_come_back_together():
    target = pipeline((2, 2), (9, 2), joints_km=[2], target={"reduction": {"sheath": 0.5}})
    paths = {format_path(each.path) for each in faults_of(typed(target, soil_layers=SOIL, soil_ohm_m=50))}
    assert paths == {FIRST_EARTH, "target.pipe.earths[1].at_km", "target.reduction.sheath", "soil_layers"}


TENTHS = [section(100, km=0.1)] * 8  # their sum falls just short of 0.8
ACCEPTED = {
    "earths at both ends": typed(pipeline((0, 2), (4, 2))),
    "an earth where the pipe is square to the source": routed(pipeline((3.5, 2), (4, 2))),
    "an earth at the end of a route in degrees": in_degrees(pipeline((4.003, 2))),
    "an earth at the end of sections whose sum is rounded": typed(pipeline((0.8, 2)), line(*TENTHS)),
    "two earths in one place": typed(pipeline((1, 2), (1, 2))),
    "earths a micrometre apart": typed(pipeline((1, 2), (1 + 1e-9, 2))),
    "earths 11 m to each side of a joint": typed(pipeline((1.989, 2), (2.011, 2), joints_km=[2])),
    "joints at both ends": typed(pipeline(joints_km=[0, 4])),
    "a joint at a turn": routed(pipeline(joints_km=[3])),
    "a joint given twice": typed(pipeline(joints_km=[2, 2])),
    "joints out of order": typed(pipeline(joints_km=[3, 1])),
    "the thinnest, best coated pipe": typed(pipeline(diameter_mm=10, coating_ohm_m2=1e9, coating_mm=100)),
    "the thickest, barest pipe": typed(
        pipeline(diameter_mm=5000, coating_ohm_m2=1), line(section(50, km=500))
    ),
    "a pipe of 10 cm": typed(pipeline(), line(section(100, km=0.0001))),
    "a sheath's factor of 1": typed(pipeline(), line(section(100, sheath=1))),
    "an environment factor in uniform soil": typed(pipeline(target={"reduction": {"environment": "suburb"}})),
    "an environment factor of 1 with layers": typed(
        pipeline(), line(section(100, environment=1)), soil_layers=SOIL
    ),
    "one source with sections beside one with a route": routed(pipeline(), line()),
}


@pytest.mark.parametrize("document", ACCEPTED.values(), ids=ACCEPTED)
def test_an_edge_case_is_accepted_and_has_a_voltage(document):
    case = parse_case(document)
    findings = findings_of(Induction(case, exposures_of(case), case.method))
    assert 0 < finding(findings, "pipe_fault_voltage").value < math.inf


def test_a_pipeline_without_its_data_still_takes_what_the_data_would_refuse():
    target = {"type": "pipeline", "reduction": {"sheath": 0.5}}
    case = parse_case(typed(target, line(fault=fault(1, **MEASURED)), line()))
    assert case.target.pipe is None
