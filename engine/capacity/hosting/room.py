"""The room that an island has below its limits, and the share of it that an added power uses."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, diags_array

from engine.arrays import Complexes, Flags, Floats, Indices
from engine.capacity.baseline import Baseline, in_pct
from engine.capacity.limits import NEGLIGIBLE_AMPERES, ceiling, limit_of
from engine.report.capacity import BindingLimit, LoadCase
from engine.wording import Phrase

_LEAST_ROOM = 1e-12  # so that a value exactly at its limit divides nothing by zero


class Usage(NamedTuple):
    """For each load flow, the greatest share of any room that it uses. Above 1, a limit is broken."""

    share: Floats
    where: Indices  # a node whose voltage falls; past those one whose voltage rises, and then a rated end


class Room:
    """How far each voltage and current may move, for a power at each of several nodes.

    A share is measured along the straight line from the state before to the state after. So it is nearly
    proportional to the added power, and a power divided by its share is nearly the greatest that fits.
    """

    def __init__(self, baseline: Baseline, load_case: LoadCase, nodes: Indices) -> None:
        self._baseline = baseline
        self._circuit = baseline.circuit
        self._load_case = load_case
        self._nodes = nodes
        self._before = baseline.voltage(load_case)
        self._before_pct = in_pct(self._before)
        # Times a node's change in points, these give the share of its room downwards and upwards.
        lowest, highest = (limit_of(each, baseline.grid) for each in ("lowest_voltage", "highest_voltage"))
        is_judged = self._circuit.nodes["is_judged"]
        self._per_point_down = -_shares(-self._before_pct, -lowest, is_judged)
        self._per_point_to_highest = _shares(self._before_pct, highest, is_judged)
        self._per_point_up = self._shares_upwards()  # a row for each of `nodes`

        self._rated_ends, most = self._greatest_currents()
        # These currents are in units of the most that each end may carry.
        self._to_currents = csr_array(diags_array(1 / most) @ self._circuit.to_currents[self._rated_ends])
        self._current_before = _applied(self._to_currents, self._before)
        self._current_room = np.maximum(1 - abs(self._current_before) ** 2, _LEAST_ROOM)

    def usage(self, rows: Indices, voltage: Complexes) -> Usage:
        """Returns what these load flows use. `rows` says to which of the nodes each belongs."""
        points = in_pct(voltage) - self._before_pct
        # A current I + ΔI / share just reaches 1 in size. That is a quadratic equation in the share.
        change = _applied(self._to_currents, voltage - self._before)
        along = (change * self._current_before.conj()).real
        squared = change.real**2 + change.imag**2
        of_currents = (along + np.sqrt(along**2 + squared * self._current_room)) / self._current_room
        shares = np.hstack([points * self._per_point_down, points * self._per_point_up[rows], of_currents])
        where = shares.argmax(axis=1)
        return Usage(shares[np.arange(len(rows)), where], where)

    def raises_an_unrated_current(self, voltage: Complexes) -> Flags:
        """Returns for each load flow whether a branch without a rating carries more than before."""
        unrated = np.flatnonzero(self._circuit.is_unrated)
        if not len(unrated):
            return np.zeros(len(voltage), dtype=np.bool_)
        to_currents = self._circuit.to_currents[unrated]
        rise = abs(_applied(to_currents, voltage)) - abs(_applied(to_currents, self._before))
        return np.asarray((rise * self._circuit.amperes_per_unit[unrated] > NEGLIGIBLE_AMPERES).any(axis=1))

    def limit_at(self, row: int, where: int) -> tuple[BindingLimit, Phrase]:
        """Returns the limit and the place that a usage's `where` stands for."""
        circuit = self._circuit
        block, node = divmod(where, len(circuit))
        if block == 0:
            return "lowest_voltage", circuit.node_in_words(node)
        if block == 1:
            is_the_rise = self._per_point_up[row, node] > self._per_point_to_highest[node]
            return "voltage_rise" if is_the_rise else "highest_voltage", circuit.node_in_words(node)
        branch = self._rated_ends[where - 2 * len(circuit)] % len(circuit.branches)
        is_line = circuit.branches["is_line"][branch]
        return "line_loading" if is_line else "transformer_loading", circuit.branch_in_words(branch)

    def _shares_upwards(self) -> Floats:
        if self._load_case == "heavy_load":
            return np.zeros((len(self._nodes), len(self._circuit)))
        by_own_network: dict[int, Floats] = {}  # most nodes share theirs
        rows = []
        for node in self._nodes:
            own = self._baseline.own_network(node)
            if id(own) not in by_own_network:
                limit = limit_of("voltage_rise", self._baseline.grid, self._circuit.nodes["kv"][node])
                of_the_rise = _shares(self._before_pct - own.without_generation_pct, limit, own.is_judged)
                by_own_network[id(own)] = np.maximum(of_the_rise, self._per_point_to_highest)
            rows.append(by_own_network[id(own)])
        return np.array(rows)

    def _greatest_currents(self) -> tuple[Indices, Floats]:
        """Returns the rated ends of the operator's branches, with the most that each may carry."""
        circuit, grid = self._circuit, self._baseline.grid
        limits = np.where(
            circuit.branches["is_line"], limit_of("line_loading", grid), limit_of("transformer_loading", grid)
        )
        most = circuit.ratings * ceiling(circuit.loading_pct(self._before), limits) / 100
        ends = np.flatnonzero(np.isfinite(most) & circuit.branches["is_judged"])
        return ends, most.ravel()[ends]


def _shares(before: Floats, limit: float, is_judged: Flags) -> Floats:
    """Returns the share of each value's room that one point uses. It is 0 for a value that is not judged."""
    return np.where(is_judged, 1 / np.maximum(ceiling(before, limit) - before, _LEAST_ROOM), 0)


def _applied(to_currents: csr_array[np.complex128], voltage: Complexes) -> Complexes:
    """Returns the currents of one load flow, or a row of them for each row of voltages."""
    return np.asarray(to_currents @ voltage.T).T
