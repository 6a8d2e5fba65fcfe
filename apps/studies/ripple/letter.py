"""What a letter shows of ripple control."""

from apps.case_forms.paths import Document
from apps.core.language import say
from apps.installations.diagram import diagram_pages
from apps.installations.ratings import emissions
from apps.letters.first_page import name_of_alternative
from apps.studies.base import Context
from apps.studies.ripple.curves import REMEDY_NAMES, remedy_curves, shows_factor
from apps.studies.ripple.disclosure import applicants_case
from apps.studies.ripple.drawing import overlay_svg, sweep_svg
from engine import Report
from engine.report.face import Remedy

_DIAGRAM_PAGE_HEIGHT = 800


def annex_context(case: Document, report: Report, *, approves: bool) -> Context:
    """The diagram and the chart. A letter that does not approve also draws the remedies."""
    installation = case["installation"]
    nominal_kv = case["grid"]["nominal_kv"]
    context = {
        "case": applicants_case(case),
        "nominal_kv": nominal_kv,
        "emissions": emissions(installation),
        "diagram": diagram_pages(installation, nominal_kv, _DIAGRAM_PAGE_HEIGHT),
    }
    if report.curves.sweeps and shows_factor(report.curves.sweeps[0]):
        sweep = report.curves.sweeps[0]
        context["chart"] = sweep_svg(sweep, report.curves.ripple_hz)
        if not approves and (lines := remedy_curves(report)):
            context["remedy_chart"] = overlay_svg(sweep, report.curves.ripple_hz, lines)
    return context


def alternatives(remedies: list[Remedy]) -> list[tuple[str, list[str]]]:
    """Each remedy's name and details. Where there are several, they are named as on page 1."""
    names = [str(REMEDY_NAMES[each.kind]) for each in remedies]
    if len(remedies) > 1:
        names = [f"{name_of_alternative(index)} ({name})" for index, name in enumerate(names)]
    return list(zip(names, map(_order_and_details, remedies), strict=True))


def _order_and_details(remedy: Remedy) -> list[str]:
    """The remedy's sentences. One from a report of an earlier version has no order."""
    details = [say(detail) for detail in remedy.details]
    if remedy.order is None:
        return details
    return [f"{say(remedy.order)}.", *details]
