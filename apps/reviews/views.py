from django.contrib import messages
from django.core.exceptions import ValidationError
from django.core.paginator import Paginator
from django.http import Http404, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET, require_POST

from apps.accounts.access import SignedInRequest, allow
from apps.accounts.models import Role
from apps.applications.forms import ApplicationForm
from apps.applications.models import Application
from apps.applications.selectors import applications_for
from apps.assessments import services as assessments
from apps.assessments.forms import DecisionForm
from apps.assessments.selectors import latest_assessment
from apps.installations.diagram import diagram
from apps.reviews import services
from apps.reviews.context import review_context
from apps.reviews.selectors import application_list, progress_of

_PAGE_SIZE = 25


@allow(*Role)
@require_GET
def home(request: SignedInRequest) -> HttpResponse:
    if request.user.is_administrator:
        return redirect("areas")
    show, search = request.GET.get("show", "all"), request.GET.get("q", "").replace("\0", "")
    pages = Paginator(application_list(request.user, show=show, search=search), _PAGE_SIZE)
    context = {"page": pages.get_page(request.GET.get("page")), "show": show, "search": search}
    return render(request, "reviews/list.html", context)


@allow(Role.INSTALLER)
def apply(request: SignedInRequest, pk: int | None = None) -> HttpResponse:
    if request.method == "POST":
        form = ApplicationForm(request.POST)
        if submission := form.submission():
            return redirect(services.submit(submission, user=request.user, now=timezone.now()))
    else:
        form = ApplicationForm() if pk is None else ApplicationForm.copy_of(_visible(request, pk))
    drawing = diagram(
        form.description.trees["equipment"].document(), form.point.nominal_kv if form.point else None
    )
    return render(
        request, "reviews/apply.html", {"form": form, "diagram": drawing, "refused": request.method == "POST"}
    )


@allow(Role.INSTALLER, Role.ENGINEER)
@require_GET
def application(request: SignedInRequest, pk: int) -> HttpResponse:
    return render(request, "reviews/application.html", review_context(_visible(request, pk), request.user))


@allow(Role.INSTALLER, Role.ENGINEER)
@require_GET
def progress(request: SignedInRequest, pk: int) -> HttpResponse:
    """Polled while a job is under way. Answers with the new content once something has changed."""
    found = _visible(request, pk)
    if progress_of(found).stamp == request.GET.get("seen"):
        return HttpResponse(status=204)
    return render(request, "reviews/review.html", review_context(found, request.user))


@allow(Role.ENGINEER)
@require_POST
def decide(request: SignedInRequest, pk: int) -> HttpResponse:
    found, form = _visible(request, pk), DecisionForm(request.POST)
    if form.is_valid():
        try:
            services.decide(found, **form.cleaned_data, user=request.user, now=timezone.now())
        except ValidationError as error:
            form.add_error(None, error)
        else:
            return redirect(found)
    context = review_context(_visible(request, pk), request.user)
    form.refer_to(context["assessment"])
    return render(request, "reviews/application.html", context | {"decision_form": form})


@allow(Role.ENGINEER)
@require_POST
def assess_again(request: SignedInRequest, pk: int) -> HttpResponse:
    found = _visible(request, pk)
    allowance = {"allow": True, "withdraw": False}.get(request.POST.get("transformer_as_base", ""))
    assessments.assess_again(found, transformer_as_base=allowance, now=timezone.now())
    return redirect(found)


@allow(Role.INSTALLER, Role.ENGINEER)
@require_POST
def apply_remedy(request: SignedInRequest, pk: int, assessment_id: int, kind: str) -> HttpResponse:
    found = _visible(request, pk)
    if not assessments.apply_remedy(
        found, assessment_id=assessment_id, kind=kind, user=request.user, now=timezone.now()
    ):
        messages.info(request, _("The application had already moved on. This is how it stands now."))
    return redirect(found)


@allow(Role.INSTALLER, Role.ENGINEER)
@require_POST
def retry(request: SignedInRequest, pk: int) -> HttpResponse:
    found = _visible(request, pk)
    services.retry_failed(found, now=timezone.now())
    return redirect(found)


@allow(Role.ENGINEER)
@require_GET
def document(request: SignedInRequest, pk: int, name: str) -> HttpResponse:
    found = _visible(request, pk)
    content = getattr(latest_assessment(found), name)
    if content is None:
        raise Http404
    disposition = f'attachment; filename="{found.reference}-{name}.json"'
    return JsonResponse(content, headers={"Content-Disposition": disposition})


def _visible(request: SignedInRequest, pk: int) -> Application:
    return get_object_or_404(applications_for(request.user), pk=pk)
