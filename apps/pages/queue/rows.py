"""What the list says of each application: where it stands, and who must do what."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import assert_never

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.applications.models import Application, Status
from apps.applications.selectors import Reader
from apps.assessments.models import Assessment, Proposal
from apps.assessments.selectors import latest_assessment_id
from apps.assessments.staleness import stale_among
from apps.core.prepared import prepared

_MOST_DIGITS = 18  # of an id, so that it fits its column


@dataclass(frozen=True)
class Standing:
    """A few words on where an application stands."""

    text: str
    tone: str = ""  # the class of its badge; without one it is plain text


@dataclass(frozen=True)
class Row:
    """One line of the list."""

    application: Application
    standing: Standing
    lacks_point: bool

    @property
    def can_be_ticked(self) -> bool:
        """Whether it is offered for a batch. The page that confirms the batch looks closer."""
        return self.application.status == Status.SUBMITTED and self.application.verdict == "pass"


def rows_for(user: User, applications: Sequence[Application]) -> list[Row]:
    """The lines of these applications as the user reads them. It takes two queries at most."""
    without_verdict = [each.pk for each in applications if not each.verdict]
    # A later assessment overwrites an earlier one of the same application.
    states = dict(_states_of_assessments(without_verdict))
    unsigned = [each.pk for each in applications if each.status == Status.AWAITING_SIGNATURE]
    to_sign = set(_proposed_by_others(unsigned, user.pk))
    rows = []
    for each in applications:
        state = states.get(each.pk)
        standing = _standing(each, user, state, may_sign=user.is_engineer and each.pk in to_sign)
        rows.append(Row(each, standing, lacks_point=state == Assessment.HELD))
    return rows


@prepared
def _states_of_assessments(application_ids: list[int]) -> QuerySet[Assessment, tuple[int, str]]:
    assessments = Assessment.objects.filter(revision__application__in=application_ids)
    return assessments.order_by("pk").values_list("revision__application", "state")


@prepared
def _proposed_by_others(application_ids: list[int], user_id: int) -> QuerySet[Proposal, int]:
    proposals = Proposal.objects.filter(application__in=application_ids).exclude(decided_by=user_id)
    return proposals.values_list("application", flat=True)


def _standing(application: Application, user: User, state: str | None, *, may_sign: bool) -> Standing:
    """`state` is that of the latest assessment, if that has no verdict."""
    status = Status(application.status)
    label = str(status.label)
    match status:
        case Status.SUBMITTED:
            return _standing_in_review(state) if user.is_engineer else Standing(label)
        case Status.INFORMATION_REQUESTED if user.is_installer:
            return Standing(_("Waits for your answer"), "review")
        case Status.INFORMATION_REQUESTED:
            return Standing(_("Waits for the installer"))
        case Status.AWAITING_SIGNATURE:
            return Standing(_("Needs your signature"), "wanted") if may_sign else Standing(label)
        case Status.APPROVED | Status.APPROVED_WITH_CONDITIONS:
            return Standing(_("Expired"), "review") if application.has_expired else Standing(label, "pass")
        case Status.REJECTED | Status.REVOKED:
            return Standing(label, "fail")
        case Status.WITHDRAWN | Status.CLOSED:
            return Standing(label, "ended")
        case _:
            assert_never(status)


def _standing_in_review(state: str | None) -> Standing:
    if state is None:
        return Standing(_("Needs a decision"))
    if state == Assessment.HELD:
        return Standing(_("Needs a connection point"), "wanted")
    if state == Assessment.State.FAILED:
        return Standing(_("The assessment could not run"), "review")
    return Standing(_("Being assessed"))


def stale_in_review(application_ids: list[int], user: User) -> list[int]:
    """The ids of those of these applications that the user may see, in review with a stale assessment."""
    latest = dict(_latest_in_review(application_ids, Reader.of(user)))
    stale = stale_among(list(latest.values()))
    return [application_id for application_id, assessment_id in latest.items() if assessment_id in stale]


@prepared
def _latest_in_review(application_ids: list[int], reader: Reader) -> QuerySet[Application, tuple[int, int]]:
    """The id of each application that is in review, with that of its latest assessment."""
    in_review = reader.applications().filter(pk__in=application_ids, status=Status.SUBMITTED)
    return in_review.order_by("pk").values_list("pk", latest_assessment_id())


def ids_among(values: Iterable[str], most: int) -> list[int]:
    """The first of the values from an address or a form that can be ids."""
    return [int(each) for each in values if each.isdecimal() and len(each) <= _MOST_DIGITS][:most]
