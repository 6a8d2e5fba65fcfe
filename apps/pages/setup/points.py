"""The connection points at which a study cannot assess every plant yet."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from apps.grid.models import ConnectionPoint, SupplyArea
from apps.studies.lookup import all_studies


@dataclass(frozen=True)
class IncompletePoint:
    """An open point that lacks some of the operator's data."""

    point: ConnectionPoint
    gaps: list[tuple[object, Sequence[object]]]  # each sort of plant, with the data that it lacks

    @property
    def sorts_by_data(self) -> list[tuple[str, list[object]]]:
        """Each text that names lacking data, with all sorts of plant that wait for exactly those."""
        sorts = defaultdict(list)
        for sort, data in self.gaps:
            sorts[", ".join(map(str, data))].append(sort)
        return list(sorts.items())


def incomplete_points() -> list[IncompletePoint]:
    """The open points at which any study lacks data, by area and name."""
    studies = all_studies()
    incomplete = []
    for area in SupplyArea.objects.all():
        for point in area.points.filter(is_open=True):
            gaps = [gap for study in studies for gap in study.cannot_assess_at(point).items()]
            if gaps:
                incomplete.append(IncompletePoint(point, gaps))
    return incomplete
