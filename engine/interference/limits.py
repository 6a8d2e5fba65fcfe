"""The limits of SfB TE 3 (2005) on induced voltages."""

import math
from collections.abc import Iterable
from typing import NamedTuple, assert_never

from engine.case.interference.guide_values import is_railway_frequency
from engine.case.interference.lines import Target


class DurationLimits(NamedTuple):
    """A column of table 3. The longer a short circuit lasts, the lower is the voltage that it may induce."""

    rows: tuple[tuple[float, int], ...]  # up to so many seconds, so many volts

    def volts_for(self, duration_s: float) -> int:
        """Returns the limit in V for a short circuit of this duration."""
        return next(volts for longest_s, volts in self.rows if duration_s <= longest_s)


PERSONS = DurationLimits(
    ((0.1, 2000), (0.2, 1500), (0.35, 1000), (0.5, 650), (1, 430), (3, 150), (math.inf, 60))
)
EQUIPMENT = DurationLimits(((0.2, 1030), (0.35, 780), (0.5, 650), (1, 430), (3, 150), (math.inf, 60)))

NORMAL_V = 60
# 3.2: for equipment that signals against earth.
SIGNALLING_AT_50_HZ_V = 20
SIGNALLING_AT_16_7_HZ_V = 15
# 3.3
NOISE_MV = 0.5
WEIGHTED_LONGITUDINAL_MV = 200
# Where a cable enters a station, a higher voltage needs protection that both operators agree on.
CABLE_ENTRY_V = 1700
# Ours: a longer pipe can resonate, so it passes only up to this share of its limit.
SHORT_PIPE_KM = 5
LONG_PIPE_SHARE = 0.2


def short_circuit_limit_v(column: DurationLimits, duration_s: float, target: Target) -> float | None:
    """Returns the limit in V for a short circuit, or None for a pipeline whose operator has set none.

    A pipeline's limits are in TE 7, which the engine does not hold.
    """
    match target.type:
        case "telecom":
            return column.volts_for(duration_s)
        case "pipeline":
            return target.fault_limit_v
        case _:
            assert_never(target.type)


def normal_limit_v(target: Target, frequencies_hz: Iterable[float]) -> float | None:
    """Returns the limit in V for normal operation, or None for a pipeline whose operator has set none."""
    match target.type:
        case "telecom":
            if not target.unbalanced_signalling:
                return NORMAL_V
            if any(map(is_railway_frequency, frequencies_hz)):
                return SIGNALLING_AT_16_7_HZ_V
            return SIGNALLING_AT_50_HZ_V
        case "pipeline":
            return target.normal_limit_v
        case _:
            assert_never(target.type)
