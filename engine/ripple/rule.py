"""What a rule is: a function that judges a site, and the clause that each rulebook has for it.

    @rule("plain_capacitors", tor_d3="4.1", pne="4.1")
    def plain_capacitors(subject: SiteAtFrequency) -> Iterator[Finding]:

The first paragraph of a rule's docstring is its description in docs/ripple-rules.md.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, assert_never

from engine.case.grid import VoltageLevel
from engine.circuit.elements import UnsolvableError
from engine.report.document import Finding

if TYPE_CHECKING:
    from engine.ripple.site_at_frequency import SiteAtFrequency

# A place in a rulebook as reports cite it, such as "4.1", or one such place for each voltage level.
# A finding that the rulebook does not ask for cites the nearest clause: "3, our addition".
Clause = str | Mapping[VoltageLevel, str]
IfUnsolvable = Literal["review", "omit"]

Check = Callable[["SiteAtFrequency"], Iterable[Finding]]
CaseCheck = Callable[[Sequence["SiteAtFrequency"]], Iterable[Finding]]


@dataclass(frozen=True)
class DeclaredFinding:
    """A finding that a rule may give."""

    id: str
    clauses: Mapping[str, Clause]  # by `Rulebook.keyword`
    if_unsolvable: IfUnsolvable


@dataclass(frozen=True)
class Rule:
    """A check of a site at one ripple frequency, and the findings that it may give."""

    check: Check
    gives: tuple[DeclaredFinding, ...]

    def __call__(self, subject: "SiteAtFrequency") -> list[Finding]:
        """Returns the rule's findings. Where it lacks data or cannot calculate, they say why."""
        try:
            return list(self.check(subject))
        except UnsolvableError as error:
            return self._unsolved(subject, error)

    def _unsolved(self, subject: "SiteAtFrequency", error: UnsolvableError) -> list[Finding]:
        findings = []
        for declared in self.gives:
            match declared.if_unsolvable:
                case "review":
                    request = subject.finding(declared.id, "review", error.wording, missing=error.missing)
                    findings.append(request)
                case "omit":
                    pass
                case _:
                    assert_never(declared.if_unsolvable)
        return findings


@dataclass(frozen=True)
class CaseRule:
    """A check that is made once for a case, and sees the site at all of its ripple frequencies."""

    check: CaseCheck
    gives: tuple[DeclaredFinding, ...]

    def __call__(self, subjects: Sequence["SiteAtFrequency"]) -> list[Finding]:
        """Returns the rule's findings. The check must deal with missing data itself."""
        return list(self.check(subjects))


def rule(
    finding_id: str, *, if_unsolvable: IfUnsolvable = "review", **clauses: Clause
) -> Callable[[Check | Rule], Rule]:
    """Makes a function a rule that may give this finding. A rule with several has one `@rule` for each.

    `clauses` has the finding's clause under the keyword of each rulebook that uses the rule.

    If the function raises `UnsolvableError`, the finding is `review` and gives the error's reason. With
    `if_unsolvable="omit"` it is left out instead, which is safe only where another finding gives that reason.
    """
    declared = DeclaredFinding(finding_id, clauses, if_unsolvable)

    def declare(decorated: Check | Rule) -> Rule:
        if isinstance(decorated, Rule):
            return Rule(decorated.check, (declared, *decorated.gives))
        return Rule(decorated, (declared,))

    return declare


def case_rule(finding_id: str, **clauses: Clause) -> Callable[[CaseCheck], CaseRule]:
    """Makes a function a `CaseRule` that may give this finding. `clauses` is as for `rule`."""
    declared = DeclaredFinding(finding_id, clauses, if_unsolvable="review")
    return lambda check: CaseRule(check, (declared,))
