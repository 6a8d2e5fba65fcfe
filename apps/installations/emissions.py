"""The question whether a site's equipment emits anything, and how a case holds each answer."""

from collections import defaultdict
from collections.abc import Mapping
from copy import deepcopy
from typing import Any

from django.utils.translation import gettext_lazy as _

from apps.case_forms.paths import Document, value_at
from apps.case_forms.questions import Answer, ListQuestion
from apps.grid.equipment import all_elements
from engine.case.face import MOST_HOUSEHOLD_KW

_CONVERTERS = ("inverter", "active_filter")  # these can say that their emissions are not known
_EMITTERS = (*_CONVERTERS, "rectifier_load")
_UNKNOWN = "emissions_unknown"


class EmissionsQuestion(ListQuestion):
    """A No is an empty list, a Yes has entries, and "I don't know" is a flag.

    That stands on the converters or, without any, on the installation.
    """

    label = _("Emissions?")
    help_text = _(
        "Needed for inverters, active filters and drives: do they emit anything near a ripple frequency, "
        "or 100 Hz to either side of it?"
    )

    def is_needed(self, case: Mapping[str, Any]) -> bool:
        return _has_large_appliances(case) or bool(_elements(case, _EMITTERS))

    def answer_in(self, case: Mapping[str, Any]) -> str:
        if _says_unknown(case):
            return Answer.UNKNOWN
        emissions = _emissions(case)
        if emissions is None:
            return ""
        return Answer.YES if emissions else Answer.NO

    def answered(self, case: Document, answer: str) -> Document:
        case = deepcopy(case)
        converters = _elements(case, _CONVERTERS)
        installation = case.setdefault("installation", {})
        if answer in (Answer.NO, Answer.YES):
            for holder in (installation, *converters):
                holder.pop(_UNKNOWN, None)
        if answer == Answer.NO:
            installation.setdefault("emissions", [])
        if answer == Answer.UNKNOWN and not _says_unknown(case):
            # The emissions of a listed type are known, so the doubt is about the others if there are any.
            unlisted = [each for each in converters if "device_type" not in each]
            for holder in unlisted or [installation]:
                holder[_UNKNOWN] = True
        return case

    def objection(self, case: Mapping[str, Any], answer: str) -> str:
        has_entries = bool(_emissions(case))
        if answer == Answer.YES and not has_entries:
            return str(_("Add each emission below, or answer “I don't know”."))
        if answer == Answer.NO and has_entries:
            return str(_("Answer Yes, or remove the entries below."))
        return ""


def has_unknown_emissions(installation: Mapping[str, Any]) -> bool:
    """Whether the installer has said so, of the installation or of any of its converters."""
    holders = [installation, *all_elements(installation.get("equipment") or ())]
    return any(holder.get(_UNKNOWN) for holder in holders)


def _has_large_appliances(case: Mapping[str, Any]) -> bool:
    """Whether the engine asks what the wallboxes or the heat pumps emit, as it does above a household's."""
    kw_of_kind: dict[str, float] = defaultdict(float)
    for element in _elements(case, ("load", "motor")):
        if "appliance" in element:
            kw = element.get("power_kw") or element.get("rated_kva", 0)
            kw_of_kind[element["appliance"]] += element.get("count", 1) * kw
    return any(kw > MOST_HOUSEHOLD_KW for kw in kw_of_kind.values())


def _emissions(case: Mapping[str, Any]) -> Any:
    return value_at(case, ("installation", "emissions"))


def _elements(case: Mapping[str, Any], types: tuple[str, ...]) -> list[Any]:
    equipment = value_at(case, ("installation", "equipment")) or ()
    return [element for element in all_elements(equipment) if element["type"] in types]


def _says_unknown(case: Mapping[str, Any]) -> bool:
    return has_unknown_emissions(case.get("installation") or {})
