"""An application's page, and what can be downloaded from it."""

from typing import Literal, assert_never

from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_GET

from apps.accounts.access import SignedInRequest, allow
from apps.accounts.models import Role
from apps.applications.attachments import download
from apps.applications.models import Application
from apps.applications.selectors import application_for, attachments_for
from apps.assessments.models import Assessment
from apps.assessments.selectors import latest_assessment
from apps.core.json_field import DocumentEncoder
from apps.core.verbatim import written_verbatim
from apps.jobs import progress as job_progress
from apps.pages.application.context import review_context
from apps.reviews.selectors import progress_of, shown_calculation
from apps.studies.lookup import study_of


@allow(Role.INSTALLER, Role.ENGINEER)
@require_GET
def application(request: SignedInRequest, pk: int) -> HttpResponse:
    """The page of an application."""
    context = review_context(visible_application(request, pk), request.user)
    return render(request, "pages/application/application.html", context)


@allow(Role.INSTALLER, Role.ENGINEER)
@require_GET
def progress(request: SignedInRequest, pk: int) -> HttpResponse:
    """The page's new content if a job has moved on, or else a 204. The page polls this while jobs run."""
    found = visible_application(request, pk)
    jobs = progress_of(found)
    if jobs.stamp == request.GET.get("seen"):
        return _news_of(request, jobs.assessment)
    # Read again: the job that has just ended may have changed it.
    context = review_context(visible_application(request, pk), request.user)
    return render(request, "pages/application/review.html", context)


def _news_of(request: SignedInRequest, assessment: Assessment) -> HttpResponse:
    """The box of a running assessment if that has come further, so that the rest of the page stays put."""
    shown = request.GET.get("noted")  # None if the page has no such box
    noted = job_progress.progress_of(assessment)
    if shown is None or noted is None or noted.stamp == shown:
        return HttpResponse(status=204)
    response = render(request, "pages/application/calculating.html", {"assessment": assessment})
    response["HX-Retarget"], response["HX-Reswap"] = "#pending", "outerHTML"
    return response


@allow(Role.ENGINEER)
@require_GET
def document(request: SignedInRequest, pk: int, kind: str, name: Literal["case", "report"]) -> HttpResponse:
    """One study's case or report as a file, whole and as the worker wrote it."""
    found = visible_application(request, pk)
    calculation = shown_calculation(found, latest_assessment(found, brief=name == "case"))
    match name:
        case "case":
            content = calculation.cases.get(kind)
        case "report":
            content = calculation.document_of(kind)
        case _:
            assert_never(name)
    if content is None:
        raise Http404
    prefix = study_of(kind).download_prefix.replace("-", "_")
    disposition = f'attachment; filename="{found.reference}-{prefix}{name}.json"'
    body = written_verbatim(lambda plain: DocumentEncoder().encode(plain).encode(), content)
    return HttpResponse(body, content_type="application/json", headers={"Content-Disposition": disposition})


@allow(Role.INSTALLER, Role.ENGINEER)
@require_GET
def attachment(request: SignedInRequest, pk: int) -> FileResponse:
    """An attached file that the user may see, as a download."""
    return download(get_object_or_404(attachments_for(request.user), pk=pk))


def visible_application(request: SignedInRequest, pk: int) -> Application:
    """The application with this id. Raises `Http404` if the user may not see it."""
    found = application_for(request.user, pk)
    if found is None:
        raise Http404
    return found
