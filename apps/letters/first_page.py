"""The letter itself: why it is decided so, and what follows for the applicant."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from django.utils.translation import gettext as _

from apps.assessments.models import Decision
from apps.core.language import say
from apps.letters.sentences import Sentences
from apps.letters.terms import MEANINGS, explanations_for
from engine import Finding, Report
from engine.report.face import Remedy
from engine.wording import Phrase


@dataclass(frozen=True)
class Objection:
    """A limit that is broken."""

    meaning: str  # in plain words; empty if an earlier objection means the same
    sentence: str
    clause: str


@dataclass
class _Page:
    sentences: Sentences
    printed: list[Phrase] = field(default_factory=list)

    def new(self, phrases: Iterable[Phrase]) -> list[str]:
        phrases = list(phrases)
        self.printed += phrases
        return self.sentences.new(map(say, phrases))

    def objections(self, findings: Iterable[Finding]) -> list[Objection]:
        found = []
        for finding in findings:
            if finding.status == "fail" and (sentence := self.new([finding.wording])):
                meaning = self.sentences.new([str(MEANINGS.get(finding.id, ""))])
                found.append(Objection("".join(meaning), sentence[0], finding.clause))
        return found


def first_page(
    decision: Decision,
    *,
    applied_for: list[Report],
    decided_on: list[Report],
    changes: list[Remedy],
    sentences: Sentences,
) -> dict[str, Any]:
    """The two lists of reports differ only where `changes` are a condition."""
    page, findings = _Page(sentences), _findings(decided_on)
    context: dict[str, Any] = {
        "objections_before": page.objections(_findings(applied_for)) if changes else [],
        "objections": page.objections(findings),
        "breaks_limits": any(each.status == "fail" for each in findings),
        "open_points": list(dict.fromkeys(say(each.title) for each in findings if each.status == "review")),
        "warnings": page.new(each for report in decided_on for each in report.warnings),
    }
    prescribed = [each.wording for each in findings if each.id == "required_impedance"]
    if decision.approves:
        context |= {
            "changes": page.new(each.wording for each in changes),
            "prescribed": page.new(prescribed),
            "conditions": [
                *page.new(condition for each in findings for condition in each.conditions),
                *sentences.new(decision.condition_list),
            ],
        }
    else:
        context |= _ways_forward(page, decided_on, prescribed)
    return context | {"terms": explanations_for(page.printed)}


def _ways_forward(page: _Page, reports: list[Report], prescribed: list[Phrase]) -> dict[str, Any]:
    ripple = next((each for each in reports if each.kind == "ripple"), None)
    if ripple is None or ripple.verdict != "fail":
        return {}
    return {
        "prescribed": page.new(prescribed),
        "alternatives": [
            (name_of_alternative(index), " ".join(page.new([remedy.wording])), remedy)
            for index, remedy in enumerate(ripple.remedies)
        ],
        "no_remedy": page.new([ripple.no_remedy] if ripple.no_remedy else []),
    }


def name_of_alternative(index: int) -> str:
    """Alternatives are named, and not numbered, so that nobody takes them for steps."""
    return _("Alternative %(letter)s") % {"letter": chr(ord("A") + index)}


def _findings(reports: list[Report]) -> list[Finding]:
    return [finding for report in reports for finding in report.findings]
