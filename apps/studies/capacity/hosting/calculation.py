"""Calculating the hosting capacity, for the map of an area or for one connection point."""

import time
from collections.abc import Callable
from typing import Any

from apps.case_forms.fault_places import say_faults
from apps.case_forms.paths import Document
from apps.jobs.services import JobError
from apps.networks.selectors import network_for, network_of
from apps.studies.capacity.hosting.results import StoredMap
from apps.studies.capacity.models import HostingMap
from apps.studies.capacity.ratings import Unrated
from engine import CaseError, Network
from engine.capacity.face import CapacityCase, CapacityGrid, HostingCapacity, hosting_capacity
from engine.propagation.face import Drawing, drawing_of
from engine.readers.networks.face import READING
from engine.wording import Phrase

_ANY_INSTALLATION = {"contracted_kva": 1, "equipment": [{"type": "load", "power_kw": 1}]}
_SECONDS_BETWEEN_REPORTS = 0.4  # of the progress; the page asks twice a second


def hosting_at(grid: Document) -> HostingCapacity:
    """The hosting capacity at the connection point that has this grid, as its only bus.

    Raises `CaseError` if the grid's data do not allow a calculation.
    """
    checked = _checked(grid)
    buses = [checked.network.bus] if checked.network else None
    return hosting_capacity(checked, network_for({"grid": grid}), buses=buses)


def calculate(job: HostingMap) -> dict[str, Any]:
    """Return the fields that the job stores. Raises `JobError` if the data do not allow a calculation."""
    try:
        result = hosting_at(job.basis["grid"]) if job.point_id else _map_of(job)
    except CaseError as error:
        raise JobError(say_faults(error)) from None
    return {"result": result.model_dump(mode="json"), "reading": READING}


def _map_of(job: HostingMap) -> StoredMap:
    stored = _map_of_network(job) if job.basis["grid"] else StoredMap()
    for point_id, grid in job.basis["points"].items():
        try:
            stored.points[int(point_id)] = hosting_at(grid)
        except CaseError as error:  # one faulty feed does not cost the whole map
            stored.refused_points[int(point_id)] = _faults_of(error)
    return stored


def _map_of_network(job: HostingMap) -> StoredMap:
    """All buses with their drawing, or only those of the connection points if the network is too large."""
    grid = _checked(job.basis["grid"])
    network = network_of(job.basis["grid"]["network"])
    progress = _progress_recorder(job)
    try:
        found = hosting_capacity(grid, network, progress=progress)
    except CaseError as refusal:
        attached = sorted(set(job.area.points.exclude(bus="").values_list("bus", flat=True)))
        # Any fault but the network's size is raised again here.
        found = hosting_capacity(grid, network, buses=attached, progress=progress)
        return StoredMap(network=found, refusal=_faults_of(refusal), unrated=Unrated.of(network))
    drawing = _drawing_with_supplies(network, found) if found.buses else None
    return StoredMap(network=found, drawing=drawing, unrated=Unrated.of(network))


def _drawing_with_supplies(network: Network, found: HostingCapacity) -> Drawing:
    """A supply's own bus has no value, but without it the feeders that begin there would not be joined."""
    supply_rows = network.mains.supplies.bus if network.mains else ()
    bus_ids = [*(bus.id for bus in found.buses), *(network.buses.id[row] for row in supply_rows)]
    return drawing_of(network, list(dict.fromkeys(bus_ids)))


def _progress_recorder(job: HostingMap) -> Callable[[int, int], None]:
    """A function that stores how many buses are done. It ends the job if a newer one has taken its place."""
    next_report = 0.0

    def record(done: int, total: int) -> None:
        nonlocal next_report
        if time.monotonic() < next_report:
            return
        next_report = time.monotonic() + _SECONDS_BETWEEN_REPORTS
        is_still_wanted = HostingMap.objects.filter(pk=job.pk).update(done_buses=done, total_buses=total)
        if not is_still_wanted:
            raise JobError  # its row is gone, so nobody reads a message

    return record


def _checked(grid: Document) -> CapacityGrid:
    """The grid as the engine reads it. Only in a whole case are its trees of elements checked."""
    case = {"kind": "capacity", "grid": grid, "installation": _ANY_INSTALLATION}
    return CapacityCase.model_validate(case).grid


def _faults_of(error: CaseError) -> list[Phrase]:
    return [fault.wording for fault in error.faults]
