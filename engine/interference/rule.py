"""What a rule is: a function that judges the voltages of a case, with the title and clause of its finding.

    @rule("noise", _("Noise"), te_3="3.3")
    def noise(induction: Induction) -> Iterator[Finding]:

The first paragraph of a rule's docstring is its description in docs/interference.md.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, TypeVar

from engine.findings import URGENCY, new_finding
from engine.report.document import Finding, Status
from engine.wording import Phrase, distinct

TE_1 = "SfB TE 1 (2024)"
TE_3 = "SfB TE 3 (2005)"
# A clause of TE 1. TE 3 has no limits for a pipeline, so its tables must not be cited for the operator's.
OF_PIPELINES = "3.2, our addition"

Check = TypeVar("Check", bound=Callable[..., Iterable[Finding]])


@dataclass(frozen=True)
class InterferenceRule:
    """A function that gives at most one finding, and what that finding cites."""

    check: Callable[..., Iterable[Finding]]
    title: str  # in English
    clause: str  # with the name of its source


# Each rule by the id of its finding. It is complete once `engine.interference.findings` has been imported.
RULES: dict[str, InterferenceRule] = {}


def rule(finding_id: str, title: str, *, te_1: str = "", te_3: str = "") -> Callable[[Check], Check]:
    """Enters a function in `RULES` as the rule that gives this finding. Its clause is in TE 1 or in TE 3.

    A finding that neither source asks for cites the nearest clause: "2.1.1, our addition".
    """
    if bool(te_1) == bool(te_3):
        raise TypeError(f"The rule {finding_id} needs a clause in exactly one source.")
    clause = f"{TE_1}, {te_1}" if te_1 else f"{TE_3}, {te_3}"

    def declare(check: Check) -> Check:
        RULES[finding_id] = InterferenceRule(check, title, clause)
        return check

    return declare


def finding(finding_id: str, status: Status, *sentences: Phrase, **figures: Any) -> Finding:
    """Returns a finding with its rule's title and clause. The first sentence must be able to stand alone."""
    declared = RULES[finding_id]
    return new_finding(finding_id, status, declared.title, declared.clause, sentences, **figures)


def worst_of(findings: Iterable[Finding]) -> Finding:
    """Returns the most urgent of the sources' findings, and among equals the highest against its limit."""

    def rank(found: Finding) -> tuple[int, float]:
        share_of_limit = (found.value or 0) / (found.limit or 1)
        return URGENCY.index(found.status), -share_of_limit

    return min(findings, key=rank)


def conditions_of(findings: Iterable[Finding]) -> list[Phrase]:
    """Returns the conditions of all these findings, each once."""
    return distinct(condition for found in findings for condition in found.conditions)
