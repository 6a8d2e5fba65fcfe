"""Telling a repeated PUT from a wish to go back.

A program that sends the same PUT again, after a timeout or each night, asks for nothing new. Applied a
second time, it would undo what somebody else has changed in between. A program that does want the earlier
state back shows with `If-Match` that it has seen the present one.
"""

from collections.abc import Mapping
from typing import Any

from rest_framework.request import Request

from apps.accounts.models import User
from apps.api.base import fingerprint_of
from apps.api.models import LastPut
from apps.applications.models import Application, Event
from apps.applications.services import Content
from apps.customers.models import Customer
from apps.installations.models import Installation

Row = Application | Customer | Installation


def insists(request: Request) -> bool:
    """Whether the request names a state that it has seen. The caller has checked that this is the present."""
    return request.headers.get("If-Match", "*").strip() != "*"


def is_repeat(request: Request, row: Row, user: User) -> bool:
    last = LastPut.objects.filter(**_key(row, user), fingerprint=_fingerprint(request))
    return not insists(request) and last.exists()


def repeats_a_revision(request: Request, application: Application, content: Content, user: User) -> bool:
    """Whether the PUT sends again what this side's program submitted before somebody revised it.

    This is for an application from a release that kept no fingerprints, until its first PUT.
    """
    if insists(request) or "id" in request.data or LastPut.objects.filter(**_key(application, user)).exists():
        return False
    submissions = application.events.filter(
        kind__in=(Event.Kind.SUBMITTED, Event.Kind.REVISED), user__company=user.company_id
    )
    numbers = [each.data["revision"] for each in submissions.exclude(token_name="")]
    sent = [Content.of(each) for each in application.revisions.filter(number__in=numbers)]
    if _plant_in(content) == _plant_in(Content.current(application)):
        return False
    return any(_plant_in(each) == _plant_in(content) and _names(request.data, each) for each in sent)


def remember(request: Request, row: Row, user: User) -> None:
    site = row.installation if isinstance(row, Application) else row
    customer = site.customer if isinstance(site, Installation) else site
    last = {"fingerprint": _fingerprint(request), "customer": customer}
    LastPut.objects.update_or_create(**_key(row, user), defaults=last)


def _plant_in(content: Content) -> tuple[object, ...]:
    return content.point, content.description, content.interference


def _names(body: Mapping[str, Any], content: Content) -> bool:
    """Whether the body has the customer and the site of this content."""
    site = content.installation
    ids = {"installation_id": site.pk, "customer_id": site.customer_id}
    blocks = {"customer": content.parties["customer"], "installation": content.parties["site"]}
    same_ids = all(body.get(name, pk) == pk for name, pk in ids.items())
    return same_ids and all(each.items() <= body.get(name, each).items() for name, each in blocks.items())


def _key(row: Row, user: User) -> dict[str, Any]:
    return {"record": f"{row._meta.model_name} {row.pk}", "side": 0 if user.is_engineer else user.company_id}


def _fingerprint(request: Request) -> str:
    return fingerprint_of(request.path, request.data)
