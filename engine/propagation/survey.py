"""A network as it stands: the level at each bus, where to draw it, and the kvar that it could still take."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from engine.arrays import Complexes, Floats, Indices
from engine.case.banks import QUALITY_FACTOR
from engine.circuit.elements import step_admittance_per_kvar
from engine.propagation.situations import TOLERANCE, Band, OperatedNetwork, Solution
from engine.propagation.sweeps import amperes
from engine.report_curves import ReportModel

DETUNINGS_PCT = (0, 7, 14)
MOST_KVAR = 100_000
# Each bus is held against every other, so the work grows with the square.
KVAR_UP_TO_BUSES = 2000
_BLOCK = 100


class Levels(ReportModel):
    frequency_hz: float
    light_pct: list[float]
    heavy_pct: list[float]
    least_pct: list[float]
    most_pct: float
    current_a: float | None
    kvar: list[list[float]] | None  # for each bus, by detuning


class Survey(ReportModel):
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


def survey(
    operated: OperatedNetwork,
    ripple_hz: Sequence[float],
    sent_pct: float,
    band_at: Callable[[float, Floats], Band],
) -> Survey:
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
    return Survey(
        ids=[table.id[bus] for bus in buses],
        names=[table.name[bus] for bus in buses],
        kv=table.kv[buses].tolist(),
        km=km[nodes].round(3).tolist(),
        places=places.round(6).tolist(),
        is_laid_out=is_laid_out,
        links=links[(links >= 0).all(axis=1)].tolist(),
        transmitter=int(np.searchsorted(buses, operated.transmitter)),
        levels=[_levels(operated, hz, sent_pct, band_at(hz, table.kv)) for hz in ripple_hz],
    )


def _levels(operated: OperatedNetwork, hz: float, sent_pct: float, band: Band) -> Levels:
    buses, levels, currents = operated.served[0], dict[bool, Floats](), []
    for solution in operated.solutions(hz):
        if solution.situation.state:
            break
        # Those with the approved installations come last.
        levels[solution.situation.heavy_load] = (sent_pct * np.abs(solution.at(buses))).round(4)
        currents += [] if solution.admittance is None else [abs(solution.admittance)]
    kv = operated.network.buses.kv[operated.transmitter]
    return Levels(
        frequency_hz=hz,
        light_pct=levels[False].tolist(),
        heavy_pct=levels[True].tolist(),
        least_pct=band.least[buses].round(4).tolist(),
        most_pct=band.most,
        current_a=amperes(max(currents), sent_pct, kv) if currents else None,
        kvar=connectable_kvar(operated, buses, hz, sent_pct, band).tolist()
        if len(buses) <= KVAR_UP_TO_BUSES
        else None,
    )


def connectable_kvar(
    operated: OperatedNetwork, buses: Indices, hz: float, sent_pct: float, band: Band
) -> Floats:
    """Buses × detunings: the bank up to which every bus keeps its band, in every situation."""
    per_kvar = [
        complex(step_admittance_per_kvar(each, QUALITY_FACTOR, np.array([hz]))[0]) for each in DETUNINGS_PCT
    ]
    kvar = np.full((len(buses), len(per_kvar)), float(MOST_KVAR))
    for solution in operated.solutions(hz):
        rows = np.flatnonzero(np.isin(buses, solution.buses))
        for block in np.array_split(rows, 1 + len(rows) // _BLOCK) if len(rows) else ():
            kvar[block] = np.minimum(kvar[block], _in_one(solution, buses[block], per_kvar, sent_pct, band))
    return np.asarray(np.floor(kvar))


def _in_one(
    solution: Solution, into: Indices, per_kvar: list[complex], sent_pct: float, band: Band
) -> Floats:
    """A bank qy at bus j takes bus k to V_k (1 + qA)/(1 + qB), so each limit is a quadratic in q."""
    volts, impedances = solution.at(solution.buses)[:, None], solution.impedances(solution.buses, into)
    own = impedances[np.searchsorted(solution.buses, into), np.arange(len(into))]
    volts = np.where(np.abs(volts) > 1e-30, volts, 1e-30)
    rest, level = own - impedances * solution.at(into) / volts, sent_pct * np.abs(volts)
    ratios = (
        np.minimum(band.least[solution.buses, None] / level, 1 - TOLERANCE),
        np.maximum(band.most / level, 1 + TOLERANCE),
    )
    return np.column_stack(
        [
            np.minimum(*(_first_root(rest * y, own * y, ratio**2).min(axis=0) for ratio in ratios))
            for y in per_kvar
        ]
    )


def _first_root(a: Complexes, b: Complexes, square: Floats) -> Floats:
    """The least q > 0 with |1 + qa|² = square · |1 + qb|², found as the greatest 1/q."""
    half = (a.real - square * b.real) / (1 - square)
    discriminant = half**2 - (a.real**2 + a.imag**2 - square * (b.real**2 + b.imag**2)) / (1 - square)
    inverse = np.where(discriminant >= 0, np.sqrt(np.abs(discriminant)) - half, 0)
    return 1 / np.maximum(inverse, 1 / MOST_KVAR)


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
