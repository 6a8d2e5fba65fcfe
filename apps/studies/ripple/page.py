"""What an application's page shows of ripple control."""

from django.utils.translation import gettext as _

from apps.case_forms.paths import Document
from apps.installations.diagram import diagram
from apps.installations.ratings import emissions
from apps.studies.base import Context
from apps.studies.parts import PLANT
from apps.studies.ripple.charts import further_charts, main_charts, remedy_chart
from apps.studies.ripple.curves import REMEDY_NAMES
from apps.studies.ripple.disclosure import applicants_case
from apps.studies.ripple.levels.summary import levels_views
from engine import CaseError, Report, parse_case
from engine.statements import contradicted_statements


def of_the_plant(case: Document) -> Context:
    """The installation as it was described. This is shown before there is a report too."""
    installation = case["installation"]
    nominal_kv = case["grid"]["nominal_kv"]
    return {
        "case": applicants_case(case),
        "nominal_kv": nominal_kv,
        "diagram": diagram(installation["equipment"], nominal_kv),
        "statements": _statements(case),
        "emissions": emissions(installation),
    }


def of_the_report(case: Document, report: Report) -> Context:
    """The charts and remedies. An applicant's report has no network, so they get no view of one."""
    failed = [finding for finding in report.findings if finding.status == "fail"]
    return {
        "charts": list(main_charts(report)),
        "further_charts": further_charts(report),
        "network_views": list(levels_views(case, report)) if report.network else [],
        "remedies": [(REMEDY_NAMES[remedy.kind], remedy) for remedy in report.remedies],
        "remedy_chart": remedy_chart(report),
        "share_fails": any(step.name == "share_pct" for finding in failed for step in finding.working),
    }


def _statements(case: Document) -> list[str]:
    """A sentence for each box that the installer ticked, marked if the equipment contradicts it."""
    ticked = [name for name, value in case["installation"].items() if value is True]
    contradicted = _contradicted(case) if ticked else set()
    mark = " " + _("The equipment contradicts this.")
    return [PLANT.statement((name,)) + (mark if name in contradicted else "") for name in ticked]


def _contradicted(case: Document) -> set[object]:
    """The names of the ticked boxes that the equipment contradicts."""
    try:
        return {fault.path[-1] for fault in contradicted_statements(parse_case(case))}
    except CaseError:  # the assessment says what is wrong with the case
        return set()
