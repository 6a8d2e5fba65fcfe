"""From an installer's description and the operator's grid data to a case of ripple control."""

from collections.abc import Hashable, Mapping
from typing import Any

from apps.case_forms.paths import Document
from apps.devices.selectors import case_documents
from apps.grid.equipment import all_elements
from apps.grid.forms import ANY_AREA
from apps.grid.models import ConnectionPoint
from apps.grid.selectors import grid_with_approvals, typed_grid
from apps.studies.base import Surroundings
from engine import CaseError, parse_case

_MOST_QUICK_ELEMENTS = 40
_ANY_RULEBOOK = "tor-d3"
_USUAL_VOLTAGES_KV = (0.4, 0.69, 3, 6, 10, 20, 35, 66, 110, 220, 420)


def case_to_assess(installation: Document, surroundings: Surroundings) -> Document:
    """The installation with all that the operator knows at its point, the area's approvals included."""
    point = surroundings.point
    if point is None:
        raise ValueError("An installation is assessed at a connection point.")
    grid = grid_with_approvals(point, installation, without=surroundings.own_reservations)
    if surroundings.transformer_as_base:
        grid["transformer_as_base"] = True
    if names := _named_device_types(installation):
        grid["device_types"] = case_documents(names)
    return _case(point.area.rulebook, grid, installation)


def case_to_check(installation: Document, point: ConnectionPoint | None) -> Document:
    """The installation with the point's typed data alone. Until a point is chosen, any will do."""
    if point is None:
        return _at_the_voltage_that_fits_best(installation)
    return _case(point.area.rulebook, typed_grid(point.area.grid, point.grid), installation)


def what_the_totals_depend_on(installation: Document) -> Hashable:
    """Whether the installation has emissions, which types of equipment it has, and the device types it names.

    A case holds only those totals of the area that can touch these, and only those device types.
    """
    has_emissions = bool(installation.get("emissions"))
    return has_emissions, frozenset(_element_types(installation)), _named_device_types(installation)


def is_large(case: Document) -> bool:
    """Whether it has many elements. A small plant in a network must not wait behind a network's import."""
    return len(_element_types(case["installation"])) > _MOST_QUICK_ELEMENTS


def _at_the_voltage_that_fits_best(installation: Document) -> Document:
    """A case with a made-up grid, whose voltage gives the fewest faults.

    No single voltage would do: a single-phase unit needs a low one, and a transformer a higher one.
    """
    refused = []
    for kv in _USUAL_VOLTAGES_KV:
        case = _case(_ANY_RULEBOOK, typed_grid(ANY_AREA, {"nominal_kv": kv}), installation)
        try:
            parse_case(case)
        except CaseError as error:
            refused.append((len(error.faults), case))
        else:
            return case
    _fault_count, best = min(refused, key=lambda each: each[0])
    return best


def _case(rulebook: str, grid: Document, installation: Document) -> Document:
    return {"kind": "ripple", "rulebook": rulebook, "grid": grid, "installation": installation}


def _named_device_types(installation: Mapping[str, Any]) -> frozenset[str]:
    """The names from the operator's list that the elements give, at any depth."""
    elements = all_elements(installation.get("equipment", ()))
    return frozenset(element["device_type"] for element in elements if element.get("device_type"))


def _element_types(installation: Mapping[str, Any]) -> list[str]:
    """The type of each element, at any depth."""
    return [element["type"] for element in all_elements(installation.get("equipment", ()))]
