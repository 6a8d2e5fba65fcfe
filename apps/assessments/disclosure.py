"""Cases and reports as an applicant may have them. Fields are picked, so a new one stays out by default."""

from collections.abc import Mapping
from typing import Any

from engine import Finding, Report

_OF_A_FINDING = {"id", "status", "clause", "value", "limit", "unit", "frequency_hz", "bound", "message"}


def applicants_case(case: Mapping[str, Any]) -> dict[str, Any]:
    """A study of induced voltages is the applicant's own throughout."""
    names = ("kind", "rulebook", "installation") if case["kind"] == "ripple" else case
    return {name: case[name] for name in names}


def applicants_report(report: Report, language: str) -> dict[str, Any]:
    report = report.in_language(language)
    return {
        **report.model_dump(include={"format", "kind", "verdict", "message", "rulebook", "edition"}),
        "engine_version": report.engine_version,
        "findings": [_finding(each, language) for each in report.findings],
        "assumptions": [
            each.message for each in report.assumptions if not any(p.startswith("grid.") for p in each.paths)
        ],
        "remedies": [
            {
                "kind": each.kind,
                "summary": each.summary,
                "verdict": each.verdict,
                "case": applicants_case(each.case),
            }
            for each in report.remedies
        ],
    }


def _finding(finding: Finding, language: str) -> dict[str, Any]:
    return {
        **finding.model_dump(include=_OF_A_FINDING, exclude_none=True),
        "title": finding.title.render(language),
        "conditions": [each.render(language) for each in finding.conditions],
    }
