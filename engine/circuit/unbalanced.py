"""Phase-to-phase equipment under a symmetrical signal, in symmetrical components.

Nothing here joins a phase to earth, so no zero-sequence current flows. An admittance is then a 2 × 2 matrix
over positive and negative sequence with equal diagonal entries, held as that entry and the two others.
"""

from functools import partial
from typing import NamedTuple, assert_never

import numpy as np

from engine.arrays import Complexes, Floats
from engine.case.elements import BlockingCircuit, Line, SeriesElement, Transformer
from engine.case.faults import format_path
from engine.case.places import Place
from engine.circuit.elements import TwoPort, UnsolvableError
from engine.circuit.tree import Branch, Bus, Node, Switch, admittance_table, in_parallel, switches
from engine.wording import phrase

PHASES = ("L1", "L2", "L3")
MOST_STATES = 20_000
_TURN = np.exp(2j * np.pi / 3)  # by 120°, the operator a of symmetrical components
_BLOCK_ENTRIES = 1 << 16


class Matrix(NamedTuple):
    """An admittance between the positive and the negative sequence. Each entry is frequencies × states."""

    own: Complexes  # the current of either sequence for a voltage of the same
    from_positive: Complexes  # negative-sequence current for positive-sequence voltage
    from_negative: Complexes  # positive-sequence current for negative-sequence voltage

    def in_phase(self, phase: int) -> Complexes:
        """What the matrix makes of a positive sequence of 1, in one phase and relative to that phase."""
        return np.asarray(self.own + self.from_positive * _TURN ** (2 * phase))


def is_unbalanced(node: Node) -> bool:
    """Whether this part of the circuit holds equipment between two phases."""
    return any(switch.delta_pairs for switch in switches(node))


def one_phase(bus: Bus, phase: int) -> Bus:
    """The circuit as one phase conductor sees it: its current over its voltage. Phase 0 is L1.

    Each unbalanced member becomes a single switch, whose positions are all of that member's states.
    """

    def as_switch(member: Switch | Branch) -> Switch:
        _refuse_too_many_states(member)
        parts = partial(_phase_table, member, phase)
        return Switch(None, parts, weights=None, levels=range(member.state_count), stands_for=member)

    return Bus(tuple(as_switch(member) if is_unbalanced(member) else member for member in bus.members))


def matrix_table(node: Node, frequency_hz: Floats) -> Matrix:
    """The admittance matrix in every state, with the states in the order of `admittance_table`.

    Raises `UnsolvableError` if they are too many, or if a transformer lacks its clock number.
    """
    _refuse_too_many_states(node)
    if not is_unbalanced(node):
        own = admittance_table(node, frequency_hz)
        return Matrix(own, np.zeros_like(own), np.zeros_like(own))
    match node:
        case Switch():
            return _switch_matrix(node, frequency_hz)
        case Branch():
            port = node.port(frequency_hz)
            return input_matrix(port, _shifted(node, matrix_table(node.below, frequency_hz)))
        case Bus():
            total = matrix_table(node.members[0], frequency_hz)
            for member in node.members[1:]:
                total = Matrix(*map(in_parallel, total, matrix_table(member, frequency_hz)))
            return total
        case _:
            assert_never(node)


def input_matrix(port: TwoPort, far: Matrix) -> Matrix:
    """The matrix at the near end of a two-port: (aY + c)(1 + bY)⁻¹, as in `TwoPort.input_admittance`."""
    a = 1 if port.gain is None else port.gain[:, None]
    b = port.shorted[:, None]
    c = port.opened[:, None]
    coupled = far.from_positive * far.from_negative
    diagonal = 1 + b * far.own
    determinant = diagonal**2 - b**2 * coupled
    across = (a - b * c) / determinant
    own = ((a * far.own + c) * diagonal - a * b * coupled) / determinant
    return Matrix(own, far.from_positive * across, far.from_negative * across)


def _switch_matrix(switch: Switch, frequency_hz: Floats) -> Matrix:
    """An admittance Y between two phases couples the sequences by −Y, turned according to its pair."""
    assert switch.weights is not None  # noqa: S101
    weights = switch.weights.T
    parts = switch.parts(frequency_hz)
    coupling = -(_TURN ** (2 + np.array(switch.delta_pairs)))
    return Matrix(
        own=np.asarray(parts @ weights, complex),
        from_positive=np.asarray((parts * coupling) @ weights, complex),
        from_negative=np.asarray((parts * coupling.conj()) @ weights, complex),
    )


def _shifted(branch: Branch, far: Matrix) -> Matrix:
    """The matrix behind a branch, with the phase shift of the branch's element."""
    place = branch.place
    if place is None or not isinstance(place.element, SeriesElement):
        return far
    match place.element:
        case Transformer():
            return _shifted_by_transformer(place, place.element, far)
        case Line() | BlockingCircuit():
            return far
        case _:
            assert_never(place.element)


def _shifted_by_transformer(place: Place, transformer: Transformer, far: Matrix) -> Matrix:
    """A transformer turns the two sequences in opposite directions, by 30° for each hour of its clock."""
    if transformer.clock_number is None:
        path = format_path((*place.path, "clock_number"))
        wording = phrase(
            "The installer must give the clock number of {element}, which feeds a phase-to-phase load.",
            element=place.designator,
        )
        raise UnsolvableError(wording, path)
    turn = np.exp(-1j * np.pi / 3 * transformer.clock_number)
    return Matrix(far.own, far.from_positive * turn, far.from_negative / turn)


def _phase_table(node: Node, phase: int, frequency_hz: Floats) -> Complexes:
    """One phase's admittance in every state, a few frequencies at a time so that it fits the cache."""
    blocks = min(len(frequency_hz), 1 + len(frequency_hz) * node.state_count // _BLOCK_ENTRIES)
    return np.vstack(
        [matrix_table(node, part).in_phase(phase) for part in np.array_split(frequency_hz, blocks)]
    )


def _refuse_too_many_states(node: Node) -> None:
    if node.state_count > MOST_STATES:
        wording = phrase(
            "A phase-to-phase load is calculated with at most {most} operating states around it, "
            "so an engineer must decide.",
            most=MOST_STATES,
        )
        raise UnsolvableError(wording)
