"""What a letter shows of the grid's capacity. It has no chart, since each would show other buses."""

from apps.case_forms.paths import Document
from apps.core.language import say
from apps.studies.base import Context
from apps.studies.capacity.remedy_kinds import OWN_REMEDIES
from apps.studies.capacity.room import room_for
from engine import Report


def context_of(case: Document, report: Report) -> Context:
    """What fits at the connection point, and whether the grid's loading could be calculated at all."""
    # The two hosting capacities are there only if both load cases have a solution.
    hosting_capacities = [
        each for each in report.findings if each.id in ("hosting_feed_in", "hosting_demand")
    ]
    return {
        "room": room_for(case, report),
        "has_load_flows": len(hosting_capacities) == 2,
    }


def remedies_in_detail(report: Report) -> list[tuple[str, list[str]]]:
    """The name and the details of each remedy that has any. Page 1 has said what each is."""
    detailed = [remedy for remedy in report.remedies if remedy.details]
    return [(str(OWN_REMEDIES[remedy.kind]), [say(each) for each in remedy.details]) for remedy in detailed]
