from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from apps.assessments.models import Assessment, Decision
from apps.core.documents import DocumentForm
from apps.core.forms import Form
from apps.grid.forms import WHOLE_GRID
from apps.grid.models import rulebook_choices
from apps.installations.forms import DESCRIPTION


class DecisionForm(Form):
    assessment_id = forms.IntegerField(widget=forms.HiddenInput)
    outcome = forms.ChoiceField(label=_("Decision"), choices=Decision.Outcome, widget=forms.RadioSelect)
    conditions = forms.CharField(
        label=_("Conditions"),
        help_text=_("One on each line. The letter adds those that the rules prescribe."),
        required=False,
        max_length=10_000,
        widget=forms.Textarea({"rows": 3}),
    )
    reason = forms.CharField(
        label=_("Reason"),
        help_text=_("Needed unless you follow a pass or a fail. It is printed in the letter."),
        required=False,
        max_length=10_000,
        widget=forms.Textarea({"rows": 3}),
    )

    def refer_to(self, assessment: Assessment) -> None:
        """Keep what was typed, but for the assessment that the page now shows."""
        self.is_valid()
        self.data = {**dict(self.data.items()), "assessment_id": assessment.pk}


class TrialForm(Form):
    """A whole case."""

    rulebook = forms.ChoiceField(label=_("Rulebook"), choices=rulebook_choices)

    def __init__(self, data: QueryDict | None, *, case: dict[str, Any]) -> None:
        super().__init__(data, initial={"rulebook": case["rulebook"]})
        self._network = {"network": case["grid"]["network"]} if "network" in case["grid"] else {}
        layout = {**WHOLE_GRID, **DESCRIPTION}
        self.parts = DocumentForm.showing(layout, case) if data is None else DocumentForm(layout, data)

    def case(self) -> dict[str, Any]:
        given = self.parts.document()
        installation = {"equipment": [], **given.get("installation", {})}
        rulebook = self.cleaned_data.get("rulebook")
        return {
            "kind": "ripple",
            "rulebook": rulebook,
            "grid": given.get("grid", {}) | self._network,
            "installation": installation,
        }

    def clean(self) -> dict[str, Any]:
        values = super().clean()
        if not self.parts.check(self.case()):
            self.add_error(None, _("Correct the marked fields."))
        return values
