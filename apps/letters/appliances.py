"""The approval of a house, which is one page: it lists the appliances, and has no annex."""

from collections import Counter
from dataclasses import dataclass

from django.utils.translation import gettext as _

from apps.assessments.models import Decision
from apps.case_forms.paths import Document
from apps.core.language import say
from apps.installations.ratings import emissions, power_limits, ratings
from apps.letters.annexes import statements_used
from apps.studies.lookup import study_of
from apps.studies.parts import PLANT
from engine.case.face import APPLIANCE_LABELS, ELEMENT_TYPES

_MOST_APPLIANCES = 6  # more do not fit on the page


@dataclass(frozen=True)
class ApplianceList:
    """All that the applicant has said about a house, and so all that its approval covers."""

    rows: list[tuple[str, list[str]]]  # each appliance's name and ratings
    limits: list[tuple[str, str]]  # of the power, each with its label
    emissions: list[str]
    statements: list[str]


def appliances_in_place_of_annex(decision: Decision) -> ApplianceList | None:
    """The list for page 1, or None if the letter needs its annex.

    It needs it to describe any other equipment, to show a limit that is broken, and if a study asks for it.
    """
    basis = decision.basis
    if not decision.approves or basis.verdict == "fail":
        return None
    if any(result.study.part is not PLANT for result in basis.results):
        return None
    changes = decision.changes
    if any(
        study_of(each.kind).needs_annex(each, changes.get(each.kind)) for each in basis.reports_worst_first
    ):
        return None
    installation = PLANT.taken_from(basis.results[0].case)
    equipment = installation["equipment"]
    if len(equipment) > _MOST_APPLIANCES or not all(element.get("appliance") for element in equipment):
        return None
    statements = [sentence for result in basis.results for sentence in statements_used(result)]
    if any(element["type"] != "inverter" for element in equipment):  # nobody is asked about these
        statements.append(
            _("We take a wallbox or heat pump to have no filter and no emissions beyond those listed here.")
        )
    return ApplianceList(
        rows=list(zip(_names(equipment), map(_described, equipment), strict=True)),
        limits=power_limits(installation),
        emissions=emissions(installation),
        statements=list(dict.fromkeys(statements)),
    )


def _names(equipment: list[Document]) -> list[str]:
    """Each appliance as the letter's conditions name it, such as “U1 Photovoltaics”."""
    seen: Counter[str] = Counter()
    names = []
    for element in equipment:
        letter = ELEMENT_TYPES[element["type"]].letter
        seen[letter] += 1
        names.append(f"{letter}{seen[letter]} {say(APPLIANCE_LABELS[element['appliance']])}")
    return names


def _described(element: Document) -> list[str]:
    """The element's ratings, after its own name if it has one."""
    return [element["name"], *ratings(element)] if element.get("name") else ratings(element)
