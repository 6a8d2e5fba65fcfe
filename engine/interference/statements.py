"""The applicant's statements: those that the study contradicts, and those on which a report rests."""

from collections.abc import Iterator

from engine.case.faults import Fault, Path
from engine.case.interference.case import InterferenceCase
from engine.case.interference.guide_values import ENVIRONMENTS, is_railway_frequency
from engine.case.interference.lines import Source, SourceReduction
from engine.interference.limits import open_country
from engine.interference.rules.clearance import against_nothing_near, are_examined
from engine.report.document import Report
from engine.wording import Phrase, phrase
from engine.wording import mark as _


def contradictions(case: InterferenceCase) -> list[Fault]:
    """A fault at each statement that the rest of the study contradicts. The engine accepts such a case."""
    target, faults = case.target, []
    if target.urban and (environment := open_country(case)):
        template = _(
            "The environment is given as “{environment}”, which is no town. Remove this tick, or correct "
            "the environment."
        )
        label = Phrase(template=ENVIRONMENTS[environment][0])
        faults.append(Fault(("target", "urban"), phrase(template, environment=label)))
    for name in ("serves_pipeline", "unbalanced_signalling"):
        if target.type == "pipeline" and getattr(target, name):
            wording = phrase("This is for a telecom line, but the target is a pipeline. Remove this tick.")
            faults.append(Fault(("target", name), wording))
    for number, source in enumerate(case.sources):
        if source.nothing_near and (objection := against_nothing_near(source)):
            faults.append(Fault(("sources", number, "nothing_near"), objection))
    return faults


def used(case: InterferenceCase, report: Report) -> list[Path]:
    """The paths of the statements on which the report rests. None of them is contradicted."""
    paths: list[Path] = [("target", name) for name in _of_target(case, report)]
    if case.squares_add and _has_circuits_to_add(case):
        paths.append(("squares_add",))
    for number, source in enumerate(case.sources):
        paths += [("sources", number, name) for name in _of_source(case, source)]
    contradicted = [fault.path for fault in contradictions(case)]
    return [path for path in paths if path not in contradicted]


def _of_target(case: InterferenceCase, report: Report) -> Iterator[str]:
    target = case.target
    power_lines = [each for each in case.sources if each.type != "railway"]
    matters = {
        # These two set the distance within which every source is examined.
        "urban": True,
        "long_distance": True,
        "beside_rails": any(isinstance(each.rails, str) for line in power_lines for each in _factors(line)),
        "serves_pipeline": any(
            each.fault and not is_railway_frequency(each.frequency_hz) for each in power_lines
        ),
        "unbalanced_signalling": any(each.id == "normal_emf" and each.limit for each in report.findings),
    }
    return (name for name, does_matter in matters.items() if does_matter and getattr(target, name))


def _has_circuits_to_add(case: InterferenceCase) -> bool:
    """Whether two three-phase circuits of one frequency have a voltage in normal operation."""
    frequencies = [
        is_railway_frequency(each.frequency_hz)
        for each in case.sources
        if each.type != "railway" and each.normal
        if each.normal.phases_m or each.normal.measured_v is not None
    ]
    return len(frequencies) > len(set(frequencies))


def _of_source(case: InterferenceCase, source: Source) -> Iterator[str]:
    if source.nothing_near and are_examined(source, case.target):
        yield "nothing_near"
    if source.return_conductor and (source.fault or source.normal):
        yield "return_conductor"
    if source.station_end_effect and any(each.earth_wire not in (None, 1) for each in _factors(source)):
        yield "station_end_effect"
    if source.second_line and (source.fault or source.double_earth_fault):
        yield "second_line"


def _factors(source: Source) -> list[SourceReduction]:
    of_sections = [section.reduction for section in source.sections or ()]
    return [each for each in (source.reduction, *source.stretches, *of_sections) if each]
