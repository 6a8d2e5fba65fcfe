"""The plain words with which a report on induced voltages opens: its cause and its gist."""

import re
from collections.abc import Callable, Sequence
from typing import assert_never

from engine.case.interference.lines import Source, Target
from engine.interference.induction import Induction
from engine.opening import Opening, amount, gist_line, with_warning
from engine.report.document import Finding, Measure, Remedy
from engine.wording import Phrase, phrase, rounded
from engine.wording import mark as _

_VOLTAGE_IDS = (
    "fault_emf_equipment",
    "fault_emf_persons",
    "normal_emf",
    "pipe_fault_voltage",
    "pipe_normal_voltage",
    "pipe_corrosion",
)

_VOLTAGE_IN_DOUBT = phrase("voltage in doubt")
_NO_LIMIT = Opening(
    phrase("The operator must say which voltage the pipeline may have."), phrase("limit missing")
)
# By the path of the field that a finding lacks, without the number of its source.
_REQUESTS = {
    "sources.fault": Opening(
        phrase(
            "The operator of the power line or railway must supply the missing data on its short circuits."
        ),
        phrase("short-circuit data missing"),
    ),
    "sources.normal": Opening(
        phrase("The operator of the power line or railway must supply the missing data on its operation."),
        phrase("operating data missing"),
    ),
    "sources.fault.earth_potential_rise_v": Opening(
        phrase("The line enters a station, whose operator must say how high its earth's voltage can rise."),
        phrase("station's data missing"),
    ),
    "sources.clearances": Opening(
        phrase("The applicant must give the distances to the masts, rails or stations that are near."),
        phrase("clearances missing"),
    ),
    "target.fault_limit_v": _NO_LIMIT,
    "target.normal_limit_v": _NO_LIMIT,
    "target.pipe": Opening(
        phrase("The applicant must describe the pipe, so that its voltage to soil can be calculated."),
        phrase("pipe's data missing"),
    ),
}
# By the id of each finding that can need judgement without lacking a field.
QUESTIONS = {
    "clearance": Opening(
        phrase("An engineer must judge whether a protective measure makes up for too small a distance."),
        phrase("small clearance"),
    ),
    "pipe_corrosion": Opening(
        phrase("The lasting voltage could corrode the pipe, so an engineer must have that measured."),
        phrase("risk of corrosion"),
    ),
    "route_place": Opening(
        phrase("An engineer must check the coordinates, since the routes may lie elsewhere."),
        phrase("routes in doubt"),
    ),
}
# By the kind of a measure.
_NEEDS = {
    "sheath": phrase("needs a screened cable"),
    "earthing_points": phrase("needs earthing points"),
    "insulating_joints": phrase("needs insulating joints"),
    "distance": phrase("needs more distance"),
    "arresters": phrase("needs arresters"),
    "reduction_unit": phrase("needs reduction units"),
    "compensation_conductor": phrase("needs an earthed conductor"),
    "fibre": phrase("needs a fibre cable"),
}


def opening_of(
    induction: Induction,
    findings: Sequence[Finding],
    deciding: Finding,
    remedies: Sequence[Remedy],
    measures: Sequence[Measure],
) -> Opening:
    """The plain words for a case whose verdict the finding `deciding` gives."""
    if deciding.status == "review":
        return _question(deciding)
    if deciding.status != "fail":
        return _of_a_pass(findings)
    explain = FAILURES.get(deciding.id)
    if explain is None:
        return Opening(deciding.wording, deciding.title)
    cause, gist = explain(induction, deciding)
    if deciding.id in _VOLTAGE_IDS:
        gist = gist_line(gist, _need(remedies, measures))
    return Opening(cause, gist)


def _of_a_pass(findings: Sequence[Finding]) -> Opening:
    judged = [each for each in findings if each.id in _VOLTAGE_IDS and each.status == "pass"]
    voltages = [each.value for each in judged if each.value is not None]
    if voltages:
        cause = phrase("The induced voltages that were examined keep their limits.")
        gist = amount(rounded(max(voltages)), "V")
    else:
        cause = phrase("By the rules, no induced voltage needs to be examined here.")
        gist = phrase("no voltage to examine")
    return Opening(with_warning(cause, findings), gist)


def _question(finding: Finding) -> Opening:
    """Any other doubt is rare, and its own sentence already says who must settle what."""
    gist = _VOLTAGE_IN_DOUBT if finding.id in _VOLTAGE_IDS else finding.title
    as_it_stands = Opening(finding.wording, gist)
    if finding.missing:
        return _REQUESTS.get(re.sub(r"\[\d+\]", "", finding.missing[0]), as_it_stands)
    return QUESTIONS.get(finding.id, as_it_stands)


