"""An application's timeline, as its page shows it."""

from dataclasses import dataclass, field

from apps.accounts.models import User
from apps.applications.changes import Change, changes
from apps.applications.models import Application, Event
from apps.applications.selectors import events_for
from apps.core.language import say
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
    events = list(events_for(user).filter(application=application).select_related("user", "mail").reverse())
    revisions = {}
    if any(map(_made_a_revision, events)):  # they can be large, so they are read only to be compared
        revisions = {each.number: each for each in application.revisions.select_related("point")}
    entries = []
    for event in events:
        if _made_a_revision(event):
            number = event.data["revision"]
            entries.append(TimelineEntry(event, changes(revisions[number - 1], revisions[number])))
        else:
            entries.append(TimelineEntry(event))
    return entries


def _made_a_revision(event: Event) -> bool:
    return event.kind in (Event.Kind.REVISED, Event.Kind.CORRECTED) and "revision" in event.data
