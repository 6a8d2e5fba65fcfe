"""Building the circuits of many variants of one site, each part of them only once."""

import weakref
from collections.abc import Hashable, Iterable
from dataclasses import replace

from engine.case.places import Place
from engine.circuit.build import Modelling, members_of
from engine.circuit.memo import Memo, Sharing
from engine.circuit.tree import Branch, Bus, Switch

# Rough sizes, which only tell the memo when to forget.
_BYTES_OF_A_MEMBER = 2000
_BYTES_OF_A_POSITION = 50


class Workshop:
    """Builds the same circuits as `build_bus`, but hands out again each part that it has built before.

    Such a part brings along what has been calculated of it.
    """

    def __init__(self, memo: Memo | None = None) -> None:
        self._memo = memo or Memo()
        # The memo and its branches refer to each other, so it would wait long for the garbage collector.
        weakref.finalize(self, self._memo.clear)
        self._places: dict[Hashable, Place] = {}
        # A number for what an element is together with all below it, wherever it stands.
        self._designs: dict[Hashable, int] = {}
        self._design_at: dict[Place, int] = {}

    def adopt(self, places: Iterable[Place]) -> tuple[Place, ...]:
        """These places, with each replaced by an equal one of an earlier variant, if there is one."""
        return tuple(self._adopted(place) for place in places)

    def build(self, places: Iterable[Place], modelling: Modelling) -> Bus:
        """The circuit of the elements on one busbar. The places must be those that `adopt` has returned."""
        return Bus(tuple(member for place in places for member in self._members(place, modelling)))

    def _adopted(self, place: Place) -> Place:
        below = self.adopt(place.below)
        element = place.element
        fields = type(element), element.model_dump_json(exclude={"equipment"}, exclude_unset=True)
        key = fields, place.kv, place.path, place.designator, below
        if key not in self._places:
            adopted = self._places[key] = replace(place, below=below)
            design = fields, place.kv, tuple(self._design_at[each] for each in below)
            self._design_at[adopted] = self._designs.setdefault(design, len(self._designs))
        return self._places[key]

    def _members(self, place: Place, modelling: Modelling) -> list[Switch | Branch]:
        choices = modelling.choices_at(place)
        members: list[Switch | Branch] | None = self._memo.recall((place, choices))
        if members is None:
            sharing = Sharing(self._memo, make=(self._design_at[place], choices))
            members = list(members_of(place, modelling, self.build, sharing))
            self._memo.keep((place, choices), members, size=sum(map(_size_of, members)))
        return members


def _size_of(member: Switch | Branch) -> int:
    """The bytes that a member keeps in use, with all that is below it."""
    if isinstance(member, Branch):
        return _BYTES_OF_A_MEMBER + sum(map(_size_of, member.below.members))
    return _BYTES_OF_A_MEMBER + _BYTES_OF_A_POSITION * member.state_count
