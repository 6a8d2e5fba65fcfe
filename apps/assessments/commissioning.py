"""What was measured on the built installation, against what its approval prescribes."""

import math
from dataclasses import dataclass
from datetime import date, datetime

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.applications.models import Application, Status
from apps.applications.timeline import Kind, record, tell_applicant, tell_other_side
from apps.applications.workflow import ConflictError, begin, move
from apps.assessments.models import Decision, Measurement
from apps.assessments.reservations import lock_area_of, mark_as_built
from apps.core.language import number, say
from apps.core.prepared import prepared
from apps.studies.base import Prescription
from engine import Finding
from engine.findings import at_least, at_most

_SHOWN_DIGITS = 5  # significant ones, of a prescribed value
_EXACT_TO = 0.001  # the share by which an exact value may differ, since devices round what they show


@dataclass(frozen=True)
class Requirement:
    """A value that an approval prescribes, with its latest measurement."""

    finding: Finding
    prescription: Prescription
    value: float
    latest: Measurement | None

    @property
    def is_least(self) -> bool:
        """Whether a measurement must reach the value. Otherwise it must not exceed it."""
        return self.prescription.is_least

    @property
    def is_exact(self) -> bool:
        """Whether it must be met exactly, so that `is_least` does not count."""
        return self.prescription.is_exact

    @property
    def is_setting(self) -> bool:
        """Whether what is set on a device is recorded, in place of a measurement."""
        return self.prescription.is_setting

    @property
    def key(self) -> str:
        """The name by which forms, the API and stored measurements refer to it: `<finding id>@<hertz>`."""
        return _key(self.finding)

    @property
    def label(self) -> str:
        """The finding's title and frequency, in the active language."""
        title, frequency_hz = say(self.finding.title), self.finding.frequency_hz
        return f"{title}, {number(frequency_hz)} Hz" if frequency_hz else title

    @property
    def bound(self) -> str:
        """The prescribed value in words, such as “at least 400 Ω”."""
        if self.is_exact:
            template = _("exactly %(value)s")
        else:
            template = _("at least %(value)s") if self.is_least else _("at most %(value)s")
        rounded = float(f"{self.value:.{_SHOWN_DIGITS}g}")
        return template % {"value": f"{number(rounded)}\N{NO-BREAK SPACE}{self.finding.unit}".strip()}

    @property
    def is_missed(self) -> bool:
        """Whether it has been measured, and the latest measurement does not hold."""
        return self.latest is not None and not self.latest.holds

    def holds(self, measured: float) -> bool:
        """Whether a measured value, in the finding's unit, keeps to the prescribed one."""
        if self.is_exact:
            return math.isclose(measured, self.value, rel_tol=_EXACT_TO)
        if self.is_least:
            return at_least(measured, self.value)
        return at_most(measured, self.value)

    def is_believable(self, measured: float) -> bool:
        """Whether a measured value is near enough to the prescribed one not to suggest a slip."""
        factor = self.prescription.believable_factor
        is_the_value = measured == self.value  # no other is near a value of 0
        return is_the_value or self.value / factor < measured < self.value * factor


@prepared
def _measurements_under(approval_id: int) -> QuerySet[Measurement]:
    return Measurement.objects.filter(decision=approval_id).order_by("measured_on", "pk")


def requirements(approval: Decision) -> list[Requirement]:
    """What is to be measured on the installation that this approval covers."""
    latest = {each.requirement: each for each in _measurements_under(approval.pk)}
    found = []
    for result in approval.basis.results:
        for finding in result.report.findings if result.report else ():
            prescription = result.study.prescriptions.get(finding.id)
            if prescription is None or (prescription.only_with_working and not finding.working):
                continue
            value = getattr(finding, prescription.figure)
            if value is not None:
                found.append(Requirement(finding, prescription, value, latest.get(_key(finding))))
    return found


@transaction.atomic
def record_measurement(
    application: Application,
    *,
    requirement: str,
    value: float,
    measured_on: date,
    confirmed: bool = False,
    text: str = "",
    version: int | None = None,
    user: User,
    now: datetime,
) -> None:
    """Store a measurement of a prescribed value, and mail the applicant if it misses that value.

    The plant counts as commissioned from its earliest measurement on. `requirement` is the key of a
    `Requirement`, and `value` is in its finding's unit. `confirmed` says that a value far from the prescribed
    one is no slip.
    """
    application = begin(application, "measure", user=user, version=version)
    approval = application.decisions.latest("pk")
    wanted = next((each for each in requirements(approval) if each.key == requirement), None)
    if wanted is None:
        raise ValidationError({"requirement": _("The approval prescribes no such value.")})
    _check_unit(wanted, value)
    _check_day(approval, "measured_on", measured_on, now)
    if not confirmed:
        _check_is_believable(wanted, value)
    holds = wanted.holds(value)
    approval.measurements.create(requirement=requirement, value=value, holds=holds, measured_on=measured_on)
    earliest_day = min(application.commissioned_on or measured_on, measured_on)
    _commission(application, approval, earliest_day)
    move(application, application.status, now=now)
    event = record(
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
    if not holds:
        tell_applicant(event, template="missed_measurement", requirement=wanted)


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
    """Close an approved application, since its plant was commissioned on this day.

    `text` must give a reason if a measurement misses its value, or if one that the letter asks for is
    lacking.
    """
    application = begin(application, "close", user=user, version=version)
    approval = application.decisions.latest("pk")
    _check_day(approval, "commissioned_on", commissioned_on, now)
    _commission(application, approval, commissioned_on)
    if application.has_expired:
        raise ConflictError(
            _("The approval had expired by then. Reopen the case and decide anew."), "expired"
        )
    if not text.strip():
        _check_needs_no_reason(approval)
    move(application, Status.CLOSED, now=now)
    day = commissioned_on.isoformat()
    tell_other_side(record(application, Kind.CLOSED, user=user, now=now, text=text, commissioned_on=day))


def _key(finding: Finding) -> str:
    return f"{finding.id}@{finding.frequency_hz or 0:g}"


def _commission(application: Application, approval: Decision, day: date) -> None:
    """Note on a locked application that the approved plant went into service. `move` must follow."""
    lock_area_of(application)
    application.commissioned_on = day
    mark_as_built(approval, application)


def _check_unit(requirement: Requirement, value: float) -> None:
    if requirement.prescription.greatest_reading:
        greatest, advice = requirement.prescription.greatest_reading
        if value > greatest:
            raise ValidationError({"value": str(advice)})


def _check_is_believable(requirement: Requirement, value: float) -> None:
    if not requirement.is_believable(value):
        question = _(
            "This is far from the prescribed value, which is %(bound)s. Check the figure and its unit. "
            "If it is right, confirm it and send it again."
        )
        doubt = ValidationError(question % {"bound": requirement.bound}, "unconfirmed")
        raise ValidationError({"value": doubt})


def _check_needs_no_reason(approval: Decision) -> None:
    """Ask for a reason if a measurement misses its value, or if one that the letter asks for is lacking."""
    for requirement in requirements(approval):
        if requirement.is_missed:
            raise ValidationError(
                {"text": _("A measurement misses its value. Write down why you close the case.")}
            )
        if requirement.latest is None and requirement.prescription.if_unmeasured:
            raise ValidationError({"text": str(requirement.prescription.if_unmeasured)})


def _check_day(approval: Decision, field: str, day: date, now: datetime) -> None:
    approved_on = timezone.localdate(approval.decided_at)
    if not approved_on <= day <= timezone.localdate(now):
        message = _("Choose a day between the approval of %(date)s and today.")
        raise ValidationError({field: message % {"date": date_format(approved_on)}})
