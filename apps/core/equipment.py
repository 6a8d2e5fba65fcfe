"""A list or tree of a case in a form: equipment, feeds, emissions and the like.

The browser posts it flat: one `node` value of the form `key:kind:parent` for each entry, parents first, and
each entry's fields under its key. A top entry's parent is the name of its tree.
"""

import re
import secrets
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, get_args

from django.core.exceptions import BadRequest
from django.forms import BoundField
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _
from pydantic import BaseModel

from apps.core.case_forms import CaseForm, case_form
from apps.core.language import say, say_lazily
from engine import Fault
from engine.case.elements import ELEMENT_TYPES, Series
from engine.case.faults import Path
from engine.case.limits import LimitOverride
from engine.case.ripple import AbnormalFeed, Emission
from engine.case.structure import MAX_DEPTH, MAX_ELEMENTS

KEY = re.compile(r"[a-z0-9]{1,20}")
EQUIPMENT = tuple(ELEMENT_TYPES)
SERIES = tuple(name for name, model in ELEMENT_TYPES.items() if model in get_args(Series))

_OFFERED_AT_ONCE = 8
_SELDOM_NEEDED = (
    "r_over_x",
    "quality_factor",
    "reactance_factor",
    "tuned_hz",
    "clock_number",
    "capacitor_rated_kv",
    "second_detuning_pct",
    "second_share_pct",
    "name",
)


@dataclass(frozen=True)
class Kind:
    model: type[BaseModel]
    label: object  # lazily translated
    letter: str = ""
    child_list: str = ""  # the field that holds what is below it
    children: tuple[str, ...] = ()


KINDS = {
    **{
        name: Kind(
            model,
            say_lazily(model.label),
            model.letter,
            *(("equipment", EQUIPMENT) if name in SERIES else ()),
        )
        for name, model in ELEMENT_TYPES.items()
    },
    "emission": Kind(Emission, _("Emission")),
    "abnormal_feed": Kind(AbnormalFeed, _("Abnormal switching state"), "", "feed", SERIES),
    "limit_override": Kind(LimitOverride, _("Override of a limit")),
}


@dataclass(frozen=True)
class Offer:
    """The buttons that add something below `parent`."""

    parent: str
    depth: int
    kinds: Sequence[str]

    @property
    def usual(self) -> list[tuple[str, object]]:
        return self._fitting(self.kinds[:_OFFERED_AT_ONCE])

    @property
    def further(self) -> list[tuple[str, object]]:
        return self._fitting(self.kinds[_OFFERED_AT_ONCE:])

    def _fitting(self, kinds: Sequence[str]) -> list[tuple[str, object]]:
        return [
            (name, KINDS[name].label) for name in kinds if self.depth < MAX_DEPTH or not KINDS[name].children
        ]


@dataclass
class Node:
    key: str
    type: str
    parent: str
    depth: int
    form: CaseForm
    children: list["Node"] = field(default_factory=list)

    @classmethod
    def blank(cls, kind: str, parent: str, depth: int) -> "Node":
        key = _new_key()
        return cls(key, kind, parent, depth, case_form(KINDS[kind].model)(prefix=key))

    @property
    def kind(self) -> Kind:
        return KINDS[self.type]

    @property
    def offer(self) -> Offer:
        return Offer(self.key, self.depth + (self.type in ELEMENT_TYPES), self.kind.children)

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
        typed = {"type": self.type} if self.type in ELEMENT_TYPES else {}
        below = (
            {self.kind.child_list: [child.document() for child in self.children]}
            if self.kind.children
            else {}
        )
        return {**typed, **self.form.document(), **below}


class Tree:
    def __init__(self, root: str, kinds: Sequence[str], data: QueryDict) -> None:
        self.offer = Offer(root, 1, kinds)
        self.nodes: list[Node] = []
        self.errors: list[str] = []
        self._by_key: dict[str, Node] = {}
        entries = data.getlist("node")
        if len(entries) > 2 * MAX_ELEMENTS:
            raise BadRequest("Too many elements.")
        for entry in entries:
            self._read(entry, data)

    def _read(self, entry: str, data: QueryDict) -> None:
        key, kind, parent_key = [*entry.split(":", 2), "", ""][:3]
        parent = self._by_key.get(parent_key)
        if parent is None and parent_key != self.offer.parent:
            return
        offer = parent.offer if parent else self.offer
        if (
            offer.depth > MAX_DEPTH
            or kind not in offer.kinds
            or key in self._by_key
            or not KEY.fullmatch(key)
        ):
            raise BadRequest("The tree of equipment is malformed.")
        form = case_form(KINDS[kind].model)(data, prefix=key)
        self._by_key[key] = node = Node(key, kind, parent_key, offer.depth, form)
        (parent.children if parent else self.nodes).append(node)

    def document(self) -> list[dict[str, Any]]:
        return [node.document() for node in self.nodes]

    def is_valid(self) -> bool:
        return not self.errors and all(node.form.is_valid() for node in self._by_key.values())

    def add_fault(self, fault: Fault, path: Path) -> None:
        """`path` leads from this tree's list to the faulty field."""
        nodes, node = self.nodes, None
        while path and isinstance(index := path[0], int):
            node, path = nodes[index], path[1:]
            if path[:1] != (node.kind.child_list,):
                break
            nodes, path = node.children, path[1:]
        if node is None:
            self.errors.append(say(fault.wording))
        else:
            node.form.add_fault(fault, path[0] if path else None)


def type_tree(
    data: QueryDict, entries: Sequence[Mapping[str, Any]], parent: str, kinds: Sequence[str]
) -> None:
    """Write stored entries into `data` as a browser would post them."""
    for entry in entries:
        key, name = _new_key(), entry.get("type", kinds[0])
        kind = KINDS[name]
        data.appendlist("node", f"{key}:{name}:{parent}")
        data.update(case_form(kind.model).typed(entry, key))
        type_tree(data, entry.get(kind.child_list, ()), key, kind.children)


def _new_key() -> str:
    return "e" + secrets.token_hex(6)


def _seldom_needed(bound: BoundField) -> bool:
    return bound.name in _SELDOM_NEEDED and not bound.field.required
