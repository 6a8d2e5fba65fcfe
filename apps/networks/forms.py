"""The forms for uploading a network, for how it is run, and for putting a point at a bus."""

import re
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import QueryDict
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.case_forms.fault_places import say_fault
from apps.core.forms import FileField, Form, NumberField, SearchableSelect
from apps.core.language import say
from apps.grid.models import ConnectionPoint, SupplyArea
from apps.networks.buses import BusList, bus_list
from apps.networks.models import NetworkVersion
from engine import CaseError
from engine.case.face import Span

_MOST_STATES = 20
_MOST_LABELS = 200  # in one field
_LONGEST_LABEL = 100
_LONGEST_BUS_ID = 80
LONGEST_BUS_TEXT = 300


class NetworkFileForm(Form):
    """The file of a new version."""

    file = FileField(
        label=_("Network file"),
        help_text=_("A pandapower export, or XLSX or CSV as in the template. Up to 50 MB."),
    )


class BusInput(forms.TextInput):
    """A text input with a list of the buses that fit it, which begins with those that are proposed."""

    template_name = "networks/bus_input.html"

    def __init__(self, version: NetworkVersion) -> None:
        super().__init__({"autocomplete": "off", "spellcheck": "false", "placeholder": _("Name or id")})
        self.version = version

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        """Add the proposals, and where the script can search for other buses."""
        return super().get_context(name, value, attrs) | {
            "found": bus_list(self.version).search(""),
            "search_url": reverse("network-bus-search", args=[self.version.pk]),
        }


class BusField(forms.CharField):
    """A bus of a version that has been read, given by its label, its name or its id. It cleans to the id.

    Whoever uses that id must still refuse one that the network lacks.
    """

    def __init__(self, version: NetworkVersion, **options: Any) -> None:
        super().__init__(max_length=LONGEST_BUS_TEXT, widget=BusInput(version), **options)
        self.version = version

    @property
    def _buses(self) -> BusList:
        return bus_list(self.version)

    def prepare_value(self, value: Any) -> Any:
        return self._buses.label(value) if value else value

    def clean(self, value: Any) -> str:
        bus_id = self._buses.id_of(super().clean(value))
        if len(bus_id) > _LONGEST_BUS_ID:
            raise ValidationError(_("No bus in service has this name."))
        return bus_id


class FindBusForm(Form):
    """The bus whose page is to be opened."""

    def __init__(self, data: QueryDict | None, version: NetworkVersion, typed: str | None = None) -> None:
        super().__init__(data, initial={"id": typed})
        help_text = _("To see its impedance, or to make it a connection point.")
        self.fields["id"] = BusField(version, label=_("Bus"), help_text=help_text)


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

    def __init__(self, data: QueryDict | None, version: NetworkVersion) -> None:
        settings = version.area.network or {}
        super().__init__(data, initial=settings)
        self.fields["transmitter_bus"] = BusField(
            version,
            label=_("Transmitter's bus"),
            help_text=_("Search by name or id. The lower busbars of the transformers are listed first."),
        )
        self.order_fields(["transmitter_bus"])
        self.states = _States(data, initial=settings.get("states"), prefix="state")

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
        ConnectionPoint.objects.none(),
        label=_("An existing connection point"),
        required=False,
        widget=SearchableSelect,
    )
    name = forms.CharField(
        label=_("Or the name of a new one"),
        help_text=_("Installers see this name."),
        max_length=200,
        required=False,
    )

    def __init__(self, data: QueryDict | None, area: SupplyArea, point: str | None = None) -> None:
        super().__init__(data, initial={"point": point})
        self.area = area
        self.fields["point"].queryset = area.points.all()  # type: ignore[attr-defined]

    def clean(self) -> dict[str, Any]:
        values = super().clean()
        if not self.errors and bool(values["point"]) == bool(values["name"]):
            raise ValidationError(_("Choose a point or give a name, not both."))
        if self.area.points.filter(name=values.get("name")).exists():
            self.add_error("name", _("The area has a point of this name."))
        return values
