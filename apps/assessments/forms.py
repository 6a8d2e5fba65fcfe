from django import forms
from django.utils.translation import gettext_lazy as _

from apps.assessments.models import Assessment, Decision
from apps.core.forms import Form


class DecisionForm(Form):
    assessment_id = forms.IntegerField(widget=forms.HiddenInput)
    outcome = forms.ChoiceField(label=_("Decision"), choices=Decision.Outcome, widget=forms.RadioSelect)
    conditions = forms.CharField(
        label=_("Conditions"),
        help_text=_("One on each line. The letter adds the prescribed impedance itself."),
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
