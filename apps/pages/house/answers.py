"""The answers of a valid house form in words, as they are checked and as the receipt repeats them."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.utils.translation import gettext as _

from apps.applications.parties import Details
from apps.case_forms.questions import Answer
from apps.core.language import number
from apps.grid.models import ConnectionPoint
from apps.installations.ratings import power_limits
from apps.pages.house.appliances import ONE_PHASE, ApplianceForm
from apps.pages.house.forms import HouseForm

_NBSP = "\N{NO-BREAK SPACE}"


@dataclass(frozen=True)
class Row:
    """One subject with its answers."""

    label: object
    lines: list[str]
    anchor: str = ""  # of the place in the form where they are changed


def party_rows(customer: Details, site: Details) -> list[Row]:
    """The customer and the site."""
    return [Row(_("Customer"), _address(customer), "customer"), Row(_("Site"), _address(site), "site")]


def _address(details: Details) -> list[str]:
    lines = [details["name"], details["street"], f"{details['postcode']} {details['city']}"]
    return list(dict.fromkeys(lines))  # a house is named after its street


def point_row(point: ConnectionPoint | None) -> Row:
    """The connection point."""
    text = point.name if point else _("Not known. An engineer will set it.")
    return Row(_("Connection point"), [text], "connection")


def plant_rows(form: HouseForm) -> list[Row]:
    """Each appliance, the power that they add together, and any limit of that power."""
    rows = [Row(each.kind.label, list(_about(each)), each.kind.value) for each in form.wanted]
    limits = [Row(label, [value], "limits") for label, value in power_limits(form.limits.given())]
    return [*rows, Row(_("Added power"), [f"{number(form.added_kw)}{_NBSP}kW"]), *limits]


def _about(appliance: ApplianceForm) -> Iterator[str]:
    power = {"kw": number(appliance.power_kw or 0), "phase": appliance.known_phase}
    if appliance.value("phases") != ONE_PHASE:
        yield _("%(kw)s\N{NO-BREAK SPACE}kW on three phases") % power
    elif appliance.known_phase:
        yield _("%(kw)s\N{NO-BREAK SPACE}kW on phase %(phase)s") % power
    else:
        yield _("%(kw)s\N{NO-BREAK SPACE}kW on one phase") % power
    if appliance.listed_type:
        yield appliance.listed_type.name
    if appliance.needs_answers:
        yield _("Filter circuits: %(answer)s") % {"answer": _filter(appliance)}
        yield _("Emissions: %(answer)s") % {"answer": _emissions(appliance)}


def _filter(appliance: ApplianceForm) -> str:
    answer = Answer(appliance.value("has_filter"))
    if answer != Answer.YES:
        return str(answer.label)
    return f"{number(appliance.value('filter_kvar'))}{_NBSP}kvar"


def _emissions(appliance: ApplianceForm) -> str:
    texts = [
        _("%(amperes)s\N{NO-BREAK SPACE}A at %(hz)s\N{NO-BREAK SPACE}Hz")
        % {"amperes": number(each["current_a"]), "hz": number(each["frequency_hz"])}
        for each in appliance.emissions()
    ]
    return "; ".join(texts) or str(Answer(appliance.value("has_emissions")).label)
