"""The kvar that could still be connected: the bank up to which every limit holds, in every situation.

A bank of q kvar has the admittance q·y. In the terms of `equivalent.py`, N and |D|² are then quadratics in q,
and so is each limit. Where the neighbours' states are bounded, each coefficient is taken at its worst.
"""

from dataclasses import dataclass
from functools import reduce

import numpy as np

from engine.arrays import Complexes, Floats, Indices
from engine.case.banks import QUALITY_FACTOR
from engine.case.grid import voltage_level
from engine.circuit.elements import UnsolvableError, step_admittance_per_kvar
from engine.circuit.outline import UnboundedError
from engine.propagation.band import ROUNDING, TOLERANCE, Band, LowVoltageBand, TransmitterRoom
from engine.propagation.equivalent import square_term
from engine.propagation.situations import OperatedNetwork, SolvedState
from engine.propagation.sweeps import amperes
from engine.propagation.variation import Transfer, Variation
from engine.wording import phrase

DETUNINGS_PCT = (0, 7, 14)
MOST_KVAR = 100_000
NO_BOUND = phrase(
    "The approved installations have too many states to settle the levels, so an engineer must decide."
)
_EXACT_UP_TO = 1 << 21  # combinations times pairs of buses
_BLOCK_ENTRIES = 1 << 17
_UNMOVED = ROUNDING / 2


def connectable_kvar(
    operated: OperatedNetwork, buses: Indices, hz: float, sent_pct: float, band: Band
) -> Floats:
    """Buses × detunings. Raises `UnsolvableError` where no bank could be shown to pass."""
    if doubts := operated.doubts(hz):
        raise UnsolvableError(doubts[0])
    per_kvar = np.array(
        [step_admittance_per_kvar(each, QUALITY_FACTOR, np.array([hz]))[0] for each in DETUNINGS_PCT]
    )
    search = _KvarSearch(operated, hz, sent_pct, band, per_kvar)
    is_served = np.isin(buses, reduce(np.intersect1d, operated.served))
    kvar = np.zeros((len(buses), len(per_kvar)))
    try:
        kvar[is_served] = search.at(buses[is_served]) if is_served.any() else 0
    except UnboundedError:
        raise UnsolvableError(NO_BOUND) from None
    return np.asarray(np.floor(kvar))


