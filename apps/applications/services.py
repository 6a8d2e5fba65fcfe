import hashlib
import json
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone

from apps.accounts.models import Company, User
from apps.applications.models import Application, Revision
from apps.customers.services import customer_of
from apps.grid.models import ConnectionPoint
from apps.installations.services import installation_of


@dataclass(frozen=True)
class Submission:
    token: str  # new each time the form is opened
    customer: dict[str, str]
    site: dict[str, str]
    point: ConnectionPoint | None
    description: dict[str, Any] | None
    interference: dict[str, Any] | None = None

    def key(self, company: Company) -> str:
        content = [
            company.pk,
            self.token,
            self.customer,
            self.site,
            self.point and self.point.pk,
            self.description,
            self.interference,
        ]
        return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()


@transaction.atomic
def create_application(submission: Submission, *, user: User, now: datetime) -> tuple[Application, bool]:
    """The application, and whether it is new."""
    if user.company_id is None:
        raise PermissionDenied
    # The lock makes the second of two simultaneous submissions wait, and then find the first.
    company = Company.objects.select_for_update(no_key=True).get(pk=user.company_id)
    key = submission.key(company)
    if earlier := Application.objects.filter(submission_key=key).first():
        return earlier, False
    application = Application.objects.create(
        reference=key,  # until the row has its number
        company=company,
        installation=installation_of(customer_of(company, submission.customer), submission.site),
        point=submission.point,
        submitted_by=user,
        submitted_at=now,
        submission_key=key,
    )
    application.reference = f"GR-{timezone.localtime(now).year}-{application.pk:05d}"
    application.save(update_fields=["reference"])
    Revision.objects.create(
        application=application,
        number=1,
        description=submission.description,
        interference=submission.interference,
        created_by=user,
        created_at=now,
    )
    return application, True


def lock(application: Application) -> Application:
    """As it stands now, and safe from other changes until the transaction ends."""
    return Application.objects.select_for_update(no_key=True).get(pk=application.pk)


def add_revision(application: Application, *, user: User, now: datetime, **changed: dict[str, Any]) -> None:
    """For a locked application. A rejected one goes back into review; its letter stays."""
    last = application.revisions.latest("number")
    content = {"description": last.description, "interference": last.interference, **changed}
    application.revisions.create(number=last.number + 1, created_by=user, created_at=now, **content)
    application.status = Application.Status.SUBMITTED
    application.save(update_fields=["status"])
