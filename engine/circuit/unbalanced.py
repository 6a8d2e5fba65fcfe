"""Phase-to-phase equipment under a symmetrical signal, in symmetrical components.

Nothing here joins a phase to earth, so no zero-sequence current flows. An admittance is then a 2 × 2 matrix
over positive and negative sequence with equal diagonal entries, held as that entry and the two others.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from engine.arrays import Complexes, Floats
from engine.case.elements import Transformer
from engine.case.faults import format_path
from engine.circuit.elements import TwoPort, UnsolvableError
from engine.circuit.tree import Branch, Bus, Node, Switch, admittance_table, switches
from engine.wording import phrase

PHASES = ("L1", "L2", "L3")
MOST_STATES = 20_000
_TURN = np.exp(2j * np.pi / 3)
_BLOCK_ENTRIES = 1 << 16


class Matrix(NamedTuple):
    """Each entry is frequencies × states."""

    own: Complexes
    from_positive: Complexes  # negative-sequence current for positive-sequence voltage
    from_negative: Complexes

    def in_phase(self, phase: int) -> Complexes:
        """What the matrix makes of a positive sequence of 1, in one phase and relative to that phase."""
        return np.asarray(self.own + self.from_positive * _TURN ** (2 * phase))


def is_unbalanced(node: Node) -> bool:
    return any(switch.delta_pairs for switch in switches(node))


def one_phase(bus: Bus, phase: int) -> Bus:
    """The circuit as one phase conductor sees it: its current over its voltage."""
    return Bus(
        tuple(
            Switch(None, partial(_phase_table, member, phase), None, range(_count(member)), stands_for=member)
            if is_unbalanced(member)
            else member
            for member in bus.members
        )
    )


def matrix_table(node: Node, frequency_hz: Floats) -> Matrix:
    """In the order of `admittance_table`."""
    _count(node)
    if not is_unbalanced(node):
        own = admittance_table(node, frequency_hz)
        return Matrix(own, np.zeros_like(own), np.zeros_like(own))
    if isinstance(node, Switch):
        assert node.weights is not None  # noqa: S101
        parts, coupling = node.parts(frequency_hz), -(_TURN ** (2 + np.array(node.delta_pairs)))
        return Matrix(
            *(
                np.asarray((parts * factor) @ node.weights.T, complex)
                for factor in (1, coupling, coupling.conj())
            )
        )
    if isinstance(node, Branch):
        return input_matrix(node.port(frequency_hz), _shifted(node, matrix_table(node.below, frequency_hz)))
    total = matrix_table(node.members[0], frequency_hz)
    for member in node.members[1:]:
        pairs = zip(total, matrix_table(member, frequency_hz), strict=True)
        total = Matrix(*((one[:, :, None] + other[:, None]).reshape(len(one), -1) for one, other in pairs))
    return total


def input_matrix(port: TwoPort, far: Matrix) -> Matrix:
    """`TwoPort.input_admittance` for a matrix: (aY + c)(1 + bY)⁻¹."""
    b, c = port.shorted[:, None], port.opened[:, None]
    a = 1 if port.gain is None else port.gain[:, None]
    coupled, diagonal = far.from_positive * far.from_negative, 1 + b * far.own
    determinant = diagonal**2 - b**2 * coupled
    across = (a - b * c) / determinant
    own = ((a * far.own + c) * diagonal - a * b * coupled) / determinant
    return Matrix(own, far.from_positive * across, far.from_negative * across)


def _shifted(branch: Branch, far: Matrix) -> Matrix:
    """A transformer turns the two sequences in opposite directions, by 30° for each hour of its clock."""
    if branch.place is None or not isinstance(transformer := branch.place.element, Transformer):
        return far
    if transformer.clock_number is None:
        path = format_path((*branch.place.path, "clock_number"))
        wording = phrase(
            "The installer must give the clock number of {element}, which feeds a phase-to-phase load.",
            element=branch.place.designator,
        )
        raise UnsolvableError(wording, path)
    turn = np.exp(-1j * np.pi / 3 * transformer.clock_number)
    return Matrix(far.own, far.from_positive * turn, far.from_negative / turn)


def _phase_table(node: Node, phase: int, frequency_hz: Floats) -> Complexes:
    blocks = min(len(frequency_hz), 1 + len(frequency_hz) * node.state_count // _BLOCK_ENTRIES)
    return np.vstack(
        [matrix_table(node, part).in_phase(phase) for part in np.array_split(frequency_hz, blocks)]
    )


def _count(node: Node) -> int:
    if node.state_count > MOST_STATES:
        wording = phrase(
            "A phase-to-phase load is calculated with at most {most} operating states around it, "
            "so an engineer must decide.",
            most=MOST_STATES,
        )
        raise UnsolvableError(wording)
    return node.state_count
