"""What an application's approvals add to the totals of their supply area.

An approved plant counts until its approval ends. A plant that has been built loads the grid whatever later
letters say, so it counts until its successor is commissioned. Each function takes a locked application,
which its caller saves.
"""

from apps.applications.models import Application
from apps.assessments.cases import own_reservations
from apps.assessments.models import Decision
from apps.grid.models import Reservation
from apps.grid.services import lock_area, new_reservation, release
from apps.studies.parts import PLANT

_WHAT_MAKES_A_PLANT = (
    "point_id",
    "equipment",
    "contracted_kva",
    "export_limit_kw",
    "import_limit_kw",
    "emissions",
    "emissions_unknown",
)


def lock_area_of(application: Application) -> None:
    """Lock the application's supply area, if it has one, so that two approvals cannot share its headroom."""
    if application.point:
        lock_area(application.point.area_id)


def reserve_for(approval: Decision, application: Application) -> Reservation | None:
    """Add the approved plant to its area's totals, and return that reservation.

    Returns None if the application has no connection point, and so no plant.
    """
    point = approval.assessment.revision.point
    shares = [
        (result.report.contribution, PLANT.taken_from(result.case))
        for result in approval.basis.results
        if result.report and result.report.contribution
    ]
    if point is None or not shares:
        return None
    ((contribution, plant),) = shares  # only one study may keep the area's totals
    reservation = new_reservation(point, contribution, plant)
    reservation.original_id = _original_of(reservation, application)
    reservation.save()
    built = application.built_reservation
    if built and _is_same_plant(built, reservation):  # only the letter is new, so it counts once
        release([built.pk])
        application.built_reservation = reservation
    return reservation


def release_unbuilt(application: Application) -> None:
    """Take the application's approved plants out of the area's totals, except the one that is built."""
    release([each for each in own_reservations(application) if each != application.built_reservation_id])


def mark_as_built(approval: Decision, application: Application) -> None:
    """Note that the approved plant is in service, and release the one that was built before it."""
    if approval.reservation:
        application.built_reservation = approval.reservation
        release_unbuilt(application)


def _original_of(reservation: Reservation, application: Application) -> int | None:
    """The id of the application's first reservation of the very same plant, or None if this is the first."""
    earlier = Reservation.objects.filter(pk__in=own_reservations(application)).order_by("pk")
    return next((each.plant_id for each in earlier if _is_same_plant(each, reservation)), None)


def _is_same_plant(first: Reservation, second: Reservation) -> bool:
    return all(getattr(first, name) == getattr(second, name) for name in _WHAT_MAKES_A_PLANT)
