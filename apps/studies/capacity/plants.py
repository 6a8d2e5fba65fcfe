"""The approved plants and placed sites of an area, and which feed or network each of them loads.

A **target** is what a plant can load: a point with a typed feed, or None for the area's network.
"""

from collections.abc import Iterable, Sequence
from functools import cached_property

from django.db.models import Q, QuerySet

from apps.core.prepared import prepared
from apps.grid.built_plants import read_physical_plants
from apps.grid.models import ConnectionPoint, Reservation, SupplyArea
from apps.grid.selectors import NAMES_OF_PLANTS
from apps.studies.capacity import fingerprints
from apps.studies.capacity.models import Overlap, Settlement
from apps.studies.capacity.selectors import has_feed

Target = ConnectionPoint | None


def plants_that_count(area: SupplyArea, without: Sequence[int] = ()) -> list[Reservation]:
    """The area's plants and placed sites, except those in `without` and sites that an approval includes."""
    plants = [plant for plant in read_physical_plants(area) if plant.pk not in without]
    # A join would repeat a point's feeds for each plant, and SQLite refuses to prefetch a thousand points.
    points = {each.pk: each for each in _points_among(area.pk, sorted({plant.point_id for plant in plants}))}
    for point in points.values():
        point.area = area
    for plant in plants:
        plant.point = points.get(plant.point_id) or plant.point  # it may just have left the area
    # A site counts again while its approval is in `without`, since a revision may no longer describe it.
    included = _included_sites(area, plants)
    return sorted((each for each in plants if each.pk not in included), key=lambda each: each.plant_id)


@prepared
def _points_among(area_id: int, point_ids: list[int]) -> QuerySet[ConnectionPoint]:
    return ConnectionPoint.objects.filter(area=area_id, pk__in=point_ids).order_by()


def with_their_names(plants: Sequence[Reservation]) -> list[Reservation]:
    """These plants again, each with its point and its application or site loaded, for a page."""
    named = Reservation.objects.select_related("point", *NAMES_OF_PLANTS).in_bulk(
        [each.pk for each in plants]
    )
    return [named[each.pk] for each in plants]


def latest_overlaps(area: SupplyArea) -> dict[tuple[int, int], Overlap]:
    """The latest statement for each placed site and approved plant, by the ids of the two."""
    overlaps = Overlap.objects.filter(site__point__area=area, site__is_released=False).order_by("pk")
    return {(each.site_id, each.plant_id): each for each in overlaps}


def _included_sites(area: SupplyArea, standing: Sequence[Reservation]) -> set[int]:
    """The reservations of the sites that one of these approvals includes."""
    if not any(each.is_existing_site for each in standing):
        return set()
    approved = {each.plant_id for each in standing}
    overlaps = latest_overlaps(area).values()
    return {each.site_id for each in overlaps if each.is_included and each.plant_id in approved}


def targets_in(area: SupplyArea) -> list[Target]:
    """The area's network if it has one, and then its points with a typed feed."""
    feeds = [point for point in area.points.filter(bus="") if has_feed(point)]
    return [None, *feeds] if area.network else [*feeds]


def is_in_question(source: ConnectionPoint, target: Target) -> bool:
    """Whether only an engineer can tell if the plants at this point load the target."""
    return source.pk != target.pk if target else not source.bus


class Answers:
    """What engineers have said about which plant loads which of these targets."""

    def __init__(self, area: SupplyArea, targets: Iterable[Target]) -> None:
        self._area = area
        self._target_ids = [target and target.pk for target in targets]
        self._routes: dict[Target, str] = {}

    def loads(self, plant: Reservation, target: Target) -> bool | None:
        """Whether the plant loads the target, or None while that is unsettled."""
        if not is_in_question(plant.point, target):
            return True
        answer = self.answer_for(plant, target)
        return answer.loads if answer else None

    def alike(self, plants: Iterable[Reservation]) -> list[list[Reservation]]:
        """The plants in groups for which `loads` gives the same, so that a thousand need not each be asked.

        A plant with an answer of its own is alone. The others at a point go together.
        """
        answered = {(source_id, plant_id) for source_id, plant_id, _target_id in self._latest}
        groups: dict[tuple[int, int | None], list[Reservation]] = {}
        for plant in plants:
            own = (plant.point_id, plant.plant_id)
            groups.setdefault(own if own in answered else (plant.point_id, None), []).append(plant)
        return list(groups.values())

    def all_load(self, source: ConnectionPoint, target: Target) -> bool | None:
        """Whether a plant at this point that has no answer of its own loads the target."""
        if not is_in_question(source, target):
            return True
        answer = self.standing_answer(source, target)
        return answer.loads if answer else None

    def answer_for(self, plant: Reservation, target: Target) -> Settlement | None:
        """The answer that holds for this plant: its own, or else the one for all plants at its point."""
        own = self._latest.get((plant.point_id, plant.plant_id, target.pk if target else None))
        if own and self._still_holds(own, plant.point, target):
            return own
        return self.standing_answer(plant.point, target)

    def standing_answer(self, source: ConnectionPoint, target: Target) -> Settlement | None:
        """The answer for all plants at this point, if there is one that holds."""
        answer = self._latest.get((source.pk, None, target.pk if target else None))
        return answer if answer and self._still_holds(answer, source, target) else None

    def routes(self, source: ConnectionPoint, target: Target) -> str:
        """The fingerprint of how the two are supplied now."""
        return self._route_of(source) + self._route_of(target)

    def _route_of(self, point: Target) -> str:
        if point not in self._routes:
            self._routes[point] = fingerprints.of_route(point, self._area)
        return self._routes[point]

    def _still_holds(self, answer: Settlement, source: ConnectionPoint, target: Target) -> bool:
        """A no lapses when either route changes. A yes stays, since counting a plant is on the safe side."""
        if answer.loads is None:
            return False
        return answer.loads or answer.routes == self.routes(source, target)

    @cached_property
    def _latest(self) -> dict[tuple[int, int | None, int | None], Settlement]:
        """The latest settlement for each source, plant and target, by their ids."""
        on_targets = Q(target__in=[each for each in self._target_ids if each])
        if None in self._target_ids:
            on_targets |= Q(target=None)
        settlements = Settlement.objects.filter(on_targets, source__area=self._area).order_by("pk")
        return {(each.source_id, each.plant_id, each.target_id): each for each in settlements}
