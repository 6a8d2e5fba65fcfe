"""The events of all applications and customers, in an order that misses nothing.

Ids are drawn before the commit, so a low one can appear after a high one has been read. Positions are
given to committed events only, by one reader at a time, so none ever appears below one that was read.
"""

from typing import Any

from django.db import transaction
from django.db.models import F, Max, Min, Q
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.models import User
from apps.api import output
from apps.api.base import ApiViewSet
from apps.api.listing import AnyOf, ListQuery, Pages, id_filter
from apps.applications.models import Event
from apps.applications.selectors import events_for
from apps.core.locks import hold


def last_position() -> int:
    """The greatest position that an event has, or 0."""
    return Event.objects.aggregate(last=Max("position"))["last"] or 0


def give_positions() -> None:
    """Store a position for each committed event that has none, after all that were given before."""
    waiting = Event.objects.filter(position=None)
    if not waiting.exists():
        return
    with transaction.atomic():
        hold("event feed")
        last = last_position()
        # Plus nought, or PostgreSQL walks the whole primary key to find the first that waits.
        if first := waiting.aggregate(first=Min(F("pk") + 0))["first"]:
            waiting.filter(pk__gte=first).update(position=F("pk") - first + last + 1)


class EventQuery(ListQuery):
    application_id = id_filter()
    kind = AnyOf(Event.Kind.values)
    include = serializers.ChoiceField(
        ["customers"],
        required=False,
        help_text="Adds the events `customer_changed`, which have no application. Naming that kind does too.",
    )

    def condition(self, user: User) -> Q:
        asked = self.validated_data
        # A program that has not asked for them may count on each event having an application.
        wants_customers = "include" in asked or Event.Kind.CUSTOMER_CHANGED in asked.get("kind", ())
        return super().condition(user) & (Q() if wants_customers else Q(application__isnull=False))

    def condition_of(self, name: str, value: Any, user: User) -> Q:
        return Q() if name == "include" else super().condition_of(name, value, user)


class Events(ApiViewSet):
    serializer_class = output.EventOutput
    pagination_class = Pages
    query = EventQuery

    def list(self, request: Request) -> Response:
        """Keep `cursor` and ask with it again: each event then comes exactly once."""
        asked = self.query.of(request)
        pages = Pages()
        give_positions()
        events = events_for(self.user).filter(asked.condition(self.user)).select_related("user")
        page = pages.page(events, asked, request, "position", last_position())
        return pages.get_paginated_response(output.EventOutput(page, many=True).data)
