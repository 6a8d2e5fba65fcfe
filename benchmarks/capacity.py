"""Load flows, hosting capacities and a house's report, beside pandapower's load flow on the same networks."""

import resource
import sys
import time
from importlib.util import find_spec

import numpy as np
import pandapower as pp
import pandapower.networks

from engine import assess, parse_case, read_network
from engine.capacity.baseline import Baseline
from engine.capacity.face import CapacityGrid, hosting_capacity
from engine.capacity.grid_model import GridModel
from tests.support.cases import inverter, line, load, transformer

HAS_NUMBA = find_spec("numba") is not None
KNOWN = {"complete": True, "supply_swing_pct": 0}
HOUSE = {"contracted_kva": 90, "equipment": [inverter(90, photovoltaic=True), load(11)]}
FEED = [
    transformer(load(120, cos_phi=0.95), inverter(40), kva=250, uk=4),
    line(load(30, cos_phi=0.95), inverter(15), km=0.25, r=0.208, x=0.08, max_current_a=270),
    line(km=0.03, r=0.642, x=0.083, max_current_a=142),
]


def least_seconds(work, runs):
    """The least processor time of several runs, after one that warms up."""
    work()
    times = []
    for _ in range(runs):
        started = time.process_time()
        work()
        times.append(time.process_time() - started)
    return min(times)


def grid_at(network, bus):
    """The `grid` of a case at this row of the network's buses."""
    place = {"bus": network.buses.id[bus]}
    return {"nominal_kv": float(network.buses.kv[bus]), "network": place, **KNOWN}


class Both:
    """One network in both programs. Magnetising is taken out, since our load flow has none."""

    def __init__(self, net):
        net.trafo[["pfe_kw", "i0_percent"]] = 0.0
        self.net = net
        self.network = read_network(pp.to_json(net).encode())
        self.grid = CapacityGrid.model_validate(grid_at(self.network, 0))
        self.their_seconds = least_seconds(lambda: pp.runpp(net, numba=HAS_NUMBA), 15)

    def islands(self):
        """Each island of the normal state, with the rows of its buses and their nodes in it."""
        (state,) = GridModel(self.grid, self.network).states
        island_of = state.island_of[state.node_of]
        for island in np.unique(island_of[island_of >= 0]):
            buses = np.flatnonzero(island_of == island)
            yield buses, *state.island_with(buses)

    def greatest_difference(self):
        """Between the two programs' voltages at heavy load, as a share of Un."""
        theirs = self.net.res_bus.vm_pu.to_numpy()
        return max(
            abs(abs(baseline.voltage("heavy_load")[nodes]) - theirs[buses]).max()
            for buses, baseline, nodes in self.islands()
        )


def one_load_flow(both):
    """Times one load flow from three starting points. The target is for factorising and solving."""
    baselines = [baseline for _buses, baseline, _nodes in both.islands()]

    def solve():
        for each in baselines:
            each.flow.solve(each.supply_voltage("heavy_load"), each.circuit.nodes["heavy_load"][np.newaxis])

    def factorise_and_solve():
        for each in baselines:
            Baseline(each.circuit, both.grid, "").voltage("heavy_load")

    def from_the_tables():
        for _buses, baseline, _nodes in both.islands():
            baseline.voltage("heavy_load")

    difference = both.greatest_difference()
    print(
        f"mv_oberrhein: pandapower {1000 * both.their_seconds:.1f} ms; greatest difference {difference:.0e}"
    )
    ratios = {}
    for work in (solve, factorise_and_solve, from_the_tables):
        seconds = least_seconds(work, 200)
        ratios[work] = both.their_seconds / seconds
        print(
            f"  {work.__name__.replace('_', ' ')}: {1000 * seconds:.2f} ms, {ratios[work]:.0f} times as fast"
        )
    return ratios[factorise_and_solve] >= 30 and difference < 1e-6


def hosting(name, both, most_load_flows):
    count = len(hosting_capacity(both.grid, both.network).buses)
    seconds = least_seconds(lambda: hosting_capacity(both.grid, both.network), 3)
    load_flows = seconds / both.their_seconds
    print(
        f"{name}: hosting capacity at {count} buses, both ways, in {seconds:.2f} s, "
        f"which is {load_flows:.1f} of pandapower's load flows of {1000 * both.their_seconds:.1f} ms"
    )
    return load_flows <= most_load_flows


def house(name, grid, network=None):
    """Times a failing house from its document to its report, with the remedies and the charts' data."""
    document = {"kind": "capacity", "grid": grid, "installation": HOUSE}
    report = assess(parse_case(document), network=network)
    seconds = least_seconds(lambda: assess(parse_case(document), network=network), 9)
    print(f"A house {name}: {report.verdict} with {len(report.remedies)} remedies in {seconds:.3f} s")
    return bool(report.remedies) and seconds < 0.2


def main():
    print(f"pandapower {pp.__version__}, {'with' if HAS_NUMBA else 'without'} numba")
    oberrhein = Both(pandapower.networks.mv_oberrhein())
    holds = one_load_flow(oberrhein)
    holds &= hosting("mv_oberrhein", oberrhein, most_load_flows=15)
    holds &= hosting("lv_schutterwald", Both(pandapower.networks.lv_schutterwald()), most_load_flows=100)
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"{megabytes:.0f} MB at most, with pandapower and its networks")

    holds &= house("on a feed", {"nominal_kv": 0.4, "supply_kv": 20, "feed": FEED, **KNOWN})
    village = read_network(pp.to_json(pandapower.networks.create_kerber_dorfnetz()).encode())
    holds &= house(f"in a village of {len(village.buses.id)} buses", grid_at(village, -1), village)
    return holds and megabytes < 1000


if __name__ == "__main__":
    sys.exit(0 if main() else "A target was missed: 30 times pandapower, 15 and 100 load flows, 1 GB, 0.2 s.")
