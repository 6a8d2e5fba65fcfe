"""Letting imported sites count: placing them at a point, or saying that the grid's data hold them."""

from collections.abc import Iterable, Sequence
from datetime import datetime

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import F, Q, QuerySet
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.case_forms.paths import Document
from apps.case_forms.plant_vocabulary import UNKNOWN_PHASE
from apps.core.language import number
from apps.core.many_rows import insert_rows
from apps.grid.built_plants import physical_plants
from apps.grid.models import ConnectionPoint, Reservation, SupplyArea
from apps.grid.powers import Powers
from apps.grid.services import lock_area, release
from apps.installations.models import Installation, Placement
from apps.studies.capacity.in_effect import SettingsInEffect
from apps.studies.capacity.models import Overlap
from apps.studies.capacity.plants import latest_overlaps, plants_that_count

USUAL_COS_PHI = 0.95
_SITES_AT_A_TIME = 500  # a query takes only so many parameters

ListedSite = tuple[int, int | None, float | None]  # its id, its point's id and its contracted power


def standing_placements() -> QuerySet[Placement]:
    """What holds now for each site of which an engineer has said how it counts."""
    return Placement.objects.filter(ended_at=None).select_related("site", "reservation__point", "placed_by")


@transaction.atomic
def place_site(
    site: Installation,
    point: ConnectionPoint,
    *,
    draws_kw: float,
    feeds_in_kw: float,
    cos_phi: float = USUAL_COS_PHI,
    feeds_one_phase: bool = False,
    user: User,
    now: datetime,
) -> Reservation:
    """Let the site count at this point with these powers, in place of what was said of it before."""
    equipment: list[Document] = []
    if draws_kw:
        equipment.append({"type": "load", "power_kw": draws_kw, "cos_phi": cos_phi})
    if feeds_in_kw:
        phase = {"phase": UNKNOWN_PHASE} if feeds_one_phase else {}
        equipment.append({"type": "inverter", "rated_kva": feeds_in_kw, **phase})
    _lock_areas_of([site], also=point)
    _end_placements([site], user, now)
    reservation = Reservation.objects.create(
        point=point,
        nominal_kv=point.nominal_kv,
        equipment=equipment,
        generation_kva=0,  # that is the area's total of approved generation
        emissions=[],
        is_existing_site=True,
    )
    _placement(site, reservation, user, now).save()
    return reservation


@transaction.atomic
def mark_as_in_the_data(sites: Iterable[Installation], *, user: User, now: datetime) -> None:
    """Say that the feeds or the network hold these sites already, so that nothing is added for them."""
    sites = list(sites)
    _lock_areas_of(sites)
    _end_placements(sites, user, now)
    Placement.objects.bulk_create([_placement(site, None, user, now) for site in sites], _SITES_AT_A_TIME)


@transaction.atomic
def mark_listed(area: SupplyArea, listed: Sequence[ListedSite], *, user: User, now: datetime) -> None:
    """Do what `mark_as_in_the_data` does, for any number of the area's sites as an engineer has seen them.

    A site that has been placed meanwhile stays so.
    """
    lock_area(area.pk)
    chosen = {site_id for site_id, _point_id, _kva in listed}
    standing = Placement.objects.filter(ended_at=None, site__point__area=area)
    earlier = {site: placed for site, placed in standing.values_list("site", "reservation") if site in chosen}
    _end_placements([Installation(pk=site) for site, placed in earlier.items() if not placed], user, now)
    rows = [each for each in listed if not earlier.get(each[0])]
    insert_rows(Placement, ("site", "listed_point", "listed_kva"), rows, placed_by=user.pk, placed_at=now)


@transaction.atomic
def take_away(site: Installation, *, user: User, now: datetime) -> None:
    """End what was said of the site. If it is listed at a point, it is open again."""
    _lock_areas_of([site])
    _end_placements([site], user, now)


def _placement(site: Installation, reservation: Reservation | None, user: User, now: datetime) -> Placement:
    return Placement(
        site=site,
        reservation=reservation,
        listed_point_id=site.point_id,
        listed_kva=site.contracted_kva,
        placed_by=user,
        placed_at=now,
    )


def _in_portions(sites: Sequence[Installation]) -> list[Sequence[Installation]]:
    return [sites[start : start + _SITES_AT_A_TIME] for start in range(0, len(sites), _SITES_AT_A_TIME)]


