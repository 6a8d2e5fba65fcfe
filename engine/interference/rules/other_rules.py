"""The routes' place, noise, entry into a station, marking, and the findings that only inform."""

import bisect
import math
from collections.abc import Iterator

import numpy as np

from engine.case.interference import guide_values as guide
from engine.case.interference.currents import DoubleEarthFault
from engine.case.projection import routes_doubt
from engine.findings import at_most, quantity, status_of
from engine.interference import limits
from engine.interference.exposure import Exposure
from engine.interference.induction import Induction, finding, worst
from engine.interference.pipe_emf import furthest_pair
from engine.interference.reduction import Screening
from engine.interference.soil import extrapolated_ohm_m, measured_ohm_m
from engine.interference.voltages import total_normal_v
from engine.report.document import Finding
from engine.wording import Phrase, phrase, rounded
from engine.wording import mark as _

_NO_BONDING = phrase(
    "The telecom cable's sheath must not be bonded directly to the station's or railway's earth."
)
_ENTRY_CONDITIONS = {
    "substation": [],
    "transformer_station": [_NO_BONDING],
    "railway_earth": [
        _NO_BONDING,
        phrase("Terminal equipment must be powered from the railway's side."),
        phrase("Terminations and equipment within 4 m of the catenary need the railway's consent."),
    ],
}


def route_place(study: Induction) -> Iterator[Finding]:
    """Routes with no datum shift, or outside their system's area, may lie elsewhere than calculated."""
    case = study.case
    if doubt := routes_doubt(case.crs, [case.target.route, *(each.route for each in case.sources)]):
        yield finding("route_place", "review", doubt)


def noise(study: Induction) -> Iterator[Finding]:
    target = study.case.target
    if target.noise_mv is not None:
        value, limit = target.noise_mv, limits.NOISE_MV
        template = _("The measured noise is {value} mV, and the limit is {limit} mV.")
    elif target.weighted_longitudinal_mv is not None:
        value, limit = target.weighted_longitudinal_mv, limits.WEIGHTED_LONGITUDINAL_MV
        template = _("The weighted longitudinal voltage is {value} mV, and the limit is {limit} mV.")
    else:
        return
    wording = phrase(template, value=value, limit=limit)
    yield finding("noise", status_of(at_most(value, limit)), wording, value=value, limit=limit, unit="mV")


def cable_entry(study: Induction) -> list[Finding]:
    found = [
        _entry(study, each, each.source.cable_entry) for each in study.exposures if each.source.cable_entry
    ]
    conditions = list({each.render(): each for one in found for each in one.conditions}.values())
    return [each.model_copy(update={"conditions": conditions}) for each in worst(found)]


def _entry(study: Induction, exposure: Exposure, entered: str) -> Finding:
    fault, voltage, conditions = exposure.source.fault, study.faults.get(exposure), _ENTRY_CONDITIONS[entered]
    if not fault or not voltage or fault.earth_potential_rise_v is None:
        path = exposure.path("fault.earth_potential_rise_v")
        template = _(
            "The cable enters a station of {source}, whose operator must supply its earth potential rise."
        )
        wording = phrase(template, source=exposure.designator)
        return finding("cable_entry", "review", wording, missing=[path], conditions=conditions)
    limit = next(volts for seconds, volts in limits.EQUIPMENT_V if fault.duration_s <= seconds)
    sentences = [
        phrase(
            "Where the cable enters the station it sees {value} V, and the limit is {limit} V.",
            value=rounded(voltage.volts, limit),
            limit=limit,
        )
    ]
    if not at_most(voltage.volts, limits.CABLE_ENTRY_V):
        sentences.append(phrase("Above 1700 V, both operators must agree on the protection."))
    elif not at_most(voltage.volts, limit):
        sentences.append(phrase("Earth the sheath, and fit arresters to all cores at both ends."))
    working = [
        quantity("rise_v", _("Earth potential rise"), fault.earth_potential_rise_v, "UE"),
        quantity("total_v", _("With the induced voltage"), voltage.volts, "max(|E + UE|, E, UE)"),
    ]
    status = status_of(at_most(voltage.volts, limit))
    conditions = conditions + sentences[1:]
    return finding(
        "cable_entry",
        status,
        *sentences,
        value=voltage.volts,
        limit=limit,
        unit="V",
        working=working,
        conditions=conditions,
    )


