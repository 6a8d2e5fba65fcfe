"""The pages on which an engineer approves several applications together."""

import re
import secrets
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from django.contrib import messages
from django.core.exceptions import BadRequest
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET, require_POST

from apps.accounts.access import SignedInRequest, allow
from apps.accounts.models import Policy, Role
from apps.applications.models import Application, Batch, BatchItem
from apps.applications.workflow import ConflictError
from apps.assessments.decisions import usual_validity
from apps.assessments.models import Assessment
from apps.assessments.selectors import latest_assessment
from apps.assessments.services import assess_again
from apps.assessments.staleness import stale_among
from apps.pages.queue.finding import PASSING
from apps.pages.queue.queue import QueueForm
from apps.pages.queue.rows import ids_among
from apps.reviews.batch import MOST_CASES, Seen, queue_batch, staleness_in_words
from apps.reviews.hindrances import hindrance_of

# The id of an application, its version and the id of its assessment, each small enough for its column.
_SEEN = re.compile(r"([0-9]{1,18})-([0-9]{1,9})-([0-9]{1,18})")


@dataclass
class Candidate:
    """An application on the page that confirms a batch."""

    application: Application
    assessment: Assessment
    hindrance: str
    is_only_stale: bool = False  # so a new assessment may make it fit

    @property
    def seen(self) -> str:
        """What the form sends back for it."""
        return f"{self.application.pk}-{self.application.version}-{self.assessment.pk}"


@allow(Role.ENGINEER)
@require_GET
def confirm_batch(request: SignedInRequest) -> HttpResponse:
    """The page that lists the ticked applications or, with `all`, the passing ones that the filters match."""
    today = timezone.localdate()
    if "all" in request.GET:
        chosen = QueueForm(request.GET.dict(), user=request.user).applications(today).filter(PASSING)
    else:
        chosen = Application.objects.filter(pk__in=ids_among(request.GET.getlist("case"), MOST_CASES))
    candidates = _candidates(chosen)
    if not candidates:
        messages.error(request, _("Tick the cases that you want to approve."))
        return redirect("home")
    context = {
        "candidates": candidates,
        "ready": [each for each in candidates if not each.hindrance],
        "hindered": [each for each in candidates if each.hindrance],
        "stale": [each for each in candidates if each.is_only_stale],
        "is_calculating": any(each.assessment.pending for each in candidates),
        "has_more": chosen.count() > MOST_CASES,
        "most": MOST_CASES,
        "valid_until": usual_validity(today),
        "needs_second_signature": Policy.current().second_signature == Policy.SecondSignature.ALWAYS,
        "token": secrets.token_urlsafe(),
    }
    return render(request, "pages/queue/confirm_batch.html", context)


def _candidates(chosen: QuerySet[Application]) -> list[Candidate]:
    """The first of these applications by due date, each with what keeps it out of a batch."""
    in_order = chosen.select_related("point__area", "company", "assignee").order_by("due_on", "pk")
    candidates = []
    for application in in_order[:MOST_CASES]:
        assessment = latest_assessment(application, brief=True)
        candidates.append(Candidate(application, assessment, hindrance_of(application, assessment)))
    stale = stale_among([each.assessment.pk for each in candidates if not each.hindrance])
    for each in candidates:
        if each.assessment.pk in stale:
            each.hindrance = staleness_in_words()
            each.is_only_stale = True
    return candidates


@allow(Role.ENGINEER)
@require_POST
def assess_for_batch(request: SignedInRequest) -> HttpResponse:
    """Assess the `stale` applications again, and go back to the page that lists each `case`."""
    for application in Application.objects.filter(
        pk__in=ids_among(request.POST.getlist("stale"), MOST_CASES)
    ):
        with suppress(ConflictError):  # it was decided meanwhile, which that page then says
            assess_again(application, user=request.user, now=timezone.now())
    listed = ids_among(request.POST.getlist("case"), MOST_CASES)
    return redirect(reverse("confirm-batch", query={"case": listed}))


@allow(Role.ENGINEER)
@require_POST
def start_batch(request: SignedInRequest) -> HttpResponse:
    """Queue the approval of the confirmed applications, and lead to its result."""
    cases = _seen_cases(request.POST.getlist("seen"))
    if not cases:
        messages.error(request, _("Tick the cases that you want to approve."))
        return redirect("home")
    token = request.POST.get("token", "")
    try:
        return redirect(queue_batch(cases, token=token, user=request.user, now=timezone.now()))
    except ConflictError as error:
        messages.error(request, " ".join(error.messages))
        return redirect(reverse("confirm-batch", query={"case": [each.application_id for each in cases]}))


def _seen_cases(values: Sequence[str]) -> list[Seen]:
    """What the form has sent. Raises `BadRequest` for anything that the confirming page cannot have made."""
    if len(values) > MOST_CASES:
        raise BadRequest(f"A batch holds up to {MOST_CASES} cases.")
    cases = []
    for value in values:
        found = _SEEN.fullmatch(value)
        if found is None:
            raise BadRequest("A case of the batch cannot be read.")
        cases.append(Seen(*map(int, found.groups())))
    if Application.objects.filter(pk__in=[each.application_id for each in cases]).count() != len(cases):
        raise BadRequest("A case of the batch is unknown, or named twice.")
    return cases


@allow(Role.ENGINEER)
@require_GET
def batch_result(request: SignedInRequest, pk: int) -> HttpResponse:
    """The page that says what has become of each application of a batch."""
    batch = get_object_or_404(Batch, pk=pk)
    items = batch.items.select_related("application")
    context = {
        "batch": batch,
        "approved": items.filter(result=BatchItem.Result.APPROVED),
        "proposed": items.filter(result=BatchItem.Result.PROPOSED),
        "left": items.filter(result__in=(BatchItem.Result.LEFT, "")),  # a failed job has not reached them all
    }
    return render(request, "pages/queue/batch.html", context)
