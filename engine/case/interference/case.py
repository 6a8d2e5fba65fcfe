"""The case of a study of induced voltages."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal, Self

from pydantic import Field, ModelWrapValidatorHandler, ValidationError, model_validator

from engine.case.faults import CaseError, Fault, Path, faults_of
from engine.case.fields import Case, CaseModel, Flag, Span, Text, about
from engine.case.interference.fields import Named, Volts
from engine.case.interference.guide_values import (
    LINE_END_EFFECTS,
    RAILS,
    SOILS,
    standard_soil_ohm_m,
)
from engine.case.interference.lines import Source, SourceReduction, Target, TargetReduction
from engine.case.projection import route_faults
from engine.case.structure import overlong_faults
from engine.wording import Phrase, phrase
from engine.wording import mark as _

SOIL = Span(0.1, 100_000)
Ohms = Annotated[float, Span(0.001, 10_000)]
Cores = Annotated[int, Span(1, 10_000, whole=True)]
Euros = Annotated[float, Span(0, 1e8)]


class SoilMeasurement(CaseModel):
    frequency_hz: Annotated[float, Span(10, 10_000)]
    distance_m: Annotated[float, Span(1, 5000)]
    length_km: Annotated[float, Span(0.01, 20)]
    current_a: Annotated[float, Span(0.001, 10_000)]
    voltage_v: Annotated[float, Span(1e-9, 10_000)]


class Electrode(CaseModel):
    shape: Annotated[Literal["strip", "ring", "rod", "mesh"], about(_("Shape"))]
    size_m: Annotated[
        float, Span(0.5, 2000), about(_("Size"), _("Length of a strip or rod; diameter of a ring or mesh."))
    ]
    soil_ohm_m: Annotated[float, SOIL, about(_("Topsoil"), _("Its resistivity near the surface."))]
    diameter_mm: Annotated[
        float, Span(2, 200), about(_("Conductor"), _("Its diameter, or half a strip's width."))
    ] = 15


class Protection(CaseModel):
    """What is known of the cable and of prices, for sizing and costing the measures."""

    cores: Annotated[Cores | None, about(_("Cores"), _("Of the main cable; twice its pairs."))] = None
    spare_cores: Annotated[
        Cores | None, about(_("Spare cores"), _("That could be earthed at both ends."))
    ] = None
    core_diameter_mm: Annotated[Annotated[float, Span(0.35, 0.9)] | None, about(_("Core diameter"))] = None
    sheath_ohm_per_km: Annotated[Ohms | None, about(_("Resistance of the sheath"))] = None
    main_cable_km: Annotated[
        Annotated[float, Span(0.001, 2000)] | None,
        about(_("Main cable"), _("From exchange to cabinet. Without it, the whole target.")),
    ] = None
    distribution_emf_v: Annotated[
        Volts,
        about(_("Voltage beyond the cabinet"), _("The part of the fault voltage in the distribution cable.")),
    ] = 0
    exchange_earth_ohm: Annotated[Ohms, about(_("Earthing of the exchange"))] = 0.5
    cabinet_earth_ohm: Annotated[
        Ohms | None, about(_("Earthing of the cabinet"), _("Or add its electrodes."))
    ] = None
    cabinet_electrodes: Annotated[list[Electrode], Field(max_length=20)] = []
    arrester_eur: Annotated[Euros | None, about(_("Price of an arrester"), _("With its holder, fitted."))] = (
        None
    )
    terminations_eur: Annotated[
        Euros | None, about(_("New terminations"), _("Only if arresters need them."))
    ] = None
    reduction_unit_eur: Annotated[Euros | None, about(_("Price of a reduction unit"))] = None
    shielded_cable_eur_per_km: Annotated[Euros | None, about(_("Price of shielded cable"), _("Laid."))] = None
    conductor_eur_per_km: Annotated[
        Euros | None, about(_("Price of a compensation conductor"), _("Laid."))
    ] = None
    fibre_eur_per_km: Annotated[Euros | None, about(_("Price of fibre"), _("Laid."))] = None
    built_later: Annotated[
        Literal["source", "target"] | None, about(_("Built or changed later"), _("This decides who pays."))
    ] = None


class InterferenceCase(Case):
    """Everything a study of induced voltages needs. However it is built, faulty data raises `CaseError`."""

    kind: Literal["interference"]
    method: Annotated[
        Literal["te1", "integral"], about(_("Method"), _("The other is shown as a cross-check."))
    ] = "te1"
    soil_ohm_m: Annotated[
        Annotated[float | str, Named(SOILS, SOIL)] | None,
        about(_("Soil resistivity"), _("Deep down. Without it, 50 Ω·m at 50 Hz and 30 at 16.7 Hz.")),
    ] = None
    soil_measurements: Annotated[
        Annotated[list[SoilMeasurement], Field(min_length=1, max_length=200)] | None,
        about(
            _("Soil measurements"),
            _("Instead, one row each: Hz, distance in m, length in km, A fed in, V measured."),
        ),
    ] = None
    squares_add: Annotated[
        Flag,
        about(
            _("Independent circuits"),
            _("Three-phase circuits are not in parallel, and their flows are unrelated."),
        ),
    ] = False
    crs: Text = "EPSG:4326"
    target: Target
    sources: Annotated[list[Source], Field(min_length=1, max_length=12)]
    protection: Protection = Protection()

    @model_validator(mode="wrap")
    @classmethod
    def _all_faults_together(cls, data: Any, handler: ModelWrapValidatorHandler[Self]) -> Self:
        if too_large := overlong_faults(data, except_field="route"):
            raise CaseError(too_large)
        try:
            case = handler(data)
        except ValidationError as error:
            raise CaseError(faults_of(error)) from None
        everywhere: dict[Path, Any] = {
            ("sources", n, "route"): each.route for n, each in enumerate(case.sources)
        }
        everywhere["target", "route"] = case.target.route
        faults = [Fault(path, wording) for path, wording in _contradictions(case)]
        if faults := faults + route_faults(
            case.crs, {path: route for path, route in everywhere.items() if route}
        ):
            raise CaseError(faults)
        return case

    @property
    def has_standard_soil(self) -> bool:
        standard = all(
            self.soil_ohm_m in (None, standard_soil_ohm_m(each.frequency_hz)) for each in self.sources
        )
        return standard and not self.soil_measurements


def _contradictions(case: InterferenceCase) -> Iterator[tuple[Path, Phrase]]:
    target = case.target
    if case.soil_measurements and case.soil_ohm_m is not None:
        yield ("soil_ohm_m",), phrase("Give either the soil or its measurements, not both.")
    if target.route is None and any(source.route for source in case.sources):
        yield ("target", "route"), phrase("A source has a route, so the target needs one too.")
    own: list[tuple[Path, TargetReduction | None]] = [(("target", "reduction"), target.reduction)]
    own += [(("target", "stretches", n), stretch) for n, stretch in enumerate(target.stretches)]
    for number, source in enumerate(case.sources):
        yield from ((("sources", number, *path), wording) for path, wording in _of_source(source, target))
        own += [
            (("sources", number, "sections", n, "reduction"), s.reduction)
            for n, s in enumerate(source.sections or ())
        ]
    for path, reduction in own:
        if reduction and isinstance(reduction.environment, str) and not case.has_standard_soil:
            wording = phrase(
                "A guide value for the environment holds only with the standard soil, which it corrects."
            )
            yield (*path, "environment"), wording
        if reduction and reduction.sheath is not None and target.sheath_curve:
            yield (*path, "sheath"), phrase("Give either the sheath's factor or its curve, not both.")


def _of_source(source: Source, target: Target) -> Iterator[tuple[Path, Phrase]]:
    railway, overhead = source.type == "railway", source.type == "overhead_line"
    if (source.route is None) == (source.sections is None):
        yield ("sections",), phrase("Give either a route or sections.")
    if (source.neutral is None) != railway:
        yield (
            ("neutral",),
            phrase("A line or cable needs the treatment of its neutral, and a railway has none."),
        )
    if source.normal and (source.normal.phases_m if railway else source.normal.diagrams):
        yield (
            ("normal",),
            phrase("Diagrams of the operating current are for railways, and phase conductors for others."),
        )
    if source.second_line and not overhead:
        yield ("second_line",), phrase("A second line's earth wire counts only beside an overhead line.")
    if source.station_end_effect and not (
        overhead and source.stations_km and source.fault and source.fault.diagrams
    ):
        yield (
            ("station_end_effect",),
            phrase("This needs an overhead line with its stations and fault diagrams."),
        )
    if railway and source.fault and source.fault.three_phase_ka:
        yield ("fault", "three_phase_ka"), phrase("A railway has no three-phase current.")
    double = source.double_earth_fault
    if double and (railway or (double.end_effect and (double.end_effect in LINE_END_EFFECTS) != overhead)):
        yield (
            ("double_earth_fault",),
            phrase("A double earth fault and its end effect must suit the kind of line."),
        )
    factors: list[tuple[Path, SourceReduction | None]] = [(("reduction",), source.reduction)]
    factors += [(("stretches", n), stretch) for n, stretch in enumerate(source.stretches)]
    factors += [
        (("sections", n, "reduction"), section.reduction) for n, section in enumerate(source.sections or ())
    ]
    rails = [each.rails for _path, each in factors if each and each.rails is not None]
    if source.return_conductor and not (railway and rails and all(isinstance(each, str) for each in rails)):
        yield (
            ("return_conductor",),
            phrase("A return conductor counts only on a railway whose rails are a guide value."),
        )
    for path, each in factors:
        if each and isinstance(each.earth_wire, str) and not overhead:
            yield (*path, "earth_wire"), phrase("The guide values for earth wires are for overhead lines.")
        if each and isinstance(each.rails, str):
            fits = RAILS[each.rails].return_conductor is not None if railway else target.beside_rails
            if not fits:
                wording = phrase(
                    "This guide value holds only for an electrified railway's own rails, or beside rails."
                )
                yield (*path, "rails"), wording
