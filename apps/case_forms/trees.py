"""A list or tree of a case in a form: equipment, feeds, emissions and the like.

The browser posts it flat: one `node` value of the form `key:kind:parent` for each entry, parents first, and
each entry's fields under its key. A top entry's parent is the name of its tree.
"""

import re
import secrets
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from django.core.exceptions import BadRequest
from django.forms import BoundField
from django.http import QueryDict
from django.utils.safestring import SafeString
from django.utils.translation import gettext_lazy as _

from apps.case_forms.fields import CaseForm, case_form, is_filled
from apps.case_forms.paths import anchor_at
from apps.case_forms.stencils import Stencils
from apps.case_forms.vocabulary import Kind, Vocabulary
from apps.core.language import say
from engine import Fault
from engine.case.face import (
    APPLIANCE_LABELS,
    ELEMENT_TYPES,
    MAX_DEPTH,
    MAX_ELEMENTS,
    Path,
)

KEY = re.compile(r"[a-z0-9]{1,20}")

_OFFERED_AT_ONCE = 8


@dataclass(frozen=True)
class AddButtons:
    """The buttons that add something below `parent`."""

    parent: str
    depth: int
    kinds: Sequence[str]
    vocabulary: Vocabulary

    @property
    def usual(self) -> list[tuple[str, object]]:
        """The name and label of each kind that is offered at once."""
        return self._fitting(self.kinds[:_OFFERED_AT_ONCE])

    @property
    def further(self) -> list[tuple[str, object]]:
        """The name and label of each kind that is folded away."""
        return self._fitting(self.kinds[_OFFERED_AT_ONCE:])

    def _fitting(self, kinds: Sequence[str]) -> list[tuple[str, object]]:
        """Names and labels. At the greatest depth, nothing is offered that could have more below it."""
        known = self.vocabulary.kinds
        has_room = self.depth < MAX_DEPTH
        return [(name, known[name].label) for name in kinds if has_room or not known[name].children]


@dataclass
class Node:
    """One entry of a tree, with its form and the entries below it."""

    key: str  # the prefix of its inputs
    type: str  # the name of its kind
    parent: str  # the key of the entry above it, or the name of the tree
    depth: int
    form: CaseForm
    vocabulary: Vocabulary
    stencils: Stencils = field(default_factory=Stencils)
    children: list["Node"] = field(default_factory=list)

    @classmethod
    def blank(cls, kind: str, parent: str, depth: int, vocabulary: Vocabulary) -> "Node":
        """A new entry with an empty form, as an add button gives it."""
        key = _new_key()
        form = case_form(vocabulary.kinds[kind].model, vocabulary)(prefix=key)
        return cls(key, kind, parent, depth, form, vocabulary)

    @property
    def kind(self) -> Kind:
        return self.vocabulary.kinds[self.type]

    @property
    def label(self) -> object:
        """The name of its appliance, or else that of its kind."""
        appliance = self.form["appliance"].value() if "appliance" in self.form.fields else None
        return self.vocabulary.choice_labels[appliance] if appliance in APPLIANCE_LABELS else self.kind.label

    @property
    def buttons(self) -> AddButtons:
        """The buttons that add an entry below this one. Only elements count toward the depth."""
        depth = self.depth + 1 if self.type in ELEMENT_TYPES else self.depth
        return AddButtons(self.key, depth, self.kind.children, self.vocabulary)

    @property
    def buttons_html(self) -> str:
        """Those buttons, after words that say where the new entry goes."""
        if self.kind.child_list == "feed":
            label = _("Its feed, from the transmitter on:")
        else:
            label = _("Add below it:") if self.kind.child_list else _("Add to it:")
        return self.stencils.add_buttons(self.buttons, str(label))

    @property
    def main_html(self) -> str:
        """The inputs that are always on show."""
        return self._html_of([each for each in self.form.visible_fields() if not self._is_further(each)])

    @property
    def further_html(self) -> str:
        """The inputs of `further_fields`."""
        return self._html_of(self.further_fields)

    def _html_of(self, fields: list[BoundField]) -> str:
        return SafeString("".join(map(self.stencils.field_group, fields)))

    @cached_property
    def further_fields(self) -> list[BoundField]:
        """The optional fields that are folded away until one of them is filled."""
        return [each for each in self.form if self._is_further(each)]

    @property
    def shows_further_fields(self) -> bool:
        """Whether one of them must be on show. The appliance need not, since it is the entry's heading."""
        return any(is_filled(each) for each in self.further_fields if each.errors or each.name != "appliance")

    def _is_further(self, bound: BoundField) -> bool:
        return bound.name in self.kind.further and not bound.field.required

    def document(self) -> dict[str, Any]:
        """What was typed for this entry and for all below it."""
        document: dict[str, Any] = {"type": self.type} if self.type in ELEMENT_TYPES else {}
        document |= self.form.document()
        if self.kind.child_list:
            document[self.kind.child_list] = []
        for child in self.children:
            if child.kind.single:
                document[child.kind.slot] = child.document()
            else:
                document.setdefault(self._field_holding(child), []).append(child.document())
        return document

    def set_anchors(self, path: Path) -> None:
        """Let links reach this entry, which stands at `path` in the case, and those below it."""
        self.form.path = path
        earlier: Counter[str] = Counter()
        for child in self.children:
            holder = self._field_holding(child)
            child.set_anchors((*path, holder) if child.kind.single else (*path, holder, earlier[holder]))
            earlier[holder] += 1

    def _field_holding(self, child: "Node") -> str:
        return child.kind.slot or self.kind.child_list

    def add_fault(self, fault: Fault, path: Path) -> None:
        """Show a fault at this entry or at one below it. `path` leads there from this entry."""
        held = [child for child in self.children if path and path[0] == self._field_holding(child)]
        if held and held[-1].kind.single:
            held[-1].add_fault(fault, path[1:])
        elif held and len(path) > 1 and isinstance(index := path[1], int):
            held[index].add_fault(fault, path[2:])
        else:
            self.form.add_fault(fault, path)


