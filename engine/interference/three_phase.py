"""The voltage of a three-phase line in normal operation (SfB TE 1 (2024), 5)."""

from collections.abc import Sequence

import numpy as np

from engine.arrays import Complexes, Floats
from engine.case.interference.currents import EarthWire, NormalOperation
from engine.interference.cells import CouplingCells
from engine.interference.earth_return import MU_0, Soil, line_ohm_per_km, soil_term
from engine.interference.exposure import Exposure
from engine.interference.reduction import Screening

_PHASE_CURRENTS = np.exp(-2j * np.pi / 3) ** np.arange(3)  # of L1 to L3, as shares of the current
# Gauss's rule with three points, over a section.
_GAUSS_SHARES = 0.5 + np.array([-1, 0, 1]) * np.sqrt(0.15)
_GAUSS_WEIGHTS = np.array([5, 8, 5]) / 18
_LEAST_M = 0.001


def three_phase_cells(exposure: Exposure, normal: NormalOperation, screening: Screening) -> CouplingCells:
    """Returns the coupling in V/kA, cell by cell and with its reduction factors.

    It goes by sections under either method, since the field of three phases stays close to their line.
    """
    fine = exposure.fine
    coupling = three_phase_v_per_ka_km(
        fine.start_m,
        fine.end_m,
        exposure.case.target.height_m,
        normal.phases_m or [],
        normal.earth_wires,
        exposure.source.frequency_hz,
        exposure.soil,
    )
    factors = exposure.fine_places.factors("balanced", screening)
    return CouplingCells.of_sections(fine, coupling * fine.length_km * factors.used)


def three_phase_v_per_ka_km(
    start_m: Floats,
    end_m: Floats,
    height_m: float,
    phases_m: Sequence[Sequence[float]],
    earth_wires: Sequence[EarthWire],
    frequency_hz: float,
    soil: Soil,
) -> Complexes:
    """Returns the mean coupling in V/(kA·km) of short sections, whose ends lie this far right of the axis.

    It sums Carson's coupling to the three symmetrical currents and to those that they drive in the earth
    wires. The direct distance is averaged in closed form, since a section may pass right by a conductor.
    """
    places = [*phases_m, *(wire.position_m for wire in earth_wires)]
    currents = [*_PHASE_CURRENTS, *_earth_wire_currents(phases_m, earth_wires, frequency_hz, soil)]
    samples_m = start_m[:, None] + (end_m - start_m)[:, None] * _GAUSS_SHARES
    total = np.zeros(len(start_m), dtype=np.complex128)
    for (right_m, above_m), current in zip(places, currents, strict=True):
        of_soil = soil_term(samples_m - right_m, (above_m, height_m), frequency_hz, soil)
        direct = _mean_log_distance(start_m - right_m, end_m - right_m, above_m - height_m)
        mean_soil = (of_soil * _GAUSS_WEIGHTS).sum(axis=1)
        total += current * (mean_soil - direct)
    return 1e6j * frequency_hz * MU_0 * total


def _earth_wire_currents(
    phases_m: Sequence[Sequence[float]], wires: Sequence[EarthWire], frequency_hz: float, soil: Soil
) -> Complexes:
    """Returns the currents at which no voltage remains along any earth wire, as shares of a phase's."""
    if not wires:
        return np.zeros(0, dtype=np.complex128)

    def ohm_per_km(wire: EarthWire, place: Sequence[float]) -> complex:
        """Returns the wire's coupling to a conductor at that place, or at its own place its impedance."""
        right_m, above_m = wire.position_m
        other_right_m, other_above_m = place
        is_own = list(place) == wire.position_m
        apart_m = np.array(wire.gmr_mm / 1000 if is_own else other_right_m - right_m)
        coupling = complex(line_ohm_per_km(apart_m, (above_m, other_above_m), frequency_hz, soil))
        return coupling + wire.r_ohm_per_km if is_own else coupling

    to_phases = np.array([[ohm_per_km(wire, phase) for phase in phases_m] for wire in wires])
    to_wires = np.array([[ohm_per_km(wire, other.position_m) for other in wires] for wire in wires])
    return np.asarray(np.linalg.solve(to_wires, -to_phases @ _PHASE_CURRENTS), dtype=np.complex128)


def _mean_log_distance(start_m: Floats, end_m: Floats, vertical_m: float) -> Floats:
    """Returns the mean of ln √(x² + d²) between two values of x, where d is the vertical distance."""
    d = max(abs(vertical_m), _LEAST_M)

    def integral(x: Floats) -> Floats:
        return np.asarray(x * (np.log(np.hypot(x, d)) - 1) + d * np.arctan(x / d))

    # A parallel section keeps the value in its middle, since its mean would be 0/0.
    mean = np.log(np.hypot((start_m + end_m) / 2, d))
    width_m = end_m - start_m
    np.divide(integral(end_m) - integral(start_m), width_m, out=mean, where=np.abs(width_m) > _LEAST_M)
    return np.asarray(mean)
