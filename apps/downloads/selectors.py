"""Finding a user's downloads, and reading their results."""

import json
from collections.abc import Iterator
from datetime import datetime
from typing import Any

from apps.accounts.models import User
from apps.downloads.models import KEPT_FOR, Chunk, Download


def download_for(user: User, key: str, *, now: datetime) -> Download | None:
    """The user's own download with this key, if it is still kept and they still have the right to it."""
    found = Download.objects.filter(user=user, key=key).exclude(finished_at__lt=now - KEPT_FOR).first()
    return found if found and found.order and found.order.is_allowed_for(user) else None


def content_of(download: Download) -> Iterator[bytes]:
    """The result piece by piece. It raises `Chunk.DoesNotExist` if the download is dropped meanwhile."""
    for pk in list(download.chunks.order_by("pk").values_list("pk", flat=True)):
        yield bytes(Chunk.objects.get(pk=pk).content)


def context_of(download: Download) -> dict[str, Any] | None:
    """What a `PageOrder` has given, or None if it has given nothing yet."""
    if download.state != Download.State.DONE:
        return None
    content = b"".join(download.chunks.order_by("pk").values_list("content", flat=True))
    return dict(json.loads(content)) if content else None  # it may just have been dropped
