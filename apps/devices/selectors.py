"""Reading the list of device types. Nothing here writes."""

from collections.abc import Collection
from typing import Any

from django.db.models import Q, QuerySet

from apps.core.prepared import prepared
from apps.core.text import search_words
from apps.devices.models import DeviceType


def accepted_types(kind: str) -> QuerySet[DeviceType]:
    """The types of this kind that installers may choose, by name."""
    return DeviceType.objects.filter(kind=kind, accepted=True)


def types_matching(search: str) -> QuerySet[DeviceType]:
    """The types whose name holds every word of the search."""
    return DeviceType.objects.filter(*(Q(key__contains=word) for word in search_words(search)))


def case_documents(names: Collection[str]) -> list[dict[str, Any]]:
    """A case's `grid.device_types` for these names. A name that the list lacks has no entry."""
    types = _types_named(sorted(names))
    # Sorted here, since two databases may order text differently, and another order would look like a change.
    return [each.case_document() for each in sorted(types, key=lambda each: each.name)]


@prepared
def _types_named(names: list[str]) -> QuerySet[DeviceType]:
    return DeviceType.objects.filter(name__in=names).order_by()
