"""The circuit of a feed: a chain from the supply to the connection point, with all that hangs on it."""

from collections.abc import Sequence

from engine.capacity.circuit import BRANCH, NODE, Circuit, new_table
from engine.capacity.extension import Extension
from engine.capacity.plant import Plant
from engine.case.capacity.grid import CapacityGrid
from engine.case.elements import SeriesElement
from engine.case.places import Place
from engine.propagation.topology import HIGHER_LEVEL_RATIO

_SUPPLY = 0  # its node


def feed_circuit(feed: Sequence[Place], approved: Sequence[Plant], grid: CapacityGrid) -> tuple[Circuit, int]:
    """Returns the circuit of a feed with the approved plants that load it, and the node at its end."""
    supply_kv = grid.supply_kv or grid.nominal_kv
    # A feed without a transformer stays at the connection point's level, whatever its supply's exact voltage.
    level_kv = grid.nominal_kv if all(place.kv_below == supply_kv for place in feed) else supply_kv
    supply = new_table(
        NODE, 1, label="", is_in_a_feed=True, is_judged=True, kv=level_kv, supply_voltage=supply_kv / level_kv
    )
    extension = Extension(Circuit(supply, new_table(BRANCH, 0)), grid.nominal_kv)
    chain = [(_SUPPLY, supply_kv)]
    for place in feed:
        upper, _kv = chain[-1]
        lower = extension.add_series(place, upper, is_judged=True)
        _add_existing(extension, place.below, lower, grid)
        chain.append((lower, place.kv_below))
    for plant in approved:
        high_enough = [node for node, kv in chain if HIGHER_LEVEL_RATIO * kv >= plant.kv]
        extension.add_plant(plant, high_enough[-1] if high_enough else _SUPPLY)
    end, _kv = chain[-1]
    return extension.circuit(), end


def _add_existing(extension: Extension, places: Sequence[Place], node: int, grid: CapacityGrid) -> None:
    """Adds what already hangs at a node of the feed, at the operator's shares of its power.

    Each busbar has a fullest phase of its own, since the buses of a side branch are judged too.
    """
    units = [place for place in places if not isinstance(place.element, SeriesElement)]
    if units:
        busbar, node_of = Plant(units, units[0].kv), dict.fromkeys(units, node)
        extension.add_powers("heavy_load", busbar.weighted("heavy_load"), node_of, grid.heavy_load_pct / 100)
        extension.add_powers("generation", busbar.weighted("feed_in"), node_of, grid.generation_pct / 100)
        # At light load a load helps, so it gets no weight. A battery that feeds in does not charge as well.
        generating = busbar.rated("feed_in")
        loads = {place: kva for place, kva in busbar.rated("heavy_load").items() if place not in generating}
        extension.add_powers("light_load", loads, node_of, grid.light_load_pct / 100)
    for place in places:
        if isinstance(place.element, SeriesElement):
            _add_existing(extension, place.below, extension.add_series(place, node, is_judged=True), grid)
