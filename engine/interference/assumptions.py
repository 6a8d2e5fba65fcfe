"""The defaults that an assessment used, and what it took to be absent.

Each assumption names the fields with which the case could say otherwise. No `pass` may rest on an absence
that is not listed here.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple, assert_never

from engine.case.fields import unit_of
from engine.case.interference.case import SoilLayers
from engine.case.interference.currents import NormalOperation, ShortCircuit
from engine.case.interference.lines import Source, Target
from engine.case.interference.pipe import PIPE_MATERIALS, Pipe
from engine.interference import clearances, diagrams, limits, scope
from engine.interference.exposure import Exposure
from engine.interference.guessed_inputs import GUESSED_HEIGHT_M, needs_guessed_height
from engine.interference.induction import Induction
from engine.interference.routes import middle_degrees
from engine.report.document import Assumption
from engine.wording import Phrase, joined, phrase, rounded
from engine.wording import mark as _


class _Assumed(NamedTuple):
    wording: Phrase
    paths: list[str]


def _assumed(wording: Phrase, *paths: str) -> _Assumed:
    return _Assumed(wording, list(paths))


def assumptions_of(induction: Induction) -> list[Assumption]:
    """Returns the assumptions about the target, then those about the whole case, then those about sources."""
    assumed = [*_of_target(induction), *_of_case(induction), *_of_sources(induction)]
    return [Assumption(message=wording.render(), wording=wording, paths=paths) for wording, paths in assumed]


def no_feeding_through(exposure: Exposure) -> Iterator[Phrase]:
    """Yields a sentence for each substation at which a short-circuit diagram begins."""
    for km in dict.fromkeys(diagrams.sole_stations_km(exposure.source)):
        yield phrase("No other substation is taken to feed a fault through the one at km {km}.", km=km)


def _of_target(induction: Induction) -> Iterator[_Assumed]:
    case = induction.case
    target = case.target
    route = induction.exposures[0].target_route
    middle = middle_degrees(case)
    if route and middle is not None:
        # A reader can tell from this whether the route was read in the right coordinate system.
        longitude, latitude = middle
        wording = phrase(
            "The target is {km} km long, around latitude {latitude}° and longitude {longitude}°.",
            km=rounded(route.length_km, digits=4),
            latitude=round(latitude, 3),
            longitude=round(longitude, 3),
        )
        yield _assumed(wording)
    if "height_m" not in target.model_fields_set:
        yield _assumed(phrase("The target is taken to lie at ground level."), "target.height_m")
    if target.is_pipeline:
        template = _(
            "Beside a pipe, lines must be examined at any distance (this choice is ours), and their diagrams "
            "must cover all that lies within {covered} m."
        )
        yield _assumed(phrase(template, covered=scope.examined_within_m(case)), "target.urban")
    elif not scope.is_urban(case):
        template = _("The surroundings are taken to be rural, so lines within {distance} m must be examined.")
        yield _assumed(phrase(template, distance=scope.examined_within_m(case)), "target.urban")
    if not target.long_distance:
        yield _assumed(phrase("The target is taken to be no long-distance line."), "target.long_distance")
    match target.type:
        case "telecom":
            yield from _of_telecom_line(target)
        case "pipeline":
            yield from _of_pipeline(target)
        case _:
            assert_never(target.type)


def _of_telecom_line(target: Target) -> Iterator[_Assumed]:
    if not target.unbalanced_signalling:
        yield _assumed(
            phrase("No equipment is taken to signal against earth."), "target.unbalanced_signalling"
        )
    if target.noise_mv is None and target.weighted_longitudinal_mv is None:
        wording = phrase("Noise was not measured, so it is not judged.")
        yield _assumed(wording, "target.noise_mv", "target.weighted_longitudinal_mv")


def _of_pipeline(target: Target) -> Iterator[_Assumed]:
    if target.pipe:
        yield from _of_pipe(target.pipe)
    else:
        wording = phrase(
            "The greatest EMF between two places stands in for the pipe's voltage to soil. A pipe longer "
            "than {km} km passes only up to a fifth of the limit (this choice is ours).",
            km=limits.SHORT_PIPE_KM,
        )
        yield _assumed(wording, "target.pipe")
    if not target.route and target.length_km is None:
        yield _assumed(phrase("The pipe is taken to be no longer than its sections."), "target.length_km")
    if target.corrosion_limit_v is None:
        wording = phrase("The operator has set no limit against corrosion, so it is not judged.")
        yield _assumed(wording, "target.corrosion_limit_v")


def _of_pipe(pipe: Pipe) -> Iterator[_Assumed]:
    wording = phrase(
        "The pipe is calculated as a line that leaks through its coating, which is the same all along. This "
        "model is a derivation of ours, and not that of TE 7. The limits are the operator's."
    )
    yield _assumed(wording)
    unset = [name for name in PIPE_MATERIALS if name not in pipe.model_fields_set]
    if unset:
        values = [_material(pipe, name) for name in unset]
        wording = phrase("These usual values are taken for the pipe: {values}.", values=values)
        yield _assumed(wording, *(f"target.pipe.{name}" for name in unset))
    if "continues" in (pipe.start, pipe.end):
        wording = phrase(
            "Beyond an end that goes on, the pipe is taken to stay the same, with nothing induced in it."
        )
        yield _assumed(wording)
    if not pipe.earths:
        yield _assumed(phrase("The pipe is taken to have no earthing point."), "target.pipe.earths")
    if not pipe.joints_km:
        wording = phrase("The pipe is taken to have no insulating joint between its ends.")
        yield _assumed(wording, "target.pipe.joints_km")


def _material(pipe: Pipe, name: str) -> Phrase:
    label = Phrase(template=Pipe.model_fields[name].title or "")
    value = Phrase(template=f"{{value}} {unit_of(name)}".strip(), values={"value": getattr(pipe, name)})
    return joined([label, value])


def _of_case(induction: Induction) -> Iterator[_Assumed]:
    case = induction.case
    if "method" not in case.model_fields_set and any(source.route for source in case.sources):
        yield _assumed(phrase("The verdict rests on sections, as in TE 1."), "method")
    yield from _of_factors(induction)
    yield from _of_measurements(induction)
    yield from _of_reach(induction)
    if len(induction.operating) > 1:
        wording = phrase(
            "In normal operation, railways and different frequencies add as squares. Three-phase circuits "
            "add {how}.",
            how=phrase("as squares") if case.squares_add else phrase("by magnitude"),
        )
        yield _assumed(wording, "squares_add")


def _of_factors(induction: Induction) -> Iterator[_Assumed]:
    case = induction.case
    has_no_factor = all(reduction.sheath is None for reduction in case.target_reductions)
    # With a pipe's data, a case can have neither a sheath nor a measurement.
    if has_no_factor and not case.target.sheath_curve and not case.target.pipe:
        yield _assumed(phrase("The target is taken to have no sheath that screens."), "target.sheath_curve")
    paths = [f"target.{name}" for name in _unset_factor_fields(case.target)]
    for exposure in induction.exposures:
        paths += map(exposure.path, _unset_factor_fields(exposure.source))
    wording = phrase(
        "A reduction factor holds all along unless a part has its own, and is 1 if none is given."
    )
    yield _assumed(wording, *paths)


def _unset_factor_fields(line: Source | Target) -> list[str]:
    return [name for name in ("reduction", "stretches") if not getattr(line, name)]


def _of_measurements(induction: Induction) -> Iterator[_Assumed]:
    unmeasured = []
    for exposure in induction.exposures:
        for name, currents in _given_currents(exposure.source).items():
            if currents.measured_v is None:
                unmeasured.append(exposure.path(f"{name}.measured_v"))
    if unmeasured and not induction.case.target.pipe:
        yield _assumed(phrase("Where no voltage was measured, the calculated one is judged."), *unmeasured)


def _of_reach(induction: Induction) -> Iterator[_Assumed]:
    examined = [exposure for exposure in induction.exposures if _has_examined_clearances(exposure)]
    if any(not clearances.are_stated_kept(exposure.source) for exposure in examined):
        wording = phrase(
            "Masts and tracks are taken to reach {mast} m beyond a route, and stations {station} m (this "
            "choice is ours).",
            mast=clearances.MAST_REACH_M,
            station=clearances.STATION_REACH_M,
        )
        yield _assumed(wording, *(exposure.path("clearances") for exposure in examined))


def _of_sources(induction: Induction) -> Iterator[_Assumed]:
    """Sources of which the same is assumed share a sentence, which begins with their designators."""
    wordings: dict[str, Phrase] = {}
    designators: dict[str, list[str]] = defaultdict(list)
    paths: dict[str, list[str]] = defaultdict(list)
    for exposure in induction.exposures:
        for assumed in _of_source(induction, exposure):
            text = assumed.wording.render()
            wordings[text] = assumed.wording
            designators[text].append(exposure.designator)
            paths[text] += assumed.paths
    for text, wording in wordings.items():
        named = phrase("{elements}: {default}", elements=", ".join(designators[text]), default=wording)
        yield _assumed(named, *dict.fromkeys(paths[text]))


def _of_source(induction: Induction, exposure: Exposure) -> Iterator[_Assumed]:
    case = induction.case
    soil = exposure.soil
    if (
        not isinstance(case.soil_ohm_m, float)
        and not case.soil_measurements
        and not isinstance(soil, SoilLayers)
    ):
        yield _assumed(phrase("The soil is taken as {soil} Ω·m.", soil=soil), "soil_ohm_m", "soil_layers")
    # These name their fields from the source, and not from the case.
    own = [
        *_of_coupling(exposure),
        *_of_unexamined(induction, exposure),
        *_of_diagrams(exposure),
        *_of_potential_rise(exposure),
        *_of_source_beside_pipe(exposure),
        *_of_start(exposure.source),
        *_of_absent(exposure),
    ]
    for wording, fields in own:
        yield _assumed(wording, *map(exposure.path, fields))


def _of_coupling(exposure: Exposure) -> Iterator[_Assumed]:
    source = exposure.source
    if exposure.route:
        wording = phrase(
            "Its route is {km} km long, and no distance from it counts as under {least} m.",
            km=rounded(exposure.route.length_km, digits=4),
            least=exposure.least_m,
        )
        yield _assumed(wording, "least_distance_m")
    elif exposure.case.method == "integral":
        yield _assumed(phrase("Sections have no shape, so they are calculated as in TE 1."))
    if exposure.route and exposure.height_m is None:
        if source.type == "cable":
            yield _assumed(phrase("The cable is taken to lie 1 m deep (this choice is ours)."), "height_m")
        wording = phrase("Without its height, the integral takes both lines to lie at ground level.")
        yield _assumed(wording, "height_m")
    if source.fault and needs_guessed_height(exposure):
        template = _("A fault is also tried with its conductors {height} m high (this choice is ours).")
        yield _assumed(phrase(template, height=GUESSED_HEIGHT_M), "height_m")
    if not source.reductions:
        yield _assumed(phrase("No earth wire, rails or sheath are taken to reduce its field."), "reduction")


def _of_unexamined(induction: Induction, exposure: Exposure) -> Iterator[_Assumed]:
    """Yields why a short circuit or normal operation may be left out."""
    source = exposure.source
    if source.fault is None:
        if not scope.short_circuit_must_be_examined(exposure):
            yield _assumed(phrase("No fault is given, and TE 3 asks for none to be examined."), "fault")
        if scope.is_under_criterion_4(source) and not induction.case.target.is_pipeline:
            wording = phrase(
                "Criterion 4 is tried at {current} kA.", current=scope.ASSUMED_TEMPORARY_FAULT_KA
            )
            yield _assumed(wording, "fault")
    if exposure not in induction.operating and not scope.normal_must_be_examined(exposure):
        wording = phrase("Its normal operation is not calculated, and TE 3 does not ask for that.")
        yield _assumed(wording, "normal.phases_m" if source.normal else "normal")
    if source.normal is None and (source.type == "overhead_line" or scope.is_under_criterion_1(exposure)):
        wording = phrase("Criterion 1 is tried at {current} kA.", current=scope.ASSUMED_OPERATING_KA)
        yield _assumed(wording, "normal")


def _of_diagrams(exposure: Exposure) -> Iterator[_Assumed]:
    source = exposure.source
    absent_diagrams = []
    for name, currents in _given_currents(source).items():
        if len(currents.diagrams) == 1:
            absent_diagrams.append(f"{name}.from_end" if currents.from_start else f"{name}.from_start")
    if absent_diagrams:
        yield _assumed(phrase("It is taken to be fed from one end only."), *absent_diagrams)
    for wording in no_feeding_through(exposure):
        yield _assumed(wording, "fault")
    if source.fault and diagrams.past_the_stretch(exposure, source.fault):
        wording = phrase("A fault up to 3 km past the stretch is tried with the diagram's last current.")
        yield _assumed(wording, "fault")
    continued = []
    if source.fault and diagrams.along_the_target(exposure, source.fault):
        continued.append("fault")
    if source.normal and diagrams.along_the_target(exposure, source.normal):
        continued.append("normal")
    if continued:
        wording = phrase(
            "Where the target goes on beyond a diagram, its last current is tried (this choice is ours)."
        )
        yield _assumed(wording, *continued)


def _of_source_beside_pipe(exposure: Exposure) -> Iterator[_Assumed]:
    source = exposure.source
    if exposure.case.target.pipe is None:
        return
    if source.sections:
        wording = phrase(
            "Its sections are taken to follow one another from km 0 of the pipe, each as long as typed."
        )
        yield _assumed(wording)
    if source.fault and not source.fault.diagrams:
        wording = phrase(
            "Its fault current flows along all of it, and is also tried up to each place beside the pipe "
            "(this choice is ours)."
        )
        yield _assumed(wording)
    if source.is_railway and source.normal:
        wording = phrase(
            "Its traction current is also tried up to each place beside the pipe (this choice is ours)."
        )
        yield _assumed(wording)
    if source.is_railway and any(len(each.diagrams) == 2 for each in _given_currents(source).values()):
        yield _assumed(phrase("Its two directions of feeding are also tried together (this choice is ours)."))


def _of_potential_rise(exposure: Exposure) -> Iterator[_Assumed]:
    source = exposure.source
    if not (source.fault and source.fault.earth_potential_rise_v):
        return
    if exposure.case.target.pipe:
        yield _assumed(
            phrase("The earth potential rise is added in full to the voltage at every place of the pipe.")
        )
    elif source.fault.potential_angle_deg is None:
        wording = phrase("The earth potential rise is taken to be in phase with the induced voltage.")
        yield _assumed(wording, "fault.potential_angle_deg")
    else:
        wording = phrase(
            "The earth potential rise and the induced voltage are also judged alone (this choice is ours)."
        )
        yield _assumed(wording)


def _of_start(source: Source) -> Iterator[_Assumed]:
    has_diagrams = any(currents.diagrams for currents in _given_currents(source).values())
    place_matters = has_diagrams or source.stations_km
    if place_matters and source.sections and "start_km" not in source.model_fields_set:
        yield _assumed(phrase("The sections are taken to begin at km 0 of the diagrams."), "start_km")


def _of_absent(exposure: Exposure) -> Iterator[_Assumed]:
    """Yields what could raise the result, and is taken not to exist since the case does not give it."""
    source = exposure.source
    normal = source.normal
    clearances_are_examined = _has_examined_clearances(exposure)
    if source.fault and source.fault.earth_potential_rise_v is None:
        wording = phrase("The target is taken to pick up no earth potential rise.")
        yield _assumed(wording, "fault.earth_potential_rise_v")
    if not source.cable_entry:
        yield _assumed(phrase("The target is taken to enter none of its stations."), "cable_entry")
    if source.type == "overhead_line" and normal and normal.phases_m and not normal.earth_wires:
        yield _assumed(phrase("In normal operation it is taken to have no earth wire."), "normal.earth_wires")
    if not source.stations_km and (clearances_are_examined or source.is_railway):
        yield _assumed(phrase("No station is taken to lie between its ends."), "stations_km")
    if clearances_are_examined and clearances.are_stated_kept(source):
        yield _assumed(phrase("Clearances that are not given are taken to be kept, as stated."), "clearances")
    if not clearances_are_examined and not source.clearances:
        yield _assumed(
            phrase("No clearances are given, and TE 3 asks for none to be examined."), "clearances"
        )


def _has_examined_clearances(exposure: Exposure) -> bool:
    return scope.clearances_must_be_examined(exposure.source, exposure.case.target)


def _given_currents(source: Source) -> dict[str, ShortCircuit | NormalOperation]:
    """Returns the source's short circuit and normal operation by their fields, as far as they are given."""
    by_field: dict[str, ShortCircuit | NormalOperation | None] = {
        "fault": source.fault,
        "normal": source.normal,
    }
    return {name: currents for name, currents in by_field.items() if currents}
