"""The hosting capacity in words, as the page and the workbook list it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.core.language import number, say
from apps.grid.models import ConnectionPoint, SupplyArea
from apps.networks.buses import label_of
from apps.studies.capacity.hosting.results import StoredMap
from apps.studies.capacity.selectors import has_feed
from engine.capacity.face import TITLES, BusHosting, Headroom, offered_kw
from engine.wording import Phrase

Direction = Literal["feed_in", "demand"]
DIRECTIONS: dict[Direction, object] = {"feed_in": gettext_lazy("Feed-in"), "demand": gettext_lazy("Demand")}

# How to read the values. The page and the workbook both say it.
NOTES = (
    gettext_lazy(
        "Each value is the greatest three-phase power at cos φ = 1 that keeps the operator's planning limits "
        "for voltage and loading in every switching state. These limits rest on no standard."
    ),
    gettext_lazy(
        "Each value holds for its place alone. What is connected at one bus lowers the values of the others, "
        "so the values of two buses cannot both be used."
    ),
    gettext_lazy(
        "Approved installations count. Rapid voltage changes, the tripping of generation and unbalance "
        "depend on the equipment, so only an application's assessment judges them."
    ),
    gettext_lazy("Flicker, harmonics and fault currents are not assessed."),
)


@dataclass(frozen=True)
class Room:
    """What fits at one place in one direction. Without `headroom`, no load flow could be solved for it."""

    headroom: Headroom | None

    @property
    def power(self) -> str:
        """The kW rounded down, such as “19”, or “≤ 19” for an upper bound."""
        if self.headroom is None:
            return "–"
        is_bound = self.headroom.is_upper_bound and self.headroom.kw > 0
        return ("≤\N{NO-BREAK SPACE}" if is_bound else "") + number(offered_kw(self.headroom.kw))

    @property
    def limit(self) -> str:
        """The limit that binds."""
        if self.headroom is None:
            return _("The load flow gives no value here")
        if self.headroom.limit == "load_flow":
            return _("More has no solution in the load flow")
        return say(TITLES[self.headroom.limit])

    @property
    def where(self) -> str:
        """The bus or branch at which the limit is reached, and the switching state if it is abnormal."""
        if self.headroom is None:
            return ""
        place = say(self.headroom.place) if self.headroom.place else ""
        state = _("in the state “%(name)s”") % {"name": self.headroom.state} if self.headroom.state else ""
        return ", ".join(filter(None, [place, state]))


@dataclass(frozen=True)
class Row:
    """A bus or a connection point."""

    name: str
    hosting: BusHosting | None  # None for a point that is not calculated
    detail: str = ""  # of a point: its bus, or that it has a typed feed
    remarks: tuple[str, ...] = ()  # why a point is not calculated, or why its feed gives upper bounds
    point_id: int | None = None

    @property
    def rooms(self) -> list[Room]:
        """What fits, for feed-in and for demand."""
        return [room_at(self.hosting, each) for each in DIRECTIONS] if self.hosting else []


def room_at(bus: BusHosting, direction: Direction) -> Room:
    """What fits at a bus in this direction."""
    return Room(bus.feed_in if direction == "feed_in" else bus.demand)


def bus_rows(stored: StoredMap, direction: Direction, search: str = "") -> list[Row]:
    """The buses whose labels hold every word of the search, beginning with the least room."""

    def least_first(bus: BusHosting) -> tuple[bool, float]:
        headroom = room_at(bus, direction).headroom
        return headroom is None, headroom.kw if headroom else 0

    words = search.casefold().split()
    rows = (Row(label_of(bus.id, bus.name), bus) for bus in sorted(stored.network.buses, key=least_first))
    return [row for row in rows if all(word in row.name.casefold() for word in words)]


def point_rows(stored: StoredMap, area: SupplyArea) -> Iterator[Row]:
    """A row for each of the area's connection points."""
    bus_of = {bus.id: bus for bus in stored.network.buses}
    for point in area.points.order_by("name"):
        bus = bus_of.get(point.bus)
        hosting, remarks = _values_at(point, bus, stored)
        if point.bus:
            detail = label_of(point.bus, bus.name if bus else "")
        else:
            detail = _("Typed feed") if has_feed(point) else ""
        yield Row(point.name, hosting, detail, remarks, point.pk)


def _values_at(
    point: ConnectionPoint, bus: BusHosting | None, stored: StoredMap
) -> tuple[BusHosting | None, tuple[str, ...]]:
    """A point's values with their own doubts, or None with the reason. `bus` is its bus on the map."""
    if own := stored.points.get(point.pk):
        return own.buses[0], _said(own.doubts)
    if faults := stored.refused_points.get(point.pk):
        return None, _said(faults)
    if bus:
        return bus, ()
    if point.bus and stored.drawing:
        return None, (_("Its bus is a supply's own, or no supply feeds it."),)
    if point.bus or has_feed(point):
        return None, (_("Not calculated yet."),)
    return None, (_("It has neither a feed nor a bus."),)


def _said(phrases: list[Phrase]) -> tuple[str, ...]:
    return tuple(map(say, phrases))
