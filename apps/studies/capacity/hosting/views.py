"""The map and the table of what could still be connected in a supply area."""

from dataclasses import dataclass
from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET, require_http_methods

from apps.accounts.access import SignedInRequest, allow
from apps.accounts.models import Role, User
from apps.core.paging import page_of_list
from apps.downloads.orders import File, Order
from apps.downloads.views import to_the_download
from apps.grid.models import SupplyArea
from apps.jobs.services import JobError
from apps.networks.selectors import VERSIONS
from apps.studies.capacity import cases
from apps.studies.capacity.doubts import Hindrance, explained
from apps.studies.capacity.hosting import rows, services
from apps.studies.capacity.hosting.basis import why_outdated
from apps.studies.capacity.hosting.charts import map_chart
from apps.studies.capacity.hosting.results import StoredMap
from apps.studies.capacity.hosting.workbooks import hosting_table
from apps.studies.capacity.models import HostingMap
from apps.studies.capacity.selectors import settings_in_force
from engine.progress import begin


@allow(Role.ADMINISTRATOR, Role.ENGINEER)
@require_http_methods(["GET", "HEAD", "POST"])
def hosting_map(request: SignedInRequest, pk: int) -> HttpResponse:
    """Show the area's hosting capacity. Posting calculates it from today's data."""
    area = get_object_or_404(SupplyArea, pk=pk)
    is_on = cases.is_on(area)
    if request.method == "POST":
        if is_on:
            services.queue_map(area, now=timezone.now())
        return redirect(request.get_full_path())
    job = _map_of(area)
    context = {"area": area, "is_on": is_on, "job": job, "notes": rows.NOTES}
    if job and job.result:
        context |= _values_context(request, job, StoredMap.model_validate(job.result))
    return render(request, "studies/capacity/hosting/map.html", context)


@dataclass(frozen=True)
class HostingTable(Order):
    """The values of an area's map, as a workbook."""

    roles = (Role.ADMINISTRATOR, Role.ENGINEER)

    area_id: int

    def prepare(self, user: User) -> File:
        begin(_("Reading the data"))
        job = _map_of(SupplyArea.objects.get(pk=self.area_id))
        if job is None or job.result is None:
            raise JobError(_("There is no result to download at present."))
        return File("hosting-capacity.xlsx", hosting_table(job, StoredMap.model_validate(job.result)))


@allow(*HostingTable.roles)
@require_GET
def table(request: SignedInRequest, pk: int) -> HttpResponse:
    """Have the values of the area's map made into a workbook."""
    area = get_object_or_404(SupplyArea, pk=pk)
    if not (cases.is_on(area) and area.hosting_maps.filter(point=None, result__isnull=False).exists()):
        raise Http404
    title = _("Hosting capacity in %(area)s") % {"area": area.name}
    return to_the_download(request, HostingTable(pk), title=title, back_url=reverse("hosting-map", args=[pk]))


def _map_of(area: SupplyArea) -> HostingMap | None:
    """The area's map, or None if it has none or the study is off."""
    return area.hosting_maps.filter(point=None).last() if cases.is_on(area) else None


def _values_context(request: SignedInRequest, job: HostingMap, stored: StoredMap) -> dict[str, Any]:
    direction: rows.Direction = "demand" if request.GET.get("show") == "demand" else "feed_in"
    point_names = dict(job.area.points.order_by("-name").values_list("bus", "name"))
    buses = stored.network.buses
    change = why_outdated(job, stored, job.area)
    return {
        "stored": stored,
        "version": VERSIONS.filter(pk=job.version_id).first() if job.version_id else None,
        "change": change,
        "hindrances": [] if change else _hindrances_in(job.area),
        "directions": rows.DIRECTIONS,
        "direction": direction,
        "chart": stored.drawing and map_chart(buses, stored.drawing, direction, point_names),
        "points": list(rows.point_rows(stored, job.area)),
        "page": page_of_list(rows.bus_rows(stored, direction, request.GET.get("q", "")), request),
    }


def _hindrances_in(area: SupplyArea) -> list[Hindrance]:
    """What the operator must do before the network's data count as complete."""
    settings = settings_in_force(area)
    doubts = cases.doubts_about_network(area, settings) if settings and area.network else []
    return [explained(doubt, area) for doubt in doubts]
