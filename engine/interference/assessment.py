"""From an interference case to its report."""

from collections.abc import Iterator

from engine.case.interference.case import InterferenceCase
from engine.findings import URGENCY, leading_finding
from engine.interference import other_rules
from engine.interference.clearance import MAST_REACH_M, STATION_REACH_M, clearance
from engine.interference.curves import source_curves
from engine.interference.emf_rules import emf_findings
from engine.interference.exposure import Exposure, exposures_of, middle_degrees
from engine.interference.limits import TE_1, TE_3
from engine.interference.protection import measures_for, payer
from engine.interference.study import Study
from engine.report import Assumption, Finding, Measure, Remedy, Report, verdict_of
from engine.report_curves import Curves
from engine.version import __version__
from engine.wording import Phrase, phrase, rounded


def assess(case: InterferenceCase) -> Report:
    study = Study(case, exposures_of(case), case.method)
    own = emf_findings(study)
    findings, other = _with_the_rest(study, own), None
    if any(each.route and not each.is_remote for each in study.exposures):
        other = Study(case, study.exposures, "integral" if case.method == "te1" else "te1")
        findings += other_rules.cross_check(own, emf_findings(other))
    findings.sort(key=lambda each: URGENCY.index(each.status))
    verdict, measures = verdict_of(findings), measures_for(study)
    reason = leading_finding(findings, verdict).wording
    return Report(
        kind="interference",
        verdict=verdict,
        message=reason.render(),
        wording=reason,
        findings=findings,
        assumptions=[
            Assumption(message=each.render(), wording=each) for each in _assumptions(study, findings)
        ],
        remedies=[remedy for each in measures if (remedy := _remedy(case, each))],
        protection=measures,
        payer=payer(study) if measures else None,
        curves=Curves(sources=[source_curves(study, other, each) for each in study.exposures]),
        engine_version=__version__,
        rulebook="sfb-te",
        edition=f"{TE_1}, {TE_3}",
    )


def _with_the_rest(study: Study, emf: list[Finding]) -> list[Finding]:
    return [
        *emf,
        *other_rules.noise(study),
        *clearance(study),
        *other_rules.cable_entry(study),
        *other_rules.marking(study, emf),
        *other_rules.double_earth_fault(study),
        *other_rules.soil_resistivity(study),
    ]


def _remedy(case: InterferenceCase, measure: Measure) -> Remedy | None:
    """The measures that a case can express, assessed again as that case."""
    moves_sections = measure.kind == "distance" and not any(source.route for source in case.sources)
    if measure.kind != "sheath" and not moves_sections:
        return None
    document = case.to_document()
    sections = [section for source in document["sources"] for section in source.get("sections") or ()]
    if measure.kind == "sheath":
        target = document["target"]
        target.pop("sheath_curve", None)
        target["reduction"] = {**(target.get("reduction") or {}), "sheath": measure.setting}
        for factors in (
            *target.get("stretches", ()),
            *(section.get("reduction") or {} for section in sections),
        ):
            factors.pop("sheath", None)
    else:
        for section in sections:
            for end in ("start_distance_m", "end_distance_m"):
                section[end] = min(section[end] + measure.setting, 20_000)
    changed = InterferenceCase.model_validate(document)
    study = Study(changed, exposures_of(changed), case.method)
    findings = _with_the_rest(study, emf_findings(study))
    if (verdict := verdict_of(findings)) == "fail":
        return None
    return Remedy(
        kind=measure.kind,
        summary=measure.wording.render(),
        wording=measure.wording,
        details=measure.details,
        verdict=verdict,
        findings=[each for each in findings if each.status in ("pass", "review")],
        case=document,
    )


def _assumptions(study: Study, findings: list[Finding]) -> Iterator[Phrase]:
    case, target = study.case, study.case.target
    if (route := study.exposures[0].target_route) and (middle := middle_degrees(case)) is not None:
        yield phrase(
            "The target is {km} km long, around latitude {latitude}° and longitude {longitude}°.",
            km=rounded(route.length_m / 1000, digits=4),
            latitude=round(middle[1], 3),
            longitude=round(middle[0], 3),
        )
    if "height_m" not in target.model_fields_set:
        yield phrase("The target is taken to lie at ground level.")
    if not target.urban:
        yield phrase("The surroundings are taken to be rural, so lines within 1000 m must be examined.")
    if any(each.id == "clearance" and each.working for each in findings):
        yield phrase(
            "Masts and tracks are taken to reach {mast} m beyond a route, and stations {station} m. This "
            "is ours.",
            mast=MAST_REACH_M,
            station=STATION_REACH_M,
        )
    if len(study.normals) > 1:
        yield phrase(
            "In normal operation, railways and different frequencies add as squares. Three-phase circuits "
            "add {how}.",
            how=phrase("as squares") if case.squares_add else phrase("by magnitude"),
        )
    for exposure in study.exposures:
        yield from (
            phrase("{elements}: {default}", elements=exposure.designator, default=each)
            for each in _of_source(exposure)
        )


def _of_source(exposure: Exposure) -> Iterator[Phrase]:
    case, source, fault = exposure.case, exposure.source, exposure.source.fault
    if not isinstance(case.soil_ohm_m, float) and not case.soil_measurements:
        yield phrase("The soil is taken as {soil} Ω·m.", soil=exposure.soil_ohm_m)
    if exposure.route:
        yield phrase(
            "Its route is {km} km long, and no distance from it counts as under {least} m.",
            km=rounded(exposure.route.length_m / 1000, digits=4),
            least=exposure.least_m,
        )
    elif case.method == "integral":
        yield phrase("Sections have no shape, so they are calculated as in TE 1.")
    if exposure.route and source.type == "cable" and "height_m" not in source.model_fields_set:
        yield phrase("The cable is taken to lie 1 m deep. This is ours.")
    if (
        not source.reduction
        and not source.stretches
        and not any(each.reduction for each in source.sections or ())
    ):
        yield phrase("No earth wire, rails or sheath are taken to reduce its field.")
    if fault and len(fault.diagrams) == 1:
        yield phrase("It is taken to be fed from one end only.")
    if fault and fault.earth_potential_rise_v and fault.potential_angle_deg is None:
        yield phrase("The earth potential rise is taken to be in phase with the induced voltage.")
    has_diagrams = any(each.diagrams for each in (fault, source.normal) if each)
    if has_diagrams and source.sections and "start_km" not in source.model_fields_set:
        yield phrase("The sections are taken to begin at km 0 of the diagrams.")
