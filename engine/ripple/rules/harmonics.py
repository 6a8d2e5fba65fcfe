"""The rule that warns of resonances near the harmonics of the mains."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from engine.arrays import Flags, Floats
from engine.case.banks import Bank
from engine.case.base_element import MAINS_HZ
from engine.case.elements import BlockingCircuit
from engine.case.loads import Lighting, Load, PhaseLoad
from engine.case.machines import Converter
from engine.circuit.elements import UnsolvableError
from engine.circuit.envelope import MOST_EXACT_STATES, envelope
from engine.circuit.tree import Bus, admittance_table
from engine.findings import quantity
from engine.report.document import Finding, Quantity
from engine.ripple.rule import rule
from engine.ripple.site import Site
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.wording import Phrase, phrase

_ORDERS = (5, 7, 11, 13)
_POINTS_IN_BAND = 9
# As the frequency rises through a resonance, the susceptance passes zero in this direction.
_FALLS_AT_SERIES_RESONANCE = -1
_RISES_AT_PARALLEL_RESONANCE = 1


@dataclass(frozen=True)
class _Resonance:
    """A kind of resonance to look for, and the circuit in which it would show."""

    wording: Phrase
    circuit: Bus
    direction: int


@rule("harmonic_resonance", tor_d3="4.3.2", pne="4.3.3")
def harmonic_resonance(subject: SiteAtFrequency) -> Iterator[Finding]:
    """It informs whether an operating state resonates within `harmonic_band_pct` of the 5th, 7th, 11th or
    13th harmonic.
    """
    if not _may_have_capacitors(subject.site):
        return
    band = subject.limit("harmonic_band_pct") / 100
    possible = _possible_resonances(subject.site)
    working: list[Quantity] = []
    warnings: list[Phrase] = []
    bands_hz = np.outer(np.multiply(_ORDERS, MAINS_HZ), np.linspace(1 - band, 1 + band, _POINTS_IN_BAND))
    for order, found in zip(_ORDERS, _found_within(possible, bands_hz), strict=True):
        if found:
            warnings.append(phrase("Harmonic {order}: {kinds}.", order=order, kinds=found))
            label = phrase("Harmonic {order}", order=order)
            working.append(quantity("harmonic_hz", label, order * MAINS_HZ, "ν · 50 Hz"))
    if warnings:
        wording = phrase(
            "Warning: an operating state may resonate near a harmonic and overload capacitors or reactors."
        )
    else:
        wording = phrase("No resonance was found near the 5th, 7th, 11th or 13th harmonic.")
    yield subject.finding(
        "harmonic_resonance", "info", wording, *warnings, working=working, limits=["harmonic_band_pct"]
    )


def _may_have_capacitors(site: Site) -> bool:
    if any(unit.filter_kvar for unit in site.all(Converter)) or any(
        unit.filter_kvar for unit in site.all(Load)
    ):
        return True
    with_capacitors = Bank | BlockingCircuit | Lighting | PhaseLoad
    return any(isinstance(place.element, with_capacitors) for place in site.places)


def _possible_resonances(site: Site) -> list[_Resonance]:
    """A series resonance as the grid sees the site, and a parallel one at each of the customer's busbars."""
    series = phrase("series resonance at the connection point")
    possible = [_Resonance(series, site.circuit, _FALLS_AT_SERIES_RESONANCE)]
    for transformer, circuit in site.busbar_circuits():
        busbar = transformer.designator if transformer else "V"  # V designates the connection point
        parallel = phrase("parallel resonance at the busbar of {element}", element=busbar)
        possible.append(_Resonance(parallel, circuit, _RISES_AT_PARALLEL_RESONANCE))
    return possible


def _found_within(possible: Sequence[_Resonance], bands_hz: Floats) -> list[list[Phrase]]:
    """For each band, which is a row, the wording of each resonance in it.

    A band has none if a circuit cannot be calculated there.
    """
    try:
        occurring = [(resonance.wording, _occurs(resonance, bands_hz)) for resonance in possible]
    except UnsolvableError:
        if len(bands_hz) == 1:
            return [[]]
        return [_found_within(possible, band_hz[None])[0] for band_hz in bands_hz]
    return [[wording for wording, in_band in occurring if in_band[band]] for band in range(len(bands_hz))]


def _occurs(resonance: _Resonance, bands_hz: Floats) -> Flags:
    """For each band, whether any state's susceptance passes zero there, in the resonance's direction.

    With too many states to try each, it is enough that the phase can have either sign there.
    """
    if resonance.circuit.state_count > MOST_EXACT_STATES:
        curves = envelope(resonance.circuit, bands_hz.ravel())
        least = curves.least_phase_deg.reshape(bands_hz.shape).min(axis=1)
        greatest = curves.greatest_phase_deg.reshape(bands_hz.shape).max(axis=1)
        return np.asarray((least < 0) & (greatest > 0))
    susceptance = admittance_table(resonance.circuit, bands_hz.ravel()).imag
    rising = resonance.direction * susceptance.reshape(*bands_hz.shape, -1)  # bands × frequencies × states
    passes_zero = (rising[:, :-1] < 0) & (rising[:, 1:] >= 0)
    return np.asarray(passes_zero.any(axis=(1, 2)))
