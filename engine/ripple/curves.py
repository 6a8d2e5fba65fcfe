"""The curves of a report, from which the charts are drawn."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Literal

import numpy as np

from engine.arrays import Complexes, Floats
from engine.case.elements import BlockingCircuit
from engine.case.loads import MeasuredImpedance
from engine.circuit.elements import UnsolvableError
from engine.circuit.envelope import OPEN_CIRCUIT, envelope
from engine.circuit.switching import settings_of
from engine.circuit.tree import Bus, State, admittance_in, admittance_table, fully_on, state_at
from engine.report.curves import Curve, Curves
from engine.report.ripple import StateRanking, StateValue, Sweep, Trace
from engine.ripple.factors import Factor, deciding_factor, exemption, full_factor
from engine.ripple.rules.detuning_range import detuning_region
from engine.ripple.site import Site
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.ripple.sweep import refined_envelope, resonances, sweep_frequencies

MOST_RANKED_STATES = 40
_MOST_RANKED_EXACTLY = 1 << 18
_POINTS, _REMEDY_POINTS = 400, 100
_AROUND_PCT = (-4, -2, -1, 0, 1, 2, 4)  # a blocking circuit is narrower than the steps of a sweep


def curves_of(subjects: Sequence[SiteAtFrequency]) -> Curves:
    """Without sweeps where the circuit cannot be solved, which the findings explain."""
    site = subjects[0].site
    applies, frequency_hz = exemption(site) is None, _frequencies(site, _POINTS)
    full: dict[float, Factor] = {}
    shown: dict[float, Factor] = {}
    for subject in subjects:
        with suppress(UnsolvableError):
            full[subject.frequency_hz], shown[subject.frequency_hz] = (
                full_factor(subject),
                _shown_factor(subject),
            )
    sweeps: list[Sweep] = []
    if shown and len(frequency_hz) > 2:
        views = [shown, full] if any(factor.view == "simplified" for factor in shown.values()) else [full]
        sweeps += [_factor_sweep(factors, frequency_hz, applies) for factors in views]
        sweeps += _busbar_sweeps(site, frequency_hz)
    return Curves(
        ripple_hz=site.grid.ripple_hz,
        sweeps=sweeps,
        rankings=[_ranking(factor, frequency, applies) for frequency, factor in shown.items()],
        detuning_regions=[region for subject in subjects if (region := detuning_region(subject))],
    )


def remedy_curve(subjects: Sequence[SiteAtFrequency]) -> Curve | None:
    """An octave to either side of the signal."""
    site = subjects[0].site
    ripple_hz = site.grid.ripple_hz
    frequency_hz = _frequencies(site, _REMEDY_POINTS, min(ripple_hz) / 2, 2 * max(ripple_hz))
    with suppress(UnsolvableError):
        if len(frequency_hz) > 2:
            least = envelope(_shown_factor(subjects[0]).circuit, frequency_hz).least
            return Curve(
                frequency_hz=frequency_hz.tolist(), least_ohm=_short(least * site.grid.nominal_kv**2)
            )
    return None


def _shown_factor(subject: SiteAtFrequency) -> Factor:
    return full_factor(subject) if exemption(subject.site) else deciding_factor(subject)


def _frequencies(site: Site, points: int, low_hz: float = 0, high_hz: float = np.inf) -> Floats:
    """The case's range, widened to the signal, and narrowed to what every measured impedance covers."""
    ripple_hz, tables = site.grid.ripple_hz, [table.frequency_hz for table in site.all(MeasuredImpedance)]
    start = max([low_hz, min(site.case.sweep.start_hz, *ripple_hz), *(table[0] for table in tables)])
    stop = min([high_hz, max(site.case.sweep.stop_hz, *ripple_hz), *(table[-1] for table in tables)])
    blocked = (
        circuit.tuned_hz * (1 + offset / 100)
        for circuit in site.all(BlockingCircuit)
        for offset in _AROUND_PCT
    )
    return sweep_frequencies(start, stop, points, [*ripple_hz, *blocked])


def _factor_sweep(factors: Mapping[float, Factor], frequency_hz: Floats, applies: bool) -> Sweep:
    """Where the phase conductors differ, of the one that is worst."""
    factor = max(factors.values(), key=lambda each: each.worst.ceiling)
    worst: dict[float | None, State] = {
        ripple: each.worst.state for ripple, each in factors.items() if each.circuit is factor.circuit
    }
    sweep = _sweep(factor.view, factor.circuit, factor.nominal_kv, frequency_hz, worst)
    limit = factor.limit if applies else None
    return sweep.model_copy(update={"base_ohm": factor.base_ohm, "limit": limit, "phase": factor.phase})


def _busbar_sweeps(site: Site, frequency_hz: Floats) -> Iterator[Sweep]:
    for place, circuit in site.busbar_circuits():
        sweep = _sweep("busbar", circuit, place.kv_below if place else site.grid.nominal_kv, frequency_hz, {})
        yield sweep.model_copy(update={"designator": place.designator if place else None})


def _sweep(
    view: Literal["connection_point", "simplified", "busbar"],
    circuit: Bus,
    nominal_kv: float,
    frequency_hz: Floats,
    worst: Mapping[float | None, State],
) -> Sweep:
    frequency_hz, curves = refined_envelope(circuit, frequency_hz)
    states = {**worst, None: fully_on(circuit)}
    ohm, phase = _polar(admittance_in(circuit, list(states.values()), frequency_hz), nominal_kv)
    return Sweep(
        view=view,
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
    )


def _ranking(factor: Factor, ripple_hz: float, applies: bool) -> StateRanking:
    circuit, frequency = factor.circuit, np.array([ripple_hz])
    count = circuit.state_count
    scope: Literal["all", "lowest", "neighbours"]
    if count <= _MOST_RANKED_EXACTLY:
        scope = "all" if count <= MOST_RANKED_STATES else "lowest"
        columns = np.argsort(-np.abs(admittance_table(circuit, frequency)[0]), kind="stable")
        states = [state_at(circuit, int(column)) for column in columns[:MOST_RANKED_STATES]]
    else:
        scope, states = "neighbours", _with_neighbours(factor.worst.state)
    admittances = admittance_in(circuit, states, frequency)[0]
    ohm, phase = _polar(admittances, factor.nominal_kv)
    return StateRanking(
        view=factor.view,
        frequency_hz=ripple_hz,
        base_ohm=factor.base_ohm,
        limit=factor.limit if applies else None,
        state_count=count if count <= 2**53 else None,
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
    ohm = nominal_kv**2 / np.maximum(np.abs(admittances), 1 / OPEN_CIRCUIT)
    return ohm, -np.degrees(np.angle(admittances))


def _short(values: Floats) -> list[float]:
    return [float(f"{value:.6g}") for value in values.tolist()]
