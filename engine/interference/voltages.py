"""The voltage that each source induces, in its worst short circuit and in normal operation."""

import cmath
import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, assert_never

import numpy as np

from engine.arrays import Floats
from engine.case.interference.case import Method
from engine.case.interference.currents import NormalOperation, ShortCircuit
from engine.case.interference.guide_values import is_railway_frequency
from engine.case.interference.lines import Source
from engine.interference.addition import added
from engine.interference.cells import CouplingCells
from engine.interference.diagrams import fitted
from engine.interference.exposure import Exposure
from engine.interference.pipe_emf import EmfAlong, worst_short_circuit_on_pipe
from engine.interference.reduction import Screening
from engine.interference.sheath import SheathState, has_steel, steel_sheath, without_steel
from engine.interference.short_circuits import WorstShortCircuit, worst_short_circuit
from engine.interference.three_phase import three_phase_cells
from engine.interference.traction import traction_cells, traction_of

EXPECTATION = 0.7


@dataclass(frozen=True, kw_only=True)
class Voltage:
    """What one source induces in the target."""

    exposure: Exposure
    volts: float  # what is judged; on a pipeline, the greatest between any two places
    end_to_end_v: float  # on a telecom line, the same as `volts`
    calculated_v: float  # `volts` as calculated, before a measurement or an earth potential rise
    calculated_end_to_end_v: float  # what a measurement replaces
    measured_v: float | None  # scaled to the real current
    current_ka: float
    sheath: SheathState


@dataclass(frozen=True, kw_only=True)
class ShortCircuitVoltage(Voltage):
    """What one source induces in its worst short circuit."""

    short_circuit: ShortCircuit  # as the case gives it
    worst: WorstShortCircuit


@dataclass(frozen=True, kw_only=True)
class NormalVoltage(Voltage):
    """What one source induces in normal operation."""

    normal: NormalOperation  # as calculated, with its diagrams fitted to the stretch
    # For each way in which the current may flow. Empty unless its places on a pipe's route are known.
    along_pipe: Sequence[EmfAlong]


def expectation(exposure: Exposure) -> float:
    """Returns the factor w on the voltage of a short circuit (1.2).

    It allows for the worst circumstances never all coming together, and is 1 where TE 1 grants none.
    """
    source, target = exposure.source, exposure.case.target
    if source.is_railway:
        return EXPECTATION
    belongs_to_pipeline = target.is_pipeline or target.serves_pipeline
    if belongs_to_pipeline and not is_railway_frequency(source.frequency_hz):
        return EXPECTATION
    return 1


def short_circuit_voltage(
    exposure: Exposure, short_circuit: ShortCircuit, method: Method, screening: Screening
) -> ShortCircuitVoltage:
    """Returns the voltage of the source's worst short circuit (eq. 1), with its earth potential rise."""
    currents = fitted(exposure, short_circuit)
    w = expectation(exposure)
    sheath = _sheath_in_short_circuit(exposure, currents, method, screening)
    whole = worst_short_circuit(exposure, currents, method, sheath.screening)
    worst = whole
    if exposure.case.target.is_pipeline:
        worst = worst_short_circuit_on_pipe(exposure, currents, whole, method, sheath.screening)
    measured_v = _measured_v(currents, whole.current_ka if whole.volts else 0)
    end_to_end_v = w * whole.volts if measured_v is None else measured_v
    # A measurement is from end to end, so what a part of a pipe has beyond that is added to it.
    greatest_v = end_to_end_v + w * (worst.volts - whole.volts)
    return ShortCircuitVoltage(
        exposure=exposure,
        volts=with_potential_rise(greatest_v, short_circuit),
        end_to_end_v=with_potential_rise(end_to_end_v, short_circuit),
        calculated_v=w * worst.volts,
        calculated_end_to_end_v=w * whole.volts,
        measured_v=measured_v,
        current_ka=worst.current_ka,
        sheath=sheath,
        short_circuit=short_circuit,
        worst=worst,
    )


