"""A tree of equipment in a form.

The browser posts the tree flat: one `node` value of the form `key:type:parent` for each element, parents
first, and each element's fields under its key. A top element's parent is the name of its tree.
"""

import re
import secrets
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from django.core.exceptions import BadRequest
from django.forms import BoundField
from django.http import QueryDict

from apps.core.case_forms import CaseForm, case_form
from apps.core.language import say
from engine import Fault
from engine.case.elements import ELEMENT_TYPES, SeriesElement
from engine.case.faults import Path
from engine.case.structure import MAX_DEPTH, MAX_ELEMENTS

KEY = re.compile(r"[a-z0-9]{1,20}")

_SELDOM_NEEDED = ("r_over_x", "quality_factor", "reactance_factor", "tuned_hz", "name")


def offered_types(depth: int) -> list[tuple[str, str]]:
    """What can be added at this depth. Series elements need room for something below them."""
    types = ELEMENT_TYPES.items()
    fitting = [
        (name, model) for name, model in types if depth < MAX_DEPTH or not issubclass(model, SeriesElement)
    ]
    return [(name, say(model.label)) for name, model in fitting]


@dataclass
class Node:
    key: str
    type: str
    parent: str
    depth: int
    form: CaseForm
    children: list["Node"] = field(default_factory=list)

    @classmethod
    def blank(cls, element_type: str, parent: str, depth: int) -> "Node":
        key = _new_key()
        return cls(key, element_type, parent, depth, case_form(ELEMENT_TYPES[element_type])(prefix=key))

    @property
    def label(self) -> str:
        return say(ELEMENT_TYPES[self.type].label)

    @property
    def letter(self) -> str:
        return ELEMENT_TYPES[self.type].letter

    @property
    def holds_equipment(self) -> bool:
        return issubclass(ELEMENT_TYPES[self.type], SeriesElement)

    @property
    def offered(self) -> list[tuple[str, str]]:
        return offered_types(self.depth + 1)

    @property
    def main_fields(self) -> list[BoundField]:
        return [each for each in self.form if not _seldom_needed(each)]

    @property
    def further_fields(self) -> list[BoundField]:
        return [each for each in self.form if _seldom_needed(each)]

    @property
    def shows_further_fields(self) -> bool:
        return any(each.value() or each.errors for each in self.further_fields)

    def document(self) -> dict[str, Any]:
        below = {"equipment": [child.document() for child in self.children]} if self.holds_equipment else {}
        return {"type": self.type, **self.form.document(), **below}


class EquipmentTree:
    def __init__(self, root: str, data: QueryDict) -> None:
        self.root = root
        self.nodes: list[Node] = []
        self.errors: list[str] = []
        self.offered = offered_types(1)
        self._by_key: dict[str, Node] = {}
        entries = data.getlist("node")
        if len(entries) > 2 * MAX_ELEMENTS:
            raise BadRequest("Too many elements.")
        for entry in entries:
            self._read(entry, data)

    def _read(self, entry: str, data: QueryDict) -> None:
        key, element_type, parent_key = [*entry.split(":", 2), "", ""][:3]
        parent = self._by_key.get(parent_key)
        if parent is None and parent_key != self.root:
            return
        depth = parent.depth + 1 if parent else 1
        fits = depth <= MAX_DEPTH and (parent is None or parent.holds_equipment)
        if not (fits and KEY.fullmatch(key) and key not in self._by_key and element_type in ELEMENT_TYPES):
            raise BadRequest("The tree of equipment is malformed.")
        form = case_form(ELEMENT_TYPES[element_type])(data, prefix=key)
        self._by_key[key] = node = Node(key, element_type, parent_key, depth, form)
        (parent.children if parent else self.nodes).append(node)

    def document(self) -> list[dict[str, Any]]:
        return [node.document() for node in self.nodes]

    def is_valid(self) -> bool:
        return not self.errors and all(node.form.is_valid() for node in self._by_key.values())

    def add_fault(self, fault: Fault, path: Path) -> None:
        """`path` leads from this tree's list of elements to the faulty field."""
        nodes, node = self.nodes, None
        while path and isinstance(index := path[0], int):
            node, path = nodes[index], path[1:]
            if path[:1] == ("equipment",):
                nodes, path = node.children, path[1:]
            else:
                break
        if node is None:
            self.errors.append(say(fault.wording))
        else:
            node.form.add_fault(fault, path[0] if path else None)


def type_equipment(data: QueryDict, equipment: Sequence[Mapping[str, Any]], parent: str) -> None:
    """Write stored equipment into `data` as a browser would post it."""
    for key, element, parent_key in _flattened(equipment, parent):
        data.appendlist("node", f"{key}:{element['type']}:{parent_key}")
        data.update(case_form(ELEMENT_TYPES[element["type"]]).typed(element, key))


def _flattened(
    equipment: Sequence[Mapping[str, Any]], parent: str
) -> Iterator[tuple[str, Mapping[str, Any], str]]:
    for element in equipment:
        key = _new_key()
        yield key, element, parent
        yield from _flattened(element.get("equipment", ()), key)


def _new_key() -> str:
    return "e" + secrets.token_hex(6)


def _seldom_needed(bound: BoundField) -> bool:
    return bound.name in _SELDOM_NEEDED and not bound.field.required
