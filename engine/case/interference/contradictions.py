"""The checks that span several fields of a case. Each field is valid alone when they run.

Most of them hold a guide value to its condition, since a factor that is wrongly applied lowers the voltage.
"""

from collections.abc import Iterator
from typing import TYPE_CHECKING, assert_never

from engine.case.faults import Fault, Path
from engine.case.interference.currents import DoubleEarthFault
from engine.case.interference.guide_values import CABLE_END_EFFECTS, LINE_END_EFFECTS, RAILS
from engine.case.interference.lines import Source, SourceReduction, Target, TargetReduction
from engine.case.interference.pipe_checks import pipe_contradictions
from engine.wording import phrase

if TYPE_CHECKING:
    from engine.case.interference.case import InterferenceCase


def contradictions(case: "InterferenceCase") -> list[Fault]:
    """Returns a fault for each field that another field of the case contradicts."""
    faults = list(_of_soil_and_routes(case))
    for number, source in enumerate(case.sources):
        path = ("sources", number)
        faults += _of_line(source, path)
        faults += _of_currents(source, path)
        faults += _of_source_factors(source, path, case.target)
    faults += _of_target_factors(case)
    faults += pipe_contradictions(case)
    return faults


def _of_soil_and_routes(case: "InterferenceCase") -> Iterator[Fault]:
    if case.soil_measurements and case.soil_ohm_m is not None:
        yield Fault(("soil_ohm_m",), phrase("Give either the soil or its measurements, not both."))
    if case.soil_layers and (case.soil_measurements or case.soil_ohm_m is not None):
        wording = phrase(
            "Give the soil in only one way: as two layers, as one resistivity, or by measurements."
        )
        yield Fault(("soil_layers",), wording)
    if case.target.route is None and any(source.route for source in case.sources):
        yield Fault(("target", "route"), phrase("A source has a route, so the target needs one too."))


def _of_line(source: Source, path: Path) -> Iterator[Fault]:
    if (source.route is None) == (source.sections is None):
        yield Fault((*path, "sections"), phrase("Give either a route or sections."))
    if (source.neutral is None) != source.is_railway:
        wording = phrase("A line or cable needs the treatment of its neutral, and a railway has none.")
        yield Fault((*path, "neutral"), wording)


def _of_currents(source: Source, path: Path) -> Iterator[Fault]:
    """Yields the currents, and what acts on them, that this type of source cannot have."""
    is_overhead = source.type == "overhead_line"
    if _has_operation_of_another_type(source):
        wording = phrase(
            "Diagrams of the operating current are for railways, and phase conductors for others."
        )
        yield Fault((*path, "normal"), wording)
    if source.second_line and not is_overhead:
        wording = phrase("A second line's earth wire counts only beside an overhead line.")
        yield Fault((*path, "second_line"), wording)
    has_fault_diagrams = source.fault and source.fault.diagrams
    if source.station_end_effect and not (is_overhead and source.stations_km and has_fault_diagrams):
        wording = phrase("This needs an overhead line with its stations and fault diagrams.")
        yield Fault((*path, "station_end_effect"), wording)
    if source.is_railway and source.fault and source.fault.three_phase_ka:
        yield Fault((*path, "fault", "three_phase_ka"), phrase("A railway has no three-phase current."))
    if source.double_earth_fault and not _suits(source.double_earth_fault, source):
        wording = phrase("A double earth fault and its end effect must suit the kind of line.")
        yield Fault((*path, "double_earth_fault"), wording)


def _has_operation_of_another_type(source: Source) -> bool:
    if source.normal is None:
        return False
    if source.is_railway:
        return bool(source.normal.phases_m)
    return bool(source.normal.diagrams)


def _suits(double: DoubleEarthFault, source: Source) -> bool:
    match source.type:
        case "overhead_line":
            return double.end_effect is None or double.end_effect in LINE_END_EFFECTS
        case "cable":
            return double.end_effect is None or double.end_effect in CABLE_END_EFFECTS
        case "railway":
            return False
        case _:
            assert_never(source.type)


def _of_source_factors(source: Source, path: Path, target: Target) -> Iterator[Fault]:
    if source.return_conductor and not (source.is_railway and _has_only_guide_rails(source)):
        wording = phrase("A return conductor counts only on a railway whose rails are a guide value.")
        yield Fault((*path, "return_conductor"), wording)
    for place, factors in _source_factors(source, path):
        if isinstance(factors.earth_wire, str) and source.type != "overhead_line":
            wording = phrase("The guide values for earth wires are for overhead lines.")
            yield Fault((*place, "earth_wire"), wording)
        if isinstance(factors.rails, str) and not _guide_rails_hold(factors.rails, source, target):
            wording = phrase(
                "This guide value holds only for an electrified railway's own rails, or beside rails."
            )
            yield Fault((*place, "rails"), wording)


def _has_only_guide_rails(source: Source) -> bool:
    rails = [factors.rails for factors in source.reductions if factors.rails is not None]
    return bool(rails) and all(isinstance(each, str) for each in rails)


def _guide_rails_hold(name: str, source: Source, target: Target) -> bool:
    return RAILS[name].is_electrified if source.is_railway else target.beside_rails


def _of_target_factors(case: "InterferenceCase") -> Iterator[Fault]:
    """A factor of 1 reduces nothing, and is accepted anywhere: in a table it stands for “none”."""
    has_pipe = case.target.is_pipeline and case.target.pipe is not None
    no_sheath = phrase("A pipe has no sheath that screens it, so leave this out.")
    if has_pipe and case.target.sheath_curve:
        yield Fault(("target", "sheath_curve"), no_sheath)
    for place, factors in _target_factors(case):
        if has_pipe and factors.sheath not in (None, 1):
            yield Fault((*place, "sheath"), no_sheath)
        if case.soil_layers and factors.environment not in (None, 1):
            wording = phrase(
                "An environment factor already holds the real soil, so it cannot be used with two layers."
            )
            yield Fault((*place, "environment"), wording)
        elif isinstance(factors.environment, str) and not case.has_standard_soil:
            wording = phrase(
                "A guide value for the environment holds only with the standard soil, which it corrects."
            )
            yield Fault((*place, "environment"), wording)
        if factors.sheath is not None and case.target.sheath_curve:
            yield Fault((*place, "sheath"), phrase("Give either the sheath's factor or its curve, not both."))


def _source_factors(source: Source, path: Path) -> Iterator[tuple[Path, SourceReduction]]:
    """Yields each set of factors that is given for the source, with its path."""
    if source.reduction:
        yield (*path, "reduction"), source.reduction
    for number, stretch in enumerate(source.stretches):
        yield (*path, "stretches", number), stretch
    for number, section in enumerate(source.sections or ()):
        if section.reduction:
            yield (*path, "sections", number, "reduction"), section.reduction


def _target_factors(case: "InterferenceCase") -> Iterator[tuple[Path, TargetReduction]]:
    """Yields each set of factors that is given for the target, with its path."""
    if case.target.reduction:
        yield ("target", "reduction"), case.target.reduction
    for number, stretch in enumerate(case.target.stretches):
        yield ("target", "stretches", number), stretch
    for source_number, source in enumerate(case.sources):
        for number, section in enumerate(source.sections or ()):
            if section.reduction:
                yield ("sources", source_number, "sections", number, "reduction"), section.reduction
