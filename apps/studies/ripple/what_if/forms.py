"""The form in which an engineer changes a case."""

from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from apps.case_forms.documents import DocumentForm
from apps.core.forms import Form
from apps.grid.forms import WHOLE_GRID
from apps.grid.models import rulebook_choices
from apps.installations.forms import DESCRIPTION

_NOT_IN_THE_FORM = ("network", "measured_level_in_doubt", "device_types", "area_emissions_unknown")


class TrialForm(Form):
    """A whole case of ripple control. What the form cannot show is kept from the case that it starts from."""

    rulebook = forms.ChoiceField(label=_("Rulebook"), choices=rulebook_choices)

    def __init__(self, data: QueryDict | None, *, case: dict[str, Any]) -> None:
        super().__init__(data, initial={"rulebook": case["rulebook"]})
        self._kept = {name: case["grid"][name] for name in _NOT_IN_THE_FORM if name in case["grid"]}
        layout = WHOLE_GRID.with_blocks(DESCRIPTION.blocks)
        self.document_form = (
            DocumentForm.showing(layout, case) if data is None else DocumentForm(layout, data)
        )

    def case(self) -> dict[str, Any]:
        """The case that was typed."""
        given = self.document_form.document()
        installation = {"equipment": [], **given.get("installation", {})}
        rulebook = self.cleaned_data.get("rulebook")
        return {
            "kind": "ripple",
            "rulebook": rulebook,
            "grid": given.get("grid", {}) | self._kept,
            "installation": installation,
        }

    def clean(self) -> dict[str, Any]:
        values = super().clean()
        if not self.document_form.check(self.case()):
            self.add_error(None, _("Correct the marked fields."))
        return values
