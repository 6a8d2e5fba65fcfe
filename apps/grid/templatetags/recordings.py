"""A filter for the pages of recordings."""

from datetime import datetime

from django import template
from django.utils.formats import date_format

register = template.Library()


@register.filter
def recorded_moment(stored: str) -> str:
    """Return a time of a recording like any other moment. It stays on the recorder's own clock."""
    return date_format(datetime.fromisoformat(stored), "DATETIME_FORMAT")
