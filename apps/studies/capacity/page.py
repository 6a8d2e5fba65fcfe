"""What an application's page shows of the grid's capacity."""

from django.utils.translation import gettext as _

from apps.case_forms.paths import Document
from apps.studies.base import Context
from apps.studies.capacity.charts import grid_charts
from apps.studies.capacity.remedy_kinds import OWN_REMEDIES
from apps.studies.capacity.room import room_for
from engine import Report


def of_the_findings(case: Document, report: Report) -> Context:
    """What fits, and the word beside a value that is a bound. In this study, each is an upper one."""
    room = room_for(case, report)
    return {"room": room, "told_findings": room.reason_ids if room else [], "bound_label": _("at most")}


def of_the_report(case: Document, report: Report) -> Context:
    """What fits, the remedies and the charts. An applicant's report has no curves and no other buses."""
    return {
        **of_the_findings(case, report),
        "remedies": [each for each in report.remedies if each.kind in OWN_REMEDIES],
        "other_buses": [each for each in report.remedies if each.kind not in OWN_REMEDIES],
        "charts": grid_charts(report),
        "curves": report.curves.capacity,
    }
