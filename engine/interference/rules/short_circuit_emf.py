"""The two rules on the voltage in a short circuit. They differ only in their column of TE 3's table 3."""

from collections.abc import Iterator, Mapping, Sequence
from typing import assert_never

from engine.findings import at_most, quantity
from engine.interference import doubts, limits, scope, worst_guesses
from engine.interference.assumptions import no_feeding_through
from engine.interference.doubts import VoltageDoubt
from engine.interference.exposure import Exposure
from engine.interference.guessed_inputs import WorstGuess
from engine.interference.induction import Induction
from engine.interference.infeeds import FedFrom
from engine.interference.limits import DurationLimits
from engine.interference.rule import rule
from engine.interference.rules.judged_emf import (
    JudgedEmf,
    emf_finding,
    emf_for_information,
    if_less_from_end_to_end,
)
from engine.interference.rules.working import of_short_circuit
from engine.interference.short_circuits import WorstPlace
from engine.interference.voltages import ShortCircuitVoltage, expectation
from engine.report.document import Finding, Quantity
from engine.wording import Phrase, phrase, rounded
from engine.wording import mark as _

Guesses = Mapping[Exposure, Sequence[WorstGuess]]

LIMIT_FIELD = "target.fault_limit_v"
_TITLES_AS_EMF = {
    "fault_emf_equipment": _("EMF in a fault: equipment"),
    "fault_emf_persons": _("EMF in a fault: persons"),
}
NONE_TO_EXAMINE = phrase("No fault needs to be examined.")


@rule("fault_emf_equipment", _("Fault voltage: equipment"), te_3="3.1, table 3")
def fault_emf_equipment(induction: Induction, guesses: Guesses) -> Iterator[Finding]:
    """Each source's worst short circuit must keep the limit for equipment, which depends on its duration."""
    yield _finding("fault_emf_equipment", limits.EQUIPMENT, induction, guesses)


@rule("fault_emf_persons", _("Fault voltage: persons"), te_3="3.1, table 3")
def fault_emf_persons(induction: Induction, guesses: Guesses) -> Iterator[Finding]:
    """Each source's worst short circuit must keep the limit for persons, which depends on its duration."""
    yield _finding("fault_emf_persons", limits.PERSONS, induction, guesses)


def guesses_by_source(induction: Induction) -> Guesses:
    """Returns the worst guesses for each short circuit. They take long, so the two rules share them."""
    if induction.on_pipe:
        return {}
    return {
        exposure: list(worst_guesses.in_short_circuit(induction, voltage))
        for exposure, voltage in induction.in_short_circuit.items()
    }


def _finding(finding_id: str, column: DurationLimits, induction: Induction, guesses: Guesses) -> Finding:
    if induction.on_pipe:
        shown = [_shown(voltage) for voltage in induction.in_short_circuit.values()]
        return emf_for_information(finding_id, _TITLES_AS_EMF[finding_id], shown, induction.case.target)
    judged = []
    for exposure in induction.exposures:
        if voltage := induction.in_short_circuit.get(exposure):
            judged.append(_judged(induction, voltage, column, guesses[exposure]))
        else:
            judged.append(JudgedEmf(doubts=list(doubts_without_voltage(induction, exposure))))
    return emf_finding(finding_id, judged, induction.case.target, NONE_TO_EXAMINE)


def doubts_without_voltage(induction: Induction, exposure: Exposure) -> Iterator[VoltageDoubt]:
    """Yields what is missing for a source whose short circuit was not calculated."""
    if exposure.is_remote:
        yield from doubts.if_remote(exposure)
    elif scope.short_circuit_must_be_examined(exposure):
        wording = phrase(
            "A fault of {source} must be examined, so its operator must supply the current.",
            source=exposure.designator,
        )
        yield VoltageDoubt(exposure.path("fault"), wording)
    yield from doubts.if_without_limits(induction, LIMIT_FIELD)


def _judged(
    induction: Induction, voltage: ShortCircuitVoltage, column: DurationLimits, guesses: Sequence[WorstGuess]
) -> JudgedEmf:
    limit_v = limits.short_circuit_limit_v(column, voltage.short_circuit.duration_s, induction.case.target)
    found = list(doubts.of_inputs(voltage, voltage.short_circuit))
    if limit_v is None:
        found.append(doubts.missing_limit(LIMIT_FIELD))
    else:
        if at_most(voltage.end_to_end_v, limit_v):
            found += doubts.of_pipe(induction, voltage.volts, limit_v)
        if at_most(voltage.volts, induction.passing_v(limit_v)):
            found += worst_guesses.doubts_of(guesses, induction.passing_v(limit_v))
    return JudgedEmf(
        doubts=found,
        volts=voltage.volts,
        certain_v=voltage.end_to_end_v,
        limit_v=limit_v,
        frequency_hz=voltage.exposure.source.frequency_hz,
        sentences=list(_sentences(voltage, limit_v)),
        working=list(_working(voltage, guesses)),
    )


