"""From the operator's data and the area's approvals to the `grid` of a capacity case."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property

from django.db.models import QuerySet

from apps.case_forms.paths import Document
from apps.core.prepared import prepared
from apps.grid.models import ConnectionPoint, Reservation, SupplyArea
from apps.grid.selectors import is_contained_in, transmitter_of, version_in_use
from apps.networks.buses import bus_list
from apps.networks.selectors import VERSIONS
from apps.studies.base import Surroundings
from apps.studies.capacity import fingerprints
from apps.studies.capacity.in_effect import SettingsInEffect
from apps.studies.capacity.models import AreaSettings, PointSettings
from apps.studies.capacity.open_sites import OpenSites
from apps.studies.capacity.own_plants import left_out_of_own_case
from apps.studies.capacity.plants import Answers, plants_that_count
from apps.studies.capacity.selectors import has_feed, settings_at, settings_in_force
from engine.capacity.face import PLANNING_LIMITS
from engine.case.face import MAX_LIST_LENGTH

MOST_PLANTS = MAX_LIST_LENGTH  # since a case holds them in one list
ANY_KV = 20  # where a `grid` needs a voltage on which nothing depends


class Doubt(Enum):
    """Why the data of a feed or a network do not count as complete."""

    NO_FEED = auto()
    FEED_NOT_STATED = auto()  # never, or not for the feeds as they are now
    NETWORK_NOT_STATED = auto()  # never, or not for the version and the states that are in use
    TYPED_STATES = auto()  # a point at a bus has abnormal feeds, which a case with a network cannot hold
    UNSETTLED_PLANTS = auto()
    PLANTS_WITHOUT_BUS = auto()  # that load the network, or may do so
    OPEN_SITES = auto()
    OWN_PLANT_CONTAINED = auto()  # the network holds the applicant's earlier plant, and cannot be rid of it
    TOO_MANY_PLANTS = auto()


@dataclass(frozen=True)
class KnownGrid:
    """A case's `grid` without `complete`, and all that speaks against that."""

    fields: Document
    doubts: list[Doubt]

    @property
    def document(self) -> Document:
        """The whole `grid`."""
        return {**self.fields, "complete": not self.doubts}


class _AreaData:
    """What the grids at an area's typed feeds share. It is read when it is first needed, and only once."""

    def __init__(self, area: SupplyArea, points: Sequence[ConnectionPoint], without: Sequence[int]) -> None:
        self._area = area
        self.plants = plants_that_count(area, without)
        self.answers = Answers(area, points)
        self.in_effect = SettingsInEffect(area)
        self._documents: dict[int, Document] = {}

    @cached_property
    def alike(self) -> list[list[Reservation]]:
        return self.answers.alike(self.plants)

    @cached_property
    def open_sites(self) -> OpenSites:
        return OpenSites(self._area)

    def document_of(self, plant: Reservation) -> Document:
        """The plant as an entry of `approved`."""
        if plant.pk not in self._documents:
            self._documents[plant.pk] = {"nominal_kv": plant.nominal_kv, **self.in_effect.document_of(plant)}
        return self._documents[plant.pk]


def is_on(area: SupplyArea) -> bool:
    """Whether the study is made in this area."""
    return settings_in_force(area) is not None


def case_to_assess(installation: Document, surroundings: Surroundings) -> Document | None:
    """The installation with all that the operator knows at its point, or None where the study is off."""
    if surroundings.point is None:
        raise ValueError("An installation is assessed at a connection point.")
    point = surroundings.point
    if not is_on(point.area):  # asked first, since looking for the application's built plants takes queries
        return None
    grid = grid_at(point, left_out_of_own_case(installation, point, surroundings.own_reservations))
    return grid and {"kind": "capacity", "grid": grid, "installation": installation}


def grid_at(point: ConnectionPoint, without: Sequence[int] = ()) -> Document | None:
    """A case's `grid` at this point with the area's approvals, or None where the study is off.

    `without` names the reservations that do not count.
    """
    known = known_at(point, without)
    return known.document if known else None


def grids_at(area: SupplyArea, points: Sequence[ConnectionPoint]) -> dict[int, Document]:
    """What `grid_at` gives for each of these points of the area, by its id, at far less than its cost."""
    settings = settings_in_force(area)
    if settings is None or not points:
        return {}
    data = _AreaData(area, [point for point in points if not point.bus], without=())
    in_network = _in_network(area, settings, "", ()) if any(point.bus for point in points) else None
    grids = {}
    for point in points:
        known = _at_bus(point, in_network) if in_network and point.bus else _as_typed(point, settings, data)
        grids[point.pk] = {"nominal_kv": point.nominal_kv, **known.document}
    return grids


def grid_of_network(area: SupplyArea) -> Document | None:
    """A `grid` for the area's whole network, or None if it has none or the study is off.

    A `grid` must name a bus. This one names the transmitter's, which every network in use has.
    """
    settings = settings_in_force(area)
    if settings is None or not area.network:
        return None
    bus = area.network["transmitter_bus"]
    buses = bus_list(VERSIONS.get(pk=version_in_use(area)))
    known = _in_network(area, settings, bus, without=())
    return {"nominal_kv": buses.voltage_kv(bus) or ANY_KV, **known.document}


def known_at(point: ConnectionPoint, without: Sequence[int] = ()) -> KnownGrid | None:
    """What `grid_at` is made from."""
    settings = settings_in_force(point.area)
    if settings is None:
        return None
    if point.bus:
        known = _at_bus(point, _in_network(point.area, settings, point.bus, without))
    else:
        known = _as_typed(point, settings, _AreaData(point.area, [point], without))
    return KnownGrid({"nominal_kv": point.nominal_kv, **known.fields}, known.doubts)


