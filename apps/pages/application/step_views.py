"""What people do on an application's page."""

from django.contrib import messages
from django.core.exceptions import PermissionDenied, ValidationError
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST

from apps.accounts.access import SignedInRequest, allow
from apps.accounts.models import Role
from apps.applications.workflow import RULES, ConflictError
from apps.assessments import changed_plants
from apps.assessments import services as assessments
from apps.pages.application.context import review_context
from apps.pages.application.forms import StepForm
from apps.pages.application.steps import STEPS, Offer, form_of
from apps.pages.application.views import visible_application
from apps.reviews import services

_STEPS_IN_THE_TIMELINE = ("message", "note")  # after these, the page opens where their forms are
_ALLOWANCE_BUTTONS = {"allow": True, "withdraw": False}


@allow(Role.INSTALLER, Role.ENGINEER)
@require_POST
def take_step(request: SignedInRequest, pk: int, name: str) -> HttpResponse:
    """Take the step of this name with what its form holds, or show the page again with why it was refused."""
    if request.user.role not in RULES[name].roles:
        raise PermissionDenied
    found = visible_application(request, pk)
    form = form_of(name, found, request.POST, request.FILES)
    if form.is_valid():
        try:
            STEPS[name].service(found, **form.cleaned_data, user=request.user, now=timezone.now())
        except ValidationError as error:
            place_faults(error, form)
        else:
            anchor = "#timeline" if name in _STEPS_IN_THE_TIMELINE else ""
            return redirect(found.get_absolute_url() + anchor)
    return page_with_form(request, pk, name, form)


@allow(Role.ENGINEER)
@require_POST
def assess_again(request: SignedInRequest, pk: int) -> HttpResponse:
    """Assess the application with today's data. The button may also give or withdraw the allowance."""
    found = visible_application(request, pk)
    # The plain button sends no value, which leaves the allowance as it is.
    allowance = _ALLOWANCE_BUTTONS.get(request.POST.get("transformer_as_base", ""))
    try:
        assessments.assess_again(found, transformer_as_base=allowance, user=request.user, now=timezone.now())
    except ConflictError as error:
        messages.info(request, error.message)
    return redirect(found)


@allow(Role.INSTALLER, Role.ENGINEER)
@require_POST
def apply_remedy(request: SignedInRequest, pk: int, assessment_id: int, kind: str) -> HttpResponse:
    """Revise the application so that it carries out one of the assessment's remedies."""
    found = visible_application(request, pk)
    try:
        assessments.apply_remedy(
            found, assessment_id=assessment_id, kind=kind, user=request.user, now=timezone.now()
        )
    except ConflictError as error:
        messages.info(request, error.message)
    return redirect(found)


@allow(Role.ENGINEER)
@require_POST
def make_condition(request: SignedInRequest, pk: int, assessment_id: int, kind: str) -> HttpResponse:
    """Choose one of the assessment's remedies as the condition of an approval."""
    found = visible_application(request, pk)
    try:
        changed_plants.make_condition(
            found, assessment_id=assessment_id, kind=kind, user=request.user, now=timezone.now()
        )
    except ValidationError as error:
        messages.info(request, " ".join(error.messages))
    return redirect(found)


@allow(Role.ENGINEER)
@require_POST
def drop_condition(request: SignedInRequest, pk: int) -> HttpResponse:
    """Take back the choice of remedies as a condition."""
    found = visible_application(request, pk)
    try:
        changed_plants.drop_condition(found, user=request.user, now=timezone.now())
    except ConflictError as error:
        messages.info(request, error.message)
    return redirect(found)


@allow(Role.INSTALLER, Role.ENGINEER)
@require_POST
def retry(request: SignedInRequest, pk: int) -> HttpResponse:
    """Queue the application's failed jobs again."""
    found = visible_application(request, pk)
    services.retry_failed(found, now=timezone.now())
    return redirect(found)


def place_faults(error: ValidationError, form: StepForm) -> None:
    """Show a service's faults at their fields, or above the form where it has no such field."""
    for field, faults in getattr(error, "error_dict", {None: [error]}).items():
        form.add_error(field if field in form.fields else None, faults)


def page_with_form(
    request: SignedInRequest, pk: int, name: str, form: StepForm, **more: object
) -> HttpResponse:
    """The application's page as it stands now, with a step's form as it was sent, and its faults if any."""
    refused = Offer(name, STEPS[name], form)
    context = review_context(visible_application(request, pk), request.user, refused)
    return render(request, "pages/application/application.html", context | more)
