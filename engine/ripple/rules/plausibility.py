"""A slip must not become a pass. This rule is ours."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from engine.case.faults import CaseError, format_path
from engine.case.ripple import RippleCase
from engine.report.document import Finding
from engine.ripple.doubts.doubt import UnusualValue, with_usual_values
from engine.ripple.doubts.site import installers_doubts, operators_doubts
from engine.ripple.rule import case_rule
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.ripple.trials import ruled, worsened
from engine.wording import Phrase, phrase

_UNSOLVED = phrase("The plant cannot be calculated with the usual values.")


@case_rule("plausibility", tor_d3="3, our addition", pne="3, our addition")
def plausibility(subjects: Sequence[SiteAtFrequency]) -> Iterator[Finding]:
    """One finding for all frequencies: `review` if the plant does not hold with the usual values."""
    site = subjects[0].site
    installers, operators = installers_doubts(site), operators_doubts(site)
    doubts = installers + operators
    if not doubts:
        return
    subjects[0].assumptions.append(phrase("The ranges outside which a value is unusual are ours."))
    sentences = list(_named(installers))
    if operators:
        # Applicants read findings, so the grid's values stand among the assumptions that they do not see.
        labels = list({each.label().render(): each.label() for each in operators}.values())
        sentences.append(phrase("In the operator's data: {fields}.", fields=labels))
    paths = [format_path(each.path) for each in doubts]
    for subject, outcome in _failures(subjects, doubts):
        wording = phrase("Some values are unusual, and with the usual ones the plant does not hold.")
        outcome = phrase("With the usual values: {result}", result=outcome)
        request = phrase("They must be corrected, or confirmed to an engineer.")
        yield subject.finding("plausibility", "review", wording, *sentences, outcome, request, missing=paths)
        return
    wording = phrase("Warning: some values are unusual. The usual ones would break no limit.")
    yield subjects[0].finding("plausibility", "info", wording, *sentences, warns=True)


def _named(doubts: Sequence[UnusualValue]) -> Iterator[Phrase]:
    """Elements with the same doubt share a sentence."""
    alike: dict[object, list[UnusualValue]] = defaultdict(list)
    for doubt in doubts:
        alike[doubt.kind, doubt.value, str(doubt.usual)].append(doubt)
    for first, *others in alike.values():
        yield first.told(others)


def _failures(
    subjects: Sequence[SiteAtFrequency], doubts: Sequence[UnusualValue]
) -> Iterator[tuple[SiteAtFrequency, Phrase]]:
    """Each kind of slip is tried alone, since two may hide each other, and then all of them together."""
    by_kind: dict[object, list[UnusualValue]] = defaultdict(list)
    for doubt in doubts:
        by_kind[doubt.kind].append(doubt)
    document = subjects[0].site.case.to_document()
    for tried in [*by_kind.values(), *([doubts] if len(by_kind) > 1 else [])]:
        try:
            case = RippleCase.model_validate(with_usual_values(document, tried))
        except CaseError:
            yield subjects[0], _UNSOLVED
            continue
        for subject in subjects:
            trial = subject.varied(case)
            failed = [finding for finding in trial.once(ruled) if finding.status == "fail"]
            for finding in failed + worsened(subject, trial):
                yield subject, finding.wording
