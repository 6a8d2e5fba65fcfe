"""The curves of a report, from which the charts are drawn."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Literal

import numpy as np

from engine.case.elements import BlockingCircuit, CapacitorBank, Transformer
from engine.case.places import Place, walk
from engine.circuit.build import grid_bus
from engine.circuit.elements import Complexes, Floats
from engine.circuit.envelope import OPEN_CIRCUIT
from engine.circuit.switching import settings_of
from engine.circuit.tree import (
    Bus,
    State,
    admittance_in,
    admittance_table,
    branches,
    fully_on,
    seen_from,
    state_at,
)
from engine.report import Curves, StateRanking, StateValue, Sweep, Trace
from engine.ripple.factors import Factor, deciding_factor, exemption, full_factor
from engine.ripple.site import Site
from engine.ripple.study import Study
from engine.ripple.sweep import refined_envelope, resonances, sweep_frequencies

MOST_BUSBARS = 8
MOST_RANKED_STATES = 40
_MOST_RANKED_EXACTLY = 1 << 18


def curves_of(site: Site, studies: Sequence[Study]) -> Curves:
    ripple_hz = site.grid.ripple_hz
    frequency_hz = sweep_frequencies(
        min(site.case.sweep.start_hz, *ripple_hz),
        max(site.case.sweep.stop_hz, *ripple_hz),
        [*ripple_hz, *(circuit.tuned_hz for circuit in site.all(BlockingCircuit))],
    )
    applies = exemption(site) is None
    full = {study.frequency_hz: full_factor(study) for study in studies}
    deciding = {study.frequency_hz: deciding_factor(study) for study in studies} if applies else full
    views = [full] if deciding[ripple_hz[0]].circuit is site.circuit else [deciding, full]
    return Curves(
        ripple_hz=ripple_hz,
        sweeps=[
            *(_factor_sweep(factors, frequency_hz, applies) for factors in views),
            *_busbar_sweeps(site, frequency_hz),
        ],
        rankings=[_ranking(factor, frequency) for frequency, factor in deciding.items()],
    )


def _factor_sweep(factors: Mapping[float, Factor], frequency_hz: Floats, applies: bool) -> Sweep:
    factor = next(iter(factors.values()))
    worst: dict[float | None, State] = {ripple: each.worst.state for ripple, each in factors.items()}
    sweep = _sweep(factor.view, factor.circuit, factor.nominal_kv, frequency_hz, worst)
    return sweep.model_copy(update={"base_ohm": factor.base_ohm, "limit": factor.limit if applies else None})


def _busbar_sweeps(site: Site, frequency_hz: Floats) -> Iterator[Sweep]:
    """From the customer's own busbars, with the grid behind them (TOR D3 V2.1, figure 4-1 c)."""
    short_circuit_mva = site.grid.short_circuit_mva
    grid = grid_bus(short_circuit_mva) if short_circuit_mva else None
    transformers = site.places_of(Transformer)
    if grid and not transformers:
        yield _sweep(
            "busbar", Bus(site.circuit.members + grid.members), site.grid.nominal_kv, frequency_hz, {}
        )
    shown = sorted(transformers, key=_kvar_below, reverse=True)[:MOST_BUSBARS]
    for branch in branches(site.circuit):
        if branch.place and branch.place in shown and (circuit := seen_from(site.circuit, branch, grid)):
            sweep = _sweep("busbar", circuit, branch.place.kv_below, frequency_hz, {})
            yield sweep.model_copy(update={"designator": branch.place.designator})


def _kvar_below(place: Place) -> float:
    banks = (each.element for each in walk(place.below) if isinstance(each.element, CapacitorBank))
    return sum(sum(bank.steps_kvar) for bank in banks)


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


def _ranking(factor: Factor, ripple_hz: float) -> StateRanking:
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
