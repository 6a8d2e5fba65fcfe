"""Which of an application's own approvals count in its own case."""

from collections.abc import Sequence

from apps.case_forms.paths import Document
from apps.grid.built_plants import Site, physical_plants
from apps.grid.models import ConnectionPoint
from apps.grid.powers import Powers


def beside_the_revision(installation: Document, point: ConnectionPoint, own: Sequence[int]) -> list[int]:
    """The ids of those of the reservations in `own` that are built, and that this revision does not replace.

    A revision can replace only the plant that was built last. Its ratings cannot stand for several at once.
    """
    if not own:
        return []
    powers = Powers.listed(installation["equipment"], installation["contracted_kva"])
    standing = physical_plants(point.area).filter(pk__in=own, is_built=True)
    beside = []
    for built in standing.select_related("decision__application"):
        application = built.decision.application
        approved = application.revisions.values_list("installation", "parties")
        site = Site(*approved.get(assessments=built.decision.assessment_id))
        is_at_its_site = site.is_same_as(Site(application.installation_id, application.parties))
        is_replaced = is_at_its_site and built.point_id == point.pk and powers.cover(Powers.of(built))
        if built.is_released or not is_replaced:
            beside.append(built.pk)
    return beside


def left_out_of_own_case(installation: Document, point: ConnectionPoint, own: Sequence[int]) -> list[int]:
    """The ids of those of the reservations in `own` that do not count against this revision."""
    beside = beside_the_revision(installation, point, own)
    return [pk for pk in own if pk not in beside]
