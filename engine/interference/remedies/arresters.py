"""Gas arresters as a protective measure, by the flow chart of SfB TE 3 (2005), annex 5.

An arrester connects a core to earth once its voltage is high enough to fire it. Arresters are fitted either
at both ends of the main cable, which runs from the exchange to the cabinet, or at every subscriber.
"""

import math
from collections.abc import Iterator
from dataclasses import replace

from engine.case.interference.case import Protection
from engine.interference import scope
from engine.interference.exposure import Exposure
from engine.interference.induction import Induction
from engine.interference.reduction import Screening
from engine.interference.remedies import main_cable
from engine.interference.remedies.main_cable import MainCable
from engine.interference.remedies.measure import Stresses, measure
from engine.interference.voltages import ShortCircuitVoltage, with_potential_rise
from engine.report.document import Measure
from engine.wording import Phrase, phrase, rounded

MOST_NORMAL_V = 130  # above it they would keep firing (4.1.1)
# 7.3.2: the one-off surcharge for upkeep, as a share of the purchase.
_SURCHARGE = 0.32
_SURCHARGE_WITH_TERMINATIONS = 0.16


def arresters(induction: Induction, unprotected: Stresses) -> Iterator[Measure]:
    """Yields arresters if a short circuit exceeds its limit: at the cabinet if that can keep every limit."""
    if unprotected.short_circuits_hold:
        return
    if unprotected.normal and unprotected.normal.volts > MOST_NORMAL_V:
        wording = phrase("Arresters cannot be used: above 130 V in normal operation they would keep firing.")
        yield Measure(kind="arresters", wording=wording, details=[], suffices=False)
        return
    cables = _main_cables(induction)
    if not cables:
        request = phrase(
            "To size them at the cabinet instead, give the cores, their diameter and the sheath's resistance."
        )
        yield _at_terminations(induction, unprotected, request)
        return
    greatest_ohm = _greatest_earth_ohm(cables, unprotected)
    if greatest_ohm is None:
        reason = phrase("Protection at the cabinet cannot keep the limit.")
        yield _at_terminations(induction, unprotected, reason)
    else:
        yield _at_cabinet(induction, unprotected, cables, greatest_ohm)


def _main_cables(induction: Induction) -> dict[Exposure, MainCable]:
    """Returns the cable's circuit in each source's short circuit, or nothing if the cable is not described.

    The sheath is R_M in that circuit, which gives its screening. So the EMF is that without its factor.
    """
    protection = induction.case.protection
    if not (protection.cores and protection.core_diameter_mm and protection.sheath_ohm_per_km):
        return {}
    length_km = protection.main_cable_km or induction.target_length_km
    without_sheath = replace(induction, screening=Screening(sheath_counts=False))
    cables = {}
    for exposure, voltage in induction.in_short_circuit.items():
        volts = _without_sheath_v(voltage, without_sheath.in_short_circuit[exposure])
        omega = 2 * math.pi * exposure.source.frequency_hz
        cables[exposure] = MainCable(
            main_v=max(volts - protection.distribution_emf_v, 0),
            distribution_v=min(protection.distribution_emf_v, volts),
            core_ohm=main_cable.core_ohm_per_km(protection.core_diameter_mm) * length_km,
            sheath_ohm=protection.sheath_ohm_per_km * length_km,
            reactance_ohm=omega * main_cable.LOOP_H_PER_KM * length_km,
            cores=protection.cores,
            exchange_earth_ohm=protection.exchange_earth_ohm,
        )
    return cables


def _without_sheath_v(screened: ShortCircuitVoltage, bare: ShortCircuitVoltage) -> float:
    """Returns the voltage without the sheath's factor.

    A measured voltage holds the sheath's screening, and is raised as the calculated one is. The result is
    never under the screened voltage, which parts that run backwards could bring about.
    """
    if screened.measured_v is not None and screened.calculated_v:
        raised_v = screened.measured_v * bare.calculated_v / screened.calculated_v
        return max(with_potential_rise(raised_v, screened.short_circuit), screened.volts)
    return max(bare.volts, screened.volts)