@dataclass(frozen=True)
class _KvarSearch:
    operated: OperatedNetwork
    hz: float
    sent_pct: float
    band: Band
    per_kvar: Complexes  # for each detuning

    def at(self, buses: Indices) -> Floats:
        """The buses must be served in every switching state."""
        kvar = np.full((len(buses), len(self.per_kvar)), float(MOST_KVAR))
        least_pct = np.full((len(self.operated.served), len(self.operated.network.buses.kv)), np.inf)
        for solved in self.operated.solved_states(self.hz):
            variation = _affordable(solved)
            kvar = np.minimum(kvar, self._for_the_band(variation, solved.buses, buses))
            if self.band.transmitter:
                kvar = np.minimum(kvar, self._for_the_transmitter(variation, buses, self.band.transmitter))
            if self.band.low_voltage:
                lowest_pct = self.sent_pct * variation.voltages(solved.buses).lowest.min(axis=0)
                np.minimum.at(least_pct[solved.state], solved.buses, lowest_pct)
        if self.band.low_voltage:
            for state, levels in enumerate(least_pct):
                kvar = np.minimum(kvar, self._for_low_voltage(buses, self.band.low_voltage, state, levels))
        return np.asarray(np.minimum(kvar, [self.band.most_kvar(each) for each in DETUNINGS_PCT]))

    def _for_the_band(self, variation: Variation, served: Indices, buses: Indices) -> Floats:
        voltages = variation.voltages(served)
        lowest, highest = self.sent_pct * voltages.lowest, self.sent_pct * voltages.highest
        least, most = self.band.least[served], self.band.most
        down = np.where(
            highest < least * (1 - ROUNDING), 1 - TOLERANCE, np.minimum(least / lowest, 1 - _UNMOVED)
        )
        up = np.where(lowest > most * (1 + ROUNDING), 1 + TOLERANCE, np.maximum(most / highest, 1 + _UNMOVED))
        columns = np.searchsorted(served, buses)
        blocks = np.array_split(columns, min(len(columns), 1 + len(columns) * lowest.size // _BLOCK_ENTRIES))
        kvar = np.vstack(
            [self._within(variation.transfer(voltages.of(block), voltages), down, up) for block in blocks]
        )
        is_outside = (lowest.min(axis=0) < least) | (highest.max(axis=0) > most)
        kvar[is_outside[columns]] = 0
        return kvar

    def _for_the_transmitter(self, variation: Variation, buses: Indices, room: TransmitterRoom) -> Floats:
        """A bank changes its current by V²·Y/D."""
        kvar = np.full((len(buses), len(self.per_kvar)), float(MOST_KVAR))
        kv = self.operated.network.buses.kv[self.operated.transmitter]
        allowed = room.added_a / amperes(1, self.sent_pct, kv)
        for row in np.flatnonzero(self.operated.line_m[buses] <= room.vicinity_m):
            own = variation.voltages(buses[[row]])
            transfer = variation.transfer(own, own)
            for column, y in enumerate(self.per_kvar):
                linear, square = _divisor_terms(transfer, y)
                drawn = own.highest[..., None] ** 2 * abs(y)
                kvar[row, column] = _first_root(linear, square - (drawn / allowed) ** 2)[0] if allowed else 0
        return kvar

    def _for_low_voltage(self, buses: Indices, band: LowVoltageBand, state: int, least_pct: Floats) -> Floats:
        kvar = np.full((len(buses), len(self.per_kvar)), float(MOST_KVAR))
        kv = self.operated.network.buses.kv
        rows = [row for row, bus in enumerate(buses) if voltage_level(kv[bus]) == "LV"]
        above = {row: self.operated.nearest_higher_bus(buses[row], state) for row in rows}
        for row in sorted(rows, key=lambda row: above[row] or 0):
            if (held := above[row]) is None:
                kvar[row] = 0
                continue
            for solved in self.operated.solved_below(held, buses[row], self.hz, state):
                own = solved.varied.voltages(solved.buses)
                down, up = band.least(least_pct[held]) / own.lowest, band.most / own.highest
                holds = (down < 1).all() and (up > 1).all()
                found = self._within(solved.varied.transfer(own, own), down, up)[0] if holds else 0
                kvar[row] = np.minimum(kvar[row], found)
        return kvar

    def _within(self, of: Transfer, down: Floats, up: Floats) -> Floats:
        """The kvar at which the first level falls to `down` or rises to `up` times itself."""
        least_square, greatest_square = square_term(of)
        below, above = 1 - down[:, None] ** 2, up[:, None] ** 2 - 1
        columns = []
        for y in self.per_kvar:
            linear, square = _divisor_terms(of, y)
            slope, stray = -2 * (of.transfer * y).real, 2 * of.transfer_radius * abs(y)
            falls = _first_root(linear + (slope - stray) / below, square + least_square * abs(y) ** 2 / below)
            rises = _first_root(
                linear - (slope + stray) / above, square - greatest_square * abs(y) ** 2 / above
            )
            columns.append(np.minimum(falls, rises))
        return np.column_stack(columns)


def _affordable(solved: SolvedState) -> Variation:
    """An assessment is at least as sharp, so what holds here passes there."""
    is_small = solved.combination_count * len(solved.buses) ** 2 <= _EXACT_UP_TO
    return solved.varied if is_small else solved.coarsely_varied


def _divisor_terms(of: Transfer, y: complex) -> tuple[Floats, Floats]:
    """The least factors of q and q² in |D|²."""
    linear = 2 * (of.impedance * y).real - 2 * of.impedance_radius * abs(y)
    return linear, (np.maximum(np.abs(of.impedance) - of.impedance_radius, 0) * abs(y)) ** 2


def _first_root(linear: Floats, square: Floats) -> Floats:
    """For each bank, the least q > 0 with 1 + linear·q + square·q² = 0, found as the greatest 1/q.

    Where there is none, it is a q past the end of the search.
    """
    discriminant = linear**2 / 4 - square
    inverse = np.where(discriminant >= 0, np.sqrt(np.abs(discriminant)) - linear / 2, 0)
    return np.asarray(1 / np.maximum(inverse.max(axis=(0, 2)), 0.5 / MOST_KVAR))
