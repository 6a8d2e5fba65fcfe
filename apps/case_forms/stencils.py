"""The HTML of a tree's inputs and buttons, each rendered once and then filled in for every entry.

A plant of 500 elements has 5000 inputs, and rendering them one by one takes three seconds. Those of one field
differ only in their entry's key, its anchor and the typed text. So a stencil is rendered with a stand-in for
each of these.
"""

import secrets
from collections.abc import Hashable
from copy import copy
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from django import forms
from django.forms.widgets import ChoiceWidget
from django.template.loader import render_to_string
from django.utils.html import escape
from django.utils.safestring import SafeString

from apps.case_forms.paths import anchor_at

if TYPE_CHECKING:
    from apps.case_forms.trees import AddButtons

# They are random, so that no label or message holds one.
_KEY, _PLACE, _TEXT = (f"x{secrets.token_hex(8)}" for _ in range(3))
_ANCHOR = anchor_at([_PLACE])


class _StandIn(forms.BoundField):
    """A field that shows a given value."""

    shown: Any

    def value(self) -> Any:
        return self.shown


class Stencils:
    """The stencils of one tree. They are in the language in which it is rendered."""

    def __init__(self) -> None:
        self._html: dict[Hashable, str] = {}

    def field_group(self, bound: forms.BoundField) -> SafeString:
        """What `as_field_group` gives for a field of an entry's form."""
        form: Any = bound.form
        widget = bound.field.widget
        value = bound.value()
        is_typed = type(widget) is forms.TextInput and isinstance(value, str) and value != ""
        is_chosen = isinstance(widget, ChoiceWidget | forms.CheckboxInput) and isinstance(value, Hashable)
        if not (is_typed or is_chosen or value in (None, "")):
            return SafeString(bound.as_field_group())
        shown = _TEXT if is_typed else value
        faults = tuple(form.errors.get(bound.name, ()))
        looks = (type(form), bound.name, shown, faults, form.path is None)
        if looks not in self._html:
            self._html[looks] = _stand_in_for(bound, shown).as_field_group()
        html = self._html[looks].replace(_KEY, escape(form.prefix)).replace(_ANCHOR, escape(form.anchor))
        return SafeString(html.replace(_TEXT, escape(value)) if is_typed else html)

    def add_buttons(self, buttons: "AddButtons", label: str) -> SafeString:
        """The row of these buttons, after the label."""
        looks = (label, buttons.depth, *buttons.kinds)
        if looks not in self._html:
            context = {"label": label, "buttons": replace(buttons, parent=_KEY)}
            self._html[looks] = render_to_string("case_forms/add.html", context)
        return SafeString(self._html[looks].replace(_KEY, escape(buttons.parent)))


def _stand_in_for(bound: forms.BoundField, shown: object) -> _StandIn:
    form: Any = copy(bound.form)
    form.prefix = _KEY
    form.path = None if form.path is None else (_PLACE,)
    stand_in = _StandIn(form, bound.field, bound.name)
    stand_in.shown = shown
    if bound.errors:
        faults: Any = copy(bound.errors)
        faults.field_id = faults.field_id and stand_in.auto_id
        form._errors = {bound.name: faults}
    return stand_in
