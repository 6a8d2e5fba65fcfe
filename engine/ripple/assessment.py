"""From a ripple case to its report."""

from typing import TYPE_CHECKING

from engine.case.network import Network
from engine.case.ripple import RippleCase
from engine.findings import leading_finding
from engine.progress import announce, begin
from engine.report.document import Contribution, Finding, Report, verdict_of
from engine.ripple.assumptions import assumptions_of
from engine.ripple.curves import curves_of
from engine.ripple.emissions import effective_emissions, has_unknown_emissions
from engine.ripple.findings import at_each_frequency, findings_of
from engine.ripple.generation import allowances
from engine.ripple.network_report import levels_of
from engine.ripple.opening.words import opening_of
from engine.ripple.remedies.search import remedies_for
from engine.ripple.rulebooks import RULEBOOKS
from engine.ripple.rules.disturbance import voltage_pct
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.version import __version__
from engine.wording import Phrase, phrase

if TYPE_CHECKING:
    from engine.ripple.network import Attached

_NO_REMEDY = phrase(
    "No detuning, blocking circuit or smaller bank that was tried makes this installation hold. "
    "It needs a design of its own, agreed with the operator."
)
_EMIT_LESS = phrase(
    "The equipment must emit less near the ripple signal. Its maker may be able to change a setting, or "
    "another type may be needed."
)


def assess(case: RippleCase, network: Network | None) -> Report:
    """Apply the case's rulebook at each of its ripple frequencies, and seek remedies if it fails."""
    begin(phrase("Calculating"))
    subjects = at_each_frequency(case, _attached(case, network))
    findings = findings_of(subjects)
    verdict = verdict_of(findings)
    announce(case.kind, verdict)
    rulebook = subjects[0].rulebook
    deciding = leading_finding(findings, verdict)
    remedies = remedies_for(subjects[0], findings) if verdict == "fail" else []
    begin(phrase("Drawing the curves"))
    opening = opening_of(subjects, findings, deciding, remedies)
    return Report(
        kind="ripple",
        verdict=verdict,
        message=deciding.wording.render(),
        wording=deciding.wording,
        cause=opening.cause,
        gist=opening.gist,
        findings=findings,
        assumptions=assumptions_of(subjects),
        remedies=remedies,
        no_remedy=_advice_on(findings) if verdict == "fail" and not remedies else None,
        contribution=_contribution(subjects[0]),
        network=list(filter(None, map(levels_of, subjects))) or None,
        curves=curves_of(subjects),
        engine_version=__version__,
        rulebook=rulebook.id,
        edition=rulebook.edition,
    )


def _advice_on(findings: list[Finding]) -> Phrase:
    """What to say of a failure that no remedy mends."""
    failed = [finding for finding in findings if finding.status == "fail"]
    only_emits = all(finding.id.startswith("disturbance") for finding in failed)
    return _EMIT_LESS if only_emits else _NO_REMEDY


def _attached(case: RippleCase, network: Network | None) -> "Attached | None":
    """The site's place in the network, if the case names one."""
    if not (network and case.grid.network):
        return None
    from engine.ripple.network import Attached  # SciPy would slow every other case

    return Attached(network, case.grid.network, case.grid, RULEBOOKS[case.rulebook].motor_reactance_factor)


def _contribution(subject: SiteAtFrequency) -> Contribution:
    """What the installation adds to its supply area's generation and emissions, once it is approved."""
    emissions = []
    for emission in effective_emissions(subject.site):
        voltage = voltage_pct(emission, subject.site.grid)
        if voltage is None:
            emissions.append({"frequency_hz": emission.frequency_hz, "current_a": emission.current_a or 0})
        else:
            emissions.append({"frequency_hz": emission.frequency_hz, "voltage_pct": min(voltage, 100)})
    generation_kva = max((allowance.kva for allowance in allowances(subject)), default=0)
    is_in_doubt = has_unknown_emissions(subject.site)
    return Contribution(generation_kva=generation_kva, emissions=emissions, emissions_unknown=is_in_doubt)
