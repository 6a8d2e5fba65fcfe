"""Finding a bus by its name or id. A network may have 200,000, whose names may be empty or the same."""

import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property, lru_cache

import numpy as np
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from apps.networks.models import NetworkVersion
from engine import Network
from engine.arrays import Flags

MOST_FOUND = 50
_LONGEST_NAME = 200


@dataclass(frozen=True, slots=True)
class Bus:
    """A bus in service, as a list offers it."""

    id: str
    label: str  # which no other bus has
    kv: float
    is_proposed: bool  # it is the lower busbar of a transformer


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
    name = name[:_LONGEST_NAME]
    if not name.isprintable():
        name = "".join(each if each.isprintable() else " " for each in name)
    name = " ".join(name.split())
    return f"{name} ({bus_id})" if name and name != bus_id else bus_id


class BusList:
    """The buses of a network that are in service.

    The lower busbars of its transformers come first, from the highest voltage down, since that is where
    transmitters stand.
    """

    def __init__(self, network: Network) -> None:
        # In columns, since making an object for each bus of a large network takes a second.
        table = network.buses
        is_proposed = _lower_busbars(network)
        rows = np.flatnonzero(table.in_service & ~table.is_star_point())
        rows = rows[np.lexsort((-table.kv[rows], ~is_proposed[rows]))]
        self._ids: list[str] = [table.id[row] for row in rows.tolist()]
        self._names: list[str] = [table.name[row] for row in rows.tolist()]
        self._kv, self._is_proposed = table.kv[rows], is_proposed[rows]
        self._place_of = {bus_id: place for place, bus_id in enumerate(self._ids)}

    def label(self, bus_id: str) -> str:
        """The label of this bus, or the text itself if no bus has it as its id."""
        place = self._place_of.get(bus_id)
        return bus_id if place is None else label_of(bus_id, self._names[place])

    def voltage_kv(self, bus_id: str) -> float | None:
        """The nominal voltage of this bus, or None if no bus in service has this id."""
        place = self._place_of.get(bus_id)
        return None if place is None else float(self._kv[place])

    def search(self, text: str) -> Found:
        """The buses whose labels hold every word of the text. One that it names exactly comes first."""
        text = text.strip()
        found = list(range(len(self._ids)))
        if text:
            searched, name = self._searched, _plain(text)
            for word in sorted(set(name.split()), key=len, reverse=True):  # a long word leaves the fewest
                found = [place for place in found if word in searched[place]]
            with_this_id = [place for place in found if self._ids[place] == text]
            first = dict.fromkeys([*with_this_id, *self._named(name, found), *found[:MOST_FOUND]])
        else:
            first = dict.fromkeys(found[:MOST_FOUND])
        return Found([self._bus(place) for place in list(first)[:MOST_FOUND]], len(found))

    def id_of(self, text: str) -> str:
        """The id of the bus that has this id, label or name. Any other text is given back as it is.

        Raises `ValidationError` if several buses have the name.
        """
        if text in self._place_of:
            return text
        labelled = [place for place, label in enumerate(self._labels) if label == text]
        meant = labelled or self._named(_plain(text), range(len(self._ids)))
        if len(meant) > 1:
            raise ValidationError(_("Several have this name. Choose one from the list."))
        return self._ids[meant[0]] if meant else text

    def _bus(self, place: int) -> Bus:
        bus_id = self._ids[place]
        return Bus(bus_id, self.label(bus_id), float(self._kv[place]), bool(self._is_proposed[place]))

    def _named(self, plain_name: str, places: Iterable[int]) -> list[int]:
        """Those of these places in the list whose bus has exactly this name, but for case and accents."""
        searched, start = self._searched, f"{plain_name} ("
        likely = (place for place in places if searched[place].startswith(start))
        return [place for place in likely if searched[place] == f"{start}{_plain(self._ids[place])})"]

    @cached_property
    def _labels(self) -> list[str]:
        return list(map(label_of, self._ids, self._names))

    @cached_property
    def _searched(self) -> list[str]:
        """Each label without case and accents."""
        together = _plain("\n".join(self._labels)).split("\n")  # which is far quicker than one by one
        has_no_line_break = len(together) == len(self._labels)
        return together if has_no_line_break else list(map(_plain, self._labels))


def bus_list(version: NetworkVersion) -> BusList:
    """The buses of a version that has been read."""
    kept = _place_for_the_list(version.pk, version.created_at)
    if not kept:
        kept.append(BusList(version.network))  # whoever needs the whole network too then has it already
    return kept[0]


@lru_cache(maxsize=2)
def _place_for_the_list(pk: int, created_at: datetime) -> list[BusList]:
    """Loading a large network takes time, which each letter typed must not. A version never changes."""
    return []


def _lower_busbars(network: Network) -> Flags:
    """For each bus, whether it is the lower busbar of a transformer in service."""
    table, branches = network.buses, network.branches
    steps_down = (table.kv[branches.start] > table.kv[branches.end]) | table.is_star_point()[branches.start]
    is_lower = np.zeros(len(table.id), dtype=np.bool_)
    is_lower[branches.end[steps_down & ~branches.is_line & branches.in_service]] = True
    return is_lower


def _plain(text: str) -> str:
    """The text without case and accents, so that “sagewerk” finds “Sägewerk”."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFD", text.casefold())
    for accent in filter(unicodedata.combining, set(letters)):
        letters = letters.replace(accent, "")
    return letters