def _sheath_in_short_circuit(
    exposure: Exposure, short_circuit: ShortCircuit, method: Method, screening: Screening
) -> SheathState:
    if not has_steel(exposure, screening):
        return SheathState(screening)
    bare = worst_short_circuit(exposure, short_circuit, method, without_steel(screening))
    v_per_km = expectation(exposure) * bare.volts / exposure.target_length_km
    # Short circuits come one at a time, so no other source acts on the sheath.
    return steel_sheath(exposure, screening, own_v_per_km=v_per_km, total_v_per_km=v_per_km)


def with_potential_rise(induced_v: float, short_circuit: ShortCircuit) -> float:
    """Returns the greatest of the induced voltage, the rise, and their geometric sum (TE 3, 6.1.1).

    The sum holds only where the rise is felt, so an opposed rise must not hide the induced voltage.
    """
    rise_v = short_circuit.earth_potential_rise_v or 0
    angle = math.radians(short_circuit.potential_angle_deg or 0)
    together_v = abs(induced_v + cmath.rect(rise_v, angle))
    return max(together_v, induced_v, rise_v)


def has_normal_voltage(source: Source) -> bool:
    """Whether the source's voltage in normal operation can be calculated, or was measured."""
    if source.normal is None:
        return False
    return source.is_railway or bool(source.normal.phases_m) or source.normal.measured_v is not None


def normal_voltages(
    currents: Mapping[Exposure, NormalOperation], method: Method, screening: Screening
) -> dict[Exposure, NormalVoltage]:
    """Returns the voltage of each of these sources at these currents, while all of them are in operation."""
    currents = {exposure: fitted(exposure, normal) for exposure, normal in currents.items()}
    sheaths = _sheaths_in_normal_operation(currents, method, screening)
    return {
        exposure: _normal_voltage(exposure, normal, method, sheaths[exposure])
        for exposure, normal in currents.items()
    }


def _sheaths_in_normal_operation(
    currents: Mapping[Exposure, NormalOperation], method: Method, screening: Screening
) -> dict[Exposure, SheathState]:
    """Returns the sheath as each source meets it. All sources act on a steel sheath at once."""
    sheaths = dict.fromkeys(currents, SheathState(screening))
    with_steel = [exposure for exposure in currents if has_steel(exposure, screening)]
    if not with_steel:
        return sheaths
    bare = SheathState(without_steel(screening))
    v_per_km = {
        exposure: _normal_voltage(exposure, normal, method, bare).calculated_v / exposure.target_length_km
        for exposure, normal in currents.items()
    }
    total_v_per_km = float(added(v_per_km))
    for exposure in with_steel:
        sheaths[exposure] = steel_sheath(exposure, screening, v_per_km[exposure], total_v_per_km)
    return sheaths


class _Induced(NamedTuple):
    """What is calculated for one source in normal operation."""

    end_to_end_v: float
    current_ka: float
    on_pipe: list[CouplingCells]  # the volts for each way in which the current may flow, on a pipeline only


def _normal_voltage(
    exposure: Exposure, normal: NormalOperation, method: Method, sheath: SheathState
) -> NormalVoltage:
    induced = _induced_in_normal_operation(exposure, normal, method, sheath.screening)
    along_pipe = [EmfAlong.of(cells, exposure.drawn_length_km) for cells in induced.on_pipe]
    calculated_v = max([induced.end_to_end_v, *(emf.greatest_v for emf in along_pipe)])
    measured_v = _measured_v(normal, induced.current_ka)
    end_to_end_v = induced.end_to_end_v if measured_v is None else measured_v
    # Neither typed sections nor a measurement say where they lie against another source's.
    has_places = exposure.route is not None and measured_v is None
    return NormalVoltage(
        exposure=exposure,
        volts=end_to_end_v + (calculated_v - induced.end_to_end_v),
        end_to_end_v=end_to_end_v,
        calculated_v=calculated_v,
        calculated_end_to_end_v=induced.end_to_end_v,
        measured_v=measured_v,
        current_ka=induced.current_ka,
        sheath=sheath,
        normal=normal,
        along_pipe=along_pipe if has_places else (),
    )


