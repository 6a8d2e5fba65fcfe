"""Giving a customer their data, and erasing it once it need not be kept."""

import json
import re
import zipfile
from datetime import datetime, timedelta
from tempfile import TemporaryFile
from typing import IO, Any

from django.core.exceptions import ValidationError
from django.core.serializers.json import DjangoJSONEncoder
from django.db import transaction
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.forms.models import model_to_dict
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.models import Policy, User
from apps.applications.models import APPROVED, OPEN, Application, Attachment, Draft, Event
from apps.applications.services import refresh_search
from apps.applications.timeline import Kind, record
from apps.applications.workflow import lock
from apps.assessments.models import Decision
from apps.customers.models import Customer
from apps.letters.models import Letter, Mailing
from apps.mails.models import Mail

ERASED = "—"
_DETAILS = ["name", "street", "postcode", "city"]
_BLANK = {"name": ERASED, "street": "", "postcode": "", "city": "", "operator_key": None, "company_key": None}


def applications_of(customer: Customer) -> QuerySet[Application]:
    named = Application.objects.filter(revisions__installation__customer=customer)
    return Application.objects.filter(pk__in=named.values("pk")).order_by("pk")


def erasable(now: datetime) -> QuerySet[Customer]:
    """No case of theirs is running, and nothing has happened in one for the retention period."""
    cutoff = now - timedelta(days=365.25 * Policy.current().retention_years)
    theirs = Application.objects.filter(revisions__installation__customer=OuterRef("pk"))
    to_commission = Q(status__in=APPROVED) & (
        Q(valid_until=None)
        | Q(valid_until__gte=timezone.localdate(cutoff))
        | Q(commissioned_on__isnull=False)
    )
    kept = theirs.filter(Q(status__in=OPEN) | to_commission | Q(changed_at__gt=cutoff))
    return Customer.objects.filter(~Exists(kept), Q(created_at__lte=cutoff) | Exists(theirs), erased_at=None)


def export(customer: Customer) -> IO[bytes]:
    """A ZIP archive with data.json, the letters and the attachments."""
    file, applications = TemporaryFile(), applications_of(customer)  # noqa: SIM115  # the response closes it
    data = {
        "customer": model_to_dict(customer, _DETAILS) | {"number": customer.operator_key},
        "sites": [
            model_to_dict(each, [*_DETAILS, "contracted_kva", "connected_on"]) | {"number": each.operator_key}
            for each in customer.installations.all()
        ],
        "applications": [_exported(each) for each in applications],
    }
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("data.json", json.dumps(data, cls=DjangoJSONEncoder, ensure_ascii=False, indent=1))
        for letter in Letter.objects.filter(decision__application__in=applications).iterator(5):
            if letter.pdf:
                archive.writestr(f"letters/{letter.file_name}", bytes(letter.pdf))
        for each in Attachment.objects.filter(application__in=applications).iterator(1):
            archive.writestr(f"attachments/{each.pk}-{each.name}", bytes(each.content))
    file.seek(0)
    return file


def _exported(application: Application) -> dict[str, Any]:
    """Internal notes are in it too: they can be about the customer."""
    return {
        **{
            name: getattr(application, name)
            for name in ("reference", "status", "submitted_at", "valid_until")
        },
        "installer": application.company and application.company.name,
        "revisions": list(
            application.revisions.values("number", "created_at", "description", "interference")
        ),
        "timeline": list(
            application.events.exclude(kind=Kind.MAIL).values("kind", "at", "internal", "text", "data")
        ),
    }


@transaction.atomic
def erase(customer: Customer, *, user: User, now: datetime) -> None:
    """Revisions, assessments, decisions, measurements and the area's totals stay."""
    applications = [lock(each) for each in applications_of(customer)]
    customer = Customer.objects.select_for_update().get(pk=customer.pk)
    letters = Letter.objects.filter(decision__application__in=applications)
    mails = Mail.objects.filter(events__application__in=applications)
    jobs = (letters, mails, Mailing.objects.filter(letter__in=letters))
    if not erasable(now).filter(pk=customer.pk).exists() or any(
        j.filter(due_at__isnull=False).exists() for j in jobs
    ):
        raise ValidationError(_("This data must still be kept, or a letter is still on its way."))
    sites = list(customer.installations.all())
    rows: list[Any] = [customer, *sites]
    names = {value for row in rows for value in (row.name, row.street) if len(value) > 2}
    pattern = re.compile(
        "|".join(map(re.escape, sorted(names, key=len, reverse=True))) or "(?!)", re.IGNORECASE
    )
    for each in Decision.objects.filter(application__in=applications):
        wording = {name: pattern.sub(ERASED, getattr(each, name)) for name in ("reason", "conditions")}
        Decision.objects.filter(pk=each.pk).update(**wording)
        told = Event.objects.filter(application=each.application_id, kind=Kind.DECIDED, at=each.decided_at)
        told.update(text="\n".join(filter(None, wording.values())))
    Event.objects.filter(application__in=applications).exclude(kind=Kind.DECIDED).update(text="")
    Attachment.objects.filter(application__in=applications).delete()
    Draft.objects.filter(revises__in=applications).delete()
    Mail.objects.filter(pk__in=mails.values("pk")).update(body="")
    Letter.objects.filter(pk__in=letters.values("pk")).update(pdf=b"")
    customer.installations.update(**_BLANK)
    Customer.objects.filter(pk=customer.pk).update(**_BLANK, erased_at=now)
    applications_of(customer).update(operator_key=None, company_key=None)
    refresh_search(sites)
    for application in applications:
        record(application, Kind.ERASED, user=user, now=now)
