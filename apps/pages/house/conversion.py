"""From a stored application into the house form, and from the house form into the full editor."""

from collections.abc import Mapping
from typing import Any

from django.http import QueryDict

from apps.applications.models import Application, Revision
from apps.applications.parties import ADDRESS, Parties
from apps.applications.selectors import latest_revision
from apps.case_forms.converter_forms import filter_answer
from apps.case_forms.paths import Document
from apps.case_forms.questions import Answer
from apps.core.numbers import type_number
from apps.devices.models import DeviceType, Kind
from apps.installations.ratings import POWER_LIMITS
from apps.pages.apply.forms import blank_data, with_document
from apps.pages.house.appliances import EMISSION_INPUTS, INVERTERS, ONE_PHASE, THREE_PHASES, ApplianceForm
from apps.pages.house.forms import OTHER_ADDRESS, SAME_ADDRESS, HouseForm
from apps.pages.house.limits import LimitsForm
from apps.studies.parts import PLANT
from engine.case.face import MOST_HOUSEHOLD_KW, Span

_MARK = "house"  # posted as `form`, by which a draft is opened in the form that wrote it
_ANY_NUMBER = Span(0, 1e9)  # with this span, no number is written so that it could mean two things
_SHARED_INPUTS = ("token", "language", "after", "text", "point", "point_unknown")


def is_house(data: QueryDict) -> bool:
    """Whether the house form has posted this, and not the full editor."""
    return data.get("form") == _MARK


def blank_house() -> QueryDict:
    """What a browser would post for an empty house form, with the token of a new draft."""
    data = blank_data()
    data["form"] = _MARK
    data["site-where"] = SAME_ADDRESS
    return data


def house_of(application: Application) -> QueryDict | None:
    """What a browser would post for the latest revision, or None if the house form would change it."""
    return house_in(latest_revision(application), application.current_parties)


def house_in(revision: Revision, parties: Parties) -> QueryDict | None:
    """What a browser would post for this revision, or None if the house form would change it."""
    if set(revision.parts) != {PLANT.name}:
        return None
    data = blank_house()
    data["language"] = revision.application.language
    data["after"] = str(revision.number)
    if revision.point_id:
        data["point"] = str(revision.point_id)
    else:
        data["point_unknown"] = "on"
    data.update(_typed_parties(parties))
    return with_plant(data, revision.parts[PLANT.name], revision.application)


def with_plant(typed: QueryDict, document: Document, revises: Application | None) -> QueryDict | None:
    """What a browser would post with this plant in place of the typed one, or None if that changes it."""
    if any(element.get("appliance") not in Kind.values for element in document["equipment"]):
        return None
    data = typed.copy()
    for name in POWER_LIMITS:
        data[f"{LimitsForm.prefix}-{name}"] = _as_text(document.get(name))
    if _gives(data, document, revises):  # only a limit is new, so the appliances stay as they were typed
        return data
    for name in typed:
        if name.partition("-")[0] in Kind.values:
            del data[name]
    own_emissions = _without_those_of_types(document)
    if own_emissions and sum(map(_has_own_emissions, document["equipment"])) != 1:
        return None  # a case does not say which inverter emits what
    for element in document["equipment"]:
        for name, value in _typed_appliance(element, own_emissions).items():
            data[f"{element['appliance']}-{name}"] = _as_text(value)
    return data if _gives(data, document, revises) else None


def _gives(data: QueryDict, document: Document, revises: Application | None) -> bool:
    """Whether the house form gives back this very plant, which is the proof that nothing is lost."""
    form = HouseForm(data, revises)
    return form.technical() is not None and form.document() == document


def _typed_parties(parties: Parties) -> dict[str, str]:
    customer, site = parties["customer"], parties["site"]
    typed = {f"customer-{name}": value for name, value in customer.items()}
    if any(site[name] != customer[name] for name in ADDRESS):
        typed |= {f"site-{name}": site[name] for name in ADDRESS}
        typed["site-where"] = OTHER_ADDRESS
    if site["name"] != site["street"]:
        typed["site-name"] = site["name"]
    return typed


def _without_those_of_types(document: Document) -> list[Document]:
    """The installation's emissions that no device type accounts for."""
    emissions = list(document.get("emissions") or ())
    names = [element["device_type"] for element in document["equipment"] if element.get("device_type")]
    for device_type in DeviceType.objects.filter(name__in=names):
        for emission in device_type.emissions or ():
            if emission in emissions:
                emissions.remove(emission)
    return emissions


def _has_own_emissions(element: Mapping[str, Any]) -> bool:
    """Whether the installer has answered for this element's emissions with No or Yes."""
    is_asked = element["appliance"] in INVERTERS and not element.get("device_type")
    return is_asked and not element.get("emissions_unknown")


def _typed_appliance(element: Mapping[str, Any], own_emissions: list[Document]) -> dict[str, Any]:
    typed = {
        "wanted": "on",
        "device_type": element.get("device_type"),
        "kw": element.get("rated_kva") or element.get("power_kw"),
        "phases": ONE_PHASE if element.get("phase") else THREE_PHASES,
        "phase": element.get("phase"),
    }
    if element["appliance"] not in INVERTERS or element.get("device_type"):
        return typed
    typed["has_filter"] = filter_answer(element)
    typed["filter_kvar"] = element.get("filter_kvar") or None
    if element.get("emissions_unknown"):
        return typed | {"has_emissions": Answer.UNKNOWN}
    typed["has_emissions"] = Answer.YES if own_emissions else Answer.NO
    for (hz, amperes), emission in zip(EMISSION_INPUTS, own_emissions, strict=False):
        typed[hz] = emission["frequency_hz"]
        typed[amperes] = emission.get("current_a")
    return typed


def _as_text(value: object) -> str:
    if isinstance(value, int | float):
        return type_number(value, _ANY_NUMBER)
    return "" if value is None else str(value)


def editor_data(form: HouseForm) -> QueryDict:
    """What the full editor would post for all that the house form holds, complete or not."""
    data = blank_data()
    for name, value in form.data.items():
        if name in _SHARED_INPUTS or name.startswith("customer-"):
            data[name] = str(value)
    data.update({f"site-{name}": value for name, value in form.site_details().items()})
    document = form.document()
    for appliance, element in zip(form.wanted, document["equipment"], strict=True):
        if appliance.needs_answers:
            element["has_filter"] = appliance.value("has_filter") or ""  # a Yes may still lack its figure
    data = with_document(data, PLANT, document)
    # The editor asks once for all inverters, so that question stays open while one of these does.
    asked = [each for each in form.wanted if each.needs_answers]
    answers = [each.value("has_emissions") for each in asked]
    unasked = [each for each in form.wanted if not each.states_emissions]
    lacks_figures = any(each.value("has_emissions") == Answer.YES and not each.emissions() for each in asked)
    is_vouched_for_by_others = lacks_figures and bool(document.get("emissions"))
    if not all(answers) or is_vouched_for_by_others or any(_may_be_large(each) for each in unasked):
        data["emissions-answer"] = ""
    elif Answer.YES in answers and Answer.UNKNOWN not in answers:
        data["emissions-answer"] = Answer.YES
    return data


def _may_be_large(appliance: ApplianceForm) -> bool:
    """Whether its power is one at which its emissions count, or is not known well enough to tell."""
    return appliance.power_kw is None or appliance.power_kw > MOST_HOUSEHOLD_KW
