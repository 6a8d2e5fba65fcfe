"""The letter itself: why it is decided so, and what follows for the applicant."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from itertools import count
from typing import Any

from django.utils.translation import gettext as _

from apps.assessments.models import Decision
from apps.core.language import language, say
from apps.letters.sentences import Sentences
from apps.letters.terms import explanations_for
from apps.studies.base import LetterWords, Prescription, Study
from apps.studies.lookup import study_of
from apps.studies.parts import PLANT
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
    """Page 1 while it is written.

    It keeps the phrases that it prints, so that their terms can be explained.
    """

    sentences: Sentences
    printed: dict[str, list[Phrase]] = field(default_factory=dict)  # by the kind of study

    def new(self, kind: str, phrases: list[Phrase]) -> list[str]:
        """Print these phrases of a study, and return those of their sentences that have not been said yet."""
        self.printed.setdefault(kind, []).extend(phrases)
        return self.sentences.new(map(say, phrases))

    def new_of(self, reports: Iterable[Report], picked: Callable[[Report], list[Phrase]]) -> list[str]:
        """Do what `new` does for the phrases that are picked from each of these reports."""
        return [sentence for report in reports for sentence in self.new(report.kind, picked(report))]

    def objections(self, reports: Iterable[Report]) -> list[Objection]:
        """An objection for each failed finding whose sentence has not been said yet."""
        found = []
        for report in reports:
            words = study_of(report.kind).letter_words
            failed = [finding for finding in report.findings if finding.status == "fail"]
            for finding in failed:
                if unsaid := self.new(report.kind, [finding.wording]):
                    found.append(self._objection(finding, unsaid[0], words))
        return found

    def _objection(self, finding: Finding, sentence: str, words: LetterWords) -> Objection:
        """Without a value, the finding's sentence would only repeat its meaning, so one stands for both."""
        if finding.value is None and finding.id in words.broken_limits:
            broken = str(words.broken_limits[finding.id]) % {"limit": finding.shown_limit(language())}
            return Objection("", broken, finding.clause)
        unsaid_meaning = self.sentences.new([str(words.meanings.get(finding.id, ""))])
        return Objection("".join(unsaid_meaning), sentence, finding.clause)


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
        "not_assessed": next((each.not_assessed for each in words if each.not_assessed), ""),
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
    changes: Mapping[str, Remedy],
    sentences: Sentences,
    has_annex: bool,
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
        "warnings": page.new_of(decided_on, lambda report: report.warnings),
    }
    if decision.approves:
        context |= _terms_of_approval(page, decision, decided_on, changes)
    else:
        context |= _ways_forward(page, decided_on)
    return context | {"terms": explanations_for(page.printed, has_annex=has_annex)}


def _terms_of_approval(
    page: _Page, decision: Decision, reports: list[Report], changes: Mapping[str, Remedy]
) -> dict[str, Any]:
    """What an approval demands: changes, values to measure, the rules' conditions and the engineer's own."""
    wordings, orders = [], []
    for kind, change in changes.items():
        if not _is_prescribed(change, reports):
            wordings += page.new(kind, [change.wording])
        orders += page.new(kind, [change.order] if change.order else [])
    return {
        "is_changed": bool(changes),
        "changes": wordings,
        "orders": orders,
        "works": page.new_of(reports, _to_be_built),
        "prescribed": page.new_of(reports, _to_be_measured),
        "settings": page.new_of(reports, _to_be_set),
        "alternatives_of": {},
        "conditions": [*page.new_of(reports, _conditions), *page.sentences.new(decision.condition_list)],
    }


def _is_prescribed(change: Remedy, reports: list[Report]) -> bool:
    """Whether the conditions of the changed plant's findings say all that the remedy's sentence does."""
    return any(
        change.kind in study_of(report.kind).letter_words.prescribed_remedies and _conditions(report)
        for report in reports
    )


def _prescribing(report: Report) -> list[tuple[Finding, Prescription]]:
    """The findings whose value the letter prescribes."""
    prescriptions = study_of(report.kind).prescriptions
    pairs = [(each, prescriptions[each.id]) for each in report.findings if each.id in prescriptions]
    return [(finding, prescription) for finding, prescription in pairs if prescription.if_unmeasured]


def _to_be_built(report: Report) -> list[Phrase]:
    """The sentences on what must be built before commissioning, whether it was applied for or is ordered."""
    works = study_of(report.kind).letter_words.works
    return [condition for each in report.findings if each.id in works for condition in each.conditions]


def _to_be_measured(report: Report) -> list[Phrase]:
    """The sentences with the values that must be measured after commissioning."""
    return [finding.wording for finding, prescription in _prescribing(report) if not prescription.is_setting]


def _to_be_set(report: Report) -> list[Phrase]:
    """The sentences with the values that must be set on the plant's devices."""
    settings = [finding for finding, prescription in _prescribing(report) if prescription.is_setting]
    return [condition for finding in settings for condition in finding.conditions]


def _conditions(report: Report) -> list[Phrase]:
    return [condition for finding in report.findings for condition in finding.conditions]


def _ways_forward(page: _Page, reports: list[Report]) -> dict[str, Any]:
    """What a changed design must keep, and the remedies of each failed study that lists them here."""
    failed = [report for report in reports if report.verdict == "fail"]
    listing = [report for report in failed if study_of(report.kind).letter_words.lists_remedies]
    return {
        "prescribed": page.new_of(failed, _to_be_measured),
        "alternatives_of": _alternatives(page, listing),
        "no_remedy": page.new_of(listing, lambda report: [report.no_remedy] if report.no_remedy else []),
        "fails_in_several_studies": len(listing) > 1,
    }


def _alternatives(page: _Page, reports: list[Report]) -> dict[str, list[tuple[str, str, Remedy]]]:
    """The remedies of each study, each with its name and its sentence before it.

    The letters run on from one study to the next, so that no name stands for two things.
    """
    indices = count()
    alternatives: dict[str, list[tuple[str, str, Remedy]]] = {report.kind: [] for report in reports}
    for report in reports:
        is_named = len(report.remedies) > 1  # a single remedy is no alternative
        for remedy in report.remedies:
            name = name_of_alternative(next(indices)) if is_named else ""
            sentence = " ".join(page.new(report.kind, [remedy.wording]))
            alternatives[report.kind].append((name, sentence, remedy))
    return alternatives


def name_of_alternative(index: int) -> str:
    """“Alternative A” for index 0, and so on. They have letters so that nobody takes them for steps."""
    return _("Alternative %(letter)s") % {"letter": chr(ord("A") + index)}
