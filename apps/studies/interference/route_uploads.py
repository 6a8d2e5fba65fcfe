"""Keeping a route file while its form is being filled in, and queuing its readings."""

from datetime import datetime
from typing import Any

from django.db import transaction
from django.db.models import QuerySet

from apps.accounts.models import User
from apps.core.locks import hold
from apps.jobs import services as jobs
from apps.studies.interference.models import RouteReading, RouteUpload
from engine.readers.face import MAX_FILE_BYTES, one_line

# Of one user. Beyond these, their oldest files make room. A study has up to 13 routes.
_MOST_FILES = 50
_MOST_BYTES = 13 * MAX_FILE_BYTES
_MOST_BYTES_UNADMITTED = 2 * MAX_FILE_BYTES  # while the operator has not admitted their company
_LONGEST_NAME = 200


def uploads_of(user: User) -> QuerySet[RouteUpload]:
    """The user's route files, without their contents. Nobody else sees them."""
    return RouteUpload.objects.filter(user=user).defer("content")


@transaction.atomic
def queue_upload(file_name: str, content: bytes, *, replaces: str, user: User, now: datetime) -> RouteReading:
    """Store a file in place of the user's one with the key `replaces`, and queue its first reading."""
    _hold_uploads(user)
    uploads_of(user).filter(key=replaces).delete()
    _make_room(user, len(content))
    name = one_line(file_name, _LONGEST_NAME)
    upload = RouteUpload.objects.create(
        user=user, file_name=name, size=len(content), content=content, uploaded_at=now
    )
    return jobs.enqueue(RouteReading(upload=upload), now=now)


@transaction.atomic
def queue_reading(
    key: str, options: dict[str, Any], faults: list[str], *, user: User, now: datetime
) -> RouteReading | None:
    """Queue a reading of the user's file in place of its earlier ones. Returns None if the file is gone."""
    _hold_uploads(user)
    upload = uploads_of(user).filter(key=key).first()
    if upload is None:
        return None
    upload.readings.defer("result").delete()
    return jobs.enqueue(RouteReading(upload=upload, options=options, faults_of_options=faults), now=now)


def latest_reading(key: str, user: User) -> RouteReading | None:
    """The reading that counts for the user's file with this key, or None if they have no such file."""
    readings = RouteReading.objects.filter(upload__key=key, upload__user=user)
    return readings.select_related("upload").defer("upload__content").order_by("pk").last()


def delete_old_uploads(*, now: datetime) -> None:
    """Delete the files that have been kept long enough, with their readings."""
    RouteUpload.objects.filter(uploaded_at__lt=now - RouteUpload.KEPT_FOR).defer("content").delete()


def _hold_uploads(user: User) -> None:
    hold(f"route files of user {user.pk}")


def _make_room(user: User, size: int) -> None:
    """Delete the user's oldest files, until one more of this size is within their limits."""
    most_bytes = _MOST_BYTES if user.is_engineer or user.is_admitted else _MOST_BYTES_UNADMITTED
    total = size
    for count, upload in enumerate(uploads_of(user).order_by("-pk"), start=2):
        total += upload.size
        if count > _MOST_FILES or total > most_bytes:
            upload.delete()
