"""A plant's power as a reader holds it against the hosting capacity. No verdict rests on these figures."""

from apps.case_forms.paths import Document
from apps.grid.equipment import all_elements
from apps.grid.powers import Element, Powers

# The two directions, by the ids of the findings that give their hosting capacities.
FEED_IN, DEMAND = "hosting_feed_in", "hosting_demand"
_LIMIT_FIELDS = {FEED_IN: "export_limit_kw", DEMAND: "import_limit_kw"}
_GENERATORS = ("inverter", "generator")
_CONSUMERS = ("load", "motor", "rectifier_load", "phase_load", "lighting", "measured_impedance")


def directions_of(installation: Document) -> list[str]:
    """The directions in which any of the plant's units runs."""
    return [direction for direction in (FEED_IN, DEMAND) if _units(installation, direction)]


def most_kw(installation: Document, direction: str) -> float:
    """The sum of the units' ratings in this direction, within the plant's limit."""
    rated = _in(direction, Powers.listed(installation["equipment"], installation["contracted_kva"]))
    limit_kw: float | None = installation.get(_LIMIT_FIELDS[direction])
    return rated if limit_kw is None else min(rated, limit_kw)


def largest_single_phase_kw(installation: Document, direction: str) -> float:
    """The rating of the largest single-phase unit that runs in this direction, or 0."""
    units = [unit for unit in _units(installation, direction) if unit.get("phase")]
    return max((_in(direction, Powers.listed([unit], None)) for unit in units), default=0)


def _units(installation: Document, direction: str) -> list[Element]:
    elements = all_elements(installation["equipment"])
    if direction == FEED_IN:
        return [each for each in elements if each["type"] in _GENERATORS]
    return [each for each in elements if each["type"] in _CONSUMERS or _charges(each)]


def _charges(element: Element) -> bool:
    return bool(element.get("charging_kw", element.get("appliance") == "battery"))


def _in(direction: str, powers: Powers) -> float:
    """A kVA of generation counts as a kW."""
    return powers.generation_kva if direction == FEED_IN else powers.demand_kw
