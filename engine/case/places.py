"""Where each element of a tree sits: its path, its designator and its voltage."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import assert_never

from engine.case.elements import BlockingCircuit, Element, Line, SeriesElement, Transformer
from engine.case.faults import Path
from engine.case.machines import Converter
from engine.wording import Phrase, phrase


@dataclass(frozen=True, eq=False)
class Place:
    """An element, with where it sits in its tree."""

    element: Element
    path: Path  # in the case
    designator: str  # such as T1 or C2
    kv: float  # at its upper terminal
    below: tuple["Place", ...]

    @property
    def kv_below(self) -> float:
        """The voltage at its lower terminal, where the equipment `below` hangs."""
        return _kv_below(self.element, self.kv)

    @property
    def has_unknown_filter(self) -> bool:
        """Whether the element is a converter that may or may not have a filter."""
        return isinstance(self.element, Converter) and self.element.filter_unknown

    @property
    def is_single_phase(self) -> bool:
        """Whether the element lies between one phase and the neutral."""
        return getattr(self.element, "phase", None) is not None

    @property
    def appliance(self) -> Phrase | None:
        """The name of the appliance that the element is, if it is one."""
        return Phrase(template=self.element.shown_label) if getattr(self.element, "appliance", None) else None

    @property
    def wording(self) -> Phrase:
        """How a sentence names the element: “C1”, or “P1 Wallbox” for an appliance."""
        if self.appliance:
            return phrase("{element} {kind}", element=self.designator, kind=self.appliance)
        return Phrase(template="{element}", values={"element": self.designator})


def place_equipment(
    equipment: Sequence[Element], kv: float, path: Path = ("installation", "equipment")
) -> tuple[Place, ...]:
    """The places of elements that all hang at one busbar of this voltage. `path` leads to their list."""
    seen: Counter[str] = Counter()
    return tuple(_place(element, kv, (*path, index), "", seen) for index, element in enumerate(equipment))


def place_feed(feed: Sequence[Element], kv: float, path: Path) -> tuple[Place, ...]:
    """The places of a chain that begins at this voltage. `path` leads to its list.

    Each element starts where the one before it ends. Their designators begin with N, for the network.
    """
    places: list[Place] = []
    seen: Counter[str] = Counter()
    for index, element in enumerate(feed):
        place = _place(element, kv, (*path, index), "N", seen)
        places.append(place)
        kv = place.kv_below
    return tuple(places)


def walk(places: Iterable[Place]) -> Iterator[Place]:
    """These places and all below them, each before its own equipment."""
    for place in places:
        yield place
        yield from walk(place.below)


def _place(element: Element, kv: float, path: Path, prefix: str, seen: Counter[str]) -> Place:
    """The place of an element with all below it. It counts their designators' letters in `seen`."""
    seen[element.letter] += 1
    designator = f"{prefix}{element.letter}{seen[element.letter]}"
    equipment = element.equipment if isinstance(element, SeriesElement) else []
    below = tuple(
        _place(child, _kv_below(element, kv), (*path, "equipment", index), prefix, seen)
        for index, child in enumerate(equipment)
    )
    return Place(element, path, designator, kv, below)


def _kv_below(element: Element, kv: float) -> float:
    if not isinstance(element, SeriesElement):
        return kv
    match element:
        case Transformer():
            return element.secondary_kv
        case Line() | BlockingCircuit():
            return kv
        case _:
            assert_never(element)
