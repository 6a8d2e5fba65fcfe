"""Importing a network, and choosing how it is run. No installer reaches any of these pages."""

from io import BytesIO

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
from apps.grid.selectors import version_in_use
from apps.networks import containment, services, workbooks
from apps.networks.buses import bus_list
from apps.networks.forms import LONGEST_BUS_TEXT, NetworkFileForm, OperationForm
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
    form = OperationForm(request.POST if request.method == "POST" and found.report else None, found)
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


@allow(Role.ENGINEER)
def plants(request: SignedInRequest, pk: int) -> HttpResponse:
    """List the plants at the area's buses. Posting marks some as contained in the version, or undoes that."""
    read = get_object_or_404(VERSIONS, pk=pk, report__isnull=False)
    if request.method == "POST":
        change = containment.undo_marks if "undo" in request.POST else containment.mark_as_contained
        keys = set(request.POST.getlist("plant"))
        count = change(read, keys, user=request.user, now=timezone.now())
        if not keys:
            messages.error(request, _("Tick at least one plant."))
        elif count < len(keys):
            messages.error(request, _("Some of these plants had changed meanwhile. Check the lists."))
        else:
            messages.success(request, _("Saved."))
        return redirect("network-plants", read.pk)
    listed = containment.plants_at_buses(read)
    context = {
        "version": read,
        "is_in_use": version_in_use(read.area) == str(read.pk),
        "on_top": [each for each in listed if not each.mark],
        "contained": [each for each in listed if each.mark],
        "has_marks_elsewhere": any(each.is_in_another_version and not each.mark for each in listed),
        "ticks_as_before": "as_before" in request.GET,
    }
    return render(request, "networks/plants.html", context)


@allow(Role.ADMINISTRATOR, Role.ENGINEER)
@require_GET
def stored_file(request: SignedInRequest, pk: int) -> FileResponse:
    """Download a version's file as it was uploaded, even one that was refused."""
    found = get_object_or_404(VERSIONS, pk=pk)
    # With a type guessed from the name, a browser might unpack or run the file.
    return FileResponse(
        BytesIO(found.content),
        as_attachment=True,
        filename=found.safe_file_name,
        content_type="application/octet-stream",
    )


@allow(Role.ADMINISTRATOR, Role.ENGINEER)
@require_GET
def bus_search(request: SignedInRequest, pk: int) -> HttpResponse:
    """List a version's buses that fit the text `q`, as the rows of a `BusInput`."""
    read = get_object_or_404(VERSIONS, pk=pk, report__isnull=False)
    found = bus_list(read).search(request.GET.get("q", "")[:LONGEST_BUS_TEXT])
    return render(request, "networks/found_buses.html", {"found": found})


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
