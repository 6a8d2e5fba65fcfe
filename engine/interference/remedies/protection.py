"""The measures against too high a voltage, and who pays for them (SfB TE 3 (2005), 4.1 and 7)."""

from typing import assert_never

from engine.case.interference.case import InterferenceCase
from engine.findings import at_most
from engine.interference.doubts import resonance
from engine.interference.induction import Induction
from engine.interference.remedies.arresters import arresters
from engine.interference.remedies.conductors import compensation_conductor, spare_cores
from engine.interference.remedies.measure import Stresses
from engine.interference.remedies.new_line import better_sheath, fibre, more_distance
from engine.interference.remedies.on_pipe import on_the_pipe
from engine.interference.remedies.reduction_units import reduction_units
from engine.report.document import Measure
from engine.wording import Phrase, phrase


def measures_for(induction: Induction) -> list[Measure]:
    """Returns each measure that suits the target, those that suffice first, if a limit is exceeded."""
    unprotected = Stresses.of(induction)
    if unprotected.hold:
        return []
    if induced := induction.on_pipe:
        measures = [*on_the_pipe(induction, induced), *more_distance(induction)]
    else:
        measures = _against_the_emf(induction, unprotected)
    return sorted(measures, key=lambda each: not each.suffices)


def _against_the_emf(induction: Induction, unprotected: Stresses) -> list[Measure]:
    measures = [*more_distance(induction), compensation_conductor(induction)]
    target = induction.case.target
    match target.type:
        case "telecom":
            measures += [
                *better_sheath(induction),
                spare_cores(induction),
                *reduction_units(induction, unprotected),
                *arresters(induction, unprotected),
                fibre(induction, unprotected),
            ]
        case "pipeline":
            if induction.is_long_pipe:
                measures = [_with_note_on_resonance(induction, each) for each in measures]
        case _:
            assert_never(target.type)
    return measures


def _with_note_on_resonance(induction: Induction, offered: Measure) -> Measure:
    """A measure that keeps the limit may still leave a long pipe too much to pass."""
    target = induction.case.target
    details = list(offered.details)
    for volts, limit_v in (
        (offered.fault_v, target.fault_limit_v),
        (offered.normal_v, target.normal_limit_v),
    ):
        if volts and limit_v and not at_most(volts, induction.passing_v(limit_v)):
            details.append(resonance(induction, limit_v))
    return offered.model_copy(update={"details": details})


def payer(case: InterferenceCase) -> Phrase:
    """Returns who pays for the protection: the operator of the line that comes later (TE 3, 7.1)."""
    match case.protection.built_later:
        case "source":
            return phrase("The power line or railway comes later, so its operator pays for the protection.")
        case "target":
            return phrase("The affected line comes later, so its own operator pays for the protection.")
        case None:
            return phrase(
                "The operator of the power line or railway pays if that is built or changed later, unless "
                "agreed otherwise."
            )
        case _:
            assert_never(case.protection.built_later)
