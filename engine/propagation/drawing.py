"""A drawing of a whole network, which may have several supplies and separate islands."""

from collections.abc import Sequence

import numpy as np

from engine.arrays import Indices
from engine.case.network import Network, ShuntKind
from engine.propagation.layout import layout
from engine.propagation.topology import ShortestWays, Topology
from engine.report.model import ReportModel


class Drawing(ReportModel):
    """Where to draw some buses, in the order in which they were named."""

    places: list[list[float]]  # to the right, and upward
    links: list[list[int]]  # the branches, as pairs of positions in `places`
    is_laid_out: bool  # the places are those of trees, since the file has too few coordinates


def drawing_of(network: Network, bus_ids: Sequence[str]) -> Drawing:
    """A map of these buses in the normal state. With too few coordinates, each island becomes a tree."""
    topology = Topology.of(network)
    buses = np.array([network.bus(each) for each in bus_ids], dtype=np.intp)
    drawn = layout(topology, buses, _ways_from_a_common_root(topology, _roots(topology, buses)))
    places = drawn.places.round(6).tolist()
    return Drawing(places=places, links=drawn.links.tolist(), is_laid_out=drawn.is_tree)


def _roots(topology: Topology, buses: Indices) -> Indices:
    """One node in each island of these buses, from which its drawing grows.

    A bus with coordinates comes first, since those without take their place from the root. Then comes a
    supply, and then the highest voltage.
    """
    table, shunts = topology.network.buses, topology.network.shunts
    lacks_place = np.array([not table.place[bus] for bus in buses])
    is_supply = np.isin(buses, shunts.bus[shunts.kind == ShuntKind.SUPPLY])
    best_first = topology.node_of[buses[np.lexsort((-table.kv[buses], ~is_supply, lacks_place))]]
    _islands, first_of_each = np.unique(topology.island_of[best_first], return_index=True)
    return np.asarray(best_first[first_of_each])


def _ways_from_a_common_root(topology: Topology, roots: Indices) -> ShortestWays:
    """The ways from a made-up last node that leads to all these roots, since a layout has only one."""
    ways = topology.shortest_ways_from_any(roots)
    previous = np.append(ways.previous, -1)
    previous[roots] = len(topology)
    return ShortestWays(np.append(ways.km + 1, 0), previous)
