"""The limits and power factors with which an approved plant counts for its neighbours.

A setting spares the grid only if an approval has prescribed it, and commissioning has found no other.
"""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from django.db.models import BigIntegerField, QuerySet
from django.db.models.functions import Coalesce
from django.utils.translation import gettext as _

from apps.assessments.models import Measurement
from apps.case_forms.paths import Document
from apps.core.language import number
from apps.core.prepared import prepared
from apps.grid.equipment import AREA_EFFECTS, Equipment, all_elements
from apps.grid.models import Reservation, SupplyArea
from engine.case.face import GREATEST_LIMIT_KW

_LIMITS = {"export_limit": "export_limit_kw", "import_limit": "import_limit_kw"}  # by their findings' ids
_COS_PHI = "cos_phi"
_FINDING_OF_REQUIREMENT = {f"{finding_id}@0": finding_id for finding_id in (*_LIMITS, _COS_PHI)}


class _Record(NamedTuple):
    """What commissioning has found for one setting."""

    plant_id: int  # see `Reservation.plant_id`
    value: float
    holds: bool


@prepared
def _recorded_settings(area_id: int) -> QuerySet[Measurement, tuple[Any, ...]]:
    """The application, the requirement and the fields of a `_Record`, for each record, oldest first."""
    records = Measurement.objects.filter(
        decision__reservation__point__area=area_id, requirement__in=_FINDING_OF_REQUIREMENT
    )
    plant_id = Coalesce(
        "decision__reservation__original", "decision__reservation", output_field=BigIntegerField()
    )
    rows = records.annotate(plant_id=plant_id).order_by("measured_on", "pk")
    return rows.values_list("decision__application", "requirement", "plant_id", "value", "holds")


@prepared
def _plants_of(application_ids: list[int]) -> QuerySet[Reservation, tuple[int, Any]]:
    """The id of each of their reservations, with that of its application."""
    plants = Reservation.objects.filter(decision__application__in=application_ids)
    return plants.values_list("pk", "decision__application")


class SettingsInEffect:
    """What the commissioning of an area's plants has recorded, and what follows from it for each."""

    def __init__(self, area: SupplyArea) -> None:
        self._of_application: dict[int, list[tuple[str, _Record]]] = {}
        for application_id, requirement, *found in _recorded_settings(area.pk):
            record = _FINDING_OF_REQUIREMENT[requirement], _Record(*found)
            self._of_application.setdefault(application_id, []).append(record)
        self._application_of = dict(_plants_of(list(self._of_application)))

    def missed_by(self, plant: Reservation) -> dict[str, float]:
        """The latest record of each setting that misses its prescribed value, by the finding's id."""
        return {
            finding_id: record.value
            for finding_id, record in self._latest_records(plant).items()
            if not record.holds and _is_past(finding_id, record.value, plant)
        }

    def _latest_records(self, plant: Reservation) -> dict[str, _Record]:
        """Those of this plant and of the ones that it succeeds, since a new letter changes no setting."""
        records = self._of_application.get(self._application_of.get(plant.pk, 0), ())
        return {finding_id: record for finding_id, record in records if record.plant_id <= plant.plant_id}

    def _settings_of(self, plant: Reservation) -> set[str]:
        """The ids of the settings that the plant was built with, or that were recorded for it since."""
        records = self._latest_records(plant)
        recorded = [finding_id for finding_id, record in records.items() if record.plant_id == plant.plant_id]
        return {*plant.prescribed_settings, *recorded}

    def document_of(self, plant: Reservation) -> Document:
        """The plant as a case holds it."""
        missed, settings = self.missed_by(plant), self._settings_of(plant)
        keeps_cos_phi = _COS_PHI in settings and _COS_PHI not in missed
        powers = {"contracted_kva": plant.contracted_kva}
        for finding_id, name in _LIMITS.items():
            if finding_id in settings:
                powers[name] = missed.get(finding_id, getattr(plant, name))
        # A limit that was recorded above the greatest that a case takes limits nothing.
        return {
            "equipment": plant.equipment if keeps_cos_phi else _at_cos_phi_one(plant.equipment),
            **{
                name: power
                for name, power in powers.items()
                if power is not None and power <= GREATEST_LIMIT_KW
            },
        }

    def departures_of(self, plant: Reservation) -> Iterator[str]:
        """A sentence for each way in which the plant counts otherwise than its application describes it."""
        missed, settings = self.missed_by(plant), self._settings_of(plant)
        recorded = {
            "export_limit": _("It counts with the export limit of %(kw)s kW that was recorded."),
            "import_limit": _("It counts with the import limit of %(kw)s kW that was recorded."),
        }
        not_prescribed = {
            "export_limit": _("It counts without its export limit, which its approval does not prescribe."),
            "import_limit": _("It counts without its import limit, which its approval does not prescribe."),
        }
        for finding_id, name in _LIMITS.items():
            if getattr(plant, name) is not None and finding_id not in settings:
                yield not_prescribed[finding_id]
            elif finding_id in missed:
                yield recorded[finding_id] % {"kw": number(missed[finding_id])}
        if _COS_PHI in missed:
            yield _("It counts at cos φ = 1, since the recorded power factor is not the prescribed one.")
        elif _COS_PHI not in settings and any(map(_is_under_excited, all_elements(plant.equipment))):
            yield _("It counts at cos φ = 1, since its approval prescribes no power factor.")


def _is_past(finding_id: str, recorded: float, plant: Reservation) -> bool:
    """Whether a missed value misses this plant's own too. Its predecessor's limit may have been lower."""
    if finding_id == _COS_PHI:
        return any(map(_is_under_excited, all_elements(plant.equipment)))
    limit_kw = getattr(plant, _LIMITS[finding_id])
    return limit_kw is not None and recorded > limit_kw


def _is_under_excited(element: Mapping[str, Any]) -> bool:
    return bool(AREA_EFFECTS[element["type"]].generates and element.get(_COS_PHI, 1) < 1)


def _at_cos_phi_one(equipment: Equipment) -> list[Document]:
    """A copy of the equipment in which no generation is under-excited."""
    copies = [{**each, _COS_PHI: 1} if _is_under_excited(each) else {**each} for each in equipment]
    for each in copies:
        if "equipment" in each:
            each["equipment"] = _at_cos_phi_one(each["equipment"])
    return copies
