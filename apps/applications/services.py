"""Storing a new application and its revisions.

Each revision needs an assessment, which this app cannot queue. So pages and API call these functions through
`apps.reviews.services` and `apps.assessments.services`.
"""

import hashlib
import json
from dataclasses import dataclass, replace
from datetime import datetime

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.models import Company, User
from apps.applications.models import Application, Revision, Status
from apps.applications.parties import DETAILS, Parties, parties_of
from apps.applications.selectors import is_record_of, latest_number, latest_revision, with_operators_values
from apps.applications.timeline import Kind, announce_submission, record, tell_other_side
from apps.applications.workflow import move
from apps.core.json_text import RouteEncoder
from apps.core.row_writing import insert_row
from apps.customers.services import find_or_add_customer
from apps.grid.models import ConnectionPoint
from apps.installations.models import Installation
from apps.installations.services import find_or_add_site
from apps.studies.lookup import all_parts
from apps.studies.parts import Documents
from engine.readers.face import folded


@dataclass(frozen=True)
class Content:
    """What a revision holds."""

    installation: Installation
    parties: Parties
    point: ConnectionPoint | None  # None without a plant, or while it is left for an engineer to set
    parts: Documents

    @classmethod
    def of(cls, revision: Revision) -> "Content":
        """The content of a stored revision."""
        return cls(revision.installation, revision.parties, revision.point, revision.parts)

    @classmethod
    def current(cls, application: Application) -> "Content":
        """The latest revision with the corrections that wait for the next one. A change starts from this."""
        latest = cls.of(latest_revision(application))
        return replace(latest, parties=application.current_parties)


@dataclass(frozen=True)
class Submission:
    """A valid application form, as an installer has sent it."""

    token: str  # new each time the form is opened
    customer: dict[str, str]
    site: dict[str, str]
    point: ConnectionPoint | None
    parts: Documents
    language: str = "en"

    def key(self, company: Company | None) -> str:
        """A digest that is the same when the same form is sent twice with the same content."""
        content = {
            "token": self.token,
            "customer": self.customer,
            "site": self.site,
            "point": self.point and self.point.pk,
            "language": self.language,
            "company": company and company.pk,
            **{name: self.parts.get(name) for name in all_parts()},
        }
        return hashlib.sha256(json.dumps(content, sort_keys=True, cls=RouteEncoder).encode()).hexdigest()

    def add_parties(self, company: Company | None) -> Content:
        """Add the customer and site unless the company has them, and return the first content."""
        site = find_or_add_site(find_or_add_customer(company, self.customer), self.site)
        return Content(site, parties_of(site), self.point, self.parts)


def lock_applicant(user: User) -> Company | None:
    """Lock and return the user's company, or None for an engineer. Refuses a company that is not admitted.

    The second of two simultaneous submissions waits here, and then finds what the first has added.
    """
    if user.is_engineer:
        return None
    company = Company.objects.select_for_update(no_key=True).filter(pk=user.company_id or 0).first()
    if company is None or not company.admitted:
        raise PermissionDenied(_("The operator has not admitted your company."))
    return company


@transaction.atomic(savepoint=False)
def create_application(
    content: Content,
    *,
    key: str,
    company: Company | None,
    language: str,
    user: User,
    now: datetime,
    **keys: str | None,
) -> Application:
    """Store a new application with its reference, its due date and its first revision.

    `key` is the digest by which a repeated submission is recognised. `keys` are the fields of `Keyed`: the
    names that other systems have for the application.
    """
    application = Application(
        reference=key,  # until the row has its number
        company=company,
        installation=content.installation,
        parties=content.parties,
        point=content.point,
        language=language,
        version=0,
        submitted_by=user,
        submitted_at=now,
        changed_at=now,
        submission_key=key,
        **keys,
    )
    insert_row(application)
    application.reference = f"GR-{timezone.localtime(now).year}-{application.pk:05d}"
    application.search_text = search_text(application)
    move(application, Status.SUBMITTED, now=now)
    application.revisions.create(number=1, created_by=user, created_at=now, **vars(content))
    announce_submission(record(application, Kind.SUBMITTED, user=user, now=now, revision=1))
    return application


def add_revision(application: Application, content: Content, *, text: str, user: User, now: datetime) -> bool:
    """Add a revision to a locked application and tell the other side. Returns False if nothing differs.

    The application goes back into review. If information was requested, an installer's revision is the
    answer, while an engineer's leaves the request open.
    """
    latest = latest_revision(application)
    if user.is_installer:
        content = replace(content, parts=with_operators_values(application, content.parts))
    if content == Content.of(latest):
        return False
    number = store_revision(application, content, user=user, now=now)
    was_asked = application.status == Status.INFORMATION_REQUESTED
    is_still_asked = was_asked and user.is_engineer
    move(application, Status.INFORMATION_REQUESTED if is_still_asked else Status.SUBMITTED, now=now)
    tell_other_side(record(application, Kind.REVISED, user=user, now=now, text=text, revision=number))
    if was_asked and user.is_installer:
        record(application, Kind.ANSWERED, user=user, now=now)
    return True


def store_revision(application: Application, content: Content, *, user: User, now: datetime) -> int:
    """Store the next revision of a locked application and return its number. `move` must follow."""
    number = latest_number(application) + 1
    application.revisions.create(number=number, created_by=user, created_at=now, **vars(content))
    application.installation = content.installation
    application.point = content.point
    application.parties = content.parties
    application.corrected_parties = None
    application.search_text = search_text(application)
    return number


def search_text(application: Application) -> str:
    """The text by which a search finds the application: its keys, its site's details and customer's name.

    Corrections that wait are included only if everybody who sees the application may read them.
    """
    company_id = application.company_id
    may_all_read = company_id is None or is_record_of(company_id, application.installation)
    corrections = application.corrected_parties if may_all_read else None
    texts = [application.reference, application.operator_key]
    for parties in (application.parties, corrections):
        if parties:
            texts += [parties["site"][name] for name in DETAILS]
            texts.append(parties["customer"]["name"])
    return folded(" ".join(filter(None, texts)))
