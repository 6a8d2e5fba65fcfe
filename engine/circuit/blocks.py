"""The admittances of all states, a few frequencies at a time.

This is `tree.admittance_table` made fast for sweeps: real arithmetic, on blocks that fit the processor's
cache, in arrays that are allocated once. The states come in no particular order.
"""

from collections.abc import Callable, Iterator
from typing import assert_never

import numpy as np

from engine.arrays import Complexes, Floats, Indices
from engine.circuit.tree import Branch, Bus, Node, Switch

_BLOCK_ENTRIES = 1 << 15

# From row numbers to conductance and susceptance: 2 × rows × states, overwritten by the next call.
_Table = Callable[[Indices], Floats]


def admittance_blocks(node: Node, frequency_hz: Floats) -> Iterator[tuple[Indices, Floats]]:
    """Each block's row numbers in `frequency_hz`, and its conductance and susceptance: 2 × rows × states.

    The caller may overwrite a block, and the next block will. All blocks have the same height, so the last
    may repeat rows of the one before it.
    """
    count = len(frequency_hz)
    height = min(count, max(1, _BLOCK_ENTRIES // node.state_count))
    table = _table(node, frequency_hz, height)
    for start in range(0, count, height):
        rows = np.arange(height) + min(start, count - height)
        yield rows, table(rows)


def reduce_states(node: Node, frequency_hz: Floats, reduce: Callable[[Floats, Floats], Floats]) -> Floats:
    """One row for each frequency, which `reduce` makes from the conductances and susceptances of all states.

    `reduce` gets two arrays of rows × states, and may overwrite them.
    """
    blocks = [(rows, reduce(*table)) for rows, table in admittance_blocks(node, frequency_hz)]
    _rows, first_block = blocks[0]
    result = np.empty((len(frequency_hz), first_block.shape[1]))
    for rows, reduced in blocks:
        result[rows] = reduced
    return result


def _table(node: Node, frequency_hz: Floats, height: int) -> _Table:
    match node:
        case Switch():
            return _switch_table(node, frequency_hz, height)
        case Branch():
            return _branch_table(node, frequency_hz, height)
        case Bus():
            return _bus_table(node, frequency_hz, height)
        case _:
            assert_never(node)


def _switch_table(switch: Switch, frequency_hz: Floats, height: int) -> _Table:
    if switch.weights is None:
        return lambda rows: _split(switch.parts(frequency_hz[rows]))
    parts = _split(switch.parts(frequency_hz))
    weights = switch.weights.T.copy()
    out = np.empty((2, height, switch.state_count))
    product = np.multiply if len(weights) == 1 else np.matmul  # with one part, the two give the same
    return lambda rows: product(parts[:, rows], weights, out=out)


def _bus_table(bus: Bus, frequency_hz: Floats, height: int) -> _Table:
    if not bus.members:
        return lambda rows: np.zeros((2, height, 1))
    # The member with the most states comes last, so that it is the inner loop of the sum.
    *others, last = sorted(bus.members, key=lambda member: member.state_count)
    if not others:
        return _table(last, frequency_hz, height)
    return _sum_table(Bus(tuple(others)), last, frequency_hz, height)


def _sum_table(one: Node, other: Node, frequency_hz: Floats, height: int) -> _Table:
    outer = _table(one, frequency_hz, height)
    inner = _table(other, frequency_hz, height)
    out = np.empty((2, height, one.state_count, other.state_count))

    def table(rows: Indices) -> Floats:
        np.add(outer(rows)[..., None], inner(rows)[:, :, None], out=out)
        return out.reshape(2, height, -1)

    return table


def _branch_table(branch: Branch, frequency_hz: Floats, height: int) -> _Table:
    port = branch.port(frequency_hz)
    below = _table(branch.below, frequency_hz, height)
    r, x = port.shorted.real, port.shorted.imag
    # For each frequency, the real matrix that multiplies by the complex number r + jx.
    times_shorted = np.array([[r, -x], [x, r]]).transpose(2, 0, 1).copy()
    opened = _split(port.opened)[..., None] if port.opened.any() else None
    divisor, products, out = np.empty((3, 2, height, branch.state_count))

    def table(rows: Indices) -> Floats:
        """`TwoPort.input_admittance`, with the complex division written out."""
        dividend = below(rows)
        # The divisor is 1 + shorted · Y, and the dividend Y + opened.
        np.matmul(times_shorted[rows], dividend.swapaxes(0, 1), out=divisor.swapaxes(0, 1))
        divisor[0] += 1
        if opened is not None:
            dividend += opened[:, rows]
        # (a + jb) / (c + jd) = (ac + bd + j(bc − ad)) / (c² + d²)
        np.multiply(dividend, divisor, out=products)
        np.add(products[0], products[1], out=out[0])
        np.multiply(dividend[::-1], divisor, out=products)
        np.subtract(products[0], products[1], out=out[1])
        np.square(divisor, out=products)
        products[0] += products[1]
        return np.asarray(np.divide(out, products[0], out=out))

    return table


def _split(values: Complexes) -> Floats:
    """The real and the imaginary parts, along a new first axis."""
    return np.array([values.real, values.imag])
