"""The limits and power factors with which an approved plant counts for its neighbours.

A setting spares the grid only if an approval has prescribed it, and commissioning has found no other.
"""

from collections.abc import Iterator, Mapping
from typing import Any

from django.utils.translation import gettext as _

from apps.assessments.models import Measurement
from apps.case_forms.paths import Document
from apps.core.language import number
from apps.grid.equipment import AREA_EFFECTS, Equipment, all_elements
from apps.grid.models import Reservation, SupplyArea

_LIMITS = {"export_limit": "export_limit_kw", "import_limit": "import_limit_kw"}  # by their findings' ids
_COS_PHI = "cos_phi"
_GREATEST_KW = 5_000_000  # that a case takes. A limit that was recorded above it limits nothing.
_FINDING_OF_REQUIREMENT = {f"{finding_id}@0": finding_id for finding_id in (*_LIMITS, _COS_PHI)}


class SettingsInEffect:
    """What the commissioning of an area's plants has recorded, and what follows from it for each."""

    def __init__(self, area: SupplyArea) -> None:
        records = Measurement.objects.filter(
            decision__reservation__point__area=area, requirement__in=_FINDING_OF_REQUIREMENT
        ).order_by("measured_on", "pk")
        columns = (
            "decision__reservation__original",
            "decision__reservation",
            "requirement",
            "value",
            "holds",
        )
        # By `Reservation.plant_id`, since a new letter for the very same plant changes no setting.
        self._missed: dict[int, dict[str, float]] = {}
        for original, reservation, requirement, value, holds in records.values_list(*columns):
            missed = self._missed.setdefault(original or reservation, {})
            if holds:
                missed.pop(_FINDING_OF_REQUIREMENT[requirement], None)
            else:
                missed[_FINDING_OF_REQUIREMENT[requirement]] = value

    def missed_by(self, plant: Reservation) -> dict[str, float]:
        """The latest record of each setting that misses its prescribed value, by the finding's id."""
        return self._missed.get(plant.plant_id, {})

    def document_of(self, plant: Reservation) -> Document:
        """The plant as a case holds it."""
        missed = self.missed_by(plant)
        keeps_cos_phi = _COS_PHI in plant.prescribed_settings and _COS_PHI not in missed
        powers = {"contracted_kva": plant.contracted_kva}
        for finding_id, name in _LIMITS.items():
            if finding_id in plant.prescribed_settings:
                powers[name] = missed.get(finding_id, getattr(plant, name))
        return {
            "equipment": plant.equipment if keeps_cos_phi else _at_cos_phi_one(plant.equipment),
            **{name: power for name, power in powers.items() if power is not None and power <= _GREATEST_KW},
        }

    def departures_of(self, plant: Reservation) -> Iterator[str]:
        """A sentence for each way in which the plant counts otherwise than its application describes it."""
        missed = self.missed_by(plant)
        recorded = {
            "export_limit": _("It counts with the export limit of %(kw)s kW that was recorded."),
            "import_limit": _("It counts with the import limit of %(kw)s kW that was recorded."),
        }
        not_prescribed = {
            "export_limit": _("It counts without its export limit, which its approval does not prescribe."),
            "import_limit": _("It counts without its import limit, which its approval does not prescribe."),
        }
        for finding_id, name in _LIMITS.items():
            if getattr(plant, name) is not None and finding_id not in plant.prescribed_settings:
                yield not_prescribed[finding_id]
            elif finding_id in missed:
                yield recorded[finding_id] % {"kw": number(missed[finding_id])}
        if _COS_PHI in missed:
            yield _("It counts at cos φ = 1, since the recorded power factor is not the prescribed one.")
        elif _COS_PHI not in plant.prescribed_settings and any(
            map(_is_under_excited, all_elements(plant.equipment))
        ):
            yield _("It counts at cos φ = 1, since its approval prescribes no power factor.")


def _is_under_excited(element: Mapping[str, Any]) -> bool:
    return bool(AREA_EFFECTS[element["type"]].generates and element.get(_COS_PHI, 1) < 1)


def _at_cos_phi_one(equipment: Equipment) -> list[Document]:
    """A copy of the equipment in which no generation is under-excited."""
    copies = [{**each, _COS_PHI: 1} if _is_under_excited(each) else {**each} for each in equipment]
    for each in copies:
        if "equipment" in each:
            each["equipment"] = _at_cos_phi_one(each["equipment"])
    return copies
