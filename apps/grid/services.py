"""Writing grid data: reservations of approved installations, and levels from recordings."""

from collections.abc import Mapping
from datetime import datetime
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.case_forms.fault_places import say_faults
from apps.grid.models import IN_DOUBT, ConnectionPoint, Recording, Reservation, SupplyArea
from apps.grid.recordings import measure
from apps.jobs import services as jobs
from engine import CaseError
from engine.report.face import Contribution


def lock_area(area_id: int) -> SupplyArea:
    """Lock the area until the transaction ends, and return it as it is stored now.

    Meanwhile nobody else can use up its headroom or change its network.
    """
    return SupplyArea.objects.select_for_update(no_key=True).get(pk=area_id)


def new_reservation(
    point: ConnectionPoint, contribution: Contribution, installation: Mapping[str, Any]
) -> Reservation:
    """What an approved installation adds to its area, not yet stored."""
    return Reservation(
        point=point,
        nominal_kv=point.nominal_kv,
        equipment=installation["equipment"],
        contracted_kva=installation["contracted_kva"],
        export_limit_kw=installation.get("export_limit_kw"),
        import_limit_kw=installation.get("import_limit_kw"),
        **contribution.model_dump(),
    )


def release(reservation_ids: list[int]) -> None:
    """Mark reservations as released, so that they count no longer."""
    Reservation.objects.filter(pk__in=reservation_ids).update(is_released=True)


def queue_recording(
    point: ConnectionPoint,
    *,
    file_name: str,
    content: bytes,
    options: dict[str, Any],
    user: User,
    now: datetime,
) -> Recording:
    """Store a recorder's file, and queue it to be read with these options."""
    recording = Recording(
        point=point, file_name=file_name, content=content, options=options, uploaded_by=user
    )
    return jobs.enqueue(recording, now=now)


def evaluate_recording(recording: Recording) -> dict[str, Any]:
    """Read a recording, and return the fields that its job stores.

    Raises `JobError` with the reader's question if the file is refused.
    """
    try:
        measured = measure(recording)
    except CaseError as error:
        raise jobs.JobError(say_faults(error)) from None
    return {"result": measured.model_dump(mode="json"), "level_pct": measured.level_pct}


@transaction.atomic
def adopt_level(recording: Recording) -> None:
    """Make the minimum the point's measured level. Raises `ValidationError` if the result is in doubt."""
    if recording.doubt:
        raise ValidationError(_("This result is in doubt and cannot be used. Read the file again."))
    point = ConnectionPoint.objects.select_for_update(no_key=True).get(pk=recording.point_id)
    point.grid["measured_level_pct"] = recording.level_pct
    point.grid.pop(IN_DOUBT, None)
    point.save(update_fields=["grid"])
