"""The network solver agrees with a plain dense solve."""

import math

import numpy as np
import pytest

from engine.case.connection import Operation
from engine.propagation import elimination
from engine.propagation.band import Band
from engine.propagation.connectable import DETUNINGS_PCT, MOST_KVAR, connectable_kvar
from engine.propagation.equations import Equations
from engine.propagation.situations import OperatedNetwork
from engine.propagation.survey import survey
from engine.propagation.sweeps import amperes, impedance, signal
from engine.propagation.topology import Topology
from tests.support.listeners import overheard
from tests.support.networks import (
    LINE,
    LOAD,
    dense_matrix,
    dense_solution,
    network_of,
    random_tables,
    rows,
    town,
)

HZ = np.array([110, 216.67, 420, 1050, 2500, 6000])


def equations_of(tables, bus, drive="parallel"):
    network = network_of(**tables)
    return Equations(Topology.of(network), network.bus(bus), drive)


@pytest.fixture
def without_fall_back(monkeypatch):
    """The rounds must get it right themselves, without the solver that pivots."""
    monkeypatch.delattr(Equations, "factorised")


@pytest.fixture
def in_rounds(monkeypatch):
    """Even a few nodes are eliminated in rounds, as only those of a large network otherwise are."""
    monkeypatch.setattr(elimination, "_LEAST_ROUND_ENTRIES", 0)


@pytest.mark.usefixtures("without_fall_back", "in_rounds")
@pytest.mark.parametrize("chained", [0.2, 0.95])
@pytest.mark.parametrize("ties", [0, 4, 40])
@pytest.mark.parametrize("seed", range(3))
def test_random_meshed_networks(seed, ties, chained):
    tables = random_tables(seed, 60, ties, chained)
    equations = equations_of(tables, "0")
    found = signal(equations, HZ, 0.25)
    ohm = impedance(equations, 17, HZ, 0.25)
    for column, hz in enumerate(HZ):
        levels, current = dense_solution(tables, hz, "0", 0.25)
        assert found.ratio[:, column] == pytest.approx(levels, rel=1e-6)
        assert amperes(found.admittance[column], 1, 20) == pytest.approx(abs(current), rel=1e-6)
        # The transmitter shorts row 1. Without that row, row 17 becomes row 16.
        matrix, _row_of, _kv = dense_matrix(tables, hz, 0.25)
        others = np.delete(np.delete(matrix, 1, axis=0), 1, axis=1)
        assert ohm[column] == pytest.approx(np.linalg.inv(others)[16, 16], rel=1e-6)


@pytest.mark.parametrize("seed", range(4))
def test_at_the_sharpest_resonance(seed):
    tables = random_tables(seed, 40, 5)
    sweep = np.linspace(200, 3000, 3000)
    tables["lines"] = [line | {"r_ohm_per_km": 0.0001} for line in tables["lines"]]
    found = signal(equations_of(tables, "0"), sweep, 0)
    column = found.ratio.max(axis=0).argmax()
    assert found.ratio[:, column].max() > 20
    assert found.ratio[:, column] == pytest.approx(dense_solution(tables, sweep[column], "0", 0)[0], rel=1e-4)


@pytest.mark.usefixtures("in_rounds")
def test_a_vanishing_pivot_is_caught_and_solved_again(monkeypatch):
    """At 250 Hz, the capacitor at B cancels its two lines."""
    ring = [
        (1, "T", "A", 1, 1, 1, 0),
        (2, "A", "B", 1, 0, 4, 0),
        (3, "B", "C", 1, 0, 4, 0),
        (4, "C", "T", 2, 1, 1, 0),
    ]
    tables = {
        "buses": rows(("bus", "kv"), *((bus, 20) for bus in "TABC")),
        "lines": rows(LINE, *ring),
        "transformers": [],
        "loads": rows(LOAD, ("B", 0, 1, 8000)),
    }
    solved_again = []
    factorised = Equations.factorised

    def recording(equations, coefficients, column):
        solved_again.append(column)
        return factorised(equations, coefficients, column)

    monkeypatch.setattr(Equations, "factorised", recording)
    found = signal(equations_of(tables, "T"), np.array([200.0, 250]))
    assert len(solved_again) == 1
    assert found.ratio[:, 1] == pytest.approx(dense_solution(tables, 250, "T")[0], abs=1e-6)


