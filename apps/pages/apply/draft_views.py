"""The requests that the application form makes while it is being filled in, and deleting a draft."""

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
from apps.pages.apply.drafts import DraftSlot
from apps.pages.apply.forms import DraftFileForm
from apps.pages.apply.prechecks import precheck_context

_MOST_ID_DIGITS = 18  # a longer number may not fit the database's integers


@allow(EVERYONE)
@require_POST
def save(request: HttpRequest) -> HttpResponse:
    """Store the form as it is typed so far, and answer with the words that the page shows about that.

    The draft's key stands in for the session, which may have ended while someone types.
    """
    slot = DraftSlot.opened_by(request.POST.get("key", ""))
    now = timezone.now()
    try:
        slot.save(request.POST, now=now)
    except ValidationError as error:
        return JsonResponse({"text": error.message}, status=409)
    text = _("Draft saved at %(time)s") % {"time": time_format(timezone.localtime(now), "H:i")}
    return JsonResponse({"text": text, "signedIn": request.user == slot.user})


@allow(Role.INSTALLER)
@require_POST
def files(request: SignedInRequest) -> HttpResponse:
    """Attach a file to the draft or remove one, and answer with the new list of its files."""
    slot = DraftSlot.opened_by(request.POST.get("key", ""))
    if slot.user != request.user or not request.user.is_admitted:
        raise PermissionDenied
    try:
        form = _attach_or_remove(request, slot)
    except ValidationError as error:
        form = DraftFileForm({})
        form.errors["file"] = form.error_class(error.messages)
    stored = slot.stored()
    context = {"file_form": form, "files": stored.attachments.defer("content") if stored else ()}
    return render(request, "pages/apply/files.html", context)


def _attach_or_remove(request: SignedInRequest, slot: DraftSlot) -> DraftFileForm:
    """Do what the request asks for, and return the upload form with any faults."""
    now = timezone.now()
    draft = slot.find_or_add_draft(now)
    unwanted_id = request.POST.get("remove", "")
    if unwanted_id.isdecimal():
        draft.attachments.filter(pk=int(unwanted_id[:_MOST_ID_DIGITS])).delete()
        return DraftFileForm()
    form = DraftFileForm(request.POST, request.FILES)
    if form.is_valid():
        attach_to_draft(draft, form.cleaned_data["file"], now=now)
    return form


@allow(Role.INSTALLER)
@require_GET
def precheck(request: SignedInRequest, pk: int) -> HttpResponse:
    """The state or the result of one of the user's pre-checks, which the form polls."""
    found = get_object_or_404(Precheck, pk=pk, draft__user=request.user)
    return render(request, "pages/apply/precheck.html", precheck_context(found, request.user))


@allow(Role.INSTALLER)
@require_POST
def delete(request: SignedInRequest, pk: int) -> HttpResponse:
    """Delete one of the user's drafts, with its files and pre-checks."""
    get_object_or_404(request.user.drafts, pk=pk).delete()
    return redirect("home")
