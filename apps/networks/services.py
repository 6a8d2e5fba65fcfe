"""Importing a network, putting it to use, and attaching connection points to its buses."""

from datetime import datetime
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Max
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.core.language import say, say_for_programs
from apps.grid.models import ConnectionPoint, SupplyArea
from apps.grid.selectors import operation_of, version_in_use
from apps.grid.services import lock_area
from apps.jobs import services as jobs
from apps.networks.buses import BusList, bus_list
from apps.networks.models import NetworkVersion, PackedNetwork, Survey
from apps.networks.selectors import VERSIONS, basis_of
from engine.case.face import Operation, fits_its_bus, no_such_bus
from engine.propagation.face import OperatedNetwork
from engine.readers.networks.face import READING
from engine.wording import Phrase


@transaction.atomic
def queue_version(
    area: SupplyArea, *, file_name: str, content: bytes, user: User, now: datetime
) -> NetworkVersion:
    """Store a file as the next version of the area's network, and queue it to be read."""
    last = lock_area(area.pk).network_versions.aggregate(last=Max("number"))["last"] or 0
    version = NetworkVersion(
        area=area, number=last + 1, file_name=file_name, content=content, uploaded_by=user
    )
    return jobs.enqueue(version, now=now)


def read_version(version: NetworkVersion) -> dict[str, Any]:
    """Read a version's file, and return the fields that its job stores.

    Raises `JobError` if the file is refused. Its faults are stored first, to be shown in each user's
    language.
    """
    fields = version.read_content()
    if fields["faults"]:
        NetworkVersion.objects.filter(pk=version.pk).update(**fields)
        raise jobs.JobError(
            "\n".join(say_for_programs(Phrase.model_validate(each)) for each in fields["faults"])
        )
    vars(version).update(fields)
    if version.is_large:
        version.store_packed_copy()
    return fields


def pack_networks_in_use() -> None:
    """Store the packed copies that are missing after an upgrade or a restore, so that no request has to."""
    in_use = [version_in_use(area) for area in SupplyArea.objects.all() if area.network]
    current = PackedNetwork.objects.filter(reading=READING).values("version")
    for version in VERSIONS.filter(pk__in=in_use).exclude(pk__in=current).iterator(1):
        if version.is_large:
            version.renew_reading()
            version.store_packed_copy()


@transaction.atomic
def use_version(version: NetworkVersion, settings: dict[str, Any], *, now: datetime) -> None:
    """Make this version the area's network, run with these settings, and queue a survey of its levels.

    Raises `CaseError` if the settings do not fit the network, or `ValidationError` if a point does not.
    """
    area = lock_area(version.area_id)
    area.network = {**settings, "version": str(version.pk)}
    for point in area.points.exclude(bus=""):
        _check_bus(bus_list(version), point.bus, point)
    # Building it refuses a bus or a switch that the network lacks. The motors' factor is of no account here.
    OperatedNetwork(version.network, Operation.model_validate(operation_of(area)), motor_reactance_factor=1)
    area.save(update_fields=["network"])
    queue_survey(area, now=now)


@transaction.atomic
def attach_point(point: ConnectionPoint, bus: str) -> None:
    """Put a point at a bus of its area's network, which then takes the place of its typed feed.

    A new point is stored with this. Raises `ValidationError` if the point does not fit the bus.
    """
    area = lock_area(point.area_id)
    if bus:
        _check_bus(bus_list(VERSIONS.get(pk=version_in_use(area))), bus, point)
    point.bus = bus
    point.save(update_fields=["bus"] if point.pk else None)


def detach_point(point: ConnectionPoint) -> None:
    """Take a point off its bus, so that its typed feed holds again."""
    attach_point(point, bus="")


def _check_bus(buses: BusList, bus: str, point: ConnectionPoint) -> None:
    """Raise `ValidationError` unless the network has this bus and the point can be attached to it."""
    kv = buses.voltage_kv(bus)
    if kv is None:
        raise ValidationError(f"{point}: {say(no_such_bus(bus))}")
    if not fits_its_bus(point.nominal_kv, kv):
        raise ValidationError(_("%(point)s does not have the voltage of its bus.") % {"point": point})
    if "shared_mv_load_kw" in point.grid:
        raise ValidationError(
            _("%(point)s has an MV network behind the customer, so it needs a typed feed.") % {"point": point}
        )


def queue_survey(area: SupplyArea, *, now: datetime) -> Survey:
    """Queue a calculation of the levels in the area's network, from its data as they are now."""
    basis = basis_of(area)
    survey = Survey(area=area, version_id=basis["operation"]["version"], basis=basis)
    return jobs.enqueue(survey, now=now)
