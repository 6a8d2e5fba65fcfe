"""Measures against too high a voltage, with what remains and what they cost (SfB TE 3 (2005), 4.1 and 7)."""

import bisect
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from engine.case.interference.guide_values import is_railway_frequency
from engine.findings import at_most
from engine.interference import arresters, limits
from engine.interference.coupling import near_ohm_per_km
from engine.interference.reduction import Screening
from engine.interference.study import Study
from engine.interference.voltages import Voltage, total_normal_v
from engine.report import Measure
from engine.wording import Phrase, phrase, rounded

_FURTHER_M = (5, 10, 20, 30, 50, 75, 100, 150, 200, 300, 400, 500, 750, 1000, 1500, 2000, 3000, 5000)
_SHEATHS = [step / 100 for step in range(99, 1, -1)]
_COPPER_MM2, _COPPER_OHM_MM2_PER_KM = (50, 70, 95, 120), 18.0
# Ours: the conductor lies this near the target, and each of its ends is earthed as well as an exchange.
_CONDUCTOR_APART_M = 0.3
# Table A4.5: name, pairs, and volts at 16.7 and at 50 Hz.
_UNITS = (("PRS 1", 1, 90, 270), ("PRS 6", 6, 90, 270), ("PRS 12", 12, 100, 300), ("PRS 25", 25, 100, 300))
_PILOT_PAIR_EUR = 500
_SURCHARGE, _SURCHARGE_WITH_TERMINATIONS = 0.32, 0.16


@dataclass(frozen=True)
class Outcome:
    """The fault that is worst against its limit, and normal operation."""

    fault: Voltage | None
    fault_limit_v: float
    normal_v: float | None
    normal_limit_v: float

    @classmethod
    def of(cls, study: Study) -> "Outcome":
        target = study.case.target
        faults = [
            (
                voltage,
                limits.fault_limit_v(limits.EQUIPMENT_V, each.source.fault.duration_s, target) or math.inf,
            )
            for each, voltage in study.faults.items()
            if each.source.fault
        ]
        fault, limit = max(faults, key=lambda pair: pair[0].volts / pair[1], default=(None, math.inf))
        normal = total_normal_v(list(study.normals.values())) if study.normals else None
        frequencies = (each.source.frequency_hz for each in study.normals)
        return cls(fault, limit, normal, limits.normal_limit_v(target, frequencies) or math.inf)

    @property
    def fault_holds(self) -> bool:
        return (
            self.fault is None
            or self.fault.volts <= self.fault_limit_v
            or at_most(self.fault.volts, self.fault_limit_v)
        )

    @property
    def normal_holds(self) -> bool:
        return (self.normal_v or 0) <= self.normal_limit_v or at_most(self.normal_v or 0, self.normal_limit_v)

    @property
    def holds(self) -> bool:
        return self.fault_holds and self.normal_holds


def measures_for(study: Study) -> list[Measure]:
    now = Outcome.of(study)
    if now.holds:
        return []
    length_km = max(each.target_length_km for each in study.exposures)
    measures = [*_distance(study), *_conductor(study, length_km)]
    if study.case.target.type == "telecom":
        measures += [
            *_sheath(study, length_km),
            *_spare_cores(study, length_km),
            *_reduction_unit(study, now),
            *_arresters(study, now, length_km),
            _fibre(study, now, length_km),
        ]
    return sorted(measures, key=lambda each: not each.suffices)


def payer(study: Study) -> Phrase:
    """TE 3, 7.1."""
    match study.case.protection.built_later:
        case "source":
            return phrase("The power line or railway comes later, so its operator pays for the protection.")
        case "target":
            return phrase("The affected line comes later, so its own operator pays for the protection.")
    return phrase(
        "The operator of the power line or railway pays if that is built or changed later, unless "
        "agreed otherwise."
    )


def _measure(
    kind: str,
    outcome: Outcome,
    *sentences: Phrase,
    cost_eur: float | None = None,
    setting: float | None = None,
) -> Measure:
    return Measure(
        kind=kind,
        wording=sentences[0],
        details=list(sentences[1:]),
        suffices=outcome.holds,
        fault_v=outcome.fault.volts if outcome.fault else None,
        normal_v=outcome.normal_v,
        cost_eur=cost_eur,
        setting=setting,
    )


def _mildest(options: Sequence[float], variant: Callable[[float], Study]) -> tuple[float, Outcome]:
    """The first option that holds, or else the last."""
    index = bisect.bisect_left(
        options, True, hi=len(options) - 1, key=lambda each: Outcome.of(variant(each)).holds
    )
    return options[index], Outcome.of(variant(options[index]))


