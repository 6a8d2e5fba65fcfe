"""The findings on induced voltages (SfB TE 3 (2005), 2.6, 2.7, 3.1 and 3.2)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from engine.case.interference.currents import ShortCircuit
from engine.findings import at_most, quantity
from engine.interference import doubts, limits
from engine.interference import worst_guesses as trials
from engine.interference.assumptions import no_feeding_through
from engine.interference.doubts import VoltageDoubt
from engine.interference.exposure import Exposure
from engine.interference.induction import Induction, finding
from engine.interference.rules.emf_working import fault_working, normal_working
from engine.interference.voltages import Voltage, end_to_end_normal_v, total_normal_v
from engine.interference.worst_guesses import WorstGuess
from engine.report.document import Finding, Quantity, Status
from engine.wording import Phrase, phrase, rounded
from engine.wording import mark as _

_TABLES = {"fault_emf_equipment": limits.EQUIPMENT_V, "fault_emf_persons": limits.PERSONS_V}
# TE 3 has no limits for a pipeline, so its tables must not be cited for the operator's.
_PIPE_CLAUSE = f"{limits.TE_1}, 3.2, our addition"
_FED_FROM = {"start": _("from the start"), "end": _("from the end"), "both": _("from both ends")}


@dataclass(frozen=True)
class _Judged:
    """One source's fault, or the normal operation of all. Without a value, nothing could be calculated."""

    doubts: list[VoltageDoubt]
    sentences: list[Phrase] = field(default_factory=list)
    working: list[Quantity] = field(default_factory=list)
    value: float | None = None
    end_to_end_v: float = 0
    limit: float | None = None
    frequency_hz: float | None = None

    @property
    def fails(self) -> bool:
        # Without its curve the sheath was left out, so an excess proves nothing.
        is_certain = all(each.path != doubts.SHEATH_CURVE for each in self.doubts)
        return is_certain and self.limit is not None and not at_most(self.end_to_end_v, self.limit)

    @property
    def share(self) -> float:
        """Of its limit."""
        return -1 if self.value is None else self.value / (self.limit or 1)


def emf_findings(study: Induction) -> list[Finding]:
    """The two findings on faults, and the one on normal operation."""
    tried = {
        each: list(trials.of_fault(study, each, each.source.fault))
        for each in study.faults
        if each.source.fault
    }
    findings = [
        _finding(
            name,
            [_fault(study, each, name, tried.get(each, [])) for each in study.exposures],
            phrase("No fault needs to be examined."),
        )
        for name in _TABLES
    ]
    findings.append(
        _finding("normal_emf", [_normal(study)], phrase("Normal operation need not be examined."))
    )
    if study.case.target.type == "pipeline":
        return [each.model_copy(update={"clause": _PIPE_CLAUSE}) for each in findings]
    return findings


def _finding(finding_id: str, judged: Sequence[_Judged], if_not_applicable: Phrase) -> Finding:
    """It has the figures of the source that is worst against its limit, and the doubts about all."""
    ranked = sorted(judged, key=lambda each: -each.share)
    worst = ranked[0]
    failing = next((each for each in ranked if each.fails), None)
    all_doubts = [each for one in ranked for each in one.doubts]
    asked = [each.wording for each in all_doubts]
    status: Status
    if failing:
        others = [] if worst is failing else worst.sentences
        status, sentences = "fail", [*failing.sentences, *others, *asked]
    elif asked:
        status, sentences = "review", [*asked, *worst.sentences]
    elif worst.value is not None:
        status, sentences = "pass", worst.sentences
    else:
        status, sentences = "not_applicable", [if_not_applicable]
    return finding(
        finding_id,
        status,
        *sentences,
        value=worst.value,
        limit=worst.limit,
        unit="" if worst.value is None else "V",
        frequency_hz=worst.frequency_hz,
        working=worst.working,
        missing=list(dict.fromkeys(each.path for each in all_doubts)),
    )


def _fault(study: Induction, exposure: Exposure, finding_id: str, tried: Sequence[WorstGuess]) -> _Judged:
    fault, voltage = exposure.source.fault, study.faults.get(exposure)
    if fault is None or voltage is None:
        lacking = list(doubts.if_remote(exposure)) or list(_if_fault_is_needed(exposure))
        return _Judged([*lacking, *doubts.if_without_limits(study, "target.fault_limit_v")])
    limit = limits.fault_limit_v(_TABLES[finding_id], fault.duration_s, study.case.target)
    found = list(doubts.of_inputs(voltage, fault))
    if limit is None or at_most(voltage.end_to_end_v, limit):
        found += doubts.of_limit(study, voltage.volts, limit, "target.fault_limit_v")
    if limit is not None and at_most(voltage.volts, study.passing_v(limit)):
        found += trials.doubts_of(tried, study.passing_v(limit))
    return _Judged(
        found,
        list(_fault_sentences(voltage, fault, limit)),
        list(fault_working(voltage, fault, tried)),
        voltage.volts,
        voltage.end_to_end_v,
        limit,
        exposure.source.frequency_hz,
    )


