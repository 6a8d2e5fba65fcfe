"""Why an application must be opened and decided by itself, and not in a batch. Nothing here writes."""

from typing import Any

from django.db.models import Q
from django.utils.translation import gettext as _

from apps.applications.models import Application, Status
from apps.applications.timeline import Kind
from apps.assessments.models import Assessment
from apps.assessments.selectors import chosen_plants
from apps.core.language import say
from apps.studies.lookup import all_studies
from engine import Finding

# The events in which a person has written something that the deciding engineer ought to read.
_WRITTEN = Q(kind__in=(Kind.MESSAGE, Kind.NOTE, Kind.INFORMATION_REQUESTED, Kind.ANSWERED, Kind.RETURNED))


def hindrance_of(application: Application, assessment: Assessment) -> str:
    """What keeps the application out of a batch, as a sentence, or an empty text if nothing does.

    `assessment` is its latest, and may be brief. Whether that is stale is for the caller to find out.
    """
    if application.status == Status.INFORMATION_REQUESTED:
        return _("A question to the installer is open.")
    if application.status != Status.SUBMITTED:
        return _("Its status is now: %(status)s.") % {"status": application.get_status_display()}
    if not assessment.verdict:
        return _("It has no finished assessment.")
    if assessment.verdict != "pass":
        return _("Its assessment is not a pass.")
    if application.decided_on:
        return _("It has been decided before, and a new decision would replace that one.")
    if chosen_plants(application).exists():
        return _("A change is chosen as a condition.")
    if application.events.filter(_WRITTEN).exists():
        return _("Its timeline holds a question, a message or a note. Read that before you decide.")
    return warning_of(assessment)


def warning_of(assessment: Assessment) -> str:
    """A sentence with the first warning that an engineer must not overlook, or an empty text."""
    for finding in _findings_of(assessment):
        if finding.warns:
            return _("It passes with a warning: %(warning)s") % {"warning": say(finding.wording)}
    return ""


def _findings_of(assessment: Assessment) -> list[Finding]:
    """The findings of a stored assessment. The rest of its reports can be very large, and is left unread."""
    paths = [f"reports__{study.kind}__findings" for study in all_studies()]
    of_each_study: tuple[Any, ...] = Assessment.objects.values_list(*paths).get(pk=assessment.pk)
    return [Finding.model_validate(each) for findings in of_each_study for each in findings or ()]
