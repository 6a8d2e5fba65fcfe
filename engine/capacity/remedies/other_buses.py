"""Proposals to connect elsewhere in the network. They name buses, so they are for engineers only."""

from collections.abc import Iterator

import numpy as np

from engine.capacity.connection import Connection
from engine.capacity.remedies.proposal import Proposal
from engine.propagation.topology import shortest_ways
from engine.wording import phrase, rounded

_MOST_TRIED = 200
# In a large network fewer are tried: as many as make load flows over this many nodes in all.
_NODES_IN_ALL_TRIALS = 1_000_000
_LEAST_TRIED = 5


def other_buses(connection: Connection) -> Iterator[Proposal]:
    """Proposes the live buses of the same voltage, the nearest along the lines first."""
    model = connection.model
    if not model.network or not model.states:
        return
    buses, normal = model.network.buses, model.states[0]
    branches, own_node = normal.circuit.branches, normal.node_of[connection.bus]
    ways = shortest_ways(
        len(normal.circuit), branches["start"], branches["end"], branches["km"], np.array([own_node])
    )
    km = ways.km[normal.node_of]
    is_candidate = (
        np.isfinite(km)
        & (buses.kv == buses.kv[connection.bus])
        & ~buses.is_star_point()
        & (normal.node_of != own_node)
    )
    for state in model.states:
        is_candidate &= state.island_of[state.node_of] >= 0
    candidates = np.flatnonzero(is_candidate)
    affordable = _NODES_IN_ALL_TRIALS // (len(normal.circuit) * len(model.states))
    for bus in candidates[np.argsort(km[candidates], kind="stable")][
        : np.clip(affordable, _LEAST_TRIED, _MOST_TRIED)
    ]:
        wording = phrase(
            "Connect at bus {bus} instead, which is {km} km away along the lines.",
            bus=f"{buses.id[bus]} ({buses.name[bus]})" if buses.name[bus] else buses.id[bus],
            km=rounded(round(km[bus], 3)),
        )
        detail = phrase("The new line to that bus is not assessed.")
        yield Proposal("other_bus", Connection(model, connection.installation, int(bus)), wording, [detail])
