"""The search for the greatest power at many nodes of an island, with a load flow for each in every round."""

import numpy as np

from engine.arrays import Complexes, Floats, Indices
from engine.capacity.baseline import Baseline, drawn_in
from engine.capacity.hosting.room import Room
from engine.report.capacity import Headroom, LoadCase

_ACCURACY = 0.002  # the search ends this close below the greatest power
_AIM = 0.9995  # of the estimate, so that the next load flow is likely to hold
_MOST_ROUNDS = 40
_MOST_GROWTH = 4  # of the power, from one round to the next
_NEXT_TO_NOTHING_MW = 1e-6
_DIGITS = 4
_NO_SOLUTION = -1  # in place of where a limit is reached


def headrooms(baseline: Baseline, load_case: LoadCase, nodes: Indices) -> list[Headroom]:
    """Returns the hosting capacity at each of these nodes, for which the island must have a solution."""
    search = _Search(baseline, load_case, nodes)
    open_rows = np.arange(len(nodes))
    for _ in range(_MOST_ROUNDS):
        open_rows = search.try_next_powers(open_rows)
        if not len(open_rows):
            break
    return search.results()


class _Search:
    """The state of the search. Each array has a row for each node, and powers are in MW.

    The first power is the linear estimate. Each later one comes from the secant through the last two load
    flows, or lies between the powers that are known to hold and to fail. Only one that held is ever reported.
    """

    def __init__(self, baseline: Baseline, load_case: LoadCase, nodes: Indices) -> None:
        self._baseline = baseline
        self._load_case = load_case
        self._nodes = nodes
        self._direction = -1 if load_case == "feed_in" else 1  # of the drawn power
        self._before = baseline.voltage(load_case)
        self._room = Room(baseline, load_case, nodes)
        count = len(nodes)
        self._holds_mw = np.zeros(count)
        self._fails_mw = np.full(count, np.inf)
        self._where = np.full(count, _NO_SOLUTION)
        self._meets_unrated = np.zeros(count, dtype=np.bool_)
        self._last_mw = np.full(count, np.nan)
        self._last_share = np.full(count, np.nan)
        self._shift_per_mw = self._linear_shift()  # of all voltages, from which each load flow starts
        self._next_mw = self._linear_estimate()

    def try_next_powers(self, rows: Indices) -> Indices:
        """Makes one load flow for each of these rows, and returns those that need another."""
        mw = _rounded_down(self._next_mw[rows])
        voltage = self._solved(rows, mw)
        share, where = self._room.usage(rows, voltage)
        is_solved, holds = ~np.isnan(share), share <= 1

        self._holds_mw[rows[holds]] = mw[holds]
        self._fails_mw[rows[~holds]] = mw[~holds]
        self._meets_unrated[rows[holds]] = self._room.raises_an_unrated_current(voltage[holds])
        self._shift_per_mw[rows[is_solved]] = (voltage[is_solved] - self._before) / mw[is_solved, np.newaxis]

        slope = self._slope(rows, mw, share)
        is_near_a_limit = holds & (share >= (1 - _ACCURACY) ** slope)
        binds = is_near_a_limit | ~holds
        self._where[rows[binds]] = np.where(is_solved, where, _NO_SOLUTION)[binds]
        self._next_mw[rows] = self._estimate(rows, mw, share, slope)

        low, high = self._holds_mw[rows], self._fails_mw[rows]
        is_enclosed = (low >= (1 - _ACCURACY) * high) | (high < _NEXT_TO_NOTHING_MW)
        return rows[~is_near_a_limit & ~is_enclosed]

    def results(self) -> list[Headroom]:
        """Returns the greatest power that held at each node."""
        found = []
        for row, (mw, where) in enumerate(zip(self._holds_mw.tolist(), self._where.tolist(), strict=True)):
            limit, place = ("load_flow", None) if where == _NO_SOLUTION else self._room.limit_at(row, where)
            found.append(
                Headroom(
                    kw=float(f"{1000 * mw:.{_DIGITS}g}"),
                    limit=limit,
                    place=place,
                    state=self._baseline.state,
                    is_upper_bound=bool(self._meets_unrated[row]),
                )
            )
        return found

    def _linear_shift(self) -> Complexes:
        """Returns what 1 MW at each node adds to all voltages, if no other current changes."""
        flow, rows = self._baseline.flow, np.arange(len(self._nodes))
        shift = np.zeros((len(rows), len(self._before)), dtype=np.complex128)
        shift[rows, self._nodes] = -self._direction / self._before[self._nodes].conj()
        shift[:, flow.supply_count :] = flow.response(shift[:, flow.supply_count :])
        return shift

    def _linear_estimate(self) -> Floats:
        rows = np.arange(len(self._nodes))
        # No limit allows more than the power that moves its own node's voltage by a quarter.
        most_mw = 0.25 / abs(self._shift_per_mw[rows, self._nodes])
        small_mw = 1e-3 * most_mw
        share, _where = self._room.usage(rows, self._before + small_mw[:, np.newaxis] * self._shift_per_mw)
        return np.asarray(small_mw / np.maximum(share, small_mw / most_mw))

    def _solved(self, rows: Indices, mw: Floats) -> Complexes:
        drawn = np.tile(drawn_in(self._load_case, self._baseline.circuit), (len(rows), 1))
        drawn[np.arange(len(rows)), self._nodes[rows]] += self._direction * mw
        guess = self._before + mw[:, np.newaxis] * self._shift_per_mw[rows]
        return self._baseline.flow.solve(self._baseline.supply_voltage(self._load_case), drawn, guess)

    def _slope(self, rows: Indices, mw: Floats, share: Floats) -> Floats:
        """Returns the exponent with which the share grew since the last round, or 1 if that tells nothing."""
        with np.errstate(all="ignore"):
            slope = np.log(share / self._last_share[rows]) / np.log(mw / self._last_mw[rows])
        self._last_mw[rows], self._last_share[rows] = mw, share
        return np.where(np.isfinite(slope), slope.clip(0.1, 3), 1)

    def _estimate(self, rows: Indices, mw: Floats, share: Floats, slope: Floats) -> Floats:
        """Returns the power at which the secant reaches the limit, unless that one is known to fail."""
        # A rise of voltage flattens and then falls again. A long step along it could leap over its peak.
        exponent = -1 / np.maximum(slope, 0.5)
        by_secant = _AIM * mw * np.minimum(np.maximum(share, 1e-9) ** exponent, _MOST_GROWTH)
        low, high = self._holds_mw[rows], self._fails_mw[rows]
        by_secant = np.maximum(by_secant, low * (1 + _ACCURACY * 0.75))
        return np.where(by_secant < high, by_secant, (low + high) / 2)


def _rounded_down(values: Floats) -> Floats:
    step = 10 ** (np.floor(np.log10(values)) + 1 - _DIGITS)
    return np.asarray(np.floor(values / step) * step)
