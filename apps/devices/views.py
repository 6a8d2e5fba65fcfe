"""The pages on which the operator keeps its list of device types."""

import re
from base64 import b64decode, b64encode
from functools import partial

from django.contrib import messages
from django.core.exceptions import BadRequest, ValidationError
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
from apps.devices import importing, services
from apps.devices.columns import heading
from apps.devices.forms import DeviceTypeForm, TypeFileForm
from apps.devices.models import DeviceType
from apps.devices.reading import MOST_MEGABYTES, MOST_ROWS, read_types
from apps.devices.selectors import types_matching
from apps.devices.workbooks import explanations_of_columns, workbook_of

_OPERATOR = (Role.ENGINEER, Role.ADMINISTRATOR)
_SHOWN_ROWS = 100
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
def export(request: SignedInRequest) -> FileResponse:
    """Download the whole list."""
    file = workbook_of(DeviceType.objects.all())
    return FileResponse(file, as_attachment=True, filename="device-types.xlsx")


@allow(*_OPERATOR)
@require_GET
def template(request: SignedInRequest) -> FileResponse:
    """Download an empty list with the headings in the user's language."""
    return FileResponse(workbook_of([]), as_attachment=True, filename="device-types-template.xlsx")


@allow(*_OPERATOR)
def upload(request: SignedInRequest) -> HttpResponse:
    """Take a file of types, and show what it would do."""
    form = TypeFileForm(request.POST, request.FILES) if request.method == "POST" else TypeFileForm()
    if form.is_valid():
        file = form.cleaned_data["file"]
        try:
            return _preview(request, file.read(), file.name)
        except ValidationError as error:
            form.add_error("file", error)
    context = {
        "form": form,
        "most_rows": MOST_ROWS,
        "most_megabytes": MOST_MEGABYTES,
        "explanations": {heading(name): text for name, text in explanations_of_columns().items()},
    }
    return render(request, "devices/upload.html", context)


@allow(*_OPERATOR)
@require_POST
def confirm_import(request: SignedInRequest) -> HttpResponse:
    """Import the file that comes back from its preview. If the list has changed since, show it anew."""
    try:
        content = b64decode(request.POST.get("content", ""), validate=True)
        read_types(content)
    except (ValueError, ValidationError):
        raise BadRequest from None  # no preview has sent this
    stamp = request.POST.get("stamp", "")
    try:
        importing.import_types(content, stamp=stamp, user=request.user, now=timezone.now())
    except ValidationError as error:
        messages.error(request, error.message)
        return _preview(request, content, request.POST.get("file_name", ""))
    messages.success(request, _("The file is imported."))
    return redirect("device-types")


def _preview(request: SignedInRequest, content: bytes, file_name: str) -> HttpResponse:
    """The preview of a file. The page carries the file, so that nothing is stored before the import."""
    plan = importing.plan_of(content, user=request.user, now=timezone.now())
    most_telling_first = sorted(
        plan.entries, key=lambda each: (not each.loses_acceptance, each.effect == "same")
    )
    context = {
        "plan": plan,
        "file_name": file_name,
        "content": b64encode(content).decode(),
        "shown": most_telling_first[:_SHOWN_ROWS],
        "is_cut_short": len(plan.entries) > _SHOWN_ROWS,
    }
    return render(request, "devices/preview.html", context)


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
