"""The search for the worst state, against the second solver and closed forms. The plants are at 20 kV."""

import numpy as np
import pytest

from engine.circuit.outline import hull_indices
from engine.circuit.switching import settings_of
from engine.circuit.tree import admittance_in
from engine.circuit.worst_case import greatest_admittance
from tests.engine import oracle
from tests.engine.plants import circuit_of, random_plant
from tests.support.cases import bank, line, load, motor, six_transformers, transformer


@pytest.mark.parametrize("most_points", [1, 1 << 16], ids=["searched", "multiplied out"])
@pytest.mark.parametrize("seed", range(60))
def test_equals_brute_force(seed, most_points):
    equipment, hz = random_plant(seed)
    circuit = circuit_of(equipment)
    worst = greatest_admittance(circuit, hz, most_points)
    assert worst.exact
    assert 400 / worst.ceiling == pytest.approx(oracle.least_ohm(equipment, 20, hz), rel=2e-5)
    assert admittance_in(circuit, [worst.state], np.array([hz]))[0, 0] == pytest.approx(worst.admittance)


@pytest.mark.parametrize("seed", range(60))
def test_a_search_cut_short_stays_on_the_safe_side(seed):
    equipment, hz = random_plant(seed)
    worst = greatest_admittance(circuit_of(equipment), hz, most_points=1, effort=0)
    truth = 400 / oracle.least_ohm(equipment, 20, hz)
    assert abs(worst.admittance) * (1 - 1e-7) <= truth <= worst.ceiling * (1 + 1e-7)


@pytest.mark.parametrize("seed", range(15))
def test_the_order_of_equipment_changes_nothing(seed):
    def mirrored(equipment):
        return [
            {**e, "equipment": mirrored(e["equipment"])} if "equipment" in e else e for e in equipment[::-1]
        ]

    equipment, hz = random_plant(seed)
    one, other = (greatest_admittance(circuit_of(e), hz).ceiling for e in (equipment, mirrored(equipment)))
    assert one == pytest.approx(other, rel=2e-5)


def _best_sum(branches):
    """The greatest |sum|, by trying 20,000 directions: each branch goes as far as it can along each."""
    directions = np.exp(1j * np.linspace(-np.pi / 2, np.pi / 2, 20_000))[:, None]
    return sum((branch * directions.conj()).real.max(axis=1) for branch in branches).max()


def test_six_transformers_are_exact():
    equipment = six_transformers()
    worst = greatest_admittance(circuit_of(equipment), 216.67)
    branches = [np.unique(oracle.admittances([each], 20, 216.67)) for each in equipment]
    assert worst.exact
    assert worst.ceiling / 400 == pytest.approx(_best_sum(branches), rel=1e-7)


@pytest.mark.parametrize("hz", [167, 183.33, 216.67, 283.33])
def test_six_transformers_behind_a_cable_are_exact(hz):
    assert greatest_admittance(circuit_of([line(*six_transformers(), km=3, c_nf_per_km=400)]), hz).exact


def test_thirty_two_unequal_steps_reach_the_closed_form():
    """With 2³² outputs the bank is as good as continuous, and can cancel the transformer's reactance."""
    steps = [5 + 1.618**step % 40 for step in range(32)]
    worst = greatest_admittance(circuit_of([transformer(bank(steps, 0), kva=1000, uk=6)]), 383.33)
    resistance = 0.1 * 0.06 * 383.33 / 50
    assert worst.exact
    assert 1 / worst.ceiling == pytest.approx(resistance, rel=2e-5)


def test_a_split_bank_reports_the_steps_that_give_its_value():
    steps = [round(5 + 1.618**step % 40, 3) for step in range(18)]
    worst = greatest_admittance(circuit_of([transformer(bank(steps, 7), load(50), motor(30))]), 175)
    of_bank, of_load, of_motor = settings_of(worst.state)
    chosen = [bank([steps[n - 1] for n in of_bank.steps_on], 7, switching="fixed")]
    chosen.append(load(of_load.power_kw, min_power_kw=of_load.power_kw))
    assert of_motor.running == 0
    assert oracle.least_ohm([transformer(*chosen)], 20, 175) == pytest.approx(400 / abs(worst.admittance))


@pytest.mark.parametrize(
    ("points", "corners"),
    [
        ([0, 1, 1 + 1j, 0.5 + 0.5j, 1j], {0, 1, 1 + 1j, 1j}),
        ([1, 3, 2], {1, 3}),
        ([2j, 2j], {2j}),
    ],
)
def test_hull_names_its_corners(points, corners):
    points = np.array(points, dtype=complex)
    found = points[hull_indices(points)]
    assert set(found) == corners
    assert len(found) == len(corners)
    assert (found.conj() * np.roll(found, -1)).imag.sum() >= 0
