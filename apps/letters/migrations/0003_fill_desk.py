"""Gives stored users, applications and letters what the desk needs of them."""

import hashlib
import secrets
from datetime import timedelta
from typing import Any

from django.db import migrations
from django.utils import timezone

from engine.readers.text import folded


def fill(apps: Any, editor: object) -> None:
    for user in apps.get_model("accounts", "User").objects.all():
        address = {"user": user, "email": user.email, "verified": True, "primary": True}
        apps.get_model("account", "EmailAddress").objects.create(**address)
    for letter in apps.get_model("letters", "Letter").objects.iterator(20):
        letter.code = secrets.token_hex(12)
        letter.sha256 = hashlib.sha256(letter.pdf).hexdigest() if letter.pdf else ""
        letter.save(update_fields=["code", "sha256"])
    for application in apps.get_model("applications", "Application").objects.order_by("pk"):
        _fill_application(apps, application)


def _fill_application(apps: Any, application: Any) -> None:
    site, events = application.installation, []
    application.revisions.update(installation=site, point=application.point)
    for revision in application.revisions.order_by("number"):
        kind, number = "revised" if revision.number > 1 else "submitted", {"revision": revision.number}
        events.append((revision.created_at, kind, revision.created_by, "", number))
        for each in revision.assessments.order_by("pk"):
            application.verdict = each.verdict
            if each.verdict:
                events.append(
                    (
                        each.finished_at,
                        "assessed",
                        None,
                        "",
                        {**number, "assessment": each.pk, "verdict": each.verdict},
                    )
                )
    submitted_on = timezone.localdate(application.submitted_at)
    for each in application.decisions.order_by("pk"):
        data = {
            "outcome": each.outcome,
            "assessment": each.assessment_id,
            "revision": each.assessment.revision.number,
        }
        events.append(
            (each.decided_at, "decided", each.decided_by, f"{each.reason}\n{each.conditions}".strip(), data)
        )
        if each.letter.state == "done":
            events.append(
                (
                    each.letter.finished_at,
                    "letter_issued",
                    None,
                    "",
                    {"letter": each.letter.pk, "outcome": each.outcome},
                )
            )
        for mail in each.letter.mailings.filter(state="done"):
            events.append(
                (mail.finished_at, "mail", None, "", {"recipient": mail.recipient, "about": "letter_issued"})
            )
        application.decided_on = application.decided_on or timezone.localdate(each.decided_at)
        application.days_to_decision = (application.decided_on - submitted_on).days
    for at, kind, user, text, data in sorted(events, key=lambda event: event[0]):
        application.events.create(at=at, kind=kind, internal=False, user=user, text=text, data=data)
        application.changed_at = at
    application.approval_stands = application.status.startswith("approved")
    application.due_on = submitted_on + timedelta(days=28) if application.status == "submitted" else None
    application.search_text = folded(
        f"{application.reference} {site.name} {site.street} {site.postcode} {site.city} {site.customer.name}"
    )
    application.save()


class Migration(migrations.Migration):
    dependencies = [
        ("account", "0009_emailaddress_unique_primary_email"),
        ("accounts", "0002_desk"),
        ("applications", "0002_desk"),
        ("assessments", "0002_desk"),
        ("customers", "0002_desk"),
        ("grid", "0002_desk"),
        ("installations", "0002_desk"),
        ("letters", "0002_desk"),
    ]
    operations = [migrations.RunPython(fill, migrations.RunPython.noop)]
