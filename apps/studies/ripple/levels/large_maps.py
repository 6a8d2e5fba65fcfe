"""The map of an assessment with many levels. A worker draws it once the application's page asks for it."""

from dataclasses import dataclass
from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET

from apps.accounts.access import SignedInRequest, allow
from apps.accounts.models import Role
from apps.applications.orders import ApplicationOrder
from apps.applications.selectors import applications_for
from apps.assessments.models import Assessment, ChangedPlant
from apps.downloads.orders import PageOrder
from apps.downloads.selectors import context_of
from apps.downloads.services import find_or_ask_for
from apps.networks.models import Survey
from apps.reviews.selectors import shown_with_result
from apps.studies.ripple.levels.summary import map_view, survey_behind
from engine.progress import begin


@dataclass(frozen=True)
class AssessmentMap(ApplicationOrder, PageOrder):
    """The `map`, as HTML, of a finished calculation at one of its frequencies."""

    roles = (Role.ENGINEER,)

    is_of_a_changed_plant: bool
    calculation_id: int
    frequency: int  # its place in the report's list
    survey_count: int  # of the network's version, since the places of the buses come from one

    def context(self) -> dict[str, Any]:
        begin(_("Reading the data"))
        model = ChangedPlant if self.is_of_a_changed_plant else Assessment
        calculation = model.objects.get(pk=self.calculation_id)
        case, report = calculation.cases["ripple"], calculation.whole_report_of("ripple")
        if report is None or self.frequency >= len(report.network or ()):
            return {"map": ""}
        job = survey_behind(case, report)
        begin(_("Drawing the map"))
        view = map_view(case, (report.network or [])[self.frequency], job)
        return {"map": render_to_string("studies/ripple/levels/map.html", {"map": view})}


@allow(*AssessmentMap.roles)
@require_GET
def assessment_map(request: SignedInRequest, pk: int, frequency: int) -> HttpResponse:
    """The part of an application's page that holds the map, or that waits for it."""
    shown = shown_with_result(get_object_or_404(applications_for(request.user), pk=pk))
    grid = shown.cases.get("ripple", {}).get("grid", {}) if shown else {}
    if shown is None or "network" not in grid or frequency >= len(grid["ripple_hz"]):
        raise Http404
    surveys = Survey.objects.filter(version=grid["network"]["version"], state=Survey.State.DONE)
    order = AssessmentMap(pk, isinstance(shown, ChangedPlant), shown.pk, frequency, surveys.count())
    download = find_or_ask_for(order, user=request.user, now=timezone.now())
    if drawn := context_of(download):
        return HttpResponse(drawn["map"])
    return render(request, "downloads/state.html", {"download": download, "again": request.path})
