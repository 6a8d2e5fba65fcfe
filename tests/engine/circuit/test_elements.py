"""Element models against the figures printed in the sources."""

import math

import numpy as np
import pytest

from engine.circuit.elements import resonance_hz
from engine.circuit.tree import admittance_in, fully_on
from tests.engine.plants import circuit_of
from tests.support.cases import bank, blocking, generator, inverter, line, load, transformer


def ohm(equipment, kv, hz):
    """The impedance of the equipment when all of it is on."""
    circuit = circuit_of(equipment, kv)
    return kv**2 / admittance_in(circuit, [fully_on(circuit)], np.array([float(hz)]))[0, 0]


@pytest.mark.parametrize(("detuning", "printed", "within"), [(7, 189, 0.5), (5, 223.61, 0.005)])
def test_resonance_of_a_detuned_step(detuning, printed, within):
    """TOR D3 V2.1, 4.2, and PNE 33 3430-6:2011, eq. 18."""
    assert resonance_hz(detuning) == pytest.approx(printed, abs=within)
    assert ohm([bank([50], detuning)], 0.4, resonance_hz(detuning)).imag == pytest.approx(0, abs=1e-9)


def test_power_station_of_pne_example_1():
    """PNE 33 3430-6:2011, 3.2, prints 8.6 + j86.1 Ω for the plant and 121.8 Ω with its line."""
    units = [transformer(generator(70_000), kva=70_000, uk=8, kv=10.5)] * 2
    assert ohm(units, 110, 216.6) == pytest.approx(8.6 + 86.1j, abs=0.05)
    assert abs(ohm([line(*units, km=20, r=0.347, x=0.4)], 110, 216.6)) == pytest.approx(121.8, abs=0.05)


@pytest.mark.parametrize("detuning", [0, 7, 14])
def test_a_step_gives_its_output_at_the_busbar(detuning):
    assert ohm([bank([50], detuning, quality_factor=1e9)], 0.4, 50) == pytest.approx(-3.2j)


def test_a_filter_resonates_where_it_is_tuned():
    harmonic_filter = {"type": "capacitor_bank", "steps_kvar": [50], "tuned_hz": [245]}
    assert ohm([harmonic_filter], 0.4, 245).imag == pytest.approx(0, abs=1e-9)


def test_an_open_cable_is_a_quarter_wave_short_circuit():
    """Goldstein's cable of 0.25 mH/km and 0.31 µF/km has a wavelength of 47.3 km at 2400 Hz."""
    quarter_km = 1 / (4 * 2400 * math.sqrt(0.25e-3 * 0.31e-6))
    constants = {"r": 0, "x": 0.025 * math.pi, "c_nf_per_km": 310}
    assert abs(ohm([line(km=quarter_km, **constants)], 20, 2400)) < 1e-5
    assert ohm([line(km=quarter_km / 2, **constants)], 20, 2400) == pytest.approx(-28.4j, abs=0.01)


def test_a_blocking_circuit_adds_q_times_its_reactance():
    steady = load(160, min_power_kw=160)
    reactance = 2 * math.pi * 200 * 0.001
    assert ohm([blocking(steady, hz=200, mh=1)], 0.4, 200) == pytest.approx(1 + reactance * (50 - 1j))


def test_an_inverter_is_its_filter_capacitor():
    assert ohm([inverter(100, filter_kvar=4)], 0.4, 200) == pytest.approx(-10j)


def test_a_capacitor_entered_at_its_own_rated_voltage():
    """80 kvar at 525 V with 7 % give 49.9 kvar at 400 V."""
    entered = bank([80], 7, capacitor_rated_kv=0.525, quality_factor=1e9)
    assert 160 / abs(ohm([entered], 0.4, 50)) == pytest.approx(49.9, abs=0.05)


@pytest.mark.parametrize(("connection", "uf"), [("delta", 308), ("star", 924)])
def test_a_step_entered_as_its_components(connection, uf):
    entered = {"type": "component_bank", "steps_uf": [uf], "reactors_mh": [0.77], "connection": connection}
    omega = 2 * math.pi * 200
    assert ohm([entered], 0.4, 200) == pytest.approx(
        omega * 0.77e-3 * (1 / 30 + 1j) + 1 / (1j * omega * 924e-6)
    )


def test_a_combined_step_is_its_two_branches():
    combined = bank([90], 5.67, second_detuning_pct=12.5, second_share_pct=60)
    assert ohm([combined], 0.4, 175) == pytest.approx(ohm([bank([36, 54], [5.67, 12.5])], 0.4, 175))


def lamps(ballast):
    return [{"type": "lighting", "power_kw": 16, "ballast": ballast}]


@pytest.mark.parametrize(
    ("ballast", "phase_deg"),
    [("uncompensated", 60), ("series", -60), ("parallel", 0), ("duo", 0), ("electronic", 0)],
)
def test_lamps_draw_their_power_at_50_hz(ballast, phase_deg):
    assert 0.16 / ohm(lamps(ballast), 0.4, 50) == pytest.approx(
        0.016 * (1 - 1j * math.tan(math.radians(phase_deg)))
    )


def test_only_parallel_compensation_makes_lamps_a_sink():
    """TOR D3 V2.1, figure 4-6."""
    assert abs(ohm(lamps("parallel"), 0.4, 1050)) < 1
    assert abs(ohm(lamps("series"), 0.4, 1050)) > 10


def test_a_measured_impedance_runs_straight_between_its_rows():
    table = {"type": "measured_impedance", "frequency_hz": [100, 300], "r_ohm": [2, 4], "x_ohm": [-10, 30]}
    assert ohm([table], 0.4, 150) == pytest.approx(2.5)
