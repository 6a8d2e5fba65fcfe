"""What must be examined for a source, by tables 1 and 2 of SfB TE 3 (2005) and their criteria 1 to 4.

Whatever a case gives is judged anyway. These functions decide whether a case may leave something out.
"""

from typing import assert_never

import numpy as np

from engine.arrays import Floats
from engine.case.interference.case import InterferenceCase
from engine.case.interference.guide_values import is_railway_frequency
from engine.case.interference.lines import Source, Target
from engine.interference.exposure import Exposure
from engine.interference.reduction import Screening

# TE 3, 2.5. TE 1, table 2-1 has twice as much for a long-distance line.
URBAN_WITHIN_M = 250
RURAL_WITHIN_M = 1000
_OPEN_COUNTRY = ("country_with_roads", "country")

# Above these values a criterion is met, and an examination is needed.
CRITERION_1 = 35
CRITERION_4 = 0.64
# The currents at which they are tried where the case gives none.
ASSUMED_OPERATING_KA = 1
ASSUMED_TEMPORARY_FAULT_KA = 2  # annex 2
# Criterion 1 divides by the distance, and criterion 4 by its logarithm, which vanishes at 1 m.
_CRITERION_1_LEAST_M = 0.01
_CRITERION_4_LEAST_M = 1.5
# Criterion 2 exempts a cable up to these values.
_METAL_SCREEN_KV = 20
_METAL_SCREEN_KA = 2
_STEEL_PIPE_KA = 15


def examined_within_m(case: InterferenceCase) -> float:
    """Returns the distance from the target within which a source must be examined."""
    local_m = URBAN_WITHIN_M if is_urban(case) else RURAL_WITHIN_M
    return 2 * local_m if case.target.long_distance else local_m


def is_urban(case: InterferenceCase) -> bool:
    """Whether the applicant states that the target lies in a town, and no guide value contradicts that."""
    return case.target.urban and open_country(case) is None


def open_country(case: InterferenceCase) -> str | None:
    """Returns the name of a guide value by which the target, or a part of it, lies in open country."""
    for reduction in case.target_reductions:
        if reduction.environment in _OPEN_COUNTRY:
            return str(reduction.environment)
    return None


def short_circuit_must_be_examined(exposure: Exposure) -> bool:
    """Whether a source for which no short circuit is given needs one.

    Criterion 2 needs the current, so it exempts no such cable.
    """
    source = exposure.source
    if source.is_railway:
        return is_near(exposure)
    match source.neutral:
        case "low_impedance":
            return is_near(exposure)
        case "temporary_low_impedance":
            if exposure.case.target.is_pipeline:
                return is_near(exposure)
            return is_under_criterion_4(source) and _meets_criterion_4(exposure)
        case "compensated" | "isolated" | None:
            return False
        case _:
            assert_never(source.neutral)


def normal_must_be_examined(exposure: Exposure) -> bool:
    """Whether a source whose voltage in normal operation cannot be calculated needs the data for it."""
    if exposure.source.is_railway:
        return is_near(exposure)
    return is_under_criterion_1(exposure) and criterion_1(exposure, operating_ka(exposure)) > CRITERION_1


def is_under_criterion_1(exposure: Exposure) -> bool:
    """Whether criterion 1 decides on a source's normal operation. The exemptions are for telecom lines."""
    source = exposure.source
    is_pipeline = exposure.case.target.is_pipeline
    match source.type:
        case "railway":
            return False
        case "cable":
            return is_pipeline
        case "overhead_line":
            is_exempt_by_table_2 = (
                is_railway_frequency(source.frequency_hz) and source.neutral == "compensated"
            )
            return is_pipeline or not is_exempt_by_table_2
        case _:
            assert_never(source.type)


def clearances_must_be_examined(source: Source, target: Target) -> bool:
    """Whether the clearances to this source must be shown (criterion 3). They are for telecom plant."""
    if target.is_pipeline:
        return False
    match source.type:
        case "railway":
            return True
        case "overhead_line":
            return source.neutral in ("low_impedance", "temporary_low_impedance")
        case "cable":
            return source.neutral == "temporary_low_impedance"
        case _:
            assert_never(source.type)


def operating_ka(exposure: Exposure) -> float:
    """Returns the current at which criterion 1 is tried."""
    normal = exposure.source.normal
    return normal.greatest_ka if normal else ASSUMED_OPERATING_KA


def criterion_1(exposure: Exposure, current_ka: float) -> float:
    """Returns I · l · rK / a, summed over the sections, with I in kA and both l and a in m."""
    distances_m = _distances_m(exposure, _CRITERION_1_LEAST_M)
    return current_ka * 1000 * float((_screened_km(exposure) / distances_m).sum())


def is_exempt_by_criterion_2(source: Source, current_ka: float) -> bool:
    """Whether the source is a cable so well screened that a short circuit of this current needs no study."""
    if source.type != "cable":
        return False
    match source.screen:
        case "metal":
            is_low_enough = source.nominal_kv is not None and source.nominal_kv <= _METAL_SCREEN_KV
            return is_low_enough and current_ka <= _METAL_SCREEN_KA
        case "steel_pipe":
            return current_ka <= _STEEL_PIPE_KA
        case None:
            return False
        case _:
            assert_never(source.screen)


def is_under_criterion_4(source: Source) -> bool:
    """Whether table 1 applies criterion 4: to an overhead line whose neutral is earthed for a moment."""
    return source.type == "overhead_line" and source.neutral == "temporary_low_impedance"


def _meets_criterion_4(exposure: Exposure) -> bool:
    """Tries I · l · rK / ln a, summed over the sections, with I in kA, l in km and a in m."""
    distances_m = _distances_m(exposure, _CRITERION_4_LEAST_M)
    for_each_ka = float((_screened_km(exposure) / np.log(distances_m)).sum())
    return ASSUMED_TEMPORARY_FAULT_KA * for_each_ka > CRITERION_4


def is_near(exposure: Exposure) -> bool:
    """Whether the source comes so near that its currents must be given."""
    return not exposure.is_remote and exposure.nearest_m <= _currents_needed_within_m(exposure.case)


def _currents_needed_within_m(case: InterferenceCase) -> float:
    """Returns the distance to be examined or, for a pipeline, infinity.

    That distance is for telecom lines. Beyond it, a long pipe can still have thousands of volts to soil.
    """
    return np.inf if case.target.is_pipeline else examined_within_m(case)


def _distances_m(exposure: Exposure, least_m: float) -> Floats:
    return np.asarray(np.maximum(exposure.fine.middle_m, max(least_m, exposure.least_m)))


def _screened_km(exposure: Exposure) -> Floats:
    """Returns l · rK of each fine section, which is 0 where it lies too far away to be examined."""
    fine = exposure.fine
    sheath = exposure.fine_places.factors("far", Screening(steel_counts=False)).sheath
    is_examined = fine.middle_m <= _currents_needed_within_m(exposure.case)
    return np.asarray(np.abs(fine.length_km) * sheath * is_examined)
