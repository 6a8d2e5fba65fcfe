"""The envelope of a sweep, against the second solver's result for every state."""

import numpy as np
import pytest

from engine.circuit.envelope import envelope
from engine.circuit.tree import admittance_table
from tests.engine import oracle
from tests.engine.plants import circuit_of, random_plant
from tests.support.cases import six_transformers

FREQUENCIES = np.geomspace(50, 2500, 13)


def _brute_force(equipment):
    """The least and greatest impedance per unit, and the least and greatest phase, at each frequency."""
    rows = []
    for hz in FREQUENCIES:
        admittances = oracle.admittances(equipment, 20, hz)
        impedances = 1 / admittances[admittances != 0] / 400
        phases = np.degrees(np.angle(impedances))
        rows.append([abs(impedances).min(), abs(impedances).max(), phases.min(), phases.max()])
    return np.array(rows).T


@pytest.mark.parametrize("seed", range(25))
def test_equals_brute_force(seed):
    equipment, _ = random_plant(seed)
    least, greatest, least_phase, greatest_phase = _brute_force(equipment)
    curves = envelope(circuit_of(equipment), FREQUENCIES, most_exact_states=100_000)
    assert not curves.bound
    assert curves.least == pytest.approx(least, rel=1e-5)
    assert curves.greatest == pytest.approx(greatest, rel=1e-5)
    assert curves.least_phase_deg == pytest.approx(least_phase, abs=1e-3)
    assert curves.greatest_phase_deg == pytest.approx(greatest_phase, abs=1e-3)


@pytest.mark.parametrize("seed", range(40))
def test_an_enclosure_holds_every_state(seed):
    equipment, _ = random_plant(seed)
    least, greatest, least_phase, greatest_phase = _brute_force(equipment)
    curves = envelope(circuit_of(equipment), FREQUENCIES, most_exact_states=0)
    assert curves.bound
    assert (curves.least <= least * (1 + 1e-6)).all()
    assert (curves.greatest >= greatest * (1 - 1e-6)).all()
    assert (curves.least_phase_deg <= least_phase + 1e-3).all()
    assert (curves.greatest_phase_deg >= greatest_phase - 1e-3).all()


def test_the_enclosure_of_parallel_transformers_is_tight():
    """64 directions miss the farthest point by at most 1 − cos(π/64) = 0.12 %."""
    equipment = six_transformers()[:2]
    curves = envelope(circuit_of(equipment), FREQUENCIES)
    assert curves.bound
    assert curves.least == pytest.approx(_brute_force(equipment)[0], rel=0.0013)


@pytest.mark.parametrize("seed", range(25))
def test_a_passive_network_has_no_negative_resistance(seed):
    assert admittance_table(circuit_of(random_plant(seed)[0]), FREQUENCIES).real.min() >= 0
