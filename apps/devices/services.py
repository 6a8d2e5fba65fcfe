"""Changing device types, and accepting them.

An acceptance holds for the data that the engineer saw. Whoever changes those takes it away.
"""

from collections.abc import Mapping
from datetime import datetime

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.devices.models import DeviceType


def settle_acceptance(
    device: DeviceType, before: DeviceType | None, *, confirms: bool, user: User, now: datetime
) -> None:
    """Give a new or edited type the acceptance that it is to be saved with. `before` is the stored one.

    With `confirms`, the user accepts it as it is now. That may raise as `mark_accepted` does.
    """
    device.set_name()
    if before is None or device.assessed_data != before.assessed_data:
        mark_not_accepted(device, now=now)
    if confirms:
        mark_accepted(device, user=user, now=now)


def mark_accepted(device: DeviceType, *, user: User, now: datetime) -> None:
    """Note on the type who accepts it and when, unless it is accepted already. The caller saves it.

    Raises `PermissionDenied` for anybody but an engineer, and `ValidationError` if data are not known.
    """
    if not user.is_engineer:
        raise PermissionDenied
    if device.unknown_data:
        labels = {
            "filter_kvar": _("Filter"),
            "emissions": _("Emissions"),
            "start_ratio": _("Starting current"),
        }
        unknown = ", ".join(labels[name] for name in device.unknown_data)
        message = _("%(name)s cannot be accepted while this is not known: %(unknown)s.")
        raise ValidationError(message % {"name": device.name, "unknown": unknown})
    if not device.accepted:
        device.accepted = True
        device.accepted_by = user
        device.accepted_at = now
        device.changed_at = now


def mark_not_accepted(device: DeviceType, *, now: datetime) -> None:
    """Take the acceptance from the type. The caller saves it."""
    device.accepted = False
    device.accepted_by = None
    device.accepted_at = None
    device.changed_at = now


@transaction.atomic
def accept(seen: Mapping[int, str], *, user: User, now: datetime) -> list[str]:
    """Accept several types, and return a sentence for each that was refused.

    `seen` holds each type's id with the `fingerprint` of the data that the engineer has read.
    """
    refusals = []
    devices = DeviceType.objects.select_for_update(no_key=True).order_by("pk").in_bulk(seen)
    for pk, fingerprint in seen.items():
        device = devices.get(pk)
        if device is None:
            refusals.append(_("One of the types has been deleted meanwhile."))
        elif device.fingerprint != fingerprint:
            message = _("%(name)s has been changed meanwhile. Read its data, then accept it.")
            refusals.append(message % {"name": device.name})
        else:
            try:
                mark_accepted(device, user=user, now=now)
            except ValidationError as error:
                refusals += error.messages
            else:
                device.save()
    return refusals


def withdraw_acceptance(ids: list[int], *, now: datetime) -> int:
    """Take the acceptance from these types, and return how many had one. Open assessments become stale."""
    accepted = DeviceType.objects.filter(pk__in=ids, accepted=True)
    return accepted.update(accepted=False, accepted_by=None, accepted_at=None, changed_at=now)
