"""The form for a house or small business, which is several Django forms on one page."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from apps.applications.models import Application
from apps.applications.parties import ADDRESS, Details
from apps.applications.services import Submission
from apps.case_forms.fault_places import say_faults
from apps.case_forms.paths import Document, anchor_at
from apps.case_forms.questions import Answer
from apps.core.forms import Form
from apps.core.language import language, number
from apps.customers.forms import CustomerForm
from apps.devices.models import Kind
from apps.grid.models import ConnectionPoint, SupplyArea
from apps.installations.forms import SiteForm
from apps.pages.apply.forms import ConnectionForm, LanguageForm, RevisionForm, TechnicalData, excuse_gaps_in
from apps.pages.house.appliances import MOST_KW, ApplianceForm, too_large
from apps.pages.house.limits import LimitsForm
from apps.studies.lookup import studies_on
from apps.studies.parts import PLANT
from engine import CaseError, parse_case
from engine.case.face import voltage_level

SAME_ADDRESS, OTHER_ADDRESS = "same", "other"
_KW_DECIMALS = 6  # so that a sum has no binary noise
_MISSING_DETAILS = {
    "name": _("Give the customer's name."),
    "street": _("Give the street and number."),
    "postcode": _("Give the postcode."),
    "city": _("Give the town."),
}
# For each input, the fields of an element that a finding can miss.
_LINKED_FIELDS = {
    "device_type": ("device_type", "start_ratio"),
    "kw": ("rated_kva", "power_kw", "charging_kw"),
    "phases": ("phase",),
    "has_filter": ("filter_kvar", "filter_unknown"),
    "has_emissions": ("emissions_unknown",),
}


class HouseCustomerForm(CustomerForm):
    """The customer, with messages that say what is missing."""

    def __init__(self, data: QueryDict) -> None:
        super().__init__(data, prefix="customer")
        for name, field in self.fields.items():
            field.error_messages["required"] = _MISSING_DETAILS[name]
            field.widget.attrs["autocomplete"] = "off"  # the browser knows the installer's address, not this


class HouseSiteForm(SiteForm):
    """Where the house is. It is named after its street, unless an earlier revision has named it."""

    where = forms.ChoiceField(
        label=_("Where is the site?"),
        choices=[(SAME_ADDRESS, _("At the customer's address")), (OTHER_ADDRESS, _("At another address"))],
        widget=forms.RadioSelect,
    )

    def __init__(self, data: QueryDict) -> None:
        super().__init__(data, prefix="site")
        self.is_elsewhere = self["where"].data == OTHER_ADDRESS
        self.fields["name"].required = False
        self.fields["name"].help_text = ""
        for name in ADDRESS:
            if self.is_elsewhere:
                self.fields[name].error_messages["required"] = _MISSING_DETAILS[name]
            else:
                self.fields[name].required = False
            self.fields[name].widget.attrs["autocomplete"] = "off"

    def clean(self) -> dict[str, Any]:
        values = super().clean()
        if not self.is_elsewhere:
            for name in ADDRESS:
                self.errors.pop(name, None)  # these inputs are not on show
        return values


class HouseConnectionForm(ConnectionForm):
    """Lists the points of every voltage, so that it can say why one of them does not fit."""

    def heading_of(self, area: SupplyArea) -> str:
        return area.name

    def clean(self) -> dict[str, Any]:
        values = super().clean()
        point = values.get("point")
        if point and not is_low_voltage(point):
            message = _(
                "This point has %(kv)s\N{NO-BREAK SPACE}kV, but a house is connected to low voltage. "
                "Choose another, or use the full editor for a plant with its own transformer."
            )
            self.add_error("point", message % {"kv": number(point.nominal_kv)})
        return values

    @property
    def signal_frequencies(self) -> str:
        """The frequencies in Hz that the operator sends in any area where a house can be connected."""
        areas = {point.area for point in self.offered if is_low_voltage(point)}
        return "; ".join(map(number, sorted({hz for area in areas for hz in area.grid["ripple_hz"]})))


def is_low_voltage(point: ConnectionPoint) -> bool:
    """Whether a house can be connected there."""
    return voltage_level(point.nominal_kv) == "LV"


class PlantForm(Form):
    """Holds the faults of the appliances taken together. It has no input of its own."""

    appliances = forms.Field(required=False)


@dataclass(frozen=True)
class Problem:
    """A line of the list of faults at the top of the page."""

    heading: object  # of the section that holds the input
    message: str
    anchor: str


class HouseForm:
    """All the forms of the page on which an installer applies for a house, or revises one."""

    def __init__(self, data: QueryDict, revises: Application | None = None) -> None:
        self.data = data
        self.customer = HouseCustomerForm(data)
        self.site = HouseSiteForm(data)
        self.connection = HouseConnectionForm(data, kept=revises.point if revises else None)
        frequencies = self.connection.signal_frequencies
        self.appliances = [ApplianceForm(data, kind, frequencies) for kind in Kind]
        self.wanted = [each for each in self.appliances if each.is_wanted]
        self.plant = PlantForm(data)
        self.limits = LimitsForm(data, feeds_in=any(each.is_inverter for each in self.wanted))
        self.language = LanguageForm(data)
        self.revision = RevisionForm(data) if revises else None
        self._set_anchors()
        self._check_the_plant()

    def _set_anchors(self) -> None:
        """Let a link to a field of the case reach the question that fills it."""
        for index, appliance in enumerate(self.wanted):
            element = ("installation", "equipment", index)
            appliance.anchors["wanted"] = anchor_at(element)
            for name, fields in _LINKED_FIELDS.items():
                appliance.anchors[name] = " ".join(anchor_at((*element, field)) for field in fields)
        asked = [each for each in self.wanted if each.needs_answers]
        in_doubt = [each for each in asked if each["has_emissions"].data != Answer.NO]
        for appliance in in_doubt or asked:
            appliance.anchors["has_emissions"] += " " + anchor_at(("installation", "emissions"))

    def _check_the_plant(self) -> None:
        if not self.wanted:
            message = _("Tick at least one of them.")
            self.plant.add_error("appliances", ValidationError(message, code="required"))
            return
        each_is_valid = all(each.is_valid() for each in (*self.wanted, self.limits))
        if each_is_valid and (fault := self._fault_of_the_whole()):
            self.plant.add_error("appliances", fault)

    def _fault_of_the_whole(self) -> str:
        """What is wrong with appliances that are each in order, or an empty text."""
        if self.added_kw > MOST_KW:
            total = _("Together that is %(kw)s\N{NO-BREAK SPACE}kW.") % {"kw": number(self.added_kw)}
            return f"{total} {too_large()}"
        point = self.connection.chosen
        for study in studies_on(PLANT):
            case = study.case_to_check(self.document(), point)
            try:
                if case is not None:
                    parse_case(case)
            except CaseError as error:
                return say_faults(error, case)
        return ""

    @property
    def added_kw(self) -> float:
        """The greater of what the appliances feed in and what they draw. A battery does both."""
        generation = sum(each.power_kw or 0 for each in self.wanted if each.is_inverter)
        consumption = sum(each.power_kw or 0 for each in self.wanted if each.kind != Kind.PHOTOVOLTAICS)
        return round(max(generation, consumption), _KW_DECIMALS)

    def document(self) -> Document:
        """The installation as a case describes it. It is only valid if the appliances' forms are."""
        equipment = [each.element() for each in self.wanted]
        is_sum_known = bool(self.wanted) and all(each.power_kw for each in self.wanted)
        contracted_kva = self.added_kw if is_sum_known else None
        document: Document = {"contracted_kva": contracted_kva, "equipment": equipment, **self.limits.given()}
        emissions = [emission for each in self.wanted for emission in each.emissions()]
        is_stated = any(each.states_emissions for each in self.wanted)
        is_in_doubt = any(element.get("emissions_unknown") for element in equipment)
        if emissions or (is_stated and not is_in_doubt):
            document["emissions"] = emissions
        return document

    def site_details(self) -> Details:
        """The site's name and address, as far as they are typed."""
        holder = self.site if self.site.is_elsewhere else self.customer
        address = {name: (holder[name].data or "").strip() for name in ADDRESS}
        return {"name": (self.site["name"].data or "").strip() or address["street"], **address}

    def technical(self) -> TechnicalData | None:
        """The point and the installation, or None if anything is wrong with them."""
        if not all(form.is_valid() for form in (self.connection, self.plant, *self.wanted, self.limits)):
            return None
        return TechnicalData(self.connection.chosen, {PLANT.name: self.document()})

    def submission(self) -> Submission | None:
        """All that the form holds, or None if anything is wrong."""
        technical = self.technical()
        if technical is None or not all(form.is_valid() for _heading, form in self._sections()):
            return None
        return Submission(
            token=str(self.data["token"]),
            customer=self.customer.cleaned_data,
            site=self.site_details(),
            point=technical.point,
            parts=technical.parts,
            language=self.language.cleaned_data["language"] or language(),
        )

    def _sections(self) -> Iterator[tuple[object, forms.BaseForm]]:
        """Each form under its heading, in the order of the page."""
        yield _("Customer"), self.customer
        yield _("Site"), self.site
        yield _("What will be connected?"), self.plant
        for appliance in self.wanted:
            yield appliance.kind.label, appliance
        yield _("Limits of the power"), self.limits
        yield _("Connection point"), self.connection
        yield "", self.language
        if self.revision:
            yield "", self.revision

    def problems(self) -> list[Problem]:
        """Every fault that the page shows at an input."""
        return [
            Problem(_place_of(field, heading), str(message), f"question-{field.html_name}")
            for heading, form in self._sections()
            for field in _in_order_of_the_page(form)
            for message in field.errors
        ]

    def excuse_gaps(self) -> None:
        """Remove the faults that only say that something is not given yet, as is usual in a draft."""
        excuse_gaps_in(form for _heading, form in self._sections())


def _in_order_of_the_page(form: forms.BaseForm) -> list[forms.BoundField]:
    return sorted(form, key=lambda field: field.name != "device_type")


def _place_of(field: forms.BoundField, heading: object) -> object:
    """The heading, with the question where the same message could belong to another."""
    return f"{heading}, {field.label}" if field.widget_type == "answerselect" else heading
