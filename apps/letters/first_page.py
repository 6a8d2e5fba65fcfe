"""The letter itself: why it is decided so, and what follows for the applicant."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from django.utils.translation import gettext as _

from apps.assessments.models import Decision
from apps.core.language import say
from apps.letters.sentences import Sentences
from apps.letters.terms import explanations_for
from apps.studies.base import Study
from apps.studies.lookup import study_of
from apps.studies.parts import PLANT
from engine import Report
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
    """Page 1 while it is written.

    It keeps the phrases that it prints, so that their terms can be explained.
    """

    sentences: Sentences
    printed: list[Phrase] = field(default_factory=list)

    def new(self, phrases: Iterable[Phrase]) -> list[str]:
        """Print these phrases, and return those of their sentences that the letter has not said yet."""
        phrases = list(phrases)
        self.printed += phrases
        return self.sentences.new(map(say, phrases))

    def objections(self, reports: Iterable[Report]) -> list[Objection]:
        """An objection for each failed finding whose sentence has not been said yet."""
        found = []
        for report in reports:
            meanings = study_of(report.kind).letter_words.meanings
            failed = [finding for finding in report.findings if finding.status == "fail"]
            for finding in failed:
                if unsaid := self.new([finding.wording]):
                    unsaid_meaning = self.sentences.new([str(meanings.get(finding.id, ""))])
                    found.append(Objection("".join(unsaid_meaning), unsaid[0], finding.clause))
        return found


def subject_of(studies: list[Study]) -> dict[str, Any]:
    """The subject line of a letter about these studies, and the words with which its decision names them."""
    is_connection = any(study.part is PLANT for study in studies)
    words = [study.letter_words for study in studies]
    if len(words) == 1:
        subject = str(words[0].subject)
    else:
        template = _("Grid connection: review of %(topics)s") if is_connection else _("Review of %(topics)s")
        subject = template % {"topics": _listed([each.in_a_subject for each in words])}
    return {
        "subject": subject,
        "topics": _listed([each.topic for each in words]),
        "is_connection": is_connection,
    }


def _listed(topics: list[object]) -> str:
    """The topics as a list in a sentence, such as “a, b and c”."""
    *others, last = map(str, topics)
    return _("%(others)s and %(last)s") % {"others": ", ".join(others), "last": last} if others else last


def first_page(
    decision: Decision,
    *,
    applied_for: list[Report],
    decided_on: list[Report],
    changes: list[Remedy],
    sentences: Sentences,
) -> dict[str, Any]:
    """What the template of page 1 needs. Its entries are made in reading order, as `sentences` requires.

    `applied_for` holds the reports on the plant as it was submitted, and `decided_on` those on the plant that
    the decision is about. They differ only where `changes` are a condition.
    """
    page = _Page(sentences)
    findings = [finding for report in decided_on for finding in report.findings]
    context: dict[str, Any] = {
        "objections_before": page.objections(applied_for) if changes else [],
        "objections": page.objections(decided_on),
        "breaks_limits": any(each.status == "fail" for each in findings),
        "open_points": list(dict.fromkeys(say(each.title) for each in findings if each.status == "review")),
        "warnings": page.new(each for report in decided_on for each in report.warnings),
    }
    if decision.approves:
        context |= _terms_of_approval(page, decision, decided_on, changes)
    else:
        context |= _ways_forward(page, decided_on)
    return context | {"terms": explanations_for(page.printed)}


def _terms_of_approval(
    page: _Page, decision: Decision, reports: list[Report], changes: list[Remedy]
) -> dict[str, Any]:
    """What an approval demands: changes, values to measure, the rules' conditions and the engineer's own."""
    findings = [finding for report in reports for finding in report.findings]
    return {
        "changes": page.new(each.wording for each in changes),
        "orders": page.new(each.order for each in changes if each.order),
        "prescribed": page.new(_prescribed(reports)),
        "alternatives_of": {},
        "conditions": [
            *page.new(condition for each in findings for condition in each.conditions),
            *page.sentences.new(decision.condition_list),
        ],
    }


def _prescribed(reports: list[Report]) -> list[Phrase]:
    """The sentences with the values that must be measured after commissioning."""
    sentences = []
    for report in reports:
        prescriptions = study_of(report.kind).prescriptions
        for finding in report.findings:
            if finding.id in prescriptions and prescriptions[finding.id].if_unmeasured:
                sentences.append(finding.wording)
    return sentences


def _ways_forward(page: _Page, reports: list[Report]) -> dict[str, Any]:
    """What a changed design must keep, and the remedies of each failed study that lists them here."""
    failed = [report for report in reports if report.verdict == "fail"]
    listing = [report for report in failed if study_of(report.kind).letter_words.lists_remedies]
    return {
        "prescribed": page.new(_prescribed(failed)),
        "alternatives_of": {report.kind: _alternatives(page, report.remedies) for report in listing},
        "no_remedy": page.new(report.no_remedy for report in listing if report.no_remedy),
    }


def _alternatives(page: _Page, remedies: list[Remedy]) -> list[tuple[str, str, Remedy]]:
    """Each remedy with its name and its sentence before it."""
    return [
        (name_of_alternative(index), " ".join(page.new([remedy.wording])), remedy)
        for index, remedy in enumerate(remedies)
    ]


def name_of_alternative(index: int) -> str:
    """“Alternative A” for index 0, and so on. They have letters so that nobody takes them for steps."""
    return _("Alternative %(letter)s") % {"letter": chr(ord("A") + index)}
