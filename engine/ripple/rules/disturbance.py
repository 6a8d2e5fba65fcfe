"""The rules on what a site emits at frequencies that a receiver may take for the signal."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from engine.case.base_element import MAINS_HZ
from engine.case.faults import format_path
from engine.case.grid import Grid
from engine.case.installation import Emission
from engine.case.machines import ActiveFilter, Converter
from engine.circuit.elements import UnsolvableError, grid_impedance
from engine.findings import at_most, quantity, status_of
from engine.report.document import Finding, Quantity
from engine.ripple.emissions import effective_emissions, returns_through_the_neutral
from engine.ripple.rule import rule
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.wording import mark as _
from engine.wording import phrase, rounded

_SIDEBAND_HZ = 100  # to either side of the ripple frequency
# A test report may sum up all that lies between two harmonics, and list that group under its middle.
_HALF_A_GROUP_HZ = 20


@dataclass(frozen=True)
class _Disturbance:
    """All emissions within the receivers' bandwidth of one frequency."""

    centre_hz: float
    voltage_pct: float  # of Un
    is_complete: bool  # else it lacks currents, which need the short-circuit power to become voltages
    working: list[Quantity]
    has_own_share: bool  # whether the site adds anything to it


@rule("disturbance_at_ripple", tor_d3="3.4, 7", pne="7, 8")
def disturbance_at_ripple(subject: SiteAtFrequency) -> Iterator[Finding]:
    """Emissions within `receiver_bandwidth_hz` of the signal may be at most `disturbance_pct` of Un, and no
    active filter may inject there. Inverters, active filters and rectifier loads need declared emissions.
    Emissions that are not known are `review`, and so is a group of interharmonics that may break the limit.
    """
    active_filters = subject.site.placed(ActiveFilter)
    for place, active_filter in active_filters:
        if _injects_at_signal(subject, active_filter):
            wording = phrase(
                "The active filter {element} injects current at the signal's {frequency} Hz, which is not "
                "allowed.",
                element=place.designator,
                frequency=subject.frequency_hz,
            )
            yield subject.finding("disturbance_at_ripple", "fail", wording, limits=["receiver_bandwidth_hz"])
            return
    if not _may_emit(subject):
        return
    finding = _judge_bands(subject, "disturbance_at_ripple", [subject.frequency_hz], "disturbance_pct")
    undescribed = [place for place, active_filter in active_filters if not active_filter.injected_hz]
    if undescribed and finding.status == "pass":
        place = undescribed[0]
        template = _("The installer must give the frequencies that {element} corrects.")
        path = format_path((*place.path, "injected_hz"))
        raise UnsolvableError(phrase(template, element=place.designator), path)
    yield finding


@rule("disturbance_at_sidebands", tor_d3="3.4", pne="8")
def disturbance_at_sidebands(subject: SiteAtFrequency) -> Iterator[Finding]:
    """Emissions 100 Hz below and above the signal may be at most `sideband_disturbance_pct` of Un."""
    if not _may_emit(subject):
        return
    sidebands_hz = [subject.frequency_hz - _SIDEBAND_HZ, subject.frequency_hz + _SIDEBAND_HZ]
    yield _judge_bands(subject, "disturbance_at_sidebands", sidebands_hz, "sideband_disturbance_pct")


def voltage_pct(emission: Emission, grid: Grid) -> float | None:
    """Returns an emission's voltage in % of Un.

    One that is given as a current causes that voltage across the upstream grid. For such an emission, the
    result is None if the grid's short-circuit power is unknown.
    """
    if emission.current_a is None:
        return emission.voltage_pct
    grid_ohm = _grid_ohm(grid, emission.frequency_hz)
    if grid_ohm is None:
        return None
    phase_volts = grid.nominal_kv * 1000 / math.sqrt(3)
    return 100 * emission.current_a * grid_ohm / phase_volts


def _grid_ohm(grid: Grid, frequency_hz: float) -> float | None:
    if grid.short_circuit_mva is None:
        return None
    per_unit = grid_impedance(grid.short_circuit_mva, np.array([frequency_hz]))[0]
    return float(abs(per_unit)) * grid.nominal_kv**2


