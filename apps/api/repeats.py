"""Telling a repeated PUT from a wish to go back.

A program that sends the same PUT again, after a timeout or each night, asks for nothing new. Applied a
second time, it would undo what somebody has changed in between. A program that does want the earlier
state back shows with `If-Match` that it has seen the present one.

If the program itself made the change in between, it may mean either. It is asked, with a 409.
"""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from django.db.models import Q, QuerySet
from django.utils import timezone
from rest_framework.request import Request

from apps.accounts.models import User
from apps.api.base import fingerprint_of
from apps.api.keys import external_id_of
from apps.api.models import LastPut
from apps.api.problems import ProblemError
from apps.applications.models import Application, Event
from apps.applications.parties import DETAILS
from apps.applications.services import Content
from apps.core.row_writing import insert_row
from apps.customers.models import Customer
from apps.installations.models import Installation

KeyedRow = Application | Customer | Installation
_REVISING = (Event.Kind.SUBMITTED, Event.Kind.REVISED, Event.Kind.CORRECTED)


def is_repeat(request: Request, row: KeyedRow, user: User) -> bool:
    """Whether this PUT was carried out before, and the same program has not changed the row since."""
    last = _same_put(request, row, user)
    return last is not None and not _was_changed_by_its_sender(last, row)


@contextmanager
def carrying_out(request: Request, row: KeyedRow, user: User) -> Iterator[None]:
    """Around the changes of a PUT to a stored row. Refuses a repeat that undoes its sender's later change."""
    is_known = _same_put(request, row, user) is not None
    changes = _changes_to(row)
    count_before = changes.count() if is_known else 0
    yield
    if is_known and changes.count() > count_before:
        raise _would_undo()
    remember(request, row, user)


def repeats_a_revision(request: Request, application: Application, content: Content, user: User) -> bool:
    """Whether the PUT sends again the revision that its program made last, which somebody has changed since.

    This is for an application that no PUT of this user is remembered for, such as one from a release that
    kept none. If the body asks for something new as well, neither answer would be right, so it is refused.
    """
    body = request.data
    if _insists(request) or "id" in body:
        return False
    if LastPut.objects.filter(**_key(request, application, user)).exists():
        return False
    revised_by_user = application.events.filter(kind__in=_REVISING, user=user, data__has_key="revision")
    last_by_token = revised_by_user.exclude(token_name="").last()
    if last_by_token is None:
        return False
    sent = Content.of(application.revisions.get(number=last_by_token.data["revision"]))
    if not _describes(body, content, sent) or _describes(body, content, Content.current(application)):
        return False
    if _asks_for_more(body, application, user):
        raise _would_undo()
    return True


def remember(request: Request, row: KeyedRow, user: User, *, is_new: bool = False) -> None:
    """Store this PUT as the user's last for the row. A row that `is_new` cannot have had an earlier one."""
    site = row.installation if isinstance(row, Application) else row
    customer = site.customer if isinstance(site, Installation) else site
    last = {"fingerprint": _fingerprint(request), "customer": customer, "at": timezone.now()}
    if is_new:
        insert_row(LastPut(**_key(request, row, user), **last))
    else:
        LastPut.objects.update_or_create(**_key(request, row, user), defaults=last)


def _would_undo() -> ProblemError:
    detail = "This body would undo a later change. To go back to it, send the present ETag as If-Match."
    return ProblemError(409, "changed", detail)


def _insists(request: Request) -> bool:
    """Whether the request names a state that it has seen. The caller has checked that this is the present."""
    return request.headers.get("If-Match", "*").strip() != "*"


def _same_put(request: Request, row: KeyedRow, user: User) -> LastPut | None:
    """The user's last PUT for the row, if this request is the same and does not insist."""
    if _insists(request):
        return None
    return LastPut.objects.filter(**_key(request, row, user), fingerprint=_fingerprint(request)).first()


def _changes_to(row: KeyedRow) -> QuerySet[Event]:
    """The events that record a change to the row."""
    if isinstance(row, Application):
        return Event.objects.filter(
            Q(application=row, kind__in=_REVISING) | Q(customer=row.installation.customer_id)
        )
    if isinstance(row, Installation):
        return Event.objects.filter(customer=row.customer_id, data__installation=row.pk)
    return Event.objects.filter(customer=row, data__installation=None)


def _was_changed_by_its_sender(last: LastPut, row: KeyedRow) -> bool:
    """Whether the latest change since this PUT was made with a token of the same user.

    The same user in a browser counts as somebody else, since their program knows nothing of it.
    """
    latest = _changes_to(row).filter(at__gt=last.at).last()
    return latest is not None and latest.user_id == last.user_id and bool(latest.token_name)


def _describes(body: Mapping[str, Any], asked: Content, stored: Content) -> bool:
    """Whether the body, whose plant is `asked`, has the plant, the customer and the site of `stored`."""
    same_plant = asked.point == stored.point and asked.parts == stored.parts
    ids = {"installation_id": stored.installation.pk, "customer_id": stored.installation.customer_id}
    blocks = {"customer": stored.parties["customer"], "installation": stored.parties["site"]}
    same_ids = all(body.get(name, pk) == pk for name, pk in ids.items())
    same_details = all(each.items() <= body.get(name, each).items() for name, each in blocks.items())
    return same_plant and same_ids and same_details


def _asks_for_more(body: Mapping[str, Any], application: Application, user: User) -> bool:
    """Whether the body has another language, key or contact than is stored."""
    site = application.installation
    records: dict[str, Customer | Installation] = {"customer": site.customer, "installation": site}
    for block, record in records.items():
        for name, value in body.get(block, {}).items():
            stored = external_id_of(record, user) if name == "external_id" else getattr(record, name)
            if name not in DETAILS and value is not None and value != stored:
                return True
    return bool(body.get("language", application.language) != application.language)


def _key(request: Request, row: KeyedRow, user: User) -> dict[str, Any]:
    """The fields that identify a `LastPut`.

    An edited body from GET is kept apart, so that it does not displace the program's usual PUT.
    """
    is_from_get = isinstance(request.data, Mapping) and "id" in request.data
    return {"record": f"{row._meta.model_name} {row.pk}", "user": user, "is_from_get": is_from_get}


def _fingerprint(request: Request) -> str:
    return fingerprint_of(request.path, request.data)
