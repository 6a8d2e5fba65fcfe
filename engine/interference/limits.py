"""The limits of SfB TE 3 (2005), and what its tables 1 and 2 say must be examined."""

from collections.abc import Iterable

import numpy as np

from engine.case.interference.case import InterferenceCase
from engine.case.interference.guide_values import is_railway_frequency
from engine.case.interference.lines import Target
from engine.interference.exposure import Exposure
from engine.interference.reduction import Screening

TE_1, TE_3 = "SfB TE 1 (2024)", "SfB TE 3 (2005)"

# Table 3: up to so many seconds, so many volts.
PERSONS_V = ((0.1, 2000), (0.2, 1500), (0.35, 1000), (0.5, 650), (1, 430), (3, 150), (np.inf, 60))
EQUIPMENT_V = ((0.2, 1030), (0.35, 780), (0.5, 650), (1, 430), (3, 150), (np.inf, 60))
NORMAL_V = 60
NOISE_MV, WEIGHTED_LONGITUDINAL_MV = 0.5, 200
CABLE_ENTRY_V = 1700
CRITERION_1, CRITERION_4 = 35, 0.64
ASSUMED_OPERATING_KA = 1
ASSUMED_TEMPORARY_FAULT_KA = 2  # annex 2
# Ours: a longer pipe can resonate, so it passes only up to this share of its limit.
SHORT_PIPE_KM, LONG_PIPE_SHARE = 5, 0.2
_OPEN_COUNTRY = ("country_with_roads", "country")


def fault_limit_v(table: Iterable[tuple[float, int]], duration_s: float, target: Target) -> float | None:
    """A pipeline's limits are in TE 7, so they must come from the operator."""
    if target.type == "pipeline":
        return target.fault_limit_v
    return next(volts for seconds, volts in table if duration_s <= seconds)


def normal_limit_v(target: Target, frequencies_hz: Iterable[float]) -> float | None:
    if target.type == "pipeline":
        return target.normal_limit_v
    if target.unbalanced_signalling:  # 3.2
        return 15 if any(map(is_railway_frequency, frequencies_hz)) else 20
    return NORMAL_V


def examined_within_m(case: InterferenceCase) -> float:
    """TE 3, 2.5, and for a long-distance line the greater distances of TE 1, table 2-1."""
    local_m = 250 if is_urban(case) else 1000
    return 2 * local_m if case.target.long_distance else local_m


def is_urban(case: InterferenceCase) -> bool:
    """The applicant states so, and no guide value contradicts that."""
    return case.target.urban and open_country(case) is None


def open_country(case: InterferenceCase) -> str | None:
    """The name of a guide value by which the target, or a part of it, lies in open country."""
    of_sections = [section.reduction for source in case.sources for section in source.sections or ()]
    for factors in (case.target.reduction, *case.target.stretches, *of_sections):
        if factors and factors.environment in _OPEN_COUNTRY:
            return str(factors.environment)
    return None


def is_near(exposure: Exposure) -> bool:
    return exposure.nearest_m <= examined_within_m(exposure.case)


def criterion_1(exposure: Exposure, current_ka: float) -> float:
    """I · l · rK / a with l in m, summed over the sections."""
    return current_ka * 1000 * float((_screened_km(exposure) / _distances_m(exposure, 0.01)).sum())


def criterion_4(exposure: Exposure, current_ka: float) -> float:
    """I · l · rK / ln a with l in km. The logarithm vanishes at 1 m, so a is at least 1.5 m."""
    return current_ka * float((_screened_km(exposure) / np.log(_distances_m(exposure, 1.5))).sum())


def _distances_m(exposure: Exposure, least_m: float) -> np.ndarray:
    return np.asarray(np.maximum(exposure.fine.middle_m, max(least_m, exposure.least_m)))


def _screened_km(exposure: Exposure) -> np.ndarray:
    fine = exposure.fine
    sheath = exposure.layers(fine).factors("far", Screening(steel_counts=False))[1]
    return np.asarray(np.abs(fine.length_km) * sheath * (fine.middle_m <= examined_within_m(exposure.case)))


def is_under_criterion_4(exposure: Exposure) -> bool:
    """Table 1 applies it to overhead lines whose neutral is earthed for a moment."""
    return exposure.source.type == "overhead_line" and exposure.source.neutral == "temporary_low_impedance"


def operating_ka(exposure: Exposure) -> float:
    """The current at which criterion 1 is tried."""
    normal = exposure.source.normal
    return normal.greatest_ka if normal else ASSUMED_OPERATING_KA


def fault_must_be_examined(exposure: Exposure) -> bool:
    """For a source whose fault is not given. Criterion 2 needs the current, so it exempts no such cable."""
    source = exposure.source
    if is_under_criterion_4(exposure):
        return criterion_4(exposure, ASSUMED_TEMPORARY_FAULT_KA) > CRITERION_4
    return is_near(exposure) and (source.type == "railway" or source.neutral == "low_impedance")


def exempt_by_criterion_2(exposure: Exposure, current_ka: float) -> bool:
    source = exposure.source
    small = source.screen == "metal" and (source.nominal_kv or np.inf) <= 20 and current_ka <= 2
    return source.type == "cable" and (small or (source.screen == "steel_pipe" and current_ka <= 15))


def normal_must_be_examined(exposure: Exposure) -> bool:
    """For a source whose voltage in normal operation cannot be calculated."""
    source = exposure.source
    if source.type == "railway":
        return is_near(exposure)
    is_exempt_by_table_2 = is_railway_frequency(source.frequency_hz) and source.neutral == "compensated"
    if source.type == "cable" or is_exempt_by_table_2:
        return False
    return criterion_1(exposure, operating_ka(exposure)) > CRITERION_1
