"""Per-phase models of the equipment over frequency.

Everything is per unit of 1 MVA: an impedance is ohms over U² in kV², and an admittance is its inverse.
A transformer's ideal nominal ratio then drops out.
"""

import math
from dataclasses import dataclass
from typing import assert_never

import numpy as np
from numpy.typing import ArrayLike

from engine.arrays import Complexes, Floats, Indices
from engine.case.base_element import MAINS_HZ
from engine.case.elements import BlockingCircuit, Line, Transformer
from engine.case.faults import format_path
from engine.case.loads import Lighting, MeasuredImpedance
from engine.case.machines import Machine
from engine.case.places import Place
from engine.circuit.deviation import AS_RATED, Deviation
from engine.wording import Phrase, phrase

GRID_R_OVER_X = 0.1
# "Without losses" keeps this much, so that an exact resonance is a tiny impedance and no division by zero.
LEAST_LOSS = 1e-9
_END_ROW_REACH = 0.01  # the first and last rows of a measured impedance hold this share beyond the table
_ROUNDING = 1e-9
_MOST_SQUARE_FOR_SERIES = 0.002  # up to this x², four terms give tanh x / x within 1e-12


class UnsolvableError(Exception):
    """The circuit cannot be calculated as it is described.

    `wording` says who must do what, and `missing` holds the paths of the case's fields that would help.
    """

    def __init__(self, wording: Phrase, *missing: str) -> None:
        super().__init__(wording.render())
        self.wording = wording
        self.missing = missing


@dataclass(frozen=True)
class TwoPort:
    """A series element that is the same from either end. Each array has an entry for each frequency.

    It turns an admittance Y at its far end into (gain · Y + opened) / (1 + shorted · Y) at its near end.
    Real equipment has a gain of 1. With another gain the same formula is a general Möbius map, which `feed`
    uses for ratios of voltages.
    """

    shorted: Complexes  # its impedance with the far end shorted
    opened: Complexes  # its admittance with the far end open
    gain: Complexes | None = None  # None stands for 1

    @classmethod
    def in_series(cls, impedance: Complexes) -> "TwoPort":
        """A plain series impedance, with nothing across it."""
        return cls(impedance, np.zeros_like(impedance))

    def input_admittance(self, far: Complexes) -> Complexes:
        """The admittance at the near end, with `far` at the other. Both are frequencies × states."""
        passed = far if self.gain is None else self.gain[:, None] * far
        return (passed + self.opened[:, None]) / (1 + self.shorted[:, None] * far)

    @property
    def open_ratio(self) -> Floats:
        """Far voltage over near voltage with the far end open, in magnitude: |1 / cosh γl|."""
        return np.asarray(np.sqrt(np.abs(1 - self.shorted * self.opened)))

    def rows(self, index: slice | Indices) -> "TwoPort":
        """The two-port with only these entries of its arrays."""
        gain = None if self.gain is None else self.gain[index]
        return TwoPort(self.shorted[index], self.opened[index], gain)


def resonance_hz(detuning_pct: float) -> float:
    """Series resonance of a detuned capacitor step (PNE 33 3430-6:2011, 4.2, eq. 17)."""
    return MAINS_HZ / math.sqrt(detuning_pct / 100)


def grid_impedance(short_circuit_mva: float, frequency_hz: Floats) -> Complexes:
    """The impedance of the upstream grid (PNE 33 3430-6:2011, 10, eq. 6 and 7)."""
    return _inductive(1 / short_circuit_mva, GRID_R_OVER_X, frequency_hz)


def transformer_port(transformer: Transformer, frequency_hz: Floats, lossless: bool = False) -> TwoPort:
    """The short-circuit impedance of all its units in parallel (PNE 33 3430-6:2011, 10, eq. 8 and 9)."""
    rated_mva = transformer.count * transformer.rated_kva / 1000
    reactance = transformer.uk_pct / 100 / rated_mva
    r_over_x = 0 if lossless else transformer.r_over_x
    return TwoPort.in_series(_inductive(reactance, r_over_x, frequency_hz))


