"""Resonances near harmonics, and harmonic filters."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from engine.arrays import Floats
from engine.case.banks import Bank, Section
from engine.case.base_element import MAINS_HZ
from engine.case.elements import BlockingCircuit
from engine.case.loads import Lighting, PhaseLoad, VaryingLoad
from engine.case.machines import Converter
from engine.case.places import Place
from engine.circuit.elements import UnsolvableError, grid_impedance, resonance_hz, step_admittance_per_kvar
from engine.circuit.envelope import MOST_EXACT_STATES, envelope
from engine.circuit.tree import Bus, admittance_table
from engine.findings import at_most, quantity, status_of
from engine.report import Finding, Quantity
from engine.ripple.site import Site, kvar_of
from engine.ripple.study import Study, answers
from engine.wording import Phrase, phrase, rounded
from engine.wording import mark as _

HARMONICS = (5, 7, 11, 13)
_POINTS_IN_BAND = 9


def harmonic_resonance(study: Study) -> Iterator[Finding]:
    """TOR D3 V2.1, 4.3.2; PNE 33 3430-6:2011, 4.3.3."""
    site = study.site
    tunable = Bank | BlockingCircuit | Lighting | PhaseLoad
    filtered = any(converter.filter_kvar for converter in site.all(Converter))
    if not filtered and not any(isinstance(place.element, tunable) for place in site.places):
        return
    band = study.limit("harmonic_band_pct") / 100
    views = [(phrase("series resonance at the connection point"), site.circuit, -1)]
    for place, circuit in site.busbar_circuits():
        busbar = place.designator if place else "V"
        views.append((phrase("parallel resonance at the busbar of {element}", element=busbar), circuit, 1))
    working: list[Quantity] = []
    warnings: list[Phrase] = []
    for order in HARMONICS:
        frequency_hz = order * MAINS_HZ * np.linspace(1 - band, 1 + band, _POINTS_IN_BAND)
        with suppress(UnsolvableError):
            if kinds := [kind for kind, circuit, turn in views if _resonates(circuit, frequency_hz, turn)]:
                warnings.append(phrase("Harmonic {order}: {kinds}.", order=order, kinds=kinds))
                working.append(
                    quantity(
                        "harmonic_hz", phrase("Harmonic {order}", order=order), order * MAINS_HZ, "ν · 50 Hz"
                    )
                )
    if warnings:
        wording = phrase(
            "Warning: an operating state may resonate near a harmonic and overload capacitors or reactors."
        )
    else:
        wording = phrase("No resonance was found near the 5th, 7th, 11th or 13th harmonic.")
    yield study.finding("harmonic_resonance", "info", wording, *warnings, working=working)


def _resonates(circuit: Bus, frequency_hz: Floats, turn: int) -> bool:
    """Whether a state's susceptance changes sign: up at a parallel resonance, down at a series one."""
    if circuit.state_count > MOST_EXACT_STATES:
        curves = envelope(circuit, frequency_hz)
        return bool(curves.least_phase_deg.min() < 0 < curves.greatest_phase_deg.max())
    susceptance = turn * admittance_table(circuit, frequency_hz).imag
    return bool(((susceptance[:-1] < 0) & (susceptance[1:] >= 0)).any())


@answers("filter_absorption")
def filters_absorb(study: Study) -> Iterator[Finding]:
    """Each filter's impedance at its harmonic against the grid's at its busbar (PNE 33 3430-6:2011, 6)."""
    filters = _filters(study.site)
    if not filters:
        return
    study.need("grid.short_circuit_mva")
    ratios = [
        _absorption(study.site, place, bank, section)
        for place, bank in filters
        for section in bank.sections(place.kv)
    ]
    working = max(ratios, key=lambda steps: steps[-1].value)
    value, limit = working[-1].value, study.limit("filter_ratio")
    wording = phrase(
        "At {harmonic} Hz a filter has {value} times the grid's impedance, and at most {limit} is allowed.",
        harmonic=working[0].value,
        value=rounded(value, limit),
        limit=limit,
    )
    yield study.finding(
        "filter_absorption",
        status_of(at_most(value, limit)),
        wording,
        value=value,
        limit=limit,
        working=working,
    )


def filters_do_not_overcompensate(study: Study) -> Iterator[Finding]:
    """TOR D3 V2.1, 6."""
    filters, loads = _filters(study.site), study.site.all(VaryingLoad)
    if not filters:
        return
    fixed = [place for place, bank in filters if bank.switching == "fixed"]
    at_full = kvar_of(place for place, _bank in filters), sum(load.power_kw * load.tan_phi for load in loads)
    at_lowest = kvar_of(fixed), sum(load.lowest_kw * load.tan_phi for load in loads)
    value, limit = at_full if at_most(*at_lowest) else at_lowest
    study.assumptions.append(
        phrase(
            "Filters overcompensate if they exceed the loads' reactive power at full load, or fixed ones "
            "at the lowest load. Motors do not count. This reading is ours."
        )
    )
    holds = at_most(value, limit)
    wording = phrase(
        "The filters give {value} kvar, and the loads draw {limit} kvar.",
        value=rounded(value, limit),
        limit=rounded(limit, value),
    )
    notes = (
        []
        if holds
        else [phrase("Overcompensation needs the operator's consent, so an engineer must decide.")]
    )
    working = [
        quantity("filters_kvar", _("Output of the filters"), value, "Q"),
        quantity("loads_kvar", _("Reactive power of the loads"), limit, "Σ P tan φ"),
    ]
    status = status_of(holds, exact=False)
    yield study.finding(
        "filter_absorption", status, wording, *notes, value=value, limit=limit, unit="kvar", working=working
    )


def _filters(site: Site) -> list[tuple[Place, Bank]]:
    return [(place, bank) for place, bank in site.placed(Bank) if bank.is_filter]


def _absorption(site: Site, place: Place, bank: Bank, section: Section) -> list[Quantity]:
    harmonic = np.array([MAINS_HZ * max(2, round(resonance_hz(section.detuning_pct) / MAINS_HZ))])
    grid = grid_impedance(site.grid.short_circuit_mva or np.inf, harmonic)
    for above, branch in site.branch_at.items():
        if above and place.path[: len(above.path)] == above.path:
            grid = grid + branch.port(harmonic).shorted
    own = 1 / (section.kvar * step_admittance_per_kvar(section.detuning_pct, bank.quality_factor, harmonic))
    own_ohm, grid_ohm = (abs(impedance[0]) * place.kv**2 for impedance in (own, grid))
    return [
        quantity(
            "harmonic_hz", phrase("Harmonic of {element}", element=place.designator), harmonic[0], "ν · 50 Hz"
        ),
        quantity("filter_ohm", _("Impedance of the filter"), own_ohm, "Zs"),
        quantity("grid_ohm", _("Short-circuit impedance at its busbar"), grid_ohm, "Zk"),
        quantity("ratio", _("Ratio"), own_ohm / grid_ohm, "Zs / Zk"),
    ]
