"""The mildest change of each kind with which a failing case holds, also with real parts."""

import copy
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import product
from typing import Literal, assert_never

from engine.case.documents import Document
from engine.case.faults import CaseError
from engine.case.ripple import RippleCase
from engine.circuit.deviation import Deviation
from engine.findings import at_least, at_most
from engine.progress import counted, listening
from engine.report.document import Finding, Remedy, verdict_of
from engine.ripple.blocking import greatest_drop_pct
from engine.ripple.curves import remedy_curve
from engine.ripple.findings import at_each_frequency, findings_of
from engine.ripple.remedies.blocking import blocking_circuits
from engine.ripple.remedies.changes import Proposal, changed
from engine.ripple.remedies.detuning import combined_detunings, other_detunings
from engine.ripple.remedies.orders import order_for
from engine.ripple.remedies.smaller import smaller_banks
from engine.ripple.site import Site
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.ripple.trials import any_ruled, corners, mistunings, ruled_with, worsened
from engine.wording import Phrase, joined, phrase

# Assessments for each kind, times elements. A count, not a time, so that a case has one answer.
_EFFORT = 2500
_LEAST_ATTEMPTS = 20
_SMALL_LOSS = 0.25  # of a bank's output

Kind = Literal["detuning", "combined_detuning", "blocking_circuit", "smaller_bank"]


def remedies_for(subject: SiteAtFrequency, findings: list[Finding]) -> list[Remedy]:
    """At most one remedy of each kind for a failing site. The first is the one to recommend."""
    site = subject.site
    failed = [finding for finding in findings if finding.status == "fail"]
    failing_hz = [hz for hz in site.grid.ripple_hz if any(finding.frequency_hz == hz for finding in failed)]
    kinds: dict[Kind, Iterable[Proposal]] = {
        "detuning": other_detunings(site),
        "combined_detuning": combined_detunings(site),
        "blocking_circuit": blocking_circuits(subject, failing_hz),
        "smaller_bank": smaller_banks(site),
    }
    document = site.case.to_document()
    found = []
    for kind, proposals in counted(kinds.items(), phrase("Seeking remedies")):
        with listening(None):  # a trial in a network would report its own steps
            trial = _RemedySearch(subject, document).mildest(proposals)
            if trial:
                remedy = _remedy(kind, trial, failed)
                needs_review = remedy.verdict != "pass"
                order = needs_review, _rank(kind, trial.proposal)
                found.append((order, remedy))
    ranked = [remedy for _order, remedy in sorted(found, key=lambda each: each[0])]
    return [remedy.model_copy(update={"recommended": remedy is ranked[0]}) for remedy in ranked]


def _rank(kind: Kind, proposal: Proposal) -> int:
    """The lower, the better. Stock parts come before parts made to order, and losing much output is last."""
    match kind:
        case "detuning":
            return 0
        case "smaller_bank":
            loses_little = all(at_most(change.lost_share, _SMALL_LOSS) for change in proposal)
            return 1 if loses_little else 4
        case "combined_detuning":
            return 2
        case "blocking_circuit":
            return 3
        case _:
            assert_never(kind)


class _Trial:
    """A proposal, carried out. It keeps its subjects, so that no check repeats an earlier one's work."""

    def __init__(self, proposal: Proposal, document: Document, origin: Site) -> None:
        """Raises `CaseError` if the changed case is past a limit of size or depth."""
        self.proposal = proposal
        self.document = changed(document, proposal)
        self.subjects = at_each_frequency(RippleCase.model_validate(self.document), origin.attached, origin)

    @cached_property
    def fails_as_rated(self) -> bool:
        return any(any_ruled(subject, _fails) for subject in self.subjects)

    def worsens_with(self, deviation: Deviation) -> bool:
        return any(worsened(subject, ruled_with(subject, deviation)) for subject in self.subjects)


