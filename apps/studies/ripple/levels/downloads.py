"""The downloads of the levels at all buses: of a survey, and of an assessment."""

from collections.abc import Collection
from dataclasses import dataclass

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET

from apps.accounts.access import SignedInRequest, allow
from apps.accounts.models import Role, User
from apps.applications.orders import ApplicationOrder
from apps.applications.selectors import applications_for
from apps.assessments.selectors import latest_assessment
from apps.downloads.orders import File, Order
from apps.downloads.views import to_the_download
from apps.grid.models import SupplyArea
from apps.jobs.services import JobError
from apps.networks.models import Survey
from apps.networks.selectors import is_large, latest_survey
from apps.reviews.selectors import shown_calculation, shown_with_result
from apps.studies.ripple.levels import workbooks
from apps.studies.ripple.levels.summary import survey_behind
from engine.progress import begin


@dataclass(frozen=True)
class LevelTable(Order):
    """The levels of a survey, as a workbook."""

    roles = (Role.ADMINISTRATOR, Role.ENGINEER)

    survey_id: int
    version_id: int

    def is_large(self) -> bool:
        return is_large(self.version_id)

    def may_be_about(self, application_ids: Collection[int]) -> bool:
        return False

    def prepare(self, user: User) -> File:
        begin(_("Reading the data"))
        job = Survey.objects.get(pk=self.survey_id)
        if job.found is None:
            raise JobError(_("There is no result to download at present."))
        return File("levels.xlsx", workbooks.survey_table(job.found, job.unserved))


@allow(*LevelTable.roles)
@require_GET
def level_table(request: SignedInRequest, pk: int) -> HttpResponse:
    """Have the levels of the area's latest survey made into a workbook."""
    area = get_object_or_404(SupplyArea, pk=pk)
    job = latest_survey(area)
    if job is None or not job.has_levels:
        raise Http404
    title = _("Levels in the network of %(area)s") % {"area": area.name}
    order = LevelTable(job.pk, job.version_id)
    return to_the_download(request, order, title=title, back_url=reverse("network", args=[pk]))


@dataclass(frozen=True)
class BusTable(ApplicationOrder):
    """The levels at each bus, without and with the installation of an application, as a workbook."""

    roles = (Role.ENGINEER,)

    version_id: int

    def is_large(self) -> bool:
        return is_large(self.version_id)

    def prepare(self, user: User) -> File:
        application = self.application()
        begin(_("Reading the data"))
        calculation = shown_calculation(application, latest_assessment(application))
        report = calculation.whole_report_of("ripple")
        if report is None or not report.network:
            raise JobError(_("There is no result to download at present."))
        job = survey_behind(calculation.cases["ripple"], report)
        table = workbooks.assessment_table(report.network, job.unserved if job else None)
        return File(f"{application}-buses.xlsx", table)


@allow(*BusTable.roles)
@require_GET
def bus_table(request: SignedInRequest, pk: int) -> HttpResponse:
    """Have the levels of an application's assessment made into a workbook."""
    application = get_object_or_404(applications_for(request.user), pk=pk)
    shown = shown_with_result(application)
    case = shown.cases.get("ripple") if shown else None
    if case is None or "network" not in case["grid"]:
        raise Http404
    order = BusTable(pk, int(case["grid"]["network"]["version"]))
    title = _("Levels in the network for %(application)s") % {"application": application}
    return to_the_download(request, order, title=title, back_url=application.get_absolute_url())
