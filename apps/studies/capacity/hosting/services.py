"""Queuing the hosting capacity for a worker. An area keeps one map, and a connection point one result."""

from datetime import datetime

from django.db import transaction

from apps.case_forms.paths import Document
from apps.core.locks import hold
from apps.grid.models import ConnectionPoint, SupplyArea
from apps.jobs import services as jobs
from apps.studies.capacity.hosting.basis import Basis, basis_of_map, basis_of_point, rests_on, version_in
from apps.studies.capacity.models import HostingMap
from engine.readers.networks.face import READING


@transaction.atomic
def queue_map(area: SupplyArea, *, now: datetime) -> HostingMap:
    """Queue the area's map from today's data, unless that very map is being calculated already."""
    hold(f"hosting capacity in area {area.pk}")
    basis = basis_of_map(area)
    earlier = area.hosting_maps.filter(point=None).defer("result").last()
    if earlier and earlier.pending and rests_on(earlier, basis):
        return earlier
    return _queue_in_place_of_the_earlier(area, None, basis, now)


@transaction.atomic
def find_or_queue(point: ConnectionPoint, grid: Document, *, now: datetime) -> HostingMap:
    """Return the job for a connection point with this grid, and queue one if there is none.

    A job that has failed is returned once and removed, so that the next call tries again.
    """
    hold(f"hosting capacity in area {point.area_id}")
    basis = basis_of_point(grid)
    earlier = HostingMap.objects.filter(point=point).last()
    if earlier is None or not rests_on(earlier, basis):
        return _queue_in_place_of_the_earlier(point.area, point, basis, now)
    if earlier.state == HostingMap.State.FAILED:
        HostingMap.objects.filter(pk=earlier.pk).delete()
    return earlier


def _queue_in_place_of_the_earlier(
    area: SupplyArea, point: ConnectionPoint | None, basis: Basis, now: datetime
) -> HostingMap:
    area.hosting_maps.filter(point=point).delete()
    job = HostingMap(area=area, point=point, version_id=version_in(basis), basis=basis, reading=READING)
    return jobs.enqueue(job, now=now)
