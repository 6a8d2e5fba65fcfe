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
from engine.wording import mark as _

TE_1 = "SfB TE 1 (2024)"
TE_3 = "SfB TE 3 (2005)"
# What a finding on a pipe's voltage to soil cites, since neither its limit nor its model is in TE 1 or TE 3.
OF_THE_OPERATOR = _("The operator's limit, and a model of ours")

Check = TypeVar("Check", bound=Callable[..., Iterable[Finding]])


@dataclass(frozen=True)
class InterferenceRule:
    """A function that gives at most one finding, and what that finding cites."""

    check: Callable[..., Iterable[Finding]]
    title: str  # in English
    clause: str  # with the name of its source


# Each rule by the id of its finding. It is complete once `engine.interference.findings` has been imported.
RULES: dict[str, InterferenceRule] = {}


def rule(
    finding_id: str, title: str, *, te_1: str = "", te_3: str = "", ours: str = ""
) -> Callable[[Check], Check]:
    """Enters a function in `RULES` as the rule that gives this finding. Its clause is in TE 1 or in TE 3.

    A finding that neither source asks for cites the nearest clause: "2.1.1, our addition". Where even that
    would mislead, `ours` says what the finding rests on.
    """
    clauses = [each for each in (te_1 and f"{TE_1}, {te_1}", te_3 and f"{TE_3}, {te_3}", ours) if each]
    if len(clauses) != 1:
        raise TypeError(f"The rule {finding_id} needs a clause in exactly one source.")
    (clause,) = clauses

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