class Tree:
    """The entries that were posted for one list or tree. Raises `BadRequest` for what no page would post."""

    def __init__(self, root: str, kinds: Sequence[str], data: QueryDict, vocabulary: Vocabulary) -> None:
        self.vocabulary = vocabulary
        self.buttons = AddButtons(root, 1, kinds, vocabulary)
        self.nodes: list[Node] = []  # the top entries
        self.errors: list[str] = []
        self.anchor = ""
        self.by_key: dict[str, Node] = {}  # all entries
        self._stencils = Stencils()
        entries = data.getlist("node")
        if len(entries) > 2 * MAX_ELEMENTS:
            raise BadRequest("Too many elements.")
        for entry in entries:
            self._read(entry, data)

    def _read(self, entry: str, data: QueryDict) -> None:
        """Add the entry that a `node` value describes, unless it belongs to another tree of the page."""
        key, kind, parent_key = [*entry.split(":", 2), "", ""][:3]
        parent = self.by_key.get(parent_key)
        if parent is None and parent_key != self.buttons.parent:
            return
        buttons = parent.buttons if parent else self.buttons
        if (
            buttons.depth > MAX_DEPTH
            or kind not in buttons.kinds
            or key in self.by_key
            or not KEY.fullmatch(key)
        ):
            raise BadRequest("The tree of equipment is malformed.")
        form = case_form(self.vocabulary.kinds[kind].model, self.vocabulary)(data, prefix=key)
        node = Node(key, kind, parent_key, buttons.depth, form, self.vocabulary, self._stencils)
        self.by_key[key] = node
        if parent and node.kind.single and any(each.type == kind for each in parent.children):
            form.add_error(None, _("This is given twice. Remove one."))
        siblings = parent.children if parent else self.nodes
        siblings.append(node)

    def set_anchors(self, path: Path) -> None:
        """Let links reach this list, which stands at `path` in the case, and each of its entries."""
        self.anchor = anchor_at(path)
        for index, node in enumerate(self.nodes):
            node.set_anchors((*path, index))

    def document(self) -> list[dict[str, Any]]:
        """What was typed for each top entry, with all that is below it."""
        return [node.document() for node in self.nodes]

    def is_valid(self) -> bool:
        return not self.errors and all(node.form.is_valid() for node in self.by_key.values())

    def add_fault(self, fault: Fault, path: Path) -> None:
        """Show a fault at its entry, or else above the list. `path` leads there from this tree's list."""
        if path and isinstance(index := path[0], int):
            self.nodes[index].add_fault(fault, path[1:])
        else:
            self.errors.append(say(fault.wording))


def type_tree(
    data: QueryDict,
    entries: Sequence[Mapping[str, Any]],
    parent: str,
    kinds: Sequence[str],
    vocabulary: Vocabulary,
) -> None:
    """Write stored entries into `data` as a browser would post them."""
    for entry in entries:
        key = _new_key()
        # Elements say what they are. Any other list holds one kind only.
        name = entry["type"] if kinds[0] in ELEMENT_TYPES else kinds[0]
        kind = vocabulary.kinds[name]
        data.appendlist("node", f"{key}:{name}:{parent}")
        data.update(case_form(kind.model, vocabulary).typed(entry, key))
        type_tree(data, entry.get(kind.child_list, ()), key, kind.children, vocabulary)
        for child in kind.children:
            type_tree(data, vocabulary.kinds[child].entries_in(entry), key, (child,), vocabulary)


def _new_key() -> str:
    return "e" + secrets.token_hex(6)