def _need(remedies: Sequence[Remedy], measures: Sequence[Measure]) -> Phrase:
    """What the recommended remedy asks for, or else the first in `_NEEDS` of the measures that suffice."""
    recommended = [remedy.kind for remedy in remedies if remedy.recommended]
    kinds = recommended or [measure.kind for measure in measures if measure.suffices]
    return next((need for kind, need in _NEEDS.items() if kind in kinds), phrase("needs protection"))


def _in_a_short_circuit(induction: Induction, finding: Finding) -> Opening:
    """The figures are those of the finding's sentence, since its own may be those of another source."""
    figures = finding.wording.values
    source, where = _source_of(induction, finding)
    if source.fault and source.fault.earth_potential_rise_v:  # that part is not induced
        template = _("A short circuit {where} causes up to {value} V {target}; {limit} V are allowed.")
    else:
        template = _("A short circuit {where} induces up to {value} V {target}; {limit} V are allowed.")
    target = _in(induction.case.target)
    cause = phrase(template, where=where, value=figures["value"], target=target, limit=figures["limit"])
    return Opening(cause, amount(figures["value"], "V"))


def _source_of(induction: Induction, finding: Finding) -> tuple[Source, Phrase]:
    """Returns the source that the finding's sentence names, and the words for where its short circuit is."""
    designator = finding.wording.values["source"]
    source = next(each.source for each in induction.exposures if each.designator == designator)
    where = _on(source)
    if len(induction.exposures) > 1:
        where = Phrase(template="{name} ({element})", values={"name": where, "element": designator})
    return source, where


def _on_pipe_in_a_short_circuit(induction: Induction, finding: Finding) -> Opening:
    figures = finding.wording.values
    _source, where = _source_of(induction, finding)
    template = _(
        "A short circuit {where} gives the pipeline {value} V to soil at km {km}; {limit} V are allowed."
    )
    cause = phrase(template, where=where, value=figures["value"], km=figures["km"], limit=figures["limit"])
    return Opening(cause, amount(figures["value"], "V"))


def _on_pipe_in_normal_operation(induction: Induction, finding: Finding) -> Opening:
    figures = finding.wording.values
    template = _("In normal operation the pipeline has {value} V to soil at km {km}; {limit} V are allowed.")
    return Opening(phrase(template, **figures), amount(figures["value"], "V"))


def _in_normal_operation(induction: Induction, finding: Finding) -> Opening:
    figures = finding.wording.values
    cause = phrase(
        "In normal operation {value} V are induced {target}; {limit} V are allowed.",
        value=figures["value"],
        target=_in(induction.case.target),
        limit=figures["limit"],
    )
    return Opening(cause, amount(figures["value"], "V"))


def _at_a_station(induction: Induction, finding: Finding) -> Opening:
    template = _(
        "Where the cable enters a station, a short circuit causes up to {value} V; {limit} V are allowed."
    )
    figures = finding.wording.values
    return Opening(phrase(template, **figures), amount(figures["value"], "V"))


def _too_noisy(induction: Induction, finding: Finding) -> Opening:
    return Opening(phrase("The measurement shows too much noise in the line."), phrase("too much noise"))


def _too_close(induction: Induction, finding: Finding) -> Opening:
    template = _("The distance to {object} is only {value} m, which is too close.")
    metres = rounded(finding.value or 0, finding.limit)
    cause = phrase(template, object=finding.wording.values["object"], value=metres)
    return Opening(cause, phrase("clearance too small"))


def _on(source: Source) -> Phrase:
    match source.type:
        case "overhead_line":
            kv = source.nominal_kv
            return phrase("on the {kv} kV line", kv=kv) if kv else phrase("on the overhead line")
        case "cable":
            kv = source.nominal_kv
            return phrase("in the {kv} kV cable", kv=kv) if kv else phrase("in the power cable")
        case "railway":
            return phrase("on the railway")
        case _:
            assert_never(source.type)


def _in(target: Target) -> Phrase:
    return phrase("in the pipeline") if target.is_pipeline else phrase("in the telecom line")


# By the id of each finding that can fail.
FAILURES: dict[str, Callable[[Induction, Finding], Opening]] = {
    "fault_emf_equipment": _in_a_short_circuit,
    "fault_emf_persons": _in_a_short_circuit,
    "normal_emf": _in_normal_operation,
    "pipe_fault_voltage": _on_pipe_in_a_short_circuit,
    "pipe_normal_voltage": _on_pipe_in_normal_operation,
    "cable_entry": _at_a_station,
    "noise": _too_noisy,
    "clearance": _too_close,
}
