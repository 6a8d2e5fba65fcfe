"""An engineer changes any value of a case and compares. The application is not touched."""

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.http import require_GET

from apps.accounts.access import SignedInRequest, allow
from apps.accounts.models import Role
from apps.assessments.charts import comparison_chart
from apps.assessments.comparison import changed_values, paired_findings
from apps.assessments.forms import TrialForm
from apps.assessments.models import Assessment, Trial
from apps.assessments.services import queue_trial
from apps.core.pages import job_page
from apps.installations.diagram import diagram


@allow(Role.ENGINEER)
def what_if(request: SignedInRequest, pk: int, trial_pk: int | None = None) -> HttpResponse:
    assessment = get_object_or_404(Assessment, pk=pk, report__isnull=False)
    start = assessment if trial_pk is None else get_object_or_404(Trial, pk=trial_pk, assessment=assessment)
    form = TrialForm(request.POST if request.method == "POST" else None, case=start.case or {})
    if form.is_valid():
        return redirect(
            "trial", queue_trial(assessment, form.case(), user=request.user, now=timezone.now()).pk
        )
    context = {
        "application": assessment.revision.application,
        "form": form,
        "diagram": diagram(form.parts.trees["equipment"].document(), None),
    }
    return render(request, "pages/application/what_if.html", context)


@allow(Role.ENGINEER)
@require_GET
def trial(request: SignedInRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(Trial, pk=pk)
    assessment = found.assessment
    context: dict[str, object] = {"trial": found, "application": assessment.revision.application}
    if found.case and found.result and assessment.case and assessment.result:
        context |= {
            "before": assessment.result,
            "report": found.result,
            "changes": changed_values(assessment.case, found.case),
            "pairs": paired_findings(assessment.result, found.result),
            "chart": comparison_chart(assessment.result, found.result),
        }
    return job_page(request, found, "pages/application/trial.html", context)
