"""What differs between two revisions, for the timeline.

Each revision is flattened into labelled values, in the order of its form, and the two lists are compared
label by label.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple, assert_never

from django.utils.functional import Promise, lazy
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from pydantic import BaseModel

from apps.applications.models import Revision
from apps.applications.parties import in_one_line
from apps.case_forms.documents import Entries, Fields, Layout
from apps.case_forms.fields import labelled_fields
from apps.case_forms.paths import value_at
from apps.case_forms.vocabulary import Vocabulary
from apps.installations.ratings import written
from apps.studies.lookup import all_parts
from engine.case.face import ELEMENT_TYPES


class Change(NamedTuple):
    """One value that differs. A text is empty if that revision lacks the value."""

    label: str
    old_text: str
    new_text: str


class _Value(NamedTuple):
    label: str
    text: str | Promise  # what is shown. A lazy one is made only if the value differs.
    compared: object  # two values can differ although their texts do not


_ABSENT = _Value("", "", None)


def changes(before: Revision, after: Revision) -> list[Change]:
    """Every value that differs between two revisions. Elements are matched by their designators."""
    old_values = {value.label: value for value in _values_of(before)}
    new_values = {value.label: value for value in _values_of(after)}
    found = []
    for label in new_values | old_values:
        old = old_values.get(label, _ABSENT)
        new = new_values.get(label, _ABSENT)
        if old.compared != new.compared:
            found.append(Change(label, str(old.text), str(new.text)))
    return found


def _values_of(revision: Revision) -> Iterator[_Value]:
    for label, party in ((_("Customer"), "customer"), (_("Site"), "site")):
        details = revision.parties[party]
        yield _Value(label, in_one_line(details), details)
    if revision.point:
        yield _Value(_("Connection point"), revision.point.name, revision.point.pk)
    for name, part in all_parts().items():
        if name in revision.parts:
            yield from _of_layout(part.engineers_layout, part.put_into({}, revision.parts[name]))


def _of_layout(layout: Layout, case: Mapping[str, Any]) -> Iterator[_Value]:
    """The values of a case that a form of this layout shows."""
    for block in layout.blocks.values():
        held = value_at(case, block.path)
        match block:
            case Fields():
                prefix = f"{block.owner}: " if block.owner else ""
                yield from _of_fields(block.model, block.names, held or {}, prefix, layout.vocabulary)
            case Entries():
                if held == [] and block.none_label:  # the applicant has stated that there are none
                    yield _Value(str(block.none_label), _("yes"), True)
                else:
                    yield from _of_entries(held or (), block.kinds[0], "", Counter(), layout.vocabulary)
            case _:
                assert_never(block)


def _of_entries(
    entries: Sequence[Mapping[str, Any]],
    usual_kind: str,
    parent: str,
    counts: Counter[str],
    vocabulary: Vocabulary,
) -> Iterator[_Value]:
    """The values of a list's entries and of all that they hold, each under a name such as T1.

    An element names its own kind, and any other entry is of `usual_kind`. `parent` is the name of the entry
    that holds the list. `counts` numbers the names through the whole tree.
    """
    is_element = usual_kind in ELEMENT_TYPES
    for entry in entries:
        kind = vocabulary.kinds[entry["type"] if is_element else usual_kind]
        stem = kind.letter or f"{parent} {kind.label} ".lstrip()
        counts[stem] += 1
        name = stem.strip() if kind.single else f"{stem}{counts[stem]}"
        if is_element:
            place = _("below %(parent)s") % {"parent": parent} if parent else _("at the connection point")
            yield _Value(name, f"{kind.label}, {place}", (entry["type"], parent))
        yield from _of_fields(kind.model, (), entry, f"{name}: ", vocabulary)
        if kind.child_list:
            yield from _of_entries(entry.get(kind.child_list, ()), usual_kind, name, counts, vocabulary)
        for child in kind.children:
            child_kind = vocabulary.kinds[child]
            if held := entry.get(child_kind.slot):
                children = [held] if child_kind.single else held
                yield from _of_entries(children, child, name, counts, vocabulary)


def _of_fields(
    model: type[BaseModel],
    names: Sequence[str],
    values: Mapping[str, Any],
    prefix: str,
    vocabulary: Vocabulary,
) -> Iterator[_Value]:
    """The values of these fields, or of all if none is named. Empty fields and unticked boxes give none."""
    for name in names or labelled_fields(model):
        value = values.get(name)
        if value not in (None, []) and value is not False:
            label = prefix + vocabulary.label_of(model, name)
            yield _Value(label, _lazy_text_of(name, value, vocabulary), value)


def _text_of(name: str, value: Any, vocabulary: Vocabulary) -> str:
    if words := vocabulary.special_words(name, value):
        return words
    is_table = isinstance(value, list) and bool(value) and isinstance(value[0], list | dict)
    if is_table:
        text = ngettext("a table of %(count)d row", "a table of %(count)d rows", len(value))
        return text % {"count": len(value)}
    is_free_text = isinstance(value, str) and value not in vocabulary.choice_labels
    if is_free_text or isinstance(value, dict):
        return str(value)
    return written(name, value, vocabulary)


_lazy_text_of = lazy(_text_of, str)
