"""Harmonic filters (TOR D3 V2.1, 6; PNE 33 3430-6:2011, 6)."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from engine.case.base_element import MAINS_HZ
from engine.case.elements import Transformer
from engine.case.loads import VaryingLoad
from engine.case.places import Place, walk
from engine.circuit.elements import grid_impedance, resonance_hz, step_admittance_per_kvar
from engine.findings import at_most, quantity, status_of
from engine.report.document import Finding, Quantity
from engine.ripple.compensation import Capacitor, Controller, total_kvar
from engine.ripple.rule import rule
from engine.ripple.site import Site
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.ripple.traits import power_kva
from engine.wording import mark as _
from engine.wording import phrase, rounded

# Filters are tuned a little below their harmonic. Ours: one that is this far above it still serves it.
_ABOVE_ITS_HARMONIC = 0.02


@rule("filter_absorption", pne="6")
def filters_absorb(subject: SiteAtFrequency) -> Iterator[Finding]:
    """Each filter's impedance at its harmonic against the grid's at its busbar (PNE 33 3430-6:2011, 6)."""
    site = subject.site
    if not any(capacitor.is_filter for capacitor in site.capacitors):
        return
    subject.need("grid.short_circuit_mva")
    ratios = [
        _absorption(site, controller.above, parts)
        for controller in site.controllers
        for parts in _filters(controller)
    ]
    working = max(ratios, key=lambda steps: steps[-1].value)
    value, limit = working[-1].value, subject.limit("filter_ratio")
    wording = phrase(
        "At {harmonic} Hz a filter has {value} times the grid's impedance, and at most {limit} is allowed.",
        harmonic=working[0].value,
        value=rounded(value, limit),
        limit=limit,
    )
    yield subject.finding(
        "filter_absorption",
        status_of(at_most(value, limit)),
        wording,
        value=value,
        limit=limit,
        working=working,
        limits=["filter_ratio", "filter_from_hz"],
    )


@rule("filter_absorption", tor_d3="6")
def filters_do_not_overcompensate(subject: SiteAtFrequency) -> Iterator[Finding]:
    """TOR D3 V2.1, 6."""
    site, loads = subject.site, subject.site.all(VaryingLoad)
    filters = [capacitor for capacitor in site.capacitors if capacitor.is_filter]
    if not filters:
        return
    always_on = [each for each in site.controllers if each.switching == "fixed"]
    fixed = [
        capacitor for controller in always_on for capacitor in controller.capacitors if capacitor.is_filter
    ]
    at_full = total_kvar(filters), sum(load.power_kw * load.tan_phi for load in loads)
    at_lowest = total_kvar(fixed), sum(load.lowest_kw * load.tan_phi for load in loads)
    value, limit = at_full if at_most(*at_lowest) else at_lowest
    subject.assumptions.append(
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
    yield subject.finding(
        "filter_absorption",
        status,
        wording,
        *notes,
        value=value,
        limit=limit,
        unit="kvar",
        working=working,
        limits=["filter_from_hz"],
    )


def _filters(controller: Controller) -> Iterator[list[Capacitor]]:
    """What has one tuning and is always on together is one filter."""
    for step in controller.steps:
        by_tuning = defaultdict(list)
        for capacitor in step:
            if capacitor.is_filter:
                by_tuning[capacitor.detuning_pct].append(capacitor)
        yield from by_tuning.values()


def _harmonic_hz(tuned_hz: float) -> float:
    """The next odd harmonic, from just under the tuning upward."""
    order = math.ceil((1 - _ABOVE_ITS_HARMONIC) * tuned_hz / MAINS_HZ - 1e-9)
    return MAINS_HZ * (order if order % 2 else order + 1)


def _carries_harmonics(site: Site, series: Place) -> bool:
    """Whether it lies between their sources and the grid, unlike a filter's own cable or circuit."""
    if any(isinstance(each.element, Transformer) for each in walk([series])):
        return True
    return site.counts(power_kva(series.below))


def _absorption(site: Site, above: Sequence[Place], parts: Sequence[Capacitor]) -> list[Quantity]:
    """The working for one filter, which ends in its ratio."""
    place = parts[0].place
    harmonic = np.array([_harmonic_hz(resonance_hz(parts[0].detuning_pct))])
    grid = grid_impedance(site.grid.short_circuit_mva or np.inf, harmonic)[0]
    admittance = sum(
        part.kvar * step_admittance_per_kvar(part.detuning_pct, part.quality_factor, harmonic)[0]
        for part in parts
    )
    own = 1 / admittance
    for series in above:
        impedance = site.branch_at[series].port(harmonic).shorted[0]
        if _carries_harmonics(site, series):
            grid += impedance
        else:
            own += impedance
    own_ohm = place.kv**2 * abs(own)
    grid_ohm = place.kv**2 * abs(grid)
    return [
        quantity(
            "harmonic_hz", phrase("Harmonic of {element}", element=place.designator), harmonic[0], "ν · 50 Hz"
        ),
        quantity("filter_ohm", _("Impedance of the filter"), own_ohm, "Zs"),
        quantity("grid_ohm", _("Short-circuit impedance at its busbar"), grid_ohm, "Zk"),
        quantity("ratio", _("Ratio"), own_ohm / grid_ohm, "Zs / Zk"),
    ]
