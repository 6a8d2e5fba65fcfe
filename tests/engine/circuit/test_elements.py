"""Element models against the figures printed in the sources."""

import math

import numpy as np
import pytest

from engine.circuit.elements import resonance_hz
from engine.circuit.tree import admittance_in, fully_on
from tests.cases import bank, blocking, generator, inverter, line, load, transformer
from tests.engine.plants import circuit_of


def ohm(equipment, kv, hz):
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
