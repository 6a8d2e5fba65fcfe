"""The voltages that the sources induce, in a fault and in normal operation."""

import cmath
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats
from engine.case.interference.currents import NormalOperation, ShortCircuit
from engine.case.interference.guide_values import is_railway_frequency
from engine.interference.diagrams import fitted
from engine.interference.exposure import Exposure, Method
from engine.interference.integral import CouplingCells
from engine.interference.pipe_emf import EmfAlong, worst_fault_on_pipe
from engine.interference.reduction import Screening
from engine.interference.sheath import SheathState, has_steel, steel_sheath, without_steel
from engine.interference.short_circuits import WorstShortCircuit, worst_fault
from engine.interference.three_phase import three_phase_cells
from engine.interference.traction import traction_cells, traction_of

EXPECTATION = 0.7


@dataclass(frozen=True)
class Voltage:
    exposure: Exposure
    volts: float  # what is judged; on a pipeline, the greatest between any two places
    end_to_end_v: float  # on a telecom line, the same
    calculated_v: float  # induced, before a measurement or an earth potential rise
    current_ka: float
    sheath: SheathState
    fault: WorstShortCircuit | None = None
    measured_v: float | None = None  # scaled to the real current
    replaced_v: float = 0  # calculated from end to end, which a measurement replaces
    along_pipe: Sequence[EmfAlong] = ()  # in normal operation, for each way in which the current may flow


def expectation(exposure: Exposure) -> float:
    """The factor w of a fault (SfB TE 1 (2024), 1.2)."""
    source, target = exposure.source, exposure.case.target
    of_pipeline = target.type == "pipeline" or target.serves_pipeline
    applies = source.type == "railway" or (of_pipeline and not is_railway_frequency(source.frequency_hz))
    return EXPECTATION if applies else 1


def fault_voltage(exposure: Exposure, fault: ShortCircuit, method: Method, screening: Screening) -> Voltage:
    """The voltage of the source's worst fault, with its earth potential rise."""
    fault, weight, sheath = fitted(exposure, fault), expectation(exposure), SheathState(screening)
    if has_steel(exposure, screening):
        bare_v = weight * worst_fault(exposure, fault, method, without_steel(screening)).volts
        v_per_km = bare_v / exposure.target_length_km
        sheath = steel_sheath(exposure, screening, v_per_km, v_per_km)
    worst = whole = worst_fault(exposure, fault, method, sheath.screening)
    if exposure.case.target.type == "pipeline":
        worst = worst_fault_on_pipe(exposure, fault, whole, method, sheath.screening)
    measured_v = _measured_v(fault, whole.current_ka if whole.volts else 0)
    end_to_end_v = weight * whole.volts if measured_v is None else measured_v
    # A measurement is from end to end, so what a part of a pipe has beyond that is added to it.
    greatest_v = end_to_end_v + weight * (worst.volts - whole.volts)
    return Voltage(
        exposure,
        volts=with_potential_rise(greatest_v, fault),
        end_to_end_v=with_potential_rise(end_to_end_v, fault),
        calculated_v=weight * worst.volts,
        current_ka=worst.current_ka,
        sheath=sheath,
        fault=worst,
        measured_v=measured_v,
        replaced_v=weight * whole.volts,
    )


def with_potential_rise(induced_v: float, fault: ShortCircuit) -> float:
    """The greatest of the geometric sum (SfB TE 3 (2005), 6.1.1) and of each part alone.

    The sum holds only where the rise is felt, so an opposed rise must not hide the induced voltage.
    """
    rise_v = fault.earth_potential_rise_v or 0
    together_v = abs(induced_v + cmath.rect(rise_v, math.radians(fault.potential_angle_deg or 0)))
    return max(together_v, induced_v, rise_v)


def normal_voltages(
    exposures: Sequence[Exposure],
    method: Method,
    screening: Screening,
    instead: Mapping[Exposure, NormalOperation] | None = None,
) -> dict[Exposure, Voltage]:
    """Those of the sources whose normal operation can be calculated or was measured.

    `instead` holds currents to be tried in place of some sources' own.
    """
    known = {
        each: fitted(each, normal)
        for each in exposures
        if (normal := (instead or {}).get(each, each.source.normal))
        if each.source.type == "railway" or normal.phases_m or normal.measured_v is not None
    }
    sheaths = dict.fromkeys(known, SheathState(screening))
    if steel := [each for each in known if has_steel(each, screening)]:
        # All sources act on the sheath at once.
        bare = SheathState(without_steel(screening))
        shares = {
            each: _normal_voltage(each, normal, method, bare).calculated_v / each.target_length_km
            for each, normal in known.items()
        }
        sheaths |= {
            each: steel_sheath(each, screening, shares[each], float(_added(shares))) for each in steel
        }
    return {each: _normal_voltage(each, normal, method, sheaths[each]) for each, normal in known.items()}


