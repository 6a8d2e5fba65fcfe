"""Django's sessions in the database, read with a prepared query, since every page reads one."""

from datetime import datetime
from typing import Any

from django.contrib.sessions.backends import db
from django.contrib.sessions.models import Session
from django.db.models import QuerySet
from django.utils import timezone

from apps.core.prepared import prepared


@prepared
def _unexpired(key: str, now: datetime) -> QuerySet[Session, str]:
    return Session.objects.filter(session_key=key, expire_date__gt=now).values_list("session_data", flat=True)


# Django salts a session's signature with this name, so stored sessions need it to stay.
class SessionStore(db.SessionStore):
    """One browser's session."""

    def load(self) -> dict[str, Any]:
        """Return its data. If it is unknown or has expired, forget its key, so that it gets a new one."""
        data = _unexpired.first(self.session_key or "", timezone.now())
        if data is None:
            self._session_key = None
            return {}
        return self.decode(data)
