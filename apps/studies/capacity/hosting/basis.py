"""All that a calculated hosting capacity depends on. One whose basis is no longer today's is out of date."""

from typing import Any

from django.utils.translation import gettext as _

from apps.case_forms.paths import Document
from apps.grid.models import ConnectionPoint, SupplyArea
from apps.studies.capacity import cases
from apps.studies.capacity.hosting.results import StoredMap
from apps.studies.capacity.models import HostingMap
from apps.studies.capacity.selectors import has_feed
from engine import __version__
from engine.readers.networks.face import READING

Basis = dict[str, Any]


def basis_of_map(area: SupplyArea) -> Basis:
    """The grid of the area's network, if it has one, and that of each point with typed feeds, by its id."""
    grids = cases.grids_at(area, [point for point in area.points.all() if has_typed_feeds(point)])
    points = {str(pk): grid for pk, grid in grids.items()}
    return {"grid": cases.grid_of_network(area), "points": points, "engine_version": __version__}


def basis_of_point(grid: Document) -> Basis:
    """The basis for one connection point, which has this grid."""
    return {"grid": grid, "engine_version": __version__}


def has_typed_feeds(point: ConnectionPoint) -> bool:
    """Whether the network alone cannot give the point's values.

    That holds at a bus too, where typed abnormal feeds may make the values upper bounds.
    """
    return bool(point.grid.get("abnormal_feeds")) if point.bus else has_feed(point)


def version_in(basis: Basis) -> str | None:
    """The id of the network's version, or None without a network."""
    return _network_in(basis).get("version")


def rests_on(job: HostingMap, basis: Basis) -> bool:
    """Whether the job was queued for this basis, and with today's reading of the network's file."""
    return job.basis == basis and job.reading == READING


def why_outdated(job: HostingMap, stored: StoredMap, area: SupplyArea) -> str:
    """What has changed since the map was calculated, or an empty text while it holds."""
    then, now = job.basis, basis_of_map(area)
    if version_in(then) != version_in(now):
        return _("Another version of the network is in use now.")
    if job.reading != READING or then["engine_version"] != now["engine_version"]:
        return _("gridreview has been upgraded, and reads or calculates the network differently.")
    if _approvals_in(then) != _approvals_in(now):
        return _("The approved installations have changed.")
    if then != now:
        return _("The settings of the area or of its connection points have changed.")
    # Of a network that is too large, only the buses that had a point are listed.
    attached = set(area.points.exclude(bus="").values_list("bus", flat=True))
    if stored.refusal and not attached <= {bus.id for bus in stored.network.buses}:
        return _("The settings of the area or of its connection points have changed.")
    return ""


def _network_in(basis: Basis) -> dict[str, Any]:
    return dict((basis["grid"] or {}).get("network") or {})


def _approvals_in(basis: Basis) -> tuple[object, object]:
    on_feeds = {pk: grid["approved"] for pk, grid in basis["points"].items() if grid.get("approved")}
    return _network_in(basis).get("connected") or [], on_feeds
