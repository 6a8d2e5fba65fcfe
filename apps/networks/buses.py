"""Finding a bus by its name or id. A network may have 200,000, whose names may be empty or the same."""

import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from apps.networks.models import NetworkVersion
from engine import Network

MOST_FOUND = 50
_LONGEST_NAME = 200


@dataclass(frozen=True, slots=True)
class Bus:
    """A bus in service, as a list offers it."""

    id: str
    label: str  # which no other bus has
    kv: float
    is_proposed: bool  # it is the lower busbar of a transformer
    searched: str  # the label without case and accents


@dataclass(frozen=True)
class Found:
    """The first buses that a search finds, and how many it finds in all."""

    buses: list[Bus]
    count: int

    @property
    def is_cut_short(self) -> bool:
        return self.count > len(self.buses)


def label_of(bus_id: str, name: str) -> str:
    """How a bus is named to people: “Mill Lane (39)”, or “39” if it has no other name."""
    printable = "".join(each if each.isprintable() else " " for each in name[:_LONGEST_NAME])
    name = " ".join(printable.split())
    return f"{name} ({bus_id})" if name and name != bus_id else bus_id


class BusList:
    """The buses of a network that are in service.

    The lower busbars of its transformers come first, from the highest voltage down, since that is where
    transmitters stand.
    """

    def __init__(self, network: Network) -> None:
        ordered = sorted(_buses_of(network), key=lambda bus: (not bus.is_proposed, -bus.kv))
        self._by_id = {bus.id: bus for bus in ordered}

    def label(self, bus_id: str) -> str:
        """The label of this bus, or the text itself if no bus has it as its id."""
        bus = self._by_id.get(bus_id)
        return bus.label if bus else bus_id

    def voltage_kv(self, bus_id: str) -> float | None:
        """The nominal voltage of this bus, or None if no bus in service has this id."""
        bus = self._by_id.get(bus_id)
        return bus.kv if bus else None

    def search(self, text: str) -> Found:
        """The buses whose labels hold every word of the text. One that it names exactly comes first."""
        text = text.strip()
        found = list(self._by_id.values())
        for word in set(_plain(text).split()):
            found = [bus for bus in found if word in bus.searched]
        whole_name = _plain(text)
        found.sort(key=lambda bus: (bus.id != text, not _is_named(bus, whole_name)))
        return Found(found[:MOST_FOUND], len(found))

    def id_of(self, text: str) -> str:
        """The id of the bus that has this id, label or name. Any other text is given back as it is.

        Raises `ValidationError` if several buses have the name.
        """
        if text in self._by_id:
            return text
        labelled = [bus for bus in self._by_id.values() if bus.label == text]
        name = _plain(text)
        meant = labelled or [bus for bus in self._by_id.values() if _is_named(bus, name)]
        if len(meant) > 1:
            raise ValidationError(_("Several have this name. Choose one from the list."))
        return meant[0].id if meant else text


def bus_list(version: NetworkVersion) -> BusList:
    """The buses of a version that has been read."""
    return _kept_bus_list(version.pk, version.created_at)


@lru_cache(maxsize=2)
def _kept_bus_list(pk: int, created_at: datetime) -> BusList:
    """Loading a large network takes seconds, which each letter typed must not. A version never changes."""
    return BusList(NetworkVersion.objects.defer("content").get(pk=pk, created_at=created_at).network)


def _buses_of(network: Network) -> Iterator[Bus]:
    table, branches = network.buses, network.branches
    steps_down = (table.kv[branches.start] > table.kv[branches.end]) | table.is_star_point()[branches.start]
    lower_busbars = set(branches.end[steps_down & ~branches.is_line & branches.in_service].tolist())
    for row, (bus_id, name, kv) in enumerate(zip(table.id, table.name, table.kv.tolist(), strict=True)):
        if bus_id and table.in_service[row]:
            label = label_of(bus_id, name)
            yield Bus(bus_id, label, kv, is_proposed=row in lower_busbars, searched=_plain(label))


def _is_named(bus: Bus, plain_name: str) -> bool:
    return bus.searched.startswith(plain_name) and bus.searched == f"{plain_name} ({_plain(bus.id)})"


def _plain(text: str) -> str:
    """The text without case and accents, so that “sagewerk” finds “Sägewerk”."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFD", text.casefold())
    return "".join(each for each in letters if not unicodedata.combining(each))
