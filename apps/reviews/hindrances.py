"""Why an application must be opened and decided by itself, and not in a batch. Nothing here writes."""

from typing import Any

from django.db.models import Q
from django.utils.translation import gettext as _

from apps.accounts.models import Role
from apps.applications.models import Application, Status
from apps.applications.parties import site_address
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
    if title := _study_to_be_opened(assessment):
        return _("%(study)s: check the data of this study on the case's page.") % {"study": title}
    return _unread_of(application) or _doubt_about_the_point(application) or warning_of(assessment)


def _study_to_be_opened(assessment: Assessment) -> object:
    """The title of the first of its studies that no batch may sign, or None."""
    stored = Assessment.objects.filter(pk=assessment.pk)
    for study in all_studies():
        if not study.may_be_batched and stored.filter(cases__has_key=study.kind).exists():
            return study.title
    return None


def _unread_of(application: Application) -> str:
    """A sentence on what has come in beside the form, or an empty text."""
    events = application.events
    if events.filter(_WRITTEN).exists() or _has_a_message_with_a_revision(application):
        return _("Its timeline holds a question, a message or a note. Read that before you decide.")
    if events.filter(kind=Kind.ATTACHED, at__gt=application.submitted_at).exists():
        return _("A file was attached after it was submitted. Read that before you decide.")
    return ""


def _has_a_message_with_a_revision(application: Application) -> bool:
    """Whether a person has written a text with any revision.

    That of the revision in which an engineer has set the point does not count, since the program wrote it.
    """
    after_an_open_point = [
        each.number + 1 for each in application.revisions.filter(point=None).only("number")
    ]
    setting_the_point = Q(user__role=Role.ENGINEER, data__revision__in=after_an_open_point)
    return application.events.filter(kind=Kind.REVISED).exclude(text="").exclude(setting_the_point).exists()


def _doubt_about_the_point(application: Application) -> str:
    """A sentence on why its connection point may be the wrong one, or an empty text."""
    point = application.point
    if point is None:
        return ""
    if not point.is_open:
        return _("Its connection point is closed for applications.")
    parties_at_the_point = application.revisions.filter(point=point).values_list("parties", flat=True)
    if len({site_address(parties) for parties in parties_at_the_point}) > 1:
        return _("The site's address has changed since its connection point was chosen.")
    return ""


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
