"""What differs between two revisions."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from pydantic import BaseModel

from apps.applications.models import Revision
from apps.applications.parties import in_one_line
from apps.case_forms.documents import Fields, Layout
from apps.case_forms.fields import labelled_fields
from apps.case_forms.paths import value_at
from apps.case_forms.vocabulary import Vocabulary
from apps.core.language import say
from apps.installations.ratings import written
from apps.studies.lookup import all_parts
from engine.case.face import ELEMENT_TYPES

Value = tuple[str, tuple[str, object]]  # a label; the text to show, and what to compare


def changes(before: Revision, after: Revision) -> list[tuple[str, str, str]]:
    """Label, old text and new text. Elements are matched by their designators."""
    old, new, absent = dict(_values(before)), dict(_values(after)), ("", None)
    return [
        (label, old.get(label, absent)[0], new.get(label, absent)[0])
        for label in {**new, **old}
        if old.get(label, absent)[1] != new.get(label, absent)[1]
    ]


def _values(revision: Revision) -> Iterator[Value]:
    for label, party in ((_("Customer"), "customer"), (_("Site"), "site")):
        details = revision.parties[party]
        yield label, (in_one_line(details), details)
    if revision.point:
        yield _("Connection point"), (revision.point.name, revision.point.pk)
    for name, part in all_parts().items():
        if name in revision.parts:
            yield from _of_layout(part.engineers_layout, part.put_into({}, revision.parts[name]))


def _of_layout(layout: Layout, case: Mapping[str, Any]) -> Iterator[Value]:
    for block in layout.blocks.values():
        value = value_at(case, block.path)
        if isinstance(block, Fields):
            prefix = f"{block.owner}: " if block.owner else ""
            yield from _of_fields(block.model, block.names, value or {}, prefix, layout.vocabulary)
        elif value == [] and block.none_label:
            yield str(block.none_label), (_("yes"), True)
        else:
            yield from _of_entries(value or (), block.kinds[0], "", Counter(), layout.vocabulary)


def _of_entries(
    entries: Sequence[Mapping[str, Any]], usual: str, parent: str, seen: Counter[str], vocabulary: Vocabulary
) -> Iterator[Value]:
    for entry in entries:
        is_element = usual in ELEMENT_TYPES
        kind = vocabulary.kinds[entry["type"] if is_element else usual]
        stem = kind.letter or f"{parent} {kind.label} ".lstrip()
        seen[stem] += 1
        name = stem.strip() if kind.single else f"{stem}{seen[stem]}"
        if is_element:
            place = _("below %(parent)s") % {"parent": parent} if parent else _("at the connection point")
            yield name, (f"{kind.label}, {place}", (entry["type"], parent))
        yield from _of_fields(kind.model, (), entry, f"{name}: ", vocabulary)
        if kind.child_list:
            yield from _of_entries(entry.get(kind.child_list, ()), usual, name, seen, vocabulary)
        for child in kind.children:
            if held := entry.get(vocabulary.kinds[child].slot):
                yield from _of_entries(
                    [held] if vocabulary.kinds[child].single else held, child, name, seen, vocabulary
                )


def _of_fields(
    model: type[BaseModel],
    names: Sequence[str],
    values: Mapping[str, Any],
    prefix: str,
    vocabulary: Vocabulary,
) -> Iterator[Value]:
    for name in names or labelled_fields(model):
        if (value := values.get(name)) is not None and value is not False:
            yield prefix + say(model.model_fields[name].title or ""), (_text(name, value, vocabulary), value)


def _text(name: str, value: Any, vocabulary: Vocabulary) -> str:
    if isinstance(value, list) and value and isinstance(value[0], list | dict):
        return ngettext("a table of %(count)d row", "a table of %(count)d rows", len(value)) % {
            "count": len(value)
        }
    if isinstance(value, dict) or (isinstance(value, str) and value not in vocabulary.choice_labels):
        return str(value)
    return written(name, value, vocabulary)
