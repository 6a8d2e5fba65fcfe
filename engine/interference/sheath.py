"""A steel sheath, which screens according to the voltage along it (SfB TE 1 (2024), 2.3.4, eq. 14 and 15)."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from engine.case.interference.guide_values import CORRUGATED_STEEL_V_PER_KM
from engine.interference.exposure import Exposure
from engine.interference.reduction import Screening


class SheathState(NamedTuple):
    screening: Screening
    v_per_km: float | None = None
    is_off_its_curve: bool = False


def has_steel(exposure: Exposure, screening: Screening) -> bool:
    """Whether the sheath's factor depends on its voltage."""
    target = exposure.case.target
    sections = exposure.source.sections or ()
    factors = [target.reduction, *target.stretches, *(each.reduction for each in sections)]
    is_corrugated = any(each and each.sheath == "corrugated_steel" for each in factors)
    return screening.sheath_counts and (bool(target.sheath_curve) or is_corrugated)


def without_steel(screening: Screening) -> Screening:
    """The screening under which the voltage along the sheath is found."""
    return replace(screening, steel_counts=False)


def steel_sheath(exposure: Exposure, screening: Screening, own: float, of_all: float) -> SheathState:
    """The screening at the V/km of this source alone, of all that act at once, and anywhere between.

    Where the factor is not known, the steel is left out.
    """
    curve = exposure.case.target.sheath_curve
    if not curve:
        holds = of_all <= CORRUGATED_STEEL_V_PER_KM
        return SheathState(screening if holds else without_steel(screening), of_all)
    along, factors = np.array([(point.v_per_km, point.factor) for point in curve]).T
    for v_per_km in (own, of_all):
        if not along[0] <= v_per_km <= along[-1]:
            return SheathState(without_steel(screening), v_per_km, is_off_its_curve=True)
    # Where the factor falls steeply, a smaller current induces more.
    lower = np.linspace(along[0], own, 200)
    alone = (lower * np.interp(lower, along, factors)).max() / own if own else factors[0]
    together = np.interp(along.clip(own, of_all), along, factors).max()
    return SheathState(
        replace(screening, sheath=min(float(max(alone, together)), screening.sheath or 1)), of_all
    )
