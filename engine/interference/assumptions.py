"""The defaults that a study used, and what it took to be absent. Each names the fields that would say."""

from collections import defaultdict
from collections.abc import Iterator

from engine.interference import diagrams, limits
from engine.interference.exposure import Exposure, middle_degrees
from engine.interference.induction import Induction
from engine.interference.rules import clearance
from engine.interference.worst_guesses import TRIAL_HEIGHT_M, needs_height_trial
from engine.report.document import Assumption
from engine.wording import Phrase, phrase, rounded
from engine.wording import mark as _

_Assumed = tuple[Phrase, list[str]]


def assumptions_of(study: Induction) -> Iterator[Assumption]:
    """Those about the whole case, then those about the sources."""
    for wording, paths in (*_of_target(study), *_of_case(study), *_of_sources(study)):
        yield Assumption(message=wording.render(), wording=wording, paths=paths)


def _of_sources(study: Induction) -> Iterator[_Assumed]:
    """Sources of which the same is assumed share a sentence."""
    wordings: dict[str, Phrase] = {}
    designators: dict[str, list[str]] = defaultdict(list)
    paths: dict[str, list[str]] = defaultdict(list)
    for exposure in study.exposures:
        for wording, fields in (*_of_coupling(exposure), *_of_currents(study, exposure), *_absent(exposure)):
            text = wording.render()
            wordings[text] = wording
            designators[text].append(exposure.designator)
            paths[text] += [each if each == "soil_ohm_m" else exposure.path(each) for each in fields]
    for text, wording in wordings.items():
        named = phrase("{elements}: {default}", elements=", ".join(designators[text]), default=wording)
        yield named, list(dict.fromkeys(paths[text]))


def no_feeding_through(exposure: Exposure) -> Iterator[Phrase]:
    """For each substation at which a fault diagram begins."""
    for km in dict.fromkeys(diagrams.sole_stations_km(exposure.source)):
        yield phrase("No other substation is taken to feed a fault through the one at km {km}.", km=km)


def _of_target(study: Induction) -> Iterator[_Assumed]:
    target = study.case.target
    if (route := study.exposures[0].target_route) and (middle := middle_degrees(study.case)) is not None:
        wording = phrase(
            "The target is {km} km long, around latitude {latitude}° and longitude {longitude}°.",
            km=rounded(route.length_m / 1000, digits=4),
            latitude=round(middle[1], 3),
            longitude=round(middle[0], 3),
        )
        yield wording, []
    if "height_m" not in target.model_fields_set:
        yield phrase("The target is taken to lie at ground level."), ["target.height_m"]
    within_m = limits.examined_within_m(study.case)
    if not limits.is_urban(study.case):
        template = _("The surroundings are taken to be rural, so lines within {distance} m must be examined.")
        yield phrase(template, distance=within_m), ["target.urban"]
    if not target.long_distance:
        yield phrase("The target is taken to be no long-distance line."), ["target.long_distance"]
    if target.type == "pipeline":
        wording = phrase(
            "The greatest EMF between two places stands in for the pipe's voltage to soil. A pipe longer "
            "than {km} km passes only up to a fifth of the limit (this choice is ours).",
            km=limits.SHORT_PIPE_KM,
        )
        yield wording, []
    elif not target.unbalanced_signalling:
        yield phrase("No equipment is taken to signal against earth."), ["target.unbalanced_signalling"]
    if target.type == "telecom" and target.noise_mv is None and target.weighted_longitudinal_mv is None:
        paths = ["target.noise_mv", "target.weighted_longitudinal_mv"]
        yield phrase("Noise was not measured, so it is not judged."), paths
    is_typed = not any(each.route for each in study.exposures) and not target.route
    if target.type == "pipeline" and is_typed and target.length_km is None:
        yield phrase("The pipe is taken to be no longer than its sections."), ["target.length_km"]


def _of_case(study: Induction) -> Iterator[_Assumed]:
    case = study.case
    if "method" not in case.model_fields_set and any(each.route for each in study.exposures):
        yield phrase("The verdict rests on sections, as in TE 1."), ["method"]
    yield from _of_factors(study)
    unmeasured = [
        each.path(f"{name}.measured_v")
        for each in study.exposures
        for name, currents in (("fault", each.source.fault), ("normal", each.source.normal))
        if currents and currents.measured_v is None
    ]
    if unmeasured:
        yield phrase("Where no voltage was measured, the calculated one is judged."), unmeasured
    if any(
        clearance.must_be_examined(each) and not clearance.are_stated_kept(each.source)
        for each in study.exposures
    ):
        wording = phrase(
            "Masts and tracks are taken to reach {mast} m beyond a route, and stations {station} m (this "
            "choice is ours).",
            mast=clearance.MAST_REACH_M,
            station=clearance.STATION_REACH_M,
        )
        yield (
            wording,
            [each.path("clearances") for each in study.exposures if clearance.must_be_examined(each)],
        )
    if len(study.normals) > 1:
        wording = phrase(
            "In normal operation, railways and different frequencies add as squares. Three-phase circuits "
            "add {how}.",
            how=phrase("as squares") if case.squares_add else phrase("by magnitude"),
        )
        yield wording, ["squares_add"]


