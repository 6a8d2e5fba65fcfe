"""Passive reduction units, which cancel the voltage of normal operation (SfB TE 3 (2005), 4.1.3)."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from engine.case.interference.case import Protection
from engine.case.interference.guide_values import is_railway_frequency
from engine.interference.induction import Induction
from engine.interference.remedies.measure import Stresses, measure
from engine.report.document import Measure
from engine.wording import phrase


class ReductionUnit(NamedTuple):
    """A type of unit, with the pairs that it serves and the greatest voltage that it cancels."""

    name: str
    pairs: int
    at_16_7_hz_v: float
    at_50_hz_v: float


# Table A4.5, from the smallest to the largest.
_UNITS = (
    ReductionUnit("PRS 1", 1, 90, 270),
    ReductionUnit("PRS 6", 6, 90, 270),
    ReductionUnit("PRS 12", 12, 100, 300),
    ReductionUnit("PRS 25", 25, 100, 300),
)
_PILOT_PAIR_EUR = 500  # 7.3.1
_CORES_OF_A_PAIR = 2


def reduction_units(induction: Induction, unprotected: Stresses) -> Iterator[Measure]:
    """Yields the units for all pairs in use, if normal operation exceeds its limit and one can cancel it."""
    if unprotected.normal is None or unprotected.normal.holds:
        return
    able = _able_to_cancel(unprotected.normal.volts, induction)
    if not able:
        return
    protection = induction.case.protection
    cores_in_use = (protection.cores or _CORES_OF_A_PAIR) - (protection.spare_cores or 0)
    pairs = math.ceil(cores_in_use / _CORES_OF_A_PAIR)
    # The smallest unit that serves all pairs, or else several of the largest.
    unit = next((unit for unit in able if unit.pairs >= pairs), able[-1])
    count = max(1, math.ceil(pairs / unit.pairs))
    wording = phrase("Fit passive reduction units: {count} × {name}.", count=count, name=unit.name)
    details = [
        phrase("It cancels nearly all of the voltage in normal operation. Faults still need arresters.")
    ]
    if not protection.cores:
        details.append(phrase("The number of cores is not known, so this is for one pair."))
    cost_eur = _cost_eur(protection, unit, count)
    yield measure("reduction_unit", unprotected.without_normal(), wording, *details, cost_eur=cost_eur)


def _able_to_cancel(volts: float, induction: Induction) -> list[ReductionUnit]:
    if any(map(is_railway_frequency, induction.normal_frequencies_hz)):
        return [unit for unit in _UNITS if volts <= unit.at_16_7_hz_v]
    return [unit for unit in _UNITS if volts <= unit.at_50_hz_v]


def _cost_eur(protection: Protection, unit: ReductionUnit, count: int) -> float | None:
    if protection.reduction_unit_eur is None:
        return None
    pilot_pair_eur = _PILOT_PAIR_EUR if unit.pairs > 1 else 0
    return count * (protection.reduction_unit_eur + pilot_pair_eur)
