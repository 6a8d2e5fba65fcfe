"""An application's timeline, as its page shows it."""

from dataclasses import dataclass, field

from apps.accounts.models import User
from apps.applications.changes import changes
from apps.applications.models import Application, Event
from apps.applications.selectors import events_for
from apps.core.language import say
from apps.studies.lookup import all_studies


@dataclass(frozen=True)
class TimelineEntry:
    event: Event
    changes: list[tuple[str, str, str]] = field(default_factory=list)

    @property
    def measured(self) -> str:
        """The title of the finding that a measurement belongs to."""
        known = {name: each for study in all_studies() for name, each in study.prescriptions.items()}
        return say(known[self.event.data["finding"]].title)


def timeline_of(application: Application, user: User) -> list[TimelineEntry]:
    """Newest first."""
    events = list(events_for(user).filter(application=application).select_related("user", "mail").reverse())
    rows = application.revisions.select_related("point") if any(map(_made_a_revision, events)) else ()
    revisions = {each.number: each for each in rows}
    return [
        TimelineEntry(each, changes(revisions[each.data["revision"] - 1], revisions[each.data["revision"]]))
        if _made_a_revision(each)
        else TimelineEntry(each)
        for each in events
    ]


def _made_a_revision(event: Event) -> bool:
    return event.kind in (Event.Kind.REVISED, Event.Kind.CORRECTED) and "revision" in event.data
