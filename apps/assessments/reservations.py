"""What an application's approvals add to the totals of their supply area.

An approved plant counts until its approval ends. A plant that has been built loads the grid whatever later
letters say, so it counts until its successor is commissioned. Each function takes a locked application,
which its caller saves.
"""

from apps.applications.models import Application
from apps.assessments.models import Decision
from apps.assessments.selectors import own_reservations
from apps.grid.models import Reservation
from apps.grid.services import lock_area, release, reserve


def lock_area_of(application: Application) -> None:
    if application.point:
        lock_area(application.point.area_id)


def reserve_for(approval: Decision, application: Application) -> Reservation | None:
    """Count the approved plant, unless the application only has induced voltages studied."""
    point, case, report = approval.assessment.revision.point, approval.basis.case, approval.basis.result
    if not (point and case and report and report.contribution):
        return None
    reservation = reserve(point, report.contribution, case["installation"]["equipment"])
    built = application.built_reservation
    if built and _is_same_plant(built, reservation):  # only the letter is new, so it counts once
        release([built.pk])
        application.built_reservation = reservation
    return reservation


def release_unbuilt(application: Application) -> None:
    release([each for each in own_reservations(application) if each != application.built_reservation_id])


def mark_as_built(approval: Decision, application: Application) -> None:
    """The approved plant is in service, in place of the one that was built before."""
    if approval.reservation:
        application.built_reservation = approval.reservation
        release_unbuilt(application)


def _is_same_plant(first: Reservation, second: Reservation) -> bool:
    compared = ("point_id", "equipment", "emissions")
    return all(getattr(first, name) == getattr(second, name) for name in compared)