def _of_factors(study: Induction) -> Iterator[_Assumed]:
    target = study.case.target
    typed = [each.reduction for source in study.case.sources for each in source.sections or ()]
    given = [each for each in (target.reduction, *target.stretches, *typed) if each]
    if not target.sheath_curve and all(each.sheath is None for each in given):
        yield phrase("The target is taken to have no sheath that screens."), ["target.sheath_curve"]
    lines = {"target.": target, **{each.path(""): each.source for each in study.exposures}}
    paths = [
        place + name
        for place, line in lines.items()
        for name in ("reduction", "stretches")
        if not getattr(line, name)
    ]
    yield (
        phrase("A reduction factor holds all along unless a part has its own, and is 1 if none is given."),
        paths,
    )


def _of_coupling(exposure: Exposure) -> Iterator[_Assumed]:
    case, source = exposure.case, exposure.source
    if not isinstance(case.soil_ohm_m, float) and not case.soil_measurements:
        yield phrase("The soil is taken as {soil} Ω·m.", soil=exposure.soil_ohm_m), ["soil_ohm_m"]
    if exposure.route:
        wording = phrase(
            "Its route is {km} km long, and no distance from it counts as under {least} m.",
            km=rounded(exposure.route.length_m / 1000, digits=4),
            least=exposure.least_m,
        )
        yield wording, ["least_distance_m"]
    elif case.method == "integral":
        yield phrase("Sections have no shape, so they are calculated as in TE 1."), []
    if exposure.route and exposure.height_m is None:
        if source.type == "cable":
            yield phrase("The cable is taken to lie 1 m deep (this choice is ours)."), ["height_m"]
        yield (
            phrase("Without its height, the integral takes both lines to lie at ground level."),
            ["height_m"],
        )
    if source.fault and needs_height_trial(exposure):
        template = _("A fault is also tried with its conductors {height} m high (this choice is ours).")
        yield phrase(template, height=TRIAL_HEIGHT_M), ["height_m"]
    if not (source.reduction or source.stretches or any(each.reduction for each in source.sections or ())):
        yield phrase("No earth wire, rails or sheath are taken to reduce its field."), ["reduction"]


def _of_currents(study: Induction, exposure: Exposure) -> Iterator[_Assumed]:
    source, fault, normal = exposure.source, exposure.source.fault, exposure.source.normal
    if fault is None and not limits.fault_must_be_examined(exposure):
        yield phrase("No fault is given, and TE 3 asks for none to be examined."), ["fault"]
    if fault is None and limits.is_under_criterion_4(exposure):
        template = _("Criterion 4 is tried at {current} kA.")
        yield phrase(template, current=limits.ASSUMED_TEMPORARY_FAULT_KA), ["fault"]
    if exposure not in study.normals and not limits.normal_must_be_examined(exposure):
        wording = phrase("Its normal operation is not calculated, and TE 3 does not ask for that.")
        yield wording, ["normal.phases_m" if normal else "normal"]
    if normal is None and source.type == "overhead_line":
        yield phrase("Criterion 1 is tried at {current} kA.", current=limits.ASSUMED_OPERATING_KA), ["normal"]
    given = {name: each for name, each in (("fault", fault), ("normal", normal)) if each and each.diagrams}
    one_sided = [
        f"{name}.{side}"
        for name, each in given.items()
        for side in diagrams.DIRECTIONS
        if not getattr(each, side)
    ]
    if one_sided:
        yield phrase("It is taken to be fed from one end only."), one_sided
    for wording in no_feeding_through(exposure):
        yield wording, ["fault"]
    if fault and diagrams.past_the_stretch(exposure, fault):
        yield (
            phrase("A fault up to 3 km past the stretch is tried with the diagram's last current."),
            ["fault"],
        )
    short_fault = ["fault"] if fault and diagrams.along_the_target(exposure, fault) else []
    short_normal = ["normal"] if normal and diagrams.along_the_target(exposure, normal) else []
    if short_fault or short_normal:
        wording = phrase(
            "Where the target goes on beyond a diagram, its last current is tried (this choice is ours)."
        )
        yield wording, short_fault + short_normal
    if fault and fault.earth_potential_rise_v and fault.potential_angle_deg is None:
        wording = phrase("The earth potential rise is taken to be in phase with the induced voltage.")
        yield wording, ["fault.potential_angle_deg"]
    elif fault and fault.earth_potential_rise_v:
        wording = phrase(
            "The earth potential rise and the induced voltage are also judged alone (this choice is ours)."
        )
        yield wording, []
    if (given or source.stations_km) and source.sections and "start_km" not in source.model_fields_set:
        yield phrase("The sections are taken to begin at km 0 of the diagrams."), ["start_km"]


def _absent(exposure: Exposure) -> Iterator[_Assumed]:
    """What could raise the result, and is taken not to exist since the case does not give it."""
    source, fault, normal = exposure.source, exposure.source.fault, exposure.source.normal
    if fault and fault.earth_potential_rise_v is None:
        yield (
            phrase("The target is taken to pick up no earth potential rise."),
            ["fault.earth_potential_rise_v"],
        )
    if not source.cable_entry:
        yield phrase("The target is taken to enter none of its stations."), ["cable_entry"]
    if normal and normal.phases_m and not normal.earth_wires and source.type == "overhead_line":
        yield phrase("In normal operation it is taken to have no earth wire."), ["normal.earth_wires"]
    if not source.stations_km and (clearance.must_be_examined(exposure) or source.type == "railway"):
        yield phrase("No station is taken to lie between its ends."), ["stations_km"]
    if clearance.are_stated_kept(source) and clearance.must_be_examined(exposure):
        yield phrase("Clearances that are not given are taken to be kept, as stated."), ["clearances"]
    if not source.clearances and not clearance.must_be_examined(exposure):
        yield phrase("No clearances are given, and TE 3 asks for none to be examined."), ["clearances"]
