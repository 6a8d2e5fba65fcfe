"""Gives stored cases their own copies of what their letters print, and ties commissioning to one approval.

The copies are made from the records as they stand, since earlier values were not kept. A letter that has
been issued keeps its PDF, whatever the records have said since.
"""

from typing import Any

from django.db import migrations
from django.db.models import Min, OuterRef, Subquery, Value
from django.db.models.functions import Coalesce, JSONObject
from django.utils import timezone

_DETAILS = ("name", "street", "postcode", "city")
_LETTERHEAD = (*_DETAILS, "department", "phone", "email", "footer", "logo_png")


def freeze(apps: Any, editor: object) -> None:
    _copy_parties(apps)
    _copy_names(apps)
    _copy_letterhead(apps)
    commissioned = apps.get_model("applications", "Application").objects.exclude(commissioned_on=None)
    for application in commissioned.iterator():
        _tie_commissioning(application)


def _copy_parties(apps: Any) -> None:
    sites = apps.get_model("installations", "Installation").objects.filter(pk=OuterRef("installation"))
    parties = JSONObject(
        customer=JSONObject(**{name: f"customer__{name}" for name in _DETAILS}),
        site=JSONObject(**{name: name for name in _DETAILS}),
    )
    for model in ("Revision", "Application"):
        apps.get_model("applications", model).objects.update(parties=Subquery(sites.values(copy=parties)))


def _copy_names(apps: Any) -> None:
    def text_of(model: Any, column: str) -> Any:
        return Coalesce(Subquery(model.objects.filter(pk=OuterRef("pk")).values(column)), Value(""))

    decision, proposal = (apps.get_model("assessments", name) for name in ("Decision", "Proposal"))
    for model in (decision, proposal):
        model.objects.update(
            signer_name=text_of(model, "decided_by__name"),
            installer_name=text_of(model, "application__company__name"),
            point_name=text_of(model, "assessment__revision__point__name"),
            language=text_of(model, "application__language"),
        )
    decision.objects.update(countersigner_name=text_of(decision, "countersigned_by__name"))


def _copy_letterhead(apps: Any) -> None:
    letters = apps.get_model("letters", "Letter").objects
    letterhead = apps.get_model("letters", "Letterhead").objects.values(*_LETTERHEAD).first()
    if letterhead and letters.exists():
        letters.update(letterhead=apps.get_model("letters", "LetterheadCopy").objects.create(**letterhead))


def _tie_commissioning(application: Any) -> None:
    approvals = list(application.decisions.filter(outcome__startswith="approved").order_by("pk"))
    if not approvals:
        return
    closings = list(application.events.filter(kind="closed").values_list("at", flat=True))
    built, is_closed = None, False
    for approval, following in zip(approvals, [*approvals[1:], None], strict=True):
        is_closed = any(
            approval.decided_at <= at and (following is None or at < following.decided_at) for at in closings
        )
        if is_closed or approval.measurements.exists():
            built = approval.reservation or built
    latest = approvals[-1]
    if not is_closed:
        since_approval = latest.measurements.filter(measured_on__gte=timezone.localdate(latest.decided_at))
        application.commissioned_on = since_approval.aggregate(first=Min("measured_on"))["first"]
    application.built_reservation = built and _counted(built, latest.reservation)
    application.save(update_fields=["commissioned_on", "built_reservation"])


def _counted(built: Any, successor: Any) -> Any:
    """The reservation that stands for the built plant. A second approval used to release it too early."""
    compared = ("point_id", "equipment", "emissions")
    if successor and all(getattr(built, name) == getattr(successor, name) for name in compared):
        built = successor
    type(built).objects.filter(pk=built.pk).update(is_released=False)
    return built


class Migration(migrations.Migration):
    dependencies = [
        ("applications", "0005_frozen_details"),
        ("assessments", "0003_frozen_details"),
        ("customers", "0003_frozen_details"),
        ("installations", "0003_frozen_details"),
        ("letters", "0005_frozen_details"),
    ]
    operations = [migrations.RunPython(freeze, migrations.RunPython.noop)]
