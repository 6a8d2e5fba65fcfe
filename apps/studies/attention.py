"""Which findings a page must show, and which it may fold."""

from dataclasses import dataclass, field
from typing import assert_never

from engine import Finding, Report


@dataclass(frozen=True)
class PlacedFinding:
    """A finding, with the anchor by which a link reaches it."""

    finding: Finding
    anchor: str
    decides: bool  # whether the report's cause speaks of it


@dataclass(frozen=True)
class SortedFindings:
    """All findings of a report, each in exactly one list."""

    objections: list[PlacedFinding] = field(default_factory=list)  # they fail, need judgement or warn
    passed: list[PlacedFinding] = field(default_factory=list)
    information: list[PlacedFinding] = field(default_factory=list)
    not_applicable: list[PlacedFinding] = field(default_factory=list)

    @property
    def further_objections(self) -> list[PlacedFinding]:
        """Those of which the report's cause does not tell."""
        return [each for each in self.objections if not each.decides]

    def list_for(self, finding: Finding) -> list[PlacedFinding]:
        """The list to which a finding belongs."""
        if finding.warns:
            return self.objections
        match finding.status:
            case "fail" | "review":
                return self.objections
            case "pass":
                return self.passed
            case "info":
                return self.information
            case "not_applicable":
                return self.not_applicable
            case _:
                assert_never(finding.status)


def sorted_findings(report: Report) -> SortedFindings:
    """The report's findings by the attention that they need, each list in the report's order."""
    lists = SortedFindings()
    deciding = report.deciding_finding
    for number, finding in enumerate(report.findings, start=1):
        decides = finding is deciding and not finding.warns
        lists.list_for(finding).append(PlacedFinding(finding, f"{report.kind}-finding-{number}", decides))
    return lists
