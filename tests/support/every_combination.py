"""A case in a network by brute force: one dense solve for each combination of the neighbours' states.

It shares no code with the engine.
"""

import itertools
import math
from dataclasses import dataclass

import numpy as np

from tests.engine import oracle
from tests.support.networks import dense_matrix

FACTORS = {"tor-d3": {0.4: 1.5, 20: 1.5}, "pne-33-3430-6": {0.4: 1.5, 20: 1.9}}


@dataclass
class Solved:
    """One switching state at one load. Levels are over the transmitted one."""

    state: int
    heavy_load: bool
    buses: list  # that the transmitter serves
    before: np.ndarray  # combinations × buses
    after: np.ndarray  # the installation's states × combinations × buses
    as_filed: int  # the combination without approved plants, and with the shunts at their steps
    added_siemens: float  # the most that the installation adds, as the transmitter sees it


def solve_all(tables, shunts, case, held=None):
    """Each switching state and load. With `held`, only the normal state, and with the signal held there."""
    attachment = case["grid"]["network"]
    states = [{}] if held else [{}, *attachment.get("states", ())]
    return [
        _solve(_switched(tables, state), shunts, case, held or attachment["transmitter_bus"], number, heavy)
        for number, state in enumerate(states)
        for heavy in (False, True)
    ]


def judged(tables, case, solved, side):
    """The status and the value of the finding on that side of the band."""
    grid, own_bus = case["grid"], case["grid"]["network"]["bus"]
    kv = {each["bus"]: each["kv"] for each in tables["buses"]}
    outward, sent = (-1 if side == "low" else 1), grid["transmitter"]["level_pct"]
    fails, affected, nearest = False, [], []
    for each in solved:
        least = [grid["operate_level_pct"] * FACTORS[case["rulebook"]][kv[bus]] for bus in each.buses]
        limit = np.array(least) if side == "low" else 9 if grid["ripple_hz"][0] <= 500 else 5
        excess = outward * (sent * each.after / limit - 1)
        was_out = outward * (sent * each.before / limit - 1) > 0
        is_worse = outward * (each.after / each.before - 1) > 0.001
        counts = (excess > 0) & (~was_out | is_worse | (np.array(each.buses) == own_bus))
        fails |= (counts & ~was_out).any()
        affected += _worst(excess, sent * each.after, counts)
        ratio = (outward * each.after / each.before).max(axis=0)
        for column, bus in enumerate(each.buses):
            (extreme,) = _worst(excess, sent * each.after, np.array(each.buses) == bus)
            nearest.append((bus, (abs(abs(ratio[:, column]) - 1) > 1e-9).any(), extreme))
    outside = {bus for bus, _is_moved, (excess, _level) in nearest if excess > 0}
    inside = [extreme for bus, _is_moved, extreme in nearest if bus not in outside]
    moved = [extreme for bus, is_moved, extreme in nearest if bus not in outside and is_moved]
    is_cut_off = any(own_bus not in each.buses for each in solved)
    is_open = affected or is_cut_off or _is_outside_by_measurement(case, solved, kv[own_bus], side)
    return "fail" if fails else "review" if is_open else "pass", max(affected or moved or inside)[1]


def _is_outside_by_measurement(case, solved, kv, side):
    grid, bus = case["grid"], case["grid"]["network"]["bus"]
    if "measured_level_pct" not in grid:
        return False
    as_filed = min(each.before[each.as_filed, each.buses.index(bus)] for each in solved[:2])
    gains = np.concatenate([each.after[..., each.buses.index(bus)].ravel() for each in solved])
    levels = grid["measured_level_pct"] * gains / as_filed
    if side == "low":
        return levels.min() < grid["operate_level_pct"] * FACTORS[case["rulebook"]][kv]
    return levels.max() > (9 if grid["ripple_hz"][0] <= 500 else 5)


def _worst(excess, levels, among):
    among = np.broadcast_to(among, excess.shape)
    return [(excess[among].max(), levels[among][excess[among].argmax()])] if among.any() else []


def _switched(tables, state):
    settings = dict.fromkeys(state.get("open", ()), "no") | dict.fromkeys(state.get("close", ()), "yes")
    lines = [
        each | {"in_service": settings.get(f"line {each['line']}", each.get("in_service"))}
        for each in tables["lines"]
    ]
    return tables | {"lines": lines}


def _joined(tables, bus, without=None):
    """The buses that are joined to this one, on a way that avoids the bus `without`."""
    pairs = [{each["from_bus"], each["to_bus"]} for each in tables["lines"] if each["in_service"] != "no"]
    pairs += [{each["hv_bus"], each["lv_bus"]} for each in tables["transformers"]]
    found = {bus}
    for _round in pairs:
        found = found.union(*(pair for pair in pairs if pair & found and without not in pair))
    return found


def _neighbours(shunts, case, kv, hz):
    for each in shunts:
        step = 1j * hz / 50 * each["kvar"] / 1000 / kv[each["bus"]] ** 2
        yield each["bus"], step * np.arange(each["max_step"] + 1)
    for each in case["grid"]["network"].get("connected", ()):
        yield each["bus"], np.unique(np.append(oracle.admittances(each["equipment"], kv[each["bus"]], hz), 0))


def combination_count(tables, shunts, case):
    kv = {each["bus"]: each["kv"] for each in tables["buses"]}
    return math.prod(len(states) for _bus, states in _neighbours(shunts, case, kv, 200))


def _solve(tables, shunts, case, held, state, heavy_load):
    grid = case["grid"]
    hz, own_bus = grid["ripple_hz"][0], grid["network"]["bus"]
    share = 1 if heavy_load else grid["network"].get("light_load_pct", 25) / 100
    matrix, row, kv = dense_matrix(tables, hz, share)
    for bus in row.keys() - _joined(tables, held):
        matrix[row[bus], row[bus]] += 1  # an island needs a path to earth
    neighbours = list(_neighbours(shunts, case, dict(zip(row, kv, strict=True)), hz))
    combinations = np.array(list(itertools.product(*(states for _bus, states in neighbours))))
    matrices = np.repeat(matrix[None], len(combinations), axis=0)
    for column, (bus, _states) in enumerate(neighbours):
        matrices[:, row[bus], row[bus]] += combinations[:, column]
    into_transmitter = matrices[:, row[held]].copy()
    matrices[:, row[held]] = np.eye(len(row))[row[held]]
    # One column for the signal, and one for a current of 1 A into the applicant's bus.
    sources = np.zeros((1, len(row), 2))
    sources[0, row[own_bus], 1] = own_bus != held
    sources[0, row[held], 0] = kv[row[held]]
    volts, ohms = np.linalg.solve(matrices, sources).transpose(2, 0, 1)
    own = oracle.admittances(case["installation"]["equipment"], kv[row[own_bus]], hz)[:, None]
    drawn = own * volts[:, row[own_bus]] / (1 + own * ohms[:, row[own_bus]])
    after = volts - drawn[..., None] * ohms
    added = ((after - volts) * into_transmitter).sum(axis=2) + (own_bus == held) * drawn
    served = [bus for bus in row if bus in _joined(tables, held, without="HV")]
    columns = [row[bus] for bus in served]
    levels = (np.abs(each[..., columns]) / kv[columns] for each in (volts, after))
    filed = [states[each["step"]] for each, (_bus, states) in zip(shunts, neighbours, strict=False)]
    filed += [0] * (len(neighbours) - len(shunts))
    (as_filed,) = np.flatnonzero((combinations == filed).all(axis=1))
    return Solved(state, heavy_load, served, *levels, as_filed, np.abs(added).max() / kv[row[held]])
