"""A network as it stands: the level at each bus, where to draw it, and the kvar that it could still take."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from engine.arrays import Floats, Indices
from engine.circuit.elements import UnsolvableError
from engine.circuit.outline import UnboundedError
from engine.propagation.band import Band
from engine.propagation.connectable import NO_BOUND, connectable_kvar
from engine.propagation.situations import OperatedNetwork, SolvedState
from engine.propagation.sweeps import amperes
from engine.propagation.variation import Variation, Voltages
from engine.report.model import ReportModel
from engine.report.network import StateEffect
from engine.wording import Phrase

# Each bus is held against every other, so the work grows with the square.
KVAR_UP_TO_BUSES = 2000


class Levels(ReportModel):
    """The lists have an entry for each bus, in the normal state and over all states of the neighbours."""

    frequency_hz: float
    light_pct: list[float]  # the least at light load
    heavy_pct: list[float]
    greatest_pct: list[float] | None = None  # at either load; a stored survey may lack it
    least_pct: list[float]
    most_pct: float
    current_a: float | None
    kvar: list[list[float]] | None  # for each bus, by detuning; they pass at every ripple frequency
    exact: bool = True  # else the levels are bounds on the safe side
    doubts: list[Phrase] = []
    outside_in_states: list[int] = []  # how many buses are out of their band in each abnormal state


class NetworkSurvey(ReportModel):
    """The buses that the transmitter serves in the normal state."""

    ids: list[str]
    names: list[str]
    kv: list[float]
    km: list[float]
    places: list[list[float]]
    is_laid_out: bool
    links: list[list[int]]
    transmitter: int
    levels: list[Levels]
    states: list[StateEffect] = []


def survey(
    operated: OperatedNetwork,
    ripple_hz: Sequence[float],
    sent_pct: float,
    band_at: Callable[[float, Floats], Band],
) -> NetworkSurvey:
    """`band_at` gives the limits at a frequency, for buses of the given voltages."""
    equations, buses, table = operated.equations[0], operated.served[0], operated.network.buses
    topology = equations.topology
    km, before = topology.distances_km(equations.node)
    nodes = topology.node_of[buses]
    row_of = np.full(len(topology), -1)
    row_of[nodes] = np.arange(len(buses))
    stars = topology.node_of[[not bus_id for bus_id in table.id]]
    row_of[stars] = np.where(before[stars] >= 0, row_of[before[stars].clip(0)], -1)
    links = np.column_stack([row_of[topology.start], row_of[topology.end]])
    given = [table.place[bus] for bus in buses]
    is_laid_out = 3 * sum(map(bool, given)) < len(buses)
    order = np.argsort(km)[: np.isfinite(km).sum()]
    places = _tree(order, before, nodes) if is_laid_out else _completed(order, before, nodes, given)
    return NetworkSurvey(
        ids=[table.id[bus] for bus in buses],
        names=[table.name[bus] for bus in buses],
        kv=table.kv[buses].tolist(),
        km=km[nodes].round(3).tolist(),
        places=places.round(6).tolist(),
        is_laid_out=is_laid_out,
        links=links[(links >= 0).all(axis=1)].tolist(),
        transmitter=int(np.searchsorted(buses, operated.transmitter)),
        levels=_with_common_kvar(
            [_levels(operated, hz, sent_pct, band_at(hz, table.kv)) for hz in ripple_hz]
        ),
        states=operated.state_effects,
    )


def _levels(operated: OperatedNetwork, hz: float, sent_pct: float, band: Band) -> Levels:
    buses, doubts = operated.served[0], operated.doubts(hz)
    outside = [set[int]() for _ in operated.served]
    normal: list[tuple[Voltages, float | None]] = []
    is_exact = True
    for solved in operated.solved_states(hz):
        variation, voltages = _varied(solved)
        is_exact &= variation.is_exact
        if variation is not solved.varied and NO_BOUND not in doubts:
            doubts.append(NO_BOUND)
        is_low = sent_pct * voltages.lowest < band.least[solved.buses]
        is_high = sent_pct * voltages.highest > band.most
        outside[solved.state].update(solved.buses[(is_low | is_high).any(axis=0)].tolist())
        if not solved.state:
            normal.append((voltages, variation.transmitter_admittance))
    (light, _), (heavy, _) = normal
    admittances = [admittance for _voltages, admittance in normal if admittance is not None]
    kv = operated.network.buses.kv[operated.transmitter]
    kvar = None
    if len(buses) <= KVAR_UP_TO_BUSES and not doubts:
        try:
            kvar = connectable_kvar(operated, buses, hz, sent_pct, band).tolist()
        except UnsolvableError as error:
            doubts.append(error.wording)
    return Levels(
        frequency_hz=hz,
        light_pct=(sent_pct * light.lowest.min(axis=0)).round(4).tolist(),
        heavy_pct=(sent_pct * heavy.lowest.min(axis=0)).round(4).tolist(),
        greatest_pct=(sent_pct * np.vstack([light.highest, heavy.highest]).max(axis=0)).round(4).tolist(),
        least_pct=band.least[buses].round(4).tolist(),
        most_pct=band.most,
        current_a=amperes(max(admittances), sent_pct, kv) if admittances else None,
        kvar=kvar,
        exact=is_exact,
        doubts=doubts,
        outside_in_states=[len(each) for each in outside[1:]],
    )


def _with_common_kvar(levels: list[Levels]) -> list[Levels]:
    """A bank is assessed at every ripple frequency, so the least room counts at each."""
    tables = [each.kvar for each in levels if each.kvar is not None]
    kvar = np.min(tables, axis=0).tolist() if len(tables) == len(levels) else None
    return [each.model_copy(update={"kvar": kvar}) for each in levels]


def _varied(solved: SolvedState) -> tuple[Variation, Voltages]:
    """Where no bound can be found, only the combinations that were tried."""
    try:
        return solved.varied, solved.varied.voltages(solved.buses)
    except UnboundedError:
        return solved.tried, solved.tried.voltages(solved.buses)


def _tree(order: Indices, before: Indices, nodes: Indices) -> Floats:
    """Steps from the transmitter to the right, and a row for each end of a branch."""
    parents, width = before.tolist(), [0.0] * len(before)
    for node in order[:0:-1].tolist():
        width[node] = width[node] or 1
        width[parents[node]] += width[node]
    places, taken = np.zeros((len(before), 2)), [0.0] * len(before)
    for node in order[1:].tolist():
        parent = parents[node]
        taken[node] = taken[parent]
        taken[parent] += width[node]
        places[node] = places[parent, 0] + 1, taken[node] + (width[node] - width[order[0]]) / 2
    return places[nodes]


def _completed(order: Indices, before: Indices, nodes: Indices, given: list[list[float] | None]) -> Floats:
    """A bus without a place takes its neighbour's. Degrees are scaled so that the map keeps its shape."""
    known = {node: place for node, place in zip(nodes.tolist(), given, strict=True) if place}
    known.setdefault(int(order[0]), next(known[node] for node in order.tolist() if node in known))
    for node in order[1:].tolist():
        known.setdefault(node, known[before[node]])
    places = np.array([known[node] for node in nodes.tolist()])
    if np.ptp(places, axis=0).max() < 3 and 30 < places[0, 1] < 72:
        places[:, 0] *= math.cos(math.radians(places[0, 1]))
    return places
