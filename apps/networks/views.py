"""Importing a network, and choosing how it is run. No installer reaches any of these pages."""

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET, require_POST

from apps.accounts.access import SignedInRequest, allow
from apps.accounts.models import Role
from apps.grid.models import ConnectionPoint, SupplyArea
from apps.networks import services, workbooks
from apps.networks.forms import NetworkFileForm, OperationForm
from apps.networks.selectors import VERSIONS
from engine import CaseError

_LISTED_VERSIONS = 50


@allow(Role.ADMINISTRATOR, Role.ENGINEER)
def versions(request: SignedInRequest, pk: int) -> HttpResponse:
    """List the versions of an area's network. Posting uploads another."""
    area = get_object_or_404(SupplyArea, pk=pk)
    form = NetworkFileForm(request.POST, request.FILES) if request.method == "POST" else NetworkFileForm()
    if form.is_valid():
        file = form.cleaned_data["file"]
        queued = services.queue_version(
            area, file_name=file.name, content=file.read(), user=request.user, now=timezone.now()
        )
        return redirect("network-version", queued.pk)
    latest = VERSIONS.filter(area=area).order_by("-number")[:_LISTED_VERSIONS]
    context = {"area": area, "form": form, "versions": latest}
    return render(request, "networks/versions.html", context)


@allow(Role.ADMINISTRATOR, Role.ENGINEER)
def version(request: SignedInRequest, pk: int) -> HttpResponse:
    """Show what was read from a file. Posting puts this version to use, if a network was read from it."""
    found = get_object_or_404(VERSIONS, pk=pk)
    form = OperationForm(request.POST if request.method == "POST" and found.report else None, found.area)
    if form.is_valid():
        try:
            services.use_version(found, form.settings(), now=timezone.now())
        except CaseError as error:
            form.add_faults(error)
        except ValidationError as error:
            form.add_error(None, error)
        else:
            messages.success(request, _("This version is in use."))
            return redirect("network", found.area_id)
    return render(request, "networks/version.html", {"version": found, "notes": found.notes, "form": form})


@allow(Role.ADMINISTRATOR, Role.ENGINEER)
@require_GET
def template(request: SignedInRequest) -> FileResponse:
    """Download the workbook that shows how to type a network."""
    return FileResponse(workbooks.template(), as_attachment=True, filename="network.xlsx")


@allow(Role.ADMINISTRATOR, Role.ENGINEER)
@require_POST
def detach(request: SignedInRequest, pk: int) -> HttpResponse:
    """Take a connection point off its bus."""
    point = get_object_or_404(ConnectionPoint, pk=pk)
    services.detach_point(point)
    return redirect("network", point.area_id)
