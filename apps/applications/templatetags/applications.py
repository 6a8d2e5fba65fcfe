from datetime import date

from django import template

from apps.applications.models import Event, Status
from apps.applications.parties import in_one_line

register = template.Library()

register.filter("in_one_line", in_one_line)


@register.filter
def status_name(status: str) -> str:
    return str(Status(status).label)


@register.filter
def kind_name(kind: str) -> str:
    return str(Event.Kind(kind).label)


@register.filter
def day(text: str) -> date:
    return date.fromisoformat(text)
