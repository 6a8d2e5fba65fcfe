"""From an installer's description and the operator's grid data to a case of ripple control."""

from collections.abc import Hashable, Mapping
from typing import Any

from apps.case_forms.paths import Document
from apps.grid.equipment import all_elements
from apps.grid.forms import ANY_AREA, ANY_POINT
from apps.grid.models import ConnectionPoint
from apps.grid.selectors import grid_with_approvals, typed_grid
from apps.studies.base import Surroundings

_MOST_QUICK_ELEMENTS = 40
_ANY_RULEBOOK = "tor-d3"


def case_to_assess(installation: Document, surroundings: Surroundings) -> Document:
    """The installation with all that the operator knows at its point, the area's approvals included."""
    point = surroundings.point
    if point is None:
        raise ValueError("An installation is assessed at a connection point.")
    grid = grid_with_approvals(point, installation, without=surroundings.own_reservations)
    if surroundings.transformer_as_base:
        grid["transformer_as_base"] = True
    return _case(point.area.rulebook, grid, installation)


def case_to_check(installation: Document, point: ConnectionPoint | None) -> Document:
    """The installation with the point's typed data alone. Until a point is chosen, any will do."""
    if point is None:
        return _case(_ANY_RULEBOOK, typed_grid(ANY_AREA, ANY_POINT), installation)
    return _case(point.area.rulebook, typed_grid(point.area.grid, point.grid), installation)


def what_the_totals_depend_on(installation: Document) -> Hashable:
    """Whether the installation has emissions, and which types of equipment it has.

    A case holds only those totals of the area that can touch these.
    """
    return bool(installation.get("emissions")), frozenset(_element_types(installation))


def is_large(case: Document) -> bool:
    """Whether it is in a network or has many elements."""
    element_count = len(_element_types(case["installation"]))
    return bool(case["grid"].get("network")) or element_count > _MOST_QUICK_ELEMENTS


def _case(rulebook: str, grid: Document, installation: Document) -> Document:
    return {"kind": "ripple", "rulebook": rulebook, "grid": grid, "installation": installation}


def _element_types(installation: Mapping[str, Any]) -> list[str]:
    """The type of each element, at any depth."""
    return [element["type"] for element in all_elements(installation.get("equipment", ()))]
