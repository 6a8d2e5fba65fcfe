"""Where to draw the buses of a network, and the branches between them."""

import math
from typing import NamedTuple

import numpy as np

from engine.arrays import Floats, Indices
from engine.propagation.topology import ShortestWays, Topology

# A map is drawn if the file gives coordinates for at least one in this many buses.
_BUSES_PER_GIVEN_PLACE = 3
# Coordinates are taken for degrees if they span as little as a supply area does, at a latitude of Europe.
_GREATEST_SPAN_DEG = 3
_SOUTHMOST_DEG = 30
_NORTHMOST_DEG = 72


class Layout(NamedTuple):
    """A drawing of some buses of a network."""

    places: Floats  # buses × 2: to the right, and upward
    links: Indices  # branches × 2: positions in `places`
    is_tree: bool  # else it is a map, from the file's coordinates


def layout(topology: Topology, buses: Indices, ways: ShortestWays) -> Layout:
    """A map of these buses, or a tree if too few have coordinates. `ways` start at the transmitter."""
    nodes = topology.node_of[buses]
    given = [topology.network.buses.place[bus] for bus in buses]
    is_tree = _BUSES_PER_GIVEN_PLACE * sum(map(bool, given)) < len(buses)
    places = _tree_places(ways, nodes) if is_tree else _map_places(ways, nodes, given)
    return Layout(places, _links(topology, nodes, ways), is_tree)


def _links(topology: Topology, nodes: Indices, ways: ShortestWays) -> Indices:
    """The branches between these nodes, as pairs of positions in `nodes`."""
    position_of = np.full(len(topology), -1)
    position_of[nodes] = np.arange(len(nodes))
    # The star point of a three-winding transformer is drawn at the side that the signal comes from.
    star_points = topology.node_of[topology.network.buses.is_star_point()]
    previous = ways.previous[star_points]
    position_of[star_points] = np.where(previous >= 0, position_of[previous.clip(0)], -1)
    links = np.column_stack([position_of[topology.start], position_of[topology.end]])
    return np.asarray(links[(links >= 0).all(axis=1)])


def _nearest_first(ways: ShortestWays) -> list[int]:
    """The nodes that a way leads to, beginning with the transmitter's. Each comes after its previous one."""
    reached_count = np.isfinite(ways.km).sum()
    return list(np.argsort(ways.km)[:reached_count].tolist())


def _tree_places(ways: ShortestWays, nodes: Indices) -> Floats:
    """Places in a tree that grows one step to the right with each branch, and has a row for each leaf."""
    root, *others = _nearest_first(ways)
    parents = ways.previous.tolist()

    row_counts = [0.0] * len(parents)  # the leaves at or behind each node
    for node in reversed(others):
        row_counts[node] = row_counts[node] or 1
        row_counts[parents[node]] += row_counts[node]

    places = np.zeros((len(parents), 2))
    next_free_row = [0.0] * len(parents)  # among each node's own rows
    for node in others:
        parent = parents[node]
        first_row = next_free_row[parent]
        next_free_row[parent] += row_counts[node]
        next_free_row[node] = first_row
        # A node lies in the middle of its rows, and the root at 0.
        upward = first_row + (row_counts[node] - row_counts[root]) / 2
        places[node] = places[parent, 0] + 1, upward
    return places[nodes]


def _map_places(ways: ShortestWays, nodes: Indices, given: list[list[float] | None]) -> Floats:
    """The file's coordinates. A bus without any takes those of the one before it on the signal's way."""
    root, *others = _nearest_first(ways)
    place_of = {node: place for node, place in zip(nodes.tolist(), given, strict=True) if place}
    if root not in place_of:
        place_of[root] = next(place_of[node] for node in others if node in place_of)
    for node in others:
        place_of.setdefault(node, place_of[ways.previous[node]])
    places = np.array([place_of[node] for node in nodes.tolist()])

    latitude = places[0, 1]
    is_small = np.ptp(places, axis=0).max() < _GREATEST_SPAN_DEG
    if is_small and _SOUTHMOST_DEG < latitude < _NORTHMOST_DEG:
        # A degree of longitude is shorter than one of latitude, and the map is to keep its shape.
        places[:, 0] *= math.cos(math.radians(latitude))
    return places