def test_series_injection_equals_a_source_behind_the_supply():
    tables = town()
    found = signal(equations_of(tables, "MV", "series"), HZ)
    for column, hz in enumerate(HZ):
        supply = (400 / 2000 + 0.12 * 400 / 40) * hz / 50 * (0.1 + 1j)
        levels, current = dense_solution(tables, hz, "MV")
        # The admittance of the network without its supply, from the current for 1 % of 20 kV.
        rest = current / (200 / math.sqrt(3)) - 1 / supply
        assert found.ratio[1:, column] == pytest.approx(levels[1:] / abs(1 + supply * rest), rel=1e-6)
        assert found.admittance[column] / 400 == pytest.approx(abs(rest / (1 + supply * rest)), rel=1e-6)


def operated(**operation):
    return OperatedNetwork(network_of(**town()), Operation(transmitter_bus="MV", **operation), 1)


def test_the_short_circuit_power_follows_from_the_supply():
    ohm = (400 / 2000 + 0.12 * 400 / 40) * (0.1 + 1j) + 9 * (0.3 + 0.38j)
    assert operated().short_circuit_mva(2) == pytest.approx(400 / abs(ohm))


@pytest.mark.parametrize("hz", [216.67, 1050])
@pytest.mark.parametrize("bus", ["A", "B", "S"])
def test_the_connectable_kvar_are_where_the_first_bus_leaves_its_band(bus, hz):
    network = operated()
    least, most = 0.6, 4
    row = network.network.bus(bus)
    (found,) = connectable_kvar(network, np.array([row]), hz, 2, Band(np.full(7, least), most))

    def holds(kvar, detuning):
        capacitor = 1000 * network.network.buses.kv[row] ** 2 / kvar / (1 - detuning / 100)
        ohm = capacitor * (hz / 50 * detuning / 100 * (1 / 30 + 1j) - 50j / hz)
        levels = 2 * np.array(
            [dense_solution(town(), hz, "MV", load, {bus: 1 / ohm})[0][1:] for load in (0.25, 1)]
        )
        return least <= levels.min() and levels.max() <= most

    for kvar, detuning in zip(found, DETUNINGS_PCT, strict=True):
        assert all(holds(each, detuning) for each in np.linspace(0.01, kvar, 8))
        assert kvar == MOST_KVAR or not holds(kvar + 1.01, detuning)


def test_a_survey_tells_how_far_each_of_its_steps_has_come():
    with overheard() as heard:
        survey(operated(), [216.67], 2, lambda hz, kv: Band(np.ones(len(kv)), 9))
    counts = {}
    for step in heard.steps:
        counts.setdefault(step.doing.render(), []).append((step.done, step.total))
    # One switching state at two loads, and six buses.
    assert counts["Calculating the levels at 216.67 Hz"] == [(0, 2), (1, 2), (2, 2)]
    assert counts["Seeking the room for capacitors at 216.67 Hz"] == [(0, 12), (6, 12), (12, 12)]


def test_a_survey_without_coordinates_gives_each_bus_its_own_place_and_distance():
    found = survey(operated(), [216.67], 2, lambda hz, kv: Band(np.ones(len(kv)), 9))
    assert dict(zip(found.ids, found.km, strict=True)) == {
        "MV": 0,
        "A": 9,
        "B": 15,
        "C": 8,
        "L": 15,
        "S": 15.2,
    }
    assert len(set(map(tuple, found.places))) == 6
    assert found.levels[0].heavy_pct == pytest.approx(
        2 * dense_solution(town(), 216.67, "MV")[0][1:], abs=1e-4
    )
