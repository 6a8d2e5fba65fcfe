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
    return _place(equipment, kv, path, Counter())


def walk(places: Iterable[Place]) -> Iterator[Place]:
    for place in places:
        yield place
        yield from walk(place.below)


def _place(equipment: Sequence[Element], kv: float, path: Path, seen: Counter[str]) -> tuple[Place, ...]:
    places = []
    for index, element in enumerate(equipment):
        seen[element.letter] += 1
        designator = f"{element.letter}{seen[element.letter]}"
        children = element.equipment if isinstance(element, SeriesElement) else []
        below = _place(children, _kv_below(element, kv), (*path, index, "equipment"), seen)
        places.append(Place(element, (*path, index), designator, kv, below))
    return tuple(places)


def _kv_below(element: Element, kv: float) -> float:
    return element.secondary_kv if isinstance(element, Transformer) else kv
