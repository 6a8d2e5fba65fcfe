"""Earthed conductors beside the target: a compensation conductor (SfB TE 3 (2005), 4.1.4), or spare cores.

Each is a loop with the soil, whose induced current opposes the source's. The model of that loop is ours.
"""

import math

from engine.interference.coupling import near_ohm_per_km
from engine.interference.induction import Induction
from engine.interference.reduction import Screening
from engine.interference.remedies.main_cable import core_ohm_per_km
from engine.interference.remedies.measure import Stresses, cost_along, measure, mildest
from engine.report.document import Measure
from engine.wording import phrase, rounded

_COPPER_MM2 = (50, 70, 95, 120)
_COPPER_OHM_MM2_PER_KM = 18.0
_MEAN_RADIUS_SHARE = 0.779  # a round wire's geometric mean radius, over its radius
_CONDUCTOR_APART_M = 0.3
_CORE_BUNDLE_RADIUS_M = 0.01


def compensation_conductor(induction: Induction) -> Measure:
    """Returns the thinnest copper conductor that keeps every limit, or else the thickest that is tried."""
    protection = induction.case.protection

    def factor_of(mm2: float) -> float:
        mean_radius_m = _MEAN_RADIUS_SHARE * math.sqrt(mm2 / math.pi) / 1000
        return _loop_factor(induction, _COPPER_OHM_MM2_PER_KM / mm2, mean_radius_m, _CONDUCTOR_APART_M)

    def remaining_with(mm2: float) -> Stresses:
        return Stresses.screened(induction, Screening(conductor=factor_of(mm2)))

    mm2, remaining = mildest(_COPPER_MM2, remaining_with)
    wording = phrase(
        "Lay an insulated copper conductor of {size} mm² beside the target, earthed at both ends.", size=mm2
    )
    model = phrase(
        "Its factor is {factor}, at {apart} m from the target and with {earth} Ω at each end. This "
        "model is ours.",
        factor=rounded(factor_of(mm2), digits=2),
        apart=_CONDUCTOR_APART_M,
        earth=protection.exchange_earth_ohm,
    )
    cost_eur = cost_along(induction, protection.conductor_eur_per_km)
    return measure("compensation_conductor", remaining, wording, model, cost_eur=cost_eur)


def spare_cores(induction: Induction) -> Measure:
    """Returns the earthing of the cable's unused cores. It has figures only if the case describes them."""
    protection = induction.case.protection
    temporary = phrase("This is a temporary measure only.")
    if not (protection.spare_cores and protection.core_diameter_mm):
        wording = phrase("Earth spare cores at both ends.")
        request = phrase("To calculate it, give the spare cores and their diameter.")
        return Measure(kind="spare_cores", wording=wording, details=[temporary, request], suffices=False)
    ohm_per_km = core_ohm_per_km(protection.core_diameter_mm) / protection.spare_cores
    # The cores in use lie in the same bundle as the spare ones.
    factor = _loop_factor(induction, ohm_per_km, _CORE_BUNDLE_RADIUS_M, apart_m=_CORE_BUNDLE_RADIUS_M)
    wording = phrase(
        "Earth {cores} spare cores at both ends, for a factor of {factor}.",
        cores=protection.spare_cores,
        factor=rounded(factor, digits=2),
    )
    remaining = Stresses.screened(induction, Screening(conductor=factor))
    return measure("spare_cores", remaining, wording, temporary)


def _loop_factor(induction: Induction, ohm_per_km: float, radius_m: float, apart_m: float) -> float:
    """Returns the reduction factor |1 − Z_mutual/Z_own|, at the source's frequency at which it is worst.

    The conductor lies `apart_m` from the target, and each of its ends is earthed as well as the exchange.
    """
    earths_ohm_per_km = 2 * induction.case.protection.exchange_earth_ohm / induction.target_length_km
    factors = []
    for exposure in induction.exposures:
        frequency_hz = exposure.source.frequency_hz
        with_itself = complex(near_ohm_per_km(radius_m, frequency_hz, exposure.soil))
        with_target = complex(near_ohm_per_km(apart_m, frequency_hz, exposure.soil))
        factors.append(abs(1 - with_target / (with_itself + ohm_per_km + earths_ohm_per_km)))
    return max(factors)