def _injects_at_signal(subject: SiteAtFrequency, active_filter: ActiveFilter) -> bool:
    if active_filter.broadband:
        return True
    return any(_is_near(subject, hz, subject.frequency_hz) for hz in active_filter.injected_hz or ())


def _may_emit(subject: SiteAtFrequency) -> bool:
    """Whether the site has emissions or converters. Raises `UnsolvableError` if theirs are not declared."""
    site = subject.site
    emissions = site.installation.emissions
    may_emit = site.has_emitters or site.installation.emissions_unknown
    if emissions is None and may_emit:
        _need_known_emissions(subject)
        wording = phrase("The installer must give the converters' emissions, or declare none.")
        raise UnsolvableError(wording, "installation.emissions")
    return bool(emissions) or may_emit


def _need_known_emissions(subject: SiteAtFrequency) -> None:
    """Raises `UnsolvableError` if the installer has said that any emissions are not known."""
    unknown = [
        place.wording for place, converter in subject.site.placed(Converter) if converter.emissions_unknown
    ]
    if unknown:
        wording = phrase(
            "The emissions of {elements} are not known, so an engineer must decide.", elements=unknown
        )
        raise UnsolvableError(wording, "installation.emissions")
    if subject.site.installation.emissions_unknown:
        wording = phrase("The installation's emissions are not known, so an engineer must decide.")
        raise UnsolvableError(wording, "installation.emissions")


def _is_near(subject: SiteAtFrequency, frequency_hz: float, centre_hz: float) -> bool:
    return at_most(abs(frequency_hz - centre_hz), subject.limit("receiver_bandwidth_hz"))


def _is_midway(emission: Emission) -> bool:
    """Whether it is listed midway between two harmonics."""
    return emission.frequency_hz % MAINS_HZ == MAINS_HZ / 2


def _may_be_a_group_around(subject: SiteAtFrequency, emission: Emission, centre_hz: float) -> bool:
    """Whether it is listed midway between two harmonics, and what lies between those reaches the band."""
    reach_hz = _HALF_A_GROUP_HZ + subject.limit("receiver_bandwidth_hz")
    return _is_midway(emission) and at_most(abs(emission.frequency_hz - centre_hz), reach_hz)


def _emissions_near(
    subject: SiteAtFrequency, emissions: Iterable[Emission], centre_hz: float, with_groups: bool
) -> list[Emission]:
    """The emissions within the band. `with_groups` adds each possible group, as if all of it lay there."""
    found = []
    for emission in emissions:
        if _is_near(subject, emission.frequency_hz, centre_hz):
            found.append(emission)
        elif with_groups and _may_be_a_group_around(subject, emission, centre_hz):
            found.append(emission.model_copy(update={"frequency_hz": centre_hz}))
    return found


def _disturbance_near(subject: SiteAtFrequency, centre_hz: float, *, with_groups: bool) -> _Disturbance:
    """The site's own emissions and those of the area, added as the root of their squares."""
    grid = subject.site.grid
    own = _emissions_near(subject, effective_emissions(subject.site), centre_hz, with_groups)
    # A site that adds nothing in this band does not answer for what others emit.
    adds_anything = any(emission.voltage_pct or emission.current_a for emission in own)
    in_area = _emissions_near(subject, grid.area_emissions, centre_hz, with_groups) if adds_anything else []

    current_formula = "I = 2 I₁" if returns_through_the_neutral(subject.site) else "I"
    working = [step for emission in own for step in _working(emission, grid, current_formula)]
    if in_area:
        area_pct = math.hypot(*(voltage_pct(emission, grid) or 0 for emission in in_area))
        working.append(quantity("area_pct", _("Already in the area"), area_pct, "u"))
    voltages_pct = [voltage_pct(emission, grid) for emission in own + in_area]
    total_pct = math.hypot(*(voltage or 0 for voltage in voltages_pct))
    working.append(quantity("total_pct", _("Together"), total_pct, "√Σu²"))
    if len(voltages_pct) > 1:
        subject.assumptions.append(
            phrase("Several emissions add as the root of their squares. This rule is ours.")
        )
    is_complete = None not in voltages_pct
    return _Disturbance(centre_hz, total_pct, is_complete, working, has_own_share=adds_anything)


