"""The kvar that could still be connected: the bank up to which every limit holds, in every situation.

A bank of q kvar has the admittance q·y. It multiplies a level by r, where |r|² = 1 + N/|D|² in the terms of
`equivalent.py`. Both N and |D|² are quadratics in q, so each limit is met at a root of a quadratic:

    the level falls to `down` times itself where   |D|² + N/(1 − down²) = 0
    it rises to `up` times itself where            |D|² − N/(up² − 1) = 0

Where the neighbours' states are bounded, each coefficient is taken at its worst.
"""

from dataclasses import dataclass
from functools import reduce

import numpy as np

from engine.arrays import Complexes, Floats, Indices
from engine.case.banks import QUALITY_FACTOR
from engine.case.grid import voltage_level
from engine.circuit.elements import UnsolvableError, step_admittance_per_kvar
from engine.circuit.outline import UnboundedError
from engine.progress import begin, counted
from engine.propagation.band import ROUNDING, TOLERANCE, Band, LowVoltageBand, TransmitterRoom
from engine.propagation.equivalent import square_term
from engine.propagation.situations import OperatedNetwork, SolvedState
from engine.propagation.sweeps import amperes
from engine.propagation.variation import Transfer, Variation
from engine.wording import phrase

DETUNINGS_PCT = (0, 7, 14)
MOST_KVAR = 100_000  # the end of the search
NO_BOUND = phrase(
    "The approved installations have too many states to settle the levels, so an engineer must decide."
)
_EXACT_UP_TO = 1 << 21  # combinations times pairs of buses
_BLOCK_ENTRIES = 1 << 17
# A level that moves by this share of it still counts as unmoved in an assessment.
_UNMOVED = ROUNDING / 2


def connectable_kvar(
    operated: OperatedNetwork, buses: Indices, hz: float, sent_pct: float, band: Band
) -> Floats:
    """The greatest bank that keeps every limit, in whole kvar, as buses × `DETUNINGS_PCT`.

    It is 0 at a bus that any switching state cuts off. Raises `UnsolvableError` where no bank could be shown
    to pass, since the network is in doubt or its levels have no bound.
    """
    if doubts := operated.doubts(hz):
        raise UnsolvableError(doubts[0])
    per_kvar = [step_admittance_per_kvar(each, QUALITY_FACTOR, np.array([hz]))[0] for each in DETUNINGS_PCT]
    search = _KvarSearch(operated, hz, sent_pct, band, np.array(per_kvar))
    is_always_served = np.isin(buses, reduce(np.intersect1d, operated.served))
    kvar = np.zeros((len(buses), len(DETUNINGS_PCT)))
    if is_always_served.any():
        try:
            kvar[is_always_served] = search.at(buses[is_always_served])
        except UnboundedError:
            raise UnsolvableError(NO_BOUND) from None
    return np.asarray(np.floor(kvar))


