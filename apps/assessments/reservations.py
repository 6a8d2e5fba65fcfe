"""What an application's approvals add to the totals of their supply area.

An approved plant counts until its approval ends. A plant that has been built loads the grid whatever later
letters say, so it counts until its successor is commissioned. `apps.grid.built_plants` tells whether it still
stands after that. Each function takes a locked application, which its caller saves.
"""

from apps.applications.models import Application
from apps.assessments.cases import own_reservations
from apps.assessments.models import Decision
from apps.grid.built_plants import Site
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
    if point is None:
        return None
    shares = [
        (result.report.contribution, PLANT.taken_from(result.case))
        for result in approval.basis.results
        if result.report and result.report.contribution
    ]
    if not shares:
        return None
    ((contribution, plant),) = shares  # only one study may keep the area's totals
    reservation = new_reservation(point, contribution, plant)
    earlier = list(Reservation.objects.filter(pk__in=own_reservations(application)).order_by("pk"))
    reservation.site_number = _site_number(approval, earlier)
    at_its_site = [each for each in earlier if each.site_number == reservation.site_number]
    same_plants = [each for each in at_its_site if _is_same_plant(each, reservation)]
    reservation.original_id = same_plants[0].plant_id if same_plants else None
    built = application.built_reservation
    running = next((each for each in same_plants if each.is_built and each == built), None)
    reservation.is_built = running is not None
    # A new letter changes no setting of a plant that is running. Only a record shows that one was changed.
    reservation.prescribed_settings = [
        each
        for each in _settings_prescribed_by(approval)
        if not running or each in running.prescribed_settings
    ]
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


def _site_number(approval: Decision, earlier: list[Reservation]) -> int:
    """The number that the approval's site has among these reservations of its application, or a new one."""
    site = _site_of(approval)
    at_the_site = [each.site_number for each in earlier if _site_of(each.decision).is_same_as(site)]
    return at_the_site[-1] if at_the_site else max((each.site_number + 1 for each in earlier), default=0)


def _site_of(approval: Decision) -> Site:
    revision = approval.assessment.revision
    return Site(revision.installation_id, revision.parties)


def _is_same_plant(first: Reservation, second: Reservation) -> bool:
    return all(getattr(first, name) == getattr(second, name) for name in _WHAT_MAKES_A_PLANT)
