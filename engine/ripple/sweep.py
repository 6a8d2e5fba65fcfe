"""The frequency sweep of one circuit: its envelope, refined around resonances."""

from collections.abc import Iterable

import numpy as np

from engine.arrays import Floats, Indices, ascending_once
from engine.circuit.envelope import OPEN_CIRCUIT, Envelope, envelopes
from engine.circuit.tree import Bus
from engine.report.resonance import Resonance

_MOST_RESONANCES = 16  # of each kind
_REFINEMENTS = 3
_LEAST_DEPTH = 1.25  # the curve rises this much on both sides, or the dip is no resonance
# Fractions of the distance to either neighbour. Each round narrows a resonance down fourfold.
_BETWEEN = np.array([0.25, 0.5, 0.75])


def sweep_frequencies(start_hz: float, stop_hz: float, points: int, marked_hz: Iterable[float]) -> Floats:
    """Logarithmic steps from start to stop, with the marked frequencies. Empty if start is above stop."""
    steps_hz = np.geomspace(start_hz, stop_hz, points).round(2)
    all_hz = np.concatenate([steps_hz, [start_hz, stop_hz, *marked_hz]])
    return ascending_once(all_hz[(start_hz <= all_hz) & (all_hz <= stop_hz)])


def refined_envelopes(buses: Iterable[Bus], frequency_hz: Floats) -> dict[Bus, tuple[Floats, Envelope]]:
    """For each busbar, the given frequencies with more around each resonance, and its envelope at all.

    The busbars are refined round by round together, so that they can share the work on their branches.
    """
    first = envelopes(dict.fromkeys(buses, frequency_hz))
    sweeps = {bus: (frequency_hz, curves) for bus, curves in first.items()}
    for _ in range(_REFINEMENTS):
        wanted_hz = {bus: _around_resonances(*sweep) for bus, sweep in sweeps.items()}
        added_hz = {bus: hz for bus, hz in wanted_hz.items() if len(hz)}
        for bus, added in envelopes(added_hz).items():
            known_hz, known = sweeps[bus]
            all_hz = np.append(known_hz, added_hz[bus])
            order = np.argsort(all_hz)
            sweeps[bus] = all_hz[order], _joined(known, added, order)
    return sweeps


def _around_resonances(frequency_hz: Floats, curves: Envelope) -> Floats:
    """New frequencies between each dip or peak and its two neighbours."""
    turns = np.concatenate([_dips(curves), _peaks(curves)])
    centres = frequency_hz[turns, None]
    around = [centres + (frequency_hz[turns + side, None] - centres) * _BETWEEN for side in (-1, 1)]
    new_hz = set(np.round(around, 4).ravel().tolist()) - set(frequency_hz.tolist())
    return np.array(sorted(new_hz))


def _joined(one: Envelope, other: Envelope, order: Indices) -> Envelope:
    return Envelope(
        least=np.append(one.least, other.least)[order],
        greatest=np.append(one.greatest, other.greatest)[order],
        least_phase_deg=np.append(one.least_phase_deg, other.least_phase_deg)[order],
        greatest_phase_deg=np.append(one.greatest_phase_deg, other.greatest_phase_deg)[order],
        bound=one.bound,
    )


def resonances(frequency_hz: Floats, curves: Envelope, nominal_kv: float) -> list[Resonance]:
    """The resonances of an envelope, in the order of their frequencies.

    A dip of the lower envelope is a series resonance, and a peak of the upper one a parallel resonance.
    """
    found = [
        Resonance(
            kind="series", frequency_hz=frequency_hz[at], impedance_ohm=curves.least[at] * nominal_kv**2
        )
        for at in _dips(curves)
    ]
    found += [
        Resonance(
            kind="parallel", frequency_hz=frequency_hz[at], impedance_ohm=curves.greatest[at] * nominal_kv**2
        )
        for at in _peaks(curves)
    ]
    return sorted(found, key=lambda resonance: resonance.frequency_hz)


def _dips(curves: Envelope) -> Indices:
    return _lowest_minima(curves.least)


def _peaks(curves: Envelope) -> Indices:
    peaks = _lowest_minima(1 / curves.greatest)
    return peaks[curves.greatest[peaks] < OPEN_CIRCUIT]


def _lowest_minima(values: Floats) -> Indices:
    """The indices of the local minima from which the curve rises far enough on both sides, lowest first."""
    inner = values[1:-1]
    highest_to_the_left = np.maximum.accumulate(values)
    highest_to_the_right = np.maximum.accumulate(values[::-1])[::-1]
    rim = np.minimum(highest_to_the_left, highest_to_the_right)[1:-1]
    is_minimum = (inner < values[:-2]) & (inner < values[2:])
    minima = 1 + np.flatnonzero(is_minimum & (rim > _LEAST_DEPTH * inner))
    return minima[np.argsort(values[minima])[:_MOST_RESONANCES]]
