"""A mistyped value does not become a pass."""

import copy

import pytest

from engine.report.document import verdict_of
from tests.support.cases import (
    PNE,
    bank,
    case,
    figure_4_1,
    finding,
    findings_of,
    generator,
    ids,
    line,
    load,
    motor,
    report_of,
    transformer,
)

VILLAGE = {
    "feed": [transformer(kva=630, uk=4), line(km=0.05)],
    "transmitter": {"level_pct": 2, "nominal_kv": 20},
}


def works(*more, kva=630, hz=183.33, **fields):
    """A consumer in MV with this equipment beside its load. `fields` are those of its transformer."""
    return case(
        transformer(load(400, cos_phi=0.85), *more, **{"kva": 630, "uk": 6, **fields}), kva=kva, hz=hz
    )


def tuned(*hz):
    return {"type": "capacitor_bank", "steps_kvar": [25] * len(hz), "tuned_hz": list(hz)}


def cabled(**fields):
    return case(
        line(transformer(load(400, cos_phi=0.85), kva=630, uk=6), km=6, x=0.12, **fields), kva=500, hz=1050
    )


RESONANT = bank([50] * 4, 7)
ACTIVE = {"type": "active_filter", "rated_kva": 30, "injected_hz": [250]}
EMITTING = {"emissions": [{"frequency_hz": 183.33 / 50, "voltage_pct": 0.5}]}
# For each field, plants that hold only because its value is unusual.
SLIPS = {
    "installation.contracted_kva": [
        works(RESONANT, kva=6300),
        case(transformer(load(400, cos_phi=0.85), RESONANT, kva=630, uk=6), load(0.1), kva=6300),
        case(load(90, cos_phi=0.8), bank([40], 0), kva=1000, kv=0.4, grid=VILLAGE),
        case(load(45), bank([40], 0), kva=1000, kv=0.4, grid=VILLAGE),
        case(transformer(load(300), RESONANT), transformer(load(1), kva=2000), kva=4000),
        case(transformer(transformer(load(300), RESONANT), kva=4000, uk=7, kv=6), kva=4000),
        case(load(90, cos_phi=0.8), bank([100], 0), kva=100_000, kv=0.4, grid=VILLAGE),
    ],
    "tuned_hz": [works(tuned(10_000, 10_000), hz=283.33), works(tuned(243, 10_000), hz=283.33)],
    "c_nf_per_km": [cabled(c_nf_per_km=0.3), cabled()],
    "r_over_x": [works(RESONANT, r_over_x=2)],
    "quality_factor": [works(bank([50] * 4, 7, quality_factor=1))],
    "uk_pct": [works(bank([50] * 4, 7), hz=216.67, uk=25, kva=500)],
    "steps_kvar": [
        works(bank([0.05] * 4, 7)),
        case(transformer(load(5000, cos_phi=0.85), bank([0.6] * 4, 7), kva=8000, uk=8, kv=6), kva=6000),
    ],
    "power_kw": [works({"type": "rectifier_load", "power_kw": 0.3}, bank([25], 0))],
    "r_ohm": [works({"type": "measured_impedance", "frequency_hz": [183], "r_ohm": [20], "x_ohm": [-60]})],
    "detuning_pct": [works(bank([50] * 4, 21)), works(bank([120] * 2, 1), hz=168)],
    "length_km": [works(line(RESONANT, km=30))],
    "subtransient_pct": [works(motor(1500, x=90), kva=350)],
    "filter_kvar": [works(ACTIVE | {"filter_kvar": 40}, hz=283.33)],
    "rated_kva": [
        case(transformer(generator(2), kva=2500), kva=2000, grid={"area_generation_kva": 0}),
        works(generator(0.6)) | {"grid": {"nominal_kv": 20, "ripple_hz": [183.33], "area_generation_kva": 0}},
        case(transformer(generator(4), kva=5, uk=6, kv=6), kva=4, grid={"area_generation_kva": 0}),
    ],
    "frequency_hz": [figure_4_1(14, **EMITTING)],
    "grid.operate_level_pct": [
        figure_4_1(14, rulebook=PNE, grid={"operate_level_pct": 0.078, "measured_level_pct": 1})
    ],
    "grid.area_generation_kva": [case(transformer(generator(400)), grid={"area_generation_kva": 0.7})],
}


@pytest.mark.parametrize(
    ("field", "document"), [(field, each) for field, slips in SLIPS.items() for each in slips]
)
def test_a_slip_that_alone_makes_the_plant_hold_needs_review(field, document):
    document = copy.deepcopy(document)
    document["installation"].setdefault("emissions", [])
    findings = findings_of(document)
    found = finding(findings, "plausibility")
    assert verdict_of(each for each in findings if each is not found) == "pass"
    assert found.status == "review"
    assert any(path.endswith(field) for path in found.missing)


def test_usual_values_give_no_finding():
    assert "plausibility" not in ids(findings_of(figure_4_1(14)))


def test_an_unusual_value_that_changes_nothing_is_a_warning():
    findings = findings_of(works(bank([40], 14, quality_factor=400), r_over_x=0.6, hz=[183.33, 283.33]))
    found = finding(findings, "plausibility")
    assert verdict_of(findings) == "pass"
    assert found.warns
    assert "R/X ratio of T1: 0.6 (usual: 0.1)." in found.message
    assert "Quality factor of C1: 400 (usual: 30)." in found.message


def test_the_grids_unusual_values_stay_out_of_the_finding_that_applicants_read():
    report = report_of(figure_4_1(14, grid={"short_circuit_mva": 98_765}))
    assert "98765" not in finding(report, "plausibility").message
    paths = [each.paths for each in report.assumptions if "98765" in each.message]
    assert paths == [["grid.short_circuit_mva"]]
