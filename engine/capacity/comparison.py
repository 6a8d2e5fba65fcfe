"""One island without and with the applicant, in one load case."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.arrays import Complexes, Flags, Floats, Indices
from engine.capacity.baseline import drawn_in, in_pct
from engine.capacity.circuit import Circuit
from engine.capacity.limits import NEGLIGIBLE_AMPERES, counts, limit_of
from engine.capacity.load_flow import LoadFlow
from engine.capacity.slips import are_overstrained
from engine.capacity.states import Seat
from engine.report.capacity import LoadCase
from engine.wording import Phrase, phrase

_OF_BRANCHES = ("line_loading", "transformer_loading")


@dataclass(frozen=True)
class Reading:
    """The worst bus or branch that counts for one finding, with its value without and with the applicant."""

    finding_id: str
    before: float
    after: float
    limit: float
    row: int  # among the island's nodes or branches
    comparison: "Comparison"

    @property
    def excess(self) -> float:
        """By how many points it is past its limit. It is negative while the limit holds."""
        return self.limit - self.after if self.finding_id == "lowest_voltage" else self.after - self.limit

    @property
    def place(self) -> Phrase:
        """How a sentence names the bus or the branch."""
        if self.finding_id in _OF_BRANCHES:
            return self.comparison.circuit.branch_in_words(self.row)
        if self.row == self.comparison.node:
            return phrase("the connection point")
        return self.comparison.circuit.node_in_words(self.row)


class Comparison:
    """Solves the island with the applicant's plant, and reads off what that changes."""

    def __init__(self, seat: Seat, with_plant: Circuit, flow: LoadFlow, load_case: LoadCase) -> None:
        self.baseline, self.node = seat
        self.circuit = self.baseline.circuit
        self.load_case = load_case
        self.had_solution = self.baseline.has_solution(load_case, self.node)
        self.before = self.baseline.voltage(load_case)
        drawn = drawn_in(load_case, with_plant)[np.newaxis]
        solved = flow.solve(self.baseline.supply_voltage(load_case), drawn)
        self._with_plant, self._with_own_nodes = with_plant, solved[0]
        self.after: Complexes = solved[0, : len(self.circuit)]  # the plant's own nodes are not judged

    @property
    def collapses(self) -> bool:
        """Whether there is a solution only without the applicant."""
        return self.had_solution and bool(np.isnan(self.after[0]))

    @property
    def is_solved(self) -> bool:
        """Whether there is a solution both without and with the applicant."""
        return self.had_solution and not self.collapses

    @property
    def fails(self) -> bool:
        """Whether the applicant breaks any limit, or leaves no solution."""
        return self.collapses or any(reading.excess > 0 for reading in self.readings)

    @cached_property
    def voltages_pct(self) -> tuple[Floats, Floats]:
        """Each node's voltage before and after, in % of its nominal one."""
        return in_pct(self.before), in_pct(self.after)

    @cached_property
    def loadings_pct(self) -> tuple[Floats, Floats]:
        """Each branch's loading before and after, which is 0 without a rating."""
        return self.circuit.loading_pct(self.before), self.circuit.loading_pct(self.after)

    @cached_property
    def amperes(self) -> tuple[Floats, Floats]:
        """Each branch's current before and after."""
        return self.circuit.amperes(self.before), self.circuit.amperes(self.after)

    @cached_property
    def readings(self) -> list[Reading]:
        """One for each finding in which a bus or a branch counts."""
        if not self.is_solved:
            return []
        return [*self._of_voltages(), *self._of_loadings()]

    def unrated_with_more_current(self) -> Indices:
        """Returns the branches without a rating whose current the applicant raises, the most raised first."""
        if not self.is_solved or not self.circuit.is_unrated.any():
            return np.array([], dtype=np.intp)
        before, after = self.amperes
        rise = after - before
        rows = np.flatnonzero(self.circuit.is_unrated & (rise > NEGLIGIBLE_AMPERES))
        return rows[np.argsort(-rise[rows], kind="stable")]

    def overstrained_branches(self) -> tuple[list[str], bool]:
        """Returns the applicant's own branches that could not run so, and whether another plant has any."""
        if not self.is_solved:
            return [], False
        rows = np.flatnonzero(are_overstrained(self._with_plant, self._with_own_nodes))
        is_applicants = rows >= len(self.circuit.branches)
        return list(self._with_plant.branches["label"][rows[is_applicants]]), not is_applicants.all()

    def _of_voltages(self) -> Iterator[Reading]:
        before, after = self.voltages_pct
        is_judged = self.circuit.nodes["is_judged"]
        lowest = self._worst("lowest_voltage", before, after, is_judged, sign=-1)
        if self.load_case == "heavy_load":
            yield from lowest
            return
        # Much feed-in over a reactance lowers the voltage too. That is worth telling only past the limit.
        yield from (reading for reading in lowest if reading.excess > 0)
        yield from self._worst("highest_voltage", before, after, is_judged)
        own = self.baseline.own_network(self.node)
        base = own.without_generation_pct
        yield from self._worst("voltage_rise", before - base, after - base, own.is_judged)

    def _of_loadings(self) -> Iterator[Reading]:
        before, after = self.loadings_pct
        is_judged, is_line = self.circuit.branches["is_judged"], self.circuit.branches["is_line"]
        yield from self._worst("line_loading", before, after, is_judged & is_line)
        yield from self._worst("transformer_loading", before, after, is_judged & ~is_line)

    def _worst(
        self, finding_id: str, before: Floats, after: Floats, is_judged: Flags, sign: int = 1
    ) -> Iterator[Reading]:
        """Yields the worst value that counts, if any does. With a `sign` of -1, lower is worse."""
        limit = limit_of(finding_id, self.baseline.grid)
        rows = np.flatnonzero(is_judged & counts(sign * before, sign * after, sign * limit))
        if len(rows):
            row = int(rows[np.argmax(sign * after[rows])])
            yield Reading(finding_id, float(before[row]), float(after[row]), limit, row, self)
