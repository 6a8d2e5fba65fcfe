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
from django.db.models import Exists, F, OuterRef, Q, QuerySet
from django.forms.models import model_to_dict
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.models import Policy, User
from apps.applications.models import APPROVED, OPEN, Application, Attachment, Draft, Event, Revision
from apps.applications.parties import DETAILS, details_of
from apps.applications.services import search_text
from apps.applications.timeline import Kind, record, record_change_of
from apps.applications.workflow import lock
from apps.assessments.models import Decision
from apps.customers.models import Customer
from apps.downloads.services import drop_all_about
from apps.installations.models import Installation
from apps.letters.models import Letter, Mailing
from apps.mails.models import Mail
from apps.studies.lookup import all_parts
from engine.progress import begin, counted

ERASED = "—"
_SHORTEST_STRUCK_NAME = 3  # a shorter one would be found within other words
_CONTACT = ("contact_name", "email", "phone")
_NO_DETAILS = {"name": ERASED, "street": "", "postcode": "", "city": ""}
_NO_PARTIES = {"customer": _NO_DETAILS, "site": _NO_DETAILS}
_NO_KEYS = {"operator_key": None, "company_key": None}


def applications_of(customer: Customer) -> QuerySet[Application]:
    """The applications that name the customer in any of their revisions."""
    named = Application.objects.filter(revisions__installation__customer=customer)
    return Application.objects.filter(pk__in=named.values("pk")).order_by("pk")


def erasable(now: datetime) -> QuerySet[Customer]:
    """The customers whose data may be erased.

    No case of theirs is running, and nothing has happened in one for the retention period. For a customer
    without an application, that period begins when they were added.
    """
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
    file = TemporaryFile()  # noqa: SIM115  # the caller closes it
    begin(_("Reading the data"))
    applications = applications_of(customer)
    data = {
        "customer": model_to_dict(customer, [*DETAILS, *_CONTACT]) | {"number": customer.operator_key},
        "sites": [_exported_site(each) for each in customer.installations.all()],
        "applications": [_exported(each) for each in applications],
    }
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("data.json", json.dumps(data, cls=DjangoJSONEncoder, ensure_ascii=False, indent=1))
        # Each file is read only when its turn comes.
        letters = Letter.objects.filter(decision__application__in=applications)
        for pk in counted(list(letters.values_list("pk", flat=True)), _("Packing the letters")):
            letter = letters.get(pk=pk)
            if letter.pdf:
                archive.writestr(f"letters/{letter.file_name}", bytes(letter.pdf))
        attachments = Attachment.objects.filter(application__in=applications)
        for pk in counted(list(attachments.values_list("pk", flat=True)), _("Packing the attachments")):
            each = attachments.get(pk=pk)
            archive.writestr(f"attachments/{each.pk}-{each.name}", bytes(each.content))
    file.seek(0)
    return file


def _exported_site(site: Installation) -> dict[str, Any]:
    """A site for data.json, with the powers that an engineer has entered for it, if there are any."""
    exported = model_to_dict(site, [*DETAILS, "contracted_kva", "connected_on"]) | {
        "number": site.operator_key
    }
    placements = site.placements.exclude(reservation=None).order_by("pk")
    powers = list(placements.values("placed_at", "ended_at", equipment=F("reservation__equipment")))
    return exported | {"placements": powers} if powers else exported


def _exported(application: Application) -> dict[str, Any]:
    """An application for data.json. Internal notes are in it too, since they can be about the customer."""
    events = application.events.exclude(kind=Kind.MAIL)
    return {
        "reference": application.reference,
        "status": application.status,
        "submitted_at": application.submitted_at,
        "valid_until": application.valid_until,
        "installer": application.company and application.company.name,
        "revisions": [_exported_revision(each) for each in application.revisions.order_by("number")],
        "timeline": list(events.values("kind", "at", "internal", "text", "data")),
    }


def _exported_revision(revision: Revision) -> dict[str, Any]:
    """A revision for data.json, with null for each part that it lacks."""
    head = {"number": revision.number, "created_at": revision.created_at, "parties": revision.parties}
    return head | dict.fromkeys(all_parts()) | dict(revision.parts)


