"""A case in a network by brute force: one dense solve for each combination of the neighbours' states.

It shares no code with the engine.
"""

import itertools
import math
from dataclasses import dataclass

import numpy as np

from tests.engine import oracle
from tests.support.networks import dense_matrix

# The least level over the receivers' operate level, by rulebook and kV.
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
    """A `Solved` for each switching state at light and at heavy load, the normal state first.

    With `held`, only the normal state is solved, with the signal held at that bus.
    """
    connection = case["grid"]["network"]
    states = [{}] if held else [{}, *connection.get("states", ())]
    return [
        _solve(_switched(tables, state), shunts, case, held or connection["transmitter_bus"], number, heavy)
        for number, state in enumerate(states)
        for heavy in (False, True)
    ]


def judged(tables, case, solved, side):
    """The status and the value of the finding on that side of the band.

    An extreme is a pair of an excess over the limit and the level that has it.
    """
    grid = case["grid"]
    own_bus = grid["network"]["bus"]
    sent = grid["transmitter"]["level_pct"]
    kv = {each["bus"]: each["kv"] for each in tables["buses"]}
    outward = -1 if side == "low" else 1
    fails = False
    affected = []  # the extremes for which the installation answers
    by_bus = []  # in each situation: the bus, whether the installation moves it, and its extreme
    for each in solved:
        limit = np.array([_limit_pct(case, kv[bus], side) for bus in each.buses])
        excess = outward * (sent * each.after / limit - 1)
        was_out = outward * (sent * each.before / limit - 1) > 0
        is_worse = outward * (each.after / each.before - 1) > 0.001
        counts = (excess > 0) & (~was_out | is_worse | (np.array(each.buses) == own_bus))
        fails |= (counts & ~was_out).any()
        affected += _worst(excess, sent * each.after, counts)
        ratio = (outward * each.after / each.before).max(axis=0)
        for column, bus in enumerate(each.buses):
            (extreme,) = _worst(excess, sent * each.after, np.array(each.buses) == bus)
            is_moved = (abs(abs(ratio[:, column]) - 1) > 1e-9).any()
            by_bus.append((bus, is_moved, extreme))

    outside = {bus for bus, _is_moved, (excess, _level) in by_bus if excess > 0}
    inside = [extreme for bus, _is_moved, extreme in by_bus if bus not in outside]
    moved = [extreme for bus, is_moved, extreme in by_bus if bus not in outside and is_moved]
    _excess, value = max(affected or moved or inside)
    if fails:
        return "fail", value
    is_cut_off = any(own_bus not in each.buses for each in solved)
    if affected or is_cut_off or _is_outside_by_measurement(case, solved, kv[own_bus], side):
        return "review", value
    return "pass", value


def _limit_pct(case, kv, side):
    grid = case["grid"]
    if side == "low":
        return grid["operate_level_pct"] * FACTORS[case["rulebook"]][kv]
    return 9 if grid["ripple_hz"][0] <= 500 else 5


def _is_outside_by_measurement(case, solved, kv, side):
    grid = case["grid"]
    bus = grid["network"]["bus"]
    if "measured_level_pct" not in grid:
        return False
    as_filed = min(each.before[each.as_filed, each.buses.index(bus)] for each in solved[:2])
    gains = np.concatenate([each.after[..., each.buses.index(bus)].ravel() for each in solved])
    levels = grid["measured_level_pct"] * gains / as_filed
    limit = _limit_pct(case, kv, side)
    return levels.min() < limit if side == "low" else levels.max() > limit


def _worst(excess, levels, among):
    """The greatest excess among the marked entries with its level, in a list that is empty without any."""
    among = np.broadcast_to(among, excess.shape)
    return [(excess[among].max(), levels[among][excess[among].argmax()])] if among.any() else []


def _switched(tables, state):
    """The tables with the lines opened and closed as in this switching state."""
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
    """The bus and the possible admittances in siemens of each stepped shunt and each approved plant."""
    for each in shunts:
        step = 1j * hz / 50 * each["kvar"] / 1000 / kv[each["bus"]] ** 2
        yield each["bus"], step * np.arange(each["max_step"] + 1)
    for each in case["grid"]["network"].get("connected", ()):
        yield each["bus"], np.unique(np.append(oracle.admittances(each["equipment"], kv[each["bus"]], hz), 0))


def combination_count(tables, shunts, case):
    """The number of combinations of the neighbours' states."""
    kv = {each["bus"]: each["kv"] for each in tables["buses"]}
    return math.prod(len(states) for _bus, states in _neighbours(shunts, case, kv, 200))


def _solve(tables, shunts, case, held, state, heavy_load):
    grid = case["grid"]
    hz = grid["ripple_hz"][0]
    own_bus = grid["network"]["bus"]
    share = 1 if heavy_load else grid["network"].get("light_load_pct", 25) / 100
    matrix, row, kv = dense_matrix(tables, hz, share)
    for bus in row.keys() - _joined(tables, held):
        matrix[row[bus], row[bus]] += 1  # an island needs a path to earth

    # One matrix for each combination, in which the row of the held bus sets its voltage.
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

    # The installation draws a current in each of its states, whose effect is superposed.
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