@dataclass(frozen=True)
class _KvarSearch:
    """The search at one frequency. Its methods return kvar as buses × detunings."""

    operated: OperatedNetwork
    hz: float
    sent_pct: float
    band: Band
    per_kvar: Complexes  # y, for each detuning

    def at(self, buses: Indices) -> Floats:
        """The least kvar that any limit leaves. The buses must be served in every switching state."""
        band = self.band
        kvar = _unlimited(buses)
        # Switching states × all buses: the least level without a bank.
        least_pct = np.full((len(self.operated.served), len(self.operated.network.buses.kv)), np.inf)
        self._tell_progress(0, 0, len(buses))
        for number, solved in enumerate(self.operated.solved_states(self.hz)):
            variation = _affordable_variation(solved)
            kvar = np.minimum(kvar, self._for_the_band(variation, solved.buses, buses, number))
            if band.transmitter:
                kvar = np.minimum(kvar, self._for_the_transmitter(variation, buses, band.transmitter))
            if band.low_voltage:
                lowest_pct = self.sent_pct * variation.voltages(solved.buses).lowest.min(axis=0)
                np.minimum.at(least_pct[solved.state], solved.buses, lowest_pct)
        if band.low_voltage:
            for state, levels_pct in enumerate(least_pct):
                kvar = np.minimum(kvar, self._for_low_voltage(buses, band.low_voltage, state, levels_pct))
        in_any_network = [band.most_kvar(each) for each in DETUNINGS_PCT]
        return np.asarray(np.minimum(kvar, in_any_network))

    def _tell_progress(self, states_done: int, buses_done: int, bus_count: int) -> None:
        """Each bus counts once for each solved state."""
        doing = phrase("Seeking the room for capacitors at {hz} Hz", hz=self.hz)
        begin(doing, states_done * bus_count + buses_done, self.operated.solved_state_count * bus_count)

    def _for_the_band(
        self, variation: Variation, served: Indices, buses: Indices, states_done: int
    ) -> Floats:
        """The kvar at which the first served bus leaves its band. 0 at a bus that is outside its own."""
        voltages = variation.voltages(served)
        lowest_pct = self.sent_pct * voltages.lowest
        highest_pct = self.sent_pct * voltages.highest
        least_pct, most_pct = self.band.least[served], self.band.most

        # A bus may move as far as its limit. One that is past it already may move by the tolerance.
        is_below = highest_pct < least_pct * (1 - ROUNDING)
        is_above = lowest_pct > most_pct * (1 + ROUNDING)
        down = np.where(is_below, 1 - TOLERANCE, np.minimum(least_pct / lowest_pct, 1 - _UNMOVED))
        up = np.where(is_above, 1 + TOLERANCE, np.maximum(most_pct / highest_pct, 1 + _UNMOVED))

        columns = np.searchsorted(served, buses)
        block_count = min(len(columns), 1 + len(columns) * lowest_pct.size // _BLOCK_ENTRIES)
        blocks = []
        for block in np.array_split(columns, block_count):
            transfer = variation.transfer(voltages.of(block), voltages)
            blocks.append(self._until_moved(transfer, down, up))
            self._tell_progress(states_done, sum(map(len, blocks)), len(buses))
        kvar = np.vstack(blocks)

        is_outside = (lowest_pct.min(axis=0) < least_pct) | (highest_pct.max(axis=0) > most_pct)
        kvar[is_outside[columns]] = 0
        return kvar

    def _for_the_transmitter(self, variation: Variation, buses: Indices, room: TransmitterRoom) -> Floats:
        """The kvar at which a bank in the transmitter's vicinity adds all that is allowed to its current.

        A bank changes that current by V²·q·y/D, so the limit is met where |D|² − (|V²·y|/allowed)²·q² = 0.
        """
        kvar = _unlimited(buses)
        transmitter_kv = self.operated.network.buses.kv[self.operated.transmitter]
        allowed = room.added_a / amperes(1, self.sent_pct, transmitter_kv)  # in per unit
        for row in np.flatnonzero(self.operated.line_m[buses] <= room.vicinity_m):
            own = variation.voltages(buses[[row]])
            transfer = variation.transfer(own, own)
            if not allowed:
                kvar[row] = 0
                continue
            for column, y in enumerate(self.per_kvar):
                linear, square = _divisor_terms(transfer, y)
                drawn = own.highest[..., None] ** 2 * abs(y)
                kvar[row, column] = _first_root(linear, square - (drawn / allowed) ** 2)[0]
        return kvar

    def _for_low_voltage(self, buses: Indices, band: LowVoltageBand, state: int, least_pct: Floats) -> Floats:
        """The kvar at which a bus in low voltage drops or rises too far against its transformer's upper side.

        `least_pct` is the least level at each bus of the network in this switching state.
        """
        kvar = _unlimited(buses)
        kv = self.operated.network.buses.kv
        rows = [row for row, bus in enumerate(buses) if voltage_level(kv[bus]) == "LV"]
        upper_sides = {
            row: self.operated.nearest_higher_bus(buses[row], state)
            for row in counted(rows, phrase("Finding the transformer of each low-voltage bus"))
        }
        # One transformer after the other, since `solved_below` keeps only its last solution.
        rows.sort(key=lambda row: upper_sides[row] or 0)
        for row in counted(rows, phrase("Seeking the room for capacitors in low voltage")):
            upper_side = upper_sides[row]
            if upper_side is None:
                kvar[row] = 0
                continue
            for solved in self.operated.solved_below(upper_side, buses[row], self.hz, state):
                own = solved.varied.voltages(solved.buses)
                down = band.least(least_pct[upper_side]) / own.lowest
                up = band.most / own.highest
                holds_without_a_bank = (down < 1).all() and (up > 1).all()
                if holds_without_a_bank:
                    (found,) = self._until_moved(solved.varied.transfer(own, own), down, up)
                    kvar[row] = np.minimum(kvar[row], found)
                else:
                    kvar[row] = 0
        return kvar

    def _until_moved(self, of: Transfer, down: Floats, up: Floats) -> Floats:
        """The kvar at which the first level falls to `down` or rises to `up` times itself.

        Each is the first root of one of the two quadratics at the top of this module.
        """
        least_square, greatest_square = square_term(of)
        room_below = 1 - down[:, None] ** 2
        room_above = up[:, None] ** 2 - 1
        columns = []
        for y in self.per_kvar:
            linear, square = _divisor_terms(of, y)
            # The factor of q in N, and how far it can stray within a cell.
            slope = -2 * (of.transfer * y).real
            stray = 2 * of.transfer_radius * abs(y)
            until_fallen = _first_root(
                linear + (slope - stray) / room_below, square + least_square * abs(y) ** 2 / room_below
            )
            until_risen = _first_root(
                linear - (slope + stray) / room_above, square - greatest_square * abs(y) ** 2 / room_above
            )
            columns.append(np.minimum(until_fallen, until_risen))
        return np.column_stack(columns)


def _unlimited(buses: Indices) -> Floats:
    return np.full((len(buses), len(DETUNINGS_PCT)), float(MOST_KVAR))


def _affordable_variation(solved: SolvedState) -> Variation:
    """The sharpest variation in which each bus can be held against every other.

    An assessment is at least as sharp, so what holds here passes there.
    """
    is_small = solved.combination_count * len(solved.buses) ** 2 <= _EXACT_UP_TO
    return solved.varied if is_small else solved.coarsely_varied


def _divisor_terms(of: Transfer, y: complex) -> tuple[Floats, Floats]:
    """The least factors of q and q² in |D|² = 1 + 2 Re(Z·y)·q + |Z·y|²·q²."""
    linear = 2 * (of.impedance * y).real - 2 * of.impedance_radius * abs(y)
    least_impedance = np.maximum(np.abs(of.impedance) - of.impedance_radius, 0)
    return linear, (least_impedance * abs(y)) ** 2


def _first_root(linear: Floats, square: Floats) -> Floats:
    """For each bank, the least q > 0 with 1 + linear·q + square·q² = 0 in any cell and at any bus.

    The tables are cells × banks × buses. The root is found as the greatest 1/q, which needs no division by
    `square`. Where there is none, it is a q past the end of the search.
    """
    discriminant = linear**2 / 4 - square
    inverse_roots = np.where(discriminant >= 0, np.sqrt(np.abs(discriminant)) - linear / 2, 0)
    past_the_end = 1 / (2 * MOST_KVAR)
    return np.asarray(1 / np.maximum(inverse_roots.max(axis=(0, 2)), past_the_end))
