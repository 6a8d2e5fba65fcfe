"""What was measured on the built installation, against what its approval prescribes."""

from dataclasses import dataclass
from datetime import date, datetime

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.applications.models import Application, Status
from apps.applications.timeline import Kind, record, tell_other_side
from apps.applications.workflow import ConflictError, begin, move
from apps.assessments.models import Decision, Measurement
from apps.core.language import number, say
from engine import Finding
from engine.findings import at_least, at_most

# Each with the field of its finding that holds the prescribed value, and whether that is a least value.
_PRESCRIBING = {
    "required_impedance": ("value", True),
    "lowest_level": ("limit", True),
    "highest_level": ("limit", False),
}


@dataclass(frozen=True)
class Requirement:
    finding: Finding
    value: float
    is_least: bool
    latest: Measurement | None

    @property
    def key(self) -> str:
        return _key(self.finding)

    @property
    def label(self) -> str:
        return f"{say(self.finding.title)}, {number(self.finding.frequency_hz or 0)} Hz"

    @property
    def bound(self) -> str:
        template = _("at least %(value)s") if self.is_least else _("at most %(value)s")
        return template % {
            "value": f"{number(float(f'{self.value:.5g}'))}\N{NO-BREAK SPACE}{self.finding.unit}"
        }

    def holds(self, measured: float) -> bool:
        return (at_least if self.is_least else at_most)(measured, self.value)


def requirements(approval: Decision) -> list[Requirement]:
    latest = {each.requirement: each for each in approval.measurements.order_by("measured_on", "pk")}
    report = approval.assessment.result
    return [
        Requirement(finding, value, rule[1], latest.get(_key(finding)))
        for finding in (report.findings if report else ())
        if (rule := _PRESCRIBING.get(finding.id)) and (value := getattr(finding, rule[0])) is not None
    ]


@transaction.atomic
def record_measurement(
    application: Application,
    *,
    requirement: str,
    value: float,
    measured_on: date,
    text: str = "",
    version: int | None = None,
    user: User,
    now: datetime,
) -> None:
    application = begin(application, "measure", user=user, version=version)
    approval = application.decisions.latest("pk")
    wanted = next((each for each in requirements(approval) if each.key == requirement), None)
    if wanted is None:
        raise ValidationError({"requirement": _("The approval prescribes no such value.")})
    if wanted.finding.unit == "%" and value > 30:
        raise ValidationError({"value": _("Give the level in % of Un, not in volts.")})
    _check_day(application, "measured_on", measured_on, now)
    holds = wanted.holds(value)
    approval.measurements.create(requirement=requirement, value=value, holds=holds, measured_on=measured_on)
    application.commissioned_on = min(application.commissioned_on or measured_on, measured_on)
    move(application, application.status, now=now)
    record(
        application,
        Kind.MEASURED,
        user=user,
        now=now,
        text=text,
        finding=wanted.finding.id,
        frequency_hz=wanted.finding.frequency_hz,
        unit=wanted.finding.unit,
        prescribed=wanted.value,
        measured=value,
        holds=holds,
        measured_on=measured_on.isoformat(),
    )


@transaction.atomic
def close(
    application: Application,
    *,
    commissioned_on: date,
    text: str = "",
    version: int | None = None,
    user: User,
    now: datetime,
) -> None:
    application = begin(application, "close", user=user, version=version)
    _check_day(application, "commissioned_on", commissioned_on, now)
    application.commissioned_on = commissioned_on
    if application.has_expired:
        raise ConflictError(
            _("The approval had expired by then. Reopen the case and decide anew."), "expired"
        )
    for each in [] if text.strip() else requirements(application.decisions.latest("pk")):
        if each.latest and not each.latest.holds:
            raise ValidationError(
                {"text": _("A measurement misses its value. Write down why you close the case.")}
            )
        if each.latest is None and each.finding.id == "required_impedance":
            raise ValidationError(
                {"text": _("The impedance is not measured. Write down why you close the case.")}
            )
    move(application, Status.CLOSED, now=now)
    day = commissioned_on.isoformat()
    tell_other_side(record(application, Kind.CLOSED, user=user, now=now, text=text, commissioned_on=day))


def _key(finding: Finding) -> str:
    return f"{finding.id}@{finding.frequency_hz:g}"


def _check_day(application: Application, field: str, day: date, now: datetime) -> None:
    if not timezone.localdate(application.submitted_at) <= day <= timezone.localdate(now):
        raise ValidationError({field: _("Choose a day between the submission and today.")})