def line_port(line: Line, kv: float, frequency_hz: Floats, lossless: bool = False) -> TwoPort:
    """The exact distributed line (PNE 33 3430-6:2011, 10, eq. 13 to 15), written to stay finite at C = 0."""
    reactance = line.x_ohm_per_km * frequency_hz / MAINS_HZ
    resistance = np.maximum(0 if lossless else line.r_ohm_per_km, LEAST_LOSS * (1 + reactance))
    series = (resistance + 1j * reactance) * line.length_km / line.count / kv**2
    shunt = 2j * np.pi * frequency_hz * line.c_nf_per_km * 1e-9 * line.length_km * line.count * kv**2
    correction = _tanh_ratio(series * shunt)
    return TwoPort(series * correction, shunt * correction)


def nodal_admittances(series: Complexes, shunt: Complexes) -> tuple[Complexes, Complexes]:
    """A line's own and mutual entries in a nodal matrix: coth γl / Z₀ and −1 / (Z₀ sinh γl).

    `series` and `shunt` are the impedance and the admittance of its whole length. With t = tanh (γl/2),
    the entries are (t² + 1) / (2 Z₀ t) and (t² − 1) / (2 Z₀ t). A network has thousands of lines, so each
    step overwrites an array that is no longer needed.
    """
    square = series * shunt
    square *= 0.25  # (γl/2)²
    ratio = _tanh_ratio(square)  # t / (γl/2)
    square *= ratio
    square *= ratio  # t²
    ratio *= series  # 2 Z₀ t
    through = np.reciprocal(ratio, out=ratio)
    square *= through
    own = square + through
    mutual = np.subtract(square, through, out=square)
    return own, mutual


def _tanh_ratio(square: Complexes) -> Complexes:
    """tanh x / x from x². Most lines are so short that its series is exact, and far quicker."""
    ratio = square * (-17 / 315)
    for coefficient in (2 / 15, -1 / 3):
        ratio += coefficient
        ratio *= square
    ratio += 1
    # Looking at the real and imaginary parts first spares the magnitudes where no line is long.
    parts = np.ascontiguousarray(square).view(np.float64)
    if max(parts.max(initial=0), -parts.min(initial=0)) > _MOST_SQUARE_FOR_SERIES:
        long = np.abs(square) > _MOST_SQUARE_FOR_SERIES
        angle = np.sqrt(square[long])
        ratio[long] = np.tanh(angle) / angle
    return np.asarray(ratio)


def skin_factor(skin_hz: Floats, frequency_hz: Floats) -> Floats:
    """The factor by which the skin effect raises a resistance (Goldstein 1954, eq. 6).

    It is (d/s + 1)/4 and at least 1, for a conductor of diameter d and a skin depth s. `skin_hz` is the
    frequency at which the two are equal, or 0 for a conductor without skin effect.
    """
    diameter_over_depth = np.sqrt(frequency_hz / np.where(skin_hz > 0, skin_hz, np.inf))
    return np.maximum((diameter_over_depth + 1) / 4, 1)


def blocking_capacitance_uf(circuit: BlockingCircuit) -> float:
    """The capacitance per phase that tunes the circuit's reactor: C = 1 / (ω² L)."""
    return 1e9 / ((2 * math.pi * circuit.tuned_hz) ** 2 * circuit.inductance_mh)


def blocking_port(circuit: BlockingCircuit, kv: float, frequency_hz: Floats) -> TwoPort:
    """A lossy reactor beside the capacitor that tunes it (TOR D3 V2.1, 5; PNE 33 3430-6:2011, 5)."""
    omega = 2 * np.pi * frequency_hz
    reactor_ohm = omega * circuit.inductance_mh / 1000 * (1 / circuit.quality_factor + 1j)
    capacitor_siemens = 1j * omega * blocking_capacitance_uf(circuit) * 1e-6
    ohm = 1 / (1 / reactor_ohm + capacitor_siemens)
    return TwoPort.in_series(np.asarray(ohm / kv**2, dtype=np.complex128))


def machine_admittance(machine: Machine, reactance_factor: float, frequency_hz: Floats) -> Complexes:
    """The admittance of one running machine (TOR D3 V2.1, 8; PNE 33 3430-6:2011, 10, eq. 10 to 12)."""
    reactance = machine.subtransient_pct / 100 * reactance_factor / (machine.rated_kva / 1000)
    return 1 / _inductive(reactance, machine.r_over_x, frequency_hz)


