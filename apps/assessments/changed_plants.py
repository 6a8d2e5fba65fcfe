"""Making a remedy the condition of an approval.

The application stays as it was applied for. The plant with the remedy gets an assessment of its own, and
the approval, its annex, the area's totals and the commissioning all go by that.
"""

from datetime import datetime

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.applications.models import Application, Revision
from apps.applications.timeline import Kind, record
from apps.applications.workflow import ConflictError, begin, move
from apps.assessments.cases import Cases, build_cases, surroundings_of
from apps.assessments.disclosure import disclosed_remedy
from apps.assessments.models import Assessment, ChangedPlant
from apps.assessments.selectors import chosen_plant, chosen_plants, current_assessment, lapsed_plant
from apps.assessments.services import changed_by, part_changed_by
from apps.core.language import say_for_programs
from apps.jobs import services as jobs
from engine.report.face import Remedy


@transaction.atomic
def make_condition(
    application: Application, *, assessment_id: int, kind: str, user: User, now: datetime
) -> ChangedPlant:
    """Choose a remedy as the condition of an approval, and queue the assessment of the plant with it.

    It replaces a remedy that was chosen for the same part, and joins those for other parts. Choosing the same
    one again assesses it anew only if its assessment has failed or is stale.
    """
    application = begin(application, "make_condition", user=user, version=None)
    assessment = current_assessment(application, assessment_id)
    remedy = disclosed_remedy(assessment, kind)
    if remedy is None:
        raise ValidationError({"kind": _("The assessment offers no such remedy.")})
    earlier = chosen_plant(assessment)
    if earlier and kind in earlier.remedy_kinds and not _is_stale(earlier):
        jobs.retry(earlier, now=now)
        return earlier
    earlier_remedies = earlier.remedies if earlier else []
    kept = [each for each in earlier_remedies if part_changed_by(each) is not part_changed_by(remedy)]
    chosen_plants(application).update(is_chosen=False)
    move(application, application.status, now=now)
    record(
        application,
        Kind.CONDITION_CHOSEN,
        user=user,
        now=now,
        text=say_for_programs(remedy.wording),
        remedy=kind,
    )
    return jobs.enqueue(_with_remedies(assessment, [*kept, remedy], user), now=now)


@transaction.atomic
def drop_condition(application: Application, *, user: User, now: datetime) -> None:
    """Take back the choice of remedies as a condition, if there is one."""
    application = begin(application, "drop_condition", user=user, version=None)
    if chosen_plants(application).update(is_chosen=False):
        move(application, application.status, now=now)
        record(application, Kind.CONDITION_DROPPED, user=user, now=now)


def refuse_if_a_change_is_chosen(assessment: Assessment) -> None:
    """Raise `ConflictError` if a change is chosen, for this assessment or an earlier one.

    This guards an approval that names no change. Whoever chose one means to approve only the changed plant.
    """
    if chosen_plant(assessment, brief=True):
        message = _(
            "A change is chosen as a condition, but this approval leaves it out. Include it or drop it."
        )
        raise ConflictError(message, "change_left_out")
    if lapsed_plant(assessment):
        message = _(
            "A change was chosen as a condition for an earlier assessment. Choose it again or drop it "
            "before you approve."
        )
        raise ConflictError(message, "change_left_out")


def finished_plant(assessment: Assessment, seen_id: int) -> ChangedPlant:
    """The changed plant that was seen, if a decision may rest on it. Otherwise raises `ConflictError`."""
    plant = chosen_plant(assessment)
    if plant is None or plant.pk != seen_id:
        raise ConflictError(
            _("That change is no longer the chosen condition. Look at the application again."), "changed"
        )
    if plant.pending:
        raise ConflictError(
            _("The changed plant is still being calculated. Read its result, then decide."), "calculating"
        )
    if plant.state == ChangedPlant.State.FAILED:
        raise ConflictError(
            _("The changed plant could not be assessed, so it cannot be approved."), "assessment_failed"
        )
    if _is_stale(plant):
        raise ConflictError(
            _(
                "The grid's data have changed since the changed plant was assessed. Drop the change and "
                "choose it again."
            ),
            "stale_assessment",
        )
    return plant


def _is_stale(plant: ChangedPlant) -> bool:
    """A changed plant can depend on totals of the area that the assessment of the unchanged one left out."""
    return bool(plant.cases != _cases_with(plant.remedies, plant.assessment.revision))


def _with_remedies(assessment: Assessment, remedies: list[Remedy], user: User) -> ChangedPlant:
    """The assessed plant with these remedies carried out, not yet stored."""
    kinds = [each.kind for each in remedies]
    cases = _cases_with(remedies, assessment.revision)
    return ChangedPlant(assessment=assessment, remedy_kinds=kinds, cases=cases, created_by=user)


def _cases_with(remedies: list[Remedy], revision: Revision) -> Cases:
    """The cases of all studies, as if the revision had these changes.

    They are built anew, since the operator's data in a case depend on the plant.
    """
    changed = {part.name: document for part, document in map(changed_by, remedies)}
    return build_cases(revision.parts | changed, surroundings_of(revision.application, revision.point))
