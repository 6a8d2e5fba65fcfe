"""The doubt on a transformer whose two voltages are equal. Such transformers exist, but are rare."""

import math
from collections.abc import Iterator

from engine.case.elements import Transformer
from engine.case.grid import voltage_level
from engine.case.places import Place
from engine.ripple.doubts.doubt import UnusualValue
from engine.ripple.doubts.equipment import holder_of
from engine.wording import phrase

USUAL_MV_KV = 20
_USUAL_SECONDARY_KV: dict[str, float] = {"MV": 0.4, "HV": USUAL_MV_KV}
# The stiffest transformer that can be typed, which stands for none at all.
_NEXT_TO_NO_IMPEDANCE: dict[str, float] = {"rated_kva": 5_000_000, "uk_pct": 1}


def has_equal_voltages(place: Place) -> bool:
    """Whether the element is a transformer whose secondary voltage is its primary one."""
    return isinstance(place.element, Transformer) and math.isclose(place.kv_below, place.kv)


def equal_voltages(place: Place) -> Iterator[UnusualValue]:
    """A doubt, if the element is such a transformer.

    In LV it may be the operator's own, which is no part of the plant. Elsewhere its primary voltage may have
    been typed for its secondary one.
    """
    if not has_equal_voltages(place):
        return
    level = voltage_level(place.kv)
    changes = _NEXT_TO_NO_IMPEDANCE if level == "LV" else {"secondary_kv": _USUAL_SECONDARY_KV[level]}
    usual = phrase("less than its primary voltage, which is {kv} kV too", kv=place.kv)
    yield UnusualValue(holder_of(place), "secondary_kv", place.kv_below, usual, changes)
