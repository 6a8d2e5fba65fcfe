"""The rule on a double earth fault, in which two phases touch earth at different places."""

import bisect
import math
from collections.abc import Iterator

import numpy as np

from engine.case.interference import guide_values
from engine.case.interference.currents import DoubleEarthFault
from engine.findings import at_most, quantity
from engine.interference.exposure import Exposure
from engine.interference.induction import Induction
from engine.interference.pipe_emf import furthest_pair
from engine.interference.reduction import Screening
from engine.interference.rule import finding, rule, worst_of
from engine.report.document import Finding
from engine.wording import mark as _
from engine.wording import phrase, rounded

_OF_THREE_PHASE_CURRENT = math.sqrt(3) / 2  # eq. 6


@rule("double_earth_fault", _("Double earth fault"), te_1="2.2.1.2.2")
def double_earth_fault(induction: Induction) -> Iterator[Finding]:
    """The voltage of a double earth fault is only shown, since TE 3 asks for no protection against it."""
    by_source = [
        _of_source(induction, exposure, exposure.source.double_earth_fault)
        for exposure in induction.exposures
        if exposure.source.double_earth_fault and len(exposure.sections)
    ]
    if by_source:
        yield worst_of(by_source)


def _of_source(induction: Induction, exposure: Exposure, double: DoubleEarthFault) -> Finding:
    """The two faults lie at the places on the source between which a current induces most."""
    current_ka = _current_ka(double)
    end_effect = _end_effect(exposure, double.end_effect)
    screening = Screening(steel_counts=False, end_effect=end_effect)
    v_per_ka = exposure.coupling_along(induction.method, "far", screening).v_per_ka
    first, second = furthest_pair(v_per_ka)
    volts = current_ka * float(abs(v_per_ka[second] - v_per_ka[first]))
    sentences = [
        phrase(
            "A double earth fault of {source} would induce {value} V.",
            source=exposure.designator,
            value=rounded(volts),
        ),
        phrase("TE 3 asks for no protection against it."),
    ]
    if double.end_effect and end_effect == 1:
        sentences.append(phrase("The end effect is left out, since its table does not reach this length."))
    working = [
        quantity("current_ka", _("Current between the faults"), current_ka, "I"),
        quantity("end_effect", _("End effect"), end_effect, "rEE"),
        quantity("v_per_ka", _("Voltage for each kA of it"), volts / current_ka, "Σ ωM′ l r"),
    ]
    return finding("double_earth_fault", "info", *sentences, value=volts, unit="V", working=working)


def _current_ka(double: DoubleEarthFault) -> float:
    """Returns the current between the two faults, where both infeeds flow the same way."""
    if double.three_phase_ka:
        return _OF_THREE_PHASE_CURRENT * double.three_phase_ka
    return (double.from_start_ka or 0) + (double.from_end_ka or 0)


def _end_effect(exposure: Exposure, name: str | None) -> float:
    """Returns the factor of table 2-7 or 2-10, or 1 if the faults lie further apart than it reaches."""
    if name is None:
        return 1
    start_km, end_km = exposure.stretch_km(np.inf) or (0, 0)
    apart_km = end_km - start_km
    if name in guide_values.LINE_END_EFFECTS:
        is_in_table = at_most(apart_km, guide_values.LINE_END_EFFECT_KM)
        return guide_values.LINE_END_EFFECTS[name].value if is_in_table else 1
    # For a cable, its whole length counts as the distance between the faults (2.3.5).
    length_km = exposure.route.length_km if exposure.route else apart_km
    factors = guide_values.CABLE_END_EFFECTS[name].by_length
    column = bisect.bisect_left(guide_values.CABLE_END_EFFECT_KM, round(length_km, 6))
    return factors[column] if column < len(factors) else 1
