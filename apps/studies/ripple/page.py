"""What an application's page shows of ripple control."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from apps.case_forms.paths import Document
from apps.grid.equipment import all_elements
from apps.installations.diagram import diagram
from apps.installations.ratings import emissions, label_of, phases_of, power_limits, rating_of, written
from apps.studies.answers import OutlineLine
from apps.studies.base import Context
from apps.studies.parts import PLANT
from apps.studies.ripple.charts import further_charts, main_charts, remedy_chart
from apps.studies.ripple.curves import REMEDY_NAMES
from apps.studies.ripple.disclosure import applicants_case
from apps.studies.ripple.levels.summary import levels_views
from engine import CaseError, Report, parse_case
from engine.statements import contradicted_statements

# The fields by which anybody knows an element. The diagram has the others.
_MAIN_RATINGS = ("rated_kva", "power_kw", "steps_kvar", "steps_uf", "length_km")


def outline(installation: Document) -> list[OutlineLine]:
    """A line for each limit of the power, then for each element, under its appliance's name if it has one.

    The limits come first, since a long outline is cut short.
    """
    limits = [OutlineLine(label, value) for label, value in power_limits(installation)]
    return limits + [_outline_line(element) for element in all_elements(installation["equipment"])]


def is_household(installation: Document) -> bool:
    """Whether it is appliances alone, apart from the building's ordinary load."""
    equipment = installation["equipment"]
    others = {element["type"] for element in equipment if not element.get("appliance")}
    return others <= {"load"} and any(element.get("appliance") for element in equipment)


def _outline_line(element: Mapping[str, Any]) -> OutlineLine:
    details = [written(name, element[name]) for name in _MAIN_RATINGS if element.get(name)]
    if element.get("count", 1) > 1 and details:
        details[0] = f"{element['count']} × {details[0]}"
    if detuning_pct := element.get("detuning_pct"):
        details.append(_("reactors of %(detuning)s") % {"detuning": written("detuning_pct", detuning_pct)})
    if element["type"] in ("inverter", "generator") and element.get("cos_phi", 1) < 1:
        details.append(rating_of(element, "cos_phi"))
    details += [rating_of(element, name) for name in ("start_ratio", "step_kw") if element.get(name)]
    if element.get("phase"):
        details.append(phases_of(element))
    details += [element[name] for name in ("device_type", "name") if element.get(name)]
    return OutlineLine(label_of(element), ", ".join(details))


def of_the_plant(case: Document) -> Context:
    """The installation as it was described. This is shown before there is a report too."""
    installation = case["installation"]
    nominal_kv = case["grid"]["nominal_kv"]
    return {
        "case": applicants_case(case),
        "nominal_kv": nominal_kv,
        "diagram": diagram(installation, nominal_kv),
        "statements": _statements(case),
        "emissions": emissions(installation),
    }


def of_the_report(case: Document, report: Report) -> Context:
    """The charts and remedies. An applicant's report has no network, so they get no view of one."""
    failed = [finding for finding in report.findings if finding.status == "fail"]
    is_network_in_doubt = any(each.doubts or each.unserved_in for each in report.network or ())
    is_network_affected = any(each.affected for each in report.network or ())
    return {
        "charts": [*main_charts(report), *further_charts(report)],
        "network_views": list(levels_views(case, report)) if report.network else [],
        # What speaks against the plant, or against the network's model, is not folded.
        "network_objects": is_network_affected or is_network_in_doubt,
        "remedies": [(REMEDY_NAMES[remedy.kind], remedy) for remedy in report.remedies],
        "remedy_chart": remedy_chart(report),
        "share_fails": any(step.name == "share_pct" for finding in failed for step in finding.working),
    }


def _statements(case: Document) -> list[str]:
    """A sentence for each box that the installer ticked, marked if the equipment contradicts it."""
    ticked = [name for name, value in case["installation"].items() if value is True]
    contradicted = _contradicted(case) if ticked else set()
    mark = " " + _("The equipment contradicts this.")
    return [PLANT.statement((name,)) + (mark if name in contradicted else "") for name in ticked]


def _contradicted(case: Document) -> set[object]:
    """The names of the ticked boxes that the equipment contradicts."""
    try:
        return {fault.path[-1] for fault in contradicted_statements(parse_case(case))}
    except CaseError:  # the assessment says what is wrong with the case
        return set()
