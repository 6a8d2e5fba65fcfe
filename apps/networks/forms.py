import re
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from apps.case_forms.fault_places import say_fault
from apps.core.forms import FileField, Form, NumberField
from apps.core.language import say
from apps.grid.models import ConnectionPoint, SupplyArea
from engine import CaseError
from engine.case.face import Span

_MOST_STATES = 20


class NetworkFileForm(Form):
    file = FileField(
        label=_("Network file"),
        help_text=_("A pandapower export, or XLSX or CSV as in the template. Up to 50 MB."),
    )


class LabelsField(forms.CharField):
    def __init__(self, **options: Any) -> None:
        super().__init__(required=False, max_length=3000, **options)

    def prepare_value(self, value: Any) -> Any:
        return ", ".join(value) if isinstance(value, list) else value

    def clean(self, value: Any) -> list[str]:
        parts = (
            part.strip().partition(" ") for part in re.split("[,;]", super().clean(value)) if part.strip()
        )
        labels = [f"{kind.lower()} {name.strip()}".strip() for kind, _space, name in parts]
        if len(labels) > 200 or any(len(label) > 100 or not label.isprintable() for label in labels):
            raise ValidationError(_("This is too long."))
        return labels


class StateForm(Form):
    name = forms.CharField(label=_("Name"), max_length=200)
    open = LabelsField(label=_("Switched off"), widget=forms.TextInput({"placeholder": "line 12, switch 7"}))
    close = LabelsField(label=_("Switched on"))


_States = forms.formset_factory(
    StateForm,
    extra=2,
    max_num=_MOST_STATES,
    absolute_max=_MOST_STATES,
    validate_max=True,
    can_delete=True,
    can_delete_extra=False,
)


class OperationForm(Form):
    transmitter_bus = forms.CharField(
        label=_("Transmitter's bus"), help_text=_("Its id in the file."), max_length=80
    )
    injection = forms.ChoiceField(
        label=_("Injection"),
        choices=[("parallel", _("Parallel, at the busbar")), ("series", _("In series with its transformer"))],
    )
    light_load_pct = NumberField(
        label=_("Light load"),
        help_text=_("As a share of the loads in the file."),
        span=Span(0, 100),
        unit="%",
        initial=25,
    )

    def __init__(self, data: QueryDict | None, area: SupplyArea) -> None:
        super().__init__(data, initial=area.network)
        self.states = _States(data, initial=(area.network or {}).get("states"), prefix="state")

    def is_valid(self) -> bool:
        return all([super().is_valid(), self.states.is_valid()])

    @property
    def _named_states(self) -> list[StateForm]:
        return [each for each in self.states if each.cleaned_data and not each.cleaned_data.get("DELETE")]

    def settings(self) -> dict[str, Any]:
        states = [
            {name: each.cleaned_data[name] for name in StateForm.base_fields} for each in self._named_states
        ]
        return {**self.cleaned_data, "states": states}

    def add_faults(self, error: CaseError) -> None:
        for fault in error.faults:
            match fault.path[2:]:
                case ("states", int(number)):
                    self._named_states[number].add_error("open", say(fault.wording))
                case ("transmitter_bus",):
                    self.add_error("transmitter_bus", say(fault.wording))
                case _:
                    self.add_error(None, say_fault(fault))


class PointAtBusForm(Form):
    point = forms.ModelChoiceField(
        ConnectionPoint.objects.none(), label=_("An existing connection point"), required=False
    )
    name = forms.CharField(
        label=_("Or the name of a new one"),
        help_text=_("Installers see this name."),
        max_length=200,
        required=False,
    )

    def __init__(self, data: QueryDict | None, area: SupplyArea) -> None:
        super().__init__(data)
        self.area = area
        self.fields["point"].queryset = area.points.all()  # type: ignore[attr-defined]

    def clean(self) -> dict[str, Any]:
        values = super().clean()
        if not self.errors and bool(values["point"]) == bool(values["name"]):
            raise ValidationError(_("Choose a point or give a name, not both."))
        if self.area.points.filter(name=values.get("name")).exists():
            self.add_error("name", _("The area has a point of this name."))
        return values
