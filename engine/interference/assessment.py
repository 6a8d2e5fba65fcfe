"""From an interference case to its report."""

from dataclasses import replace
from typing import assert_never

from engine.case.interference.case import InterferenceCase
from engine.findings import URGENCY, leading_finding
from engine.interference.assumptions import assumptions_of
from engine.interference.curves import curves_of
from engine.interference.exposure import exposures_of
from engine.interference.findings import findings_of
from engine.interference.induction import Induction
from engine.interference.opening import opening_of
from engine.interference.remedies.changed_cases import remedies_for
from engine.interference.remedies.protection import measures_for, payer
from engine.interference.rule import TE_1, TE_3
from engine.progress import announce, begin
from engine.report.document import Report, verdict_of
from engine.version import __version__
from engine.wording import phrase


def assess(case: InterferenceCase) -> Report:
    """Calculates the voltages by the case's method, judges them, and lists measures if one is too high."""
    begin(phrase("Calculating the induced voltages"))
    induction = Induction(case, exposures_of(case), case.method)
    by_other_method = _by_other_method(induction)
    findings = findings_of(induction, by_other_method)
    findings.sort(key=lambda found: URGENCY.index(found.status))
    verdict = verdict_of(findings)
    announce("interference", verdict)
    deciding = leading_finding(findings, verdict)
    begin(phrase("Seeking protective measures"))
    measures = measures_for(induction)
    assessed = remedies_for(induction, measures)
    remedies = [each.remedy for each in assessed]
    opening = opening_of(induction, findings, deciding, remedies, measures)
    begin(phrase("Drawing the curves"))
    return Report(
        kind="interference",
        verdict=verdict,
        message=deciding.wording.render(),
        wording=deciding.wording,
        cause=opening.cause,
        gist=opening.gist,
        findings=findings,
        assumptions=assumptions_of(induction),
        remedies=remedies,
        protection=measures,
        payer=payer(case) if measures else None,
        curves=curves_of(induction, by_other_method, {each.remedy.kind: each.induction for each in assessed}),
        engine_version=__version__,
        rulebook="sfb-te",
        edition=f"{TE_1}, {TE_3}",
    )


def _by_other_method(induction: Induction) -> Induction | None:
    """Returns the voltages for the cross-check, or None if no source near the target has a route."""
    if not any(exposure.route and not exposure.is_remote for exposure in induction.exposures):
        return None
    match induction.method:
        case "te1":
            return replace(induction, method="integral")
        case "integral":
            return replace(induction, method="te1")
        case _:
            assert_never(induction.method)
