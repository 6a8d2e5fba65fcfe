"""The data of a capacity study's charts: the voltage along the feeder, and the loading of each branch."""

import numpy as np

from engine.arrays import Floats, Indices
from engine.capacity.baseline import LOAD_CASES
from engine.capacity.comparison import Comparison
from engine.capacity.connection import Connection
from engine.capacity.limits import limit_of
from engine.propagation.topology import shortest_ways
from engine.report.capacity import BranchLoading, CapacityCurves, LoadCase, ProfileStop, VoltageProfile

_MOST_LOADINGS = 200
_MOST_STOPS = 2000
_VOLTAGE_FINDINGS: dict[LoadCase, tuple[str, ...]] = {
    "feed_in": ("voltage_rise", "highest_voltage"),
    "heavy_load": ("lowest_voltage",),
}


def curves_of(connection: Connection) -> CapacityCurves | None:
    """Returns the charts' data, or None if no load flow has a solution."""
    solved = [each for each in connection.comparisons() if each.is_solved]
    if not solved:
        return None
    profiles = [_profile(connection, load_case) for load_case in LOAD_CASES]
    # A load case in which none of the plant runs shows nothing about it.
    telling = [each for each in solved if connection.plant.rated(each.load_case)] or solved
    grid = connection.grid
    return CapacityCurves(
        profiles=[each for each in profiles if each],
        loadings=_loadings(telling),
        branch_count=len({label for each in telling for label in _judged_labels(each)}),
        highest_voltage_pct=limit_of("highest_voltage", grid),
        lowest_voltage_pct=limit_of("lowest_voltage", grid),
        voltage_rise_pct=limit_of("voltage_rise", grid),
        line_loading_pct=limit_of("line_loading", grid),
        transformer_loading_pct=limit_of("transformer_loading", grid),
    )


def _profile(connection: Connection, load_case: LoadCase) -> VoltageProfile | None:
    """Returns the profile in the switching state whose voltage is nearest to a limit or furthest past it."""
    solved = [each for each in connection.comparisons(load_case) if each.is_solved]
    if not solved:
        return None
    readings = [each for finding_id in _VOLTAGE_FINDINGS[load_case] if (each := connection.worst(finding_id))]
    readings = [each for each in readings if each.comparison.load_case == load_case]
    comparison = max(readings, key=lambda each: each.excess).comparison if readings else solved[0]
    deciding = [each.row for each in readings if each.comparison is comparison]
    stops = _stops(comparison, [comparison.node, _feeders_end(comparison), *deciding])
    if len(stops) > _MOST_STOPS:
        return None
    return VoltageProfile(load_case=load_case, state=comparison.baseline.state, stops=stops)


def _feeders_end(comparison: Comparison) -> int:
    """Returns the bus with the worst voltage among those that the plant moves about as much as its own."""
    before, after = comparison.voltages_pct
    moved = abs(after - before)
    own = comparison.baseline.own_network(comparison.node)
    alike = np.flatnonzero(own.is_judged & (moved >= 0.9 * moved[comparison.node]))
    sign = 1 if comparison.load_case == "feed_in" else -1
    return int(alike[np.argmax(sign * after[alike])])


def _stops(comparison: Comparison, targets: list[int]) -> list[ProfileStop]:
    """Returns the buses on the shortest ways from the supply to these nodes, each after its predecessor.

    The ways begin within the own network, unless a target lies outside it.
    """
    circuit = comparison.circuit
    km, previous = _ways_from_the_supplies(comparison)
    own = comparison.baseline.own_network(comparison.node)
    is_shown = circuit.nodes["is_judged"] & (own.holds | (not own.holds[targets].all()))
    before, after = comparison.voltages_pct
    index_of: dict[int, int] = {}
    stops: list[ProfileStop] = []
    ways = [[node for node in _way_to(target, previous) if is_shown[node]] for target in targets]
    first_km = min(km[way[0]] for way in ways)
    for way in ways:
        for position, node in enumerate(way):
            if node in index_of:
                continue
            index_of[node] = len(stops)
            has_a_rise = comparison.load_case == "feed_in" and own.is_judged[node]
            stop = ProfileStop(
                place=circuit.node_in_words(node),
                km=round(float(km[node] - first_km), 6),
                previous=index_of[way[position - 1]] if position else None,
                is_connection=node == comparison.node,
                before_pct=before[node],
                after_pct=after[node],
                without_generation_pct=own.without_generation_pct[node] if has_a_rise else None,
            )
            stops.append(stop)
    return stops


def _ways_from_the_supplies(comparison: Comparison) -> tuple[Floats, Indices]:
    circuit, branches = comparison.circuit, comparison.circuit.branches
    supplies = np.flatnonzero(circuit.is_supply)
    return shortest_ways(len(circuit), branches["start"], branches["end"], branches["km"], supplies)


def _way_to(node: int, previous: Indices) -> list[int]:
    way = [node]
    while previous[way[-1]] >= 0:
        way.append(int(previous[way[-1]]))
    return way[::-1]


def _judged_labels(comparison: Comparison) -> list[str]:
    branches = comparison.circuit.branches
    return list(branches["label"][branches["is_judged"]])


def _loadings(comparisons: list[Comparison]) -> list[BranchLoading]:
    """Returns each branch once, in the situation that loads it most. Those without a rating come last."""
    candidates = [loading for comparison in comparisons for loading in _most_loaded(comparison)]
    candidates.sort(key=lambda each: (each.after_pct or 0, each.after_a), reverse=True)
    by_place: dict[str, BranchLoading] = {}
    for loading in candidates:
        by_place.setdefault(loading.place.render(), loading)
    return list(by_place.values())[:_MOST_LOADINGS]


def _most_loaded(comparison: Comparison) -> list[BranchLoading]:
    circuit = comparison.circuit
    before_pct, after_pct = comparison.loadings_pct
    before_a, after_a = comparison.amperes
    most_first = np.lexsort((-after_a, -after_pct))
    rows = most_first[circuit.branches["is_judged"][most_first]][:_MOST_LOADINGS]
    return [
        BranchLoading(
            place=circuit.branch_in_words(row),
            is_line=bool(circuit.branches["is_line"][row]),
            load_case=comparison.load_case,
            state=comparison.baseline.state,
            before_a=before_a[row],
            after_a=after_a[row],
            before_pct=None if circuit.is_unrated[row] else before_pct[row],
            after_pct=None if circuit.is_unrated[row] else after_pct[row],
        )
        for row in rows
    ]
