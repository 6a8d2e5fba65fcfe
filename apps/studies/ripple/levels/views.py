"""The levels in an area's network, and its buses as connection points."""

from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.access import SignedInRequest, allow
from apps.accounts.models import Role
from apps.core.language import say
from apps.downloads.selectors import context_of
from apps.downloads.services import find_or_ask_for
from apps.grid.models import ConnectionPoint, SupplyArea
from apps.grid.selectors import points_with_unplaced_approvals
from apps.networks import services
from apps.networks.buses import bus_list
from apps.networks.forms import FindBusForm, PointAtBusForm
from apps.networks.models import NetworkVersion, Survey
from apps.networks.selectors import VERSIONS, basis_of, is_large
from apps.studies.ripple.levels.bus_sweep import BusSweep
from apps.studies.ripple.levels.overview import Overview
from engine.case.face import no_such_bus
from engine.readers.networks.face import READING


@allow(Role.ADMINISTRATOR, Role.ENGINEER)
def network(request: SignedInRequest, pk: int) -> HttpResponse:
    """Show the levels in an area's network at one frequency. Posting calculates them again."""
    area = get_object_or_404(SupplyArea, pk=pk)
    if not area.network:
        return redirect("network-versions", pk)
    if request.method == "POST":
        services.queue_survey(area, now=timezone.now())
        return redirect("network", pk)
    job = area.surveys.defer("result").latest("pk")
    version = _version_in_use(area)
    buses = bus_list(version)
    context = {
        "area": area,
        "job": job,
        "version": version,
        "transmitter": buses.label(area.network["transmitter_bus"]),
        "stale": job.basis != basis_of(area),
        "points": [(point, buses.label(point.bus)) for point in area.points.exclude(bus="")],
        "unplaced_points": points_with_unplaced_approvals(area),
        "find_bus": FindBusForm(None, version, typed=request.GET.get("id")),
        "point_to_attach": _point_to_attach(request, area),
    }
    if job.has_levels:
        context |= _overview(request, job)
    return render(request, "studies/ripple/levels/network.html", context)


def _version_in_use(area: SupplyArea) -> NetworkVersion:
    return VERSIONS.get(pk=(area.network or {})["version"])


def _point_to_attach(request: SignedInRequest, area: SupplyArea) -> ConnectionPoint | None:
    """The point for which a bus is being sought, if the visitor comes from its page."""
    return next((each for each in area.points.all() if str(each.pk) == request.GET.get("point")), None)


def _overview(request: SignedInRequest, job: Survey) -> dict[str, Any]:
    """The survey's levels at the chosen frequency. For a large network, a worker prepares them."""
    by_number = {str(number): number for number in range(len(job.basis["ripple_hz"]))}
    order = Overview(job.pk, by_number.get(request.GET.get("frequency", ""), 0))
    if not is_large(job.version_id):
        return {"overview": order.context()}
    download = find_or_ask_for(order, user=request.user, now=timezone.now())
    return {"overview": context_of(download), "download": download}


@allow(Role.ADMINISTRATOR, Role.ENGINEER)
def bus(request: SignedInRequest, pk: int) -> HttpResponse:
    """Show the impedance and the connectable kvar at a bus. Posting puts a connection point at it."""
    area = get_object_or_404(SupplyArea, pk=pk, network__isnull=False)
    version = _version_in_use(area)
    find_bus = FindBusForm(request.GET, version)
    if not find_bus.is_valid():
        return _back_to_the_search(request, area, str(find_bus.errors["id"][0]))
    bus_id = find_bus.cleaned_data["id"]
    buses = bus_list(version)
    kv = buses.voltage_kv(bus_id)
    if kv is None:
        return _back_to_the_search(request, area, say(no_such_bus(bus_id)))
    form = PointAtBusForm(request.POST if request.method == "POST" else None, area, request.GET.get("point"))
    if form.is_valid():
        new = ConnectionPoint(area=area, name=form.cleaned_data["name"], grid={"nominal_kv": kv})
        try:
            services.attach_point(form.cleaned_data["point"] or new, bus_id)
        except ValidationError as error:
            form.add_error(None, error)
        else:
            messages.success(request, _("The connection point now takes its feed from the network."))
            return redirect("network", pk)
    order = BusSweep(basis_of(area), READING, bus_id)
    download = find_or_ask_for(order, user=request.user, now=timezone.now())
    context = {"area": area, "label": buses.label(bus_id), "kv": kv, "form": form}
    sweep = {"download": download, "sweep": context_of(download)}
    return render(request, "studies/ripple/levels/bus.html", context | sweep)


def _back_to_the_search(request: SignedInRequest, area: SupplyArea, why: str) -> HttpResponse:
    """Lead to the network's page, with what was typed still in its input."""
    messages.error(request, why)
    kept = {name: request.GET[name] for name in ("id", "point") if request.GET.get(name)}
    return redirect(reverse("network", args=[area.pk], query=kept))
