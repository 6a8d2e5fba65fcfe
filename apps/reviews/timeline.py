"""An application's timeline, as its page shows it."""

from dataclasses import dataclass, field

from apps.accounts.models import User
from apps.applications.changes import changes
from apps.applications.models import Application, Event
from apps.applications.selectors import events_for
from apps.core.language import say
from engine.ripple.study import TITLES


@dataclass(frozen=True)
class Entry:
    event: Event
    changes: list[tuple[str, str, str]] = field(default_factory=list)

    @property
    def measured(self) -> str:
        return say(TITLES[self.event.data["finding"]])


def timeline_of(application: Application, user: User) -> list[Entry]:
    """Newest first."""
    events = list(events_for(user).filter(application=application).select_related("user", "mail").reverse())
    is_revised = any(each.kind == Event.Kind.REVISED for each in events)
    rows = application.revisions.select_related("installation__customer", "point") if is_revised else ()
    revisions = {each.number: each for each in rows}
    return [
        Entry(each, changes(revisions[each.data["revision"] - 1], revisions[each.data["revision"]]))
        if each.kind == Event.Kind.REVISED
        else Entry(each)
        for each in events
    ]