@transaction.atomic
def erase(customer: Customer, *, user: User, now: datetime) -> None:
    """Erase a customer's names, addresses, messages, files and letters for good.

    Revisions, assessments, decisions, measurements and the area's totals stay. Raises `ValidationError`
    if the data must still be kept, or if a letter or a mail is still on its way.
    """
    applications = [lock(each) for each in applications_of(customer)]
    customer = Customer.objects.select_for_update().get(pk=customer.pk)
    if not erasable(now).filter(pk=customer.pk).exists() or _has_post_on_its_way(applications):
        raise ValidationError(_("This data must still be kept, or a letter is still on its way."))
    _strike_from_decisions(_names_of(customer), applications)
    _erase_correspondence(applications)
    _erase_records(customer, user=user, now=now)
    for application in applications:
        _erase_from_application(application, customer, user=user, now=now)
    # Not sooner, since a download that is asked for until then is still made from the earlier data.
    transaction.on_commit(lambda: drop_all_about([each.pk for each in applications]))


def _letters_of(applications: list[Application]) -> QuerySet[Letter]:
    return Letter.objects.filter(decision__application__in=applications)


def _mails_of(applications: list[Application]) -> QuerySet[Mail]:
    return Mail.objects.filter(events__application__in=applications)


def _has_post_on_its_way(applications: list[Application]) -> bool:
    """Whether a letter is still to be written or mailed, or a mail to be sent."""
    letters = _letters_of(applications)
    all_jobs = (letters, _mails_of(applications), Mailing.objects.filter(letter__in=letters))
    return any(jobs.filter(due_at__isnull=False).exists() for jobs in all_jobs)


def _erase_correspondence(applications: list[Application]) -> None:
    """Delete files and drafts, and empty the mails, the letters and all events but the decisions."""
    Event.objects.filter(application__in=applications).exclude(kind=Kind.DECIDED).update(text="")
    Attachment.objects.filter(application__in=applications).delete()
    Draft.objects.filter(revises__in=applications).delete()
    Mail.objects.filter(pk__in=_mails_of(applications).values("pk")).update(body="")
    Letter.objects.filter(pk__in=_letters_of(applications).values("pk")).update(pdf=b"")


def _erase_records(customer: Customer, *, user: User, now: datetime) -> None:
    """Empty the details of the customer and their sites, and the copies of them in revisions."""
    Revision.objects.filter(installation__customer=customer).update(parties=_NO_PARTIES)
    blank = {**_NO_DETAILS, **_NO_KEYS, "changed_at": now}
    customer.installations.update(**blank)
    Customer.objects.filter(pk=customer.pk).update(**blank, **dict.fromkeys(_CONTACT, ""), erased_at=now)
    record_change_of(customer, [*DETAILS, *_CONTACT, "erased_at"], user=user, now=now)


def _erase_from_application(
    application: Application, customer: Customer, *, user: User, now: datetime
) -> None:
    """Empty the application's own copy of the details and its keys, and note that in its timeline."""
    if application.installation.customer_id == customer.pk:  # a revision may have named another since
        application.parties = _NO_PARTIES
        application.corrected_parties = None
    application.operator_key = None
    application.company_key = None
    application.search_text = search_text(application)
    application.version += 1
    application.save()
    record(application, Kind.ERASED, user=user, now=now)


def _names_of(customer: Customer) -> set[str]:
    """The names and streets of the customer and their sites, also those that were corrected since."""
    revisions = Revision.objects.filter(installation__customer=customer)
    known = [details_of(customer), *map(details_of, customer.installations.all())]
    for parties in revisions.values_list("parties", flat=True):
        known += parties.values()
    names = {details[field] for details in known for field in ("name", "street")}
    names |= {getattr(customer, field) for field in _CONTACT}
    return {name for name in names if len(name) >= _SHORTEST_STRUCK_NAME}


def _strike_from_decisions(names: set[str], applications: list[Application]) -> None:
    """Put a dash for each of these names in the texts of decisions, which are otherwise kept."""
    longest_first = sorted(names, key=len, reverse=True)
    matches_nothing = "(?!)"
    pattern = re.compile("|".join(map(re.escape, longest_first)) or matches_nothing, re.IGNORECASE)
    for decision in Decision.objects.filter(application__in=applications):
        texts = ("reason", "internal_reason", "conditions")
        struck = {name: pattern.sub(ERASED, getattr(decision, name)) for name in texts}
        Decision.objects.filter(pk=decision.pk).update(**struck, new_addressee=None)
    for event in Event.objects.filter(application__in=applications, kind=Kind.DECIDED):
        Event.objects.filter(pk=event.pk).update(text=pattern.sub(ERASED, event.text))
