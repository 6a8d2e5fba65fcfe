"""What an application's approvals add to the totals of their supply area.

An approved plant counts until its approval ends. A plant that has been built loads the grid whatever later
letters say, so it counts until its successor is commissioned. `apps.grid.built_plants` tells whether it still
stands after that. Each function takes a locked application, which its caller saves.
"""

from collections.abc import Hashable

from apps.applications.models import Application
from apps.assessments.cases import own_reservations
from apps.assessments.models import Decision
from apps.grid.built_plants import site_key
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
    reservation.prescribed_settings = _settings_prescribed_by(approval)
    same_plants = _same_plants_before(reservation, approval, application)
    reservation.original_id = same_plants[0].plant_id if same_plants else None
    built = application.built_reservation
    reservation.is_built = any(each.is_built and each == built for each in same_plants)
    reservation.save()
    if built and _is_same_plant(built, reservation):  # the totals are the same, so it counts once
        release([built.pk])
        application.built_reservation = reservation
    return reservation


def release_unbuilt(application: Application) -> None:
    """Take the application's approved plants out of the area's totals, except the one that is built."""
    release([each for each in own_reservations(application) if each != application.built_reservation_id])


def mark_as_built(approval: Decision, application: Application) -> None:
    """Note that the approved plant is in service, and release the one that was built before it."""
    if approval.reservation:
        Reservation.objects.filter(pk=approval.reservation.pk).update(is_built=True)
        application.built_reservation = approval.reservation
        release_unbuilt(application)


def _settings_prescribed_by(approval: Decision) -> list[str]:
    """The ids of the findings with which the approval prescribes a setting."""
    return [
        finding.id
        for result in approval.basis.results
        for finding in (result.report.findings if result.report else ())
        if (prescription := result.study.prescriptions.get(finding.id)) and prescription.is_setting
    ]


def _same_plants_before(new: Reservation, approval: Decision, application: Application) -> list[Reservation]:
    """The application's earlier reservations of the very same plant at the same site, the oldest first."""
    earlier = Reservation.objects.filter(pk__in=own_reservations(application)).order_by("pk")
    return [
        each
        for each in earlier
        if _is_same_plant(each, new) and _site_of(each.decision) == _site_of(approval)
    ]


def _site_of(approval: Decision) -> Hashable:
    revision = approval.assessment.revision
    return site_key(revision.installation_id, revision.parties)


def _is_same_plant(first: Reservation, second: Reservation) -> bool:
    return all(getattr(first, name) == getattr(second, name) for name in _WHAT_MAKES_A_PLANT)
