"""From a ripple case to its report."""

from engine.case.ripple import RippleCase
from engine.report import Finding, Report, Verdict, verdict_of
from engine.ripple.assumptions import assumptions_of
from engine.ripple.curves import curves_of
from engine.ripple.rulebooks import RULEBOOKS
from engine.ripple.site import Site
from engine.ripple.study import Study
from engine.version import __version__


def assess(case: RippleCase) -> Report:
    """Apply the case's rulebook at each of its ripple frequencies."""
    rulebook = RULEBOOKS[case.rulebook]
    site = Site(case, rulebook.motor_reactance_factor)
    studies = [Study(site, rulebook, frequency_hz) for frequency_hz in case.grid.ripple_hz]
    findings = [finding for study in studies for rule in rulebook.rules for finding in rule(study)]
    verdict = verdict_of(findings)
    reason = _leading_finding(findings, verdict).wording
    return Report(
        kind="ripple",
        verdict=verdict,
        message=reason.render(),
        wording=reason,
        findings=findings,
        assumptions=assumptions_of(site, (wording for study in studies for wording in study.assumptions)),
        curves=curves_of(site, studies),
        engine_version=__version__,
        rulebook=rulebook.id,
        edition=rulebook.edition,
    )


def _leading_finding(findings: list[Finding], verdict: Verdict) -> Finding:
    """The first rule that gives the verdict, at the frequency that is worst for it."""
    deciding = [finding for finding in findings if finding.status == verdict] or findings
    same_rule = [finding for finding in deciding if finding.id == deciding[0].id]
    return (
        max(same_rule, key=_distance_from_limit)
        if verdict == "fail"
        else min(same_rule, key=_distance_from_limit)
    )


def _distance_from_limit(finding: Finding) -> float:
    return abs(finding.value / finding.limit - 1) if finding.value is not None and finding.limit else 0
