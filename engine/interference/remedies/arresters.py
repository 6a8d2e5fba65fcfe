"""Arresters as a protective measure, by the flow chart of SfB TE 3 (2005), annex 5."""

import math
from collections.abc import Iterator
from dataclasses import replace

from engine.interference import limits
from engine.interference.exposure import Exposure
from engine.interference.induction import Induction
from engine.interference.reduction import Screening
from engine.interference.remedies import main_cable as arresters
from engine.interference.remedies.main_cable import MainCable
from engine.interference.remedies.measure import Stresses, measure
from engine.interference.voltages import Voltage, with_potential_rise
from engine.report.document import Measure
from engine.wording import Phrase, phrase, rounded

_SURCHARGE, _SURCHARGE_WITH_TERMINATIONS = 0.32, 0.16


def arrester_measure(study: Induction, now: Stresses, length_km: float) -> Iterator[Measure]:
    """Arresters at the cabinet, sized for the fault of every source, or else at each termination."""
    if now.faults_hold:
        return
    if now.normal and now.normal.volts > arresters.MOST_NORMAL_V:
        wording = phrase("Arresters cannot be used: above 130 V in normal operation they would keep firing.")
        yield Measure(kind="arresters", wording=wording, details=[], suffices=False)
        return
    cables = _main_cables(study, length_km)
    if not cables:
        request = phrase(
            "To size them at the cabinet instead, give the cores, their diameter and the sheath's resistance."
        )
        yield _at_terminations(study, now, request)
        return
    allowed_ohm = [
        cable.greatest_earth_ohm(now.faults[each].limit_v)
        for each, cable in cables.items()
        if cable.main_v + cable.distribution_v > now.faults[each].limit_v
    ]
    if None in allowed_ohm:
        yield _at_terminations(study, now, phrase("Protection at the cabinet cannot keep the limit."))
    else:
        yield _at_cabinet(study, now, cables, min(each for each in allowed_ohm if each is not None))


def _main_cables(study: Induction, length_km: float) -> dict[Exposure, MainCable]:
    """The cable's circuit in each source's fault, if the case describes the cable.

    The sheath is R_M in that circuit, which gives its screening. So the EMF is that without its factor.
    """
    known = study.case.protection
    if not (known.cores and known.core_diameter_mm and known.sheath_ohm_per_km):
        return {}
    km = known.main_cable_km or length_km
    bare = replace(study, screening=Screening(sheath_counts=False))
    cables = {}
    for exposure, voltage in study.faults.items():
        volts = _without_sheath_v(voltage, bare.faults[exposure])
        cables[exposure] = MainCable(
            main_v=max(volts - known.distribution_emf_v, 0),
            distribution_v=min(known.distribution_emf_v, volts),
            core_ohm=arresters.core_ohm_per_km(known.core_diameter_mm) * km,
            sheath_ohm=known.sheath_ohm_per_km * km,
            reactance_ohm=2 * math.pi * exposure.source.frequency_hz * arresters.LOOP_H_PER_KM * km,
            cores=known.cores,
            exchange_earth_ohm=known.exchange_earth_ohm,
        )
    return cables


def _without_sheath_v(screened: Voltage, bare: Voltage) -> float:
    """A measured voltage holds the sheath's screening, and is raised as the calculated one is.

    The result is never under the screened voltage, which parts that run backwards could bring about.
    """
    fault = screened.exposure.source.fault
    if fault and screened.measured_v is not None and screened.calculated_v:
        raised_v = screened.measured_v * bare.calculated_v / screened.calculated_v
        return max(with_potential_rise(raised_v, fault), screened.volts)
    return max(bare.volts, screened.volts)


def _at_terminations(study: Induction, now: Stresses, reason: Phrase) -> Measure:
    clamped = {each: min(stress.volts, arresters.FIRING_V) for each, stress in now.faults.items()}
    return measure(
        "arresters",
        now.with_faults(clamped),
        phrase("Fit arresters at every subscriber's termination, earthed to the building's bonding."),
        reason,
        *_if_normal_is_unknown(study),
        cost_eur=_cost_eur(study, study.case.protection.cores),
    )


def _at_cabinet(
    study: Induction, now: Stresses, cables: dict[Exposure, MainCable], most_ohm: float
) -> Measure:
    known = study.case.protection
    conductance = sum(1 / arresters.electrode_ohm(each) for each in known.cabinet_electrodes)
    real_ohm = known.cabinet_earth_ohm or (1 / conductance if conductance else None)
    earth_ohm = min(real_ohm or most_ohm, most_ohm)
    busiest = max(cables.values(), key=lambda each: each.firing(earth_ohm))
    count = busiest.to_fit(earth_ohm)
    wording = phrase(
        "Fit arresters to {count} of the {cores} cores, at the exchange and at the cabinet.",
        count=count,
        cores=busiest.cores,
    )
    shown_ohm = math.floor(1000 * most_ohm) / 1000
    notes = [phrase("The cabinet's earthing may have at most {most} Ω.", most=shown_ohm)]
    if real_ohm and real_ohm > most_ohm:
        notes.append(
            phrase(
                "It has {real} Ω, so it must be improved; failing that, protect each termination.",
                real=rounded(real_ohm),
            )
        )
    fired = math.ceil(busiest.firing(earth_ohm))
    notes.append(phrase("At {earth} Ω, {fired} arresters fire.", earth=rounded(earth_ohm), fired=fired))
    return measure(
        "arresters",
        now.with_faults({each: cable.remaining_v(earth_ohm) for each, cable in cables.items()}),
        wording,
        *notes,
        *_if_normal_is_unknown(study),
        cost_eur=_cost_eur(study, count),
        greatest_earth_ohm=most_ohm,
    )


def _if_normal_is_unknown(study: Induction) -> Iterator[Phrase]:
    if any(each not in study.normals and limits.normal_must_be_examined(each) for each in study.exposures):
        yield phrase("They may be used only up to 130 V in normal operation, which is still to be examined.")


def _cost_eur(study: Induction, cores: int | None) -> float | None:
    """Both ends, with the one-off surcharge for upkeep (7.3.2)."""
    known = study.case.protection
    if known.arrester_eur is None or cores is None:
        return None
    purchase = 2 * cores * known.arrester_eur + (known.terminations_eur or 0)
    return purchase * (1 + (_SURCHARGE_WITH_TERMINATIONS if known.terminations_eur else _SURCHARGE))
