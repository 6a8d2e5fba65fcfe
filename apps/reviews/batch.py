"""Approving several passing applications together.

A worker takes them in turn, each in a transaction of its own and through the ordinary `decide`. An approval
changes its area's totals, and so can make the next assessment stale. If the batch's own approvals are all
that has changed, the application is assessed again and approved if it still passes. If anything else has
changed, the engineer has not seen what they would sign, and it is left open.
"""

import hashlib
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from typing import Any, NamedTuple

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.applications.models import Application, Batch, BatchItem
from apps.applications.timeline import Kind, record
from apps.applications.workflow import lock
from apps.assessments.cases import build_cases, current_cases, surroundings_of
from apps.assessments.models import Assessment, Outcome
from apps.assessments.reservations import lock_area_of
from apps.assessments.selectors import latest_assessment
from apps.assessments.services import calculate, record_assessment
from apps.core.language import language, say
from apps.jobs import services as jobs
from apps.jobs.models import Queue
from apps.letters.selectors import required_letterhead
from apps.reviews.hindrances import hindrance_of, warning_of
from apps.reviews.services import decide
from engine import __version__

MOST_CASES = 50  # of one batch: as many as an engineer can still read on the page that confirms it


class Seen(NamedTuple):
    """An application as the engineer saw it when they confirmed."""

    application_id: int
    version: int
    assessment_id: int


@transaction.atomic
def queue_batch(cases: Sequence[Seen], *, token: str, user: User, now: datetime) -> Batch:
    """Queue the approval of these applications, in this order. The same form again gives the same batch.

    `token` is new each time the form is opened. Raises `ConflictError` if there is no letterhead.
    """
    required_letterhead()
    # The second of two simultaneous requests waits here, and then finds what the first has stored.
    User.objects.select_for_update(no_key=True).get(pk=user.pk)
    key = hashlib.sha256(repr((user.pk, token, list(cases))).encode()).hexdigest()
    if earlier := Batch.objects.filter(key=key).first():
        return earlier
    assessments = Assessment.objects.filter(pk__in=[each.assessment_id for each in cases])
    has_large_case = assessments.filter(queue=Queue.LONG).exists()
    batch = jobs.enqueue(Batch(engineer=user, key=key, has_large_case=has_large_case), now=now)
    for each in cases:
        batch.items.create(
            application_id=each.application_id,
            seen_version=each.version,
            seen_assessment_id=each.assessment_id,
        )
    return batch


def work_through(batch: Batch) -> dict[str, Any]:
    """Give each application its turn. A run that follows a stopped one goes on where that ended."""
    for item in batch.items.filter(result=""):
        try:
            # This can take long, so it holds no lock. `decide` refuses the result if it is stale by then.
            fresh = _calculated_again(item)
        except jobs.JobError as error:
            unfinished = batch.items.filter(pk=item.pk, result="")
            unfinished.update(result=BatchItem.Result.LEFT, reason=str(error))
        else:
            _take_turn(item, fresh, timezone.now())
    return {}


def _calculated_again(item: BatchItem) -> Assessment | None:
    """A new assessment, not yet stored, if the batch's approvals have changed the application's cases."""
    seen = latest_assessment(item.application)
    if _reason_to_leave(item, item.application, seen):
        return None
    cases = current_cases(seen.revision)
    if cases == seen.cases:
        return None
    fresh = Assessment(revision=seen.revision, cases=cases, queue=seen.queue, created_at=timezone.now())
    vars(fresh).update(calculate(fresh))
    return fresh


@transaction.atomic
def _take_turn(item: BatchItem, fresh: Assessment | None, now: datetime) -> None:
    """Approve one application or leave it, and store which, unless another run has done so."""
    item = BatchItem.objects.select_for_update().get(pk=item.pk)
    if item.result:
        return
    application = lock(item.application)
    lock_area_of(application)
    basis = latest_assessment(application)
    item.reason = _reason_to_leave(item, application, basis)
    if fresh and not item.reason:
        _store(fresh, now)
        basis = fresh
        item.reason = _lost_headroom(fresh) or warning_of(fresh)
    if not item.reason:
        try:
            _approve(item, application, basis, now)
        except ValidationError as error:
            item.reason = " ".join(error.messages)
    if item.reason:
        item.result = BatchItem.Result.LEFT
    item.save()


def _reason_to_leave(item: BatchItem, application: Application, latest: Assessment) -> str:
    """Why the application is no longer what the engineer saw, or not one for a batch. Empty if it is."""
    engineer = User.objects.get(pk=item.batch.engineer_id)
    if not (engineer.is_active and engineer.is_engineer):
        return _("The engineer who confirmed it may no longer sign.")
    if application.is_open and latest.pk != item.seen_assessment_id:
        return _("It has been revised or assessed again since you saw it.")
    if hindrance := hindrance_of(application, latest):
        return hindrance
    if application.version != item.seen_version:
        return _("Someone has changed it since you saw it.")
    if _is_stale_without(item.batch, application, latest):
        return staleness_in_words()
    return ""


def staleness_in_words() -> str:
    """The reason for leaving an application whose assessment is stale."""
    return _("Its assessment is stale: the grid's data, the area's totals or the rules have changed.")


def _is_stale_without(batch: Batch, application: Application, assessment: Assessment) -> bool:
    """Whether the assessment would be stale even if the batch had approved nothing."""
    of_batch = batch.items.exclude(reservation=None).values_list("reservation", flat=True)
    revision = assessment.revision
    present = surroundings_of(application, revision.point)
    before = replace(present, own_reservations=[*present.own_reservations, *of_batch])
    return assessment.engine_version != __version__ or assessment.cases != build_cases(revision.parts, before)


def _store(fresh: Assessment, now: datetime) -> None:
    """Store an assessment that was calculated here as a job that is done, and note it in the timeline."""
    fresh.state = Assessment.State.DONE
    fresh.attempts = 1
    fresh.language = language()
    fresh.finished_at = now
    fresh.save()
    record_assessment(fresh)


def _lost_headroom(fresh: Assessment) -> str:
    """Why the new assessment is not a pass, or an empty text if it is one."""
    if fresh.verdict == "pass":
        return ""
    worst = fresh.reports_worst_first[0]
    message = _("With the cases approved before it, it no longer passes. %(cause)s")
    return message % {"cause": say(worst.cause or worst.wording)}


def _approve(item: BatchItem, application: Application, basis: Assessment, now: datetime) -> None:
    """Sign the approval in the engineer's name, and set the item's result. The caller saves the item."""
    batch = item.batch
    decision = decide(
        application,
        outcome=Outcome.APPROVED,
        assessment_id=basis.pk,
        version=item.seen_version,
        user=batch.engineer,
        now=now,
    )
    item.result = BatchItem.Result.APPROVED if decision else BatchItem.Result.PROPOSED
    item.reservation = decision.reservation if decision else None
    if batch.items.count() > 1:
        record(application, Kind.SIGNED_TOGETHER, user=batch.engineer, now=now, batch=batch.pk)
