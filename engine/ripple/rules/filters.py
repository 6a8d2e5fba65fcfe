"""The rules on harmonic filters. The two rulebooks ask different things of them."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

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
# Arithmetic must not push a whole order up to the next.
_ROUNDING = 1e-9


@dataclass(frozen=True)
class _Absorption:
    """A filter and the grid at its busbar, both at the filter's harmonic."""

    designator: str
    harmonic_hz: float
    filter_ohm: float
    grid_ohm: float

    @property
    def ratio(self) -> float:
        return self.filter_ohm / self.grid_ohm

    @property
    def working(self) -> list[Quantity]:
        harmonic = phrase("Harmonic of {element}", element=self.designator)
        return [
            quantity("harmonic_hz", harmonic, self.harmonic_hz, "ν · 50 Hz"),
            quantity("filter_ohm", _("Impedance of the filter"), self.filter_ohm, "Zs"),
            quantity("grid_ohm", _("Short-circuit impedance at its busbar"), self.grid_ohm, "Zk"),
            quantity("ratio", _("Ratio"), self.ratio, "Zs / Zk"),
        ]


@rule("filter_absorption", pne="6")
def filters_absorb(subject: SiteAtFrequency) -> Iterator[Finding]:
    """At its harmonic, each filter's impedance may be at most `filter_ratio` times the grid's at its busbar.
    Its harmonic is the next odd one, counted from 2 % under its tuning.
    """
    site = subject.site
    if not any(capacitor.is_filter for capacitor in site.capacitors):
        return
    subject.need("grid.short_circuit_mva")
    absorptions = [
        _absorption(site, controller.above, parts)
        for controller in site.controllers
        for parts in _filters_of(controller)
    ]
    worst = max(absorptions, key=lambda absorption: absorption.ratio)
    limit = subject.limit("filter_ratio")
    wording = phrase(
        "At {harmonic} Hz a filter has {value} times the grid's impedance, and at most {limit} is allowed.",
        harmonic=worst.harmonic_hz,
        value=rounded(worst.ratio, limit),
        limit=limit,
    )
    yield subject.finding(
        "filter_absorption",
        status_of(at_most(worst.ratio, limit)),
        wording,
        value=worst.ratio,
        limit=limit,
        working=worst.working,
        limits=["filter_ratio", "filter_from_hz"],
    )


@rule("filter_absorption", tor_d3="6")
def filters_do_not_overcompensate(subject: SiteAtFrequency) -> Iterator[Finding]:
    """It is `review` if the filters give more reactive power than the loads draw at full load, or if the
    fixed filters do so at the lowest load.
    """
    site = subject.site
    if not any(capacitor.is_filter for capacitor in site.capacitors):
        return
    subject.assumptions.append(
        phrase(
            "Filters overcompensate if they exceed the loads' reactive power at full load, or fixed ones "
            "at the lowest load. Motors do not count. This reading is ours."
        )
    )
    filters_kvar, loads_kvar = _reactive_powers_kvar(site)
    holds = at_most(filters_kvar, loads_kvar)
    result = phrase(
        "The filters give {value} kvar, and the loads draw {limit} kvar.",
        value=rounded(filters_kvar, loads_kvar),
        limit=rounded(loads_kvar, filters_kvar),
    )
    sentences = [result]
    if not holds:
        sentences.append(phrase("Overcompensation needs the operator's consent, so an engineer must decide."))
    yield subject.finding(
        "filter_absorption",
        "pass" if holds else "review",
        *sentences,
        value=filters_kvar,
        limit=loads_kvar,
        unit="kvar",
        working=[
            quantity("filters_kvar", _("Output of the filters"), filters_kvar, "Q"),
            quantity("loads_kvar", _("Reactive power of the loads"), loads_kvar, "Σ P tan φ"),
        ],
        limits=["filter_from_hz"],
    )


def _reactive_powers_kvar(site: Site) -> tuple[float, float]:
    """Of the filters and of the loads: at the lowest load if that is overcompensated, else at full load."""
    loads = site.all(VaryingLoad)
    fixed = [controller for controller in site.controllers if controller.switching == "fixed"]
    always_on = [capacitor for controller in fixed for capacitor in controller.capacitors]
    fixed_filters_kvar = total_kvar(capacitor for capacitor in always_on if capacitor.is_filter)
    lowest_load_kvar = sum(load.lowest_kw * load.tan_phi for load in loads if not load.may_draw_nothing)
    if not at_most(fixed_filters_kvar, lowest_load_kvar):
        return fixed_filters_kvar, lowest_load_kvar
    all_filters_kvar = total_kvar(capacitor for capacitor in site.capacitors if capacitor.is_filter)
    full_load_kvar = sum(load.power_kw * load.tan_phi for load in loads)
    return all_filters_kvar, full_load_kvar


def _filters_of(controller: Controller) -> Iterator[list[Capacitor]]:
    """The parts of each filter. Capacitors that have one tuning and are always on together are one filter."""
    for step in controller.steps:
        by_tuning = defaultdict(list)
        for capacitor in step:
            if capacitor.is_filter:
                by_tuning[capacitor.detuning_pct].append(capacitor)
        yield from by_tuning.values()


def _harmonic_hz(tuned_hz: float) -> float:
    """The next odd harmonic, from just under the tuning upward."""
    order = math.ceil((1 - _ABOVE_ITS_HARMONIC) * tuned_hz / MAINS_HZ - _ROUNDING)
    odd_order = order if order % 2 else order + 1
    return MAINS_HZ * odd_order


def _carries_harmonics(site: Site, series: Place) -> bool:
    """Whether a series element lies between the harmonics' sources and the grid.

    A cable or a blocking circuit that feeds only the filter does not.
    """
    if any(isinstance(place.element, Transformer) for place in walk([series])):
        return True
    return site.counts(power_kva(series.below))


def _absorption(site: Site, above: Sequence[Place], parts: Sequence[Capacitor]) -> _Absorption:
    """Each series element `above` the filter adds either to the grid's impedance or to the filter's."""
    place = parts[0].place
    harmonic_hz = _harmonic_hz(resonance_hz(parts[0].detuning_pct))
    at_harmonic = np.array([harmonic_hz])
    grid_per_unit = grid_impedance(site.grid.short_circuit_mva or np.inf, at_harmonic)[0]
    filter_admittance = sum(
        part.kvar * step_admittance_per_kvar(part.detuning_pct, part.quality_factor, at_harmonic)[0]
        for part in parts
    )
    filter_per_unit = 1 / filter_admittance
    for series in above:
        impedance = site.branch_at[series].port(at_harmonic).shorted[0]
        if _carries_harmonics(site, series):
            grid_per_unit += impedance
        else:
            filter_per_unit += impedance
    return _Absorption(
        place.designator,
        harmonic_hz,
        filter_ohm=float(place.kv**2 * abs(filter_per_unit)),
        grid_ohm=float(place.kv**2 * abs(grid_per_unit)),
    )
