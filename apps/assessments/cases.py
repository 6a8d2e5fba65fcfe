"""From the parts of an application to one case for each study."""

from apps.applications.models import Application, Revision
from apps.case_forms.paths import Document
from apps.grid.models import ConnectionPoint
from apps.studies.base import Surroundings
from apps.studies.lookup import all_parts, studies_on
from apps.studies.parts import Documents

Cases = dict[str, Document]  # by the kind of study


def current_cases(revision: Revision) -> Cases:
    """The cases that this revision gives with the operator's data as they stand now."""
    return build_cases(revision.parts, surroundings_of(revision.application, revision.point))


def build_cases(parts: Documents, surroundings: Surroundings) -> Cases:
    """The case of each study that is made of these parts."""
    cases = {}
    for name, document in parts.items():
        for study in studies_on(all_parts()[name]):
            case = study.build_case(document, surroundings)
            if case is not None:
                cases[study.kind] = case
    return cases


def surroundings_of(application: Application | None, point: ConnectionPoint | None) -> Surroundings:
    """What the cases of an application depend on at this point. A draft may have no application yet."""
    if application is None or point is None:
        return Surroundings(point)
    return Surroundings(point, own_reservations(application), application.transformer_as_base)


def own_reservations(application: Application) -> list[int]:
    """The ids of what the application's own approvals add to the area's totals."""
    if not application.decided_on:
        return []
    approvals = application.decisions.filter(reservation__isnull=False)
    return list(approvals.values_list("reservation", flat=True))
