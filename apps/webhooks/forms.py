from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.core.forms import ModelForm
from apps.webhooks.addresses import RefusedError, destination_of
from apps.webhooks.models import KINDS, USUAL_KINDS, Target


class TargetForm(ModelForm):
    """Adds or changes a target."""

    kinds = forms.MultipleChoiceField(
        label=_("Events"),
        choices=[(each.value, each.label) for each in KINDS],
        widget=forms.CheckboxSelectMultiple,
    )
    renew_secret = forms.BooleanField(
        label=_("Make a new secret"),
        required=False,
        help_text=_("For a day, messages are signed with the old one too."),
    )

    class Meta:
        model = Target
        fields = ["url", "kinds", "is_active"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance.pk is None:
            self.initial["kinds"] = [each.value for each in USUAL_KINDS]
            del self.fields["renew_secret"]

    def clean_url(self) -> str:
        """Refuse a new address to which no webhook may go."""
        url = str(self.cleaned_data["url"])
        try:
            if "url" in self.changed_data:  # one that has gone bad must still be switched off
                destination_of(url)
        except RefusedError as error:
            raise forms.ValidationError(str(error)) from None
        except OSError:
            raise forms.ValidationError(_("No host of this name was found.")) from None
        return url

    def save(self, commit: bool = True) -> Any:
        """Store the target. A new address, or switching it on or off, ends a pause and the mark as gone."""
        if self.cleaned_data.get("renew_secret"):
            self.instance.renew_secret(now=timezone.now())
        if "url" in self.changed_data or "is_active" in self.changed_data:
            self.instance.gone_at = None
            self.instance.paused_until = None
        return super().save(commit)