def _if_fault_is_needed(exposure: Exposure) -> Iterator[VoltageDoubt]:
    if limits.fault_must_be_examined(exposure):
        template = _("A fault of {source} must be examined, so its operator must supply the current.")
        yield VoltageDoubt.about(exposure.path("fault"), template, source=exposure.designator)


def _fault_sentences(voltage: Voltage, fault: ShortCircuit, limit: float | None) -> Iterator[Phrase]:
    exposure, worst = voltage.exposure, voltage.fault
    figures: dict[str, float | str] = {
        "source": exposure.designator,
        "value": rounded(voltage.volts, limit),
        "duration": fault.duration_s,
    }
    if limit is None:
        yield phrase("A fault of {source} gives {value} V for {duration} s.", **figures)
    else:
        template = _("A fault of {source} gives {value} V, and for {duration} s the limit is {limit} V.")
        yield phrase(template, limit=limit, **figures)
    if worst and worst.at_km is not None:
        fed = Phrase(template=_FED_FROM[worst.fed_from])
        yield phrase("The worst place is km {km}, fed {fed}.", km=round(worst.at_km, 2), fed=fed)
    if worst and worst.part_km:
        start, end = (round(km, 2) for km in worst.part_km)
        yield phrase("The EMF is greatest between km {start} and km {end} of the pipe.", start=start, end=end)
    yield from _if_less_from_end_to_end(voltage.volts, voltage.end_to_end_v, limit)
    yield from no_feeding_through(exposure)
    if limits.exempt_by_criterion_2(exposure, voltage.current_ka):
        yield phrase(
            "By criterion 2 this cable's fault need not be examined; it is judged since it was given."
        )


def _if_less_from_end_to_end(volts: float, end_to_end_v: float, limit: float | None) -> Iterator[Phrase]:
    if rounded(end_to_end_v) < rounded(volts):
        value = rounded(round(end_to_end_v, 3), limit)
        yield phrase("From one end of the pipe to the other it is {value} V.", value=value)


def _normal(study: Induction) -> _Judged:
    found = [doubt for exposure in study.exposures for doubt in _normal_doubts(study, exposure)]
    working = [step for each in study.exposures for step in normal_working(each, study.normals.get(each))]
    if not study.normals:
        return _Judged([*found, *doubts.if_without_limits(study, "target.normal_limit_v")], working=working)
    voltages = list(study.normals.values())
    value, end_to_end_v = total_normal_v(voltages), end_to_end_normal_v(voltages)
    frequencies = {each.source.frequency_hz for each in study.normals}
    limit = limits.normal_limit_v(study.case.target, frequencies)
    if limit is None:
        result = phrase("Normal operation induces {value} V.", value=rounded(value))
    else:
        template = _("Normal operation induces {value} V, and the limit is {limit} V.")
        result = phrase(template, value=rounded(value, limit), limit=limit)
    if limit is None or at_most(end_to_end_v, limit):
        found += doubts.of_limit(study, value, limit, "target.normal_limit_v")
    if limit is not None and at_most(value, study.passing_v(limit)):
        tried = trials.of_normal(study)
        found += trials.doubts_of(tried, study.passing_v(limit))
        working += [quantity("trial_v", each.label, each.volts) for each in tried[:1]]
    sentences = [result, *_if_less_from_end_to_end(value, end_to_end_v, limit)]
    frequency_hz = frequencies.pop() if len(frequencies) == 1 else None
    return _Judged(found, sentences, working, value, end_to_end_v, limit, frequency_hz)


def _normal_doubts(study: Induction, exposure: Exposure) -> Iterator[VoltageDoubt]:
    normal, voltage = exposure.source.normal, study.normals.get(exposure)
    yield from doubts.if_remote(exposure)
    if voltage and normal:
        yield from doubts.of_inputs(voltage, normal)
    elif limits.normal_must_be_examined(exposure) and normal:
        template = _(
            "Normal operation of {source} must be examined, so its operator must supply the places of the "
            "phase conductors."
        )
        yield VoltageDoubt.about(exposure.path("normal.phases_m"), template, source=exposure.designator)
    elif limits.normal_must_be_examined(exposure):
        template = _("Normal operation of {source} must be examined, so its operator must supply the data.")
        yield VoltageDoubt.about(exposure.path("normal"), template, source=exposure.designator)
