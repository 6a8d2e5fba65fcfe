"""An application's timeline, as its page shows it."""

from dataclasses import dataclass, field

from django.db.models import QuerySet

from apps.accounts.models import User
from apps.applications.changes import Change, changes
from apps.applications.models import Application, Event, Revision
from apps.applications.selectors import Reader
from apps.core.language import say
from apps.core.prepared import prepared
from apps.studies.base import Prescription
from apps.studies.lookup import all_studies


@dataclass(frozen=True)
class TimelineEntry:
    """An event and, if it made a revision, what that revision changed."""

    event: Event
    changes: list[Change] = field(default_factory=list)

    @property
    def measured(self) -> str:
        """The title of the finding that a measurement belongs to."""
        return say(self._prescription.title)

    @property
    def is_about_a_setting(self) -> bool:
        """Whether it records what was set on a device, which is no measurement."""
        return self.event.kind == Event.Kind.MEASURED and self._prescription.is_setting

    @property
    def _prescription(self) -> Prescription:
        known = {name: each for study in all_studies() for name, each in study.prescriptions.items()}
        return known[self.event.data["finding"]]


def timeline_of(application: Application, user: User) -> list[TimelineEntry]:
    """The entries that the user may see, newest first."""
    events = _events_of(application.pk, Reader.of(user))
    revisions = {}
    if any(map(_made_a_revision, events)):  # they can be large, so they are read only to be compared
        revisions = {each.number: each for each in _revisions_of(application.pk)}
    entries = []
    for event in events:
        if _made_a_revision(event):
            number = event.data["revision"]
            entries.append(TimelineEntry(event, changes(revisions[number - 1], revisions[number])))
        else:
            entries.append(TimelineEntry(event))
    return entries


@prepared
def _events_of(application_id: int, reader: Reader) -> QuerySet[Event]:
    return reader.events().filter(application=application_id).select_related("user", "mail").order_by("-pk")


@prepared
def _revisions_of(application_id: int) -> QuerySet[Revision]:
    return Revision.objects.filter(application=application_id).select_related("point")


def _made_a_revision(event: Event) -> bool:
    return event.kind in (Event.Kind.REVISED, Event.Kind.CORRECTED) and "revision" in event.data
