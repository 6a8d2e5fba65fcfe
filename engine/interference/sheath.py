"""A steel sheath, which screens according to the voltage along it (SfB TE 1 (2024), 2.3.4, eq. 14 and 15)."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from engine.case.interference.guide_values import CORRUGATED_STEEL_V_PER_KM
from engine.case.interference.lines import SheathPoint
from engine.interference.exposure import Exposure
from engine.interference.reduction import Screening

_CURVE_SAMPLES = 200


class SheathState(NamedTuple):
    """The screening with which a voltage was calculated, and for steel the voltage that it rests on."""

    screening: Screening
    v_per_km: float | None = None  # along a steel sheath
    is_off_its_curve: bool = False  # the maker's curve does not reach that voltage, so the steel is left out


def has_steel(exposure: Exposure, screening: Screening) -> bool:
    """Whether the target has a sheath that counts, and whose factor depends on its voltage."""
    target = exposure.case.target
    of_sections = [section.reduction for section in exposure.source.sections or ()]
    reductions = [target.reduction, *target.stretches, *of_sections]
    is_corrugated = any(each and each.sheath == "corrugated_steel" for each in reductions)
    return screening.sheath_counts and (bool(target.sheath_curve) or is_corrugated)


def without_steel(screening: Screening) -> Screening:
    """Returns the screening under which the voltage along a steel sheath is found."""
    return replace(screening, steel_counts=False)


def steel_sheath(
    exposure: Exposure, screening: Screening, own_v_per_km: float, total_v_per_km: float
) -> SheathState:
    """Returns the screening of a steel sheath. Where its factor is not known, the steel is left out.

    `own_v_per_km` is what this source alone induces along the sheath, and `total_v_per_km` what all do that
    act at once. The other sources may be on or off, so the worst factor between the two holds.
    """
    curve = exposure.case.target.sheath_curve
    if not curve:
        guide_value_holds = total_v_per_km <= CORRUGATED_STEEL_V_PER_KM
        return SheathState(screening if guide_value_holds else without_steel(screening), total_v_per_km)
    for v_per_km in (own_v_per_km, total_v_per_km):
        if not curve[0].v_per_km <= v_per_km <= curve[-1].v_per_km:
            return SheathState(without_steel(screening), v_per_km, is_off_its_curve=True)
    factor = min(_worst_factor(curve, own_v_per_km, total_v_per_km), screening.sheath or 1)
    return SheathState(replace(screening, sheath=factor), total_v_per_km)


def _worst_factor(curve: Sequence[SheathPoint], own_v_per_km: float, total_v_per_km: float) -> float:
    v_per_km = np.array([point.v_per_km for point in curve])
    factors = np.array([point.factor for point in curve])
    with_others = np.interp(v_per_km.clip(own_v_per_km, total_v_per_km), v_per_km, factors).max()
    alone = factors[0]
    if own_v_per_km:
        # Where the factor falls steeply, a smaller current leaves more voltage than the full one.
        smaller = np.linspace(v_per_km[0], own_v_per_km, _CURVE_SAMPLES)
        remaining = smaller * np.interp(smaller, v_per_km, factors)
        alone = remaining.max() / own_v_per_km
    return float(max(alone, with_others))
