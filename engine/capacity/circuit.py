"""The grid in one switching state, as a load flow needs it.

Values are per unit of 1 MVA and of each node's nominal voltage. Both tables are numpy arrays with named
columns, so that rows can be picked and appended as a whole.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from engine.arrays import Complexes, Flags, Floats, Indices
from engine.propagation.topology import HIGHER_LEVEL_RATIO, islands
from engine.wording import Phrase, phrase

Table = NDArray[Any]

NODE = np.dtype(
    [
        ("label", object),  # a network's bus id, or the designator of the element of a feed that ends here
        ("is_in_a_feed", bool),
        ("is_within_a_line", bool),  # whose label it has, and whose spread load it carries
        ("kv", float),
        ("is_judged", bool),  # a bus of the operator's; not an open end, nor a node within a plant
        ("is_star_point", bool),  # of a transformer with three windings
        ("supply_voltage", float),  # 0 unless the node is a supply
        ("supply_mva", float),  # the supply's least short-circuit power; 0 if it is unknown
        # What is drawn at the node. Generation counts as drawn too, so its real part is negative.
        ("heavy_load", complex),
        ("light_load", complex),
        ("generation", complex),
    ],
    align=True,
)
# A branch has an ideal ratio at its start, and then its impedance with half its shunt at either side.
BRANCH = np.dtype(
    [
        ("label", object),  # such as "line 7", or a designator
        ("start", np.intp),
        ("end", np.intp),
        ("is_line", bool),
        ("is_judged", bool),  # the operator's, and not a plant's own
        ("km", float),
        ("ratio", float),
        ("impedance", complex),
        ("shunt", complex),
        ("rated_start", float),  # the rated current at either end; 0 if it is unknown
        ("rated_end", float),
    ],
    align=True,
)
# A line may be typed without an impedance. This one is far too small to matter, and can still be inverted.
_LEAST_IMPEDANCE = 1e-8


def new_table(columns: np.dtype[Any], length: int, **values: Any) -> Table:
    """Returns a table of nodes or branches. The columns that are not given hold 0."""
    table = np.zeros(length, dtype=columns)
    for name, value in values.items():
        table[name] = value
    return table


def branch_in_words(label: str) -> Phrase:
    """Returns how a sentence names the branch with this label, such as "trafo 3" or the designator "NW1"."""
    table, _space, branch_id = label.partition(" ")
    if table == "line":
        return phrase("line {id}", id=branch_id)
    if table == "trafo":
        return phrase("transformer {id}", id=branch_id)
    if table == "trafo3w":
        return phrase("three-winding transformer {id}", id=branch_id)
    return Phrase(template="{element}", values={"element": label})


@dataclass(frozen=True, eq=False)
class Circuit:
    """Nodes and the branches between them. Its length is the number of its nodes."""

    nodes: Table
    branches: Table

    def __len__(self) -> int:
        return len(self.nodes)

    @cached_property
    def is_supply(self) -> Flags:
        """For each node, whether a supply holds its voltage."""
        return np.asarray(self.nodes["supply_voltage"] > 0)

    def two_ports(self, *, with_shunts: bool = True) -> tuple[Indices, Indices, Complexes]:
        """Returns each branch's admittance matrix as three arrays of 4 × branches: row, column and value.

        The first two entries give the current into its start, and the last two that into its end.
        """
        start, end, ratio = self.branches["start"], self.branches["end"], self.branches["ratio"]
        impedance = self.branches["impedance"]
        series = 1 / np.where(abs(impedance) < _LEAST_IMPEDANCE, _LEAST_IMPEDANCE, impedance)
        own = series + self.branches["shunt"] / 2 if with_shunts else series
        mutual = -series / ratio
        values = np.array([own / ratio**2, mutual, mutual, own])
        return np.array([start, start, end, end]), np.array([start, end, start, end]), values

    @cached_property
    def to_currents(self) -> csr_array[np.complex128]:
        """The matrix that turns the nodes' voltages into the currents at all starts, and then at all ends."""
        _nodes, columns, values = self.two_ports()
        count = len(self.branches)
        at_start = np.arange(count)
        rows = np.concatenate([at_start, at_start, count + at_start, count + at_start])
        return csr_array((values.ravel(), (rows, columns.ravel())), shape=(2 * count, len(self)))

    @cached_property
    def ratings(self) -> Floats:
        """The rated currents, as 2 × branches for start and end. An unknown one is infinite."""
        rated = np.array([self.branches["rated_start"], self.branches["rated_end"]])
        return np.where(rated > 0, rated, np.inf)

    @cached_property
    def is_unrated(self) -> Flags:
        """For each branch, whether it is the operator's and has no rating."""
        return np.asarray(self.branches["is_judged"] & np.isinf(self.ratings).all(axis=0))

    def currents(self, voltage: Complexes) -> Floats:
        """Returns the size of the currents, as 2 × branches for start and end."""
        return np.asarray(abs(self.to_currents @ voltage)).reshape(2, -1)

    def loading_pct(self, voltage: Complexes) -> Floats:
        """Returns each branch's current at its more loaded end, in % of its rating, or 0 without one."""
        return np.asarray(100 * (self.currents(voltage) / self.ratings).max(axis=0))

    def amperes(self, voltage: Complexes) -> Floats:
        """Returns each line's greater current and each transformer's current at its lower side, in A."""
        at_start, at_end = self.currents(voltage)
        per_unit = np.where(self.branches["is_line"], np.maximum(at_start, at_end), at_end)
        return np.asarray(per_unit * self.amperes_per_unit)

    @cached_property
    def amperes_per_unit(self) -> Floats:
        """For each branch, the current in A that carries 1 MVA at its end."""
        return np.asarray(1000 / (np.sqrt(3) * self.nodes["kv"][self.branches["end"]]))

    def networks_at(self, kv: float) -> Indices:
        """Returns a number for each node, shared by those that reach each other without a higher voltage."""
        # The way between the two lower sides of a three-winding transformer leads over its star point.
        is_passable = (self.nodes["kv"] <= HIGHER_LEVEL_RATIO * kv) | self.nodes["is_star_point"]
        start, end = self.branches["start"], self.branches["end"]
        joins = is_passable[start] & is_passable[end]
        return islands(len(self), start[joins], end[joins])

    def is_at_level(self, kv: float) -> Flags:
        """Returns for each node whether its voltage belongs to the same level as this one."""
        ratio = self.nodes["kv"] / kv
        return np.asarray((ratio <= HIGHER_LEVEL_RATIO) & (ratio >= 1 / HIGHER_LEVEL_RATIO))

    def node_in_words(self, node: int) -> Phrase:
        """Returns how a sentence names the node."""
        label = self.nodes["label"][node]
        if self.nodes["is_within_a_line"][node]:
            return phrase("a point along {element}", element=branch_in_words(label))
        if not self.nodes["is_in_a_feed"][node]:
            return phrase("bus {bus}", bus=label)
        return phrase("the end of {element}", element=label) if label else phrase("the supply")

    def branch_in_words(self, branch: int) -> Phrase:
        """Returns how a sentence names the branch."""
        return branch_in_words(self.branches["label"][branch])
