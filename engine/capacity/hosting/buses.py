"""The hosting capacity at buses, as the least over all switching states."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from engine.arrays import Indices
from engine.capacity.baseline import LOAD_CASES
from engine.capacity.doubts import NO_SWING, doubts_of_the_grid
from engine.capacity.grid_model import GridModel
from engine.capacity.hosting.search import headrooms
from engine.capacity.states import GridState
from engine.case.capacity.grid import CapacityGrid
from engine.case.faults import CaseError, Fault, FieldError
from engine.case.grid import voltage_level
from engine.case.network import Network
from engine.progress import begin
from engine.report.capacity import BusHosting, Headroom, HostingCapacity, LoadCase
from engine.wording import Phrase, phrase

MOST_HOSTING_BUSES = 2000  # in one island, since the work grows with their square
_VOLTAGES_AT_A_TIME = 30_000  # the load flows of one batch together, which then fit the processor's cache

Progress = Callable[[int, int], None]  # is told how many buses are done, and of how many


def hosting_capacity(
    grid: CapacityGrid,
    network: Network | None,
    *,
    buses: Sequence[str] | None = None,
    progress: Progress | None = None,
) -> HostingCapacity:
    """Returns what could still be connected at each bus that a supply feeds, or at these, or at a feed's end.

    Raises `CaseError` without a feed or a network, and for all buses of too large an island.
    """
    begin(phrase("Solving the load flows"))
    model = GridModel(grid, network)
    if not model.states:
        raise CaseError([_why_there_is_none(model)])
    if network and grid.network:
        rows = _all_buses(model, network) if buses is None else _named_buses(network, buses)
        table = network.buses
        identities = [(table.id[row], table.name[row], float(table.kv[row])) for row in rows]
    else:
        rows, identities = np.array([0]), [("", "", grid.nominal_kv)]
    searching = phrase("Searching bus by bus")

    def tell(done: int, total: int) -> None:
        begin(searching, done, total)
        if progress:
            progress(done, total)

    begin(searching, 0, len(rows))
    found = least_headrooms(model, rows, tell)
    listed = [
        BusHosting(id=bus_id, name=name, nominal_kv=kv, feed_in=feed_in, demand=demand)
        for (bus_id, name, kv), feed_in, demand in zip(
            identities, found["feed_in"], found["heavy_load"], strict=True
        )
    ]
    return HostingCapacity(buses=listed, doubts=why_upper_bounds(model))


def why_upper_bounds(model: GridModel) -> list[Phrase]:
    """Returns what is unknown about the grid as a whole, and may lower every hosting capacity."""
    sentences = [sentence for doubt in doubts_of_the_grid(model) for sentence in doubt.sentences]
    return sentences if model.grid.supply_swing_pct is not None else [*sentences, NO_SWING.wording]


def least_headrooms(
    model: GridModel, buses: Indices, progress: Progress | None = None
) -> dict[LoadCase, list[Headroom | None]]:
    """Returns each bus's hosting capacity in both directions.

    It is None where a state has no solution even without it, or where no state has a load flow for the bus.
    """
    by_state: dict[LoadCase, list[list[Headroom | None]]] = {each: [[] for _ in buses] for each in LOAD_CASES}
    done = 0
    for state in model.states:
        for positions, found in _batches(state, buses):
            for load_case, of_the_batch in found.items():
                for position, headroom in zip(positions, of_the_batch, strict=True):
                    by_state[load_case][position].append(headroom)
            done += len(positions)
            if progress:
                progress(done // len(model.states), len(buses))
    if progress:
        progress(len(buses), len(buses))
    has_doubts = bool(why_upper_bounds(model))
    normal = model.states[0]
    # A bus in high voltage is in doubt even if the case's own connection point lies below.
    in_doubt = [
        has_doubts or voltage_level(kv) == "HV" for kv in normal.circuit.nodes["kv"][normal.node_of[buses]]
    ]
    return {
        load_case: [
            _least(found, is_in_doubt or len(found) < len(model.states))
            for found, is_in_doubt in zip(of_the_buses, in_doubt, strict=True)
        ]
        for load_case, of_the_buses in by_state.items()
    }


def _batches(
    state: GridState, buses: Indices
) -> Iterator[tuple[Indices, dict[LoadCase, list[Headroom | None]]]]:
    """Yields positions in `buses` with their hosting capacities. Buses that are cut off are left out."""
    island_of = state.island_of[state.node_of[buses]]
    for island in np.unique(island_of[island_of >= 0]):
        positions = np.flatnonzero(island_of == island)
        baseline, nodes = state.island_with(buses[positions])
        size = max(1, _VOLTAGES_AT_A_TIME // len(baseline.circuit))
        for first in range(0, len(nodes), size):
            batch = nodes[first : first + size]
            found: dict[LoadCase, list[Headroom | None]] = {}
            for load_case in LOAD_CASES:
                is_solved = np.array([baseline.has_solution(load_case, node) for node in batch])
                solved = iter(headrooms(baseline, load_case, batch[is_solved]) if is_solved.any() else ())
                found[load_case] = [next(solved) if each else None for each in is_solved]
            yield positions[first : first + size], found


def _least(by_state: list[Headroom | None], is_in_doubt: bool) -> Headroom | None:
    known = [each for each in by_state if each]
    if not known or len(known) < len(by_state):
        return None
    least = min(known, key=lambda each: each.kw)
    if is_in_doubt or any(each.is_upper_bound for each in known):
        return least.model_copy(update={"is_upper_bound": True})
    return least


def _all_buses(model: GridModel, network: Network) -> Indices:
    """Returns the buses that have a load flow in any state. Raises `CaseError` if an island has too many."""
    is_listed = np.zeros(len(network.buses.id), dtype=np.bool_)
    is_a_bus = ~network.buses.is_star_point()
    for state in model.states:
        island_of = state.island_of[state.node_of]
        is_live = is_a_bus & (island_of >= 0)
        largest = np.bincount(island_of[is_live]).max(initial=0)
        if largest > MOST_HOSTING_BUSES:
            wording = phrase(
                "Hosting capacity is listed for up to {most} buses that hang together behind their supplies, "
                "and this network has {count}. Single connection points in it can still be assessed.",
                most=MOST_HOSTING_BUSES,
                count=int(largest),
            )
            raise CaseError([Fault(("grid", "network"), wording)])
        is_listed |= is_live
    return np.flatnonzero(is_listed)


def _named_buses(network: Network, bus_ids: Sequence[str]) -> Indices:
    try:
        return np.array([network.bus(each) for each in bus_ids], dtype=np.intp)
    except FieldError as error:
        raise CaseError([Fault(("grid", "network", "bus"), error.wording)]) from None


def _why_there_is_none(model: GridModel) -> Fault:
    if model.grid.network is None:
        return Fault(("grid", "feed"), phrase("Hosting capacity needs a feed or a network."))
    return Fault(
        ("grid", "network"), phrase("The network is not at hand, or its file must be imported again.")
    )