def _lock_areas_of(sites: Sequence[Installation], also: ConnectionPoint | None = None) -> None:
    """Lock each area in which a site is listed or placed. One order for all prevents a deadlock."""
    area_ids = {also.area_id} if also else set()
    for portion in _in_portions(sites):
        listed = Q(pk__in={site.point_id for site in portion})
        placed = Q(reservations__placement__site__in=portion, reservations__is_released=False)
        area_ids.update(ConnectionPoint.objects.filter(listed).values_list("area", flat=True))
        area_ids.update(ConnectionPoint.objects.filter(placed).values_list("area", flat=True))
    for area_id in sorted(area_ids):
        lock_area(area_id)


def _end_placements(sites: Sequence[Installation], user: User, now: datetime) -> None:
    for portion in _in_portions(sites):
        standing = Placement.objects.filter(site__in=portion, ended_at=None)
        release(list(standing.exclude(reservation=None).values_list("reservation", flat=True)))
        standing.update(ended_by=user, ended_at=now)


def approvals_beside(placed: Reservation) -> QuerySet[Reservation]:
    """The standing approvals at a placed site's point. Any of them may be about that very site."""
    at_the_point = physical_plants(placed.point.area).filter(point=placed.point, is_existing_site=False)
    return at_the_point.select_related("decision__application")


def including_approval(placed: Reservation) -> Reservation | None:
    """The standing approval that includes what the placed site draws and feeds in, if there is one."""
    overlaps = latest_overlaps(placed.point.area).values()
    including = {each.plant_id for each in overlaps if each.site_id == placed.pk and each.is_included}
    return next((each for each in approvals_beside(placed) if each.plant_id in including), None)


def check_includes(approval: Reservation, placed: Reservation) -> None:
    """Raise `ValidationError` if the site would count with less through the approval than it has today."""
    site = Powers.of(placed)
    figures = {"feed_in": number(site.generation_kva), "demand": number(site.demand_kw)}
    if not Powers.of(approval).cover(site):
        message = _(
            "This approval cannot include the site, since it lists less than the site's %(feed_in)s kW of "
            "feed-in or %(demand)s kW of demand. If those figures are too high, place the site anew."
        )
        raise ValidationError(message % figures)
    counted = SettingsInEffect(placed.point.area).document_of(approval)
    needed = {"export_limit_kw": site.generation_kva, "import_limit_kw": site.demand_kw}
    if not approval.is_built and any(counted.get(name, kw) < kw for name, kw in needed.items()):
        message = _(
            "This approval has a limit below the site's %(feed_in)s kW of feed-in or %(demand)s kW of "
            "demand. It can include the site once its plant is commissioned."
        )
        raise ValidationError(message % figures)


@transaction.atomic
def state_overlap(placed: Reservation, including: Reservation | None, *, user: User, now: datetime) -> None:
    """Say which approval at its point includes a placed site. All the others come on top of it.

    Raises `ValidationError` if that approval cannot include it.
    """
    if including:
        check_includes(including, placed)
    lock_area(placed.point.area_id)
    including_id = including.plant_id if including else None
    earlier = Overlap.objects.filter(site=placed).values_list("plant", flat=True)
    plant_ids = {*earlier, *(each.plant_id for each in approvals_beside(placed))}
    Overlap.objects.bulk_create(
        Overlap(site=placed, plant_id=each, is_included=each == including_id, stated_by=user, stated_at=now)
        for each in sorted(plant_ids)
    )


def sites_that_may_count_twice(area: SupplyArea) -> list[Installation]:
    """The placed sites that have got an approval of which nobody has said whether it includes them.

    An installer may have typed the site anew, so an approval at its point with the same street counts too.
    """
    counting = {each.pk for each in plants_that_count(area)}
    stated = latest_overlaps(area)
    approved_site = "decision__assessment__revision__installation"
    approvals = physical_plants(area).filter(is_existing_site=False)
    approvals = approvals.annotate(site=F(approved_site), street=F(f"{approved_site}__street"))
    known = list(approvals.values_list("pk", "original", "point", "site", "street"))
    found = []
    for placement in standing_placements().filter(reservation__point__area=area):
        site, placed = placement.site, placement.reservation
        if placed is None or placed.pk not in counting:
            continue
        its_approvals = [
            original or pk
            for pk, original, point, site_id, street in known
            if point == placed.point_id and (site_id == site.pk or _is_same_street(street, site.street))
        ]
        if any((placed.pk, plant_id) not in stated for plant_id in its_approvals):
            found.append(site)
    return found


def _is_same_street(first: str | None, second: str) -> bool:
    """Whether both name the same street and number. An erased one is empty, and matches none."""
    return bool(first) and str(first).casefold().split() == second.casefold().split()
