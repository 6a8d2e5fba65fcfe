"""The forms for uploading a network, for how it is run, and for putting a point at a bus."""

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
_MOST_LABELS = 200  # in one field
_LONGEST_LABEL = 100


class NetworkFileForm(Form):
    """The file of a new version."""

    file = FileField(
        label=_("Network file"),
        help_text=_("A pandapower export, or XLSX or CSV as in the template. Up to 50 MB."),
    )


class LabelsField(forms.CharField):
    """A list of a network's lines and switches, typed as “line 12, switch 7”."""

    def __init__(self, **options: Any) -> None:
        super().__init__(required=False, max_length=3000, **options)

    def prepare_value(self, value: Any) -> Any:
        return ", ".join(value) if isinstance(value, list) else value

    def clean(self, value: Any) -> list[str]:
        typed = re.split("[,;]", super().clean(value))
        labels = [_tidy_label(each) for each in typed if each.strip()]
        is_unusable = any(len(label) > _LONGEST_LABEL or not label.isprintable() for label in labels)
        if len(labels) > _MOST_LABELS or is_unusable:
            raise ValidationError(_("This is too long."))
        return labels


def _tidy_label(typed: str) -> str:
    """The label as the engine spells it: “ Line  A1” gives “line A1”."""
    kind, _space, name = typed.strip().partition(" ")
    return f"{kind.lower()} {name.strip()}".strip()


class StateForm(Form):
    """An abnormal switching state, by what differs from the normal one."""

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
    """How a network is run: its transmitter, its light load and its abnormal switching states."""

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
        """Check the form and its states. Both are always checked, so that all faults show at once."""
        return all([super().is_valid(), self.states.is_valid()])

    @property
    def _named_states(self) -> list[StateForm]:
        """The forms of the states that were filled in and not deleted."""
        return [each for each in self.states if each.cleaned_data and not each.cleaned_data.get("DELETE")]

    def settings(self) -> dict[str, Any]:
        """What was typed, as `use_version` takes it."""
        states = [
            {name: each.cleaned_data[name] for name in StateForm.base_fields} for each in self._named_states
        ]
        return {**self.cleaned_data, "states": states}

    def add_faults(self, error: CaseError) -> None:
        """Show each of the engine's faults at its field. Their paths begin with `grid.network`."""
        for fault in error.faults:
            match fault.path[2:]:
                case ("states", int(number)):
                    self._named_states[number].add_error("open", say(fault.wording))
                case ("transmitter_bus",):
                    self.add_error("transmitter_bus", say(fault.wording))
                case _:
                    self.add_error(None, say_fault(fault))


class PointAtBusForm(Form):
    """Which connection point is to be at a bus: one that the area has, or a new one."""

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