class _RemedySearch:
    """The search among the proposals of one kind, with a limited number of assessments to spend."""

    def __init__(self, subject: SiteAtFrequency, document: Document) -> None:
        self.subject = subject
        self.document = document
        self.attempts_left = max(_LEAST_ATTEMPTS, _EFFORT // len(subject.site.places))
        self.drop_before_pct = greatest_drop_pct(subject, subject.site.top)

    def mildest(self, proposals: Iterable[Proposal]) -> _Trial | None:
        """The first proposal that holds, without its needless changes. A quick check comes first."""
        for proposal in proposals:
            if self.attempts_left <= 0:
                return None
            if promising := self._if_promising(proposal):
                for shortened in self._shortest_first(promising):
                    if self._holds(shortened):
                        return shortened
        return None

    def _shortest_first(self, trial: _Trial) -> Iterator[_Trial]:
        """The trial without each change that seems needless, and then with those put back one by one."""
        longer: list[Proposal] = []  # not their trials, which in a network hold much memory
        for change in reversed(trial.proposal):
            if self.attempts_left <= 0:
                break
            if promising := self._if_promising([other for other in trial.proposal if other is not change]):
                longer.append(trial.proposal)
                trial = promising
        yield trial
        for proposal in reversed(longer):
            yield _Trial(proposal, self.document, self.subject.site)

    def _if_promising(self, proposal: Proposal) -> _Trial | None:
        """The proposal's trial, if it changes anything, can be built, and holds in a quick check."""
        if not proposal:
            return None
        try:
            trial = _Trial(proposal, self.document, self.subject.site)
        except CaseError:
            return None
        most_drop_pct = max(self.subject.limit("blocking_drop_pct"), self.drop_before_pct)
        if not at_most(greatest_drop_pct(trial.subjects[0], trial.subjects[0].site.top), most_drop_pct):
            return None
        return trial if self._holds(trial, quickly=True) else None

    def _holds(self, trial: _Trial, quickly: bool = False) -> bool:
        """Whether no rule fails the changed case, and no finding gets worse within the parts' tolerances."""
        self.attempts_left -= 1
        if trial.fails_as_rated:
            return False
        for deviation in _deviations(trial.subjects[0].site, quickly):
            self.attempts_left -= 1
            if trial.worsens_with(deviation):
                return False
        return True


def _fails(finding: Finding) -> bool:
    """Whether the finding fails, or is a bound that may hide a failure."""
    is_open_bound = finding.status == "review" and finding.bound
    return finding.status == "fail" or (is_open_bound and not _cannot_fail(finding))


def _cannot_fail(bound: Finding) -> bool:
    """Whether a bound needs review only for another reason, such as a state that cuts the bus off."""
    if bound.value is None or bound.limit is None:
        return False
    if bound.id == "network_lowest_level":
        return at_least(bound.value, bound.limit)
    if bound.id == "network_highest_level":
        return at_most(bound.value, bound.limit)
    return bound.id == "transmitter_load"  # too much current only needs consent


def _deviations(site: Site, quickly: bool) -> list[Deviation]:
    """The deviations of the parts with which a remedy must still hold.

    They are the corners of the capacitors' tolerances with all blocking circuits mistuned alike, and then
    each mistuning and each corner alone. A quick check takes only the two with which most proposals fail.
    """
    all_mistunings = mistunings(site)
    all_corners = corners(site)
    alike = all_mistunings[:2]  # all too low, and all too high
    both = [replace(corner, tunings=mistuning.tunings) for corner, mistuning in product(all_corners, alike)]
    if not quickly:
        return [*both, *all_mistunings, *all_corners]
    if both:
        return both[:2]
    if alike:
        return alike
    return [*all_corners[:1], *all_corners[-1:]]


def _remedy(kind: Kind, trial: _Trial, failed: list[Finding]) -> Remedy:
    """The proposal as the report gives it, with the findings that it mends and those left to review."""
    proposal, subjects = trial.proposal, trial.subjects
    findings = findings_of(subjects)
    mended = {(finding.id, finding.frequency_hz) for finding in failed}
    wording = joined([change.summary for change in proposal])
    return Remedy(
        kind=kind,
        summary=wording.render(),
        wording=wording,
        order=order_for(proposal, subjects[0].site),
        details=[
            *(detail for change in proposal for detail in change.details),
            *_cautions(kind, subjects[0].site, findings),
        ],
        verdict=verdict_of(findings),
        findings=[
            each for each in findings if each.status == "review" or (each.id, each.frequency_hz) in mended
        ],
        curve=remedy_curve(subjects),
        case=copy.deepcopy(trial.document),  # or it would share its unchanged parts with the other remedies
    )


def _cautions(kind: Kind, site: Site, findings: Sequence[Finding]) -> list[Phrase]:
    """What the installer should know beside the changes themselves."""
    sentences = []
    match kind:
        case "detuning" | "combined_detuning":
            sentences.append(
                phrase("Reactors usually cannot be added to existing capacitors, since their voltage rises.")
            )
        case "blocking_circuit":
            mistuning = site.limits["blocking_tolerance_pct"]
            sentences.append(phrase("It still holds when mistuned by ±{mistuning} %.", mistuning=mistuning))
        case "smaller_bank":
            pass  # its summary already says how much compensation is lost
        case _:
            assert_never(kind)
    if site.capacitors:
        sentences.append(phrase("It holds within the tolerances of the capacitors and reactors."))
    resonances = [each for each in findings if each.id == "harmonic_resonance" and each.working]
    if resonances:
        sentences.append(joined([resonances[0].wording, *resonances[0].notes]))
    return sentences
