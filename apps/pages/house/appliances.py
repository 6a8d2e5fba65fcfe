"""The questions about one appliance of a house, and the element of a case that their answers give."""

import math
from dataclasses import dataclass
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from apps.case_forms.converter_forms import FILTER_HELP, FILTER_IS_MISSING, FILTER_QUESTION, filter_fields
from apps.case_forms.paths import Document
from apps.case_forms.plant_vocabulary import PHASES, UNKNOWN_PHASE
from apps.case_forms.questions import ANSWER_IS_MISSING, Answer, AnswerField
from apps.core.forms import Form, NumberField, SearchableSelect
from apps.core.language import number
from apps.core.numbers import parse_number
from apps.devices.models import DeviceType, Kind
from apps.devices.selectors import accepted_types
from engine.case.face import MOST_HOUSEHOLD_KW, Span

MOST_KW = 100  # a larger plant is no house or small business
_LEAST_KW = 0.1
_LEAST_WATTS = 300  # a smaller number is no appliance's power in watts
_MOST_SINGLE_PHASE_KW = 7.4  # 32 A at 230 V
_ROUNDING_OF_A_RATING = 0.02  # 3.7 kW is the same as 3.68 kW
INVERTERS = (Kind.PHOTOVOLTAICS, Kind.BATTERY)
THREE_PHASES, ONE_PHASE = "three", "one"
# The names of the inputs for each emission. There are three: at the signal, and to either side of it.
EMISSION_INPUTS = tuple((f"hz{row}", f"amperes{row}") for row in (1, 2, 3))


@dataclass(frozen=True)
class _Words:
    """How the form asks for one kind of appliance's power."""

    label: object
    help_text: object


_POWER_WORDS = {
    Kind.PHOTOVOLTAICS: _Words(
        _("Power of the inverter"), _("What it feeds in at most, not the peak power of the modules.")
    ),
    Kind.BATTERY: _Words(
        _("Power of the battery's inverter"),
        _("What it charges or feeds in at most, not what it stores."),
    ),
    Kind.WALLBOX: _Words(_("Charging power"), _("Usually 11 or 22.")),
    Kind.HEAT_PUMP: _Words(
        _("Electrical power"), _("What it draws at most, with its backup heater. Not its heat output.")
    ),
}


class PowerField(NumberField):
    """A power in kW, which tells watts and a large plant from other mistakes."""

    def __init__(self, *, least_kw: float = _LEAST_KW, **options: Any) -> None:
        super().__init__(span=Span(least_kw, MOST_KW), unit="kW", **options)

    def _read(self, text: str) -> Any:
        typed = parse_number(text, self.span, self.unit)
        if typed <= MOST_KW:
            return self._checked(typed)
        if _LEAST_WATTS <= typed <= 1000 * MOST_KW:
            message = _("Give kilowatts: for %(watts)s\N{NO-BREAK SPACE}W, write %(kw)s.")
            hint = message % {"watts": number(typed), "kw": number(typed / 1000)}
            raise ValidationError(f"{hint} {too_large()}")
        raise ValidationError(too_large())


def too_large() -> str:
    """What the form says to a plant that it is not made for."""
    return _("For more than %(most)s\N{NO-BREAK SPACE}kW, use the full editor.") % {"most": MOST_KW}


class DeviceTypeSelect(SearchableSelect):
    """Each option carries its type's power, with which the page's script fills the next input."""

    def __init__(self, types: dict[str, DeviceType]) -> None:
        super().__init__({"data-searchable": _("Type the maker or model")})
        self.types = types

    def create_option(self, name: str, value: Any, *args: Any, **kwargs: Any) -> dict[str, Any]:
        option = super().create_option(name, value, *args, **kwargs)
        if value:
            option["attrs"]["data-kw"] = number(self.types[value].rated_kva)
        return option


