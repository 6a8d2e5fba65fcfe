"""Taking the trees and chains out of a network leaves its levels and impedances as they are."""

import math
from dataclasses import replace

import numpy as np
import pytest

from engine.case.network import ShuntKind
from engine.propagation import reduction
from engine.propagation.equations import Equations
from engine.propagation.plain_lines import Lines, powers
from engine.propagation.reduction import Reduction
from engine.propagation.solution import Solution
from engine.propagation.sweeps import amperes, impedance, signal
from engine.propagation.topology import Topology
from tests.support.networks import LINE, LOAD, dense_matrix, dense_solution, network_of, random_tables, rows

HZ = np.array([110, 216.67, 420, 1050, 2500])


def cables(pairs, km=0.2):
    """A 20 kV network of these cables, with another load at each bus. The transmitter's bus is 0."""
    size = 1 + max(map(max, pairs))
    return {
        "buses": rows(("bus", "kv"), *((bus, 20) for bus in range(size))),
        "lines": rows(LINE, *((n, *pair, km * (1 + n % 3), 0.2, 0.12, 280) for n, pair in enumerate(pairs))),
        "transformers": [],
        "loads": rows(LOAD, *((bus, 5 + bus % 7, 0.95, 20 * (bus % 5 == 0)) for bus in range(size))),
    }


def path(*buses):
    return [(bus, buses[n + 1]) for n, bus in enumerate(buses[:-1])]


def equations_of(tables):
    network = network_of(**tables)
    return Equations(Topology.of(network), network.bus("0"), "parallel")


def reduced_at(equations, hz, load=1):
    """How many unknowns stay, and for each frequency whether that is safe."""
    found = Reduction(equations, equations.node, hz, load)
    return found.rest.size, [flag for _block, each in found.blocks() for flag in each.is_safe]


def assert_agrees_with_a_dense_solve(tables, hz, load=1):
    equations = equations_of(tables)
    found = signal(equations, hz, load)
    last = len(tables["buses"]) - 1
    ohm = impedance(equations, last, hz, load)
    for column, each_hz in enumerate(hz):
        levels, current = dense_solution(tables, each_hz, "0", load)
        assert found.ratio[:, column] == pytest.approx(levels, rel=1e-6, abs=1e-9)
        assert amperes(found.admittance[column], 1, 20) == pytest.approx(abs(current), rel=1e-6)
        matrix, row_of, _kv = dense_matrix(tables, each_hz, load)
        others = np.delete(np.delete(matrix, row_of["0"], axis=0), row_of["0"], axis=1)
        assert ohm[column] == pytest.approx(np.linalg.inv(others)[-1, -1], rel=1e-6)


