"""The pages on which the study is turned on for an area, and on which a point gets its data for 50 Hz."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.accounts.access import SignedInRequest, allow
from apps.accounts.models import Role
from apps.applications.models import Revision
from apps.assessments.cases import own_reservations
from apps.grid.models import ConnectionPoint, SupplyArea
from apps.grid.selectors import version_in_use
from apps.networks.selectors import VERSIONS, network_of
from apps.studies.capacity import readiness, services
from apps.studies.capacity.cases import Doubt, doubts_about_network, known_at
from apps.studies.capacity.doubts import explained
from apps.studies.capacity.models import AreaSettings
from apps.studies.capacity.operator.settings_forms import AreaSettingsForm, PointSettingsForm
from apps.studies.capacity.own_plants import beside_the_revision
from apps.studies.capacity.ratings import Unrated
from apps.studies.capacity.selectors import has_feed
from apps.studies.parts import PLANT

_LISTED_CONFIRMATIONS = 10
_MOST_DIGITS = 15  # of an id


def posted(request: SignedInRequest) -> QueryDict | None:
    """What the request has posted, or None if it only asks for the page."""
    return request.POST if request.method == "POST" else None


@allow(Role.ADMINISTRATOR)
def area_settings(request: SignedInRequest, pk: int) -> HttpResponse:
    """Show an area's limits. Posting confirms them, and so turns the study on."""
    area = get_object_or_404(SupplyArea, pk=pk)
    form = AreaSettingsForm(posted(request), area)
    if form.is_valid():
        services.turn_on(area, grid=form.grid(), user=request.user, now=timezone.now())
        messages.success(request, _("The limits are confirmed, and the grid's capacity is assessed here."))
        return redirect("areas")
    in_force = form.latest if form.latest and form.latest.is_on else None
    doubts = doubts_about_network(area, in_force) if in_force and area.network else []
    confirmations = AreaSettings.objects.filter(area=area).select_related("stated_by").order_by("-pk")
    context = {
        "area": area,
        "form": form,
        "in_force": in_force,
        "version": VERSIONS.get(pk=version_in_use(area)) if area.network else None,
        "has_lapsed": Doubt.NETWORK_NOT_STATED in doubts and in_force and in_force.complete_for,
        "hindrances": [explained(each, area) for each in doubts if each != Doubt.NETWORK_NOT_STATED],
        "confirmations": confirmations[:_LISTED_CONFIRMATIONS],
    }
    return render(request, "studies/capacity/operator/settings.html", context)


@allow(Role.ADMINISTRATOR)
@require_POST
def turn_off(request: SignedInRequest, pk: int) -> HttpResponse:
    """Make the study in this area no longer."""
    services.turn_off(get_object_or_404(SupplyArea, pk=pk), user=request.user, now=timezone.now())
    messages.success(request, _("The grid's capacity is no longer assessed here."))
    return redirect("areas")


@allow(Role.ADMINISTRATOR, Role.ENGINEER)
def point_settings(request: SignedInRequest, pk: int) -> HttpResponse:
    """Show what keeps plants from passing at a point. Posting stores its data for 50 Hz."""
    point = get_object_or_404(ConnectionPoint.objects.select_related("area"), pk=pk)
    form = PointSettingsForm(posted(request), point)
    if form.is_valid():
        services.describe_point(point, grid=form.grid(), user=request.user, now=timezone.now())
        messages.success(request, _("Saved."))
        return redirect("capacity-point", point.pk)
    own, beside = _own_reservations(request, point)
    known = known_at(point, without=[each for each in own if each not in beside])
    context = {
        "point": point,
        "form": form,
        "known": known,
        "has_own_plant_beside": bool(beside),
        "hindrances": [explained(each, point.area) for each in known.doubts] if known else [],
        "has_unrated_line": has_feed(point) and readiness.has_unrated_line(point.grid),
    }
    if known and point.bus:
        context |= _what_the_network_lacks(point.area)
    return render(request, "studies/capacity/operator/point_settings.html", context)


def _what_the_network_lacks(area: SupplyArea) -> dict[str, Any]:
    """What keeps plants from passing even if the network's file lists every one of them."""
    network = network_of(area.network or {})
    doubts = [*network.doubts, *(network.mains.doubts if network.mains else ())]
    return {"unrated": Unrated.of(network), "doubts_of_the_file": doubts}


def _own_reservations(request: SignedInRequest, point: ConnectionPoint) -> tuple[list[int], list[int]]:
    """The approvals of the application from whose page an engineer has come, as `?revision=` names it.

    The second list holds those of them that count in its case all the same.
    """
    named = request.GET.get("revision", "")
    if not (
        request.user.is_engineer and named.isascii() and named.isdecimal() and len(named) <= _MOST_DIGITS
    ):
        return [], []
    revision = Revision.objects.filter(pk=named).first()
    if revision is None or PLANT.name not in revision.parts:
        return [], []
    own = own_reservations(revision.application)
    return own, beside_the_revision(revision.parts[PLANT.name], point, own)
