"""What the trees and chains do at one block of frequencies.

A leaf with the admittance Y to earth, behind the impedance Z, adds Y / (1 + Z·Y) to its parent's admittance.
Its voltage is its parent's over 1 + Z·Y. That is a continued fraction, in which rounding errors do not grow.

A chain is a two-port between its anchors. It is walked once from each of them, with that anchor shorted and a
current of 1 flowing into the short circuit. Both walks arrive with the same voltage, the chain's *transfer
impedance*. A node's voltage in a walk, over that impedance, is its *share* of the far anchor's voltage. A
chain that resonates between two short circuits has large shares, which cancel, so such a frequency is unsafe.

Every table has a row for each node and a column for each frequency. The time goes into moving these tables
through memory, which is why they are changed in place.
"""

import numpy as np

from engine.arrays import Complexes, Floats
from engine.propagation.equations import real_times_complex
from engine.propagation.feeder_layout import Bundle, FeederLayout, Piece
from engine.propagation.feeder_model import FeederModel

# Shares of this size cost at most four of the sixteen digits.
_GREATEST_SAFE_SHARE = 100


class Memory:
    """Room for the tables of a block of up to `width` frequencies. Each block overwrites the one before.

    Fresh memory takes the system about as long to provide as a calculation needs to fill it.
    """

    def __init__(self, layout: FeederLayout, width: int) -> None:
        self._row_count = len(layout.nodes)
        self._complexes = np.empty((3, self._row_count * width), dtype=np.complex128)
        self._floats = np.empty(self._row_count * width)

    def tables(self, width: int) -> tuple[list[Complexes], Floats]:
        """Three complex tables and a real one, with so many frequencies."""
        shape = self._row_count, width
        entries = self._row_count * width
        complexes = [each[:entries].reshape(shape) for each in self._complexes]
        return complexes, self._floats[:entries].reshape(shape)


class FeederBlock:
    """The feeders at these frequencies. An exact resonance leaves values that are not finite."""

    def __init__(
        self, layout: FeederLayout, model: FeederModel, frequency_hz: Floats, memory: Memory
    ) -> None:
        width = len(frequency_hz)
        self._layout = layout
        self._series, self._shunt = model.tables(frequency_hz)
        (self._admittances, self._outward_volts, self._backward_volts), self._levels = memory.tables(width)

        # Each chain's own nodal admittance at its start and at its end, and minus its mutual one.
        self.own = np.ones((2, layout.chain_count, width), dtype=np.complex128)
        self.transfer = np.empty_like(self.own[0])
        self.is_safe = np.ones(width, dtype=np.bool_)
        for piece in layout.leaf_pieces:
            self._fold_leaves(piece)
        first_impedances = self._series.rows(slice(layout.feeder_row_count, None))
        for bundle in layout.bundles:
            self._walk(bundle, first_impedances[bundle.chains])
        # What each node that stays has to earth, through its trees and its ends of the feeders' lines.
        self.at_staying = self._gather_admittances(layout.staying)

    def levels(self, staying_volts: Complexes) -> Floats:
        """The magnitude of each row's voltage, from the voltages of the nodes that stay. Call it once."""
        layout, levels = self._layout, self._levels
        np.abs(staying_volts, out=levels[layout.staying.rows])
        at_start, at_end = staying_volts[layout.anchors] * self.transfer
        for bundle in layout.bundles:
            self._spread_along(bundle, at_start[bundle.chains], at_end[bundle.chains])
        for rows, _children in reversed(layout.leaf_pieces):
            np.divide(levels.take(layout.parent_rows[rows], axis=0), levels[rows], out=levels[rows])
        return levels

    def _gather_admittances(self, piece: Piece) -> Complexes:
        """Write and return the admittances to earth of these rows, with the trees that hang on them."""
        admittances = self._shunt.rows(piece.rows, out=self._admittances[piece.rows])
        if piece.children is not None:
            admittances += real_times_complex(piece.children, self._admittances[: self._layout.leaf_count])
        return admittances

    def _fold_leaves(self, piece: Piece) -> None:
        """Write what these leaves add to their parents as admittances, and |1 + Z·Y| as their levels."""
        admittances = self._gather_admittances(piece)
        divisor = self._series.rows(piece.rows)
        divisor *= admittances
        divisor += 1
        admittances /= divisor
        np.abs(divisor, out=self._levels[piece.rows])

    def _walk(self, bundle: Bundle, first_impedance: Complexes) -> None:
        """Walk these chains both ways. Write their nodal admittances, and the frequencies that are unsafe."""
        currents = self.own[:, bundle.chains]
        at_start, at_end = currents
        peaks = np.zeros_like(first_impedance)
        self._walk_out(bundle, first_impedance, at_end, peaks)
        at_first_node = self._walk_back(bundle, at_start, peaks)
        impedance = at_first_node + first_impedance * at_start
        self.is_safe &= (np.abs(peaks) < _GREATEST_SAFE_SHARE * np.abs(impedance)).all(axis=0)
        currents *= np.reciprocal(impedance, out=self.transfer[bundle.chains])

    def _walk_out(self, bundle: Bundle, impedance: Complexes, current: Complexes, peaks: Complexes) -> None:
        """Write the voltages with the start shorted, from the first line's `impedance` on.

        `current` is changed into the one at the end. The impedance after each node is left for the way back,
        in the place of its backward voltage.
        """
        before = np.zeros_like(current)
        for step in bundle.steps:
            volts = self._outward_volts[step.rows]
            count = len(volts)
            np.multiply(impedance[:count], current[:count], out=volts)
            volts += before[:count]
            current[:count] += self._gather_admittances(step) * volts
            _raise_peaks(peaks, volts)
            before = volts
            impedance = self._series.rows(step.rows, out=self._backward_volts[step.rows])

    def _walk_back(self, bundle: Bundle, current: Complexes, peaks: Complexes) -> Complexes:
        """Write the voltages with the end shorted, and return those of the first nodes.

        `current` is changed into the one at the start. A shorter chain joins in at its last node.
        """
        before = current[:0]
        for step in reversed(bundle.steps):
            volts = self._backward_volts[step.rows]
            count = len(volts)
            volts *= current[:count]
            volts[: len(before)] += before
            current[:count] += self._admittances[step.rows] * volts
            _raise_peaks(peaks, volts)
            before = volts
        return before

    def _spread_along(self, bundle: Bundle, at_start: Complexes, at_end: Complexes) -> None:
        """Write the levels along these chains, from their anchors' voltages over the transfer impedance."""
        for rows, _children in bundle.steps:
            count = rows.stop - rows.start
            volts = self._backward_volts[rows] * at_start[:count]
            volts += self._outward_volts[rows] * at_end[:count]
            np.abs(volts, out=self._levels[rows])


def _raise_peaks(peaks: Complexes, volts: Complexes) -> None:
    """Keep the greatest real and imaginary part of each chain's voltages. Magnitudes take longer."""
    parts = peaks[: len(volts)].view(np.float64)
    np.maximum(parts, np.abs(volts.view(np.float64)), out=parts)
