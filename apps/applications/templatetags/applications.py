"""Template filters that put the stored values of applications and their events into words."""

from datetime import date

from django import template

from apps.applications.models import Application, Event, Status
from apps.applications.parties import in_one_line
from apps.core.language import say
from engine.wording import Phrase

register = template.Library()

register.filter("in_one_line", in_one_line)


@register.filter
def status_name(status: str) -> str:
    """The label of a status. The outcome of a decision has the value of the status that it leads to."""
    return str(Status(status).label)


@register.filter
def kind_name(kind: str) -> str:
    """The label of a kind of event."""
    return str(Event.Kind(kind).label)


@register.filter
def day(text: str) -> date:
    """The date that an event's data hold as ISO text."""
    return date.fromisoformat(text)


@register.filter
def gist(application: Application) -> str:
    """A few words on the application, such as "400 kvar · needs 14 %". They are for engineers alone."""
    return "; ".join(say(Phrase.model_validate(each)) for each in application.gist)
