"""Measures against too high a voltage, with what remains and what they cost (SfB TE 3 (2005), 4.1 and 7)."""

import bisect
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from engine.case.interference.guide_values import is_railway_frequency
from engine.findings import at_most
from engine.interference.coupling import near_ohm_per_km
from engine.interference.doubts import resonance
from engine.interference.induction import Induction
from engine.interference.reduction import Screening
from engine.interference.remedies import main_cable as arresters
from engine.interference.remedies.arresters import arrester_measure
from engine.interference.remedies.measure import Stresses, measure
from engine.report.document import Measure
from engine.wording import Phrase, phrase, rounded

_FURTHER_M = (5, 10, 20, 30, 50, 75, 100, 150, 200, 300, 400, 500, 750, 1000, 1500, 2000, 3000, 5000)
_SHEATHS = [step / 100 for step in range(99, 1, -1)]
_COPPER_MM2, _COPPER_OHM_MM2_PER_KM = (50, 70, 95, 120), 18.0
# Ours: the conductor lies this near the target, and each of its ends is earthed as well as an exchange.
_CONDUCTOR_APART_M = 0.3
# Table A4.5: name, pairs, and volts at 16.7 and at 50 Hz.
_UNITS = (("PRS 1", 1, 90, 270), ("PRS 6", 6, 90, 270), ("PRS 12", 12, 100, 300), ("PRS 25", 25, 100, 300))
_PILOT_PAIR_EUR = 500


def measures_for(study: Induction) -> list[Measure]:
    now = Stresses.of(study)
    if now.holds:
        return []
    length_km = max(each.target_length_km for each in study.exposures)
    measures = [*_distance(study), *_conductor(study, length_km)]
    if study.case.target.type == "telecom":
        measures += [
            *_sheath(study, length_km),
            *_spare_cores(study, length_km),
            *_reduction_unit(study, now),
            *arrester_measure(study, now, length_km),
            _fibre(study, now, length_km),
        ]
    if study.is_long_pipe:
        measures = [_with_resonance(study, each) for each in measures]
    return sorted(measures, key=lambda each: not each.suffices)


def _with_resonance(study: Induction, offered: Measure) -> Measure:
    """A measure that keeps the limit may still leave a long pipe too much to pass."""
    target = study.case.target
    remaining = (offered.fault_v, target.fault_limit_v), (offered.normal_v, target.normal_limit_v)
    notes = [
        resonance(study, limit_v)
        for volts, limit_v in remaining
        if volts and limit_v and not at_most(volts, study.passing_v(limit_v))
    ]
    return offered.model_copy(update={"details": [*offered.details, *notes]})


def payer(study: Induction) -> Phrase:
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


def _mildest(options: Sequence[float], variant: Callable[[float], Induction]) -> tuple[float, Stresses]:
    """The first option that holds, or else the last."""
    index = bisect.bisect_left(
        options, True, hi=len(options) - 1, key=lambda each: Stresses.of(variant(each)).holds
    )
    return options[index], Stresses.of(variant(options[index]))


def _priced(per_km: float | None, km: float) -> float | None:
    return None if per_km is None else per_km * km


def _distance(study: Induction) -> Iterator[Measure]:
    metres, outcome = _mildest(
        _FURTHER_M, lambda m: Induction(study.case, [each.moved_away(m) for each in study.exposures], "te1")
    )
    if outcome.holds:
        wording = phrase("Keep {metres} m more distance all along.", metres=metres)
        notes = (
            [phrase("This is an estimate by sections. Assess the new route.")]
            if study.case.target.route
            else []
        )
        yield measure("distance", outcome, wording, *notes, setting=metres)


def _sheath(study: Induction, length_km: float) -> Iterator[Measure]:
    factor, outcome = _mildest(_SHEATHS, lambda each: replace(study, screening=Screening(sheath=each)))
    if outcome.holds:
        wording = phrase(
            "Use a cable whose sheath has a reduction factor of at most {factor}.", factor=factor
        )
        cost = _priced(study.case.protection.shielded_cable_eur_per_km, length_km)
        yield measure(
            "sheath",
            outcome,
            wording,
            phrase("The sheath must be earthed at both ends."),
            cost_eur=cost,
            setting=factor,
        )


def _loop_factor(
    study: Induction, ohm_per_km: float, radius_m: float, apart_m: float, length_km: float
) -> float:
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


def _conductor(study: Induction, length_km: float) -> Iterator[Measure]:
    def factor(mm2: float) -> float:
        radius_m = 0.779 * math.sqrt(mm2 / math.pi) / 1000
        return _loop_factor(study, _COPPER_OHM_MM2_PER_KM / mm2, radius_m, _CONDUCTOR_APART_M, length_km)

    mm2, outcome = _mildest(
        _COPPER_MM2, lambda each: replace(study, screening=Screening(conductor=factor(each)))
    )
    yield measure(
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


def _spare_cores(study: Induction, length_km: float) -> Iterator[Measure]:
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
        yield measure(
            "spare_cores",
            Stresses.of(replace(study, screening=Screening(conductor=factor))),
            wording,
            temporary,
        )
    else:
        wording = phrase("Earth spare cores at both ends.")
        details = [temporary, phrase("To calculate it, give the spare cores and their diameter.")]
        yield Measure(kind="spare_cores", wording=wording, details=details, suffices=False)


def _reduction_unit(study: Induction, now: Stresses) -> Iterator[Measure]:
    if now.normal is None or now.normal.holds:
        return
    known = study.case.protection
    low = any(is_railway_frequency(each.source.frequency_hz) for each in study.normals)
    able = [unit for unit in _UNITS if now.normal.volts <= (unit[2] if low else unit[3])]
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
    yield measure("reduction_unit", now.without_normal(), wording, *notes, cost_eur=cost)


def _fibre(study: Induction, now: Stresses, length_km: float) -> Measure:
    outcome = now.with_faults(dict.fromkeys(now.faults, 0)).without_normal()
    cost = _priced(study.case.protection.fibre_eur_per_km, length_km)
    return measure("fibre", outcome, phrase("Use a fibre cable without any metal."), cost_eur=cost)
