"""The curves of a report, from which the charts are drawn."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Literal, NamedTuple

import numpy as np

from engine.arrays import Complexes, Floats
from engine.case.elements import BlockingCircuit
from engine.case.loads import MeasuredImpedance
from engine.circuit.elements import UnsolvableError
from engine.circuit.envelope import OPEN_CIRCUIT, Envelope, envelope
from engine.circuit.switching import settings_of
from engine.circuit.tree import Bus, State, admittance_in, admittance_table, fully_on, state_at
from engine.report.curves import Curve, Curves
from engine.report.ripple import StateRanking, StateValue, Sweep, Trace
from engine.ripple.factors import Factor, deciding_factor, exemption, full_factor
from engine.ripple.rules.detuning_range import detuning_region
from engine.ripple.site import Site
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.ripple.sweep import refined_envelopes, resonances, sweep_frequencies

MOST_RANKED_STATES = 40
_MOST_RANKED_EXACTLY = 1 << 18  # with more states, only the worst and its neighbours are ranked
_MOST_COUNTED = 2**53  # a reader of JSON may round a greater number
_POINTS = 400
_REMEDY_POINTS = 100
_LEAST_POINTS = 3  # with fewer there is no curve
_AROUND_PCT = (-4, -2, -1, 0, 1, 2, 4)  # a blocking circuit is narrower than the steps of a sweep


class _View(NamedTuple):
    """A circuit of which the report has a sweep."""

    name: Literal["connection_point", "simplified", "busbar"]
    circuit: Bus
    nominal_kv: float
    worst: Mapping[float | None, State]  # by ripple frequency
    labels: Mapping[str, Any]  # the fields of the sweep that only its kind of view has


def curves_of(subjects: Sequence[SiteAtFrequency]) -> Curves:
    """The curves of a site. It has no sweeps if its circuit cannot be solved, which the findings explain."""
    site = subjects[0].site
    applies = exemption(site) is None
    frequency_hz = _frequencies(site, _POINTS)
    full: dict[float, Factor] = {}  # by ripple frequency
    shown: dict[float, Factor] = {}
    for subject in subjects:
        try:
            whole = full_factor(subject)
            deciding = _shown_factor(subject)
        except UnsolvableError:
            continue
        full[subject.frequency_hz] = whole
        shown[subject.frequency_hz] = deciding
    sweeps: list[Sweep] = []
    if shown and len(frequency_hz) >= _LEAST_POINTS:
        views = [_factor_view(full, applies), *_busbar_views(site)]
        if any(factor.view == "simplified" for factor in shown.values()):
            views.insert(0, _factor_view(shown, applies))
        refined = refined_envelopes([view.circuit for view in views], frequency_hz)
        sweeps = [_sweep(view, *refined[view.circuit]) for view in views]
    return Curves(
        ripple_hz=site.grid.ripple_hz,
        sweeps=sweeps,
        rankings=[_ranking(factor, frequency, applies) for frequency, factor in shown.items()],
        detuning_regions=[region for subject in subjects if (region := detuning_region(subject))],
    )


def remedy_curve(subjects: Sequence[SiteAtFrequency]) -> Curve | None:
    """The least impedance of a changed site over an octave to either side of the signal, if it is known."""
    site = subjects[0].site
    ripple_hz = site.grid.ripple_hz
    frequency_hz = _frequencies(site, _REMEDY_POINTS, min(ripple_hz) / 2, 2 * max(ripple_hz))
    if len(frequency_hz) < _LEAST_POINTS:
        return None
    try:
        least = envelope(_shown_factor(subjects[0]).circuit, frequency_hz).least
    except UnsolvableError:
        return None
    return Curve(frequency_hz=frequency_hz.tolist(), least_ohm=_short(least * site.grid.nominal_kv**2))


def _shown_factor(subject: SiteAtFrequency) -> Factor:
    """The factor that decides, or the full one where neither applies."""
    return full_factor(subject) if exemption(subject.site) else deciding_factor(subject)


def _frequencies(site: Site, points: int, low_hz: float = 0, high_hz: float = np.inf) -> Floats:
    """The frequencies of a sweep, between `low_hz` and `high_hz` at most.

    They cover the case's range, widened to the signal and narrowed to what every measured impedance covers.
    """
    ripple_hz = site.grid.ripple_hz
    start = max(low_hz, min(site.case.sweep.start_hz, *ripple_hz))
    stop = min(high_hz, max(site.case.sweep.stop_hz, *ripple_hz))
    for table in site.all(MeasuredImpedance):
        start = max(start, table.frequency_hz[0])
        stop = min(stop, table.frequency_hz[-1])
    blocked = (
        circuit.tuned_hz * (1 + offset / 100)
        for circuit in site.all(BlockingCircuit)
        for offset in _AROUND_PCT
    )
    return sweep_frequencies(start, stop, points, [*ripple_hz, *blocked])


def _factor_view(factors: Mapping[float, Factor], applies: bool) -> _View:
    """A factor's circuit, with the worst state at each ripple frequency.

    Where the phase conductors differ, it is the one that is worst.
    """
    factor = max(factors.values(), key=lambda each: each.worst.ceiling)
    worst: dict[float | None, State] = {
        ripple: each.worst.state for ripple, each in factors.items() if each.circuit is factor.circuit
    }
    labels = {"base_ohm": factor.base_ohm, "limit": factor.limit if applies else None, "phase": factor.phase}
    return _View(factor.view, factor.circuit, factor.nominal_kv, worst, labels)


def _busbar_views(site: Site) -> Iterator[_View]:
    for place, circuit in site.busbar_circuits():
        kv = place.kv_below if place else site.grid.nominal_kv
        yield _View("busbar", circuit, kv, worst={}, labels={"designator": place and place.designator})


def _sweep(view: _View, frequency_hz: Floats, curves: Envelope) -> Sweep:
    """A circuit's envelope, with a trace for each ripple frequency's worst state and one for fully on."""
    circuit, nominal_kv = view.circuit, view.nominal_kv
    states = {**view.worst, None: fully_on(circuit)}
    ohm, phase = _polar(admittance_in(circuit, list(states.values()), frequency_hz), nominal_kv)
    return Sweep(
        view=view.name,
        nominal_kv=nominal_kv,
        bound=curves.bound,
        frequency_hz=frequency_hz.tolist(),
        least_ohm=_short(curves.least * nominal_kv**2),
        greatest_ohm=_short(curves.greatest * nominal_kv**2),
        least_phase_deg=curves.least_phase_deg.round(2).tolist(),
        greatest_phase_deg=curves.greatest_phase_deg.round(2).tolist(),
        traces=[
            Trace(
                ripple_hz=ripple_hz,
                state=settings_of(state),
                impedance_ohm=_short(ohm[:, column]),
                phase_deg=phase[:, column].round(2).tolist(),
            )
            for column, (ripple_hz, state) in enumerate(states.items())
        ],
        resonances=resonances(frequency_hz, curves, nominal_kv),
    ).model_copy(update=view.labels)


def _ranking(factor: Factor, ripple_hz: float, applies: bool) -> StateRanking:
    """The states with the lowest impedance at this frequency, without those that draw nothing."""
    circuit = factor.circuit
    frequency = np.array([ripple_hz])
    count = circuit.state_count
    scope: Literal["all", "lowest", "neighbours"]
    if count <= _MOST_RANKED_EXACTLY:
        scope = "all" if count <= MOST_RANKED_STATES else "lowest"
        columns = np.argsort(-np.abs(admittance_table(circuit, frequency)[0]), kind="stable")
        states = [state_at(circuit, int(column)) for column in columns[:MOST_RANKED_STATES]]
    else:
        scope = "neighbours"
        states = _with_neighbours(factor.worst.state)
    admittances = admittance_in(circuit, states, frequency)[0]
    ohm, phase = _polar(admittances, factor.nominal_kv)
    return StateRanking(
        view=factor.view,
        frequency_hz=ripple_hz,
        base_ohm=factor.base_ohm,
        limit=factor.limit if applies else None,
        state_count=count if count <= _MOST_COUNTED else None,
        scope=scope,
        states=[
            StateValue(impedance_ohm=ohm[index], phase_deg=phase[index], state=settings_of(states[index]))
            for index in np.argsort(ohm, kind="stable")[:MOST_RANKED_STATES]
            if admittances[index]
        ],
    )


def _with_neighbours(state: State) -> list[State]:
    """The state, and those in which one switch stands one position away."""
    return [state] + [
        {**state, switch: other}
        for switch, position in state.items()
        for other in (position - 1, position + 1)
        if 0 <= other < switch.state_count
    ]


def _polar(admittances: Complexes, nominal_kv: float) -> tuple[Floats, Floats]:
    """The impedances of these admittances, as their magnitudes in ohms and their angles in degrees."""
    ohm = nominal_kv**2 / np.maximum(np.abs(admittances), 1 / OPEN_CIRCUIT)
    return ohm, -np.degrees(np.angle(admittances))


def _short(values: Floats) -> list[float]:
    """The values to six significant digits, which keeps a report small."""
    return [float(f"{value:.6g}") for value in values.tolist()]
