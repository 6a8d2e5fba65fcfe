"""The applicant's statements: those that the case contradicts, and those on which a report rests."""

from collections.abc import Iterator

from engine.case.faults import Fault, Path
from engine.case.interference.case import InterferenceCase
from engine.case.interference.guide_values import ENVIRONMENTS, is_railway_frequency
from engine.case.interference.lines import Source
from engine.interference import scope
from engine.interference.clearances import against_nothing_near
from engine.interference.voltages import has_normal_voltage
from engine.report.document import Report
from engine.wording import Phrase, phrase


def contradictions(case: InterferenceCase) -> list[Fault]:
    """Returns a fault at each statement that the rest of the case contradicts."""
    target = case.target
    faults = []
    if target.urban and (environment := scope.open_country(case)):
        wording = phrase(
            "The environment is given as “{environment}”, which is no town. Remove this tick, or correct "
            "the environment.",
            environment=Phrase(template=ENVIRONMENTS[environment].label),
        )
        faults.append(Fault(("target", "urban"), wording))
    for name in ("serves_pipeline", "unbalanced_signalling"):
        if target.is_pipeline and getattr(target, name):
            wording = phrase("This is for a telecom line, but the target is a pipeline. Remove this tick.")
            faults.append(Fault(("target", name), wording))
    for number, source in enumerate(case.sources):
        if source.nothing_near and (objection := against_nothing_near(source)):
            faults.append(Fault(("sources", number, "nothing_near"), objection))
    return faults


def used(case: InterferenceCase, report: Report) -> list[Path]:
    """Returns the paths of the statements on which the report rests. None of them is contradicted."""
    paths: list[Path] = [("target", name) for name in _used_of_target(case, report)]
    if case.squares_add and _has_circuits_to_add(case):
        paths.append(("squares_add",))
    for number, source in enumerate(case.sources):
        paths += [("sources", number, name) for name in _used_of_source(case, source)]
    contradicted = [fault.path for fault in contradictions(case)]
    return [path for path in paths if path not in contradicted]


def _used_of_target(case: InterferenceCase, report: Report) -> Iterator[str]:
    target = case.target
    power_lines = [source for source in case.sources if not source.is_railway]
    # These two set the distance within which every source is examined.
    if target.urban:
        yield "urban"
    if target.long_distance:
        yield "long_distance"
    if target.beside_rails and any(map(_has_guide_rails, power_lines)):
        yield "beside_rails"
    # It grants the expectation factor.
    if target.serves_pipeline and any(map(_has_short_circuit_at_50_hz, power_lines)):
        yield "serves_pipeline"
    judges_normal_operation = any(found.id == "normal_emf" and found.limit for found in report.findings)
    if target.unbalanced_signalling and judges_normal_operation:
        yield "unbalanced_signalling"


def _has_guide_rails(source: Source) -> bool:
    return any(isinstance(reduction.rails, str) for reduction in source.reductions)


def _has_short_circuit_at_50_hz(source: Source) -> bool:
    return source.fault is not None and not is_railway_frequency(source.frequency_hz)


def _has_circuits_to_add(case: InterferenceCase) -> bool:
    """Whether two three-phase circuits of one frequency have a voltage in normal operation."""
    circuits = [source for source in case.sources if not source.is_railway and has_normal_voltage(source)]
    at_16_7_hz = sum(is_railway_frequency(source.frequency_hz) for source in circuits)
    at_50_hz = len(circuits) - at_16_7_hz
    return at_16_7_hz > 1 or at_50_hz > 1


def _used_of_source(case: InterferenceCase, source: Source) -> Iterator[str]:
    if source.nothing_near and scope.clearances_must_be_examined(source, case.target):
        yield "nothing_near"
    if source.return_conductor and (source.fault or source.normal):
        yield "return_conductor"
    has_earth_wire = any(reduction.earth_wire not in (None, 1) for reduction in source.reductions)
    if source.station_end_effect and has_earth_wire:
        yield "station_end_effect"
    if source.second_line and (source.fault or source.double_earth_fault):
        yield "second_line"
