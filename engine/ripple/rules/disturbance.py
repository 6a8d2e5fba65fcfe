"""Emissions near the signal (TOR D3 V2.1, 3.4 and 7; PNE 33 3430-6:2011, 7 and 8)."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from engine.case.faults import format_path
from engine.case.grid import Grid
from engine.case.installation import Emission
from engine.case.loads import RectifierLoad
from engine.case.machines import ActiveFilter, Converter
from engine.circuit.elements import UnsolvableError, grid_impedance
from engine.findings import at_most, quantity
from engine.report.document import Finding, Quantity, Status
from engine.ripple.rule import rule
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.wording import Phrase, phrase, rounded
from engine.wording import mark as _

SIDEBAND_HZ = 100


@dataclass(frozen=True)
class _Band:
    centre_hz: float
    voltage_pct: float  # of the emissions that could be converted
    complete: bool
    working: list[Quantity]


def grid_ohm(grid: Grid, frequency_hz: float) -> float | None:
    if grid.short_circuit_mva is None:
        return None
    return (
        float(abs(grid_impedance(grid.short_circuit_mva, np.array([frequency_hz]))[0])) * grid.nominal_kv**2
    )


def voltage_pct(emission: Emission, grid: Grid) -> float | None:
    """A current becomes a voltage across the upstream grid. None without the short-circuit power."""
    if emission.current_a is None:
        return emission.voltage_pct
    ohm = grid_ohm(grid, emission.frequency_hz)
    return None if ohm is None else 100 * emission.current_a * ohm / (grid.nominal_kv * 1000 / math.sqrt(3))


@rule("disturbance_at_ripple", tor_d3="3.4, 7", pne="7, 8")
def disturbance_at_ripple(subject: SiteAtFrequency) -> Iterator[Finding]:
    filters = subject.site.placed(ActiveFilter)
    for place, each in filters:
        if each.broadband or any(_within(subject, hz, subject.frequency_hz) for hz in each.injected_hz or ()):
            wording = phrase(
                "The active filter {element} injects current at the signal's {frequency} Hz, which is not "
                "allowed.",
                element=place.designator,
                frequency=subject.frequency_hz,
            )
            yield subject.finding("disturbance_at_ripple", "fail", wording, limits=["receiver_bandwidth_hz"])
            return
    if not _emits(subject):
        return
    finding = _judged(
        subject, "disturbance_at_ripple", [_band(subject, subject.frequency_hz)], "disturbance_pct"
    )
    for place, each in filters:
        if not each.injected_hz and finding.status == "pass":
            path = format_path((*place.path, "injected_hz"))
            template = _("The installer must give the frequencies that {element} corrects.")
            raise UnsolvableError(phrase(template, element=place.designator), path)
    yield finding


@rule("disturbance_at_sidebands", tor_d3="3.4", pne="8")
def disturbance_at_sidebands(subject: SiteAtFrequency) -> Iterator[Finding]:
    if _emits(subject):
        bands = [_band(subject, subject.frequency_hz + offset) for offset in (-SIDEBAND_HZ, SIDEBAND_HZ)]
        yield _judged(subject, "disturbance_at_sidebands", bands, "sideband_disturbance_pct")


def _emits(subject: SiteAtFrequency) -> bool:
    emissions = subject.site.installation.emissions
    converters = [*subject.site.all(Converter), *subject.site.all(RectifierLoad)]
    if emissions is None and converters:
        wording = phrase("The installer must give the converters' emissions, or declare none.")
        raise UnsolvableError(wording, "installation.emissions")
    return bool(emissions or converters)


def _within(subject: SiteAtFrequency, frequency_hz: float, centre_hz: float) -> bool:
    return at_most(abs(frequency_hz - centre_hz), subject.limit("receiver_bandwidth_hz"))


def _band(subject: SiteAtFrequency, centre_hz: float) -> _Band:
    grid = subject.site.grid
    own = [
        each
        for each in subject.site.installation.emissions or ()
        if _within(subject, each.frequency_hz, centre_hz)
    ]
    # A site that adds nothing in this band does not answer for what others emit.
    adds = any(each.voltage_pct or each.current_a for each in own)
    others = [each for each in grid.area_emissions if adds and _within(subject, each.frequency_hz, centre_hz)]
    working: list[Quantity] = []
    for each in own:
        if (voltage := voltage_pct(each, grid)) is None:
            continue
        label = phrase("Emission at {frequency} Hz", frequency=each.frequency_hz)
        if each.current_a is not None:
            working.append(quantity("current_a", label, each.current_a, "I"))
            working.append(
                quantity(
                    "grid_ohm",
                    _("Impedance of the grid"),
                    grid_ohm(grid, each.frequency_hz) or 0,
                    "|Z| = |0.1 + j| n Un² / Sk",
                )
            )
        working.append(
            quantity(
                "voltage_pct", label, voltage, "u" if each.current_a is None else "u = 100 I |Z| / (Un/√3)"
            )
        )
    if others:
        existing = math.hypot(*(voltage_pct(each, grid) or 0 for each in others))
        working.append(quantity("area_pct", _("Already in the area"), existing, "u"))
    voltages = [voltage_pct(each, grid) for each in own + others]
    total = math.hypot(*(voltage or 0 for voltage in voltages))
    if len(voltages) > 1:
        subject.assumptions.append(
            phrase("Several emissions add as the root of their squares. This rule is ours.")
        )
    working.append(quantity("total_pct", _("Together"), total, "√Σu²"))
    return _Band(centre_hz, total, None not in voltages, working)


def _judged(subject: SiteAtFrequency, finding_id: str, bands: list[_Band], limit_name: str) -> Finding:
    limit = subject.limit(limit_name)
    worst = max(bands, key=lambda band: band.voltage_pct)
    status: Status = "pass" if at_most(worst.voltage_pct, limit) else "fail"
    if status == "pass" and not all(band.complete for band in bands):
        subject.need("grid.short_circuit_mva")
    wording = phrase(
        "Near {frequency} Hz the disturbance is {value} % of Un, and {limit} % are allowed.",
        frequency=worst.centre_hz,
        value=rounded(worst.voltage_pct, limit),
        limit=limit,
    )
    notes: list[Phrase] = []
    if status == "pass" and not at_most(math.hypot(*(band.voltage_pct for band in bands)), limit):
        status, notes = "review", [wording]
        wording = phrase("Each sideband holds alone, but not both together, so an engineer must decide.")
    return subject.finding(
        finding_id,
        status,
        wording,
        *notes,
        value=worst.voltage_pct,
        limit=limit,
        unit="%",
        working=worst.working,
        limits=[limit_name, "receiver_bandwidth_hz"],
    )
