"""What an installation's equipment means for the others in its area, told from its stored document."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

Equipment = Iterable[Mapping[str, Any]]


@dataclass(frozen=True)
class AreaEffect:
    """What one type of element does by itself, whatever is behind it."""

    generates: bool
    draws_signal: bool  # even without a filter, which always draws it


_DRAWS_SIGNAL = AreaEffect(generates=False, draws_signal=True)

# A type that is missing here raises `KeyError`, so that it cannot count as harmless.
AREA_EFFECTS = {
    "transformer": AreaEffect(generates=False, draws_signal=False),
    "inverter": AreaEffect(generates=True, draws_signal=False),
    "generator": AreaEffect(generates=True, draws_signal=True),
    "line": _DRAWS_SIGNAL,
    "blocking_circuit": _DRAWS_SIGNAL,
    "capacitor_bank": _DRAWS_SIGNAL,
    "component_bank": _DRAWS_SIGNAL,
    "load": _DRAWS_SIGNAL,
    "phase_load": _DRAWS_SIGNAL,
    "rectifier_load": _DRAWS_SIGNAL,
    "lighting": _DRAWS_SIGNAL,
    "motor": _DRAWS_SIGNAL,
    "active_filter": _DRAWS_SIGNAL,
    "measured_impedance": _DRAWS_SIGNAL,
}


def all_elements(equipment: Equipment) -> Iterator[Mapping[str, Any]]:
    """Each element, followed by those behind it at any depth."""
    for element in equipment:
        yield element
        yield from all_elements(element.get("equipment", ()))


def generates(equipment: Equipment) -> bool:
    """Whether any element feeds power into the grid."""
    return any(AREA_EFFECTS[element["type"]].generates for element in all_elements(equipment))


def draws_signal(equipment: Equipment) -> bool:
    """Whether any element draws, or may draw, the ripple signal."""
    return any(
        AREA_EFFECTS[element["type"]].draws_signal
        or element.get("filter_kvar")
        or element.get("filter_unknown")
        for element in all_elements(equipment)
    )