def marking(study: Induction, findings: list[Finding]) -> Iterator[Finding]:
    """Table 3 decides, not the lower limits of unbalanced signalling."""
    exceeded = any(each.status == "fail" and each.id.startswith("fault_emf") for each in findings)
    exceeded |= not at_most(total_normal_v(list(study.normals.values())), limits.NORMAL_V)
    if exceeded and study.case.target.type == "telecom":
        wording = phrase(
            "The telecom plant must be marked with the warning sign for interference, in its plans and "
            "wherever "
            "its conductors can be touched."
        )
        yield finding("marking", "info", wording, conditions=[wording])


def cross_check(own: list[Finding], other: list[Finding]) -> Iterator[Finding]:
    """Warns where the other method breaks a limit that the deciding one keeps."""
    pairs = [(a, b) for a, b in zip(own, other, strict=True) if a.value is not None and b.value is not None]
    warnings = [
        phrase(
            "Warning: by the other method, “{rule}” is {value} V and exceeds its limit of {limit} V.",
            rule=b.title,
            value=rounded(b.value or 0, b.limit),
            limit=b.limit or 0,
        )
        for a, b in pairs
        if b.status == "fail" != a.status or (_exceeds(b) and not _exceeds(a))
    ]
    if pairs:
        working = [quantity("other_v", b.title, b.value or 0) for _a, b in pairs]
        agreed = phrase("The other method breaks no further limit.")
        yield finding("cross_check", "info", *(warnings or [agreed]), working=working, warns=bool(warnings))


def _exceeds(found: Finding) -> bool:
    """On a pipeline, a voltage can exceed its limit and not fail."""
    return found.limit is not None and not at_most(found.value or 0, found.limit)


def double_earth_fault(study: Induction) -> list[Finding]:
    return worst(
        _double(study, each, each.source.double_earth_fault)
        for each in study.exposures
        if each.source.double_earth_fault and len(each.sections)
    )


def _double(study: Induction, exposure: Exposure, double: DoubleEarthFault) -> Finding:
    """Between the two faults both infeeds flow the same way (eq. 6 for the estimate)."""
    current = (double.from_start_ka or 0) + (double.from_end_ka or 0) or math.sqrt(3) / 2 * (
        double.three_phase_ka or 0
    )
    start, end = exposure.stretch_km(np.inf) or (0, 0)
    effect = _end_effect(exposure, double.end_effect, end - start)
    along = exposure.accumulated(study.method, "far", Screening(steel_counts=False, end_effect=effect)).volts
    first, second = furthest_pair(along)
    volts = current * float(abs(along[second] - along[first]))
    sentences = [
        phrase(
            "A double earth fault of {source} would induce {value} V.",
            source=exposure.designator,
            value=rounded(volts),
        ),
        phrase("TE 3 asks for no protection against it."),
    ]
    if double.end_effect and effect == 1:
        sentences.append(phrase("The end effect is left out, since its table does not reach this length."))
    working = [
        quantity("current_ka", _("Current between the faults"), current, "I"),
        quantity("end_effect", _("End effect"), effect, "rEE"),
        quantity("v_per_ka", _("Voltage for each kA of it"), volts / current, "Σ ωM′ l r"),
    ]
    return finding("double_earth_fault", "info", *sentences, value=volts, unit="V", working=working)


def _end_effect(exposure: Exposure, name: str | None, apart_km: float) -> float:
    if name in guide.LINE_END_EFFECTS:
        return guide.LINE_END_EFFECTS[name].value if at_most(apart_km, guide.LINE_END_EFFECT_KM) else 1
    if name is None:
        return 1
    # For a cable, its whole length counts as the distance between the faults (2.3.5).
    length_km = exposure.route.length_m / 1000 if exposure.route else apart_km
    column = bisect.bisect_left(guide.CABLE_END_EFFECT_KM, round(length_km, 6))
    return (*guide.CABLE_END_EFFECTS[name][1], 1)[column]


def soil_resistivity(study: Induction) -> Iterator[Finding]:
    if measurements := study.case.soil_measurements:
        low, mains = (extrapolated_ohm_m(measurements, hz) for hz in (16.7, 50))
        wording = phrase(
            "The measurements give {low} Ω·m at 16.7 Hz and {mains} Ω·m at 50 Hz.",
            low=rounded(low),
            mains=rounded(mains),
        )
        working = [
            quantity(
                "soil_ohm_m",
                Phrase(template="{hz} Hz", values={"hz": each.frequency_hz}),
                measured_ohm_m(each),
                "ρ = a² ω µ₀ / x²",
            )
            for each in measurements
        ]
        yield finding("soil_resistivity", "info", wording, value=mains, unit="Ω·m", working=working)
