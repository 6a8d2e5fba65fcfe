"""The voltage that one source induces, with the sheath that this very voltage allows."""

import cmath
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from engine.case.interference.currents import Fault, NormalOperation
from engine.case.interference.guide_values import CORRUGATED_STEEL_V_PER_KM, is_railway_frequency
from engine.interference.exposure import Exposure, Method
from engine.interference.faults import FaultResult, worst_fault
from engine.interference.normal import three_phase_cells, traction_currents
from engine.interference.reduction import Screening
from engine.wording import Phrase, phrase, rounded

EXPECTATION = 0.7
Detail = TypeVar("Detail")


@dataclass(frozen=True)
class Voltage:
    exposure: Exposure
    volts: float  # what is judged
    calculated_v: float  # induced, before a measurement or an earth potential rise
    current_ka: float
    screening: Screening
    sheath_v_per_km: float | None = None
    doubt: Phrase | None = None
    fault: FaultResult | None = None


def expectation(exposure: Exposure) -> float:
    """SfB TE 1 (2024), 1.2."""
    source, target = exposure.source, exposure.case.target
    of_pipeline = target.type == "pipeline" or target.serves_pipeline
    return (
        EXPECTATION
        if source.type == "railway" or (of_pipeline and not is_railway_frequency(source.frequency_hz))
        else 1
    )


def fault_voltage(exposure: Exposure, fault: Fault, method: Method, screening: Screening) -> Voltage:
    def calculate(screening: Screening) -> Voltage:
        found = worst_fault(exposure, fault, method, screening)
        volts = found.volts * expectation(exposure)
        return Voltage(exposure, volts, volts, found.current_ka, screening, fault=found)

    voltage = _measured(_with_sheath(calculate, exposure, screening), fault)
    rise = cmath.rect(fault.earth_potential_rise_v or 0, math.radians(fault.potential_angle_deg or 0))
    return replace(voltage, volts=abs(voltage.volts + rise))


def normal_voltage(
    exposure: Exposure, normal: NormalOperation, method: Method, screening: Screening
) -> Voltage | None:
    """None for a three-phase line whose conductors' places are not known, unless it was measured."""

    def calculate(screening: Screening) -> Voltage:
        current, volts = normal.current_ka or 0, 0.0
        if exposure.source.type == "railway":
            _, currents, parts = traction_currents(exposure, normal, method, screening)
            current, volts = float(currents[parts != 0].max(initial=0)), abs(parts.sum())
        elif normal.phases_m:
            volts = current * abs(three_phase_cells(exposure, normal, screening).v_per_ka.sum())
        return Voltage(exposure, volts, volts, current, screening)

    if exposure.source.type != "railway" and not normal.phases_m and normal.measured_v is None:
        return None
    return _measured(_with_sheath(calculate, exposure, screening), normal)


def total_normal_v(voltages: Sequence[Voltage]) -> float:
    """Railways (TE 3, annex 2) and frequencies add as squares, and circuits as the case says (TE 1, 5.1)."""
    totals = []
    for low in (False, True):
        own = [each for each in voltages if is_railway_frequency(each.exposure.source.frequency_hz) == low]
        railways = [each.volts for each in own if each.exposure.source.type == "railway"]
        circuits = [each.volts for each in own if each.exposure.source.type != "railway"]
        independent = any(each.exposure.case.squares_add for each in own)
        totals.append(math.hypot(*railways) + (math.hypot(*circuits) if independent else sum(circuits)))
    return math.hypot(*totals)


def _measured(voltage: Voltage, currents: Fault | NormalOperation) -> Voltage:
    """Scaled to the real current (SfB TE 3 (2005), 6.1.1)."""
    if currents.measured_v is None or currents.measured_at_a is None:
        return voltage
    return replace(voltage, volts=currents.measured_v * 1000 * voltage.current_ka / currents.measured_at_a)


def _with_sheath(
    calculate: Callable[[Screening], Voltage], exposure: Exposure, screening: Screening
) -> Voltage:
    """Steel screens according to the voltage along it (SfB TE 1 (2024), 2.3.4, eq. 14 and 15)."""
    target = exposure.case.target
    named = [
        target.reduction,
        *target.stretches,
        *(each.reduction for each in exposure.source.sections or ()),
    ]
    if not target.sheath_curve and not any(each and each.sheath == "corrugated_steel" for each in named):
        return calculate(screening)
    bare = calculate(replace(screening, steel_counts=False))
    v_per_km = bare.volts / exposure.target_length_km
    if not target.sheath_curve:
        return replace(
            calculate(screening) if v_per_km <= CORRUGATED_STEEL_V_PER_KM else bare, sheath_v_per_km=v_per_km
        )
    along, factors = np.array([(point.v_per_km, point.factor) for point in target.sheath_curve]).T
    if not along[0] <= v_per_km <= along[-1]:
        doubt = phrase(
            "The sheath's curve does not reach {value} V/km, so the applicant must extend it "
            "(target.sheath_curve).",
            value=rounded(v_per_km),
        )
        return replace(bare, sheath_v_per_km=v_per_km, doubt=doubt)
    # Where the factor falls steeply, a smaller current induces more.
    lower = np.linspace(along[0], v_per_km, 200)
    factor = (
        float((lower * np.interp(lower, along, factors)).max() / v_per_km) if v_per_km else float(factors[0])
    )
    return replace(
        calculate(replace(screening, sheath=min(factor, screening.sheath or 1))), sheath_v_per_km=v_per_km
    )
