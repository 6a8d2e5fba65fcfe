"""Where each element of a tree sits: its path, its designator and its voltage."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from engine.case.elements import Element, SeriesElement, Transformer
from engine.case.faults import Path


@dataclass(frozen=True, eq=False)
class Place:
    element: Element
    path: Path
    designator: str
    kv: float  # at its upper terminal
    below: tuple["Place", ...]

    @property
    def kv_below(self) -> float:
        return _kv_below(self.element, self.kv)


def place_equipment(
    equipment: Sequence[Element], kv: float, path: Path = ("installation", "equipment")
) -> tuple[Place, ...]:
    seen: Counter[str] = Counter()
    return tuple(_place(element, kv, (*path, index), "", seen) for index, element in enumerate(equipment))


def place_feed(feed: Sequence[Element], kv: float, path: Path) -> tuple[Place, ...]:
    """A chain: each element starts where the one before it ends. N marks the network's designators."""
    places: list[Place] = []
    seen: Counter[str] = Counter()
    for index, element in enumerate(feed):
        places.append(_place(element, places[-1].kv_below if places else kv, (*path, index), "N", seen))
    return tuple(places)


def walk(places: Iterable[Place]) -> Iterator[Place]:
    for place in places:
        yield place
        yield from walk(place.below)


def _place(element: Element, kv: float, path: Path, prefix: str, seen: Counter[str]) -> Place:
    seen[element.letter] += 1
    designator = f"{prefix}{element.letter}{seen[element.letter]}"
    below = tuple(
        _place(child, _kv_below(element, kv), (*path, "equipment", index), prefix, seen)
        for index, child in enumerate(element.equipment if isinstance(element, SeriesElement) else [])
    )
    return Place(element, path, designator, kv, below)


def _kv_below(element: Element, kv: float) -> float:
    return element.secondary_kv if isinstance(element, Transformer) else kv
