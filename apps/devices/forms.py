"""The forms for one device type, and for a file of them."""

from copy import copy
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import User
from apps.core.forms import FileField, Form, ModelForm, NumberField
from apps.devices import values
from apps.devices.models import DeviceType, name_of
from apps.devices.services import settle_acceptance
from apps.devices.workbooks import explanations_of_columns
from engine.readers.face import folded


class EmissionsField(forms.CharField):
    """A device's emissions in one text. Left empty, they are not known."""

    def prepare_value(self, value: Any) -> Any:
        """Return stored emissions as the text to show. What a person has typed stays as it is."""
        return values.type_emissions(value) if isinstance(value, list) else value

    def clean(self, value: Any) -> values.Emissions | None:
        """Return the emissions that the text means."""
        text = super().clean(value)
        return None if values.says_unknown(text) else values.parse_emissions(text)


class DeviceTypeForm(ModelForm):
    """A type's data. An engineer can accept it in the same step."""

    rated_kva = NumberField(label=_("Rated power"), span=values.POWER.span, unit="kVA")
    filter_kvar = NumberField(label=_("Filter"), span=values.FILTER.span, unit="kvar", required=False)
    emissions = EmissionsField(label=_("Emissions"), max_length=2000, required=False)
    start_ratio = NumberField(label=_("Starting current ratio"), span=values.START_RATIO.span, required=False)
    confirms = forms.BooleanField(
        label=_("I accept this type with these data"),
        help_text=_("Installers can then choose it, and are asked nothing more about it."),
        required=False,
    )

    class Meta:
        model = DeviceType
        fields = ["maker", "model", "kind", "rated_kva", "filter_kvar", "emissions", "start_ratio", "note"]
        help_texts = {"note": _("Such as the number of its test report. Installers do not see it.")}

    def __init__(self, *data: Any, user: User, **options: Any) -> None:
        super().__init__(*data, **options)
        self.user = user
        self.before = copy(options["instance"])  # as it is stored, or None for a new type
        explanations = explanations_of_columns()
        for name in ("rated_kva", "filter_kvar", "emissions", "start_ratio"):
            self.fields[name].help_text = explanations[name]
        for name in ("filter_kvar", "emissions", "start_ratio"):
            self.fields[name].widget.attrs["placeholder"] = _("Not known")
        if not user.is_engineer:
            del self.fields["confirms"]

    def clean(self) -> dict[str, Any]:
        """Check what spans several fields, and settle whether the type is accepted after this."""
        cleaned = super().clean()
        key = folded(name_of(cleaned.get("maker", ""), cleaned.get("model", "")))
        if DeviceType.objects.filter(key=key).exclude(pk=self.instance.pk).exists():
            self.add_error("model", _("The list already has a type with this maker and model."))
        try:
            values.check_filter(cleaned.get("filter_kvar"), cleaned.get("rated_kva"))
        except ValidationError as error:
            self.add_error("filter_kvar", error)
        if not self.errors:
            self._settle_acceptance()
        return cleaned

    def _settle_acceptance(self) -> None:
        for name in self.Meta.fields:
            setattr(self.instance, name, self.cleaned_data[name])
        confirms = self.cleaned_data.get("confirms", False)
        try:
            settle_acceptance(
                self.instance, self.before, confirms=confirms, user=self.user, now=timezone.now()
            )
        except ValidationError as error:
            self.add_error("confirms", error)


class TypeFileForm(Form):
    """A file with a list of device types."""

    file = FileField(label=_("CSV or XLSX file"))