class ApplianceForm(Form):
    """One appliance. Its prefix is its kind. An input that the page hides counts for nothing."""

    wanted = forms.BooleanField(required=False)
    kw = PowerField(required=False)
    phases = forms.ChoiceField(
        label=_("How is it connected?"),
        choices=[(THREE_PHASES, _("Three phases")), (ONE_PHASE, _("One phase"))],
        widget=forms.RadioSelect,
        required=False,
    )
    phase = forms.ChoiceField(
        label=_("Which phase?"),
        choices=[*((phase, phase) for phase in PHASES), (UNKNOWN_PHASE, Answer.UNKNOWN.label)],
        widget=forms.RadioSelect,
        required=False,
    )

    def __init__(self, data: QueryDict, kind: Kind, signal_frequencies: str) -> None:
        super().__init__(data, prefix=kind.value)
        self.kind = kind
        self.is_inverter = kind in INVERTERS
        self.anchors: dict[str, str] = {}  # those by which links to a case's fields reach each input
        power: Any = self.fields["kw"]
        power.label = _POWER_WORDS[kind].label
        power.help_text = _POWER_WORDS[kind].help_text
        self._types = {each.name: each for each in accepted_types(kind)}
        if self._types or self._typed("device_type"):
            self._ask_for_the_type()
        if self.is_inverter:
            self._ask_about_the_inverter(signal_frequencies)

    def _ask_for_the_type(self) -> None:
        listed = [(name, name) for name in self._types]
        self.fields["device_type"] = forms.ChoiceField(
            label=_("Device type"),
            help_text=_("The operator knows these. If yours is not among them, leave this empty."),
            choices=[("", _("Not in the list")), *listed],
            widget=DeviceTypeSelect(self._types),
            required=False,
            error_messages={
                "invalid_choice": _("“%(value)s” is no longer in the list. Choose another type, or none.")
            },
        )

    def _ask_about_the_inverter(self, signal_frequencies: str) -> None:
        self.fields["has_filter"] = AnswerField(label=FILTER_QUESTION, help_text=FILTER_HELP)
        self.fields["filter_kvar"] = NumberField(
            label=_("Size of the filter"),
            help_text=_("The data sheet gives it as the reactive power of the capacitors."),
            span=Span(0.001, MOST_KW),
            unit="kvar",
            required=False,
        )
        emissions_help = _(
            "Currents that the inverter gives off within about 100\N{NO-BREAK SPACE}Hz of the "
            "operator's control signal (%(frequencies)s\N{NO-BREAK SPACE}Hz). The maker's test report "
            "lists them."
        )
        self.fields["has_emissions"] = AnswerField(
            label=_("Emissions?"), help_text=emissions_help % {"frequencies": signal_frequencies or "…"}
        )
        for hz, amperes in EMISSION_INPUTS:
            self.fields[hz] = NumberField(
                label=_("Frequency"), span=Span(1, 10_000), unit="Hz", required=False
            )
            self.fields[amperes] = NumberField(
                label=_("Current"), span=Span(0, 150), unit="A", required=False
            )

    def _typed(self, name: str) -> str:
        return str(self.data.get(self.add_prefix(name), "")).strip()

    @property
    def is_wanted(self) -> bool:
        """Whether it is ticked."""
        return bool(self["wanted"].data)

    @property
    def listed_type(self) -> DeviceType | None:
        """The accepted type that is chosen, if any."""
        return self._types.get(self._typed("device_type"))

    @property
    def needs_answers(self) -> bool:
        """Whether the installer is asked about its filter and its emissions."""
        return self.is_inverter and self.listed_type is None

    @property
    def states_emissions(self) -> bool:
        """Whether an answer or its type has a word on its emissions. No other's may speak for it."""
        return self.is_inverter or (self.listed_type is not None and self.listed_type.emissions is not None)

    @property
    def emission_rows(self) -> list[tuple[forms.BoundField, forms.BoundField]]:
        """The inputs for each emission's frequency and current."""
        return [(self[hz], self[amperes]) for hz, amperes in EMISSION_INPUTS]

    def _names_on_show(self) -> list[str]:
        if not self.is_wanted:
            return []
        names = ["device_type", "kw", "phases"]
        if self._typed("phases") == ONE_PHASE:
            names.append("phase")
        if self.needs_answers:
            names += ["has_filter", "has_emissions"]
            if self._typed("has_filter") == Answer.YES:
                names.append("filter_kvar")
            if self._typed("has_emissions") == Answer.YES:
                names += [name for row in EMISSION_INPUTS for name in row]
        return names

    def clean(self) -> dict[str, Any]:
        super().clean()
        on_show = self._names_on_show()
        for name in set(self.errors).difference(on_show):
            del self.errors[name]
        for name, message in self._wanted_values().items():
            if name in on_show and name not in self.errors and not self._typed(name):
                self.add_error(name, ValidationError(message, code="required"))
        if self.is_wanted:
            self._catch_slips()
        return self.cleaned_data

    def _wanted_values(self) -> dict[str, Any]:
        """The inputs that must be filled while they are on show, each with what to say if it is not."""
        wanted = {
            "phases": _("Choose three phases or one."),
            "phase": _("Choose the phase, or “I don't know”."),
            "has_filter": ANSWER_IS_MISSING,
            "filter_kvar": FILTER_IS_MISSING,
            "has_emissions": ANSWER_IS_MISSING,
        }
        if self.listed_type is None:
            wanted["kw"] = _("Give the power in kilowatts.")
        for hz, amperes in self._begun_emissions() or EMISSION_INPUTS[:1]:
            wanted[hz] = _("Give the frequency from the test report.")
            wanted[amperes] = _("Give the current from the test report.")
        return wanted

    def _begun_emissions(self) -> list[tuple[str, str]]:
        return [row for row in EMISSION_INPUTS if any(map(self._typed, row))]

    def _catch_slips(self) -> None:
        kw = self.power_kw
        if kw is None:
            return
        if self.listed_type and self.listed_type.rated_kva != kw:
            message = _(
                "This type has %(kw)s\N{NO-BREAK SPACE}kW. Correct the power or the type. For several "
                "units, use the full editor."
            )
            self.add_error("kw", message % {"kw": number(self.listed_type.rated_kva)})
        elif kw > MOST_KW:
            self.add_error("kw", too_large())
        elif self._typed("phases") == ONE_PHASE and kw > _MOST_SINGLE_PHASE_KW:
            message = _(
                "%(kw)s\N{NO-BREAK SPACE}kW is too much for one phase, which takes up to "
                "%(most)s\N{NO-BREAK SPACE}kW. Correct the power, or choose three phases."
            )
            self.add_error("phases", message % {"kw": number(kw), "most": number(_MOST_SINGLE_PHASE_KW)})
        elif kw > MOST_HOUSEHOLD_KW and not self.states_emissions:
            message = _(
                "Above %(most)s\N{NO-BREAK SPACE}kW the operator must know more about it. Use the full "
                "editor, which keeps your answers."
            )
            self.add_error("kw", message % {"most": MOST_HOUSEHOLD_KW})
        has_filter = "filter_kvar" in self._names_on_show()
        if has_filter and (self.cleaned_data.get("filter_kvar") or 0) > kw:
            self.add_error("filter_kvar", _("That is more than the inverter's power. Is the figure in var?"))

    def value(self, name: str) -> Any:
        """An input's value or, if that could not be read, its text. None if it is empty."""
        self.is_valid()
        value = self.cleaned_data.get(name, self._typed(name))
        return None if value == "" else value

    @property
    def power_kw(self) -> float | None:
        """Its power, or None if none could be read. A type gives it, unless quite another was typed."""
        typed: float | str | None = self.value("kw")
        if isinstance(typed, str):
            return None
        if self.listed_type is None:
            return typed
        rated = self.listed_type.rated_kva
        is_the_types = typed is None or math.isclose(typed, rated, rel_tol=_ROUNDING_OF_A_RATING)
        return rated if is_the_types else typed

    def element(self) -> Document:
        """Its element in a case.

        While the form has faults, a number that could not be read stands there as its text.
        """
        element: Document = {"type": "inverter" if self.is_inverter else "load", "appliance": self.kind.value}
        if self.listed_type:
            element |= self.listed_type.element_fields()
        power = self.power_kw or self.value("kw")
        element["power_kw" if element["type"] == "load" else "rated_kva"] = power
        if self.kind == Kind.BATTERY:
            element["charging_kw"] = power
        if self._typed("phases") == ONE_PHASE:
            element["phase"] = self.known_phase or UNKNOWN_PHASE
        if self.is_inverter:
            element |= self._filter_and_doubts()
        return element

    def _filter_and_doubts(self) -> Document:
        if self.listed_type:
            # What the list lacks of a type is not known, and so must not pass for none.
            doubts = {
                "filter_unknown": self.listed_type.filter_kvar is None,
                "emissions_unknown": self.listed_type.emissions is None,
            }
            return {name: True for name, is_unknown in doubts.items() if is_unknown}
        fields = filter_fields(self._typed("has_filter"), self.value("filter_kvar"))
        if self._typed("has_emissions") == Answer.UNKNOWN:
            fields["emissions_unknown"] = True
        return fields

    @property
    def known_phase(self) -> str | None:
        """The one phase that it is connected to, if it has one and the installer knows which."""
        phase = self._typed("phase")
        return phase if self._typed("phases") == ONE_PHASE and phase in PHASES else None

    def emissions(self) -> list[Document]:
        """What its type or the installer says that it emits."""
        if self.listed_type:
            return list(self.listed_type.emissions or ())
        if not self.is_inverter or self._typed("has_emissions") != Answer.YES:
            return []
        return [
            {"frequency_hz": self.value(hz), "current_a": self.value(amperes)}
            for hz, amperes in self._begun_emissions()
        ]