def _priced(per_km: float | None, km: float) -> float | None:
    return None if per_km is None else per_km * km


def _distance(study: Study) -> Iterator[Measure]:
    metres, outcome = _mildest(
        _FURTHER_M, lambda m: Study(study.case, [each.moved_away(m) for each in study.exposures], "te1")
    )
    if outcome.holds:
        wording = phrase("Keep {metres} m more distance all along.", metres=metres)
        notes = (
            [phrase("This is an estimate by sections. Assess the new route.")]
            if study.case.target.route
            else []
        )
        yield _measure("distance", outcome, wording, *notes, setting=metres)


def _sheath(study: Study, length_km: float) -> Iterator[Measure]:
    factor, outcome = _mildest(_SHEATHS, lambda each: replace(study, screening=Screening(sheath=each)))
    if outcome.holds:
        wording = phrase(
            "Use a cable whose sheath has a reduction factor of at most {factor}.", factor=factor
        )
        cost = _priced(study.case.protection.shielded_cable_eur_per_km, length_km)
        yield _measure(
            "sheath",
            outcome,
            wording,
            phrase("The sheath must be earthed at both ends."),
            cost_eur=cost,
            setting=factor,
        )


def _loop_factor(study: Study, ohm_per_km: float, radius_m: float, apart_m: float, length_km: float) -> float:
    """1 − Z_mutual/Z_own of a conductor earthed at both ends, at the frequency at which it does least."""
    earths = 2 * study.case.protection.exchange_earth_ohm / length_km
    factors = []
    for each in study.exposures:
        own, mutual = (
            complex(near_ohm_per_km(m, each.source.frequency_hz, each.soil_ohm_m))
            for m in (radius_m, apart_m)
        )
        factors.append(abs(1 - mutual / (own + ohm_per_km + earths)))
    return max(factors)


def _conductor(study: Study, length_km: float) -> Iterator[Measure]:
    def factor(mm2: float) -> float:
        radius_m = 0.779 * math.sqrt(mm2 / math.pi) / 1000
        return _loop_factor(study, _COPPER_OHM_MM2_PER_KM / mm2, radius_m, _CONDUCTOR_APART_M, length_km)

    mm2, outcome = _mildest(
        _COPPER_MM2, lambda each: replace(study, screening=Screening(conductor=factor(each)))
    )
    yield _measure(
        "compensation_conductor",
        outcome,
        phrase(
            "Lay an insulated copper conductor of {size} mm² beside the target, earthed at both ends.",
            size=mm2,
        ),
        phrase(
            "Its factor is {factor}, at {apart} m from the target and with {earth} Ω at each end. This "
            "model is ours.",
            factor=rounded(factor(mm2), digits=2),
            apart=_CONDUCTOR_APART_M,
            earth=study.case.protection.exchange_earth_ohm,
        ),
        cost_eur=_priced(study.case.protection.conductor_eur_per_km, length_km),
    )


def _spare_cores(study: Study, length_km: float) -> Iterator[Measure]:
    known, temporary = study.case.protection, phrase("This is a temporary measure only.")
    if known.spare_cores and known.core_diameter_mm:
        factor = _loop_factor(
            study,
            arresters.core_ohm_per_km(known.core_diameter_mm) / known.spare_cores,
            0.01,
            0.01,
            length_km,
        )
        wording = phrase(
            "Earth {cores} spare cores at both ends, for a factor of {factor}.",
            cores=known.spare_cores,
            factor=rounded(factor, digits=2),
        )
        yield _measure(
            "spare_cores",
            Outcome.of(replace(study, screening=Screening(conductor=factor))),
            wording,
            temporary,
        )
    else:
        wording = phrase("Earth spare cores at both ends.")
        details = [temporary, phrase("To calculate it, give the spare cores and their diameter.")]
        yield Measure(kind="spare_cores", wording=wording, details=details, suffices=False)


