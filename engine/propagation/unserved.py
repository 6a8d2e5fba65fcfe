"""The buses that a survey leaves out: why the transmitter does not serve them, and where to draw them."""

from collections.abc import Iterator
from typing import Literal

import numpy as np

from engine.arrays import Floats, Indices
from engine.case.network import Network
from engine.propagation.survey import NetworkSurvey
from engine.propagation.topology import HIGHER_LEVEL_RATIO, Topology
from engine.report.model import ReportModel

Reason = Literal["separate", "beyond", "higher_voltage", "out_of_service"]

_NONE = -1  # in place of a position
_GAP = 0.08  # between a drawing and what is put below it, as a share of the drawing's size


class Unserved(ReportModel):
    """The buses that the transmitter does not serve in the normal state. Each list has an entry for each."""

    ids: list[str]
    names: list[str]
    kv: list[float]
    reasons: list[Reason]
    places: list[list[float]]  # in the survey's drawing
    links: list[list[int]]  # pairs of positions in the survey's buses followed by these
    # Whether any of them may have customers. That leaves out only buses that are out of service, and those
    # of a higher voltage without a load, which nearly every network has.
    may_have_customers: bool


def unserved_in(network: Network, survey: NetworkSurvey) -> Unserved:
    """The network's buses that are not in this survey of it."""
    table = network.buses
    row_of = {bus_id: row for row, bus_id in enumerate(table.id) if bus_id}
    served = np.array([row_of.pop(bus_id) for bus_id in survey.ids], dtype=np.intp)
    buses = np.array(list(row_of.values()), dtype=np.intp)
    topology = Topology.of(network)
    reasons = list(_reasons(topology, served[survey.transmitter], buses))

    links = _links(topology, np.concatenate([served, buses]))
    is_inner = (links >= len(served)).all(axis=1)
    walk = _walk(table.kv[buses], links[is_inner] - len(served))
    if survey.is_laid_out:
        places = _below_the_tree(np.array(survey.places), walk)
        links = links[is_inner]  # one to the tree would cross all of it
    else:
        places = _on_the_map(network, np.array(survey.places), served, buses, walk)
        links = links[(links >= len(served)).any(axis=1)]

    has_load = np.isin(buses, network.shunts.bus[network.shunts.is_load])
    return Unserved(
        ids=[table.id[bus] for bus in buses],
        names=[table.name[bus] for bus in buses],
        kv=table.kv[buses].tolist(),
        reasons=reasons,
        places=places.round(6).tolist(),
        links=links.tolist(),
        may_have_customers=any(map(_may_have_customers, reasons, has_load)),
    )


def _may_have_customers(reason: Reason, has_load: bool) -> bool:
    return bool(has_load) if reason == "higher_voltage" else reason != "out_of_service"


def _reasons(topology: Topology, transmitter: int, buses: Indices) -> Iterator[Reason]:
    table = topology.network.buses
    nothing_barred = np.zeros(len(topology), dtype=np.bool_)
    is_joined = topology.reached(topology.node_of[transmitter], nothing_barred)[topology.node_of]
    for bus in buses:
        if not table.in_service[bus]:
            yield "out_of_service"
        elif table.kv[bus] > HIGHER_LEVEL_RATIO * table.kv[transmitter]:
            yield "higher_voltage"
        else:
            yield "beyond" if is_joined[bus] else "separate"


def _links(topology: Topology, buses: Indices) -> Indices:
    """The branches and closed switches between these buses, as pairs of positions in `buses`."""
    positions = np.arange(len(buses))
    nodes = topology.node_of[buses]
    position_of = np.full(len(topology), _NONE)
    position_of[nodes] = positions
    # The star point of a three-winding transformer is drawn at the side that feeds it.
    is_to_a_star = np.isin(topology.end, topology.node_of[topology.network.buses.is_star_point()])
    position_of[topology.end[is_to_a_star]] = position_of[topology.start[is_to_a_star]]

    branches = np.column_stack([position_of[topology.start], position_of[topology.end]])
    switches = np.column_stack([position_of[nodes], positions])
    links = np.concatenate([branches, switches])
    is_drawn = (links != _NONE).all(axis=1) & (links[:, 0] != links[:, 1])
    return np.asarray(links[is_drawn])


def _walk(kv: Floats, links: Indices) -> list[tuple[int, int]]:
    """Each position with the one before it, depth first. Each island begins at its highest voltage."""
    neighbours: list[list[int]] = [[] for _each in kv]
    for one, other in links.tolist():
        neighbours[one].append(other)
        neighbours[other].append(one)
    previous_of: dict[int, int] = {}  # in the order of the walk
    for start in np.argsort(-kv, kind="stable").tolist():
        waiting = [(start, _NONE)]
        while waiting:
            position, previous = waiting.pop()
            if position not in previous_of:
                previous_of[position] = previous
                waiting += [(each, position) for each in neighbours[position]]
    return list(previous_of.items())


def _below_the_tree(tree: Floats, walk: list[tuple[int, int]]) -> Floats:
    """Places in further trees, which grow to the right too and take a new row at each fork."""
    places = np.zeros((len(walk), 2))
    row = tree[:, 1].min() - _GAP * np.ptp(tree[:, 1])
    last = None
    for position, previous in walk:
        if previous != last:
            row -= 1
        places[position] = (0 if previous == _NONE else places[previous, 0] + 1), row
        last = position
    return places


def _on_the_map(
    network: Network, drawn: Floats, served: Indices, buses: Indices, walk: list[tuple[int, int]]
) -> Floats:
    """The file's coordinates. A bus without any takes a neighbour's, or else stands below the map."""
    given = network.buses.place
    places = np.array([given[bus] or (np.nan, np.nan) for bus in buses], dtype=np.float64).reshape(-1, 2)
    places[:, 0] *= _east_scale(drawn, [given[bus] for bus in served])

    steps = [(position, previous) for position, previous in walk if previous != _NONE]
    steps_back = [(previous, position) for position, previous in reversed(steps)]
    for position, neighbour in steps_back + steps:
        if np.isnan(places[position, 0]):
            places[position] = places[neighbour]

    is_lost = np.isnan(places[:, 0])
    known = np.concatenate([drawn, places[~is_lost]])
    west, south = known.min(axis=0)
    size = np.ptp(known, axis=0).max() or 1
    places[is_lost, 0] = np.linspace(west, west + size, is_lost.sum())
    places[is_lost, 1] = south - _GAP * size
    return places


def _east_scale(drawn: Floats, given: list[list[float] | None]) -> float:
    """The factor by which the survey's map has shortened degrees of longitude. It is 1 for other units."""
    ratios = [shown[0] / place[0] for shown, place in zip(drawn, given, strict=True) if place and place[0]]
    return float(np.median(ratios)) if ratios else 1
