"""Adding trees of equipment to a circuit: the elements of a feed, approved plants and the applicant's."""

import math
from collections import defaultdict
from collections.abc import Iterable
from typing import Any

import numpy as np

from engine.capacity.circuit import BRANCH, NODE, Circuit, Table, new_table
from engine.capacity.plant import Plant, Powers, lagging
from engine.case.base_element import MAINS_HZ
from engine.case.elements import LV_TRANSFORMER_R_OVER_X, Line, Transformer
from engine.case.grid import voltage_level
from engine.case.places import Place
from engine.case.structure import serves

_UNLISTED_COS_PHI = 0.95
_KVA_PER_MVA = 1000


def r_over_x(transformer: Transformer) -> float:
    """Returns a transformer's R/X at 50 Hz. The field's default is too low for one to low voltage."""
    is_given = "r_over_x" in transformer.model_fields_set
    if not is_given and voltage_level(transformer.secondary_kv) == "LV":
        return LV_TRANSFORMER_R_OVER_X
    return transformer.r_over_x


class Extension:
    """A circuit that is being extended. The nodes and branches that it had keep their numbers."""

    def __init__(self, circuit: Circuit, nominal_kv: float) -> None:
        self._circuit = circuit
        self._nominal_kv = nominal_kv
        self._nodes: list[dict[str, Any]] = []
        self._branches: list[dict[str, Any]] = []
        self._powers: defaultdict[tuple[str, int], complex] = defaultdict(complex)  # by column and node

    def nominal(self, kv: float) -> float:
        """Returns the nominal voltage of a level. A winding of 0.42 kV serves a grid of 0.4 kV."""
        return self._nominal_kv if serves(kv, self._nominal_kv) else kv

    def add_plant(self, plant: Plant, node: int) -> None:
        """Adds an applicant's or an approved plant, which draws nothing at light load."""
        node_of = self._add_own_branches(plant.places, node)
        self.add_powers("heavy_load", plant.counted("heavy_load"), node_of)
        self._powers["heavy_load", node] += plant.unlisted_kva * lagging(_UNLISTED_COS_PHI) / _KVA_PER_MVA
        self.add_powers("generation", plant.counted("feed_in"), node_of)

    def add_series(self, place: Place, node: int, *, is_judged: bool) -> int:
        """Adds a line or a transformer at this node, and returns its lower end. Other elements add none."""
        if isinstance(place.element, Line):
            branch = self._line(place.element, place.kv)
        elif isinstance(place.element, Transformer):
            branch = self._transformer(place.element, place.kv)
        else:
            return node
        end = len(self._circuit) + len(self._nodes)
        shared = {"label": place.designator, "is_judged": is_judged}
        self._nodes.append({**shared, "is_in_a_feed": True, "kv": self.nominal(place.kv_below)})
        self._branches.append({**shared, **branch, "start": node, "end": end})
        return end

    def add_powers(self, column: str, powers: Powers, node_of: dict[Place, int], share: float = 1) -> None:
        """Adds a share of these powers to one of the nodes' three columns of power."""
        for place, kva in powers.items():
            self._powers[column, node_of[place]] += share * kva / _KVA_PER_MVA

    def circuit(self) -> Circuit:
        """Returns the extended circuit."""
        nodes = np.concatenate([self._circuit.nodes, _table(NODE, self._nodes)])
        for (column, node), power in self._powers.items():
            nodes[column][node] += power
        if not self._branches:
            return Circuit(nodes, self._circuit.branches)
        return Circuit(nodes, np.concatenate([self._circuit.branches, _table(BRANCH, self._branches)]))

    def _add_own_branches(self, places: Iterable[Place], node: int) -> dict[Place, int]:
        """Adds a plant's lines and transformers, and returns the node at which each of its elements hangs."""
        node_of = {}
        for place in places:
            node_of[place] = node
            node_of |= self._add_own_branches(place.below, self.add_series(place, node, is_judged=False))
        return node_of

    def _line(self, line: Line, given_kv: float) -> dict[str, Any]:
        kv = self.nominal(given_kv)
        ohm = complex(line.r_ohm_per_km, line.x_ohm_per_km) * line.length_km / line.count
        siemens = 2j * math.pi * MAINS_HZ * line.c_nf_per_km * 1e-9 * line.length_km * line.count
        rated = math.sqrt(3) * kv * (line.max_current_a or 0) * line.count / _KVA_PER_MVA
        return {
            "is_line": True,
            "km": line.length_km,
            "ratio": 1,
            "impedance": ohm / kv**2,
            "shunt": siemens * kv**2,
            "rated_start": rated,
            "rated_end": rated,
        }

    def _transformer(self, transformer: Transformer, primary_kv: float) -> dict[str, Any]:
        # Each winding's rated voltage, as a share of its level's nominal one.
        upper = primary_kv / self.nominal(primary_kv)
        lower = transformer.secondary_kv / self.nominal(transformer.secondary_kv)
        mva = transformer.count * transformer.rated_kva / _KVA_PER_MVA
        # uk gives the reactance, as it does for the signal. The resistance on top errs on the safe side.
        reactance = transformer.uk_pct / 100 / mva * lower**2
        return {
            "ratio": upper / lower,
            "impedance": reactance * complex(r_over_x(transformer), 1),
            "rated_start": mva / upper,
            "rated_end": mva / lower,
        }


def _table(columns: np.dtype[Any], rows: list[dict[str, Any]]) -> Table:
    values = {name: [row.get(name, 0) for row in rows] for name in columns.names or ()}
    return new_table(columns, len(rows), **values)