def doubts_about_network(area: SupplyArea, settings: AreaSettings) -> list[Doubt]:
    """Why the data of the area's network do not count as complete, at whichever bus."""
    return _in_network(area, settings, bus="", without=()).doubts


def is_stated_complete(point: ConnectionPoint, stated: PointSettings | None) -> bool:
    """Whether an engineer has vouched for the point's feeds as they are now."""
    return stated is not None and stated.complete_for == fingerprints.of_feeds(point)


def _of_the_area(settings: AreaSettings) -> Document:
    """The fields of a `grid` that hold in the whole area."""
    overrides = [
        {"limit": name, "value": settings.limits[name]}
        for name, limit in PLANNING_LIMITS.items()
        if settings.limits.get(name, limit.usual) != limit.usual
    ]
    return {**settings.grid, "limit_overrides": overrides} if overrides else {**settings.grid}


def _at_bus(point: ConnectionPoint, in_network: KnownGrid) -> KnownGrid:
    """The grid at the point's bus, from that at any bus of its network."""
    network = {**in_network.fields["network"], "bus": point.bus}
    known = KnownGrid({**in_network.fields, "network": network}, in_network.doubts)
    if point.grid.get("abnormal_feeds") and not is_stated_complete(point, settings_at(point)):
        return KnownGrid(known.fields, [*known.doubts, Doubt.TYPED_STATES])
    return known


def _in_network(area: SupplyArea, settings: AreaSettings, bus: str, without: Sequence[int]) -> KnownGrid:
    version = version_in_use(area)
    plants = plants_that_count(area, without)
    answers = Answers(area, [None])
    contained_ids = set(_contained_in(version, area.pk))
    in_effect = SettingsInEffect(area)
    # The file may describe a plant with the setting that it has missed, so that one is added all the same.
    connected = [
        each
        for each in plants
        if each.point.bus and (each.pk not in contained_ids or in_effect.missed_by(each))
    ]
    without_bus = [each for each in plants if not each.point.bus]
    applies = {
        Doubt.NETWORK_NOT_STATED: settings.complete_for != fingerprints.of_network(area),
        Doubt.PLANTS_WITHOUT_BUS: any(answers.loads(each, None) is not False for each in without_bus),
        Doubt.OPEN_SITES: OpenSites(area).may_load(None, answers),
        Doubt.OWN_PLANT_CONTAINED: not contained_ids.isdisjoint(without),
        Doubt.TOO_MANY_PLANTS: len(connected) > MOST_PLANTS,
    }
    network = {
        "bus": bus,
        "version": version,
        "states": (area.network or {}).get("states", []),
        "connected": [
            {"bus": each.point.bus, **in_effect.document_of(each)} for each in connected[:MOST_PLANTS]
        ],
    }
    return KnownGrid({**_of_the_area(settings), "network": network}, _those_that_apply(applies))


@prepared
def _contained_in(version: str, area_id: int) -> QuerySet[Reservation, int]:
    contained = Reservation.objects.filter(is_contained_in(version), point__area=area_id)
    return contained.values_list("pk", flat=True)


def _as_typed(point: ConnectionPoint, settings: AreaSettings, data: _AreaData) -> KnownGrid:
    """The grid from the point's typed feeds, or from its short-circuit power alone."""
    stated = settings_at(point)
    fields = {**_of_the_area(settings), **_of_the_point(point, stated)}
    if has_feed(point):
        answered = [(group, data.answers.loads(group[0], point)) for group in data.alike]
        loading = {each.pk for group, loads in answered if loads for each in group}
        approved = [each for each in data.plants if each.pk in loading]
        fields |= _feeds_of(point)
        applies = {
            Doubt.FEED_NOT_STATED: not is_stated_complete(point, stated),
            Doubt.UNSETTLED_PLANTS: any(loads is None for _group, loads in answered),
            Doubt.OPEN_SITES: data.open_sites.may_load(point, data.answers),
        }
    else:
        approved = [each for each in data.plants if each.point_id == point.pk]
        applies = {Doubt.NO_FEED: True}
    added = [data.document_of(each) for each in approved]
    if shared_kw := point.grid.get("shared_mv_load_kw"):  # it is supplied through the point
        added.insert(0, {"equipment": [{"type": "load", "power_kw": shared_kw}]})
    fields["approved"] = added[:MOST_PLANTS]
    applies[Doubt.TOO_MANY_PLANTS] = len(added) > MOST_PLANTS
    return KnownGrid(fields, _those_that_apply(applies))


def _of_the_point(point: ConnectionPoint, stated: PointSettings | None) -> Document:
    """What was stated for the point. Of its two short-circuit powers, the lower one holds."""
    fields = {**stated.grid} if stated else {}
    powers = [grid["short_circuit_mva"] for grid in (point.grid, fields) if grid.get("short_circuit_mva")]
    if powers:
        fields["short_circuit_mva"] = min(powers)
    return fields


def _feeds_of(point: ConnectionPoint) -> Document:
    """The point's typed feeds. They begin at the transmitter's busbar, which stands for the supply."""
    fields = {"feed": point.grid["feed"]}
    if supply_kv := transmitter_of(point.area.grid, point.grid).get("nominal_kv"):
        fields["supply_kv"] = supply_kv
    if states := point.grid.get("abnormal_feeds"):
        fields["abnormal_feeds"] = [{"name": each["name"], "feed": each["feed"]} for each in states]
    return fields


def _those_that_apply(applies: dict[Doubt, bool]) -> list[Doubt]:
    return [doubt for doubt, does_apply in applies.items() if does_apply]
