"""Submitting and revising."""

import hashlib
import json
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.models import Company, User
from apps.applications.models import Application, Revision, Status
from apps.applications.parties import DETAILS, Parties, parties_of
from apps.applications.selectors import is_record_of, last_study, latest_revision
from apps.applications.timeline import Kind, record, tell_other_side
from apps.applications.workflow import move
from apps.customers.services import customer_of
from apps.grid.models import ConnectionPoint
from apps.installations.models import Installation
from apps.installations.services import installation_of
from apps.studies.interference.forms import OPERATORS_LIMITS
from engine.readers.face import folded


@dataclass(frozen=True)
class Content:
    """What a revision holds."""

    installation: Installation
    parties: Parties
    point: ConnectionPoint | None
    description: dict[str, Any] | None
    interference: dict[str, Any] | None

    @classmethod
    def of(cls, revision: Revision) -> "Content":
        return cls(
            revision.installation,
            revision.parties,
            revision.point,
            revision.description,
            revision.interference,
        )

    @classmethod
    def current(cls, application: Application) -> "Content":
        """The latest revision with the corrections that wait for the next one. A change starts from this."""
        latest = cls.of(latest_revision(application))
        return replace(latest, parties=application.current_parties)


@dataclass(frozen=True)
class Submission:
    token: str  # new each time the form is opened
    customer: dict[str, str]
    site: dict[str, str]
    point: ConnectionPoint | None
    description: dict[str, Any] | None
    interference: dict[str, Any] | None = None
    language: str = "en"

    def key(self, company: Company | None) -> str:
        content = {**vars(self), "point": self.point and self.point.pk, "company": company and company.pk}
        return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()

    def content(self, company: Company | None) -> Content:
        """For a new application. Adds the customer and the site, unless the company knows them."""
        site = installation_of(customer_of(company, self.customer), self.site)
        return Content(site, parties_of(site), self.point, self.description, self.interference)


def lock_applicant(user: User) -> Company | None:
    """The second of two simultaneous submissions waits here, and then finds what the first has added."""
    if user.is_engineer:
        return None
    company = Company.objects.select_for_update(no_key=True).filter(pk=user.company_id or 0).first()
    if company is None or not company.admitted:
        raise PermissionDenied(_("The operator has not admitted your company."))
    return company


@transaction.atomic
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
    application = Application.objects.create(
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
    application.reference = f"GR-{timezone.localtime(now).year}-{application.pk:05d}"
    application.search_text = search_text(application)
    move(application, Status.SUBMITTED, now=now)
    application.revisions.create(number=1, created_by=user, created_at=now, **vars(content))
    record(application, Kind.SUBMITTED, user=user, now=now, revision=1)
    return application


def add_revision(application: Application, content: Content, *, text: str, user: User, now: datetime) -> bool:
    """For a locked application; False if nothing differs. An installer's revision answers an open request."""
    last = latest_revision(application)
    if user.is_installer:
        content = replace(content, interference=with_limits_of(last_study(application), content.interference))
    if content == Content.of(last):
        return False
    number = store_revision(application, content, user=user, now=now)
    was_asked = application.status == Status.INFORMATION_REQUESTED
    move(application, application.status if was_asked and user.is_engineer else Status.SUBMITTED, now=now)
    tell_other_side(record(application, Kind.REVISED, user=user, now=now, text=text, revision=number))
    if was_asked and user.is_installer:
        record(application, Kind.ANSWERED, user=user, now=now)
    return True


def store_revision(application: Application, content: Content, *, user: User, now: datetime) -> int:
    """Store the next revision of a locked application and return its number. `move` must follow."""
    number = latest_revision(application).number + 1
    application.revisions.create(number=number, created_by=user, created_at=now, **vars(content))
    application.installation, application.point = content.installation, content.point
    application.parties, application.corrected_parties = content.parties, None
    application.search_text = search_text(application)
    return number


def search_text(application: Application) -> str:
    """It is found by the names in its letter, and by corrections that all who see it may read."""
    parts = [application.reference, application.operator_key]
    is_readable = application.company_id is None or is_record_of(
        application.company_id, application.installation
    )
    for parties in filter(None, (application.parties, is_readable and application.corrected_parties)):
        parts += [*(parties["site"][name] for name in DETAILS), parties["customer"]["name"]]
    return folded(" ".join(filter(None, parts)))


def with_limits_of(earlier: dict[str, Any] | None, study: dict[str, Any] | None) -> dict[str, Any] | None:
    """An applicant neither sets nor lifts the limits by which their own pipeline is judged."""
    if study is None:
        return None
    before = earlier["target"] if earlier and earlier["target"]["type"] == study["target"]["type"] else {}
    own = {name: value for name, value in study["target"].items() if name not in OPERATORS_LIMITS}
    return {**study, "target": own | {name: before[name] for name in OPERATORS_LIMITS if name in before}}