def _reduction_unit(study: Study, now: Outcome) -> Iterator[Measure]:
    if now.normal_holds:
        return
    known = study.case.protection
    low = any(is_railway_frequency(each.source.frequency_hz) for each in study.normals)
    able = [unit for unit in _UNITS if (now.normal_v or 0) <= (unit[2] if low else unit[3])]
    if not able:
        return
    pairs = math.ceil(((known.cores or 2) - (known.spare_cores or 0)) / 2)
    name, size, *_volts = next((unit for unit in able if unit[1] >= pairs), able[-1])
    count = max(1, math.ceil(pairs / size))
    cost = (
        None
        if known.reduction_unit_eur is None
        else count * (known.reduction_unit_eur + _PILOT_PAIR_EUR * (size > 1))
    )
    notes = [phrase("It cancels nearly all of the voltage in normal operation. Faults still need arresters.")]
    notes += [] if known.cores else [phrase("The number of cores is not known, so this is for one pair.")]
    wording = phrase("Fit passive reduction units: {count} × {name}.", count=count, name=name)
    yield _measure("reduction_unit", replace(now, normal_v=0), wording, *notes, cost_eur=cost)


def _arresters(study: Study, now: Outcome, length_km: float) -> Iterator[Measure]:
    """The flow chart of annex 5."""
    known, fault = study.case.protection, now.fault
    if fault is None or now.fault_holds:
        return
    if (now.normal_v or 0) > arresters.MOST_NORMAL_V:
        wording = phrase("Arresters cannot be used: above 130 V in normal operation they would keep firing.")
        yield Measure(kind="arresters", wording=wording, details=[], suffices=False)
        return
    at_ends = phrase("Fit arresters at every subscriber's termination, earthed to the building's bonding.")
    clamped = replace(now, fault=replace(fault, volts=arresters.FIRING_V))
    if not (known.cores and known.core_diameter_mm and known.sheath_ohm_per_km):
        request = phrase(
            "To size them at the cabinet instead, give the cores, their diameter and the sheath's resistance."
        )
        yield _measure("arresters", clamped, at_ends, request, cost_eur=_arrester_cost(study, known.cores))
        return
    km = known.main_cable_km or length_km
    cable = arresters.MainCable(
        main_v=max(fault.volts - known.distribution_emf_v, 0),
        distribution_v=min(known.distribution_emf_v, fault.volts),
        core_ohm=arresters.core_ohm_per_km(known.core_diameter_mm) * km,
        sheath_ohm=known.sheath_ohm_per_km * km,
        reactance_ohm=2 * math.pi * fault.exposure.source.frequency_hz * arresters.LOOP_H_PER_KM * km,
        cores=known.cores,
        exchange_earth_ohm=known.exchange_earth_ohm,
    )
    most = cable.greatest_earth_ohm(now.fault_limit_v)
    if most is None:
        reason = phrase("Protection at the cabinet cannot keep the limit.")
        yield _measure("arresters", clamped, at_ends, reason, cost_eur=_arrester_cost(study, known.cores))
        return
    conductance = sum(1 / arresters.electrode_ohm(each) for each in known.cabinet_electrodes)
    real = known.cabinet_earth_ohm or (1 / conductance if conductance else None)
    earth = min(real or most, most)
    count = cable.to_fit(earth)
    notes = [phrase("The cabinet's earthing may have at most {most} Ω.", most=math.floor(1000 * most) / 1000)]
    if real and real > most:
        notes.append(
            phrase(
                "It has {real} Ω, so it must be improved; failing that, protect each termination.",
                real=rounded(real),
            )
        )
    notes.append(
        phrase(
            "At {earth} Ω, {fired} arresters fire.",
            earth=rounded(earth),
            fired=math.ceil(cable.firing(earth)),
        )
    )
    wording = phrase(
        "Fit arresters to {count} of the {cores} cores, at the exchange and at the cabinet.",
        count=count,
        cores=known.cores,
    )
    outcome = replace(now, fault=replace(fault, volts=cable.remaining_v(earth)))
    yield _measure("arresters", outcome, wording, *notes, cost_eur=_arrester_cost(study, count))


def _arrester_cost(study: Study, cores: int | None) -> float | None:
    """Both ends, with the one-off surcharge for upkeep (7.3.2)."""
    known = study.case.protection
    if known.arrester_eur is None or cores is None:
        return None
    purchase = 2 * cores * known.arrester_eur + (known.terminations_eur or 0)
    return purchase * (1 + (_SURCHARGE_WITH_TERMINATIONS if known.terminations_eur else _SURCHARGE))


def _fibre(study: Study, now: Outcome, length_km: float) -> Measure:
    outcome = replace(now, fault=now.fault and replace(now.fault, volts=0), normal_v=now.normal_v and 0)
    cost = _priced(study.case.protection.fibre_eur_per_km, length_km)
    return _measure("fibre", outcome, phrase("Use a fibre cable without any metal."), cost_eur=cost)
