"""From the parts of an application to one case for each study."""

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from apps.applications.models import Application, Revision
from apps.assessments.models import Decision
from apps.case_forms.fault_places import say_faults
from apps.case_forms.paths import Document
from apps.core.prepared import prepared
from apps.grid.models import ConnectionPoint
from apps.studies.base import Surroundings
from apps.studies.lookup import all_parts, studies_on
from apps.studies.parts import PLANT, Documents
from engine import CaseError, parse_case
from engine.case.face import voltage_level

Cases = dict[str, Document]  # by the kind of study


def current_cases(revision: Revision) -> Cases:
    """The cases that this revision gives with the operator's data as they stand now."""
    return build_cases(revision.parts, surroundings_of(revision.application, revision.point))


def build_cases(parts: Documents, surroundings: Surroundings) -> Cases:
    """The case of each study that is made of these parts.

    There is none at all while a plant lacks its connection point, since the verdict of the remaining studies
    would pass for that of the whole application.
    """
    if is_point_missing(parts, surroundings.point):
        return {}
    cases = {}
    for name, document in parts.items():
        for study in studies_on(all_parts()[name]):
            case = study.build_case(document, surroundings)
            if case is not None:
                cases[study.kind] = case
    return cases


def is_point_missing(parts: Documents, point: ConnectionPoint | None) -> bool:
    """Whether the parts hold a plant, and it has no connection point."""
    return point is None and PLANT.name in parts


def faults_at(point: ConnectionPoint, plant: Document) -> str:
    """Why the plant cannot be connected at this point as it is described, or an empty text if it can."""
    for study in studies_on(PLANT):
        case = study.case_to_check(plant, point)
        if case is None:
            continue
        try:
            parse_case(case)
        except CaseError as error:
            return say_faults(error, case, PLANT.layout.vocabulary)
    has_direct_appliances = any(element.get("appliance") for element in plant["equipment"])
    if has_direct_appliances and voltage_level(point.nominal_kv) != "LV":
        return _("Its devices are connected without a transformer, so they need a point in low voltage.")
    return ""


def surroundings_of(application: Application | None, point: ConnectionPoint | None) -> Surroundings:
    """What the cases of an application depend on at this point. A draft may have no application yet."""
    if application is None or point is None:
        return Surroundings(point)
    return Surroundings(point, own_reservations(application), application.transformer_as_base)


def own_reservations(application: Application) -> list[int]:
    """The ids of what the application's own approvals add to the area's totals."""
    if not application.decided_on:
        return []
    return _reservations_of(application.pk)


@prepared
def _reservations_of(application_id: int) -> QuerySet[Decision, int]:
    approvals = Decision.objects.filter(application=application_id, reservation__isnull=False)
    return approvals.values_list("reservation", flat=True)
