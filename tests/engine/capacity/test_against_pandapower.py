"""Random radial and meshed networks, read from their export and solved beside pandapower's `runpp`."""

import math
import random
from functools import cache

import pandapower as pp
import pytest

from engine import assess, parse_case, read_network
from engine.capacity.face import hosting_capacity
from engine.capacity.grid_model import GridModel
from tests.support.cases import inverter, load
from tests.support.pandapower_flows import Flows
from tests.support.random_grids import RandomGrid

SEEDS = range(12)
LOAD_CASES = ("feed_in", "heavy_load")
WITHIN_PCT = 1e-4  # 10⁻⁶ of Un
JUDGED = {"voltage_rise", "highest_voltage", "lowest_voltage", "line_loading", "transformer_loading"}


class Sample:
    """A random grid with an applicant, and pandapower's load flows of each state in each load case."""

    def __init__(self, seed):
        grid, chance = RandomGrid(seed), random.Random(seed)
        self.buses = [chance.choice(grid.medium), chance.choice(grid.low)]
        self.bus = chance.choice(self.buses)
        kv = float(grid.net.bus.vn_kv[self.bus])
        kva = chance.uniform(0.2, 1) * (120 if kv < 1 else 5000)
        # It feeds under-excited at cos φ = 0.96, and draws at cos φ = 0.8.
        equipment = [inverter(kva, cos_phi=0.96), load(0.8 * kva, cos_phi=0.8)]
        self.drawn_kva = {"feed_in": kva * complex(-0.96, 0.28), "heavy_load": kva * complex(0.8, 0.6)}
        settings = {
            "nominal_kv": kv,
            "network": {"bus": str(self.bus), "states": grid.states},
            "complete": True,
            "supply_swing_pct": chance.uniform(0.5, 3),
            "heavy_load_pct": chance.uniform(80, 120),
            "light_load_pct": chance.uniform(5, 30),
            "generation_pct": chance.uniform(70, 100),
        }
        installation = {"contracted_kva": kva, "equipment": equipment}
        self.case = parse_case({"kind": "capacity", "grid": settings, "installation": installation})
        self.network = read_network(pp.to_json(grid.net).encode())
        self.flows = {
            load_case: [Flows(grid.net, settings, state, load_case) for state in ({}, *grid.states)]
            for load_case in LOAD_CASES
        }

    def ours_and_theirs(self):
        """Yields for each state and load case our voltages by bus, our loadings by label, and their flows."""
        for number, state in enumerate(GridModel(self.case.grid, self.network).states):
            for load_case in LOAD_CASES:
                yield *self._solved(state, load_case), self.flows[load_case][number]

    def _solved(self, state, load_case):
        voltages, loadings = {}, {}
        for row, bus_id in enumerate(self.network.buses.id):
            if bus_id and (seat := state.seat(row)):
                circuit, voltage = seat.baseline.circuit, seat.baseline.voltage(load_case)
                voltages[int(bus_id)] = 100 * abs(voltage[seat.node])
                for label, pct in zip(circuit.branches["label"], circuit.loading_pct(voltage), strict=True):
                    loadings[label] = max(pct, loadings.get(label, 0))  # three windings share a label
        return voltages, loadings


sample_of = cache(Sample)


@pytest.mark.parametrize("seed", SEEDS)
def test_every_voltage_agrees(seed):
    for voltages, _loadings, theirs in sample_of(seed).ours_and_theirs():
        expected = theirs.voltages.drop(theirs.net.ext_grid.bus).to_dict()
        assert voltages == pytest.approx(expected, abs=WITHIN_PCT)


@pytest.mark.parametrize("seed", SEEDS)
def test_every_loading_agrees(seed):
    for _voltages, loadings, theirs in sample_of(seed).ours_and_theirs():
        switched_off = dict.fromkeys(theirs.loadings.index, 0)
        assert switched_off | loadings == pytest.approx(theirs.loadings.to_dict(), abs=1e-3)


@pytest.mark.parametrize("seed", SEEDS)
def test_each_finding_shows_the_worst_that_counts(seed):
    sample = sample_of(seed)
    worst = {}
    for load_case, of_the_states in sample.flows.items():
        for flows in of_the_states:
            for name, found in flows.worst(sample.bus, sample.drawn_kva[load_case]).items():
                worst[name] = max(found, worst.get(name, (0, -math.inf)), key=lambda each: each[1])
    findings = [each for each in assess(sample.case, network=sample.network).findings if each.id in JUDGED]
    values = {name: value for name, (value, _excess) in worst.items()}
    statuses = {name: "fail" if excess > 0 else "pass" for name, (_value, excess) in worst.items()}
    assert {each.id: each.value for each in findings} == pytest.approx(values, abs=1e-3)
    assert {each.id: each.status for each in findings} == statuses


@pytest.mark.parametrize("seed", SEEDS[:6])
def test_a_hosting_capacity_holds_and_half_a_percent_more_does_not(seed):
    sample = sample_of(seed)
    hosting = {each.id: each for each in hosting_capacity(sample.case.grid, sample.network).buses}
    for bus in sample.buses:
        listed = hosting[str(bus)]
        for load_case, headroom in zip(LOAD_CASES, (listed.feed_in, listed.demand), strict=True):
            states = sample.flows[load_case]
            assert not any(flows.broken(bus, headroom.kw) for flows in states)
            assert any(headroom.limit in flows.broken(bus, 1.005 * headroom.kw) for flows in states)
