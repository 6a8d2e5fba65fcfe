"""The case of a study of induced voltages."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, ModelWrapValidatorHandler, ValidationError, model_validator

from engine.case.faults import CaseError, Path, faults_of
from engine.case.fields import Case, CaseModel, Flag, Span, Text, about
from engine.case.interference.contradictions import contradictions
from engine.case.interference.fields import Named, Ohms, Volts
from engine.case.interference.guide_values import (
    SOILS,
    standard_soil_ohm_m,
)
from engine.case.interference.lines import Source, Target, TargetReduction
from engine.case.interference.pipe_checks import misplaced_on_the_pipe
from engine.case.projection import route_faults
from engine.case.structure import overlong_faults
from engine.wording import mark as _

# How the coupling is calculated: by the sections of TE 1, or by the double integral over both routes.
Method = Literal["te1", "integral"]

SOIL = Span(0.1, 100_000)
Cores = Annotated[int, Span(1, 10_000, whole=True)]
Euros = Annotated[float, Span(0, 1e8)]


class SoilMeasurement(CaseModel):
    """A current fed into one line, and the voltage that it induces in a parallel one (TE 1, annex 7)."""

    frequency_hz: Annotated[float, Span(10, 10_000)]
    distance_m: Annotated[float, Span(1, 5000)]
    length_km: Annotated[float, Span(0.01, 20)]
    current_a: Annotated[float, Span(0.001, 10_000)]
    voltage_v: Annotated[float, Span(1e-9, 10_000)]


class SoilLayers(CaseModel):
    """A soil of two layers, such as loam on rock. The lower one has no end."""

    top_ohm_m: Annotated[float, SOIL, about(_("Resistivity of the top layer"))]
    top_thickness_m: Annotated[float, Span(0.1, 10_000), about(_("Thickness of the top layer"))]
    bottom_ohm_m: Annotated[float, SOIL, about(_("Resistivity below it"))]


class Electrode(CaseModel):
    """An earth electrode of the cabinet (TE 3, annex 1 E)."""

    shape: Annotated[Literal["strip", "ring", "rod", "mesh"], about(_("Shape"))]
    size_m: Annotated[
        float, Span(0.5, 2000), about(_("Size"), _("Length of a strip or rod; diameter of a ring or mesh."))
    ]
    soil_ohm_m: Annotated[float, SOIL, about(_("Topsoil"), _("Its resistivity near the surface."))]
    diameter_mm: Annotated[
        float, Span(2, 200), about(_("Conductor"), _("Its diameter, or half a strip's width."))
    ] = 15


class Protection(CaseModel):
    """What is known of the target and of prices, for sizing and costing the measures."""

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
    pipe_earth_ohm: Annotated[
        Ohms,
        about(_("New earthing points of a pipe"), _("The resistance that each can be built with.")),
    ] = 2
    built_later: Annotated[
        Literal["source", "target"] | None, about(_("Built or changed later"), _("This decides who pays."))
    ] = None


class InterferenceCase(Case):
    """Everything a study of induced voltages needs. However it is built, faulty data raises `CaseError`."""

    kind: Literal["interference"]
    method: Annotated[Method, about(_("Method"), _("The other is shown as a cross-check."))] = "te1"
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
    soil_layers: SoilLayers | None = None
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
        """Raises one `CaseError` for all faulty fields or, if there is none, for all contradictions."""
        if too_large := overlong_faults(data, except_field="route"):
            raise CaseError(too_large)
        try:
            case = handler(data)
        except ValidationError as error:
            raise CaseError(faults_of(error)) from None
        faults = contradictions(case)
        of_routes = route_faults(case.crs, case._routes())
        # The pipe's length is that of its route, which only a sound route has.
        faults += of_routes or misplaced_on_the_pipe(case)
        if faults:
            raise CaseError(faults)
        return case

    def _routes(self) -> dict[Path, Any]:
        """The routes that are given, by their paths."""
        routes: dict[Path, Any] = {}
        for number, source in enumerate(self.sources):
            if source.route:
                routes["sources", number, "route"] = source.route
        if self.target.route:
            routes["target", "route"] = self.target.route
        return routes

    @property
    def has_standard_soil(self) -> bool:
        """Whether every source is calculated with the resistivity that TE 1, 2.1.5 sets for its frequency."""
        if self.soil_measurements or self.soil_layers:
            return False
        if self.soil_ohm_m is None:
            return True
        return all(self.soil_ohm_m == standard_soil_ohm_m(source.frequency_hz) for source in self.sources)

    @property
    def target_reductions(self) -> list[TargetReduction]:
        """Every set of factors that is given for the target: its own, its stretches' and the sections'."""
        of_sections = [section.reduction for source in self.sources for section in source.sections or ()]
        return [each for each in (self.target.reduction, *self.target.stretches, *of_sections) if each]
