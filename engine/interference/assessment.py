"""From an interference case to its report."""

from engine.case.interference.case import InterferenceCase
from engine.findings import URGENCY, leading_finding
from engine.interference.assumptions import assumptions_of
from engine.interference.curves import source_curves
from engine.interference.exposure import exposures_of
from engine.interference.induction import Induction
from engine.interference.limits import TE_1, TE_3
from engine.interference.remedies.protection import measures_for, payer
from engine.interference.rules import other_rules
from engine.interference.rules.clearance import clearance
from engine.interference.rules.emf import emf_findings
from engine.report.curves import Curves
from engine.report.document import Finding, Measure, Remedy, Report, verdict_of
from engine.version import __version__


def assess(case: InterferenceCase) -> Report:
    study = Induction(case, exposures_of(case), case.method)
    own = emf_findings(study)
    findings, other = with_the_rest(study, own), None
    if any(each.route and not each.is_remote for each in study.exposures):
        other = Induction(case, study.exposures, "integral" if case.method == "te1" else "te1")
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
        assumptions=list(assumptions_of(study)),
        remedies=[remedy for each in measures if (remedy := _remedy(case, each))],
        protection=measures,
        payer=payer(study) if measures else None,
        curves=Curves(sources=[source_curves(study, other, each) for each in study.exposures]),
        engine_version=__version__,
        rulebook="sfb-te",
        edition=f"{TE_1}, {TE_3}",
    )


def with_the_rest(study: Induction, emf: list[Finding]) -> list[Finding]:
    """The findings on induced voltages, followed by those of the other rules."""
    return [
        *emf,
        *other_rules.route_place(study),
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
    study = Induction(changed, exposures_of(changed), case.method)
    findings = with_the_rest(study, emf_findings(study))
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