def _shown(voltage: ShortCircuitVoltage) -> JudgedEmf:
    result = phrase(
        "In a fault of {source} the EMF between two places on the pipe reaches {value} V.",
        source=voltage.exposure.designator,
        value=rounded(voltage.calculated_v),
    )
    return JudgedEmf(
        doubts=[],
        volts=voltage.calculated_v,
        frequency_hz=voltage.exposure.source.frequency_hz,
        sentences=[result],
        working=list(_working_of_emf(voltage)),
    )


def _sentences(voltage: ShortCircuitVoltage, limit_v: float | None) -> Iterator[Phrase]:
    exposure = voltage.exposure
    figures: dict[str, float | str] = {
        "source": exposure.designator,
        "value": rounded(voltage.volts, limit_v),
        "duration": voltage.short_circuit.duration_s,
    }
    if limit_v is None:
        yield phrase("A fault of {source} gives {value} V for {duration} s.", **figures)
    else:
        template = _("A fault of {source} gives {value} V, and for {duration} s the limit is {limit} V.")
        yield phrase(template, limit=limit_v, **figures)
    if place := voltage.worst.place:
        yield phrase("The worst place is km {km}, fed {fed}.", **where_it_lies(place))
    if voltage.worst.part_km:
        start, end = (round(km, 2) for km in voltage.worst.part_km)
        yield phrase("The EMF is greatest between km {start} and km {end} of the pipe.", start=start, end=end)
    yield from if_less_from_end_to_end(voltage.volts, voltage.end_to_end_v, limit_v)
    yield from no_feeding_through(exposure)
    if scope.is_exempt_by_criterion_2(exposure.source, voltage.current_ka):
        yield phrase(
            "By criterion 2 this cable's fault need not be examined; it is judged since it was given."
        )


def where_it_lies(place: WorstPlace) -> dict[str, float | Phrase]:
    """Returns the values `km` and `fed` for a sentence about this short circuit."""
    return {"km": round(place.at_km, 2), "fed": _fed(place.fed_from)}


def _fed(fed_from: FedFrom) -> Phrase:
    match fed_from:
        case "start":
            return phrase("from the start")
        case "end":
            return phrase("from the end")
        case "both":
            return phrase("from both ends")
        case _:
            assert_never(fed_from)


def _working_of_emf(voltage: ShortCircuitVoltage) -> Iterator[Quantity]:
    """Yields the steps from the soil and the current to the EMF."""
    w = expectation(voltage.exposure)
    yield from of_short_circuit(voltage.exposure, voltage.short_circuit, voltage.worst)
    v_per_ka = voltage.calculated_v / w / (voltage.current_ka or 1)
    yield quantity("v_per_ka", _("Voltage for each kA of it"), v_per_ka, "Σ ωM′ l r")
    yield quantity("expectation", _("Expectation factor"), w, "w")
    yield quantity("induced_v", _("Induced voltage"), voltage.calculated_v, "E = I w Σ ωM′ l r")


def _working(voltage: ShortCircuitVoltage, guesses: Sequence[WorstGuess]) -> Iterator[Quantity]:
    """Yields the steps to the EMF, and from there to the voltage that is judged."""
    exposure = voltage.exposure
    given = voltage.short_circuit
    yield from _working_of_emf(voltage)
    if voltage.sheath.v_per_km is not None:
        yield quantity("sheath_v_per_km", _("Voltage along the sheath"), voltage.sheath.v_per_km, "E′m")
    if voltage.measured_v is not None:
        label = _("Measured voltage, scaled to the fault")
        yield quantity("measured_v", label, voltage.measured_v, "E = Um I / Im")
    if given.earth_potential_rise_v:
        yield quantity("rise_v", _("Earth potential rise"), given.earth_potential_rise_v, "UE")
        yield quantity("total_v", _("Together"), voltage.volts, "max(|E + UE|, E, UE)")
    if exposure.case.target.is_pipeline:
        yield quantity("end_to_end_v", _("From end to end"), voltage.end_to_end_v)
    for guess in guesses:
        yield quantity("trial_v", guess.label, guess.volts)