def _working(emission: Emission, grid: Grid, current_formula: str) -> list[Quantity]:
    """The steps from one emission to its voltage. There are none if that voltage is unknown."""
    voltage = voltage_pct(emission, grid)
    if voltage is None:
        return []
    label = phrase("Emission at {frequency} Hz", frequency=emission.frequency_hz)
    if emission.current_a is None:
        return [quantity("voltage_pct", label, voltage, "u")]
    grid_ohm = _grid_ohm(grid, emission.frequency_hz) or 0
    return [
        quantity("current_a", label, emission.current_a, current_formula),
        quantity("grid_ohm", _("Impedance of the grid"), grid_ohm, "|Z| = |0.1 + j| n Un² / Sk"),
        quantity("voltage_pct", label, voltage, "u = 100 I |Z| / (Un/√3)"),
    ]


def _need_all_that_adds(subject: SiteAtFrequency, disturbances: list[_Disturbance]) -> None:
    """Raises `UnsolvableError` if the disturbances may be greater than what is known of them."""
    _need_known_emissions(subject)
    if not all(each.is_complete for each in disturbances):
        subject.need("grid.short_circuit_mva")
    if subject.site.grid.area_emissions_unknown and any(each.has_own_share for each in disturbances):
        wording = phrase(
            "The emissions of an approved installation in the area are not known, and this one adds to them, "
            "so an engineer must decide."
        )
        raise UnsolvableError(wording, "grid.area_emissions")


def _judge_bands(
    subject: SiteAtFrequency, finding_id: str, centres_hz: Sequence[float], limit_name: str
) -> Finding:
    """The finding on the bands around these frequencies. It passes only if it would with the groups too."""
    as_listed = [_disturbance_near(subject, hz, with_groups=False) for hz in centres_hz]
    finding = _judge(subject, finding_id, as_listed, limit_name)
    site = subject.site
    may_have_groups = any(map(_is_midway, [*(site.installation.emissions or ()), *site.grid.area_emissions]))
    if finding.status != "pass" or not may_have_groups:
        return finding
    with_groups = [_disturbance_near(subject, hz, with_groups=True) for hz in centres_hz]
    at_worst = _judge(subject, finding_id, with_groups, limit_name)
    if at_worst.status == "pass":
        return finding
    worst = max(with_groups, key=lambda each: each.voltage_pct)
    wording = phrase(
        "An emission that is listed midway between two harmonics may stand for all that lies between them. "
        "Near {frequency} Hz the disturbance may then be {value} % of Un, so an engineer must decide.",
        frequency=worst.centre_hz,
        value=rounded(worst.voltage_pct, subject.limit(limit_name)),
    )
    return subject.finding(
        finding_id,
        "review",
        wording,
        value=at_worst.value,
        limit=at_worst.limit,
        unit="%",
        working=worst.working,
        limits=[limit_name, "receiver_bandwidth_hz"],
    )


def _judge(
    subject: SiteAtFrequency, finding_id: str, disturbances: list[_Disturbance], limit_name: str
) -> Finding:
    """The finding on the worst of the disturbances. An incomplete one can fail, but cannot pass."""
    limit = subject.limit(limit_name)
    worst = max(disturbances, key=lambda each: each.voltage_pct)
    each_holds = at_most(worst.voltage_pct, limit)
    if each_holds:
        _need_all_that_adds(subject, disturbances)
    status = status_of(each_holds)
    result = phrase(
        "Near {frequency} Hz the disturbance is {value} % of Un, and {limit} % are allowed.",
        frequency=worst.centre_hz,
        value=rounded(worst.voltage_pct, limit),
        limit=limit,
    )
    sentences = [result]
    together_pct = math.hypot(*(each.voltage_pct for each in disturbances))
    if each_holds and not at_most(together_pct, limit):
        status = "review"
        request = phrase("Each sideband holds alone, but not both together, so an engineer must decide.")
        sentences = [request, result]
    return subject.finding(
        finding_id,
        status,
        *sentences,
        value=worst.voltage_pct,
        limit=limit,
        unit="%",
        working=worst.working,
        limits=[limit_name, "receiver_bandwidth_hz"],
    )
