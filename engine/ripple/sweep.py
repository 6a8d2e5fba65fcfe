"""The frequency sweep of one circuit: its envelope, refined around resonances."""

from collections.abc import Iterable

import numpy as np

from engine.arrays import Floats, Indices
from engine.circuit.envelope import OPEN_CIRCUIT, Envelope, envelope
from engine.circuit.tree import Bus
from engine.report.ripple import Resonance

_MOST_RESONANCES = 16  # of each kind
_REFINEMENTS = 3
_LEAST_DEPTH = 1.25  # the curve rises this much on both sides, or it is a mere ripple
_CURVES = ("least", "greatest", "least_phase_deg", "greatest_phase_deg")
# Fractions of the distance to either neighbour. Each round narrows a resonance down fourfold.
_BETWEEN = np.array([0.25, 0.5, 0.75])


def sweep_frequencies(start_hz: float, stop_hz: float, points: int, marked_hz: Iterable[float]) -> Floats:
    """Empty where the range is."""
    all_hz = np.concatenate(
        [np.geomspace(start_hz, stop_hz, points).round(2), [start_hz, stop_hz, *marked_hz]]
    )
    return np.unique(all_hz[(start_hz <= all_hz) & (all_hz <= stop_hz)])


def refined_envelope(bus: Bus, frequency_hz: Floats) -> tuple[Floats, Envelope]:
    curves = envelope(bus, frequency_hz)
    for _ in range(_REFINEMENTS):
        turns = np.concatenate([_dips(curves), _peaks(curves)])
        centres = frequency_hz[turns, None]
        around = [centres + (frequency_hz[turns + side, None] - centres) * _BETWEEN for side in (-1, 1)]
        added = np.setdiff1d(np.round(around, 4), frequency_hz)
        if not len(added):
            break
        more = envelope(bus, added)
        order = np.argsort(np.append(frequency_hz, added))
        frequency_hz = np.append(frequency_hz, added)[order]
        least, greatest, least_phase, greatest_phase = (
            np.append(getattr(curves, name), getattr(more, name))[order] for name in _CURVES
        )
        curves = Envelope(least, greatest, least_phase, greatest_phase, curves.bound)
    return frequency_hz, curves


def resonances(frequency_hz: Floats, curves: Envelope, nominal_kv: float) -> list[Resonance]:
    """A dip of the lower envelope is a series resonance, and a peak of the upper one a parallel resonance."""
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
    inner = values[1:-1]
    rim = np.minimum(np.maximum.accumulate(values), np.maximum.accumulate(values[::-1])[::-1])[1:-1]
    minima = 1 + np.flatnonzero((inner < values[:-2]) & (inner < values[2:]) & (rim > _LEAST_DEPTH * inner))
    return minima[np.argsort(values[minima])[:_MOST_RESONANCES]]
