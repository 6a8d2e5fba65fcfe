"""What the application form asks for while it is being filled in."""

from django.core.exceptions import PermissionDenied, ValidationError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.formats import time_format
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET, require_POST

from apps.accounts.access import EVERYONE, SignedInRequest, allow
from apps.accounts.models import Role
from apps.applications.attachments import attach_to_draft
from apps.assessments.models import Precheck
from apps.core.pages import job_page
from apps.pages.apply.drafts import DraftSlot
from apps.pages.apply.forms import DraftFileForm
from apps.pages.apply.prechecks import precheck_context


@allow(EVERYONE)
@require_POST
def save(request: HttpRequest) -> HttpResponse:
    """The draft's key stands in for the session, which may have ended while someone types."""
    slot, now = DraftSlot.opened_by(request.POST.get("key", "")), timezone.now()
    try:
        slot.save(request.POST, now=now)
    except ValidationError as error:
        return JsonResponse({"text": error.message}, status=409)
    text = _("Draft saved at %(time)s") % {"time": time_format(timezone.localtime(now), "H:i")}
    return JsonResponse({"text": text, "signedIn": request.user == slot.user})


@allow(Role.INSTALLER)
@require_POST
def files(request: SignedInRequest) -> HttpResponse:
    slot, form, now = DraftSlot.opened_by(request.POST.get("key", "")), DraftFileForm(), timezone.now()
    if slot.user != request.user or not request.user.is_admitted:
        raise PermissionDenied
    try:
        draft = slot.draft(now)
        if (unwanted := request.POST.get("remove", "")).isdecimal():
            draft.attachments.filter(pk=int(unwanted[:18])).delete()
        elif (form := DraftFileForm(request.POST, request.FILES)).is_valid():
            attach_to_draft(draft, form.cleaned_data["file"], now=now)
    except ValidationError as error:
        form = DraftFileForm({})
        form.errors["file"] = form.error_class(error.messages)
    stored = slot.stored()
    context = {"file_form": form, "files": stored.attachments.defer("content") if stored else ()}
    return render(request, "pages/apply/files.html", context)


@allow(Role.INSTALLER)
@require_GET
def precheck(request: SignedInRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(Precheck, pk=pk, draft__user=request.user)
    return job_page(request, found, "pages/apply/precheck.html", precheck_context(found, request.user))


@allow(Role.INSTALLER)
@require_POST
def delete(request: SignedInRequest, pk: int) -> HttpResponse:
    get_object_or_404(request.user.drafts, pk=pk).delete()
    return redirect("home")