def total_normal_v(voltages: Sequence[Voltage]) -> float:
    """The voltage of all sources together. On a pipeline, it is the greatest between any two places."""
    own = [along.telling_places_km() for each in voltages for along in each.along_pipe]
    if len(voltages) < 2 or not own:
        return float(_added({each.exposure: each.volts for each in voltages}))
    places_km = np.unique(np.concatenate(own))
    by_pair = {each.exposure: _between(each, places_km) for each in voltages}
    return max(float(_added(by_pair).max()), end_to_end_normal_v(voltages))


def end_to_end_normal_v(voltages: Sequence[Voltage]) -> float:
    """The voltage of all sources together, from one end of the target to the other."""
    return float(_added({each.exposure: each.end_to_end_v for each in voltages}))


def normal_cells(
    exposure: Exposure, normal: NormalOperation, method: Method, screening: Screening
) -> CouplingCells:
    """The exposure's cells, each with the volts that normal operation induces in it."""
    if exposure.source.type == "railway":
        traction = traction_of(exposure, fitted(exposure, normal), method, screening)
        return traction_cells(exposure, traction, traction.current_ka, method, screening)
    if normal.phases_m:
        return three_phase_cells(exposure, normal, screening).times(normal.current_ka or 0)
    return exposure.cells("te1", "far", screening).times(0)


def _normal_voltage(
    exposure: Exposure, normal: NormalOperation, method: Method, sheath: SheathState
) -> Voltage:
    on_pipe, screening = exposure.case.target.type == "pipeline", sheath.screening
    if exposure.source.type == "railway":
        traction = traction_of(exposure, normal, method, screening)
        whole_v = traction.volts
        current_ka = float(traction.current_ka[np.abs(traction.v_per_ka) > 1e-9].max(initial=0))
        # Nothing compensates between two places on one side of a feed boundary.
        currents = np.unique([*traction.directed_ka, *traction.uncompensated_ka], axis=0) if on_pipe else ()
        ways = [traction_cells(exposure, traction, each, method, screening) for each in currents]
    else:
        cells = normal_cells(exposure, normal, method, screening)
        whole_v, current_ka = float(abs(cells.v_per_ka.sum())), normal.current_ka or 0
        ways = [cells] if on_pipe else []
    along_pipe = [EmfAlong.of(each, exposure.drawn_length_km) for each in ways]
    calculated_v = max([whole_v, *(each.greatest_v for each in along_pipe)])
    measured_v = _measured_v(normal, current_ka)
    end_to_end_v = whole_v if measured_v is None else measured_v
    # Neither typed sections nor a measurement say where they lie against another source's.
    has_places = exposure.route and measured_v is None
    return Voltage(
        exposure,
        volts=end_to_end_v + (calculated_v - whole_v),
        end_to_end_v=end_to_end_v,
        calculated_v=calculated_v,
        current_ka=current_ka,
        sheath=sheath,
        measured_v=measured_v,
        replaced_v=whole_v,
        along_pipe=along_pipe if has_places else (),
    )


def _between(voltage: Voltage, places_km: Floats) -> Floats | float:
    if not voltage.along_pipe:
        return voltage.volts
    return np.asarray(np.max([each.between(places_km) for each in voltage.along_pipe], axis=0))


def _added(volts: Mapping[Exposure, Floats | float]) -> Floats:
    """Railways (TE 3, annex 2) and frequencies add as squares, and circuits as the case says (TE 1, 5.1)."""
    squared: Floats | float = 0.0
    for is_low in (False, True):
        own = [each for each in volts if is_railway_frequency(each.source.frequency_hz) == is_low]
        railways = sum(volts[each] ** 2 for each in own if each.source.type == "railway") ** 0.5
        power = 2 if any(each.case.squares_add for each in own) else 1
        circuits = sum(volts[each] ** power for each in own if each.source.type != "railway") ** (1 / power)
        squared = squared + (railways + circuits) ** 2
    return np.asarray(np.sqrt(squared))


def _measured_v(currents: ShortCircuit | NormalOperation, current_ka: float) -> float | None:
    """Scaled to the real current (SfB TE 3 (2005), 6.1.1), or to the greatest where none couples."""
    if currents.measured_v is None or currents.measured_at_a is None:
        return None
    return currents.measured_v * 1000 * (current_ka or currents.greatest_ka) / currents.measured_at_a