def load_admittance_per_kw(cos_phi: float, frequency_hz: Floats) -> Complexes:
    """The admittance of 1 kW of load, as a resistance beside an inductance.

    The sources give no load model, so this one is ours.
    """
    tan_phi = math.tan(math.acos(cos_phi))
    return np.asarray((1 - 1j * tan_phi * MAINS_HZ / frequency_hz) / 1000)


def step_admittance_per_kvar(
    detuning_pct: float, quality_factor: float, frequency_hz: Floats, deviation: Deviation = AS_RATED
) -> Complexes:
    """The admittance of a capacitor behind its reactor that gives 1 kvar at the busbar.

    From TOR D3 V2.1, annex B, and PNE 33 3430-6:2011, 4.2.2, eq. 19 and 21.
    """
    order = frequency_hz / MAINS_HZ
    rated_capacitor_x = 1000 / (1 - detuning_pct / 100)  # at 50 Hz
    capacitor_x = rated_capacitor_x / deviation.capacitance / order
    reactor_x = order * rated_capacitor_x * detuning_pct / 100 * deviation.inductance
    resistance = np.maximum(reactor_x / quality_factor, LEAST_LOSS * capacitor_x)
    return np.asarray(1 / (resistance + 1j * (reactor_x - capacitor_x)))


def reactor_admittance_per_kvar(quality_factor: float, frequency_hz: Floats) -> Complexes:
    """The admittance of a shunt reactor that draws 1 kvar at 50 Hz."""
    return 1 / _inductive(1000, 1 / quality_factor, frequency_hz)


def lighting_admittance_per_kw(lighting: Lighting, frequency_hz: Floats) -> Complexes:
    """The admittance of 1 kW of discharge lamps with their ballasts.

    The circuits are those of TOR D3 V2.1, 4.4, figure 4-6, with the lamp as a resistance. The values are
    ours.
    """
    order = frequency_hz / MAINS_HZ
    tan_phi = math.tan(math.acos(lighting.cos_phi))
    lamp = 1000 * lighting.cos_phi**2
    inductive = 1 / (lamp * (1 + 1j * tan_phi * order))
    # The series capacitor has twice the choke's reactance, so that the lamp draws the same current.
    capacitive = 1 / (lamp * (1 + 1j * tan_phi * (order - 2 / order)))
    admittance: ArrayLike
    match lighting.ballast:
        case "uncompensated":
            admittance = inductive
        case "series":
            admittance = capacitive
        case "parallel":
            admittance = inductive + 1j * order * tan_phi / 1000
        case "duo":
            admittance = (inductive + capacitive) / 2
        case "electronic":
            return load_admittance_per_kw(1, frequency_hz)
        case _:
            assert_never(lighting.ballast)
    return np.asarray(admittance, dtype=np.complex128)


def measured_admittance(table: MeasuredImpedance, place: Place, frequency_hz: Floats) -> Complexes:
    """The admittance from a table of measurements, with R and X straight between its rows.

    Raises `UnsolvableError` for a frequency outside the table (PNE 33 3430-6:2011, 3).
    """
    low, high = table.frequency_hz[0], table.frequency_hz[-1]
    share_outside = np.abs(np.clip(frequency_hz, low, high) / frequency_hz - 1)
    if (share_outside > _END_ROW_REACH + _ROUNDING).any():
        wording = phrase(
            "The measured impedance {element} covers only {low} to {high} Hz, so it must be measured "
            "further.",
            element=place.designator,
            low=low,
            high=high,
        )
        raise UnsolvableError(wording, format_path((*place.path, "frequency_hz")))
    ohm = np.array(table.r_ohm) + 1j * np.array(table.x_ohm)
    return np.asarray(place.kv**2 / np.interp(frequency_hz, table.frequency_hz, ohm), dtype=np.complex128)


def _inductive(mains_reactance: float, r_over_x: float, frequency_hz: Floats) -> Complexes:
    """The impedance of an inductance whose resistance keeps the same ratio at every frequency."""
    return np.asarray(mains_reactance * frequency_hz / MAINS_HZ * (max(r_over_x, LEAST_LOSS) + 1j))