@pytest.mark.parametrize(
    ("pairs", "staying"),
    [
        pytest.param([(0, 1), *((1 + n // 2, 2 + n) for n in range(30))], 1, id="tree"),
        pytest.param([(0, 1), *((1, n) for n in range(2, 30))], 1, id="star"),
        pytest.param(path(0, 1, 2, 3, 4, 5, 0), 2, id="ring through the transmitter"),
        pytest.param(path(0, 1, 2, 3, 4, 1), 1, id="chain that returns to its start"),
        pytest.param([*path(0, 1, 2, 1), (2, 3)], 1, id="parallel lines"),
        pytest.param([*path(0, 1, 3, 4, 5, 2, 0), *path(1, 6, 2), (1, 2), (4, 7)], 2, id="parallel chains"),
        # It is cut twice, and its last bus stays.
        pytest.param(path(*range(300)), 4, id="long tail"),
    ],
)
def test_each_shape_of_feeder(pairs, staying):
    tables = cables(pairs, km=0.02)
    assert reduced_at(equations_of(tables), HZ) == (staying, [True] * len(HZ))
    assert_agrees_with_a_dense_solve(tables, HZ)


def mixed_tables(seed, chained):
    """Short lines with some long ones, some transformers, and ties."""
    tables = random_tables(seed, 120, 8, chained)
    for number, line in enumerate(tables["lines"]):
        line["length_km"] *= 0.1 if number % 20 else 3
    tables["transformers"] = tables["transformers"][:4]
    tables["buses"] = tables["buses"][: 1 + 120 + 3]
    tables["loads"] = tables["loads"][:3] + rows(LOAD, *((bus, 40, 0.9, bus % 3 * 30) for bus in range(120)))
    return tables


@pytest.mark.parametrize("chained", [0.2, 0.95])
@pytest.mark.parametrize("seed", range(3))
def test_random_networks_in_many_blocks_and_pieces(seed, chained, monkeypatch):
    monkeypatch.setattr(reduction, "_CACHED_ENTRIES", 6)
    monkeypatch.setattr(reduction, "block_width", lambda size: 2)
    tables = mixed_tables(seed, chained)
    staying, is_safe = reduced_at(equations_of(tables), HZ, 0.25)
    assert staying < 50
    assert all(is_safe)
    assert_agrees_with_a_dense_solve(tables, HZ, 0.25)


@pytest.mark.parametrize("drive", ["parallel", "series"])
def test_spread_loads_skin_effect_and_detuned_banks_count_as_in_the_whole_equations(drive):
    network = network_of(**mixed_tables(5, 0.6))
    branches, shunts = network.branches, network.shunts
    has_skin_effect = branches.is_line & (np.arange(len(branches.r)) % 17 == 0)
    is_detuned = (shunts.kind == ShuntKind.CAPACITANCE) & (shunts.bus % 13 == 0)
    network = replace(
        network,
        branches=replace(
            branches, load=0.05 * branches.is_line, g=branches.g + 0.01, skin_hz=50.0 * has_skin_effect
        ),
        shunts=replace(shunts, detuning_pct=7.0 * is_detuned),
    )
    equations = Equations(Topology.of(network), network.bus("0"), drive)
    found = signal(equations, HZ, 0.4)
    for column, hz in enumerate(HZ):
        whole = Solution.of(equations, hz, 0.4)
        assert found.ratio[:, column] == pytest.approx(abs(whole.at(np.arange(124))), rel=1e-9)
        assert found.admittance[column] == pytest.approx(abs(whole.admittance), rel=1e-9)


@pytest.mark.parametrize("kvar", [8000, 8000.001, 8010])
def test_a_chain_that_resonates_between_short_circuits_is_solved_with_the_whole_network(kvar):
    """At 250 Hz, a capacitor of 8000 kvar at bus 2 cancels its two lines."""
    ring = [(1, 0, 1, 1, 1, 1, 0), (2, 1, 2, 1, 0, 4, 0), (3, 2, 3, 1, 0, 4, 0), (4, 3, 0, 2, 1, 1, 0)]
    tables = cables(path(0, 1, 2, 3)) | {"lines": rows(LINE, *ring), "loads": rows(LOAD, (2, 0, 1, kvar))}
    hz = np.array([200.0, 250, 300])
    assert reduced_at(equations_of(tables), hz) == (2, [True, False, True])
    assert_agrees_with_a_dense_solve(tables, hz)


def test_a_leaf_that_resonates_shorts_its_parent():
    """At 250 Hz, the capacitor at bus 2 cancels its line."""
    lines = [(1, 0, 1, 1, 1, 1, 0), (2, 1, 2, 1, 0, 4, 0), (3, 1, 3, 2, 1, 1, 0)]
    tables = cables(path(0, 1, 2, 3)) | {"lines": rows(LINE, *lines), "loads": rows(LOAD, (2, 0, 1, 4000))}
    found = signal(equations_of(tables), np.array([250.0]))
    # The whole current, 1 / |1 + 5j| per ohm, flows through the capacitor's 20 Ω.
    assert found.ratio[:, 0] == pytest.approx([1, 0, 20 / math.hypot(1, 5), 0], abs=1e-6)


@pytest.mark.parametrize("km", [0.001, 0.1, 1, 3.4])
def test_a_plain_line_has_its_exact_pi_section(km):
    branches = network_of(**cables([(0, 1)], km)).branches
    only = np.array([0])
    lines = Lines.of(branches, only, HZ.max(), load=1)
    assert lines.is_plain.all()
    series, shunt = lines.pi_sections(only, lines.term_count(only))
    z = branches.r + 1j * branches.x * HZ / 50
    y = 1j * branches.b * HZ / 50
    x = np.sqrt(z * y)
    basis = powers(HZ, len(series))
    assert series[:, 0] @ basis == pytest.approx(z * np.sinh(x) / x, rel=1e-14, abs=0)
    assert shunt[:, 0] @ basis == pytest.approx(y * np.tanh(x / 2) / x, rel=1e-14, abs=0)


def test_a_longer_line_is_not_plain():
    branches = network_of(**cables([(0, 1)], km=3.6)).branches
    assert not Lines.of(branches, np.array([0]), HZ.max(), load=1).is_plain.any()
