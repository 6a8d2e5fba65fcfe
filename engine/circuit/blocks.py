"""The admittances of all states, a few frequencies at a time.

This is `tree.admittance_table` made fast for sweeps: real arithmetic, on blocks that fit the processor's
cache, in arrays that are allocated once. The states come in no particular order.
"""

from collections.abc import Callable, Iterator

import numpy as np

from engine.arrays import Complexes, Floats, Indices
from engine.circuit.tree import Branch, Bus, Node, Switch

_BLOCK_ENTRIES = 1 << 15

# From row numbers to conductance and susceptance: 2 × rows × states, overwritten by the next call.
_Table = Callable[[Indices], Floats]


def admittance_blocks(node: Node, frequency_hz: Floats) -> Iterator[tuple[Indices, Floats]]:
    count = len(frequency_hz)
    height = min(count, max(1, _BLOCK_ENTRIES // node.state_count))
    table = _table(node, frequency_hz, height)
    for start in range(0, count, height):
        rows = np.arange(height) + min(start, count - height)
        yield rows, table(rows)


def _table(node: Node, frequency_hz: Floats, height: int) -> _Table:
    if isinstance(node, Switch):
        return _switch_table(node, frequency_hz, height)
    if isinstance(node, Branch):
        return _branch_table(node, frequency_hz, height)
    if not node.members:
        return lambda rows: np.zeros((2, height, 1))
    # The member with the most states comes last, so that it is the inner loop of the sum.
    *others, last = sorted(node.members, key=lambda member: member.state_count)
    if not others:
        return _table(last, frequency_hz, height)
    return _sum_table(Bus(tuple(others)), last, frequency_hz, height)


def _switch_table(switch: Switch, frequency_hz: Floats, height: int) -> _Table:
    if switch.weights is None:
        return lambda rows: _split(switch.parts(frequency_hz[rows]))
    parts, weights = switch.parts(frequency_hz), switch.weights.T.copy()
    split, out = _split(parts), np.empty((2, height, switch.state_count))
    product = np.multiply if len(weights) == 1 else np.matmul
    return lambda rows: product(split[:, rows], weights, out=out)


def _sum_table(one: Node, other: Node, frequency_hz: Floats, height: int) -> _Table:
    outer, inner = _table(one, frequency_hz, height), _table(other, frequency_hz, height)
    out = np.empty((2, height, one.state_count, other.state_count))
    return lambda rows: np.add(outer(rows)[..., None], inner(rows)[:, :, None], out=out).reshape(
        2, height, -1
    )


def _branch_table(branch: Branch, frequency_hz: Floats, height: int) -> _Table:
    port, below = branch.port(frequency_hz), _table(branch.below, frequency_hz, height)
    r, x = port.shorted.real, port.shorted.imag
    times_shorted = np.array([[r, -x], [x, r]]).transpose(2, 0, 1).copy()
    opened = _split(port.opened)[..., None] if port.opened.any() else None
    divisor, products, out = np.empty((3, 2, height, branch.state_count))

    def table(rows: Indices) -> Floats:
        """`TwoPort.input_admittance`, with the complex division written out."""
        dividend = below(rows)
        np.matmul(times_shorted[rows], dividend.swapaxes(0, 1), out=divisor.swapaxes(0, 1))
        divisor[0] += 1
        if opened is not None:
            dividend += opened[:, rows]
        np.multiply(dividend, divisor, out=products)
        np.add(products[0], products[1], out=out[0])
        np.multiply(dividend[::-1], divisor, out=products)
        np.subtract(products[0], products[1], out=out[1])
        np.square(divisor, out=products)
        products[0] += products[1]
        return np.asarray(np.divide(out, products[0], out=out))

    return table


def _split(values: Complexes) -> Floats:
    return np.array([values.real, values.imag])
