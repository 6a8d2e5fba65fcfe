"""Resonances near harmonics."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from engine.arrays import Floats
from engine.case.banks import Bank
from engine.case.base_element import MAINS_HZ
from engine.case.elements import BlockingCircuit
from engine.case.loads import Lighting, PhaseLoad
from engine.case.machines import Converter
from engine.circuit.elements import UnsolvableError
from engine.circuit.envelope import MOST_EXACT_STATES, envelope
from engine.circuit.tree import Bus, admittance_table
from engine.findings import quantity
from engine.report.document import Finding, Quantity
from engine.ripple.rule import rule
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.wording import Phrase, phrase

HARMONICS = (5, 7, 11, 13)
_POINTS_IN_BAND = 9


@rule("harmonic_resonance", tor_d3="4.3.2", pne="4.3.3")
def harmonic_resonance(subject: SiteAtFrequency) -> Iterator[Finding]:
    """TOR D3 V2.1, 4.3.2; PNE 33 3430-6:2011, 4.3.3."""
    site = subject.site
    tunable = Bank | BlockingCircuit | Lighting | PhaseLoad
    filtered = any(converter.filter_kvar for converter in site.all(Converter))
    if not filtered and not any(isinstance(place.element, tunable) for place in site.places):
        return
    band = subject.limit("harmonic_band_pct") / 100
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
    yield subject.finding(
        "harmonic_resonance", "info", wording, *warnings, working=working, limits=["harmonic_band_pct"]
    )


def _resonates(circuit: Bus, frequency_hz: Floats, turn: int) -> bool:
    """Whether a state's susceptance changes sign: up at a parallel resonance, down at a series one."""
    if circuit.state_count > MOST_EXACT_STATES:
        curves = envelope(circuit, frequency_hz)
        return bool(curves.least_phase_deg.min() < 0 < curves.greatest_phase_deg.max())
    susceptance = turn * admittance_table(circuit, frequency_hz).imag
    return bool(((susceptance[:-1] < 0) & (susceptance[1:] >= 0)).any())
