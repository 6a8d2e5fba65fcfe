"""The circuit of a network in one switching state."""

import numpy as np

from engine.arrays import Complexes, Floats, Indices
from engine.capacity.circuit import BRANCH, NODE, Circuit, Table, new_table
from engine.case.capacity.grid import CapacityGrid
from engine.case.network import Mains
from engine.propagation.topology import Topology


def network_circuit(topology: Topology, mains: Mains, grid: CapacityGrid) -> Circuit:
    """Returns the circuit of the network as its file has it. Its first nodes are those of the topology."""
    nodes = _nodes(topology, mains)
    powers = mains.powers
    node = topology.node_of[powers.bus]
    drawn = powers.mw + 1j * powers.mvar
    is_generation = powers.is_generation
    _add_loads(nodes, node[~is_generation], drawn[~is_generation], grid)
    np.add.at(nodes["generation"], node[is_generation], grid.generation_pct / 100 * drawn[is_generation])
    spread_loads = topology.network.branches.load[topology.branches]
    return _with_spread_loads(Circuit(nodes, _branches(topology, mains)), spread_loads, grid)


def has_clashing_supplies(topology: Topology, mains: Mains) -> bool:
    """Whether supplies with different voltages stand at one node. The circuit has only the highest."""
    nodes = topology.node_of[mains.supplies.bus].tolist()
    return len(set(zip(nodes, mains.supplies.voltage.tolist(), strict=True))) > len(set(nodes))


def _nodes(topology: Topology, mains: Mains) -> Table:
    buses = topology.network.buses
    nodes = new_table(NODE, len(topology), label="", kv=topology.kv)
    # Where closed switches join several buses, the first gives the node its name.
    named, first_bus = np.unique(topology.node_of, return_index=True)
    nodes["label"][named] = np.array(buses.id, dtype=object)[first_bus]
    nodes["is_star_point"][topology.node_of] = buses.is_star_point()
    nodes["is_judged"][named] = ~nodes["is_star_point"][named]

    supplies = mains.supplies
    is_live = buses.in_service[supplies.bus]
    supply_nodes = topology.node_of[supplies.bus[is_live]]
    np.maximum.at(nodes["supply_voltage"], supply_nodes, supplies.voltage[is_live])
    np.add.at(nodes["supply_mva"], supply_nodes, supplies.least_mva[is_live])
    return nodes


def _branches(topology: Topology, mains: Mains) -> Table:
    rows, table = topology.branches, topology.network.branches
    return new_table(
        BRANCH,
        len(rows),
        label=np.array(table.label, dtype=object)[rows],
        start=topology.start,
        end=topology.end,
        is_line=table.is_line[rows],
        is_judged=True,
        km=table.km[rows],
        ratio=mains.branches.ratio[rows],
        impedance=mains.branches.r[rows] + 1j * mains.branches.x[rows],
        shunt=table.g[rows] + 1j * table.b[rows],
        rated_start=mains.branches.rated_start[rows],
        rated_end=mains.branches.rated_end[rows],
    )


def _add_loads(nodes: Table, at: Indices, drawn: Complexes | Floats, grid: CapacityGrid) -> None:
    np.add.at(nodes["heavy_load"], at, grid.heavy_load_pct / 100 * drawn)
    np.add.at(nodes["light_load"], at, grid.light_load_pct / 100 * drawn)


def _with_spread_loads(circuit: Circuit, mw: Table, grid: CapacityGrid) -> Circuit:
    """Returns the circuit with each load that is spread along a line in two halves, at its quarter points.

    To first order, both ends then have the currents and voltages that the spread load gives. So has the
    middle of a line that is fed from both ends, where the voltage is lowest.
    """
    loaded = np.flatnonzero(mw)
    count = len(loaded)
    if not count:
        return circuit
    lines = circuit.branches[loaded]
    kv = circuit.nodes["kv"][lines["end"]]
    points = new_table(NODE, count, label=lines["label"], kv=kv, is_judged=True, is_within_a_line=True)
    _add_loads(points, np.arange(count), mw[loaded] / 2, grid)
    first_points = len(circuit) + np.arange(count)
    second_points = first_points + count
    branches = [
        np.delete(circuit.branches, loaded),
        _part_of(lines, 0.25, end=first_points),
        _part_of(lines, 0.5, start=first_points, end=second_points, ratio=1),
        _part_of(lines, 0.25, start=second_points, ratio=1),
    ]
    return Circuit(np.concatenate([circuit.nodes, points, points]), np.concatenate(branches))


def _part_of(lines: Table, share: float, **values: Indices | float) -> Table:
    """Returns this share of each line's length, with other values in some columns."""
    part = lines.copy()
    for column in ("km", "impedance", "shunt"):
        part[column] *= share
    for name, value in values.items():
        part[name] = value
    return part
