"""An engineer changes any value of a case and compares. The application is not touched."""

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.http import require_GET

from apps.accounts.access import SignedInRequest, allow
from apps.accounts.models import Role
from apps.assessments.models import Assessment, Trial
from apps.assessments.services import queue_trial
from apps.installations.diagram import diagram
from apps.installations.forms import typed_so_far
from apps.studies.ripple.charts import comparison_chart
from apps.studies.ripple.what_if.comparison import changed_values, paired_findings
from apps.studies.ripple.what_if.forms import TrialForm


@allow(Role.ENGINEER)
def what_if(request: SignedInRequest, pk: int, trial_pk: int | None = None) -> HttpResponse:
    """Show the case of an assessment, or of an earlier trial, in a form. Posting queues a trial."""
    assessment = get_object_or_404(Assessment, pk=pk, reports__has_key="ripple")
    start = assessment if trial_pk is None else get_object_or_404(Trial, pk=trial_pk, assessment=assessment)
    form = TrialForm(request.POST if request.method == "POST" else None, case=start.cases["ripple"])
    if form.is_valid():
        queued = queue_trial(assessment, form.case(), user=request.user, now=timezone.now())
        return redirect("trial", queued.pk)
    context = {
        "application": assessment.revision.application,
        "form": form,
        "diagram": diagram(typed_so_far(form.document_form), None),
    }
    return render(request, "studies/ripple/what_if/form.html", context)


@allow(Role.ENGINEER)
@require_GET
def trial(request: SignedInRequest, pk: int) -> HttpResponse:
    """Show a trial beside its assessment, once it is calculated."""
    found = get_object_or_404(Trial, pk=pk)
    assessment = found.assessment
    context: dict[str, object] = {"trial": found, "application": assessment.revision.application}
    before, after = assessment.report_of("ripple"), found.report_of("ripple")
    if before and after:
        context |= {
            "before": before,
            "report": after,
            "changes": changed_values(assessment.cases["ripple"], found.cases["ripple"]),
            "pairs": paired_findings(before, after),
            "chart": comparison_chart(before, after),
        }
    return render(request, "studies/ripple/what_if/trial.html", context)