def _induced_in_normal_operation(
    exposure: Exposure, normal: NormalOperation, method: Method, screening: Screening
) -> _Induced:
    is_pipeline = exposure.case.target.is_pipeline
    match exposure.source.type:
        case "railway":
            traction = traction_of(exposure, normal, method, screening)
            on_pipe = []
            if is_pipeline:
                # Nothing compensates between two places on one side of a feed boundary.
                ways_ka = np.unique([*traction.directed_ka, *traction.uncompensated_ka], axis=0)
                on_pipe = [traction_cells(exposure, traction, way, method, screening) for way in ways_ka]
            return _Induced(traction.volts, traction.greatest_ka, on_pipe)
        case "overhead_line" | "cable":
            cells = _power_line_cells(exposure, normal, screening)
            end_to_end_v = float(abs(cells.v_per_ka.sum()))
            return _Induced(end_to_end_v, normal.current_ka or 0, [cells] if is_pipeline else [])
        case _:
            assert_never(exposure.source.type)


def normal_cells(voltage: NormalVoltage, method: Method) -> CouplingCells:
    """Returns the cells of a voltage in normal operation, each with the volts that are induced in it."""
    exposure = voltage.exposure
    screening = voltage.sheath.screening
    match exposure.source.type:
        case "railway":
            traction = traction_of(exposure, voltage.normal, method, screening)
            return traction_cells(exposure, traction, traction.current_ka, method, screening)
        case "overhead_line" | "cable":
            return _power_line_cells(exposure, voltage.normal, screening)
        case _:
            assert_never(exposure.source.type)


def _power_line_cells(exposure: Exposure, normal: NormalOperation, screening: Screening) -> CouplingCells:
    if not normal.phases_m:
        # The voltage was only measured, so nothing is known of its course.
        return exposure.cells("te1", "far", screening).times(0)
    return three_phase_cells(exposure, normal, screening).times(normal.current_ka or 0)


def _measured_v(currents: ShortCircuit | NormalOperation, current_ka: float) -> float | None:
    """Returns the measured voltage scaled to this current (TE 3, 6.1.1), or None if none was measured.

    Where no current couples with the target, `current_ka` is 0, and the greatest that is given counts.
    """
    if currents.measured_v is None or currents.measured_at_a is None:
        return None
    real_ka = current_ka or currents.greatest_ka
    return currents.measured_v * 1000 * real_ka / currents.measured_at_a


def total_normal_v(voltages: Collection[NormalVoltage]) -> float:
    """Returns the voltage of all sources together. On a pipeline it is the greatest on any part of it."""
    telling_km = [emf.telling_places_km() for voltage in voltages for emf in voltage.along_pipe]
    if len(voltages) < 2 or not telling_km:
        return float(added({voltage.exposure: voltage.volts for voltage in voltages}))
    places_km = np.unique(np.concatenate(telling_km))
    by_pair_of_places = added({voltage.exposure: _between(voltage, places_km) for voltage in voltages})
    return max(float(by_pair_of_places.max()), end_to_end_normal_v(voltages))


def end_to_end_normal_v(voltages: Collection[NormalVoltage]) -> float:
    """Returns the voltage of all sources together, from one end of the target to the other."""
    return float(added({voltage.exposure: voltage.end_to_end_v for voltage in voltages}))


def _between(voltage: NormalVoltage, places_km: Floats) -> Floats | float:
    """Returns the EMF between each two places. A source without places counts in full between any two."""
    if not voltage.along_pipe:
        return voltage.volts
    return np.asarray(np.max([emf.between(places_km) for emf in voltage.along_pipe], axis=0))
