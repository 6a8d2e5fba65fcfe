"""The pages on which the operator keeps its list of device types."""

import re
from functools import partial

from django.contrib import messages
from django.db.models import Count, Q
from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET, require_POST

from apps.accounts.access import SignedInRequest, allow
from apps.accounts.models import Role
from apps.core.pages import edit_page
from apps.core.paging import page_of
from apps.devices import services
from apps.devices.columns import heading
from apps.devices.forms import DeviceTypeForm, TypeFileForm
from apps.devices.models import DeviceType, TypeUpload
from apps.devices.reading import MOST_MEGABYTES, MOST_ROWS
from apps.devices.selectors import types_matching
from apps.devices.workbooks import explanations_of_columns, workbook_of
from apps.imports.pages import import_page
from apps.imports.services import queue_upload

_OPERATOR = (Role.ENGINEER, Role.ADMINISTRATOR)
_TABS = {"all": Q(), "accepted": Q(accepted=True), "not_accepted": Q(accepted=False)}
_TICKED = re.compile(r"(?P<id>[0-9]{1,18}):(?P<fingerprint>\w+)")


@allow(*_OPERATOR)
@require_GET
def device_types(request: SignedInRequest) -> HttpResponse:
    """List and search the types."""
    found = types_matching(request.GET.get("q", ""))
    tab = request.GET.get("show", "")
    if tab not in _TABS:
        tab = "all"
    counts = found.aggregate(**{f"{name}_types": Count("pk", filter=each) for name, each in _TABS.items()})
    context = {
        "page": page_of(found.filter(_TABS[tab]).select_related("accepted_by"), request),
        "tab": tab,
        "counts": counts,
        "is_empty": not DeviceType.objects.exists(),
    }
    return render(request, "devices/types.html", context)


@allow(*_OPERATOR)
def edit(request: SignedInRequest, pk: int | None = None) -> HttpResponse:
    """Add a type, or change one."""
    device = get_object_or_404(DeviceType, pk=pk) if pk else None
    return edit_page(
        request,
        partial(DeviceTypeForm, user=request.user),
        device,
        title=device.name if device else _("New device type"),
        back="device-types",
        template="devices/type.html",
    )


@allow(*_OPERATOR)
@require_POST
def delete(request: SignedInRequest, pk: int) -> HttpResponse:
    """Delete a type. Revisions and assessments keep their copies of its data."""
    device = get_object_or_404(DeviceType, pk=pk)
    device.delete()
    messages.success(request, _("%(name)s is deleted.") % {"name": device.name})
    return redirect("device-types")


@allow(Role.ENGINEER)
@require_POST
def accept(request: SignedInRequest) -> HttpResponse:
    """Accept the ticked types, and name each one that cannot be accepted."""
    ticked = _ticked(request)
    refusals = services.accept(ticked, user=request.user, now=timezone.now())
    if count := len(ticked) - len(refusals):
        messages.success(request, _("Types accepted: %(count)d.") % {"count": count})
    for refusal in refusals:
        messages.error(request, refusal)
    return _back_to_the_list(request)


@allow(*_OPERATOR)
@require_POST
def withdraw(request: SignedInRequest) -> HttpResponse:
    """Take the acceptance from the ticked types."""
    if ticked := _ticked(request):
        count = services.withdraw_acceptance(list(ticked), now=timezone.now())
        messages.success(request, _("Acceptances withdrawn: %(count)d.") % {"count": count})
    return _back_to_the_list(request)


@allow(*_OPERATOR)
@require_GET
def template(request: SignedInRequest) -> FileResponse:
    """Download an empty list with the headings in the user's language."""
    return FileResponse(workbook_of([]), as_attachment=True, filename="device-types-template.xlsx")


@allow(*_OPERATOR)
def upload(request: SignedInRequest) -> HttpResponse:
    """Take a file of types, and go on to its preview, which a worker makes."""
    form = TypeFileForm(request.POST, request.FILES) if request.method == "POST" else TypeFileForm()
    if form.is_valid():
        file = form.cleaned_data["file"]
        now = timezone.now()
        stored = TypeUpload(user=request.user, file_name=file.name, content=file.read(), uploaded_at=now)
        queue_upload(stored, now=now)
        return redirect("preview-device-types", stored.pk)
    context = {
        "form": form,
        "most_rows": MOST_ROWS,
        "most_megabytes": MOST_MEGABYTES,
        "explanations": {heading(name): text for name, text in explanations_of_columns().items()},
    }
    return render(request, "devices/upload.html", context)


@allow(*_OPERATOR)
def preview(request: SignedInRequest, pk: int) -> HttpResponse:
    """Show what an uploaded list would add and change. Posting imports it."""
    stored = get_object_or_404(TypeUpload.objects.defer("content"), pk=pk, user=request.user)
    return import_page(request, stored, "devices/import.html")


def _ticked(request: SignedInRequest) -> dict[int, str]:
    """The id of each ticked type, with the fingerprint of the data that the page showed."""
    matches = filter(None, map(_TICKED.fullmatch, request.POST.getlist("type")))
    ticked = {int(match["id"]): match["fingerprint"] for match in matches}
    if not ticked:
        messages.error(request, _("Tick at least one type."))
    return ticked


def _back_to_the_list(request: SignedInRequest) -> HttpResponse:
    """Lead to the list with the search, the tab and the page that the user had."""
    return redirect(f"{reverse('device-types')}?{request.GET.urlencode()}".removesuffix("?"))