def _greatest_earth_ohm(cables: dict[Exposure, MainCable], unprotected: Stresses) -> float | None:
    """Returns the cabinet's greatest earthing resistance that keeps every limit, or None if none does."""
    allowed_ohm = []
    for exposure, cable in cables.items():
        limit_v = unprotected.short_circuits[exposure].limit_v
        if cable.main_v + cable.distribution_v <= limit_v:
            continue
        greatest_ohm = cable.greatest_earth_ohm(limit_v)
        if greatest_ohm is None:
            return None
        allowed_ohm.append(greatest_ohm)
    return min(allowed_ohm)


def _at_terminations(induction: Induction, unprotected: Stresses, reason: Phrase) -> Measure:
    clamped_v = {
        exposure: min(stress.volts, main_cable.FIRING_V)
        for exposure, stress in unprotected.short_circuits.items()
    }
    protection = induction.case.protection
    return measure(
        "arresters",
        unprotected.with_short_circuits(clamped_v),
        phrase("Fit arresters at every subscriber's termination, earthed to the building's bonding."),
        reason,
        *_if_normal_is_unknown(induction),
        cost_eur=_cost_eur(protection, protection.cores),
    )


def _at_cabinet(
    induction: Induction, unprotected: Stresses, cables: dict[Exposure, MainCable], greatest_ohm: float
) -> Measure:
    """The short circuit in which most fire sets their number, at the real earthing if that is enough."""
    protection = induction.case.protection
    real_ohm = _cabinet_earth_ohm(protection)
    earth_ohm = min(real_ohm or greatest_ohm, greatest_ohm)
    busiest = max(cables.values(), key=lambda cable: cable.firing(earth_ohm))
    count = busiest.to_fit(earth_ohm)
    wording = phrase(
        "Fit arresters to {count} of the {cores} cores, at the exchange and at the cabinet.",
        count=count,
        cores=busiest.cores,
    )
    rounded_down_ohm = math.floor(1000 * greatest_ohm) / 1000
    details = [phrase("The cabinet's earthing may have at most {most} Ω.", most=rounded_down_ohm)]
    if real_ohm and real_ohm > greatest_ohm:
        request = phrase(
            "It has {real} Ω, so it must be improved; failing that, protect each termination.",
            real=rounded(real_ohm),
        )
        details.append(request)
    fired = math.ceil(busiest.firing(earth_ohm))
    details.append(phrase("At {earth} Ω, {fired} arresters fire.", earth=rounded(earth_ohm), fired=fired))
    remaining_v = {exposure: cable.remaining_v(earth_ohm) for exposure, cable in cables.items()}
    return measure(
        "arresters",
        unprotected.with_short_circuits(remaining_v),
        wording,
        *details,
        *_if_normal_is_unknown(induction),
        cost_eur=_cost_eur(protection, count),
        greatest_earth_ohm=greatest_ohm,
    )


def _cabinet_earth_ohm(protection: Protection) -> float | None:
    """Returns the resistance that is given, or else that of the electrodes in parallel, or else None."""
    if protection.cabinet_earth_ohm:
        return protection.cabinet_earth_ohm
    siemens = sum(1 / main_cable.electrode_ohm(electrode) for electrode in protection.cabinet_electrodes)
    return 1 / siemens if siemens else None


def _if_normal_is_unknown(induction: Induction) -> Iterator[Phrase]:
    uncalculated = [
        exposure for exposure in induction.exposures if exposure not in induction.in_normal_operation
    ]
    if any(map(scope.normal_must_be_examined, uncalculated)):
        yield phrase("They may be used only up to 130 V in normal operation, which is still to be examined.")


def _cost_eur(protection: Protection, cores: int | None) -> float | None:
    """Returns the cost of arresters at both ends of so many cores, with the surcharge for upkeep."""
    if protection.arrester_eur is None or cores is None:
        return None
    purchase_eur = 2 * cores * protection.arrester_eur + (protection.terminations_eur or 0)
    surcharge = _SURCHARGE_WITH_TERMINATIONS if protection.terminations_eur else _SURCHARGE
    return purchase_eur * (1 + surcharge)
