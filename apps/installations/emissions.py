"""The question whether a site's equipment emits anything, and how a case holds each answer."""

from collections.abc import Mapping
from copy import deepcopy
from typing import Any

from django.utils.translation import gettext_lazy as _

from apps.case_forms.paths import Document, value_at
from apps.case_forms.questions import Answer, ListQuestion
from apps.grid.equipment import all_elements

_CONVERTERS = ("inverter", "active_filter")  # these can say that their emissions are not known
_EMITTERS = (*_CONVERTERS, "rectifier_load")
# Up to this power, the engine does not ask what a wallbox or a heat pump emits.
MOST_HOUSEHOLD_KW = 22
_UNKNOWN = "emissions_unknown"


class EmissionsQuestion(ListQuestion):
    """A No is an empty list, a Yes has entries, and "I don't know" is a flag on the converters."""

    label = _("Emissions?")
    help_text = _(
        "Needed for inverters, active filters and drives: do they emit anything near a ripple frequency, "
        "or 100 Hz to either side of it?"
    )

    def is_needed(self, case: Mapping[str, Any]) -> bool:
        appliances = [load for load in _elements(case, ("load",)) if "appliance" in load]
        has_large_one = any(each.get("power_kw", 0) > MOST_HOUSEHOLD_KW for each in appliances)
        return has_large_one or bool(_elements(case, _EMITTERS))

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
        if answer in (Answer.NO, Answer.YES):
            for converter in converters:
                converter.pop(_UNKNOWN, None)
        if answer == Answer.NO:
            case.setdefault("installation", {}).setdefault("emissions", [])
        if answer == Answer.UNKNOWN and not _says_unknown(case):
            # The emissions of a listed type are known, so the doubt is about the others if there are any.
            unlisted = [each for each in converters if "device_type" not in each]
            for converter in unlisted or converters:
                converter[_UNKNOWN] = True
        return case

    def objection(self, case: Mapping[str, Any], answer: str) -> str:
        has_entries = bool(_emissions(case))
        if answer == Answer.YES and not has_entries:
            return str(_("Add each emission below, or answer “I don't know”."))
        # Without a converter, a case with entries has no way to say that they may not be all.
        doubt_is_lost = answer == Answer.UNKNOWN and not _says_unknown(case)
        if has_entries and (answer == Answer.NO or doubt_is_lost):
            return str(_("Answer Yes, or remove the entries below."))
        return ""


def _emissions(case: Mapping[str, Any]) -> Any:
    return value_at(case, ("installation", "emissions"))


def _elements(case: Mapping[str, Any], types: tuple[str, ...]) -> list[Any]:
    equipment = value_at(case, ("installation", "equipment")) or ()
    return [element for element in all_elements(equipment) if element["type"] in types]


def _says_unknown(case: Mapping[str, Any]) -> bool:
    return any(converter.get(_UNKNOWN) for converter in _elements(case, _CONVERTERS))
