"""The mildest change of each kind with which a failing case holds."""

from collections.abc import Iterable, Sequence
from itertools import product
from typing import Literal

from engine.case.faults import CaseError
from engine.case.ripple import RippleCase
from engine.report import Finding, Remedy, verdict_of
from engine.ripple.curves import remedy_curve
from engine.ripple.findings import findings_of, is_cleared, studies_of
from engine.ripple.remedies.banks import combined_detunings, other_detunings, smaller_banks
from engine.ripple.remedies.blocking import blocking_circuits
from engine.ripple.remedies.changes import Document, Proposal, changed
from engine.ripple.site import Site
from engine.ripple.study import Study
from engine.wording import joined, phrase

MISTUNING_PCT = 2
# Trials of each kind, times elements. A count, not a time, so that a case has one answer.
_EFFORT, _LEAST_TRIALS = 1500, 12
_MOST_CIRCUITS_MISTUNED_APART = 3

Kind = Literal["detuning", "combined_detuning", "blocking_circuit", "smaller_bank"]


def remedies_for(study: Study, findings: list[Finding]) -> list[Remedy]:
    site, failed = study.site, [finding for finding in findings if finding.status == "fail"]
    failing_hz = [hz for hz in site.grid.ripple_hz if any(finding.frequency_hz == hz for finding in failed)]
    kinds: dict[Kind, Iterable[Proposal]] = {
        "detuning": other_detunings(site),
        "combined_detuning": combined_detunings(site),
        "blocking_circuit": blocking_circuits(study, failing_hz),
        "smaller_bank": smaller_banks(site),
    }
    document, trials = site.case.to_document(), max(_LEAST_TRIALS, _EFFORT // len(site.places))
    found = {kind: _Search(site, document, trials).mildest(proposals) for kind, proposals in kinds.items()}
    return [_remedy(kind, site, document, proposal, failed) for kind, proposal in found.items() if proposal]


class _Search:
    def __init__(self, site: Site, document: Document, trials: int) -> None:
        self.site, self.document, self.trials = site, document, trials

    def mildest(self, proposals: Iterable[Proposal]) -> Proposal | None:
        for proposal in proposals:
            if self.trials <= 0:
                return None
            if proposal and self._holds(proposal):
                return self._without_needless(proposal)
        return None

    def _without_needless(self, proposal: Proposal) -> Proposal:
        """Each step is tried only at its two likeliest faults, and the outcome in full."""
        steps = [proposal]
        for change in reversed(proposal):
            fewer = [other for other in steps[-1] if other is not change]
            if (
                fewer
                and self.trials > 0
                and all(self._clears(fewer, each) for each in _mistunings(fewer)[:2])
            ):
                steps.append(fewer)
        return next(
            (
                step
                for step in steps[:0:-1]
                if all(self._clears(step, each) for each in _mistunings(step)[2:])
            ),
            proposal,
        )

    def _holds(self, proposal: Proposal) -> bool:
        return all(self._clears(proposal, mistunings) for mistunings in _mistunings(proposal))

    def _clears(self, proposal: Proposal, mistunings: Sequence[float]) -> bool:
        self.trials -= 1
        try:
            return is_cleared(
                RippleCase.model_validate(changed(self.document, proposal, mistunings)), self.site.attached
            )
        except CaseError:  # past a limit of size or depth
            return False


def _mistunings(proposal: Proposal) -> list[Sequence[float]]:
    """The worst come first, since most proposals fail on them."""
    if not proposal[0].can_be_mistuned:
        return [()]
    sides = 1 - MISTUNING_PCT / 100, 1 + MISTUNING_PCT / 100
    together = [(side,) * len(proposal) for side in sides]
    corners = product(sides, repeat=len(proposal)) if len(proposal) <= _MOST_CIRCUITS_MISTUNED_APART else ()
    return [*together, *(corner for corner in corners if corner not in together), ()]


def _remedy(kind: Kind, site: Site, document: Document, proposal: Proposal, failed: list[Finding]) -> Remedy:
    case = changed(document, proposal)
    studies = studies_of(RippleCase.model_validate(case), site.attached)
    findings = findings_of(studies)
    mended = {(finding.id, finding.frequency_hz) for finding in failed}
    wording = joined([change.summary for change in proposal])
    details = [detail for change in proposal for detail in change.details]
    if kind in ("detuning", "combined_detuning"):
        details.append(
            phrase("Reactors usually cannot be added to existing capacitors, since their voltage rises.")
        )
    if kind == "blocking_circuit":
        details.append(
            phrase("If the reactor is built as a transformer, a smaller capacitor on its secondary will do.")
        )
        details.append(phrase("It still holds when mistuned by ±{mistuning} %.", mistuning=MISTUNING_PCT))
    for finding in [each for each in findings if each.id == "harmonic_resonance" and each.working][:1]:
        details.append(joined([finding.wording, *finding.notes]))
    return Remedy(
        kind=kind,
        summary=wording.render(),
        wording=wording,
        details=details,
        verdict=verdict_of(findings),
        findings=[
            each for each in findings if each.status == "review" or (each.id, each.frequency_hz) in mended
        ],
        curve=remedy_curve(studies),
        case=case,
    )
