"""How the voltages of several sources add in normal operation."""

from collections.abc import Mapping, Sequence

import numpy as np

from engine.arrays import Floats
from engine.case.interference.guide_values import is_railway_frequency
from engine.interference.exposure import Exposure


def added(volts: Mapping[Exposure, Floats | float]) -> Floats:
    """Returns the sum of the sources' voltages, in which 50 Hz and 16.7 Hz add as squares."""
    at_50_hz: dict[Exposure, Floats | float] = {}
    at_16_7_hz: dict[Exposure, Floats | float] = {}
    for exposure, own in volts.items():
        group = at_16_7_hz if is_railway_frequency(exposure.source.frequency_hz) else at_50_hz
        group[exposure] = own
    return np.asarray(
        np.sqrt(_added_at_one_frequency(at_50_hz) ** 2 + _added_at_one_frequency(at_16_7_hz) ** 2)
    )


def _added_at_one_frequency(volts: Mapping[Exposure, Floats | float]) -> Floats | float:
    """Railways add as squares (TE 3, annex 2), and circuits as the case says (5.1). The two sums add."""
    railways = [own for exposure, own in volts.items() if exposure.source.is_railway]
    circuits = [own for exposure, own in volts.items() if not exposure.source.is_railway]
    circuits_are_independent = any(exposure.case.squares_add for exposure in volts)
    of_circuits = _root_sum_of_squares(circuits) if circuits_are_independent else sum(circuits)
    return _root_sum_of_squares(railways) + of_circuits


def _root_sum_of_squares(volts: Sequence[Floats | float]) -> Floats | float:
    return sum(each**2 for each in volts) ** 0.5
